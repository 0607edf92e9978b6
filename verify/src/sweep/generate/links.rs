//! Games on a graph's own links, where many vertices hold no agent.

use shapcast_dynamics::{Dynamics, Sharing};

use super::{Setup, limits, schedules, spaces};
use crate::sweep::Dice;
use crate::sweep::draft::{Draft, Link, Space, StartVertex};

/// A sparse graph with lengths of any kind.
pub(super) fn wired(setup: &mut Setup<'_>) -> Draft {
    let dice = &mut setup.dice;
    let kinds = [
        spaces::graph,
        spaces::graph,
        spaces::ties,
        spaces::knots,
        spaces::near_ties,
        spaces::huge_range,
    ];
    let count = 3 + dice.below(21);
    let mut space = dice.pick(&kinds)(dice, count);
    let links = space.links().map(std::mem::take).expect("these spaces are made of links");
    game(setup, links, count)
}

/// A grid, whose paths are long and often tie.
pub(super) fn grid(setup: &mut Setup<'_>) -> Draft {
    let dice = &mut setup.dice;
    let (width, height, longest) = (2 + dice.below(6), 2 + dice.below(6), dice.pick(&[1, 3, 100]));
    let count = width * height;
    let mut numbers: Vec<_> = (0..count).collect();
    dice.shuffle(&mut numbers);
    let across = (0..count).filter(|cell| (cell + 1) % width != 0).map(|cell| [cell, cell + 1]);
    let down = (width..count).map(|cell| [cell - width, cell]);
    let link = |cells: [usize; 2]| Link {
        ends: cells.map(|cell| numbers[cell]),
        length: 12 * dice.between(1..=longest),
    };
    let links = across.chain(down).map(link).collect();
    game(setup, links, count)
}

/// A run of any dynamics, with agents on only the first few vertices, at times from a tree of links.
fn game(setup: &mut Setup<'_>, links: Vec<Link>, count: usize) -> Draft {
    let dice = &mut setup.dice;
    let dynamics = dice.pick(&[Dynamics::EqP, Dynamics::NonEqP, Dynamics::TwoPhase]);
    setup.options = setup.options.with_dynamics(dynamics).with_sharing(Sharing::Links);
    let start = if dice.chance(40) { winding_tree(dice, &links, count) } else { Vec::new() };
    let mut draft = Draft::new(Space::Graph(links), count);
    draft.start = start;
    let terminals = 2 + dice.below(count - 1);
    // On links every dynamics takes the responses and the chosen departures of NON-EQ-P.
    draft.epochs = schedules::any(dice, terminals, Dynamics::NonEqP);
    if dice.chance(5) {
        limits::swell(dice, &mut draft);
    }
    draft
}

/// A tree that grows from the root by random links, however long. It is far from an equilibrium, and
/// makes newcomers cross links against their flow.
fn winding_tree(dice: &mut Dice, links: &[Link], count: usize) -> Vec<StartVertex> {
    let mut links = links.to_vec();
    dice.shuffle(&mut links);
    let (mut tree, mut is_in_tree) = (Vec::new(), vec![false; count]);
    is_in_tree[0] = true;
    let crowd = dice.pick(&[1, 3, 60]);
    for _ in 0..=dice.below(count - 1) {
        let mut ways = links.iter().flat_map(|&Link { ends: [a, b], .. }| [(a, b), (b, a)]);
        if let Some((at, parent)) = ways.find(|&(at, parent)| is_in_tree[parent] && !is_in_tree[at])
        {
            is_in_tree[at] = true;
            tree.push(StartVertex { at, parent: Some(parent), agents: dice.spread(1..=crowd) });
        }
    }
    tree
}
