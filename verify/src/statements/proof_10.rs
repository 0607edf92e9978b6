//! Lemma 10 of the proof of the repair: a rehang hands the invariant on.

use super::proof_7::test_good_at;
use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::Rehang;

pub(super) struct Proof10;

impl Statement for Proof10 {
    const ID: &'static str = "proof-10";
    const WORDS: &'static str = "After a rehang, no two non-leaves but the rehung vertex charge one cut, and it resists every nearer non-leaf.";
    const PURPOSE: &'static str = "This is Lemma 10 of Shapcast's proof of the repaired rules: a rehang hands the \
         invariant of `proof-7` on.";

    type Subject<'a> = Rehang<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.is_proved
    }

    fn when(moment: Moment<'_>) -> Option<Rehang<'_>> {
        match moment {
            Moment::Rehang(rehang) => Some(rehang),
            _ => None,
        }
    }

    fn premise(rehang: Rehang<'_>, _: &Context) -> bool {
        rehang.is_in_induction
    }

    fn test(rehang: Rehang<'_>, context: &mut Context) -> Verdict {
        test_good_at(rehang.after, rehang.swap.vertex, context)
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        vec![Example::lasso_with_target().verdict::<Self>("move 2 u:r v:u")]
    }
}
