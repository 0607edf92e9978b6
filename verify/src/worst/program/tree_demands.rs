//! The demands of a plan under EQ-P: each newcomer's edge is its best, each move improves, and each epoch
//! ends in an equilibrium.

use super::demands::{Demands, Margins, Row, Temptation};
use super::edges::Trial;
use super::simplex::Term;
use crate::worst::MOST_VERTICES;

#[derive(Debug)]
pub(super) struct TreeDemands(pub(super) Vec<Demand>);

#[derive(Debug)]
pub(super) struct Demand {
    pub(super) stage: usize,
    pub(super) kind: Kind,
    /// The tree, each vertex after its parent. A vertex is known by its slot here.
    pub(super) nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// If a newcomer has just made the tree so, it must also prefer its edge to any other.
    Equilibrium {
        newcomer: Option<usize>,
    },
    /// The vertex in this slot has just arrived, and no other edge would serve it as well.
    Newcomer(usize),
    Improves {
        mover: usize,
        target: usize,
        variable: usize,
    },
    Stays {
        mover: usize,
        target: usize,
    },
    Longer {
        mover: usize,
        target: usize,
        than: usize,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub(super) vertex: usize,
    pub(super) up: usize,
    pub(super) variable: usize,
    pub(super) share: f64,
    pub(super) price: f64,
}

/// The terms of what a mover pays more through a target, its new edge aside. They are added to `terms`.
fn add_detour(nodes: &[Node], mut mover: usize, mut target: usize, terms: &mut Vec<Term>) {
    while mover != target {
        if mover > target {
            terms.push((nodes[mover].variable, -nodes[mover].share));
            mover = nodes[mover].up;
        } else {
            terms.push((nodes[target].variable, nodes[target].price));
            target = nodes[target].up;
        }
    }
}

fn common_ancestor(nodes: &[Node], mut a: usize, mut b: usize) -> usize {
    while a != b {
        (a, b) = if a > b { (nodes[a].up, b) } else { (a, nodes[b].up) };
    }
    a
}

/// The move between two vertices that is nearest to being made, in any state.
#[derive(Clone, Copy)]
struct Threat<'a> {
    spare: f64,
    margin: f64,
    demand: &'a Demand,
    mover: usize,
    target: usize,
}

impl Demand {
    /// Finds the moves that should be out of the question, and have less than `spare` to spare.
    fn threats<'a>(
        &'a self,
        trial: &Trial<'_>,
        margins: Margins,
        spare: f64,
        mut found: impl FnMut(Threat<'a>),
    ) {
        let nodes = &self.nodes[..];
        let (movers, targets, newcomer) = match self.kind {
            Kind::Equilibrium { newcomer } => (1..nodes.len(), 0..nodes.len(), newcomer),
            Kind::Newcomer(u) => (u..u + 1, 0..nodes.len(), Some(u)),
            Kind::Stays { mover, target } => (mover..mover + 1, target..target + 1, None),
            Kind::Improves { .. } | Kind::Longer { .. } => return,
        };
        let (mut shares, mut prices) = ([0.0; MOST_VERTICES], [0.0; MOST_VERTICES]);
        for (i, node) in nodes.iter().enumerate().skip(1) {
            let length = trial.lengths[node.variable];
            shares[i] = shares[node.up] + length * node.share;
            prices[i] = prices[node.up] + length * node.price;
        }
        for mover in movers {
            let margin = if newcomer == Some(mover) { margins.strict } else { margins.weak };
            let distances = trial.distances.from(nodes[mover].vertex);
            for target in targets.clone() {
                // The part of the two paths that they have in common only adds to this.
                let least =
                    distances[nodes[target].vertex] + prices[target] - shares[mover] - margin;
                if least >= spare || target == nodes[mover].up {
                    continue;
                }
                let top = common_ancestor(nodes, mover, target);
                let left = least + shares[top] - prices[top];
                if top != mover && left < spare {
                    found(Threat { spare: left, margin, demand: self, mover, target });
                }
            }
        }
    }

    /// The terms of a demand that is one row, which must come to the strict margin.
    fn single_row(&self, trial: &Trial<'_>, terms: &mut Vec<Term>) {
        match self.kind {
            Kind::Improves { mover, target, variable } => {
                terms.push((variable, 1.0));
                add_detour(&self.nodes, mover, target, terms);
                terms.iter_mut().for_each(|(_, factor)| *factor = -*factor);
            }
            Kind::Longer { mover, target, than } => {
                trial.add_path(self.nodes[mover].vertex, self.nodes[target].vertex, terms);
                terms.push((than, -1.0));
            }
            Kind::Equilibrium { .. } | Kind::Newcomer(_) | Kind::Stays { .. } => {}
        }
    }
}

impl Demands for TreeDemands {
    fn unmet(&self, trial: &Trial<'_>, margins: Margins, spare: f64, add: &mut dyn FnMut(Row<'_>)) {
        let count = trial.distances.count();
        let (mut threats, mut terms) = (Vec::<Threat<'_>>::with_capacity(4 * count), Vec::new());
        let mut places = vec![None::<u16>; count * count];
        for demand in &self.0 {
            demand.threats(trial, margins, spare, |threat| {
                let [u, v] = [threat.mover, threat.target].map(|slot| demand.nodes[slot].vertex);
                let place = usize::from(*places[u * count + v].get_or_insert(threats.len() as u16));
                match threats.get_mut(place) {
                    Some(known) if threat.spare < known.spare => *known = threat,
                    Some(_) => {}
                    None => threats.push(threat),
                }
            });
            terms.clear();
            demand.single_row(trial, &mut terms);
            let sum: f64 = terms.iter().map(|&(x, factor)| factor * trial.lengths[x]).sum();
            if !terms.is_empty() && sum - margins.strict < spare {
                add(Row { terms: &terms, least: margins.strict, temptation: None });
            }
        }
        for Threat { margin, demand, mover, target, .. } in threats {
            let [vertex, to] = [mover, target].map(|slot| demand.nodes[slot].vertex);
            terms.clear();
            trial.add_path(vertex, to, &mut terms);
            add_detour(&demand.nodes, mover, target, &mut terms);
            let temptation = Some(Temptation { stage: demand.stage, vertex, to });
            add(Row { terms: &terms, least: margin, temptation });
        }
    }
}
