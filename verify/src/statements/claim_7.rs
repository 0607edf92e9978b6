//! Claim 7: a leaf and its rival cannot both stay.

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::Estimate;
use crate::facts::describe;
use crate::facts::moment::Rivals;

pub(super) struct Claim7;

impl Statement for Claim7 {
    const ID: &'static str = "claim-7";
    const WORDS: &'static str =
        "If two vertices charge one cut and one is a leaf, one has an improving move to the other.";
    const PURPOSE: &'static str = "Two vertices on one cut are much nearer to each other than to their parents. So while \
         a leaf shares a cut, there is a move to make.";

    type Subject<'a> = Rivals<'a>;

    fn when(moment: Moment<'_>) -> Option<Rivals<'_>> {
        match moment {
            Moment::Rivals(rivals) => Some(rivals),
            _ => None,
        }
    }

    fn premise(rivals: Rivals<'_>, _: &Context) -> bool {
        rivals.pair.iter().any(|&x| rivals.state.tree.is_leaf(x))
    }

    fn test(rivals: Rivals<'_>, context: &mut Context) -> Verdict {
        test_rivals(rivals, context)
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let (mut context, state) =
            Example::new("r a 100, r b 100, a b 1").start("a:r*500 b:r*500").state();
        vec![Self::test(Rivals { state: &state, pair: [1, 2], follows_step: false }, &mut context)]
    }
}

/// One of the two must have an improving move to the other.
pub(super) fn test_rivals(
    Rivals { state, pair: [u, v], .. }: Rivals<'_>,
    context: &Context,
) -> Verdict {
    let (tree, revealed) = (&state.tree, &context.revealed);
    let swaps = [context.swap(u, v), context.swap(v, u)];
    let sides = swaps.iter().filter_map(|&swap| tree.sides(swap));
    let ratios = sides.map(|(new, old)| Estimate::sum(new).value / Estimate::sum(old).value);
    Verdict::require(swaps.iter().any(|&swap| tree.improves(swap, context.arithmetic)), || {
        let [(there, first), (back, second)] = swaps.map(|swap| describe::gain(tree, swap, "<", revealed));
        let message = format!(
            "{} and {} charge the same cut at level {}, yet neither gains by moving to the other: {there}; {back}",
            revealed.name(u),
            revealed.name(v),
            state.cut(u).map_or(0, |cut| cut.level),
        );
        Verdict::fails(message, first.into_iter().chain(second).collect())
    })
    .measured(ratios.fold(f64::MAX, f64::min), 1.0)
}
