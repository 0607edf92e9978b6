//! What must hold of every tree, and of a settled one.

use std::collections::BTreeMap;

use shapcast_dynamics::Class;

use super::Judge;
use crate::check::amount::{Amount, Float, sum};
use crate::check::case::Case;
use crate::check::ledger::{Fault, Ledger};
use crate::check::view::View;
use crate::check::world::World;
use crate::check::{Check, Comparison, proven_ratio};

impl<A: Amount> Judge<A> {
    /// Checks a new state, and makes it the present one.
    pub(super) fn adopt(&mut self, case: &mut Case, view: View) {
        self.web.copy(&view);
        self.is_covered |= view.class <= Class::LeafUnbalanced;
        // Every record so far could be applied, so the paths are a tree; `audit` judges the engine's loads.
        case.ledger.report(Check::Observation1, None);
        for cut in view.overcharged() {
            for (i, &(_, u)) in cut.iter().enumerate() {
                for &(_, v) in
                    cut[..i].iter().filter(|other| view.is_leaf(u) || view.is_leaf(other.1))
                {
                    check_pair(&case.world, &mut case.ledger, Check::Claim7, &view, [u, v]);
                }
            }
        }
        if view.class <= Class::Balanced {
            check_lemma_6(case, &view);
        }
        // In a sparse world no search is needed: that no move improves is, edge by edge, the optimality
        // condition of every agent's shortest-path problem.
        if case.world.is_dense() {
            self.check_lemma_11(case, &view);
        }
        case.view = Some(view);
    }

    pub(super) fn check_lemma_11(&mut self, case: &mut Case, view: &View) {
        let agents = || (1..view.loads.len()).filter(|&x| view.shape.spots[x].agents > 0);
        let likely =
            view.moves.first().and_then(|&(u, ..)| agents().find(|&x| view.is_under(x, u)));
        if view.moves.is_empty() {
            self.search.learn_floors(&case.world, &self.web);
        }
        let mut path = Vec::new();
        let found = likely.into_iter().chain(agents()).find_map(|x| {
            path.clear();
            path.extend(view.shape.path(x));
            Some(self.search.judge(&mut case.world, &self.web, &path, &path))
                .filter(|verdict| verdict.is_cheaper)
        });
        self.search.forget_floors();
        let fault = match found {
            Some(verdict) if view.moves.is_empty() => {
                verdict.fault(&case.world, || "no tree-follow move improves".into())
            }
            Some(_) => None,
            None => unrest(view, &case.world, "no agent has an improving path"),
        };
        case.ledger.report(Check::Lemma11, fault);
    }

    pub(super) fn check_settled(&mut self, case: &mut Case) {
        let Case { view: Some(view), world, ledger, .. } = case else { return };
        let mut fault = unrest(view, world, "the epoch ends");
        if fault.is_none() {
            self.web.check_lemma_3(world, ledger);
        }
        if fault.is_none() && self.is_covered {
            fault = over_bound(world, ledger, Check::Theorem2, view.shape.cost).or_else(|| {
                let cut = view.overcharged().next()?;
                let message = format!(
                    "the epoch ends in an equilibrium within the bound, but {}",
                    view.describe(world)
                );
                Some(Fault(
                    message,
                    vec![Comparison::new(
                        "charges on the cut, and 1",
                        (cut.len() as u64).into(),
                        "<=",
                        1.into(),
                    )],
                ))
            });
        }
        ledger.report(Check::Theorem2, fault);
    }
}

/// Names an improving move, after `lead`, if there is one.
pub(super) fn unrest(view: &View, world: &World, lead: &str) -> Option<Fault> {
    let &(u, v, _) = view.moves.first()?;
    let message =
        format!("{lead}, but {} has an improving move to {}", world.name(u), world.name(v));
    let stays = view
        .gain(world, u, v)
        .map(|c| Comparison::new(c.what(), c.left().clone(), ">=", c.right().clone()));
    Some(Fault(message, stays.into_iter().collect()))
}

/// Claims 7 and 8: of two vertices that charge one cut, one has an improving move to the other.
pub(super) fn check_pair(
    world: &World,
    ledger: &mut Ledger,
    check: Check,
    view: &View,
    [u, v]: [usize; 2],
) {
    let ways = [(u, v), (v, u)];
    let sides = ways.iter().filter_map(|&(u, v)| view.sides(u, v, world.distance(u, v)));
    let ratios = sides.map(|[new, old]| sum::<Float>(&new).rough() / sum::<Float>(&old).rough());
    ledger.measure(check, ratios.fold(f64::MAX, f64::min), 1.0);
    ledger.test(check, view.improves(u, v) || view.improves(v, u), || {
        let below = ways.iter().find(|&&(u, v)| view.is_under(v, u));
        let below = below.map(|&(u, v)| format!(" ({} hangs below {})", world.name(v), world.name(u)));
        let message = format!(
            "{} and {} charge one cut at level {}, and neither has an improving move to the other{}",
            world.name(u),
            world.name(v),
            view.cuts[u].map_or(0, |cut| cut.0),
            below.unwrap_or_default(),
        );
        Fault(message, ways.iter().filter_map(|&(u, v)| view.gain(world, u, v)).collect())
    });
}

pub(super) fn check_lemma_6(Case { world, ledger, .. }: &mut Case, view: &View) {
    let mut levels = BTreeMap::new();
    for &((j, _), x) in &view.charges {
        *levels.entry(j).or_insert(0) += u128::from(view.shape.spots[x].length);
    }
    let limit = 32 * world.mst();
    let heaviest = levels.into_iter().max_by_key(|level| level.1);
    heaviest.inspect(|level| ledger.measure(Check::Lemma6, level.1 as f64, limit as f64));
    let fault = heaviest.filter(|level| level.1 >= limit).map(|(j, charged)| {
        let comparison = world.compare("length charged, and 32 MST", charged, "<", limit);
        Fault(format!("a balanced tree charges too much to level {j}"), vec![comparison])
    });
    let fault = fault.or_else(|| over_bound(world, ledger, Check::Lemma6, view.shape.cost));
    ledger.report(Check::Lemma6, fault);
}

fn over_bound(world: &mut World, ledger: &mut Ledger, check: Check, cost: u128) -> Option<Fault> {
    let ratio = proven_ratio(world.len());
    let bound = u128::from(ratio) * world.mst();
    ledger.measure(check, cost as f64, bound as f64);
    (cost > bound).then(|| {
        Fault(
            "the cost is above the proven bound".into(),
            vec![world.compare(format!("cost, and {ratio} MST"), cost, "<=", bound)],
        )
    })
}
