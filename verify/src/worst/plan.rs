//! A game without its lengths: who comes when, which way each goes, and a tree that is to be cheap.

use smallvec::SmallVec;

pub(super) const ROOT: usize = 0;

/// So many agents make a path as good as free. The linear program takes it to be free.
pub(super) const CROWD: u64 = 1_000_000_000;

/// What each of this many agents pays for a unit of length.
pub(super) fn part_paid(agents: u64) -> f64 {
    if agents >= CROWD { 0.0 } else { 1.0 / agents as f64 }
}

/// The first vertices of a route. From the last of them it follows the agents who pass there. Under EQ-P
/// there is just one, the new parent.
pub(super) type Via = SmallVec<[usize; 2]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub(super) stages: Vec<Stage>,
    /// A spanning tree. The program gives it length 1, so the MST is no longer.
    pub(super) cheap: Vec<[usize; 2]>,
}

/// Crowds come and go, then newcomers arrive, then agents move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Stage {
    /// By vertex, how many agents it is to hold if it is in the network. Each stage has its own counts, so
    /// that a change to one disturbs no other. It is empty where there are no crowds.
    pub(super) counts: Vec<u64>,
    /// Each is one agent.
    pub(super) newcomers: SmallVec<[Route; 1]>,
    pub(super) moves: Vec<Move>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Route {
    pub(super) from: usize,
    pub(super) via: Via,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) route: Route,
    /// Other moves that the rules were seen to prefer, and how each is kept from coming first.
    pub(super) rivals: Vec<Rival>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rival {
    pub(super) from: usize,
    pub(super) to: usize,
    /// Its edge is to be the longer one. If not, it is not to improve.
    pub(super) is_longer: bool,
}

impl Route {
    pub(super) fn new(from: usize, to: usize) -> Self {
        Self { from, via: Via::from_slice(&[to]) }
    }

    /// The end of its first edge.
    pub(super) fn to(&self) -> usize {
        self.via.first().copied().unwrap_or(ROOT)
    }
}

impl From<Route> for Move {
    fn from(route: Route) -> Self {
        Self { route, rivals: Vec::new() }
    }
}

impl Plan {
    /// The number of vertices, with the root.
    pub(super) fn count(&self) -> usize {
        self.cheap.len() + 1
    }

    pub(super) fn newcomers(&self) -> impl Iterator<Item = &Route> {
        self.stages.iter().flat_map(|stage| &stage.newcomers)
    }

    pub(super) fn moves(&self) -> impl Iterator<Item = &Move> {
        self.stages.iter().flat_map(|stage| &stage.moves)
    }

    /// The newcomers and the moves.
    pub(super) fn routes(&self) -> usize {
        self.newcomers().count() + self.moves().count()
    }

    /// For each vertex, the last stage that it arrives in. It is `None` if one never does.
    pub(super) fn last_arrivals(&self) -> Option<Vec<usize>> {
        let mut last = vec![None; self.count()];
        last[ROOT] = Some(0);
        for (index, stage) in self.stages.iter().enumerate() {
            stage.newcomers.iter().for_each(|route| last[route.from] = Some(index));
        }
        last.into_iter().collect()
    }
}
