//! Starts inside the induction: any leaf-unbalanced tree, whether the dynamics can reach it or not.

use shapcast_dynamics::{Class, Dynamics, Options, Scenario};

use super::{schedules, spaces};
use crate::sweep::Dice;
use crate::sweep::draft::{Draft, Seat};

/// Whether Lemma 12 speaks of the scenario's first tree.
pub(super) fn is_covered(scenario: &Scenario) -> bool {
    scenario.start().vertices().is_empty()
        || scenario.game(Options::default()).class() <= Some(Class::LeafUnbalanced)
}

/// Random parents and loads, mostly on clustered points, drawn until the tree is leaf-unbalanced.
pub(super) fn any(dice: &mut Dice) -> Draft {
    let mut count = 4 + dice.below(10);
    loop {
        let space = if dice.chance(70) { spaces::clusters } else { spaces::any };
        let mut draft = Draft::new(space(dice, count), count);
        let (crowd, depth) = (dice.pick(&[2, 7, 60, 1000]), dice.pick(&[0, 50, 80]));
        let mut order: Vec<_> = (0..count).collect();
        dice.shuffle(&mut order[1..]);
        for i in 1..count {
            let parent =
                Some(if dice.chance(depth) { order[i - 1] } else { dice.pick(&order[..i]) });
            let agents = if dice.chance(40) { 1 } else { dice.spread(1..=crowd) };
            draft.start.push(Seat { at: order[i], parent, agents });
        }
        for i in 0..count - 1 {
            let has_child = draft.start.iter().any(|seat| seat.parent == Some(draft.start[i].at));
            draft.start[i].agents *= u64::from(!has_child || dice.chance(70));
        }
        dice.shuffle(&mut draft.start);
        if dice.chance(20) {
            draft.beats = schedules::any(dice, count, Dynamics::EqP);
        }
        // One edge alone is balanced, so this ends.
        if count == 2 || draft.scenario().is_some_and(|scenario| is_covered(&scenario)) {
            return draft;
        }
        count -= usize::from(dice.chance(20) && count > 3) + usize::from(count == 3);
    }
}
