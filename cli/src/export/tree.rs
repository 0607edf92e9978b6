//! The final state as nodes and edges with named figures, ready for any format.

use serde::Serialize;
use shapcast_dynamics::{Game, UsedEdge, UsedVertex};
use shapcast_metric::{Network, Rational, Vertex};

use crate::terminal::note;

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

impl<'a> FinalTree<'a> {
    pub(super) fn of(game: &Game, network: &'a Network) -> Self {
        if game.routing().is_some_and(|routing| routing.parents().is_none()) {
            note(
                "the paths form no tree, so --tree has every edge in use, and each vertex's share is its first agent's",
            );
        }
        let used = game.used_vertices(network.unit());
        let vertices = used.into_iter().map(|used| describe(&used, game.root(), network));
        Self { vertices: vertices.collect(), cost: network.unit().length(game.cost()) }
    }
}

fn describe<'a>(
    used: &UsedVertex,
    root: Vertex,
    network: &'a Network,
) -> (Node<'a>, Vec<Edge<'a>>) {
    let v = used.vertex();
    let edge = |edge: &UsedEdge| Edge {
        source: network.name(v),
        target: network.name(edge.to()),
        weight: edge.length().to_f64(),
        weight_exact: edge.length().clone(),
        load: edge.load(),
    };
    let edges: Vec<_> = used.onward().iter().map(edge).collect();
    let position = network.position(v);
    let node = Node {
        id: network.name(v),
        root: v == root,
        parent: if let [only] = &edges[..] { Some(only.target) } else { None },
        agents: used.agents(),
        load: used.load(),
        share: used.share(),
        share_exact: used.exact_share().map(Rational::to_string),
        x: position.map(|[x, _]| x),
        y: position.map(|[_, y]| y),
    };
    (node, edges)
}
