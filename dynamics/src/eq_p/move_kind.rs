//! The kinds of move that the steps of SELECT TREE MOVE ask for.

/// What one end of a move must be.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Leaf,
    NonLeaf,
    Either,
}

impl End {
    fn admits(self, is_leaf: bool) -> bool {
        match self {
            Self::Leaf => is_leaf,
            Self::NonLeaf => !is_leaf,
            Self::Either => true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct MoveKind {
    mover: End,
    target: End,
}

impl MoveKind {
    pub(super) const ANY: Self = Self { mover: End::Either, target: End::Either };
    pub(super) const LEAF_TO_LEAF: Self = Self { mover: End::Leaf, target: End::Leaf };
    pub(super) const LEAF_TO_NON_LEAF: Self = Self { mover: End::Leaf, target: End::NonLeaf };
    pub(super) const NON_LEAF_TO_LEAF: Self = Self { mover: End::NonLeaf, target: End::Leaf };
    pub(super) const NON_LEAF_TO_NON_LEAF: Self =
        Self { mover: End::NonLeaf, target: End::NonLeaf };

    pub(super) fn admits(self, mover_is_leaf: bool, target_is_leaf: bool) -> bool {
        self.mover.admits(mover_is_leaf) && self.target.admits(target_is_leaf)
    }
}
