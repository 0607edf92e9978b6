//! Lemma 13: how the lower bound ends.

use shapcast_metric::Rational;

use super::equilibrium::test_paths;
use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::moment::LowerBoundEnd;
use crate::finding::Comparison;

pub(super) struct Lemma13;

impl Statement for Lemma13 {
    const ID: &'static str = "lemma-13";
    const WORDS: &'static str = "The lower bound ends in an equilibrium of cost m^2 (m+1).";
    const PURPOSE: &'static str =
        "The dear final state is stable, so letting the agents move at the end would not help.";

    type Subject<'a> = LowerBoundEnd<'a>;

    fn when(moment: Moment<'_>) -> Option<LowerBoundEnd<'_>> {
        match moment {
            Moment::LowerBoundEnd(end) => Some(end),
            _ => None,
        }
    }

    fn test(
        LowerBoundEnd { m, cost, deviation, .. }: LowerBoundEnd<'_>,
        context: &mut Context,
    ) -> Verdict {
        let (cost, due) =
            (context.revealed.network.unit().length(cost), Rational::from(m * m * (m + 1)));
        test_paths(deviation, context).and_then(|| {
            Verdict::require(cost == due, || {
                let comparison = Comparison::new("the cost, and m^2 (m+1)", cost, "=", due);
                Verdict::breaks(comparison, |[cost, due]| format!("the run ends at cost {cost}, but on G_{m} it should end at m^2 (m+1) = {due}"))
            })
        })
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        vec![
            Example::lower_bound(3).verdict::<Self>("end"),
            Example::lower_bound(2).verdict::<Self>("arrive v^1_1_1>r v^1_1_2>r; close; end"),
        ]
    }
}
