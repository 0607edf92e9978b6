//! Two shapes of paved road that lead from the empty game to the rare steps. Every length and crowd is
//! drawn, from ranges around those where the shape works.

use super::roads::{Works, doubling};
use crate::sweep::Dice;
use crate::sweep::draft::{Beat, Draft, Leave};

/// A few agents at the end of a road pay about what an exit to the root would cost. Neighbours within
/// the same cut have exits of their own, and one epoch brings a leaf and raises the shares.
///
/// This leads to steps 3b, 3c and 4.
pub(super) fn fork(dice: &mut Dice) -> Draft {
    let mut works = Works::new(dice);
    let radius = 1 << dice.between(4..=12);
    let exit = dice.part(radius, 800..=1500);
    let near = |dice: &mut Dice| dice.part(radius, 20..=130);
    let end = works.draft.sprout(0, exit + 2 * radius);
    let hops = 2 + dice.below(3);
    let edges = doubling(dice, exit, |count, _| count == hops);
    works.pave(0, end, &edges);

    let (mut sites, mut holding) = (vec![end], edges.iter().sum::<u64>() / exit + 1);
    let mut last = Beat::default();
    for _ in 0..dice.between(1..=2) {
        let site = works.draft.sprout(dice.pick(&sites), near(dice));
        works.draft.link(site, 0, dice.part(exit, 92..=112));
        sites.push(site);
    }
    holding += dice.between(0..=1);
    for (i, &site) in sites.iter().enumerate().rev() {
        let agents = if i == 0 { holding } else { dice.between(1..=3).min(holding - 1) };
        holding -= agents;
        last.arrive.push((site, agents));
        if dice.chance(if i == 0 { 90 } else { 20 }) {
            last.depart.push(Leave::all_but(site, agents.saturating_sub(dice.between(1..=2))));
        }
    }
    last.arrive.drain(..).rev().for_each(|(site, agents)| works.arrive(site, agents));
    let release = works.release();
    let mut draft = works.draft;
    draft.beats.push(release);
    for _ in 0..dice.pick(&[1, 1, 2]) {
        let late = draft.sprout(dice.pick(&sites), near(dice));
        draft.link(late, 0, dice.part(exit, 90..=110));
        last.arrive.push((late, 1));
    }
    draft.beats.push(last);
    draft
}

/// A crowd at `v` hangs from a far vertex `y`. A road brings `u` beside `v`, and `y` comes to hang below
/// `u`. When the road empties, `u` takes its exit, and charges the cut of its own descendant.
///
/// This leads to the rehang.
pub(super) fn lasso(dice: &mut Dice) -> Draft {
    let mut works = Works::new(dice);
    let radius = 1 << dice.between(4..=10);
    let (apart, noose) = (dice.part(radius, 60..=105), dice.part(radius, 800..=1000));
    let exit = dice.part(noose, 100..=150);
    let far = exit + dice.part(noose, 20..=100);
    let y = works.draft.sprout(0, far);
    let v = works.draft.sprout(y, noose);
    let u = works.draft.sprout(v, apart);
    works.draft.link(u, 0, exit);
    let agents = dice.part(2 * noose / apart, 95..=160);

    // Either a road makes `y` pay so much that it moves to `u` at once, or one leads from `u` to `y`.
    let is_direct = dice.chance(50);
    if is_direct {
        let edges = doubling(dice, far, |_, total| total / agents > noose + 2 * apart);
        works.pave(0, y, &edges);
    }
    let pull = works.release();
    works.arrive(y, works.crowd);
    works.arrive(v, agents);
    let mut load = agents;
    while load == agents && dice.chance(30) {
        let other = works.draft.sprout(v, dice.part(apart, 20..=100));
        works.draft.link(other, u, dice.part(apart, 20..=100));
        load += dice.between(2..=9);
        works.arrive(other, load - agents);
    }
    let edges = doubling(dice, apart + noose / load, |_, total| total / (load + 1) > exit);
    works.pave(0, u, &edges);
    works.arrive(u, works.crowd);
    if !is_direct {
        let edges = doubling(dice, far / load, |_, total| total >= noose);
        works.pave(u, y, &edges);
    }
    let mut release = works.release();
    release.depart.push(Leave::all_but(u, dice.between(0..=1)));
    let mut draft = works.draft;
    draft.beats.extend([pull, Beat::departures([Leave::all_but(y, 0)]), release]);
    draft
}
