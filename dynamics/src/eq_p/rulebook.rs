//! All that differs between the rulebooks. No other part of the engine looks at [`Rules`].

use super::move_kind::MoveKind;
use crate::Rules;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rulebook {
    pub(super) step_3d: MoveKind,
    pub(super) step_4: MoveKind,
    /// Whether a move may take rehangs with it.
    pub(super) rehangs: bool,
}

impl Rulebook {
    pub(super) fn of(rules: Rules) -> Self {
        match rules {
            Rules::Paper => Self { step_3d: MoveKind::ANY, step_4: MoveKind::ANY, rehangs: false },
            Rules::Repaired => Self {
                step_3d: MoveKind::LEAF_TO_LEAF,
                step_4: MoveKind::NON_LEAF_TO_NON_LEAF,
                rehangs: true,
            },
        }
    }
}
