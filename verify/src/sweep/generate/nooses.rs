//! Start trees built for the rehang: at every step that allows one, in chains, and to any target.
//!
//! A *noose* is a crowd close to a vertex that is about to move. It hangs below that vertex by a detour,
//! and its first edge has the level of the mover's next. Once it is rehung it is a mover in turn, so the
//! shapes nest. Every length and crowd is drawn, often to an exact tie or one tick from it.

use shapcast_metric::Ticks;

use super::trees;
use crate::sweep::Dice;
use crate::sweep::draft::{Departure, Draft, EpochDraft, Space, StartVertex};

/// No shape is begun in a tree with this many vertices.
const MOST_VERTICES: usize = 28;
/// Even a path through every detour then stays within a graph's limit.
const LONGEST_DETOUR: Ticks = 1 << 55;

/// A change of parent that is yet to come.
#[derive(Clone, Copy)]
struct Swap {
    mover: usize,
    target: usize,
    length: Ticks,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mover {
    Leaf,
    NonLeaf,
}

struct Builder<'a> {
    dice: &'a mut Dice,
    /// Until the end, vertex `v` is entry `v - 1` of the start.
    draft: Draft,
    /// A bit for each power of two at which some non-leaf charges a cut, or will.
    charged: u64,
    /// How many swaps in a hundred lead to another.
    persistence: u64,
}

pub(super) fn any(dice: &mut Dice) -> Draft {
    let persistence = dice.pick(&[30, 55, 80, 95]);
    let draft = Draft::new(Space::Graph(Vec::new()), 1);
    let mut builder = Builder { dice, draft, charged: 0, persistence };
    let mut anchors = vec![0];
    for _ in 0..builder.dice.pick(&[1, 1, 2, 3]) {
        let mut anchor = builder.dice.pick(&anchors);
        let length = builder.dice.spread(1 << 10..=1 << 36);
        if builder.dice.chance(30) {
            let (stem, agents) =
                (builder.dice.part(length, 20..=300), builder.dice.spread(2..=999));
            anchor = builder.hang(anchor, stem, agents);
            anchors.push(anchor);
        }
        builder.first_swap(anchor, length);
    }
    builder.finish()
}

impl Builder<'_> {
    /// A vertex that will take an edge of this length to `anchor`, and all that follows from it.
    fn first_swap(&mut self, anchor: usize, length: Ticks) {
        if !self.has_room(length) {
            return;
        }
        self.charge(length);
        let (is_late, mut epoch) = (self.dice.chance(40), EpochDraft::default());
        let mut leaves = Vec::new();
        let mover = self.hang(anchor, length, 0);
        let swap = Swap { mover, target: anchor, length };
        if self.dice.chance(25) {
            // A leaf has that edge already, and draws its rival at step 3c.
            self.entry(mover).agents = 1;
            leaves.push(mover);
            self.rival(swap, Mover::Leaf);
            if self.dice.chance(70) {
                // The rival gains by moving to this leaf too, but it is on another cut.
                let apart = self.dice.part(radius(length), 200..=280);
                let decoy = self.hang(mover, apart, 1);
                self.draft.link(decoy, anchor, length);
                self.entry(decoy).parent = Some(anchor);
                leaves.push(decoy);
            }
        } else {
            let most_gain = if self.dice.chance(60) {
                self.noose(swap);
                2 * length
            } else {
                // A mover that paid much more would go to its rival instead.
                self.rival(swap, Mover::NonLeaf) / 2
            };
            let price = length + self.dice.spread(0..=most_gain);
            let bend = self.detour(mover, anchor, None, price);
            if is_late {
                self.entry(bend).agents += self.dice.spread(1 << 10..=1 << 40);
                epoch.depart.push(Departure::all_but(bend, 0));
            }
            if self.dice.chance(40) {
                // Two leaves on one cut turn step 2 into 3b.
                let far = self.dice.part(length, 200..=3000);
                let apart = self.within_cut(far);
                let one = self.hang(anchor, far, 1);
                let other = self.hang(one, apart, 1);
                self.draft.link(other, anchor, far);
                self.entry(other).parent = Some(anchor);
                leaves.extend([one, other]);
            }
        }
        if is_late {
            for leaf in leaves {
                *self.entry(leaf) = StartVertex { at: leaf, parent: None, agents: 0 };
                epoch.arrive.push((leaf, 1));
            }
            self.draft.epochs.push(epoch);
        }
    }

    /// Gives a non-leaf's swap something to set off, `percent` times in a hundred.
    fn sequel(&mut self, swap: Swap, percent: u64) {
        self.entry(swap.mover).agents += self.dice.pick(&[0, 0, 1, 3]);
        self.charge(swap.length);
        if !self.has_room(swap.length) || !self.dice.chance(percent) {
            return;
        }
        if self.dice.chance(80) {
            self.noose(swap);
        } else {
            self.rival(swap, Mover::NonLeaf);
        }
    }

    /// A crowd below the mover that is stuck on its new cut, and so is rehung.
    fn noose(&mut self, swap: Swap) {
        // With a cut's centre between them, the two can be twice as far apart.
        let has_centre = self.dice.chance(12);
        let apart = self.within_cut(swap.length) << u8::from(has_centre);
        let stuck = self.hang(swap.mover, apart, 0);
        if has_centre {
            let centre = self.hang(stuck, apart / 2, 0);
            self.draft.link(centre, swap.mover, apart / 2);
            self.entry(centre).parent = None;
        }
        let mut rehang = Swap { mover: stuck, target: swap.mover, length: apart };
        let mut foot = swap.mover;
        // Children of the mover that are closer to the crowd, and may be its target instead.
        let mut near = 0;
        for nth in 0..self.dice.pick(&[0, 0, 0, 1, 1, 2]) {
            if nth == 0 || self.dice.chance(50) {
                near = if self.dice.chance(8) { 0 } else { self.dice.part(apart, 3..=80) };
            }
            let edge = self.dice.between(apart - near..=apart + near);
            let enough = edge / near.min(apart - near).max(1) + self.dice.spread(0..=15);
            let agents =
                if self.dice.chance(15) { self.dice.between(1..=2) } else { enough.max(2) };
            let target = self.hang(swap.mover, edge, agents);
            self.draft.link(target, stuck, near);
            if agents > 1 && near < rehang.length {
                rehang = Swap { mover: stuck, target, length: near };
            }
            if self.dice.chance(35) {
                foot = target;
            }
        }
        self.sequel(rehang, self.persistence);
        if self.dice.chance(12) {
            let anchor = self.dice.pick(&[swap.mover, stuck]);
            let length = self.dice.part(apart, 2..=300);
            self.first_swap(anchor, length);
        }
        // If the crowd paid more than its next edge is long, it would take that edge unasked.
        let most = if rehang.length > 0 { rehang.length } else { self.dice.part(apart, 1..=50) };
        let price = if self.dice.chance(60) { most } else { self.dice.part(most, 25..=100) };
        self.detour(stuck, foot, Some(swap.length), price.max(1));
    }

    /// A non-leaf beside the mover that shares its new cut, and gains by moving to it only then. That is
    /// step 4, or 3c if the mover is a leaf. Returns the distance between the two.
    fn rival(&mut self, swap: Swap, mover: Mover) -> Ticks {
        let apart = self.within_cut(swap.length);
        let rival = self.hang(swap.mover, apart, 0);
        // With these crowds one more agent pays nearly what the others do, so neither moves early.
        let crowd = swap.length / apart;
        self.entry(rival).agents += self.dice.part(crowd, 100..=300);
        let follow = Swap { mover: rival, target: swap.mover, length: apart };
        if mover == Mover::Leaf {
            // It must be a noose, since a second rival would hang from the leaf.
            self.charge(apart);
            self.noose(follow);
        } else {
            self.entry(swap.mover).agents += self.dice.part(crowd, 150..=400);
            self.sequel(follow, 90);
            if self.dice.chance(40) {
                // A leaf on the way is closer than the mover, but step 4 must pass it over.
                let part = self.dice.part(apart, 10..=40);
                let decoy = self.hang(swap.mover, part, 1);
                self.draft.link(decoy, rival, apart - part);
            }
        }
        let price = swap.length + self.dice.part(apart, 0..=60);
        self.detour(rival, swap.target, Some(swap.length), price);
        apart
    }

    /// Hangs `v` from `foot` by a way so long that its agents pay `price`, or a tick more or less between
    /// them. Its own edge has the level of `like`. Returns the vertex of that way next to the foot.
    fn detour(&mut self, v: usize, foot: usize, like: Option<Ticks>, price: Ticks) -> usize {
        let first = like.map_or(0, |like| {
            let least = 1 << like.ilog2();
            self.dice.between(least..=2 * least - 1)
        });
        let (present, least) = (self.load(v), (2 * first).div_ceil(price).max(2));
        let mut load = present.max(least);
        if self.dice.chance(50) {
            load += self.dice.spread(0..=2 * least);
        }
        let rest = |load: u64| load.saturating_mul(price).clamp(first, LONGEST_DETOUR) - first;
        // A long edge charges a cut that holds the whole shape, so it needs a level of its own.
        while rest(load) > 8 * first && self.is_charged(rest(load) / 2) {
            load += load / 2;
            if rest(load) + first == LONGEST_DETOUR {
                break;
            }
        }
        self.entry(v).agents += load - present;
        let mut rest = rest(load).saturating_add_signed(self.dice.pick(&[0, 0, 0, 1, -1]));
        let mut end = v;
        if first > 0 {
            end = self.extend(end, first);
        }
        // No edge may be longer than the way round it.
        if first == 0 || rest > first + price {
            let leg = rest / 2 + self.dice.between(0..=first / 2);
            self.charge(leg);
            end = self.extend(end, leg);
            rest -= leg;
        }
        self.draft.link(end, foot, rest);
        self.entry(end).parent = Some(foot);
        end
    }

    /// Gives `end` a new parent at this distance, which seldom has agents of its own.
    fn extend(&mut self, end: usize, length: Ticks) -> usize {
        let agents = if self.dice.chance(10) { self.dice.between(1..=3) } else { 0 };
        let next = self.hang(end, length, agents);
        self.entry(next).parent = None;
        self.entry(end).parent = Some(next);
        next
    }

    /// A distance under the radius of the cuts that an edge of this length charges.
    fn within_cut(&mut self, length: Ticks) -> Ticks {
        let most = radius(length).saturating_sub(1);
        let apart = match self.dice.below(10) {
            0 => most,
            1 => most / self.dice.spread(1..=1000),
            _ => self.dice.part(most, 20..=100),
        };
        apart.max(1)
    }

    fn has_room(&self, length: Ticks) -> bool {
        radius(length) > 1 && self.draft.count() < MOST_VERTICES
    }

    fn charge(&mut self, length: Ticks) {
        self.charged |= 1 << length.max(1).ilog2();
    }

    fn is_charged(&self, length: Ticks) -> bool {
        self.charged >> length.max(1).ilog2() & 1 == 1
    }

    fn hang(&mut self, parent: usize, length: Ticks, agents: u64) -> usize {
        let at = self.draft.sprout(parent, length);
        self.draft.start.push(StartVertex { at, parent: Some(parent), agents });
        at
    }

    fn entry(&mut self, v: usize) -> &mut StartVertex {
        &mut self.draft.start[v - 1]
    }

    fn load(&self, v: usize) -> u64 {
        let children = self.draft.start.iter().filter(|entry| entry.parent == Some(v));
        self.draft.start[v - 1].agents + children.map(|child| self.load(child.at)).sum::<u64>()
    }

    /// Adds bystanders and later departures, draws the reveal order, and mends what collides.
    fn finish(mut self) -> Draft {
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 2, 4]) {
            let Some(links) = self.draft.space.links() else { break };
            let link = self.dice.pick(links);
            let (length, agents) = (self.dice.part(link.length, 5..=120), self.dice.spread(1..=15));
            let [near, parent] = [(); 2].map(|()| self.dice.pick(&link.ends));
            if parent == 0 || self.entry(parent).parent.is_some() {
                let bystander = self.hang(near, length, agents);
                self.entry(bystander).parent = Some(parent);
            }
        }
        let Self { dice, mut draft, .. } = self;
        let is_late = |v| draft.epochs.iter().flat_map(|e| &e.arrive).any(|&(at, _)| at == v);
        draft.start.retain(|entry| !is_late(entry.at));
        // As they were made, each mover is the centre of its new cut. In another order it may be split.
        if dice.chance(35) {
            dice.shuffle(&mut draft.start);
        }
        // A vertex outside the tree is there to be a centre, and so comes first.
        draft.start.sort_by_key(|entry| entry.parent.is_some());
        dice.shuffle(&mut draft.epochs);
        for _ in 0..dice.below(3) {
            let StartVertex { at, agents, .. } = dice.pick(&draft.start);
            let stay = dice.part(agents, 0..=100);
            draft.epochs.push(EpochDraft::departures([Departure::all_but(at, stay)]));
        }
        if dice.chance(10) {
            draft.enlarge();
        }
        trees::mend(&mut draft);
        draft
    }
}

/// The radius of the cuts that an edge of this length charges.
fn radius(length: Ticks) -> Ticks {
    length.checked_ilog2().map_or(0, |log| (1 << log) / 8)
}
