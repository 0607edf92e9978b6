//! All that follows from one tree, worked out from scratch: loads, shares, improving moves and the class.

use std::cmp::Ordering::{Equal, Greater, Less};

use shapcast_dynamics::Class;
use shapcast_metric::{Rational, Ticks};

use super::Comparison;
use super::amount::{Amount, Part, compare_exactly, sum};
use super::cuts::{Cut, Cuts};
use super::shape::Shape;
use super::world::{ROOT, World};

#[derive(Clone, Debug)]
pub(super) struct View {
    pub(super) shape: Shape,
    pub(super) loads: Vec<u64>,
    depths: Vec<u32>,
    /// Every improving move, by mover and then by target, with the length of its edge.
    pub(super) moves: Vec<(usize, usize, Ticks)>,
    /// Every charge, by cut and then by vertex.
    pub(super) charges: Vec<(Cut, usize)>,
    pub(super) cuts: Vec<Option<Cut>>,
    pub(super) class: Class,
    /// The two non-leaves on the special cut.
    pub(super) special: Option<[usize; 2]>,
}

impl View {
    pub(super) fn of<A: Amount>(
        shape: &Shape,
        last_mover: Option<usize>,
        world: &mut World,
        cuts: &mut Cuts,
    ) -> Self {
        let (mut view, top_down) = Self::loaded(shape);
        view.find_moves::<A>(&top_down, world);
        view.cuts = shape
            .spots
            .iter()
            .enumerate()
            .map(|(x, spot)| cuts.charged(world, x, spot.length))
            .collect();
        view.charges =
            view.cuts.iter().enumerate().filter_map(|(x, &cut)| Some((cut?, x))).collect();
        view.charges.sort_unstable();
        view.classify(last_mover);
        view
    }

    /// Loads and depths alone, and the tree's vertices but the root, each after its parent.
    pub(super) fn loaded(shape: &Shape) -> (Self, Vec<usize>) {
        let n = shape.spots.len();
        let mut loads: Vec<_> = shape.spots.iter().map(|spot| spot.agents).collect();
        let mut waiting: Vec<_> = shape.spots.iter().map(|spot| spot.children).collect();
        let mut order = Vec::with_capacity(n);
        for mut x in (0..n).filter(|&x| shape.spots[x].children == 0) {
            while let Some(parent) = shape.parent(x).filter(|_| waiting[x] == 0) {
                order.push(x);
                loads[parent] += loads[x];
                waiting[parent] -= 1;
                x = parent;
            }
        }
        order.reverse();
        let mut depths = waiting;
        order.iter().for_each(|&x| depths[x] = depths[shape.parent(x).unwrap_or(ROOT)] + 1);
        let (moves, charges, cuts) = (Vec::new(), Vec::new(), Vec::new());
        (
            Self {
                shape: shape.clone(),
                loads,
                depths,
                moves,
                charges,
                cuts,
                class: Class::Unclassified,
                special: None,
            },
            order,
        )
    }

    fn find_moves<A: Amount>(&mut self, top_down: &[usize], world: &mut World) {
        // From each vertex to the root: what its agents pay, and what one more would.
        let mut sums = vec![(A::default(), A::default()); self.loads.len()];
        for &x in top_down {
            let (share, price) = &sums[self.shape.parent(x).unwrap_or(ROOT)];
            sums[x] = (share.plus(&A::of(self.share(x))), price.plus(&A::of(self.price(x))));
        }
        let mut near = Vec::new();
        for u in 1..self.loads.len() {
            let Some(parent) = self.shape.parent(u) else { continue };
            world.near(u, sums[u].0.room_after(&A::default()), &mut near);
            for &(v, length) in
                near.iter().filter(|near| near.0 != parent && self.shape.contains(near.0))
            {
                // The common part of the two paths costs the mover no less than this supposes.
                let offer = A::whole(length).plus(&sums[v].1);
                if offer.exceeds(&sums[u].0) {
                    continue;
                }
                let top = self.common_ancestor(u, v);
                let improves = top != u
                    && match offer.plus(&sums[top].0).order(&sums[u].0.plus(&sums[top].1)) {
                        Some(Less) => true,
                        Some(Equal | Greater) => false,
                        None => self
                            .sides(u, v, length)
                            .is_some_and(|[new, old]| compare_exactly(&new, &old).is_lt()),
                    };
                self.moves.extend(improves.then_some((u, v, length)));
            }
        }
    }

    fn classify(&mut self, last_mover: Option<usize>) {
        let non_leaves = |cut: &[(Cut, usize)]| -> Vec<_> {
            cut.iter().map(|c| c.1).filter(|&x| !self.is_leaf(x)).collect()
        };
        let doubled: Vec<_> =
            self.overcharged().map(non_leaves).filter(|non_leaves| non_leaves.len() > 1).collect();
        self.class = match &doubled[..] {
            [] if self.overcharged().next().is_some() => Class::LeafUnbalanced,
            [] if self.moves.is_empty() => Class::BalancedEquilibrium,
            [] => Class::Balanced,
            [pair] if pair.len() == 2 && last_mover.is_some_and(|mover| pair.contains(&mover)) => {
                self.special = Some([pair[0], pair[1]]);
                Class::NonLeafUnbalanced
            }
            _ => Class::Unclassified,
        };
    }

    /// The charges of each cut that has more than one.
    pub(super) fn overcharged(&self) -> impl Iterator<Item = &[(Cut, usize)]> {
        self.charges.chunk_by(|a, b| a.0 == b.0).filter(|cut| cut.len() > 1)
    }

    /// Names the vertices on each overcharged cut, for a finding.
    pub(super) fn describe(&self, world: &World) -> String {
        let vertex = |&(_, x): &(Cut, usize)| {
            format!("{} {}", if self.is_leaf(x) { "leaf" } else { "non-leaf" }, world.name(x))
        };
        let cut = |cut: &[(Cut, usize)]| {
            let vertices: Vec<_> = cut.iter().take(6).map(vertex).collect();
            format!("; {} charge one cut at level {}", vertices.join(" and "), cut[0].0.0)
        };
        format!(
            "the tree is {}{}",
            self.class,
            self.overcharged().take(4).map(cut).collect::<String>()
        )
    }

    #[inline]
    pub(super) fn is_leaf(&self, x: usize) -> bool {
        self.shape.is_leaf(x)
    }

    #[inline]
    pub(super) fn share(&self, x: usize) -> Part {
        (self.shape.spots[x].length, self.loads[x])
    }

    #[inline]
    pub(super) fn price(&self, x: usize) -> Part {
        (self.shape.spots[x].length, self.loads[x] + 1)
    }

    #[inline]
    pub(super) fn common_ancestor(&self, mut x: usize, mut y: usize) -> usize {
        while x != y {
            let deeper = if self.depths[x] > self.depths[y] { &mut x } else { &mut y };
            *deeper = self.shape.parent(*deeper).unwrap_or(ROOT);
        }
        x
    }

    /// Whether `x` is `top` or below it. Both must be in the tree.
    pub(super) fn is_under(&self, x: usize, top: usize) -> bool {
        self.common_ancestor(x, top) == top
    }

    pub(super) fn moves_of(&self, u: usize) -> &[(usize, usize, Ticks)] {
        let rest = &self.moves[self.moves.partition_point(|m| m.0 < u)..];
        &rest[..rest.partition_point(|m| m.0 == u)]
    }

    pub(super) fn improves(&self, u: usize, v: usize) -> bool {
        self.moves.binary_search_by_key(&(u, v), |m| (m.0, m.1)).is_ok()
    }

    /// What the first mover would pay, and pays, up to the common ancestor; `None` if `v` is under `u`.
    pub(super) fn sides(&self, u: usize, v: usize, length: Ticks) -> Option<[Vec<Part>; 2]> {
        let top = Some(self.common_ancestor(u, v)).filter(|&top| top != u)?;
        let up = |from| self.shape.path(from).take_while(move |&x| x != top);
        let new = std::iter::once((length, 1)).chain(up(v).map(|x| self.price(x)));
        Some([new.collect(), up(u).map(|x| self.share(x)).collect()])
    }

    /// The inequality that says that `u` to `v` improves, for a finding.
    pub(super) fn gain(&self, world: &World, u: usize, v: usize) -> Option<Comparison> {
        let [new, old] =
            self.sides(u, v, world.distance(u, v))?.map(|parts| sum::<Rational>(&parts));
        Some(world.compare(
            format!("{} through {}, and as it is", world.name(u), world.name(v)),
            new,
            "<",
            old,
        ))
    }
}
