//! Lemma 3 of the proof of the repair, which strengthens Claim 15. It holds of any swap, under any rules.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::Parts;
use crate::facts::describe;
use crate::facts::revealed::ROOT;
use crate::facts::snapshot::Snapshot;
use crate::facts::tree::{Swap, Tree};

pub(super) struct Proof3;

impl Statement for Proof3 {
    const ID: &'static str = "proof-3";
    const WORDS: &'static str = "After a swap, the mover resists every vertex whose offer was no better than the one that it took.";
    const PURPOSE: &'static str =
        "This is Lemma 3 of Shapcast's proof of the repaired rules, and a stronger Claim 15.";

    type Subject<'a> = (&'a Tree, Swap, &'a Snapshot);

    fn when(moment: Moment<'_>) -> Option<(&'_ Tree, Swap, &'_ Snapshot)> {
        match moment {
            Moment::Move(made) => Some((&made.before.tree, made.swap, made.swapped)),
            Moment::Rehang(rehang) => Some((rehang.hung, rehang.swap, rehang.after)),
            _ => None,
        }
    }

    fn test((before, taken, after): Self::Subject<'_>, context: &mut Context) -> Verdict {
        let temptations = after.temptations(taken.vertex, context);
        let was_no_better = |&other: &Swap| {
            context.arithmetic.compare(offer(before, taken), offer(before, other)).is_le()
        };
        Verdict::unless(temptations.into_iter().find(was_no_better), |other| {
            describe::temptation(
                "the mover should not come to want a target that was no cheaper than the one it took",
                &after.tree,
                other,
                &context.revealed,
            )
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        // The tree after the swap is not the one that the swap makes.
        let line = Example::new("r a 10, a b 1").start("a:r b:a");
        let test = |made: crate::facts::moment::Move<'_>, context: &mut _| {
            Self::test((&made.before.tree, made.swap, made.swapped), context)
        };
        vec![line.with_move("b:a", "b:r", test)]
    }
}

/// What the first agent to swap would pay, all the way to the root.
fn offer(tree: &Tree, swap: Swap) -> impl Parts + '_ {
    let top = tree.common_ancestor(swap.vertex, swap.to);
    tree.enter(swap.length, swap.to, top).chain(tree.pay(top, ROOT))
}
