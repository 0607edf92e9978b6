//! Games at the stated limits: 10^18 agents, distances of 2^62 ticks and coordinates of 10^17.

use shapcast_metric::{MAX_DISTANCE, Ticks};
use shapcast_routing::MAX_AGENTS;

use super::spaces;
use crate::sweep::Dice;
use crate::sweep::draft::{Draft, Link, MAX_COORDINATE, Space};

/// No vertex of a graph may be farther than this from the first.
const LONGEST_ARM: Ticks = MAX_DISTANCE / 2;
/// From here on, a float cannot tell a load from the next.
const BEYOND_FLOATS: u64 = 1 << 53;

/// Points in the corners of the largest square, or a graph whose arms are as long as they may be.
pub(super) fn longest(dice: &mut Dice, count: usize) -> Space {
    if dice.chance(30) {
        let mut coordinate = |()| {
            let inset = dice.spread(0..=MAX_COORDINATE / 2);
            dice.pick(&[inset, MAX_COORDINATE - inset])
        };
        let places = (0..count).map(|_| [(); 2].map(&mut coordinate)).collect();
        return spaces::plane(dice, places);
    }
    let mut links = Vec::new();
    for v in 1..count {
        let length = LONGEST_ARM - dice.spread(0..=LONGEST_ARM / 2);
        links.push(Link { ends: [0, v], length: dice.pick(&[length, length, LONGEST_ARM]) });
        if v > 1 && dice.chance(85) {
            let lengths = [dice.between(0..=8), dice.spread(1 << 56..=LONGEST_ARM), length / 2];
            links.push(Link { ends: [1 + dice.below(v - 1), v], length: dice.pick(&lengths) });
        }
    }
    if dice.chance(80) { Space::Graph(links) } else { Space::Matrix(links) }
}

/// Spaces where the shares of a huge crowd still decide something.
pub(super) fn for_huge_crowds(dice: &mut Dice, count: usize) -> Space {
    dice.pick(&[longest, spaces::near_ties, spaces::duplicates, spaces::knots])(dice, count)
}

/// Makes most crowds huge, and many of them equal but for an agent or two. Leaves stay leaves.
pub(super) fn swell(dice: &mut Dice, draft: &mut Draft) {
    let fair_share = MAX_AGENTS / draft.count() as u64;
    let usual = dice.between(BEYOND_FLOATS..=fair_share);
    for agents in draft.crowds().into_iter().filter(|agents| **agents > 1) {
        match dice.below(4) {
            0 => {}
            1 => *agents = dice.spread(BEYOND_FLOATS..=fair_share),
            _ => *agents = usual - dice.between(0..=2),
        }
    }
    // An arrival is cut down to the room that is left, so this one fills the game.
    let filling = dice.pick_mut(&mut draft.epochs).and_then(|epoch| epoch.arrive.last_mut());
    if let Some((_, agents)) = filling.filter(|_| dice.chance(50)) {
        *agents = MAX_AGENTS;
    }
}
