//! Two shapes of paved road that lead from the empty game to the rare steps. Every length and crowd is
//! drawn, from ranges around those where the shape works.

use super::roads::{Works, doubling};
use crate::sweep::Dice;
use crate::sweep::draft::{Beat, Draft, Leave};

/// A few agents at the end of a road pay about what an exit to the root would cost. Neighbours within
/// the same cut have exits of their own, and one epoch brings a leaf and raises the shares.
///
/// This leads to steps 3b, 3c, 3d and 4.
pub(super) fn fork(dice: &mut Dice) -> Draft {
    let mut works = Works::new(dice);
    let radius = 1 << dice.between(4..=12);
    let exit = dice.part(radius, 900..=1350);
    let end = works.draft.sprout(0, 2 * exit);
    let hops = dice.pick(&[2, 3, 3, 4, 4]);
    let edges = doubling(dice, exit, |count, _| count == hops);
    works.pave(0, end, &edges);
    let length = edges.iter().sum::<u64>();
    let load = (length / exit).max(2);

    let (mut sites, mut holding) = (vec![(end, 0)], load);
    while holding > 3 && sites.len() < 3 && dice.chance(55) {
        let (near, agents) =
            (dice.part(radius, 60..=105), dice.pick(&[1, 2, 2, 2, 3]).min(holding - 2));
        let site = works.draft.sprout(dice.pick(&sites).0, near);
        works.draft.link(site, 0, length / load + near / agents + dice.part(near, 2..=25));
        sites.push((site, agents));
        holding -= agents;
    }
    sites[0].1 = holding;
    sites.iter().for_each(|&(site, agents)| works.arrive(site, agents));
    let release = works.release();
    let mut draft = works.draft;
    let mut last = Beat::default();
    if sites.len() > 1 || dice.chance(20) {
        last.depart.push(Leave::all_but(end, holding - dice.pick(&[1, 1, 2])));
    }
    // Two leaves on one far cut make the tree leaf-unbalanced, whichever cut the other newcomers charge.
    let has_twins = dice.chance(20);
    for _ in 0..dice.pick(&[1, 1, 1, 2]) {
        let anchor = if dice.chance(70) { end } else { dice.pick(&sites).0 };
        let near = dice.part(radius, if has_twins { 80..=250 } else { 50..=100 });
        let late = draft.sprout(anchor, near);
        draft.link(late, 0, length / (load + 1) + dice.part(near, 80..=102));
        last.arrive.push((late, 1));
    }
    if has_twins {
        let one = draft.sprout(0, 8 * exit);
        let other = draft.sprout(one, dice.part(radius, 100..=700));
        draft.link(other, 0, 8 * exit);
        last.arrive.extend([(one, 1), (other, 1)]);
    }
    draft.beats.extend([release, last]);
    draft
}

/// A crowd at `v` hangs from a far vertex `y`. One road brings `u` beside `v`, and another draws `y` below
/// `u`. When the roads empty, `u` takes its exit, and charges the cut of its own descendant.
///
/// This leads to the rehang.
pub(super) fn lasso(dice: &mut Dice) -> Draft {
    let mut works = Works::new(dice);
    let radius = 1 << dice.between(4..=10);
    // With a cut's centre between them, `u` and `v` can be twice as far apart.
    let has_centre = dice.chance(40);
    let apart = dice.part(radius, 70..=101) << u8::from(has_centre);
    let noose = dice.part(radius, 800..=950);
    let exit = dice.part(noose, 100..=130);
    let far = dice.part(exit, 100..=180);
    let y = works.draft.sprout(0, far);
    let v = works.draft.sprout(y, noose);
    let u = works.draft.sprout(v, apart);
    works.draft.link(u, 0, exit);
    works.arrive(y, works.crowd);
    if has_centre {
        let centre = works.draft.sprout(v, apart / 2);
        works.draft.link(centre, u, apart / 2);
        works
            .draft
            .beats
            .push(Beat { depart: vec![Leave::all_but(centre, 0)], ..Beat::arrival(centre, 1) });
    }
    let load = (noose + far) / apart + dice.spread(1..=7);
    works.arrive(v, load);
    works.draft.beats.push(Beat::departures([Leave::all_but(y, 0)]));

    let edges =
        doubling(dice, apart + (noose + far) / (load + 1), |_, total| total / (load + 1) > exit);
    works.pave(0, u, &edges);
    works.arrive(u, works.crowd);
    let mut stay = vec![Leave::all_but(u, dice.between(0..=1))];
    while stay.len() < 3 && dice.chance(25) {
        let other = works.draft.sprout(u, dice.part(apart, 5..=40));
        works.draft.link(other, v, dice.part(apart, 80..=100));
        works.arrive(other, works.crowd);
        stay.push(Leave::all_but(other, dice.between(1..=3)));
    }
    let edges = doubling(dice, far / (load + 1), |_, total| total + apart >= noose);
    works.pave(u, y, &edges);
    let mut release = works.release();
    release.depart.extend(stay);
    let mut draft = works.draft;
    draft.beats.push(release);
    draft
}
