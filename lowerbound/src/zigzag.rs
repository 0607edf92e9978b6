//! `G_m`: layers of cliques, crossed by paths that zigzag to the root.

use petgraph::graph::{NodeIndex, UnGraph};
use shapcast_dynamics::{Epoch, Game, Group, Options, Run};
use shapcast_metric::{Graph, Network, Rational, Ticks, Unit, Vertex};

use crate::Error;
use crate::error::require_size;

const ROOT: Vertex = Vertex::new(0);

/// The instance `G_m` of Theorem 1, with its schedule.
///
/// The root is `r`, and the paper's `v^i_{j,k}` is named `v^i_j_k`, with the layer `i` from 0 and `j`, `k`
/// from 1. A tick is `1/m`: an edge within a cluster is 1 tick, and one between layers is `m`.
///
/// ```
/// use shapcast_lowerbound::LowerBound;
///
/// let g = LowerBound::new(2)?;
/// assert_eq!(g.network().names().len(), 13);
/// let path = g.canonical_path(g.network().find("v^1_1_2")?);
/// assert_eq!(path.iter().map(|&v| g.network().name(v)).collect::<Vec<_>>(), ["v^1_1_2", "v^0_1_2", "r"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LowerBound {
    m: usize,
    temporary_agents: u64,
    graph: UnGraph<String, Ticks>,
    network: Network,
}

impl LowerBound {
    /// The largest `m`. The graph has about `m⁴/2` edges, and the schedule `m⁴` epochs.
    pub const MAX_M: u32 = 50;

    /// Builds `G_m`, for `m` from 1 to [`LowerBound::MAX_M`].
    pub fn new(m: u32) -> Result<Self, Error> {
        require_size("G_m", m, 1..=Self::MAX_M)?;
        let m = m as usize;
        let mut graph = UnGraph::default();
        graph.add_node("r".to_owned());
        let node = |v: Vertex| NodeIndex::new(v.index());
        let mut positions = vec![Some([0.0, 0.0])];
        for v in Vertex::all(m * m * (m + 1) + 1).skip(1) {
            let (i, j, k) = indices(m, v);
            graph.add_node(format!("v^{i}_{}_{}", j + 1, k + 1));
            graph.add_edge(node(v), node(toward_root(m, v)), m as Ticks);
            for other in (0..k).filter(|_| i > 0) {
                graph.add_edge(node(v), node(vertex(m, i, j, other)), 1);
            }
            // Layers run to the right, and a gap parts each cluster from the next.
            let (height, depth) = ((m * (m + 1) - 2) as f64, (j * (m + 1) + k) as f64);
            positions.push(Some([(i + 1) as f64 * 1.5 * m as f64, height / 2.0 - depth]));
        }
        let network = Graph::from_petgraph(&graph, |&ticks| ticks)
            .and_then(|metric| {
                let unit = Unit::new(Rational::new(1, m as u128))?;
                Network::from_graph(graph.node_weights().cloned().collect(), metric, unit)
            })
            .expect("G_m is connected, and its names are distinct")
            .with_positions(positions);
        Ok(Self { m, temporary_agents: (m * m) as u64, graph, network })
    }

    /// Changes how many temporary agents come to each vertex of a round, from the paper's `m²`; 0
    /// counts as 1. With too few, Lemma 14 fails.
    #[must_use]
    pub fn with_temporary_agents(self, agents: u64) -> Self {
        Self { temporary_agents: agents.max(1), ..self }
    }

    /// The parameter `m`.
    pub fn m(&self) -> u32 {
        self.m as u32
    }

    /// The graph, with names on its nodes and ticks on its edges. Node `i` is `Vertex::new(i)`.
    pub fn graph(&self) -> &UnGraph<String, Ticks> {
        &self.graph
    }

    /// Its shortest-path metric, with positions that draw it in layers.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The root.
    pub fn root(&self) -> Vertex {
        ROOT
    }

    /// The one path from `v` to the root that has only edges between layers, both ends included.
    ///
    /// # Panics
    /// If `v` is not of `G_m`.
    pub fn canonical_path(&self, v: Vertex) -> Vec<Vertex> {
        assert!(v.index() < self.graph.node_count(), "vertex {v:?} is not of G_{}", self.m);
        canonical_path(self.m, v)
    }

    /// The paper's sequence of `m` phases, each with a round for every end vertex.
    ///
    /// In a round, temporary agents pave the canonical path outward from the root, one vertex an epoch.
    /// In its last epoch one agent arrives at the end vertex, and then the temporary agents depart.
    pub fn schedule(&self) -> impl Iterator<Item = Epoch> + Clone + use<> {
        let (m, temporary) = (self.m, self.temporary_agents);
        (0..m * m * m).flat_map(move |round| {
            let path = canonical_path(m, vertex(m, m, round / m % m, round % m));
            let paving = path[1..=m].iter().rev().map(|&v| Group::new(v, temporary));
            let last = paving.clone().fold(Epoch::new().arrive(path[0]), Epoch::depart);
            paving.map(|group| Epoch::new().arrive(group)).chain([last]).collect::<Vec<_>>()
        })
    }

    /// The number of epochs in the schedule.
    pub fn epoch_count(&self) -> u64 {
        (self.m.pow(3) * (self.m + 1)) as u64
    }

    /// Plays the schedule. Every best response is computed by the engine, never assumed.
    pub fn play(&self, options: Options) -> Run<impl Iterator<Item = Epoch> + Clone + use<>> {
        let game =
            Game::new(self.network.metric().clone(), ROOT, options).expect("the root is a vertex");
        Run::new(game, self.schedule())
    }
}

/// `v^i_{j+1,k+1}`.
fn vertex(m: usize, i: usize, j: usize, k: usize) -> Vertex {
    Vertex::new(1 + (i * m + j) * m + k)
}

fn indices(m: usize, v: Vertex) -> (usize, usize, usize) {
    let at = v.index() - 1;
    (at / (m * m), at / m % m, at % m)
}

fn toward_root(m: usize, v: Vertex) -> Vertex {
    match indices(m, v) {
        (0, ..) => ROOT,
        (1, j, k) => vertex(m, 0, j, k),
        (i, j, k) => vertex(m, i - 1, k, j),
    }
}

fn canonical_path(m: usize, v: Vertex) -> Vec<Vertex> {
    std::iter::successors(Some(v), |&at| (at != ROOT).then(|| toward_root(m, at))).collect()
}
