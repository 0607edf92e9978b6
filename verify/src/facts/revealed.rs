//! The revealed vertices and their distances.

use shapcast_metric::{
    Neighbours, Network, Rational, SpanningTree, Ticks, Vertex, minimum_spanning_tree,
};

use super::distance_table::DistanceTable;
pub(crate) use super::distance_table::Near;
use crate::finding::Comparison;

pub(crate) const ROOT: usize = 0;

#[derive(Clone, Debug)]
pub(crate) struct Revealed {
    pub(crate) network: Network,
    /// In the order of revealing.
    pub(crate) vertices: Vec<Vertex>,
    ranks: Vec<Option<u32>>,
    table: Option<DistanceTable>,
    /// Stands in for the table. It is built when first needed, and holds the first `indexed` vertices.
    index: Option<Neighbours>,
    indexed: usize,
    /// The cost of the MST, if no vertex has been revealed since it was worked out.
    mst: Option<u128>,
    /// The MST itself, if that cost was worked out with no table.
    pub(crate) spanning_tree: Option<SpanningTree>,
}

impl Revealed {
    pub(crate) fn new(network: Network, root: Vertex) -> Self {
        let ranks = vec![None; network.names().len()];
        let vertices = Vec::new();
        let mut revealed = Self {
            network,
            vertices,
            ranks,
            table: None,
            index: None,
            indexed: 0,
            mst: None,
            spanning_tree: None,
        };
        revealed.reveal(root);
        revealed
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.vertices.len()
    }

    #[inline]
    pub(crate) fn rank(&self, v: Vertex) -> Option<usize> {
        self.ranks.get(v.index()).copied().flatten().map(|rank| rank as usize)
    }

    /// Gives a vertex its rank. Call [`Revealed::keep_table`] before asking for its distances.
    pub(crate) fn reveal(&mut self, v: Vertex) -> usize {
        let rank = *self.ranks[v.index()].get_or_insert(self.vertices.len() as u32) as usize;
        if rank == self.len() {
            self.vertices.push(v);
            (self.mst, self.spanning_tree) = (None, None);
        }
        rank
    }

    /// Brings the table of distances up to date, or drops it.
    pub(crate) fn keep_table(&mut self, is_wanted: bool) {
        if is_wanted {
            self.table.get_or_insert_default().fill(&**self.network.metric(), &self.vertices);
        } else {
            self.table = None;
        }
    }

    pub(crate) fn has_table(&self) -> bool {
        self.table.is_some()
    }

    /// Whether the distances are those of points or of a graph, which obey the laws of a metric by
    /// construction.
    pub(crate) fn is_structured(&self) -> bool {
        let structure = self.network.metric().structure();
        structure.points().is_some() || structure.graph().is_some()
    }

    /// The distances from `x`, if there is a table.
    #[inline]
    pub(crate) fn row(&self, x: usize) -> Option<&[Ticks]> {
        self.table.as_ref().map(|table| table.row(x))
    }

    #[inline]
    pub(crate) fn distance(&self, x: usize, y: usize) -> Ticks {
        match self.row(x) {
            Some(row) => row[y],
            None => self.network.metric().distance(self.vertices[x], self.vertices[y]),
        }
    }

    /// Visits the other vertices closer to `x` than `bound`, in no fixed order.
    #[inline]
    pub(crate) fn each_near(&mut self, x: usize, bound: Ticks, mut visit: impl FnMut(Near)) {
        match &mut self.table {
            Some(table) => table.each_near(x, bound, visit),
            None => self.search(x, bound, |near| {
                visit(near);
                bound
            }),
        }
    }

    /// Searches the index for vertices other than `x`; see [`Neighbours::search`].
    pub(crate) fn search(&mut self, x: usize, bound: Ticks, mut visit: impl FnMut(Near) -> Ticks) {
        let index =
            self.index.get_or_insert_with(|| Neighbours::new(self.network.metric().clone()));
        self.vertices[self.indexed..].iter().for_each(|&v| index.insert(v));
        self.indexed = self.vertices.len();
        index.search(self.vertices[x], bound, |v, distance| {
            let other = self.ranks[v.index()].map(|y| y as usize).filter(|&y| y != x);
            other.map_or(bound, |vertex| visit(Near { vertex, distance }))
        });
    }

    pub(crate) fn mst(&mut self) -> u128 {
        *self.mst.get_or_insert_with(|| match &mut self.table {
            Some(table) => table.spanning_cost(),
            None => {
                let tree = minimum_spanning_tree(&**self.network.metric(), &self.vertices);
                self.spanning_tree.insert(tree).cost()
            }
        })
    }

    /// The name in quotes, for a finding.
    pub(crate) fn name(&self, x: usize) -> String {
        self.name_of(self.vertices[x])
    }

    pub(crate) fn name_of(&self, v: Vertex) -> String {
        format!("{:?}", self.network.name(v))
    }

    pub(crate) fn names(&self, path: &[usize]) -> String {
        path.iter().map(|&x| self.name(x)).collect::<Vec<_>>().join(", ")
    }

    /// A relation between two numbers of ticks, in the input's unit, for a finding.
    pub(crate) fn compare(
        &self,
        what: impl Into<String>,
        left: impl Into<Rational>,
        relation: &str,
        right: impl Into<Rational>,
    ) -> Comparison {
        let unit = self.network.unit();
        Comparison::new(what, unit.length(left), relation, unit.length(right))
    }
}
