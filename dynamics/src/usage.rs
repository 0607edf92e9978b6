//! The vertices and edges in use, with their loads and shares, whichever dynamics made them.

use std::collections::{BTreeMap, BTreeSet};

use shapcast_metric::{Rational, Stop, Unit, Vertex};
use shapcast_routing::{Routing, Tree};

use crate::Game;

/// A share's denominator can grow with every edge on its path. Past this many characters the exact
/// form is left out, or a deep tree would fill gigabytes.
const LONGEST_EXACT: usize = 1000;

/// A vertex on some agent's path, or the root. Lengths and shares are in the input's unit.
///
/// ```
/// use shapcast_dynamics::{Options, Scenario};
///
/// let scenario = Scenario::from_json(r#"{"version": 1, "root": "r",
///     "metric": {"edges": [["r", "a", 3], ["a", "b", 4]]}, "epochs": [{"arrive": ["a", "b"]}]}"#)?;
/// let mut game = scenario.game(Options::default());
/// game.play(&scenario.epochs()[0])?;
/// let [_, a, b] = &game.used_vertices(scenario.network().unit())[..] else { panic!() };
/// assert_eq!((a.load(), b.share()), (2, Some(5.5)));
/// assert_eq!((b.onward()[0].to(), b.onward()[0].length()), (a.vertex(), &4.into()));
/// # Ok::<(), shapcast_dynamics::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct UsedVertex {
    vertex: Vertex,
    agents: u64,
    load: u64,
    onward: Vec<UsedEdge>,
    share: Option<f64>,
    exact_share: Option<Rational>,
}

/// An edge in use, seen from the end that is further from the root.
///
/// ```
/// use shapcast_dynamics::{Options, Scenario};
///
/// let scenario = Scenario::from_json(r#"{"version": 1, "root": "r",
///     "metric": {"edges": [["r", "a", 3]]}, "epochs": [{"arrive": [{"at": "a", "agents": 5}]}]}"#)?;
/// let mut game = scenario.game(Options::default());
/// game.play(&scenario.epochs()[0])?;
/// let used = game.used_vertices(scenario.network().unit());
/// let edge = &used[1].onward()[0];
/// assert_eq!((edge.to(), edge.length(), edge.load()), (scenario.root(), &3.into(), 5));
/// # Ok::<(), shapcast_dynamics::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsedEdge {
    to: Vertex,
    length: Rational,
    load: u64,
}

type Used = BTreeMap<Vertex, UsedVertex>;

impl UsedVertex {
    fn new(vertex: Vertex, agents: u64) -> Self {
        Self { vertex, agents, load: 0, onward: Vec::new(), share: None, exact_share: None }
    }

    /// The vertex.
    pub fn vertex(&self) -> Vertex {
        self.vertex
    }

    /// The agents on it.
    pub fn agents(&self) -> u64 {
        self.agents
    }

    /// The agents whose paths start at it or pass it.
    pub fn load(&self) -> u64 {
        self.load
    }

    /// The edges that leave it: one, unless it is the root or the paths form no tree.
    pub fn onward(&self) -> &[UsedEdge] {
        &self.onward
    }

    /// About what an agent here pays. Where the paths form no tree it is the first agent's share, and a
    /// vertex with no agent has none.
    pub fn share(&self) -> Option<f64> {
        self.share
    }

    /// That share exactly. Down a tree it is left out from where it passes 1,000 characters.
    pub fn exact_share(&self) -> Option<&Rational> {
        self.exact_share.as_ref()
    }
}

impl UsedEdge {
    /// Its other end.
    pub fn to(&self) -> Vertex {
        self.to
    }

    /// Its length.
    pub fn length(&self) -> &Rational {
        &self.length
    }

    /// The agents that share it.
    pub fn load(&self) -> u64 {
        self.load
    }
}

impl Game {
    /// The vertices in use in reveal order, the root first, and then any that links only pass.
    pub fn used_vertices(&self, unit: &Unit) -> Vec<UsedVertex> {
        let of_tree = self.tree().map(|tree| in_tree(tree, self.root(), unit));
        let of_paths = || self.routing().map(|routing| on_paths(routing, unit));
        let mut used = of_tree.or_else(of_paths).expect("a game has a tree or paths");
        match self.routing().filter(|routing| routing.parents().is_none()) {
            None => share_down_the_tree(&mut used, self.root()),
            Some(routing) => {
                for (&v, used) in &mut used {
                    let share = routing.share(v, 0).ok().map(|share| unit.length(share.exact()));
                    (used.share, used.exact_share) = (share.as_ref().map(Rational::to_f64), share);
                }
            }
        }
        let mut ordered: Vec<_> = self.revealed().iter().filter_map(|v| used.remove(v)).collect();
        ordered.extend(used.into_values());
        ordered
    }

    /// In a game on a graph, how many edges in use are not its links, and how many are in use. An edge
    /// that is shorter than the link between its ends is not that link.
    pub fn shortcuts(&self) -> Option<(usize, usize)> {
        let graph = self.metric().structure().graph()?;
        let of_tree = self.tree().into_iter().flat_map(|tree| tree.edges());
        let of_paths = self.routing().into_iter().flat_map(|routing| routing.edges());
        let edges = of_tree
            .map(|edge| (edge.child(), edge.parent(), edge.length()))
            .chain(of_paths.map(|(u, v, length, _)| (u, v, length)));
        let (mut shortcuts, mut used) = (0, 0);
        for (u, v, length) in edges {
            used += 1;
            shortcuts += usize::from(graph.edge_length(u, v) != Some(length));
        }
        Some((shortcuts, used))
    }
}

fn in_tree(tree: &Tree, root: Vertex, unit: &Unit) -> Used {
    let of = |&v: &Vertex| {
        let edge = tree.edge(v).map(|edge| UsedEdge {
            to: edge.parent(),
            length: unit.length(edge.length()),
            load: edge.load(),
        });
        let load = edge.as_ref().map_or(tree.total_agents(), |edge| edge.load);
        (v, UsedVertex { load, onward: Vec::from_iter(edge), ..UsedVertex::new(v, tree.agents(v)) })
    };
    tree.vertices().iter().chain([&root]).map(of).collect()
}

fn on_paths(routing: &Routing, unit: &Unit) -> Used {
    let new = |&v: &Vertex| UsedVertex::new(v, routing.agents(v));
    let mut used = Used::new();
    let mut unseen: BTreeMap<_, _> =
        routing.edges().map(|(u, v, length, load)| ([u, v], (length, load))).collect();
    for convoy in routing.revealed().iter().flat_map(|&v| routing.convoys(v)) {
        for &v in convoy.path().iter().collect::<BTreeSet<_>>() {
            used.entry(v).or_insert_with_key(new).load += convoy.agents();
        }
        for hop in convoy.path().windows(2) {
            let (from, to) = (hop[0], hop[1]);
            if let Some((length, load)) = unseen.remove(&[from.min(to), from.max(to)]) {
                let edge = UsedEdge { to, length: unit.length(length), load };
                used.entry(from).or_insert_with_key(new).onward.push(edge);
            }
        }
    }
    used.entry(routing.root()).or_insert_with_key(new).load = routing.total_agents();
    used
}

/// Each vertex pays its parent's share and its part of the edge between them.
fn share_down_the_tree(used: &mut Used, root: Vertex) {
    let mut children = BTreeMap::<_, Vec<_>>::new();
    for (&v, used) in used.iter() {
        for edge in &used.onward {
            children.entry(edge.to).or_default().push((v, edge.length.clone() / edge.load.into()));
        }
    }
    let mut open = vec![(root, 0.0, Some(Rational::ZERO))];
    while let Some((parent, rough, exact)) = open.pop() {
        Stop::checkpoint();
        for (v, part) in children.remove(&parent).unwrap_or_default() {
            let sum = exact.as_ref().map(|exact| exact + &part);
            let rough = sum.as_ref().map_or_else(|| rough + part.to_f64(), Rational::to_f64);
            open.push((v, rough, sum.filter(|sum| sum.to_string().len() <= LONGEST_EXACT)));
        }
        if let Some(used) = used.get_mut(&parent) {
            (used.share, used.exact_share) = (Some(rough), exact);
        }
    }
}
