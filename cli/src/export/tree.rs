//! The final state as nodes and edges with named figures, ready for any format.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use serde::Serialize;
use shapcast_dynamics::Game;
use shapcast_metric::{Network, Rational, Ticks, Vertex};
use shapcast_routing::Routing;

use crate::terminal::note;

/// A share's denominator can grow with every edge on its path. Past this many characters the exact
/// form is left out, or a deep tree would fill gigabytes.
const LONGEST_EXACT: usize = 1000;

#[derive(Serialize)]
pub(super) struct Node<'a> {
    pub(super) id: &'a str,
    pub(super) root: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) parent: Option<&'a str>,
    pub(super) agents: u64,
    /// The agents whose paths start at the vertex or pass it.
    pub(super) load: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) share: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) share_exact: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) y: Option<f64>,
}

/// An edge in use, from the end that is further from the root.
#[derive(Serialize)]
pub(super) struct Edge<'a> {
    pub(super) source: &'a str,
    pub(super) target: &'a str,
    pub(super) weight: f64,
    pub(super) weight_exact: Rational,
    pub(super) load: u64,
}

/// Vertices on some path in reveal order, the root first, and then any that links only pass. Each comes
/// with the edges that leave it: one, unless it is the root or the paths form no tree.
pub(super) struct FinalTree<'a> {
    pub(super) vertices: Vec<(Node<'a>, Vec<Edge<'a>>)>,
    pub(super) cost: Rational,
}

/// A vertex in use, whichever dynamics it is from.
#[derive(Default)]
struct Used {
    agents: u64,
    load: u64,
    /// The first edge of each path that leaves it.
    onward: Vec<Hop>,
    share: Option<(f64, Option<Rational>)>,
}

#[derive(Clone, Copy)]
struct Hop {
    to: Vertex,
    length: Ticks,
    load: u64,
}

impl<'a> FinalTree<'a> {
    pub(super) fn of(game: &Game, network: &'a Network) -> Result<Self> {
        let root = *game.revealed().first().context("the game has no root")?;
        let mut used = match (game.tree(), game.routing()) {
            (Some(tree), _) => {
                let of = |&v: &Vertex| {
                    let onward: Vec<_> = tree
                        .edge(v)
                        .iter()
                        .map(|e| Hop { to: e.parent(), length: e.length(), load: e.load() })
                        .collect();
                    let load = onward.first().map_or(tree.total_agents(), |hop| hop.load);
                    (v, Used { agents: tree.agents(v), load, onward, share: None })
                };
                tree.vertices().iter().chain([&root]).map(of).collect()
            }
            (None, routing) => on_paths(routing.context("the game has no paths")?),
        };
        match game.routing().filter(|routing| routing.parents().is_none()) {
            None => share_down_the_tree(&mut used, root, network),
            Some(routing) => {
                note(
                    "the paths form no tree, so --tree has every edge in use, and each vertex's share is its first agent's",
                );
                for (&v, used) in &mut used {
                    let share =
                        routing.share(v, 0).ok().map(|share| network.unit().length(share.exact()));
                    used.share = share.map(|share| (share.to_f64(), Some(share)));
                }
            }
        }
        let revealed = game.revealed().iter().filter_map(|v| used.remove_entry(v));
        let revealed: Vec<_> = revealed.collect();
        let vertices =
            revealed.into_iter().chain(used).map(|(v, used)| describe(v, used, root, network));
        Ok(Self { vertices: vertices.collect(), cost: network.unit().length(game.cost()) })
    }
}

fn on_paths(routing: &Routing) -> BTreeMap<Vertex, Used> {
    let mut used = BTreeMap::from([(routing.root(), Used::default())]);
    let mut unseen: BTreeMap<_, _> =
        routing.edges().map(|(u, v, length, load)| ([u, v], (length, load))).collect();
    for convoy in routing.revealed().iter().flat_map(|&v| routing.convoys(v)) {
        for &v in convoy.path().iter().collect::<BTreeSet<_>>() {
            used.entry(v).or_default().load += convoy.agents();
        }
        for hop in convoy.path().windows(2) {
            let edge = unseen.remove(&[hop[0].min(hop[1]), hop[0].max(hop[1])]);
            let onward = edge.map(|(length, load)| Hop { to: hop[1], length, load });
            used.entry(hop[0]).or_default().onward.extend(onward);
        }
    }
    used.iter_mut().for_each(|(&v, used)| used.agents = routing.agents(v));
    used.entry(routing.root()).or_default().load = routing.total_agents();
    used
}

/// Each vertex pays its parent's share and its part of the edge between them.
fn share_down_the_tree(used: &mut BTreeMap<Vertex, Used>, root: Vertex, network: &Network) {
    let mut children = BTreeMap::<_, Vec<_>>::new();
    for (&v, used) in used.iter() {
        used.onward.iter().for_each(|&hop| children.entry(hop.to).or_default().push((v, hop)));
    }
    let mut open = vec![(root, 0.0, Some(Rational::ZERO))];
    while let Some((parent, rough, exact)) = open.pop() {
        for (v, hop) in children.remove(&parent).unwrap_or_default() {
            let part = network.unit().length(hop.length) / hop.load.into();
            let sum = exact.as_ref().map(|exact| exact + &part);
            let rough = sum.as_ref().map_or_else(|| rough + part.to_f64(), Rational::to_f64);
            open.push((v, rough, sum.filter(|sum| sum.to_string().len() <= LONGEST_EXACT)));
        }
        used.entry(parent).or_default().share = Some((rough, exact));
    }
}

fn describe(v: Vertex, used: Used, root: Vertex, network: &Network) -> (Node<'_>, Vec<Edge<'_>>) {
    let edge = |&Hop { to, length, load }: &Hop| {
        let (source, target, exact) =
            (network.name(v), network.name(to), network.unit().length(length));
        Edge { source, target, weight: exact.to_f64(), weight_exact: exact, load }
    };
    let edges: Vec<_> = used.onward.iter().map(edge).collect();
    let (position, (share, exact)) = (network.position(v), used.share.unzip());
    let node = Node {
        id: network.name(v),
        root: v == root,
        parent: if let [only] = &edges[..] { Some(only.target) } else { None },
        agents: used.agents,
        load: used.load,
        share,
        share_exact: exact.flatten().map(|exact| exact.to_string()),
        x: position.map(|[x, _]| x),
        y: position.map(|[_, y]| y),
    };
    (node, edges)
}
