//! The revealed vertices and their distances. Inside the checker a vertex is its reveal rank; the root is 0.

use shapcast_metric::{Neighbours, Network, Rational, Ticks, Vertex, minimum_spanning_tree};

use super::Comparison;

pub(super) const ROOT: usize = 0;

#[derive(Clone, Debug)]
pub(super) struct World {
    pub(super) network: Network,
    pub(super) vertices: Vec<Vertex>,
    ranks: Vec<Option<u32>>,
    /// Every distance, while the game is small enough to look at every pair. Otherwise `index` is built
    /// when first needed, and holds the first `indexed` vertices.
    table: Option<Vec<Vec<Ticks>>>,
    index: Option<Neighbours>,
    indexed: usize,
    /// The MST, and how many vertices it spans.
    mst: (u128, usize),
}

impl World {
    pub(super) fn new(network: Network, root: Vertex) -> Self {
        let ranks = vec![None; network.names().len()];
        let mut world = Self {
            network,
            vertices: Vec::new(),
            ranks,
            table: None,
            index: None,
            indexed: 0,
            mst: (0, 1),
        };
        world.reveal(root);
        world
    }

    pub(super) fn len(&self) -> usize {
        self.vertices.len()
    }

    pub(super) fn rank(&self, v: Vertex) -> Option<usize> {
        self.ranks.get(v.index()).copied().flatten().map(|rank| rank as usize)
    }

    pub(super) fn reveal(&mut self, v: Vertex) -> usize {
        let rank = *self.ranks[v.index()].get_or_insert(self.vertices.len() as u32) as usize;
        if rank == self.len() {
            self.vertices.push(v);
            self.fill_table();
        }
        rank
    }

    pub(super) fn is_dense(&self) -> bool {
        self.table.is_some()
    }

    pub(super) fn set_dense(&mut self, is_dense: bool) {
        self.table = is_dense.then(|| self.table.take().unwrap_or_default());
        self.fill_table();
    }

    fn fill_table(&mut self) {
        let Some(table) = &mut self.table else { return };
        for (x, &v) in self.vertices.iter().enumerate().skip(table.len()) {
            let mut row = Vec::with_capacity(self.ranks.len().min(2 * x + 32));
            row.extend(self.vertices[..x].iter().map(|&w| self.network.metric().distance(v, w)));
            table.iter_mut().zip(&row).for_each(|(other, &distance)| other.push(distance));
            row.push(0);
            table.push(row);
        }
    }

    /// The distances from `x`, in a dense world.
    #[inline]
    pub(super) fn row(&self, x: usize) -> Option<&[Ticks]> {
        self.table.as_ref().map(|table| &table[x][..])
    }

    #[inline]
    pub(super) fn distance(&self, x: usize, y: usize) -> Ticks {
        match self.row(x) {
            Some(row) => row[y],
            None => self.network.metric().distance(self.vertices[x], self.vertices[y]),
        }
    }

    /// Fills `near` with the other vertices closer to `x` than `bound`, by rank, with their distances.
    #[inline]
    pub(super) fn near(&mut self, x: usize, bound: Ticks, near: &mut Vec<(usize, Ticks)>) {
        near.clear();
        match self.row(x) {
            Some(row) => {
                near.extend(row.iter().copied().enumerate().filter(|&(y, d)| d < bound && y != x))
            }
            None => {
                self.search(x, bound, |y, distance| {
                    near.push((y, distance));
                    bound
                });
                near.sort_unstable();
            }
        }
    }

    /// Searches the index for vertices other than `x`; see [`Neighbours::search`].
    pub(super) fn search(
        &mut self,
        x: usize,
        bound: Ticks,
        mut visit: impl FnMut(usize, Ticks) -> Ticks,
    ) {
        let index =
            self.index.get_or_insert_with(|| Neighbours::new(self.network.metric().clone()));
        self.vertices[self.indexed..].iter().for_each(|&v| index.insert(v));
        self.indexed = self.vertices.len();
        index.search(self.vertices[x], bound, |v, distance| {
            let other = self.ranks[v.index()].map(|y| y as usize).filter(|&y| y != x);
            other.map_or(bound, |y| visit(y, distance))
        });
    }

    pub(super) fn mst(&mut self) -> u128 {
        if self.mst.1 != self.len() {
            let cost = match &self.table {
                Some(table) => prim(table),
                None => minimum_spanning_tree(&**self.network.metric(), &self.vertices).cost(),
            };
            self.mst = (cost, self.len());
        }
        self.mst.0
    }

    pub(super) fn name(&self, x: usize) -> String {
        self.name_of(self.vertices[x])
    }

    pub(super) fn name_of(&self, v: Vertex) -> String {
        format!("{:?}", self.network.name(v))
    }

    pub(super) fn names(&self, path: &[usize]) -> String {
        path.iter().map(|&x| self.name(x)).collect::<Vec<_>>().join(", ")
    }

    /// A relation between two numbers of ticks, for a finding.
    pub(super) fn compare(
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

fn prim(table: &[Vec<Ticks>]) -> u128 {
    let mut outside: Vec<(Ticks, usize)> = table[ROOT].iter().copied().zip(0..).skip(1).collect();
    let mut cost = 0;
    while let Some(slot) = (0..outside.len()).min_by_key(|&slot| outside[slot].0) {
        let (length, x) = outside.swap_remove(slot);
        outside.iter_mut().for_each(|(link, y)| *link = table[x][*y].min(*link));
        cost += u128::from(length);
    }
    cost
}
