//! Claim 8. As printed it overlooks that one of the two may hang below the other.

use super::claim_7::test_rivals;
use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::Rivals;

pub(super) struct Claim8;

impl Statement for Claim8 {
    const ID: &'static str = "claim-8";
    const WORDS: &'static str =
        "One of the two non-leaves on the special cut has an improving move to the other.";
    const PURPOSE: &'static str = "Step 4 needs a move to make. Without one, the agents could settle with a cut charged \
         twice, and the bound on the cost would not follow.";

    type Subject<'a> = Rivals<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.has_order
    }

    fn when(moment: Moment<'_>) -> Option<Rivals<'_>> {
        match moment {
            Moment::Rivals(rivals) => Some(rivals),
            _ => None,
        }
    }

    fn premise(rivals: Rivals<'_>, _: &Context) -> bool {
        rivals.follows_step && rivals.state.special == Some(rivals.pair)
    }

    fn test(rivals: Rivals<'_>, context: &mut Context) -> Verdict {
        test_rivals(rivals, context)
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        vec![Example::lasso().printed().verdict::<Self>("move 2 u:r")]
    }
}
