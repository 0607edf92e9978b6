//! Theorem 1. A header that claims to be the lower bound must have its graph, and the run its schedule.

use shapcast_metric::Rational;

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::LowerBoundEnd;

pub(super) struct Theorem1;

impl Statement for Theorem1 {
    const ID: &'static str = "theorem-1";
    const WORDS: &'static str =
        "The paper's schedule on G_m ends at m (m+1) / (3m-1) times the MST.";
    const PURPOSE: &'static str = "This is the paper's lower bound: agents who may not settle between events can pay \
         about n^(1/3) times the MST.";

    type Subject<'a> = Result<LowerBoundEnd<'a>, &'a str>;

    fn when(moment: Moment<'_>) -> Option<Result<LowerBoundEnd<'_>, &'_ str>> {
        match moment {
            Moment::FalseClaim(reason) => Some(Err(reason)),
            Moment::LowerBoundEnd(end) => Some(end.false_claim.map_or(Ok(end), Err)),
            _ => None,
        }
    }

    fn test(subject: Self::Subject<'_>, Context { revealed, .. }: &mut Context) -> Verdict {
        let LowerBoundEnd { m, cost, .. } = match subject {
            Ok(end) => end,
            Err(reason) => {
                return Verdict::refuses(format!(
                    "the header says that this is the lower bound, but {reason}"
                ));
            }
        };
        let due = Rational::from(revealed.mst()) * Rational::new((m * (m + 1)) as i128, 3 * m - 1);
        Verdict::require(due == cost.into(), || {
            let comparison = revealed.compare("the cost, and m (m+1) / (3m-1) MST", cost, "=", due);
            Verdict::breaks(comparison, |[cost, due]| {
                format!(
                    "the run ends at cost {cost}, but on G_{m} it should end at m (m+1) / (3m-1) times the MST, which is {due}"
                )
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let dearer = LowerBoundEnd { m: 3, cost: 16, deviation: None, false_claim: None };
        vec![
            Example::new("r a 1, a b 1").claiming(1).verdict::<Self>(""),
            Example::lower_bound(2).verdict::<Self>("end"),
            Self::test(Ok(dearer), &mut Example::new("r a 10").start("a:r").state().0),
        ]
    }
}
