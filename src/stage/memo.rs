//! A cache that keeps what the last frame used.

use std::collections::HashMap;
use std::hash::Hash;

pub(crate) struct Memo<K, V> {
    /// Each with whether it has been asked for since the last sweep.
    entries: HashMap<K, (V, bool)>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { entries: HashMap::new() }
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> V {
        let (value, is_used) = self.entries.entry(key).or_insert_with(|| (make(), true));
        *is_used = true;
        value.clone()
    }

    /// Forgets whatever has not been asked for since the last call.
    pub fn sweep(&mut self) {
        self.entries.retain(|_, (_, is_used)| std::mem::take(is_used));
    }
}
