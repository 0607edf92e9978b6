//! What must hold of a tree-follow move.

use shapcast_dynamics::{Class, Step};
use shapcast_metric::Vertex;
use shapcast_routing::Potential;

use super::states::check_pair;
use super::{Judge, select};
use crate::check::Check;
use crate::check::amount::Amount;
use crate::check::case::Case;
use crate::check::followers::{self, Wave};
use crate::check::ledger::{Fault, Halt};
use crate::check::view::View;

impl<A: Amount> Judge<A> {
    pub(super) fn follow(
        &mut self,
        case: &mut Case,
        step: Step,
        first: (Vertex, Vertex),
        rehang: &[(Vertex, Vertex)],
    ) -> Result<(), Halt> {
        let (u, v) = self.rehang(case, first)?;
        let Some(before) = case.view.take() else {
            return rehang.iter().try_for_each(|&hop| self.rehang(case, hop).map(drop));
        };
        let rules = case.options.rules();
        let mut fault = select::judge_move(&case.world, &before, rules, step, (u, v));
        let mut after = self.view(case);
        if before.improves(u, v) {
            check_claim_15(case, &before, &after, u);
        }

        let mut chain = vec![u];
        for &hop in rehang {
            let (mover, (w, z)) = (chain[chain.len() - 1], self.rehang(case, hop)?);
            if w == mover || !after.is_under(w, mover) {
                let (w, mover) = (case.world.name(w), case.world.name(mover));
                return Err(case
                    .ledger
                    .halt(format!("{w} is rehung, but is not below the last mover, {mover}")));
            }
            fault = fault.or_else(|| {
                select::judge_rehang::<A>(&case.world, &after, rules, mover, Some((w, z)))
            });
            chain.push(w);
            after = self.view(case);
        }
        let last = chain[chain.len() - 1];
        fault = fault.or_else(|| select::judge_rehang::<A>(&case.world, &after, rules, last, None));
        case.ledger.report(Check::Select, fault);

        let edges = (0..after.loads.len()).map(|x| after.share(x));
        let waves = waves(&before, &after, &chain, v);
        followers::check::<A>(&case.world, &mut case.ledger, &mut self.web, &waves, |_| {
            Potential::of_edges(edges)
        });
        if step != Step::Fallback && before.class != Class::Unclassified && self.is_covered {
            check_closure(case, &before, &after, step, (u, v));
        }
        self.adopt(case, after);
        Ok(())
    }

    /// Gives a vertex a new parent, if the result is a tree.
    fn rehang(
        &mut self,
        case: &mut Case,
        (vertex, to): (Vertex, Vertex),
    ) -> Result<(usize, usize), Halt> {
        let [u, v] = [vertex, to].map(|v| case.world.rank(v).filter(|&x| self.shape.contains(x)));
        let Some((u, v)) = u.zip(v).filter(|&(u, v)| self.shape.path(v).all(|x| x != u)) else {
            let (vertex, to) = (case.world.name_of(vertex), case.world.name_of(to));
            let why = "both must be in the tree, and the second not at or below the first";
            return Err(case.ledger.halt(format!("{vertex} cannot move to {to}: {why}")));
        };
        self.shape.hang(u, v, case.world.distance(u, v));
        self.last_mover = Some(u);
        Ok((u, v))
    }
}

pub(super) fn check_claim_15(case: &mut Case, before: &View, after: &View, u: usize) {
    let gained = after.moves_of(u).iter().find(|&&(_, v, _)| !before.improves(u, v));
    let fault = gained.map(|&(_, v, _)| {
        let message = format!(
            "its move gives {} an improving move to {}",
            case.world.name(u),
            case.world.name(v)
        );
        Fault(message, before.gain(&case.world, u, v).into_iter().collect())
    });
    case.ledger.report(Check::Claim15, fault);
}

/// Lemma 12, with what it says of step 3d, and Claim 8.
fn check_closure(
    Case { world, ledger, .. }: &mut Case,
    before: &View,
    after: &View,
    step: Step,
    (u, v): (usize, usize),
) {
    let outcome = || format!("after step {step}, {}", after.describe(world));
    let worst =
        if step == Step::LeafToNonLeaf { Class::LeafUnbalanced } else { Class::NonLeafUnbalanced };
    ledger.test(Check::Lemma12, after.class <= worst, outcome);
    if step == Step::LeafToLeaf {
        let non_leaf = [u, v].into_iter().find(|&x| !before.is_leaf(x));
        ledger.test(
            Check::Step3d,
            non_leaf.is_none() && after.class <= Class::LeafUnbalanced,
            || match non_leaf {
                Some(x) => {
                    let message = format!(
                        "step 3d moves {} to {}, but {} is no leaf",
                        world.name(u),
                        world.name(v),
                        world.name(x)
                    );
                    let size = before.loads[x] + u64::from(before.shape.spots[x].children);
                    Fault(
                        message,
                        vec![crate::Comparison::new(
                            "its load plus its children, and 1",
                            size.into(),
                            "=",
                            1.into(),
                        )],
                    )
                }
                None => outcome().into(),
            },
        );
    }
    if let Some(pair) = after.special {
        check_pair(world, ledger, Check::Claim8, after, pair);
    }
}

/// The order in which agents change paths, for a move of `chain[0]` to `target` that rehangs the rest.
///
/// Agents go by the last vertex of the chain that they pass, the mover's own first. If it has none, one
/// agent of the last subtree opens the mover's new edge by its old route, and joins the others at the end.
fn waves(before: &View, after: &View, chain: &[usize], target: usize) -> Vec<Wave> {
    let wave = |(i, &x): (usize, &usize)| Wave {
        agents: before.loads[x] - chain.get(i + 1).map_or(0, |&next| before.loads[next]),
        from: before.shape.path(x).collect(),
        to: after.shape.path(x).collect(),
    };
    let mut waves: Vec<_> = chain.iter().enumerate().map(wave).collect();
    if let [Wave { agents: 0, .. }, .., last] = &mut waves[..] {
        let to_mover = last.from.iter().copied().take_while(|&x| x != chain[0]);
        let route: Vec<_> = to_mover.chain([chain[0]]).chain(before.shape.path(target)).collect();
        last.agents -= 1;
        let opens = Wave { agents: 1, from: last.from.clone(), to: route.clone() };
        let joins = Wave { agents: 1, from: route, to: last.to.clone() };
        waves[0] = opens;
        waves.push(joins);
    }
    waves
}
