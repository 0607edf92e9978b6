//! Lemma 11 of the proof of the repair, which stands for the paper's Claim 8 and Lemma 12.

use shapcast_dynamics::Class;

use super::lemma_12::test_class;
use super::statement::{Context, Moment, Rulebook, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Move;

pub(super) struct Proof11;

impl Statement for Proof11 {
    const ID: &'static str = "proof-11";
    const WORDS: &'static str = "A move ends in the four classes, and on a special cut the other non-leaf improves by going to the last mover, but not the reverse.";
    const PURPOSE: &'static str = "This is Lemma 11 of Shapcast's proof of the repaired rules. It takes the place of the \
         paper's Claim 8 and Lemma 12.";

    type Subject<'a> = Move<'a>;

    fn is_for(rulebook: Rulebook) -> bool {
        rulebook.is_proved
    }

    fn when(moment: Moment<'_>) -> Option<Move<'_>> {
        match moment {
            Moment::Move(made) => Some(made),
            _ => None,
        }
    }

    fn premise(made: Move<'_>, _: &Context) -> bool {
        made.is_in_induction()
    }

    fn test(made: Move<'_>, context: &mut Context) -> Verdict {
        let (tree, u, revealed) = (&made.after().tree, made.last_mover(), &context.revealed);
        let Some(w) = made.after().special.into_iter().flatten().find(|&w| w != u) else {
            return test_class(made, Class::LeafUnbalanced, context);
        };
        let (toward, away) = (context.swap(w, u), context.swap(u, w));
        Verdict::require(tree.improves(toward, context.arithmetic), || {
            let (u, w) = (revealed.name(u), revealed.name(w));
            let lead = format!(
                "{w} charges the same cut as the last mover {u}, but does not gain by moving to it"
            );
            describe::shown_by_gain(&lead, tree, toward, "<", revealed)
        })
        .and_then(|| {
            Verdict::require(!tree.improves(away, context.arithmetic), || {
                describe::unrest("the last mover should be content", tree, away, revealed)
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let twins = Example::new("r a 100, r b 100, a b 1").start("a:r*2 b:a*2");
        vec![
            Example::lasso().verdict::<Self>("move 2 u:r"),
            twins.verdict::<Self>("move 2 b:r"),
            Example::leaf_beside_crowd().verdict::<Self>("move 3d c:b"),
        ]
    }
}
