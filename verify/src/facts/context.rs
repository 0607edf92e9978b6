//! What every statement may consult, whatever it is about.

use shapcast_duals::Duals;
use shapcast_dynamics::Sharing;
use shapcast_dynamics::trace::Header;

use super::arithmetic::Arithmetic;
use super::partitions::Partitions;
use super::revealed::Revealed;
use super::rulebook::Rulebook;
use super::search::Search;
use super::tree::{Swap, Tree};

/// Up to this many vertices in the network, the duals crate is judged as it scans, and above as it
/// searches an index.
const SCANNED_DUALS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) revealed: Revealed,
    pub(crate) partitions: Partitions,
    pub(crate) search: Search,
    pub(crate) rulebook: Rulebook,
    pub(crate) arithmetic: Arithmetic,
    /// The duals crate's answer for the same vertices, which the statement `duals` judges.
    pub(crate) library: Option<Duals>,
}

impl Context {
    /// Only the root is revealed.
    pub(crate) fn new(header: &Header, arithmetic: Arithmetic) -> Self {
        let mut revealed = Revealed::new(header.network().clone(), header.root());
        if header.options().sharing() == Sharing::Links {
            revealed.share_links();
        }
        Self {
            revealed,
            partitions: Partitions::default(),
            search: Search::new(arithmetic),
            rulebook: Rulebook::of(header.options().rules()),
            arithmetic,
            library: None,
        }
    }

    /// The swap of `vertex` to `to`, with the length of its edge.
    #[inline]
    pub(crate) fn swap(&self, vertex: usize, to: usize) -> Swap {
        Swap { vertex, to, length: self.revealed.distance(vertex, to) }
    }

    /// Whether `u` has an improving move to `v`. Both must be in the tree.
    pub(crate) fn improves(&self, tree: &Tree, u: usize, v: usize) -> bool {
        tree.improves(self.swap(u, v), self.arithmetic)
    }

    /// Whether two vertices charge one cut.
    pub(crate) fn are_rivals(&mut self, tree: &Tree, u: usize, v: usize) -> bool {
        let mut cut =
            |x: usize| self.partitions.charged(&mut self.revealed, x, tree.nodes[x].length);
        cut(u).is_some_and(|first| cut(v) == Some(first))
    }

    /// The duals crate's answer for all that is revealed, beside the checker's own.
    pub(crate) fn with_library(&mut self) -> (&mut Duals, &mut Revealed, &mut Partitions) {
        let Self { revealed, library, partitions, .. } = self;
        let library = library.get_or_insert_with(|| {
            let metric = revealed.network.metric().clone();
            if revealed.has_table() && metric.vertex_count() <= SCANNED_DUALS {
                Duals::new(metric)
            } else {
                Duals::indexed(metric)
            }
        });
        for &v in &revealed.vertices[library.revealed().len()..] {
            library.reveal(v);
        }
        (library, revealed, partitions)
    }
}
