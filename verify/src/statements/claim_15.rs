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

    type Subject<'a> = Move<'a>;

    fn when(moment: Moment<'_>) -> Option<Move<'_>> {
        match moment {
            Moment::Move(made) => Some(made),
            _ => None,
        }
    }

    fn premise(made: Move<'_>, _: &Context) -> bool {
        made.before.moves_of(made.swap.vertex).contains(&made.swap)
    }

    fn test(made: Move<'_>, Context { revealed, .. }: &mut Context) -> Verdict {
        let u = made.swap.vertex;
        let (had, has) = (made.before.moves_of(u), made.swapped.moves_of(u));
        Verdict::unless(has.iter().find(|swap| had.binary_search(swap).is_err()), |&gained| {
            Verdict::fails(
                format!(
                    "its move gives {} an improving move to {}",
                    revealed.name(u),
                    revealed.name(gained.to)
                ),
                describe::gain(&made.swapped.tree, gained, ">=", revealed),
            )
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let line = Example::new("r a 10, a b 1").start("a:r b:a");
        vec![line.with_move("b:r", "b:r", Self::test)]
    }
}
