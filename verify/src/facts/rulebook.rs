//! All that the checker knows of how the rulebooks differ.

use shapcast_dynamics::Rules;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rulebook {
    /// The rules say which move comes next, so what rests on that order applies.
    pub(crate) has_order: bool,
    /// Step 3d takes only moves from a leaf to a leaf.
    pub(crate) step_3d_joins_leaves: bool,
    /// Step 4 goes only to a non-leaf.
    pub(crate) step_4_avoids_leaves: bool,
    pub(crate) rehangs: bool,
    /// The proof of the repair is about these rules, so its lemmas apply.
    pub(crate) is_proved: bool,
    /// Lemma 5 is tested with the bound that the paper prints.
    pub(crate) has_printed_lemma_5: bool,
}

impl Rulebook {
    // `Rules` is non-exhaustive, so the compiler asks for the last arm. The lint refuses to let a known
    // rulebook reach it.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn of(rules: Rules) -> Self {
        match rules {
            Rules::Repaired => Self {
                has_order: true,
                step_3d_joins_leaves: true,
                step_4_avoids_leaves: true,
                rehangs: true,
                is_proved: true,
                has_printed_lemma_5: false,
            },
            Rules::Paper => Self {
                has_order: true,
                step_3d_joins_leaves: false,
                step_4_avoids_leaves: false,
                rehangs: false,
                is_proved: false,
                has_printed_lemma_5: true,
            },
            Rules::Free => Self {
                has_order: false,
                step_3d_joins_leaves: false,
                step_4_avoids_leaves: false,
                rehangs: false,
                is_proved: false,
                has_printed_lemma_5: false,
            },
            _ => unreachable!("shapcast-verify is older than the rulebook {rules}"),
        }
    }
}
