//! Lemma 5: what a level of the duals proves of the MST. As printed it claims too much.

use shapcast_metric::Rational;

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::Level;

pub(super) struct Lemma5;

impl Statement for Lemma5 {
    const ID: &'static str = "lemma-5";
    const WORDS: &'static str =
        "A level with k cuts, k at least 2, proves that the MST is at least k * 2^(j-2).";
    const PURPOSE: &'static str = "A spanning tree must visit every centre, and the centres are far apart. So many cuts \
         mean a dear MST.";

    type Subject<'a> = Level;

    fn when(moment: Moment<'_>) -> Option<Level> {
        match moment {
            Moment::Level(level) => Some(level),
            _ => None,
        }
    }

    fn premise(level: Level, _: &Context) -> bool {
        level.cuts >= 2
    }

    fn test(Level { j, cuts, .. }: Level, context: &mut Context) -> Verdict {
        let k = cuts as u128;
        let (quarters, what) = if context.rulebook.has_printed_lemma_5 {
            ((2 * (k - 1)) << j, "the MST, and 2^(j-1) * (k-1)")
        } else {
            (k << j, "the MST, and k * 2^(j-2)")
        };
        let mst = context.revealed.mst();
        let mst_in_quarters = 4 * mst;
        Verdict::require(mst_in_quarters >= quarters, || {
            let comparison =
                context.revealed.compare(what, mst, ">=", Rational::new(quarters as i128, 4));
            Verdict::breaks(comparison, |[mst, bound]| format!("the {k} cuts of level {j} are said to prove that the MST costs at least {bound}, but it costs {mst}"))
        })
        .measured(quarters as f64, mst_in_quarters as f64)
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let star = Example::new("r hub 1, a hub 1, b hub 1").start("a:r b:r hub:r");
        let too_many = Level { j: 2, cuts: 4, first_new: 0 };
        vec![Self::test(too_many, &mut star.state().0), star.printed().verdict::<Self>("")]
    }
}
