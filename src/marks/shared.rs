//! Immutable lists with an identity, so that the renderer uploads each one once.

use std::any::Any;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

/// A number that this function has not given before.
pub(crate) fn unique_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A list that is cheap to clone. Clones have the same id, and no other list ever does.
#[derive(Debug)]
pub(crate) struct Shared<T> {
    id: u64,
    items: Arc<Vec<T>>,
}

/// Tells a cache when the last clone of a list has gone.
pub(crate) struct Liveness(Weak<dyn Any + Send + Sync>);

impl Liveness {
    pub fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}

impl<T: Send + Sync + 'static> Shared<T> {
    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn liveness(&self) -> Liveness {
        Liveness(Arc::downgrade(&self.items) as Weak<Vec<T>>)
    }
}

impl<T> From<Vec<T>> for Shared<T> {
    fn from(items: Vec<T>) -> Self {
        Self { id: unique_id(), items: Arc::new(items) }
    }
}

impl<T> FromIterator<T> for Shared<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self { id: self.id, items: self.items.clone() }
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
