//! All that differs between the rulebooks. No other part of the engine looks at [`Rules`].

use super::move_kind::{Mover, Target};
use crate::Rules;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rulebook {
    /// Whether the tree's class decides which steps are tried. If not, every move is a `fallback`.
    pub(super) has_order: bool,
    /// By step 3d no leaf improves by going to a non-leaf, so a leaf's target there is a leaf.
    pub(super) step_3d_mover: Mover,
    pub(super) step_4_target: Target,
    /// Whether a move may take rehangs with it.
    pub(super) rehangs: bool,
}

impl Rulebook {
    pub(super) fn of(rules: Rules) -> Self {
        match rules {
            Rules::Paper => Self {
                has_order: true,
                step_3d_mover: Mover::Any,
                step_4_target: Target::Any,
                rehangs: false,
            },
            Rules::Repaired => Self {
                has_order: true,
                step_3d_mover: Mover::Leaf,
                step_4_target: Target::NonLeaf,
                rehangs: true,
            },
            Rules::Free => Self {
                has_order: false,
                step_3d_mover: Mover::Any,
                step_4_target: Target::Any,
                rehangs: false,
            },
        }
    }
}
