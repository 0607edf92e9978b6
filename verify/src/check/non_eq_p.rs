//! The judge of NON-EQ-P and two-phase dynamics, where any agent may have any path.

use std::sync::Arc;

use shapcast_dynamics::{Arrival, Dynamics, Game, Group, Record};
use shapcast_metric::Vertex;

use super::Check;
use super::amount::Amount;
use super::case::Case;
use super::followers::{self, Wave};
use super::ledger::{Fault, Halt};
use super::lower_bound::Claim;
use super::search::Search;
use super::shape::Shape;
use super::view::View;
use super::web::Web;
use super::world::ROOT;

/// A table of distances pays while the whole network is no larger than this.
const DENSE: usize = 200;

/// A path, and how many agents in a row take it.
type Run = (Arc<[usize]>, u64);

#[derive(Clone, Debug)]
pub(super) struct Judge<A> {
    /// The agents on each vertex, in order of arrival.
    queues: Vec<Vec<Run>>,
    pub(super) web: Web,
    search: Search<A>,
    claim: Option<Claim>,
    /// The epoch that has begun and not ended, and whether the last record was `settled`.
    open: Option<u64>,
    is_settled: bool,
}

impl<A: Amount> Judge<A> {
    pub(super) fn new(case: &mut Case, start: &Shape, claim: Option<Claim>) -> Self {
        case.world.set_dense(case.world.network.names().len() <= DENSE);
        let (queues, web, search) =
            (vec![Vec::new(); case.world.len()], Web::default(), Search::default());
        let mut judge = Self { queues, web, search, claim, open: None, is_settled: false };
        for (x, spot) in start.spots.iter().enumerate().filter(|(_, spot)| spot.agents > 0) {
            judge.enter(case, start.path(x).collect(), spot.agents);
        }
        judge
    }

    pub(super) fn observe(&mut self, case: &mut Case, record: &Record) -> Result<(), Halt> {
        if let Some(epoch) = self.open.filter(|&open| Some(open) != record.epoch()) {
            case.ledger.fail(
                Check::Observation1,
                format!("epoch {epoch} has no `close` or `settled` record"),
            );
        }
        match record {
            Record::Arrive { groups, .. } => self.arrive(case, groups)?,
            Record::Depart { groups, .. } => {
                groups.iter().try_for_each(|group| self.depart(case, group))?
            }
            Record::Reroute { group, path, .. } => self.reroute(case, group, path)?,
            Record::Close { cost, .. } => case.check_cost(cost, self.web.cost),
            Record::Settled { cost, .. } => {
                case.check_cost(cost, self.web.cost);
                if case.is_thorough() {
                    let fault = self.deviation(case);
                    self.check_settled(case, fault);
                }
            }
            Record::End => self.end(case),
            _ => return Err(case.ledger.halt("only EQ-P has records of this type")),
        }
        self.is_settled = matches!(record, Record::Settled { .. });
        self.open =
            record.epoch().filter(|_| !self.is_settled && !matches!(record, Record::Close { .. }));
        Ok(())
    }

    fn enter(&mut self, case: &Case, path: Arc<[usize]>, agents: u64) {
        self.web.shift(&case.world, &path, |load| load + agents);
        let queue = &mut self.queues[path[0]];
        match queue.last_mut() {
            Some(last) if last.0 == path => last.1 += agents,
            _ => queue.push((path, agents)),
        }
    }

    /// The ranks along a path, if it leads from `x` to the root and repeats no vertex.
    fn resolve(case: &mut Case, x: usize, path: Option<&[Vertex]>) -> Result<Arc<[usize]>, Halt> {
        let ranks = path
            .and_then(|path| path.iter().map(|&v| case.world.rank(v)).collect::<Option<Vec<_>>>());
        let is_path = |path: &Vec<usize>| {
            let mut distinct = path.clone();
            distinct.sort_unstable();
            distinct.dedup();
            distinct.len() == path.len() && path.first() == Some(&x) && path.last() == Some(&ROOT)
        };
        ranks.filter(is_path).map(Into::into).ok_or_else(|| {
            let name = case.world.name(x);
            case.ledger.halt(format!("the `path` must lead from {name} to the root over revealed vertices, and repeat none"))
        })
    }

    fn arrive(&mut self, case: &mut Case, groups: &[Arrival]) -> Result<(), Halt> {
        let spots = groups.iter().map(|group| case.admit(group.at(), group.agents()));
        let spots = spots.collect::<Result<Vec<_>, _>>()?;
        self.queues.resize(case.world.len(), Vec::new());
        let mut paths = Vec::with_capacity(groups.len());
        for (group, x) in groups.iter().zip(spots) {
            let path = Self::resolve(case, x, group.path())?;
            if case.is_thorough() {
                let verdict = self.search.judge(&mut case.world, &self.web, &[], &path);
                let lead = || format!("a newcomer takes {}", case.world.names(&path));
                case.ledger.report(Check::BestResponse, verdict.fault(&case.world, lead));
                self.claim.iter().for_each(|claim| claim.check_arrival(case, &path, &verdict));
            }
            paths.push(path);
        }
        paths
            .into_iter()
            .zip(groups)
            .for_each(|(path, group)| self.enter(case, path, group.agents()));
        Ok(())
    }

    /// Splits the runs of a vertex into those before a group, those in it, and those after.
    fn split(&mut self, case: &mut Case, group: &Group) -> Result<(usize, [Vec<Run>; 3]), Halt> {
        let (x, first) = case.locate(group, |x| self.queues[x].iter().map(|run| run.1).sum())?;
        let bounds = [0, first, first + group.agents(), u64::MAX];
        let (mut parts, mut start) = ([Vec::new(), Vec::new(), Vec::new()], 0);
        for (path, agents) in std::mem::take(&mut self.queues[x]) {
            for (part, bounds) in parts.iter_mut().zip(bounds.windows(2)) {
                let overlap = (start + agents).min(bounds[1]).saturating_sub(start.max(bounds[0]));
                part.extend((overlap > 0).then(|| (path.clone(), overlap)));
            }
            start += agents;
        }
        Ok((x, parts))
    }

    fn depart(&mut self, case: &mut Case, group: &Group) -> Result<(), Halt> {
        let (x, [before, leaving, after]) = self.split(case, group)?;
        leaving
            .iter()
            .for_each(|(path, agents)| self.web.shift(&case.world, path, |load| load - agents));
        self.queues[x] = [before, after].concat();
        case.agents -= group.agents();
        Ok(())
    }

    fn reroute(&mut self, case: &mut Case, group: &Group, path: &[Vertex]) -> Result<(), Halt> {
        let (x, [before, movers, after]) = self.split(case, group)?;
        let (own, path, agents) =
            (&movers[0].0, Self::resolve(case, x, Some(path))?, group.agents());
        if movers.iter().any(|run| run.0 != *own) {
            return Err(case.ledger.halt("agents that reroute together must have had one path"));
        }
        if case.is_thorough() {
            let verdict = self.search.judge(&mut case.world, &self.web, own, &path);
            let lead = || format!("an agent changes to {}", case.world.names(&path));
            case.ledger.report(Check::BestResponse, verdict.fault(&case.world, lead));
            let wave = Wave { agents, from: own.to_vec(), to: path.to_vec() };
            followers::check::<A>(
                &case.world,
                &mut case.ledger,
                &mut self.web,
                &[wave],
                followers::potential,
            );
        } else {
            self.web.shift(&case.world, &path, |load| load + agents);
            self.web.shift(&case.world, own, |load| load - agents);
        }
        self.queues[x] = [before, vec![(path, agents)], after].concat();
        Ok(())
    }

    /// An agent with an improving path, if there is one.
    fn deviation(&mut self, case: &mut Case) -> Option<Fault> {
        self.search.learn_floors(&case.world, &self.web);
        let fault = self.queues.iter().flatten().find_map(|(path, _)| {
            let verdict = Some(self.search.judge(&mut case.world, &self.web, path, path))
                .filter(|v| v.is_cheaper)?;
            verdict.fault(&case.world, || format!("an agent stays on {}", case.world.names(path)))
        });
        self.search.forget_floors();
        fault
    }

    fn check_settled(&self, case: &mut Case, deviation: Option<Fault>) {
        case.ledger.report(Check::Equilibrium, deviation);
        self.web.check_lemma_3(&case.world, &mut case.ledger);
    }

    fn end(&mut self, case: &mut Case) {
        let deviation = self.deviation(case);
        case.is_equilibrium = deviation.is_none();
        if let Some(claim) = &self.claim {
            claim.check_end(case, self.web.cost, deviation.clone());
        }
        if case.is_equilibrium || self.is_settled || case.options.dynamics() == Dynamics::TwoPhase {
            self.check_settled(case, deviation);
        }
        case.view = self
            .shape(case)
            .map(|shape| View::of::<A>(&shape, None, &mut case.world, &mut case.cuts));
    }

    /// The paths as a tree, if no two of them leave one vertex differently.
    fn shape(&self, case: &Case) -> Option<Shape> {
        let mut shape = Shape::default();
        shape.grow(case.world.len());
        for (path, agents) in self.queues.iter().flatten() {
            shape.spots[path[0]].agents += agents;
            for hop in path.windows(2) {
                match shape.parent(hop[0]) {
                    None => {
                        shape.hang(hop[0], hop[1], self.web.edge(&case.world, hop[0], hop[1]).0)
                    }
                    Some(parent) => (parent == hop[1]).then_some(())?,
                }
            }
        }
        Some(shape)
    }

    /// The engine's own loads, against what the records imply.
    pub(super) fn audit(&self, case: &mut Case, game: &Game) {
        let world = &case.world;
        let agrees = |(u, v, length, load)| {
            world
                .rank(u)
                .zip(world.rank(v))
                .is_some_and(|(x, y)| self.web.edge(world, x, y) == (length, load))
        };
        let holds = game.routing().is_some_and(|routing| {
            routing.edges().all(agrees)
                && routing.edges().count() == self.web.edges().count()
                && routing.cost() == self.web.cost
        });
        case.ledger.test(
            Check::Observation1,
            holds,
            || "the engine's loads differ from those that the records give",
        );
    }
}
