//! Sets and trees of a small game's vertices, each in one machine word.

/// The most vertices that four bits can tell apart.
pub(super) const SLOTS: usize = 16;

/// The root's place among the vertices of a game.
pub(super) const ROOT: usize = 0;

/// A set of vertices other than the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Set(usize);

impl Set {
    pub(super) const EMPTY: Self = Self(0);

    /// The vertices for which `keep` holds, among the first `count`.
    pub(super) fn of(count: usize, keep: impl Fn(usize) -> bool) -> Self {
        (1..count).filter(|&v| keep(v)).map(Self::only).fold(Self::EMPTY, Self::with)
    }

    /// `v` alone, or nothing for the root.
    pub(super) fn only(v: usize) -> Self {
        Self((1 << v) >> 1)
    }

    /// A number below `2^(n-1)`, in a game of `n` vertices.
    pub(super) fn index(self) -> usize {
        self.0
    }

    pub(super) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(super) fn contains(self, v: usize) -> bool {
        self.0 & Self::only(v).0 != 0
    }

    pub(super) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The members, in order.
    pub(super) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = (self.0 != 0).then(|| self.0.trailing_zeros() as usize + 1)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }

    /// Every subset, from the whole set down to the empty one.
    pub(super) fn subsets(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |last| Some(Self(last.0.checked_sub(1)? & self.0)))
    }

    /// Every subset that holds the first member.
    pub(super) fn leading_subsets(self) -> impl Iterator<Item = Self> {
        let first = Self(self.0 & self.0.wrapping_neg());
        self.without(first).subsets().map(move |others| others.with(first))
    }
}

/// A parent for each vertex of some [`Set`]. The order is that of the lists of parents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Parents(u64);

impl Parents {
    fn shift(v: usize) -> usize {
        4 * (SLOTS - 1 - v)
    }

    pub(super) fn of(self, v: usize) -> usize {
        (self.0 >> Self::shift(v)) as usize % SLOTS
    }

    /// Adds `v`, which has no parent yet.
    pub(super) fn hang(self, v: usize, parent: usize) -> Self {
        Self(self.0 | (parent as u64) << Self::shift(v))
    }

    /// Adds the parents of other vertices.
    pub(super) fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
