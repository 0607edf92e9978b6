//! One event or move, and what it does to the tree.

use shapcast_metric::Vertex;
use shapcast_routing::Tree;
use smallvec::SmallVec;

use crate::census::admitted;

pub(super) type Vertices = SmallVec<[Vertex; 4]>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    Attach { vertex: Vertex, parent: Vertex, agents: u64 },
    Join { vertex: Vertex, agents: u64 },
    Leave { vertex: Vertex, agents: u64 },
    Follow { vertex: Vertex, to: Vertex },
}

#[derive(Debug)]
pub(super) struct Change {
    /// The vertex that has a new edge, because it is new or has moved.
    pub(super) hung: Option<Vertex>,
    pub(super) pruned: Vertices,
    /// Loads rose, or fell, from this vertex up to `top`.
    pub(super) rose: Option<Vertex>,
    pub(super) fell: Option<Vertex>,
    pub(super) top: Vertex,
    pub(super) became_leaf: Option<Vertex>,
    pub(super) became_non_leaf: Option<Vertex>,
}

impl Edit {
    pub(super) fn apply(self, tree: &mut Tree) -> Change {
        let mut change = Change::none(tree);
        admitted(match self {
            Self::Attach { vertex, parent, agents } => {
                change.hung = Some(vertex);
                change.will_rise(tree, parent);
                tree.attach(vertex, parent, agents)
            }
            Self::Join { vertex, agents } => {
                change.will_rise(tree, vertex);
                tree.join(vertex, agents)
            }
            Self::Leave { vertex, agents } => {
                change.will_fall(tree, vertex, agents);
                tree.leave(vertex, agents)
            }
            Self::Follow { vertex, to } => {
                let (Some(old), Some(top)) = (tree.edge(vertex), tree.common_ancestor(vertex, to))
                else {
                    unreachable!("a move joins two vertices of the tree, and the root never moves");
                };
                (change.hung, change.top) = (Some(vertex), top);
                change.will_rise(tree, to);
                change.will_fall(tree, old.parent(), old.load());
                tree.follow(vertex, to)
            }
        });
        change.became_leaf = change.fell.filter(|&v| tree.is_leaf(v));
        change
    }
}

impl Change {
    fn none(tree: &Tree) -> Self {
        Self {
            hung: None,
            pruned: Vertices::new(),
            rose: None,
            fell: None,
            top: tree.root(),
            became_leaf: None,
            became_non_leaf: None,
        }
    }

    /// That `v` has an edge, for books that are opened on a whole tree.
    pub(super) fn of_edge(tree: &Tree, v: Vertex) -> Self {
        Self { hung: Some(v), ..Self::none(tree) }
    }

    /// More agents are about to pass from `v` to the top.
    fn will_rise(&mut self, tree: &Tree, v: Vertex) {
        self.rose = Some(v);
        self.became_non_leaf = Some(v).filter(|&v| tree.is_leaf(v));
    }

    /// This many agents are about to stop passing from `v` to the top. What served only them will go.
    fn will_fall(&mut self, tree: &Tree, v: Vertex, agents: u64) {
        self.fell = Some(v);
        for edge in tree.path_to(v, self.top).take_while(|edge| edge.load() == agents) {
            self.pruned.push(edge.child());
            self.fell = Some(edge.parent());
        }
    }
}
