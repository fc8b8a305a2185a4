//! A cache of one value, such as a figure's layout.

use std::cell::Cell;

/// The value that was last asked for, with its key. Making it may borrow the figure that holds it.
pub(super) struct Latest<K, V>(Cell<Option<(K, V)>>);

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

impl<K: PartialEq, V: Clone> Latest<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let value = self.0.take().filter(|(known, _)| *known == key).map_or_else(make, |(_, value)| value);
        self.0.set(Some((key, value.clone())));
        value
    }
}
