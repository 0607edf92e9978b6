//! Starts inside the induction: any leaf-unbalanced tree, whether the dynamics can reach it or not.

use rustc_hash::FxHashMap;
use shapcast_duals::{Duals, Level};
use shapcast_dynamics::Dynamics;
use shapcast_metric::Vertex;

use super::{schedules, spaces};
use crate::sweep::Dice;
use crate::sweep::draft::{Draft, Space, StartVertex};

/// Small enough for a guide to edit.
pub(super) fn small(dice: &mut Dice) -> Draft {
    let count = 4 + dice.below(10);
    let mut draft = Draft::new(space(dice, count), count);
    plant(dice, &mut draft, Dynamics::EqP);
    draft
}

pub(super) fn large(dice: &mut Dice, count: usize) -> Draft {
    let mut draft = Draft::new(space(dice, count), count);
    draft.fix_space();
    plant(dice, &mut draft, Dynamics::EqP);
    draft
}

fn space(dice: &mut Dice, count: usize) -> Space {
    if dice.chance(50) { spaces::clusters(dice, count) } else { spaces::any(dice, count) }
}

/// Gives a draft random parents and loads, mended until the tree is leaf-unbalanced, and at times a schedule.
pub(super) fn plant(dice: &mut Dice, draft: &mut Draft, dynamics: Dynamics) {
    let count = draft.count();
    let (crowd, depth) = (dice.pick(&[2, 7, 60, 1000]), dice.pick(&[0, 50, 80]));
    let mut order: Vec<_> = (0..count).collect();
    dice.shuffle(&mut order[1..]);
    for i in 1..count {
        let parent = Some(if dice.chance(depth) { order[i - 1] } else { dice.pick(&order[..i]) });
        let agents = if dice.chance(40) { 1 } else { dice.spread(1..=crowd) };
        draft.start.push(StartVertex { at: order[i], parent, agents });
    }
    dice.shuffle(&mut draft.start);
    mend(draft);
    for i in 0..count - 1 {
        let has_child = draft.start.iter().any(|entry| entry.parent == Some(draft.start[i].at));
        draft.start[i].agents *= u64::from(!has_child || dice.chance(70));
    }
    if dice.chance(20) {
        draft.epochs = schedules::any(dice, count, dynamics);
    }
}

/// Where two non-leaves charge one cut, makes the later a leaf, and hangs its children from the first.
/// Each round leaves one non-leaf fewer, so this ends.
pub(super) fn mend(draft: &mut Draft) {
    if draft.start.is_empty() {
        return;
    }
    let metric = draft.metric().expect("a built-in generator makes a metric");
    let mut duals = Duals::new(metric.clone());
    duals.reveal(Vertex::new(draft.root));
    draft.start.iter().for_each(|entry| _ = duals.reveal(Vertex::new(entry.at)));
    loop {
        let (mut holders, mut heirs) = (FxHashMap::default(), vec![None; draft.count()]);
        // Parents come first, so the first on a cut is never below the later.
        for (v, parent) in non_leaves_top_down(draft) {
            let length = metric.distance(Vertex::new(v), Vertex::new(parent));
            let cut = Level::charged_by(length).and_then(|level| duals.cut(level, Vertex::new(v)));
            heirs[v] = cut.map(|cut| *holders.entry(cut).or_insert(v)).filter(|&first| first != v);
        }
        if heirs.iter().all(Option::is_none) {
            return;
        }
        for entry in &mut draft.start {
            entry.parent = entry.parent.map(|parent| heirs[parent].unwrap_or(parent));
            if heirs[entry.at].is_some() {
                entry.agents = 1;
            }
        }
    }
}

/// Each non-leaf of the start but the root, with its parent, depth first.
fn non_leaves_top_down(draft: &Draft) -> Vec<(usize, usize)> {
    let mut children = vec![Vec::new(); draft.count()];
    for entry in &draft.start {
        if let Some(parent) = entry.parent {
            children[parent].push((entry, parent));
        }
    }
    let (mut order, mut open) = (Vec::new(), children[draft.root].clone());
    while let Some((entry, parent)) = open.pop() {
        if entry.agents > 1 || !children[entry.at].is_empty() {
            order.push((entry.at, parent));
        }
        open.extend(&children[entry.at]);
    }
    order
}
