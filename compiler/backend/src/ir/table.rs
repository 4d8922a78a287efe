//! A table of entities whose keys can be used again.
//!
//! Each round of simplification copies the program. Retiring the old copy keeps the tables, and
//! every analysis indexed like them, at twice the program's size however many rounds there are.

use std::ops::{Index, IndexMut};

use cranelift_entity::{EntityRef, PrimaryMap};

pub struct Table<K: EntityRef, V> {
    entries: PrimaryMap<K, V>,
    /// The keys handed out since the last [`Table::generation`].
    recent: Vec<K>,
    free: Vec<K>,
}

impl<K: EntityRef, V> Default for Table<K, V> {
    fn default() -> Self {
        Self { entries: PrimaryMap::new(), recent: Vec::new(), free: Vec::new() }
    }
}

impl<K: EntityRef, V> Table<K, V> {
    pub fn push(&mut self, value: V) -> K {
        let key = match self.free.pop() {
            Some(key) => {
                self.entries[key] = value;
                key
            }
            None => self.entries.push(value),
        };
        self.recent.push(key);
        key
    }

    /// What the next [`Table::push`] will overwrite, if anything.
    pub fn next_retired(&mut self) -> Option<&mut V> {
        Some(&mut self.entries[*self.free.last()?])
    }

    /// The keys handed out since this was last called.
    pub fn generation(&mut self) -> Vec<K> {
        std::mem::take(&mut self.recent)
    }

    /// Frees keys that nothing refers to any more.
    pub fn retire(&mut self, keys: Vec<K>) {
        self.free.extend(keys.into_iter().rev());
    }
}

impl<K: EntityRef, V> Index<K> for Table<K, V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.entries[key]
    }
}

impl<K: EntityRef, V> IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.entries[key]
    }
}
