//! All that follows from one tree: shares, charges and the class. It is worked out once,
//! and every statement reads it.

use std::iter::successors;

use shapcast_dynamics::Class;
use shapcast_metric::Stop;
use smallvec::SmallVec;

use super::arithmetic::{Arithmetic, Estimate, Part};
use super::context::Context;
use super::partitions::Cut;
use super::prices::{Floors, Prices};
use super::revealed::ROOT;
use super::tree::{Swap, Tree};

/// Up to this many new charges are put in their places one by one.
const FEW_CHARGES: usize = 8;

pub(crate) type Swaps = SmallVec<[Swap; 8]>;

/// A vertex, and the cut that its edge charges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Charge {
    pub(crate) cut: Cut,
    pub(crate) vertex: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(crate) tree: Tree,
    places: Vec<Place>,
    /// The cut that the edge above each vertex charges.
    cuts: Vec<Option<Cut>>,
    /// Every charge, by cut and then by vertex.
    pub(crate) charges: Vec<Charge>,
    /// An improving move, unless there is none. There may be `n²`, so others are found only on demand.
    pub(crate) some_move: Option<Swap>,
    /// All of them, once [`Snapshot::prepare_all_moves`] has had to list them.
    listed: Vec<Swap>,
    pub(crate) class: Class,
    /// The two non-leaves on the special cut.
    pub(crate) special: Option<[usize; 2]>,
    /// Known in an equilibrium, if there is a table of distances.
    pub(crate) floors: Floors,
}

/// What is known of one vertex, beyond its node.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    first_child: Option<u32>,
    next_sibling: Option<u32>,
    /// From here to the root: what an agent pays, and what one more would.
    pay: Estimate,
    join: Estimate,
}

impl Snapshot {
    /// Works out a tree. `spare` is an earlier snapshot of the run, whose buffers and charges are used again.
    pub(crate) fn take(
        tree: &Tree,
        last_mover: Option<usize>,
        context: &mut Context,
        spare: Option<Box<Self>>,
    ) -> Box<Self> {
        let mut state = spare.unwrap_or_else(Self::empty);
        state.update_charges(tree, context);
        state.tree.nodes.clone_from(&tree.nodes);
        state.tree.cost = tree.cost;
        state.sum_shares();
        state.listed.clear();
        state.some_move = state.find_some_move(context);
        state.classify(last_mover);

        let mut floors = std::mem::take(&mut state.floors);
        if state.some_move.is_none() && context.revealed.has_table() {
            floors.learn(&state.prices_for_newcomer(), &mut context.revealed);
        } else {
            floors.forget();
        }
        state.floors = floors;
        state
    }

    fn empty() -> Box<Self> {
        Box::new(Self {
            tree: Tree::default(),
            places: Vec::new(),
            cuts: Vec::new(),
            charges: Vec::new(),
            some_move: None,
            listed: Vec::new(),
            class: Class::Unclassified,
            special: None,
            floors: Floors::default(),
        })
    }

    fn sum_shares(&mut self) {
        let Self { tree, places, .. } = self;
        places.clear();
        places.resize(tree.nodes.len(), Place::default());
        for x in 0..places.len() {
            if let Some(parent) = tree.parent(x) {
                places[x].next_sibling = places[parent].first_child.replace(x as u32);
            }
        }
        // Depth first, so that each vertex comes after its parent.
        let mut next = places[ROOT].first_child;
        while let Some(x) = next.map(|x| x as usize) {
            let (above, edge) = (places[tree.parent(x).unwrap_or(ROOT)], tree.edge(x));
            places[x].pay = above.pay + Estimate::of(edge);
            places[x].join = above.join + Estimate::of(edge.joined());
            let sibling = || tree.path(x).find_map(|at| places[at].next_sibling);
            next = places[x].first_child.or_else(sibling);
        }
    }

    /// A vertex's cuts never change, so its charge changes only with the length of its edge.
    fn update_charges(&mut self, tree: &Tree, context: &mut Context) {
        let Self { tree: old, cuts, charges, .. } = self;
        cuts.resize(tree.nodes.len(), None);
        let known = charges.len();
        for (vertex, node) in tree.nodes.iter().enumerate() {
            if node.length == old.nodes.get(vertex).map_or(0, |node| node.length) {
                continue;
            }
            let cut = context.partitions.charged(&mut context.revealed, vertex, node.length);
            if std::mem::replace(&mut cuts[vertex], cut) != cut {
                charges.extend(cut.map(|cut| Charge { cut, vertex }));
            }
        }
        if charges.len() - known > FEW_CHARGES {
            charges.sort_unstable();
        } else {
            for new in known..charges.len() {
                let place = charges[..new].partition_point(|charge| *charge < charges[new]);
                charges[place..=new].rotate_right(1);
            }
        }
        charges.retain(|charge| cuts[charge.vertex] == Some(charge.cut));
    }

    /// A vertex on an edge of length zero has only moves that its parent has too. Passing over it spares
    /// looking at every pair of the vertices on one site.
    fn find_some_move(&self, context: &mut Context) -> Option<Swap> {
        let mut movers = (0..self.places.len()).filter(|&u| self.tree.nodes[u].length > 0);
        movers.find_map(|u| self.first_move_of(u, context, |_| true))
    }

    /// The improving moves of `u`, by target, among the swaps that are wanted.
    #[inline]
    pub(crate) fn moves_of(
        &self,
        u: usize,
        context: &mut Context,
        is_wanted: impl Fn(Swap) -> bool,
    ) -> Swaps {
        let (arithmetic, mut swaps) = (context.arithmetic, Swaps::new());
        self.each_offer_below(u, self.pay(u), context, |swap| {
            if is_wanted(swap) && self.tree.improves(swap, arithmetic) {
                swaps.push(swap);
            }
        });
        swaps.sort_unstable();
        swaps
    }

    /// The first of [`Snapshot::moves_of`].
    #[inline]
    pub(crate) fn first_move_of(
        &self,
        u: usize,
        context: &mut Context,
        is_wanted: impl Fn(Swap) -> bool,
    ) -> Option<Swap> {
        let (arithmetic, mut first) = (context.arithmetic, None);
        self.each_offer_below(u, self.pay(u), context, |swap| {
            if first.is_none_or(|known| swap < known)
                && is_wanted(swap)
                && self.tree.improves(swap, arithmetic)
            {
                first = Some(swap);
            }
        });
        first
    }

    /// Without a table, [`Snapshot::all_moves`] needs the neighbour search to have been here.
    pub(crate) fn prepare_all_moves(&mut self, context: &mut Context) {
        if self.some_move.is_some() && self.listed.is_empty() && !context.revealed.has_table() {
            self.listed =
                (0..self.places.len()).flat_map(|u| self.moves_of(u, context, |_| true)).collect();
        }
    }

    /// Every improving move, by mover and then by target.
    pub(crate) fn all_moves<'a>(&'a self, context: &'a Context) -> impl Iterator<Item = Swap> + 'a {
        let movers = (0..self.places.len()).filter(|&u| self.tree.parent(u).is_some());
        let swaps = movers.flat_map(|vertex| {
            Stop::checkpoint();
            let row = context.revealed.row(vertex).unwrap_or_default().iter().enumerate();
            row.map(move |(to, &length)| Swap { vertex, to, length })
        });
        let improves = |&swap: &Swap| {
            self.may_cost_less(swap, self.pay(swap.vertex), context.arithmetic)
                && self.tree.improves(swap, context.arithmetic)
        };
        self.listed.iter().copied().chain(swaps.filter(improves))
    }

    /// The swaps of `u`, by target, to the vertices that it does not resist; see [`Tree::tempts`].
    pub(crate) fn temptations(&self, u: usize, context: &mut Context) -> Swaps {
        let above = self.pay(self.tree.parent(u).unwrap_or(ROOT));
        let budget = Estimate::whole(self.tree.nodes[u].length) + above;
        let (arithmetic, mut swaps) = (context.arithmetic, Swaps::new());
        self.each_offer_below(u, budget, context, |swap| {
            if self.tree.tempts(swap, arithmetic) {
                swaps.push(swap);
            }
        });
        swaps.sort_unstable();
        swaps
    }

    /// Visits the swaps of `u` to a new parent, in no fixed order: at least those where the first agent
    /// would pay less than `budget`.
    #[inline]
    fn each_offer_below(
        &self,
        u: usize,
        budget: Estimate,
        context: &mut Context,
        mut visit: impl FnMut(Swap),
    ) {
        let (arithmetic, Some(parent)) = (context.arithmetic, self.tree.parent(u)) else { return };
        context.revealed.each_near(u, arithmetic.room_after(budget, Estimate::default()), |near| {
            let swap = Swap { vertex: u, to: near.vertex, length: near.distance };
            if swap.to != parent && self.may_cost_less(swap, budget, arithmetic) {
                visit(swap);
            }
        });
    }

    /// Whether the target is in the tree, and the way through it is not surely dearer than `budget`. Where
    /// that way runs along the mover's own, the mover pays no less than a newcomer would.
    #[inline]
    fn may_cost_less(&self, swap: Swap, budget: Estimate, arithmetic: Arithmetic) -> bool {
        self.tree.contains(swap.to)
            && !arithmetic
                .surely_exceeds(Estimate::whole(swap.length) + self.places[swap.to].join, budget)
    }

    fn classify(&mut self, last_mover: Option<usize>) {
        let (first, second) = {
            let mut doubled = self.overcharged().filter(|cut| self.non_leaves(cut).count() > 1);
            let first = doubled.next().map(|cut| self.non_leaves(cut).collect::<Vec<_>>());
            (first, doubled.next().is_some())
        };
        self.special = None;
        self.class = match (first.as_deref(), second) {
            (None, _) if self.overcharged().next().is_some() => Class::LeafUnbalanced,
            (None, _) if self.some_move.is_none() => Class::BalancedEquilibrium,
            (None, _) => Class::Balanced,
            (Some(&[u, v]), false) if [Some(u), Some(v)].contains(&last_mover) => {
                self.special = Some([u, v]);
                Class::NonLeafUnbalanced
            }
            (Some(_), _) => Class::Unclassified,
        };
    }

    /// The charges of each cut that has more than one.
    pub(crate) fn overcharged(&self) -> impl Iterator<Item = &[Charge]> {
        self.charges.chunk_by(|a, b| a.cut == b.cut).filter(|cut| cut.len() > 1)
    }

    pub(crate) fn non_leaves<'a>(&'a self, cut: &'a [Charge]) -> impl Iterator<Item = usize> + 'a {
        cut.iter().map(|charge| charge.vertex).filter(|&x| !self.tree.is_leaf(x))
    }

    /// The cut that the edge above `x` charges.
    #[inline]
    pub(crate) fn cut(&self, x: usize) -> Option<Cut> {
        self.cuts[x]
    }

    /// Whether two vertices charge one cut.
    pub(crate) fn are_rivals(&self, u: usize, v: usize) -> bool {
        self.cut(u).is_some_and(|cut| self.cut(v) == Some(cut))
    }

    /// What an agent at `x` pays.
    #[inline]
    pub(crate) fn pay(&self, x: usize) -> Estimate {
        self.places[x].pay
    }

    pub(crate) fn prices_for_newcomer(&self) -> TreePrices<'_> {
        TreePrices { state: self, leaving: None }
    }

    /// For an agent that comes up to `x`, and leaves its path there.
    pub(crate) fn prices_for_leaving(&self, x: usize) -> TreePrices<'_> {
        TreePrices { state: self, leaving: Some(x) }
    }
}

/// The edges of a tree, as one agent sees them.
pub(crate) struct TreePrices<'a> {
    state: &'a Snapshot,
    /// The agent is already on the edges above this vertex, and may not start with the first of them.
    leaving: Option<usize>,
}

impl TreePrices<'_> {
    #[inline]
    fn edge_above(&self, x: usize) -> Part {
        let tree = &self.state.tree;
        let is_own = self.leaving.is_some_and(|from| tree.is_under(from, x));
        if is_own { tree.edge(x) } else { tree.edge(x).joined() }
    }

    #[inline]
    fn parent(&self, x: usize) -> Option<usize> {
        self.state.tree.nodes.get(x)?.parent.map(|parent| parent as usize)
    }
}

impl Prices for TreePrices<'_> {
    #[inline]
    fn each_used(&self, x: usize, mut visit: impl FnMut(usize, Part)) {
        let places = &self.state.places;
        if let Some(parent) = self.parent(x).filter(|_| self.leaving != Some(x)) {
            visit(parent, self.edge_above(x));
        }
        let first = places.get(x).and_then(|place| place.first_child);
        for child in successors(first, |&child| places[child as usize].next_sibling) {
            visit(child as usize, self.edge_above(child as usize));
        }
    }

    #[inline]
    fn used(&self, x: usize, y: usize) -> Option<Part> {
        if self.parent(x) == Some(y) {
            Some(self.edge_above(x))
        } else if self.parent(y) == Some(x) {
            Some(self.edge_above(y))
        } else {
            None
        }
    }
}
