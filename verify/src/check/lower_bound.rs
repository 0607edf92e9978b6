//! What must hold of a run that claims to be the lower bound.

use shapcast_lowerbound::LowerBound;
use shapcast_metric::{Network, Rational, Vertex};

use super::case::Case;
use super::ledger::Fault;
use super::search::Verdict;
use super::{Check, Comparison};

#[derive(Clone, Debug)]
pub(super) struct Claim {
    m: u128,
    /// The next vertex on each vertex's canonical path.
    onward: Vec<Option<Vertex>>,
}

impl Claim {
    /// `None` unless the network has the vertices of `G_m`, by name.
    pub(super) fn new(m: u32, network: &Network) -> Option<Self> {
        let count = network.names().len();
        let fits = u128::from(m).pow(3) + u128::from(m).pow(2) + 1 == count as u128;
        let g = fits.then(|| LowerBound::new(m).ok())??;
        let own = |v| network.vertex(g.network().name(v));
        let mut onward = vec![None; count];
        for v in Vertex::all(count) {
            onward[own(v)?.index()] = g.canonical_path(v).get(1).and_then(|&next| own(next));
        }
        Some(Self { m: m.into(), onward })
    }

    pub(super) fn check_arrival(
        &self,
        Case { world, ledger, .. }: &mut Case,
        path: &[usize],
        verdict: &Verdict,
    ) {
        let is_canonical = |hop: &[usize]| {
            self.onward[world.vertices[hop[0]].index()] == Some(world.vertices[hop[1]])
        };
        let taken = || format!("a newcomer takes {}", world.names(path));
        let fault = if path.windows(2).all(is_canonical) {
            let tie = || {
                (!verdict.is_unique)
                    .then(|| format!("{}, but another path is just as good", taken()).into())
            };
            verdict.fault(world, taken).or_else(tie)
        } else {
            Some(format!("{}, which is not its canonical path", taken()).into())
        };
        ledger.report(Check::Lemma14, fault);
    }

    pub(super) fn check_end(
        &self,
        Case { world, ledger, .. }: &mut Case,
        cost: u128,
        deviation: Option<Fault>,
    ) {
        let (m, mst) = (self.m, world.mst());
        let (length, due) = (world.network.unit().length(cost), Rational::from(m * m * (m + 1)));
        let wrong_cost = (length != due).then(|| {
            Fault(
                "the final state has another cost".into(),
                vec![Comparison::new("cost, and m^2 (m+1)", length, "=", due)],
            )
        });
        ledger.report(Check::Lemma13, deviation.or(wrong_cost));
        let is_whole = world.len() == self.onward.len();
        ledger.test(Check::Theorem1, is_whole && cost * (3 * m - 1) == mst * m * (m + 1), || {
            let message = format!(
                "the run ends on {} of {} vertices, at another ratio",
                world.len(),
                self.onward.len()
            );
            let due = Rational::from(mst) * Rational::new((m * (m + 1)) as i128, 3 * m - 1);
            Fault(message, vec![world.compare("cost, and m (m+1) / (3m-1) MST", cost, "=", due)])
        });
    }
}
