//! What the solver hands back: a tree, a lower bound, and the evidence for it.

use crate::{Ticks, Vertex};

pub(super) type NamedEdge = (Vertex, Vertex, Ticks);

/// Two bounds on the optimum, in ticks, and a tree that costs the upper one.
///
/// ```
/// use shapcast_metric::{Vertex, steiner};
///
/// let [a, b, c] = [0, 1, 2].map(Vertex::new);
/// let bounds = steiner::in_graph(3, [(a, b, 4), (b, c, 1)], &[a, b], 1)?;
/// assert!(bounds.is_exact());
/// assert_eq!(bounds.tree(), [(a, b, 4)]);
/// # Ok::<(), steiner::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    lower: u128,
    upper: u128,
    tree: Vec<NamedEdge>,
    certified: u128,
    certificate: Certificate,
}

/// A reason for a lower bound, which others can test without solving anything.
///
/// ```
/// use shapcast_metric::Vertex;
/// use shapcast_metric::steiner::{self, Certificate};
///
/// let [a, b] = [0, 1].map(Vertex::new);
/// let bounds = steiner::in_graph(2, [(a, b, 4)], &[a, b], 1)?;
/// assert_eq!((bounds.certificate(), bounds.certified()), (&Certificate::Tour, 4));
/// # Ok::<(), steiner::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certificate {
    /// The MST of all vertices, less the least cost of tying each other vertex to some terminal.
    /// Those ties make any Steiner tree span all vertices.
    Spanning,
    /// `k/(2k-2)` times the MST of the `k` terminals in the metric. A walk round a Steiner tree, less
    /// its longest stretch between terminals, spans them.
    Tour,
    /// A solution of the dual of the directed cut relaxation: the sum of each moat's depth at its own
    /// terminal. The root has depth zero in all. Along an edge, in either direction, the amounts by
    /// which moats get deeper add up to at most its length.
    ///
    /// In a complete graph an edge is exempt if it is in no optimal tree for this reason: it is longer
    /// than the way from either end to its nearest terminal (the lowest, if several tie), and than each
    /// edge between those two in the terminals' MST. If the vertices are all those of a
    /// [`Graph`](crate::Graph), the edges are that graph's.
    Moats {
        /// The terminal from which trees are directed.
        root: Vertex,
        /// At most one for each other terminal.
        moats: Vec<Moat>,
    },
}

/// How deep the vertices round one terminal lie. A path from the root must descend all the way to it.
///
/// ```
/// use shapcast_metric::Vertex;
/// use shapcast_metric::steiner::{self, Certificate};
///
/// let [a, b, c] = [0, 1, 2].map(Vertex::new);
/// let bounds = steiner::in_graph(3, [(a, b, 4), (b, c, 1)], &[a, b, c], 1)?;
/// let Certificate::Moats { moats, .. } = bounds.certificate() else { panic!() };
/// assert!(moats.iter().any(|moat| moat.depths().contains(&(b, 4))));
/// # Ok::<(), steiner::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moat {
    pub(super) terminal: Vertex,
    pub(super) depths: Vec<(Vertex, u128)>,
}

impl Moat {
    /// The terminal at its bottom.
    pub fn terminal(&self) -> Vertex {
        self.terminal
    }

    /// Each vertex whose depth is not zero, once, with that depth in ticks.
    pub fn depths(&self) -> &[(Vertex, u128)] {
        &self.depths
    }
}

impl Bounds {
    /// No tree costs less.
    pub fn lower(&self) -> u128 {
        self.lower
    }

    /// The cost of [`tree`](Self::tree).
    pub fn upper(&self) -> u128 {
        self.upper
    }

    /// Whether the bounds meet, so that the tree is optimal.
    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    /// The cheapest tree found: its edges, each with its length.
    pub fn tree(&self) -> &[(Vertex, Vertex, Ticks)] {
        &self.tree
    }

    /// The lower bound that the [`certificate`](Self::certificate) shows. Whatever
    /// [`lower`](Self::lower) adds to it comes from reductions and search, which leave no evidence.
    pub fn certified(&self) -> u128 {
        self.certified
    }

    /// The reason for [`certified`](Self::certified).
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub(super) fn zero() -> Self {
        Self::of_tree(Vec::new())
    }

    pub(super) fn of_tree(tree: Vec<NamedEdge>) -> Self {
        Self { lower: 0, upper: cost(&tree), tree, certified: 0, certificate: Certificate::Tour }
    }

    pub(super) fn offer_tree(&mut self, tree: Vec<NamedEdge>) {
        if cost(&tree) < self.upper {
            (self.upper, self.tree) = (cost(&tree), tree);
        }
    }

    /// Takes a bound on the trees that are cheaper than the best one known, of which there may be none.
    pub(super) fn raise(&mut self, bound: u128) {
        self.lower = self.lower.max(bound.min(self.upper));
    }

    pub(super) fn certify(&mut self, bound: u128, certificate: impl FnOnce() -> Certificate) {
        if bound > self.certified {
            (self.certified, self.certificate) = (bound, certificate());
            self.lower = self.lower.max(bound);
        }
    }

    /// Takes the [`Certificate::Tour`] of two or more terminals with an MST of this cost.
    pub(super) fn certify_tour(&mut self, mst: u128, terminals: usize) {
        let k = terminals as u128;
        self.certify((mst * k).div_ceil(2 * k - 2), || Certificate::Tour);
    }

    /// Keeps the better of each bound. `length` measures the other's tree anew.
    pub(super) fn absorb(&mut self, other: Self, length: impl Fn(Vertex, Vertex) -> Ticks) {
        self.offer_tree(other.tree.into_iter().map(|(u, v, _)| (u, v, length(u, v))).collect());
        self.certify(other.certified, || other.certificate);
        self.lower = self.lower.max(other.lower);
    }
}

fn cost(tree: &[NamedEdge]) -> u128 {
    tree.iter().map(|&(_, _, length)| u128::from(length)).sum()
}
