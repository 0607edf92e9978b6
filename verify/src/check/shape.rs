//! The tree as the records describe it: parents and agents, and nothing derived from them.

use shapcast_metric::Ticks;

use super::world::ROOT;

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub(super) spots: Vec<Spot>,
    pub(super) cost: u128,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub(super) parent: Option<u32>,
    pub(super) children: u32,
    pub(super) length: Ticks,
    pub(super) agents: u64,
}

impl Shape {
    pub(super) fn grow(&mut self, count: usize) {
        self.spots.resize(count, Spot::default());
    }

    #[inline]
    pub(super) fn parent(&self, x: usize) -> Option<usize> {
        self.spots[x].parent.map(|parent| parent as usize)
    }

    #[inline]
    pub(super) fn contains(&self, x: usize) -> bool {
        x == ROOT || self.spots.get(x).is_some_and(|spot| spot.parent.is_some())
    }

    /// `x`, and every vertex above it.
    pub(super) fn path(&self, x: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(x), |&at| self.parent(at))
    }

    #[inline]
    pub(super) fn is_leaf(&self, x: usize) -> bool {
        x != ROOT && self.spots[x].agents == 1 && self.spots[x].children == 0
    }

    /// Gives `x` a parent, in place of any that it has.
    pub(super) fn hang(&mut self, x: usize, parent: usize, length: Ticks) {
        let old = self.detach(x);
        self.spots[x] = Spot { parent: Some(parent as u32), length, ..self.spots[x] };
        self.spots[parent].children += 1;
        self.cost += u128::from(length);
        old.into_iter().for_each(|old| self.prune(old));
    }

    pub(super) fn prune(&mut self, mut x: usize) {
        while self.spots[x].agents == 0 && self.spots[x].children == 0 {
            let Some(parent) = self.detach(x) else { return };
            x = parent;
        }
    }

    fn detach(&mut self, x: usize) -> Option<usize> {
        let parent = self.spots[x].parent.take()? as usize;
        self.spots[parent].children -= 1;
        self.cost -= u128::from(std::mem::take(&mut self.spots[x].length));
        Some(parent)
    }
}
