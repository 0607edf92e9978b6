//! The Steiner problem that some evidence is about.

use std::sync::Arc;

use shapcast_metric::{Graph, Metric, SpanningTree, Ticks, Vertex};

/// Why evidence is not accepted.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Refusal(pub(super) String);

pub(super) fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal(why())) }
}

/// The edges that a network may use.
#[derive(Clone, Copy)]
pub(super) enum Edges<'a> {
    /// Any between two of these vertices, of which `spanning` is a minimum spanning tree.
    Complete { vertices: &'a [Vertex], spanning: &'a SpanningTree },
    /// Those of the graph whose shortest paths are the metric.
    Links(&'a Graph),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Absent,
    Passable,
    Terminal,
}

pub(super) struct Instance<'a> {
    pub(super) metric: &'a Arc<dyn Metric>,
    pub(super) edges: Edges<'a>,
    /// Distinct, and at least one.
    pub(super) terminals: &'a [Vertex],
    roles: Vec<Role>,
}

impl<'a> Instance<'a> {
    pub(super) fn new(
        metric: &'a Arc<dyn Metric>,
        edges: Edges<'a>,
        terminals: &'a [Vertex],
    ) -> Self {
        let mut roles = vec![Role::Absent; metric.vertex_count()];
        match edges {
            Edges::Complete { vertices, .. } => {
                vertices.iter().for_each(|v| roles[v.index()] = Role::Passable);
            }
            Edges::Links(_) => roles.fill(Role::Passable),
        }
        terminals.iter().for_each(|v| roles[v.index()] = Role::Terminal);
        Self { metric, edges, terminals, roles }
    }

    pub(super) fn has(&self, v: Vertex) -> bool {
        self.roles.get(v.index()).is_some_and(|&role| role != Role::Absent)
    }

    pub(super) fn is_terminal(&self, v: Vertex) -> bool {
        self.roles.get(v.index()) == Some(&Role::Terminal)
    }

    /// The length of the edge between two vertices, if there is one.
    pub(super) fn length(&self, u: Vertex, v: Vertex) -> Option<Ticks> {
        match self.edges {
            _ if !self.has(u) || !self.has(v) => None,
            Edges::Complete { .. } => Some(self.metric.distance(u, v)),
            Edges::Links(graph) => graph.edge_length(u, v),
        }
    }
}
