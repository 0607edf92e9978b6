//! Paved roads that lead from the empty game to the rehang. Every length and crowd is drawn, from ranges
//! around those where the shape works.
//!
//! A crowd hangs from a far vertex, the *bend*. One road brings the mover beside the crowd, and another
//! draws the bend below the mover. When the roads empty, the mover takes its exit. If that edge, or a
//! later one, has the level of the crowd's, the mover charges the cut of its own descendant.

use shapcast_metric::Ticks;

use super::fork::twins;
use super::roads::{Roadworks, doubling};
use crate::sweep::Dice;
use crate::sweep::draft::{Departure, Draft, EpochDraft};

/// The lengths of one lasso.
#[derive(Clone, Copy)]
struct Lasso {
    /// The mover's edge once the roads are empty.
    exit: Ticks,
    /// The first edge of the bend.
    far: Ticks,
    /// From the crowd to the bend.
    noose: Ticks,
    /// From the crowd to the mover.
    apart: Ticks,
    /// With a cut's centre between them, those two can be twice as far apart.
    has_centre: bool,
}

impl Lasso {
    /// A lasso whose crowd is rehung when the mover takes an edge of eight to fifteen radii.
    fn new(dice: &mut Dice, radius: Ticks, exit: Ticks, is_innermost: bool) -> Self {
        let has_centre = is_innermost && dice.chance(40);
        // An inner lasso is revealed first, and its bend is then the centre of this one's cut.
        let percent = if is_innermost { 70..=101 } else { 30..=49 };
        let apart = dice.part(radius, percent) << u8::from(has_centre);
        let noose = dice.part(radius, 800..=950);
        Self { exit, far: exit + dice.part(noose, 0..=80), noose, apart, has_centre }
    }

    /// Enough agents to keep the crowd on the bend while the mover stands beside it.
    fn least_load(&self) -> u64 {
        (self.noose + self.far) / self.apart
    }
}

/// The exit leads to the root, and its move is rehung: at step 2, or at 3b if two leaves arrive.
pub(super) fn plain(dice: &mut Dice) -> Draft {
    let mut works = Roadworks::with_crowd(dice.spread(1 << 24..=1 << 40));
    let is_chain = dice.chance(25);
    let radius = 1 << (dice.between(5..=11) + if is_chain { 8 } else { 0 });
    let exit = dice.part(radius, 800..=1250);
    let outer = Lasso::new(dice, radius, exit, !is_chain);
    let mut lassos = vec![outer];
    if is_chain {
        // The outer lasso's crowd is the mover of the inner one.
        lassos.push(Lasso::new(dice, (1 << outer.apart.ilog2()) / 8, outer.noose, true));
    }
    let load = lassos.iter().map(Lasso::least_load).fold(0, u64::max) + dice.spread(1..=7);
    thread(&mut works, dice, 0, &lassos, load);
    let mut draft = works.draft;
    if dice.chance(25) {
        let leaves = twins(&mut draft, dice, 8 * exit, radius);
        let last = draft.epochs.len() - 1;
        draft.epochs[last].arrive.extend(leaves);
    }
    draft
}

/// The exit leads to the end of a road, as in a fork, and a neighbour has an exit to the root. When that
/// road empties the mover follows its neighbour, and is rehung: at step 3c if that is a leaf, else at 4.
pub(super) fn on_a_fork(dice: &mut Dice) -> Draft {
    let mut works = Roadworks::with_crowd(dice.spread(1 << 30..=1 << 40));
    let radius: Ticks = 1 << dice.between(10..=20);
    let near = dice.part(radius, 800..=1550);
    // Both exits charge the level whose cuts have 32 times the radius, and hold the bend and the neighbour.
    let exit = dice.part(256 * radius, 100..=115);
    let direct = dice.part(exit, 105..=150);
    let lasso = Lasso::new(dice, radius, exit, true);

    // The mover is to pay a little more than the neighbour's exit is long.
    let price = direct + dice.part(near, 20..=90);
    let end = works.draft.sprout(0, 4 * direct);
    let edges = doubling(dice, direct + exit, |_, total| total / price >= lasso.least_load());
    works.pave(0, end, &edges);
    works.arrive_to_pave(end);
    let release = works.release();
    let load = (edges.iter().sum::<Ticks>() + exit) / price;
    let mover = thread(&mut works, dice, end, &[lasso], load);

    let neighbour = works.draft.sprout(mover, near);
    works.draft.link(neighbour, 0, direct);
    let agents = dice.between(1..=2);
    let arrival = EpochDraft::arrival(neighbour, agents);
    let is_late = agents == 1 && dice.chance(60);
    works.draft.epochs.extend(if is_late { [release, arrival] } else { [arrival, release] });
    works.draft
}

/// Lays the lassos from `anchor`, with `load` agents in the innermost crowd. Returns the outermost mover,
/// which takes its exit in the last epoch.
fn thread(
    works: &mut Roadworks,
    dice: &mut Dice,
    anchor: usize,
    lassos: &[Lasso],
    load: u64,
) -> usize {
    let Lasso { exit, far, noose, apart, has_centre } = lassos[0];
    let bend = works.draft.sprout(anchor, far);
    works.arrive(bend, works.crowd);
    let mut centre = None;
    let crowd = if lassos.len() > 1 {
        thread(works, dice, bend, &lassos[1..], load)
    } else {
        let crowd = works.draft.sprout(bend, noose);
        if has_centre {
            let at = works.draft.sprout(crowd, apart / 2);
            let depart = vec![Departure::all_but(at, 0)];
            works.draft.epochs.push(EpochDraft { depart, ..EpochDraft::arrival(at, 1) });
            centre = Some(at);
        }
        works.arrive(crowd, load);
        crowd
    };
    works.draft.epochs.push(EpochDraft::departures([Departure::all_but(bend, 0)]));
    let mover = works.draft.sprout(crowd, apart);
    works.draft.link(mover, anchor, exit);
    if let Some(centre) = centre {
        works.draft.link(centre, mover, apart / 2);
    }

    let gap = apart + (noose + far) / (load + 1);
    let edges = doubling(dice, gap, |_, total| total / (load + 1) > exit);
    works.pave(anchor, mover, &edges);
    works.arrive(mover, works.crowd);
    let mut stay = vec![Departure::all_but(mover, dice.between(0..=1))];
    // Children of the mover that are closer to the crowd, and may be its target instead.
    while stay.len() < 3 && dice.chance(25) {
        let other = works.draft.sprout(mover, dice.part(apart, 5..=40));
        works.draft.link(other, crowd, dice.part(apart, 80..=100));
        works.arrive(other, works.crowd);
        stay.push(Departure::all_but(other, dice.between(1..=3)));
    }
    let edges = doubling(dice, far / (load + 1), |_, total| total + apart >= noose);
    works.pave(mover, bend, &edges);
    let mut release = works.release();
    release.depart.extend(stay);
    works.draft.epochs.push(release);
    mover
}
