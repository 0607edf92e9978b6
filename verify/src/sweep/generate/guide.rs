//! Guided mutation. Each climb lives inside one run, so runs stay independent of each other.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use shapcast_dynamics::{Options, Record, Scenario, Step};

use super::{Table, trees};
use crate::sweep::draft::Draft;
use crate::sweep::trial::{Harness, move_budget};
use crate::sweep::{Dice, Trial};

/// Tries changes one at a time, and keeps each that scores no less.
fn climb<S: PartialOrd>(
    dice: &mut Dice,
    mut best: Draft,
    tries: u32,
    mut score: impl FnMut(Scenario) -> S,
) -> Draft {
    let mut rate = |draft: &Draft| draft.scenario().filter(trees::is_covered).map(&mut score);
    let mut record = if tries > 0 { rate(&best) } else { None };
    for _ in 0..tries {
        let mut draft = best.clone();
        (0..dice.between(1..=2)).for_each(|_| draft.mutate(dice));
        let rating = rate(&draft);
        if rating.is_some() && rating >= record {
            (best, record) = (draft, rating);
        }
    }
    best
}

/// The arrivals and moves of the engine alone; `None` if it panics or does not end.
fn scout(scenario: &Scenario, options: Options) -> Option<Vec<Record>> {
    let budget = move_budget(scenario) as usize;
    let is_choice = |record: &Record| matches!(record, Record::Arrive { .. } | Record::Move { .. });
    let play = || scenario.play(options).flatten().filter(is_choice).take(budget).collect();
    catch_unwind(AssertUnwindSafe(play)).ok().filter(|records: &Vec<_>| records.len() < budget)
}

/// Each distinct pair of steps in a row scores once, by how rare its second step is.
fn rarity(records: &[Record]) -> u32 {
    let (mut seen, mut before) = (BTreeMap::new(), None);
    for record in records {
        let Record::Move { step, vertex, rehang, .. } = record else {
            before = None;
            continue;
        };
        let worth = match step {
            Step::Balanced | Step::LeafToNonLeaf | Step::LeafToLeaf => 1,
            Step::NonLeafToNonLeaf | Step::NonLeafToLeaf => 4,
            Step::SpecialCut => 12,
            _ => 40,
        };
        // A rehang is rarer still if it goes past the mover, or leads to another.
        let rehung = rehang.iter().map(|hop| if hop.1 == *vertex { 40 } else { 100 }).sum::<u32>();
        seen.insert((before.replace(*step), *step, rehung), worth + rehung);
    }
    seen.values().sum()
}

pub(super) fn toward_rare_steps(table: &mut Table<'_>, draft: Draft, tries: u32) -> Draft {
    let options = table.options;
    let score = |scenario| scout(&scenario, options).map_or(u32::MAX, |records| rarity(&records));
    climb(&mut table.dice, draft, tries, score)
}

/// Climbs toward the failure of one inequality, drawn from those that the draft meets.
pub(super) fn toward_least_slack(table: &mut Table<'_>, draft: Draft) -> Draft {
    let harness = Harness { is_plain: false, ..table.harness.clone() };
    let (options, mut lots, mut target) = (table.options, table.dice.clone(), None);
    climb(&mut table.dice, draft, 10, |scenario| {
        let counts = harness.judge(&Trial::new(scenario, options), 0).counts;
        if target.is_none() {
            let measured = counts.checks().filter(|(_, count)| count.tightest().is_some());
            let mut ids: Vec<_> = measured.map(|(id, _)| id.to_owned()).collect();
            target = lots.pick_mut(&mut ids).cloned();
        }
        Some(counts.check(target.as_deref()?).tightest()?.ratio())
    })
}

/// Changes one length until the trace changes, and bisects to the tick where it does. Some comparison
/// is then an exact tie or one tick from it, and at a large scale no float can tell which.
pub(super) fn to_the_brink(table: &mut Table<'_>, mut draft: Draft) -> Draft {
    let (dice, options) = (&mut table.dice, table.options);
    let most =
        if draft.space.links().is_some() { (1 << 60) / draft.count() as u64 } else { 1 << 55 };
    let room = draft.space.numbers().iter().fold(most, |room, n| room.min(most / (**n).max(1)));
    let factor = if dice.chance(50) { 1 } else { 1 << room.max(1).ilog2() };
    draft.space.numbers().into_iter().for_each(|number| *number *= factor);

    let with = |i: usize, value| {
        let mut changed = draft.clone();
        *changed.space.numbers()[i] = value;
        changed
    };
    let trace = |draft: Draft| Some(scout(&draft.scenario().filter(trees::is_covered)?, options));
    let (known, mut numbers) = (trace(draft.clone()), draft.clone());
    let numbers = numbers.space.numbers();
    for _ in 0..numbers.len().min(6) {
        let i = dice.below(numbers.len());
        let (mut same, mut other) = (*numbers[i], dice.part(*numbers[i], 50..=150));
        if trace(with(i, other)) == known {
            continue;
        }
        while same.abs_diff(other) > 1 {
            let middle = same.midpoint(other);
            *(if trace(with(i, middle)) == known { &mut same } else { &mut other }) = middle;
        }
        let is_other = dice.chance(50) && trace(with(i, other)).is_some();
        return with(i, if is_other { other } else { same });
    }
    draft
}
