//! Lemma 6: a balanced tree is cheap.

use shapcast_dynamics::Class;

use super::statement::{Context, Moment, Statement, Verdict};
use super::theorem_2::test_cost;
#[cfg(test)]
use crate::example::Example;
use crate::facts::snapshot::{Charge, Snapshot};

pub(super) struct Lemma6;

impl Statement for Lemma6 {
    const ID: &'static str = "lemma-6";
    const WORDS: &'static str = "A balanced tree charges each level under 32 MST, and costs at most (32 (ceil(log2 n) + 1) + 1) MST.";
    const PURPOSE: &'static str = "If no cut is charged twice, each level pays for its edges out of the MST, and only \
         about log n levels matter.";

    type Subject<'a> = &'a Snapshot;

    fn when(moment: Moment<'_>) -> Option<&'_ Snapshot> {
        match moment {
            Moment::State(state) => Some(state),
            _ => None,
        }
    }

    fn premise(state: &Snapshot, _: &Context) -> bool {
        state.class <= Class::Balanced
    }

    fn test(state: &Snapshot, context: &mut Context) -> Verdict {
        test_cost(state.tree.cost, context).and_then(|| test_levels(state, context))
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let (mut context, mut state) = Example::new("r a 100, r b 100").start("a:r b:r").state();
        state.tree.nodes[1].length = 32 * 200 - 100;
        let heavy_level = Self::test(&state, &mut context);
        state.tree.cost = 97 * 200 + 1;
        vec![heavy_level, Self::test(&state, &mut context)]
    }
}

fn test_levels(state: &Snapshot, Context { revealed, .. }: &mut Context) -> Verdict {
    let length = |charge: &Charge| u128::from(state.tree.nodes[charge.vertex].length);
    let levels = state.charges.chunk_by(|a, b| a.cut.level == b.cut.level);
    let totals = levels.map(|level| (level.iter().map(length).sum::<u128>(), level[0].cut.level));
    let Some((charged, j)) = totals.max() else { return Verdict::holds() };
    let limit = 32 * revealed.mst();
    Verdict::require(charged < limit, || {
        let comparison = revealed.compare("the length charged, and 32 MST", charged, "<", limit);
        Verdict::breaks(comparison, |[charged, limit]| {
            format!("the edges that charge level {j} add up to {charged}, but in a balanced tree they stay under 32 times the MST, which is {limit}")
        })
    })
    .measured(charged as f64, limit as f64)
}
