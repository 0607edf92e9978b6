//! The pairs that improved when last seen, filed by whether each end is a leaf.
//!
//! A batch of `k` newcomers can bring `k²` improving moves between leaves. Filed apart, they are not in
//! the way each time SELECT TREE MOVE looks for a move of another kind.

use std::collections::BTreeSet;
use std::ops::Bound::{self, Unbounded};

use rustc_hash::FxHashMap;
use shapcast_metric::Ticks;

use crate::eq_p::move_kind::MoveKind;

/// A length, then the reveal ranks of a mover and its target: the order of `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) length: Ticks,
    pub(super) mover: u32,
    pub(super) target: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Suspects {
    /// By whether the mover is a leaf, and then the target.
    files: [[BTreeSet<Key>; 2]; 2],
    /// For each end of a suspect: whether it is filed as a leaf, and its pairs, some perhaps long gone.
    ends: FxHashMap<u32, (bool, Vec<Key>)>,
}

impl Suspects {
    fn file(&mut self, key: Key) -> &mut BTreeSet<Key> {
        let [u, v] = [key.mover, key.target]
            .map(|end| usize::from(self.ends.get(&end).is_some_and(|end| end.0)));
        &mut self.files[u][v]
    }

    pub(super) fn insert(&mut self, key: Key, leaves: [bool; 2]) {
        for (end, is_leaf) in [key.mover, key.target].into_iter().zip(leaves) {
            self.ends.entry(end).or_insert((is_leaf, Vec::new())).1.push(key);
        }
        self.file(key).insert(key);
    }

    pub(super) fn remove(&mut self, key: Key) {
        self.file(key).remove(&key);
        if self.files.iter().flatten().all(BTreeSet::is_empty) {
            self.ends = FxHashMap::default();
        }
    }

    /// Must be told of each vertex that may have become a leaf, or ceased to be one.
    pub(super) fn refile(&mut self, end: u32, is_leaf: bool) {
        let Some(known) = self.ends.get_mut(&end).filter(|known| known.0 != is_leaf) else {
            return;
        };
        let mut keys = std::mem::take(&mut known.1);
        keys.retain(|&key| self.file(key).remove(&key));
        self.ends.insert(end, (is_leaf, keys.clone()));
        for key in keys {
            self.file(key).insert(key);
        }
    }

    /// The first suspect of this kind from `start` on that passes `allows`.
    pub(super) fn next(
        &self,
        kind: MoveKind,
        start: Bound<Key>,
        allows: impl Fn(&Key) -> bool,
    ) -> Option<Key> {
        let ends = [(false, false), (false, true), (true, false), (true, true)];
        let files = ends.into_iter().filter(|&(u, v)| kind.admits(u, v));
        let first = |(u, v): (bool, bool)| {
            self.files[usize::from(u)][usize::from(v)]
                .range((start, Unbounded))
                .find(|key| allows(key))
        };
        files.filter_map(first).min().copied()
    }
}
