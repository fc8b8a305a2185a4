//! Immutable lists with an identity, so that the renderer uploads each one once.

use std::any::Any;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

/// A number that this function has not given before.
pub(crate) fn unique_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A list that is cheap to clone. Clones have the same id, and no other list ever does.
#[derive(Clone, Debug)]
pub(crate) struct Shared<T> {
    id: u64,
    items: Arc<Vec<T>>,
}

impl<T> Shared<T> {
    pub fn id(&self) -> u64 {
        self.id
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

impl<T> std::ops::Deref for Shared<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

/// What has been made from lists, by a list's id and a further key. An entry is kept for as long as its list lives.
pub(crate) struct ListCache<V, K = ()>(pub HashMap<(u64, K), (V, Liveness)>);

/// Tells a cache when the last clone of a list has gone.
type Liveness = Weak<dyn Any + Send + Sync>;

impl<V, K> Default for ListCache<V, K> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<V, K: Eq + Hash> ListCache<V, K> {
    pub fn get_or_make<T: Any + Send + Sync>(&mut self, list: &Shared<T>, key: K, make: impl FnOnce() -> V) -> &mut V {
        &mut self.0.entry((list.id, key)).or_insert_with(|| (make(), Arc::downgrade(&list.items) as Weak<Vec<T>>)).0
    }

    pub fn get<T>(&self, list: &Shared<T>, key: K) -> Option<&V> {
        self.0.get(&(list.id, key)).map(|(value, _)| value)
    }

    /// Forgets the lists that are gone.
    pub fn sweep(&mut self) {
        self.0.retain(|_, (_, list)| list.strong_count() > 0);
    }
}
