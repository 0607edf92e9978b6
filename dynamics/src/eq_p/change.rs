//! What one event or move did to the tree.

use shapcast_metric::Vertex;

#[derive(Debug)]
pub(super) struct Change {
    pub(super) attached: Option<Vertex>,
    pub(super) moved: Option<Vertex>,
    pub(super) pruned: Vec<Vertex>,
    /// Loads rose, or fell, from this vertex up to `top`.
    pub(super) rose: Option<Vertex>,
    pub(super) fell: Option<Vertex>,
    pub(super) top: Vertex,
}

impl Change {
    pub(super) fn below(top: Vertex) -> Self {
        Self { attached: None, moved: None, pruned: Vec::new(), rose: None, fell: None, top }
    }
}
