//! A plan outside EQ-P, unfolded into its paths.

use super::demands::Unfolded;
use super::edges::Edges;
use super::path_demands::{Demand, PathDemands};
use crate::worst::plan::{Move, Plan, ROOT, Route, Via, part_paid};
use crate::worst::schedule::Schedule;

/// Mends the plan on the way. Its moves are made in the second phase if there is one, and else dropped.
pub(super) fn unfold(
    plan: &mut Plan,
    has_second_phase: bool,
    edges: &mut Edges,
) -> Option<Unfolded> {
    let mut moves: Vec<_> =
        plan.stages.iter_mut().flat_map(|stage| stage.moves.drain(..)).collect();
    // The last stage may only bring crowds, to hold agents back in the second phase.
    let last = plan.stages.pop()?;
    plan.stages.retain(|stage| !stage.newcomers.is_empty());
    plan.stages.push(last);
    let mut paths = Paths {
        edges,
        convoys: Vec::new(),
        loads: Vec::new(),
        revealed: 1 << ROOT,
        last_arrivals: plan.last_arrivals()?,
        stage: 0,
        demands: Vec::new(),
        schedule: Schedule::default(),
    };
    for (index, stage) in plan.stages.iter_mut().enumerate() {
        paths.stage = index;
        paths.set_counts(&stage.counts);
        stage.newcomers.dedup_by_key(|route| route.from);
        paths.add_newcomers(&mut stage.newcomers);
    }
    if has_second_phase {
        paths.add_second_phase(&mut moves);
        plan.stages.last_mut()?.moves = moves;
    }
    let Paths { loads, demands, schedule, .. } = paths;
    let final_edges = (0..loads.len()).filter(|&variable| loads[variable] > 0).collect();
    Some(Unfolded { demands: Box::new(PathDemands(demands)), schedule, final_edges })
}

/// Agents of one vertex that share a path.
struct Convoy {
    path: Vec<usize>,
    agents: u64,
}

struct Paths<'a> {
    edges: &'a mut Edges,
    /// In order of arrival.
    convoys: Vec<Convoy>,
    loads: Vec<u64>,
    revealed: u64,
    last_arrivals: Vec<usize>,
    /// The index of the present stage.
    stage: usize,
    demands: Vec<Demand>,
    schedule: Schedule,
}

impl Paths<'_> {
    /// An epoch in which crowds come and go. Those who come take the path of the latest on their vertex. A
    /// vertex is emptied only if someone is to return, since to come back last would never lower the cost.
    fn set_counts(&mut self, counts: &[u64]) {
        self.schedule.begin_epoch();
        let (mut batch, mut leaving) = (Vec::new(), Vec::new());
        for (v, &count) in counts.iter().enumerate() {
            let Some(latest) = self.convoys.iter().rfind(|convoy| convoy.path[0] == v) else {
                continue;
            };
            let (before, count) =
                (self.agents(v), count.max((self.last_arrivals[v] < self.stage).into()));
            if count > before {
                batch.push(Convoy { path: latest.path.clone(), agents: count - before });
            }
            leaving.push((v, before.saturating_sub(count)));
        }
        self.arrive(batch);
        for (v, agents) in leaving.into_iter().filter(|&(_, agents)| agents > 0) {
            self.depart(v, agents);
            self.schedule.set(v, self.agents(v));
        }
    }

    fn add_newcomers(&mut self, newcomers: &mut [Route]) {
        self.schedule.begin_epoch();
        newcomers.iter().for_each(|route| self.revealed |= 1 << route.from);
        let convoy =
            |route: &mut Route| Convoy { path: self.take(route.from, &mut route.via), agents: 1 };
        let batch = newcomers.iter_mut().map(convoy).collect();
        self.arrive(batch);
    }

    /// All respond to the state before the batch.
    fn arrive(&mut self, batch: Vec<Convoy>) {
        batch.iter().for_each(|convoy| self.demand(&convoy.path, true));
        for convoy in batch {
            let at = convoy.path[0];
            self.change_loads(&convoy.path, 0, convoy.agents);
            self.convoys.push(convoy);
            self.schedule.set(at, self.agents(at));
        }
    }

    fn add_second_phase(&mut self, moves: &mut Vec<Move>) {
        moves.retain_mut(|Move { route, .. }| {
            let path = self.take(route.from, &mut route.via);
            let would_move = |convoy: &Convoy| convoy.path[0] == route.from && convoy.path != path;
            let Some(convoy) = self.convoys.iter().position(would_move) else { return false };
            self.demand_of(convoy, &path, true);
            let agents = self.convoys[convoy].agents;
            self.change_loads(&path, 0, agents);
            let old = std::mem::replace(&mut self.convoys[convoy].path, path);
            self.change_loads(&old, agents, 0);
            true
        });
        for convoy in 0..self.convoys.len() {
            let path = self.convoys[convoy].path.clone();
            self.demand_of(convoy, &path, false);
        }
    }

    fn agents(&self, v: usize) -> u64 {
        self.convoys.iter().filter(|convoy| convoy.path[0] == v).map(|convoy| convoy.agents).sum()
    }

    fn change_loads(&mut self, path: &[usize], gone: u64, come: u64) {
        for pair in path.windows(2) {
            let variable = self.edges.variable(pair[0], pair[1]);
            self.loads.resize(self.edges.ends.len(), 0);
            self.loads[variable] = self.loads[variable] + come - gone;
        }
    }

    /// The simple path through `via`, and on as the latest agents that pass there go.
    fn route(&self, from: usize, via: &[usize]) -> Vec<usize> {
        let last = via.last().copied().unwrap_or(from);
        let onward = self.convoys.iter().rev().find_map(|convoy| {
            convoy.path.iter().position(|&v| v == last).map(|at| &convoy.path[at + 1..])
        });
        let mut path = vec![from];
        for &v in via.iter().chain(onward.unwrap_or(&[ROOT])) {
            match path.iter().position(|&known| known == v) {
                Some(at) => path.truncate(at + 1),
                None => path.push(v),
            }
            if v == ROOT {
                break;
            }
        }
        path
    }

    /// As `route`, and leaves the shortest `via` that gives the same path, so that it follows later changes.
    fn take(&self, from: usize, via: &mut Via) -> Vec<usize> {
        via.retain(|v| self.revealed >> *v & 1 == 1);
        let path = self.route(from, via);
        if via.len() > 1 {
            let end = (2..path.len()).find(|&end| self.route(from, &path[1..end]) == path);
            *via = Via::from_slice(&path[1..end.unwrap_or(path.len())]);
        }
        path
    }

    fn demand(&mut self, path: &[usize], is_strict: bool) {
        // A path that nobody takes yet still needs its variables.
        self.change_loads(path, 0, 0);
        let parts = self.loads.iter().map(|load| part_paid(load + 1)).collect();
        let (stage, revealed) = (self.stage, self.revealed);
        self.demands.push(Demand { stage, path: path.to_vec(), is_strict, revealed, parts });
    }

    /// The latest leave first.
    fn depart(&mut self, v: usize, mut leaving: u64) {
        while leaving > 0
            && let Some(at) = self.convoys.iter().rposition(|convoy| convoy.path[0] == v)
        {
            let mut convoy = self.convoys.remove(at);
            let gone = leaving.min(convoy.agents);
            self.change_loads(&convoy.path, gone, 0);
            (leaving, convoy.agents) = (leaving - gone, convoy.agents - gone);
            if convoy.agents > 0 {
                self.convoys.insert(at, convoy);
            }
        }
    }

    /// That one agent of a convoy would take this path.
    fn demand_of(&mut self, convoy: usize, path: &[usize], is_strict: bool) {
        let own = self.convoys[convoy].path.clone();
        self.change_loads(&own, 1, 0);
        self.demand(path, is_strict);
        self.change_loads(&own, 0, 1);
    }
}
