//! The demands of a plan outside EQ-P: each path that is taken is the best, and under two-phase dynamics
//! so is each path at the end.

use super::demands::{Demands, Margins, Row, Temptation};
use super::edges::{Edges, Trial};
use crate::worst::MOST_VERTICES;
use crate::worst::plan::ROOT;

#[derive(Debug)]
pub(super) struct PathDemands(pub(super) Vec<Demand>);

/// That a path is one agent's best.
#[derive(Debug)]
pub(super) struct Demand {
    pub(super) stage: usize,
    pub(super) path: Vec<usize>,
    pub(super) is_strict: bool,
    /// One bit for each vertex.
    pub(super) revealed: u64,
    /// By variable, what the agent would pay for a unit of length. Later variables are unused edges.
    pub(super) parts: Vec<f64>,
}

impl Demand {
    fn has_edge(&self, u: usize, v: usize) -> bool {
        self.path.windows(2).any(|pair| pair == [u, v] || pair == [v, u])
    }

    /// The variable of an edge that is in use, and what the agent would pay for a unit of it.
    fn shared(&self, edges: &Edges, u: usize, v: usize) -> Option<(usize, f64)> {
        let variable = edges.find(u, v)?;
        Some((variable, *self.parts.get(variable).filter(|&&part| part < 1.0)?))
    }

    /// The agent's best path, when each edge of its own costs `penalty` more. By Dijkstra's method.
    fn best_path(&self, trial: &Trial<'_>, penalty: f64) -> Vec<usize> {
        let (count, from) = (trial.distances.count(), self.path[0]);
        let (mut costs, mut next) = ([f64::INFINITY; MOST_VERTICES], [ROOT; MOST_VERTICES]);
        let mut own = [0u64; MOST_VERTICES];
        for pair in self.path.windows(2) {
            own[pair[0]] |= 1 << pair[1];
            own[pair[1]] |= 1 << pair[0];
        }
        let (mut at, mut open) = (ROOT, self.revealed);
        costs[ROOT] = 0.0;
        while at != from {
            open &= !(1 << at);
            let (distances, mut nearest) = (trial.distances.from(at), from);
            for v in (0..count).filter(|v| open >> v & 1 == 1) {
                let is_own = own[at] >> v & 1 == 1;
                let step = match (self.shared(trial.edges, at, v), trial.edges.find(at, v)) {
                    (Some((variable, part)), _) => trial.lengths[variable] * part,
                    (None, Some(variable)) if is_own => trial.lengths[variable],
                    (None, _) => distances[v],
                };
                let cost = costs[at] + step + if is_own { penalty } else { 0.0 };
                if cost < costs[v] {
                    (costs[v], next[v]) = (cost, at);
                }
                if costs[v] < costs[nearest] {
                    nearest = v;
                }
            }
            at = nearest;
        }
        std::iter::successors(Some(from), |&v| (v != ROOT).then(|| next[v])).collect()
    }
}

impl Demands for PathDemands {
    fn unmet(&self, trial: &Trial<'_>, margins: Margins, spare: f64, add: &mut dyn FnMut(Row<'_>)) {
        let mut terms = Vec::new();
        for demand in &self.0 {
            // The margin is asked once for each edge that the other path avoids. So the search for the
            // best path finds the one that is nearest to a tie, unless none is near.
            let margin = if demand.is_strict { margins.strict } else { margins.weak };
            let other = demand.best_path(trial, margin + spare.max(0.0));
            if other == demand.path {
                continue;
            }
            terms.clear();
            let mut avoided = demand.path.len() - 1;
            for pair in other.windows(2) {
                let (u, v) = (pair[0], pair[1]);
                let is_own = demand.has_edge(u, v);
                avoided -= usize::from(is_own);
                match (demand.shared(trial.edges, u, v), trial.edges.find(u, v)) {
                    (Some(term), _) => terms.push(term),
                    (None, Some(variable)) if is_own => terms.push((variable, 1.0)),
                    (None, _) => trial.add_path(u, v, &mut terms),
                }
            }
            let own = demand.path.windows(2).filter_map(|pair| trial.edges.find(pair[0], pair[1]));
            terms.extend(own.map(|variable| (variable, -demand.parts[variable])));
            let least = margin * avoided as f64;
            if terms.iter().map(|&(x, factor)| factor * trial.lengths[x]).sum::<f64>() - least
                < spare
            {
                let temptation = Temptation { stage: demand.stage, vertex: other[0], to: other[1] };
                add(Row { terms: &terms, least, temptation: Some(temptation) });
            }
        }
    }
}
