//! A shape of paved road that leads from the empty game to the rare steps. Every length and crowd is
//! drawn, from ranges around those where the shape works.

use super::roads::{Roadworks, doubling};
use crate::sweep::Dice;
use crate::sweep::draft::{Departure, Draft, EpochDraft};

/// A few agents at the end of a road pay about what an exit to the root would cost. Neighbours within
/// the same cut have exits of their own, and one epoch brings a leaf and raises the shares.
///
/// This leads to steps 3b, 3c, 3d and 4.
pub(super) fn any(dice: &mut Dice) -> Draft {
    let mut works = Roadworks::new(dice);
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
    let mut last = EpochDraft::default();
    if sites.len() > 1 || dice.chance(20) {
        last.depart.push(Departure::all_but(end, holding - dice.pick(&[1, 1, 2])));
    }
    let has_twins = dice.chance(20);
    for _ in 0..dice.pick(&[1, 1, 1, 2]) {
        let anchor = if dice.chance(70) { end } else { dice.pick(&sites).0 };
        let near = dice.part(radius, if has_twins { 80..=250 } else { 50..=100 });
        let late = draft.sprout(anchor, near);
        draft.link(late, 0, length / (load + 1) + dice.part(near, 80..=102));
        last.arrive.push((late, 1));
    }
    if has_twins {
        last.arrive.extend(twins(&mut draft, dice, 8 * exit, radius));
    }
    draft.epochs.extend([release, last]);
    draft
}

/// The arrivals of two leaves on one far cut. They make the tree leaf-unbalanced, whatever else happens.
pub(super) fn twins(
    draft: &mut Draft,
    dice: &mut Dice,
    far: u64,
    radius: u64,
) -> [(usize, u64); 2] {
    let one = draft.sprout(0, far);
    let other = draft.sprout(one, dice.part(radius, 100..=700));
    draft.link(other, 0, far);
    [(one, 1), (other, 1)]
}
