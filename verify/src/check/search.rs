//! Best responses by shortest paths on the complete graph, assuming none of the lemmas.
//!
//! A search is given a path to beat, whose cost bounds it. Rough values only order the work: a vertex
//! is searched again whenever it gets an exactly better label.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use shapcast_metric::{Rational, Ticks};

use super::amount::{Amount, Part, compare_exactly, sum};
use super::ledger::Fault;
use super::web::Web;
use super::world::{ROOT, World};

#[derive(Clone, Debug, Default)]
pub(super) struct Search<A> {
    labels: Vec<Label<A>>,
    best: Vec<Option<usize>>,
    /// The next vertex on the agent's present path.
    onward: Vec<Option<usize>>,
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    near: Vec<(usize, Ticks)>,
    bound: A,
    /// For each vertex, no more than any agent pays from there to the root; or empty.
    floors: Vec<A>,
}

#[derive(Clone, Debug)]
struct Label<A> {
    vertex: usize,
    before: usize,
    part: Part,
    cost: A,
    /// Edges that nobody else uses.
    lone_edges: u32,
    /// Whether another path to this vertex is just as good.
    is_tied: bool,
}

/// How a path stands against the best.
#[derive(Debug)]
pub(super) struct Verdict {
    /// The best path and its share, if it costs less, or the same with fewer edges that nobody else uses.
    pub(super) better: Option<(Vec<usize>, Vec<Part>)>,
    pub(super) is_cheaper: bool,
    pub(super) is_unique: bool,
    pub(super) parts: Vec<Part>,
}

impl Verdict {
    /// Says which path is better, after `lead`, if one is.
    pub(super) fn fault(&self, world: &World, lead: impl FnOnce() -> String) -> Option<Fault> {
        let (path, parts) = self.better.as_ref()?;
        let how =
            if self.is_cheaper { "costs less" } else { "costs the same, with fewer new edges" };
        let [own, best] = [&self.parts, parts].map(|parts| sum::<Rational>(parts));
        let relation = if self.is_cheaper { "<=" } else { "<" };
        let comparison =
            world.compare("its share, and that on the other path", own, relation, best);
        Some(Fault(
            format!("{}, but the path {} {how}", lead(), world.names(path)),
            vec![comparison],
        ))
    }
}

impl<A: Amount> Search<A> {
    /// Makes the searches in this web quicker, until [`Search::forget_floors`]. Needs a dense world.
    ///
    /// Rounding is monotone, so a plain Dijkstra search gives each vertex no more than the rounded sum
    /// along its truly cheapest path. No agent pays less for an edge than a newcomer would.
    pub(super) fn learn_floors(&mut self, world: &World, web: &Web) {
        let Some(row) = world.row(ROOT) else { return };
        self.floors = row.iter().map(|&length| A::whole(length)).collect();
        let (floors, mut open, mut x) =
            (&mut self.floors, (1..row.len()).collect::<Vec<_>>(), ROOT);
        while let Some(row) = world.row(x).filter(|_| !open.is_empty()) {
            let from = floors[x].clone();
            let shared =
                web.links(x).iter().map(|link| (link.to, A::of((link.length, link.load + 1))));
            for (y, step) in shared.chain(open.iter().map(|&y| (y, A::whole(row[y])))) {
                let through = from.plus(&step);
                if through.seems_below(&floors[y]) {
                    floors[y] = through;
                }
            }
            let nearest = |a: usize, b: usize| {
                if floors[open[b]].seems_below(&floors[open[a]]) { b } else { a }
            };
            x = open.swap_remove((1..open.len()).fold(0, nearest));
        }
        self.floors =
            std::mem::take(floors).into_iter().map(|floor| floor.blurred(row.len())).collect();
    }

    pub(super) fn forget_floors(&mut self) {
        self.floors.clear();
    }

    /// Judges `path` for an agent that is now on `own`, which is empty for a newcomer.
    pub(super) fn judge(
        &mut self,
        world: &mut World,
        web: &Web,
        own: &[usize],
        path: &[usize],
    ) -> Verdict {
        self.best.resize(world.len(), None);
        self.onward.resize(world.len(), None);
        own.windows(2).for_each(|hop| self.onward[hop[0]] = Some(hop[1]));
        let part = |hop: &[usize]| self.part(hop[0], hop[1], web.edge(world, hop[0], hop[1]));
        let parts: Vec<_> = path.windows(2).map(part).collect();
        self.bound = sum(&parts);
        self.offer(Label {
            vertex: path[0],
            before: 0,
            part: (0, 0),
            cost: A::default(),
            lone_edges: 0,
            is_tied: false,
        });
        while let Some(Reverse((_, id))) = self.heap.pop() {
            if self.best[self.labels[id].vertex] == Some(id) && self.labels[id].vertex != ROOT {
                self.expand(world, web, id);
            }
        }
        let verdict = self.verdict(path, parts);
        self.labels.drain(..).for_each(|label| self.best[label.vertex] = None);
        own.iter().for_each(|&x| self.onward[x] = None);
        verdict
    }

    /// What the agent would pay for an edge of this length and load.
    #[inline]
    fn part(&self, x: usize, y: usize, (length, load): Part) -> Part {
        (length, load + u64::from(self.onward[x] != Some(y) && self.onward[y] != Some(x)))
    }

    fn expand(&mut self, world: &mut World, web: &Web, id: usize) {
        let (x, links) = (self.labels[id].vertex, web.links(self.labels[id].vertex));
        for link in links {
            self.extend(id, link.to, self.part(x, link.to, (link.length, link.load)));
        }
        // By the triangle inequality, two lone edges in a row lose to the edge that skips their middle.
        if self.labels[id].part.1 != 1 {
            let mut near = std::mem::take(&mut self.near);
            world.near(x, self.bound.room_after(&self.labels[id].cost), &mut near);
            for &(y, length) in &near {
                if self.is_hopeful(&self.labels[id].cost.plus(&A::whole(length)), y)
                    && links.iter().all(|link| link.to != y)
                {
                    self.extend(id, y, (length, 1));
                }
            }
            self.near = near;
        }
    }

    #[inline]
    fn is_hopeful(&self, cost: &A, y: usize) -> bool {
        !self.floors.get(y).map_or_else(
            || cost.exceeds(&self.bound),
            |floor| cost.plus(floor).exceeds(&self.bound),
        )
    }

    fn extend(&mut self, before: usize, vertex: usize, part: Part) {
        let cost = self.labels[before].cost.plus(&A::of(part));
        let lone_edges = self.labels[before].lone_edges + u32::from(part.1 == 1);
        if self.is_hopeful(&cost, vertex) {
            self.offer(Label { vertex, before, part, cost, lone_edges, is_tied: false });
        }
    }

    fn offer(&mut self, label: Label<A>) {
        if let Some(known) = self.best[label.vertex] {
            let rival = &self.labels[known];
            let exactly = || {
                let parts = |label: &Label<A>| {
                    self.trail(label).map(|label| label.part).collect::<Vec<_>>()
                };
                compare_exactly(&parts(&label), &parts(rival))
            };
            match label
                .cost
                .order(&rival.cost)
                .unwrap_or_else(exactly)
                .then(label.lone_edges.cmp(&rival.lone_edges))
            {
                Ordering::Less => {}
                Ordering::Equal => return self.labels[known].is_tied = true,
                Ordering::Greater => return,
            }
        }
        self.best[label.vertex] = Some(self.labels.len());
        self.heap.push(Reverse((label.cost.rough().to_bits(), self.labels.len())));
        self.labels.push(label);
    }

    /// A label and those before it, but for the empty path's.
    fn trail<'a>(&'a self, label: &'a Label<A>) -> impl Iterator<Item = &'a Label<A>> {
        std::iter::successors(Some(label), |label| Some(&self.labels[label.before]))
            .take_while(|label| label.part.1 > 0)
    }

    fn verdict(&self, path: &[usize], parts: Vec<Part>) -> Verdict {
        // Only distances that are no metric can hide the given path from the search.
        let Some(last) = self.best[ROOT].map(|id| &self.labels[id]) else {
            return Verdict { better: None, is_cheaper: false, is_unique: false, parts };
        };
        if self.trail(last).map(|label| label.vertex).eq(path[1..].iter().rev().copied()) {
            let is_unique = self.trail(last).all(|label| !label.is_tied);
            return Verdict { better: None, is_cheaper: false, is_unique, parts };
        }
        let found: Vec<_> = self.trail(last).map(|label| label.part).collect();
        let order = last.cost.order(&self.bound).unwrap_or_else(|| compare_exactly(&found, &parts));
        let lone_edges = parts.iter().filter(|part| part.1 == 1).count() as u32;
        let better = order.then(last.lone_edges.cmp(&lone_edges)).is_lt().then(|| {
            let mut best: Vec<_> =
                self.trail(last).map(|label| label.vertex).chain([path[0]]).collect();
            best.reverse();
            (best, found)
        });
        Verdict { better, is_cheaper: order.is_lt(), is_unique: false, parts }
    }
}
