//! Starts inside the induction: any leaf-unbalanced tree, whether the dynamics can reach it or not.

use std::collections::BTreeMap;

use shapcast_dynamics::{Class, Dynamics, Engine, Options, Scenario};

use super::{schedules, spaces};
use crate::sweep::Dice;
use crate::sweep::draft::{Draft, Seat};

/// Whether Lemma 12 speaks of the scenario's first tree.
pub(super) fn is_covered(scenario: &Scenario) -> bool {
    let options = Options::default().with_engine(Engine::Reference);
    scenario.start().vertices().is_empty()
        || scenario.game(options).class() <= Some(Class::LeafUnbalanced)
}

pub(super) fn small(dice: &mut Dice) -> Draft {
    let count = 4 + dice.below(10);
    any(dice, count)
}

/// Random parents and loads, often on clustered points, mended until the tree is leaf-unbalanced.
pub(super) fn any(dice: &mut Dice, count: usize) -> Draft {
    let space = if dice.chance(50) { spaces::clusters } else { spaces::any };
    let mut draft = Draft::new(space(dice, count), count);
    let (crowd, depth) = (dice.pick(&[2, 7, 60, 1000]), dice.pick(&[0, 50, 80]));
    let mut order: Vec<_> = (0..count).collect();
    dice.shuffle(&mut order[1..]);
    for i in 1..count {
        let parent = Some(if dice.chance(depth) { order[i - 1] } else { dice.pick(&order[..i]) });
        let agents = if dice.chance(40) { 1 } else { dice.spread(1..=crowd) };
        draft.start.push(Seat { at: order[i], parent, agents });
    }
    dice.shuffle(&mut draft.start);
    mend(&mut draft);
    for i in 0..count - 1 {
        let has_child = draft.start.iter().any(|seat| seat.parent == Some(draft.start[i].at));
        draft.start[i].agents *= u64::from(!has_child || dice.chance(70));
    }
    if dice.chance(20) {
        draft.beats = schedules::any(dice, count, Dynamics::EqP);
    }
    draft
}

/// Where two non-leaves charge one cut, makes the later a leaf, and hangs its children from the first.
/// Each round leaves one non-leaf fewer, so this ends.
fn mend(draft: &mut Draft) {
    loop {
        let scenario = draft.scenario().expect("the parents form a tree");
        let game = scenario.game(Options::default().with_engine(Engine::Reference));
        let tree = game.tree().expect("EQ-P has a tree");
        // Parents come first, so the first on a cut is never below the later.
        let non_leaves = tree.subtree(tree.root()).filter(|&v| !tree.is_leaf(v));
        let (mut holders, mut heirs) = (BTreeMap::new(), BTreeMap::new());
        for (v, cut) in non_leaves.filter_map(|v| Some((v.index(), game.charge(v)?))) {
            let holder = *holders.entry(cut).or_insert(v);
            heirs.extend((holder != v).then_some((v, holder)));
        }
        if heirs.is_empty() {
            return;
        }
        for seat in &mut draft.start {
            seat.parent = seat.parent.map(|parent| *heirs.get(&parent).unwrap_or(&parent));
            seat.agents = if heirs.contains_key(&seat.at) { 1 } else { seat.agents };
        }
    }
}
