//! The edges in use, whatever paths they come from.

use shapcast_metric::Ticks;

use super::Check;
use super::amount::Part;
use super::ledger::{Fault, Ledger};
use super::view::View;
use super::world::World;

#[derive(Clone, Debug, Default)]
pub(super) struct Web {
    /// Each edge, at both its ends.
    links: Vec<Vec<Link>>,
    pub(super) cost: u128,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) to: usize,
    pub(super) length: Ticks,
    pub(super) load: u64,
}

impl Web {
    /// Becomes the edges of a tree.
    pub(super) fn copy(&mut self, view: &View) {
        self.links.iter_mut().for_each(Vec::clear);
        self.links.resize(view.loads.len().max(self.links.len()), Vec::new());
        self.cost = view.shape.cost;
        for x in 0..view.loads.len() {
            if let Some(parent) = view.shape.parent(x) {
                let (length, load) = view.share(x);
                self.links[x].push(Link { to: parent, length, load });
                self.links[parent].push(Link { to: x, length, load });
            }
        }
    }

    #[inline]
    pub(super) fn links(&self, x: usize) -> &[Link] {
        self.links.get(x).map_or(&[], Vec::as_slice)
    }

    /// The length and load of any edge.
    pub(super) fn edge(&self, world: &World, x: usize, y: usize) -> Part {
        let link = self.links(x).iter().find(|link| link.to == y);
        link.map_or_else(|| (world.distance(x, y), 0), |link| (link.length, link.load))
    }

    /// Each edge once.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, Link)> + '_ {
        let ends = self
            .links
            .iter()
            .enumerate()
            .flat_map(|(x, links)| links.iter().map(move |&link| (x, link)));
        ends.filter(|(x, link)| *x < link.to)
    }

    pub(super) fn shift(&mut self, world: &World, path: &[usize], change: impl Fn(u64) -> u64) {
        self.links.resize(world.len(), Vec::new());
        for hop in path.windows(2) {
            let (length, old) = self.edge(world, hop[0], hop[1]);
            let load = change(old);
            for (x, to) in [(hop[0], hop[1]), (hop[1], hop[0])] {
                match self.links[x].iter_mut().find(|link| link.to == to) {
                    Some(link) if load > 0 => link.load = load,
                    Some(_) => self.links[x].retain(|link| link.to != to),
                    None => self.links[x].extend((load > 0).then_some(Link { to, length, load })),
                }
            }
            self.cost = self.cost + u128::from(length) * u128::from(load > 0)
                - u128::from(length) * u128::from(old > 0);
        }
    }

    /// With the edges of length zero shrunk to points, the others must close no cycle.
    pub(super) fn check_lemma_3(&self, world: &World, ledger: &mut Ledger) {
        let mut leaders: Vec<usize> = (0..self.links.len()).collect();
        let mut closes_cycle = |&(x, link): &(usize, Link)| {
            let [a, b] = [x, link.to].map(|mut at| {
                while leaders[at] != at {
                    (leaders[at], at) = (leaders[leaders[at]], leaders[at]);
                }
                at
            });
            leaders[a] = b;
            a == b && link.length > 0
        };
        let (free, paid) =
            (self.edges().filter(|e| e.1.length == 0), self.edges().filter(|e| e.1.length > 0));
        let fault = free.chain(paid).find(&mut closes_cycle).map(|(x, link)| {
            Fault::from(format!(
                "the edge from {} to {} closes a cycle",
                world.name(x),
                world.name(link.to)
            ))
        });
        ledger.report(Check::Lemma3, fault);
    }
}
