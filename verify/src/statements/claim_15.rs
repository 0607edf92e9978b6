//! Claim 15, tested before any rehang.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::describe;
use crate::facts::moment::Move;

pub(super) struct Claim15;

impl Statement for Claim15 {
    const ID: &'static str = "claim-15";
    const WORDS: &'static str = "A move gives its mover no improving move that it lacked.";
    const PURPOSE: &'static str = "A vertex that has moved to its closest improving target is not at once drawn to a \
         nearer one.";

    type Subject<'a> = Move<'a>;

    fn when(moment: Moment<'_>) -> Option<Move<'_>> {
        match moment {
            Moment::Move(made) => Some(made),
            _ => None,
        }
    }

    fn premise(made: Move<'_>, context: &Context) -> bool {
        made.before.tree.improves(made.swap, context.arithmetic)
    }

    fn test(Move { swap, before, swapped, .. }: Move<'_>, context: &mut Context) -> Verdict {
        let mut moves = swapped.moves_of(swap.vertex, context, |_| true).into_iter();
        let Context { revealed, arithmetic, .. } = context;
        Verdict::unless(moves.find(|&other| !before.tree.improves(other, *arithmetic)), |gained| {
            let (u, v) = (revealed.name(gained.vertex), revealed.name(gained.to));
            let lead =
                format!("{u} had no improving move to {v} before it moved, but has one after");
            describe::shown_by_gain(&lead, &swapped.tree, gained, ">=", revealed)
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let line = Example::new("r a 10, a b 1").start("a:r b:a");
        vec![line.with_move("b:r", "b:r", Self::test)]
    }
}
