//! Guided mutation. Each climb lives inside one run, so runs stay independent of each other.
//!
//! A guide plays only the epochs that it cares about, from the tree that the earlier ones left. What it
//! then hands back is the whole run, and only that is checked and counted.

use shapcast_dynamics::{Options, Record, Step};

use super::scout::{Scouted, is_covered, resumed_at, scout};
use super::{Setup, trees};
use crate::Check;
use crate::sweep::draft::Draft;
use crate::sweep::harness::{Harness, SecondOpinions};
use crate::sweep::report::RunCounts;
use crate::sweep::{Dice, Trial};

/// From the empty game, the rare steps come in the last epochs, when the roads empty.
const LAST_EPOCHS: usize = 2;
const TRIES_FOR_LESS_SLACK: u32 = 6;
const TRIES_FOR_A_BRINK: usize = 6;

/// Tries changes one at a time, and keeps each that scores no less. `None` is no score at all.
fn climb<S: PartialOrd>(
    dice: &mut Dice,
    mut best: Draft,
    tries: u32,
    mut score: impl FnMut(&Draft) -> Option<S>,
) -> Draft {
    let Some(mut record) = score(&best) else { return best };
    for _ in 0..tries {
        let mut draft = best.clone();
        (0..dice.between(1..=2)).for_each(|_| draft.mutate(dice));
        let Some(rating) = score(&draft) else { continue };
        // A change may upset the epochs that are not played, so there it has to earn its place.
        if rating > record || (rating == record && !draft.is_resumed()) {
            (best, record) = (draft, rating);
        }
    }
    best
}

/// Each distinct pair of steps in a row scores once, by how rare its second step is.
fn rarity(records: &[Record]) -> u32 {
    const COMMON: u32 = 1;
    const UNCOMMON: u32 = 4;
    const RARE: u32 = 12;
    const REHANG: u32 = 40;
    const REHANG_ELSEWHERE: u32 = 100;
    /// The rules had no move.
    const FALLBACK: u32 = 40;

    let (mut pairs, mut before) = (Vec::new(), None);
    for record in records {
        let Record::Move { step, vertex, rehang, .. } = record else {
            before = None;
            continue;
        };
        let mut worth = match step {
            Step::Balanced | Step::LeafToNonLeaf | Step::LeafToLeaf => COMMON,
            Step::NonLeafToNonLeaf | Step::NonLeafToLeaf => UNCOMMON,
            Step::SpecialCut => RARE,
            _ => FALLBACK,
        };
        for (_, target) in rehang {
            worth += if target == vertex { REHANG } else { REHANG_ELSEWHERE };
        }
        pairs.push((before.replace(*step), *step, worth));
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs.iter().map(|&(_, _, worth)| worth).sum()
}

pub(super) fn toward_rare_steps(setup: &mut Setup<'_>, draft: Draft, tries: u32) -> Draft {
    let options = setup.options;
    let skipped =
        if draft.start.is_empty() { draft.epochs.len().saturating_sub(LAST_EPOCHS) } else { 0 };
    let Some(resumed) = resumed_at(&draft, skipped, options) else { return draft };
    let score = |draft: &Draft| match scout(draft, options, usize::MAX) {
        Scouted::Refused => None,
        Scouted::Broken => Some(u32::MAX),
        Scouted::Played(records) => Some(rarity(&records)),
    };
    climb(&mut setup.dice, resumed, tries, score).whole()
}

/// Climbs toward the failure of one inequality, drawn from those that the draft meets, in the epoch where
/// it is tightest. The run ends with that epoch.
pub(super) fn toward_least_slack(setup: &mut Setup<'_>, mut draft: Draft) -> Draft {
    let harness = Harness { is_plain: false, ..setup.harness.clone() };
    let options = setup.options;
    let judge = |draft: &Draft| {
        let trial = Trial::new(draft.scenario()?, options);
        Some(harness.judge(&trial, 0, SecondOpinions::Without).counts)
    };
    draft.drop_idle_epochs();
    let Some(counts) = judge(&draft) else { return draft };
    let checks = 0..Check::ALL.len() + counts.conjectures.len();
    let mut met: Vec<_> =
        checks.filter_map(|check| Some((check, tightest(&counts, check)?))).collect();
    let Some(&mut (check, Slack { line, .. })) = setup.dice.pick_mut(&mut met) else {
        return draft;
    };
    // The header is line 1, and the end belongs to the last epoch.
    let Scouted::Played(records) = scout(&draft, options, line as usize - 1) else { return draft };
    let epoch = records.iter().rev().find_map(Record::epoch).unwrap_or(0) as usize;
    draft.epochs.truncate(epoch);
    let Some(resumed) = resumed_at(&draft, epoch.saturating_sub(1), options) else { return draft };
    let score = |draft: &Draft| {
        if !is_covered(draft, options) {
            return None;
        }
        Some(tightest(&judge(draft)?, check)?.ratio)
    };
    climb(&mut setup.dice, resumed, TRIES_FOR_LESS_SLACK, score).whole()
}

/// Where an inequality was tightest.
#[derive(Clone, Copy)]
struct Slack {
    ratio: f64,
    line: u64,
}

/// The checks are numbered from the checker's statements on to the user's conjectures.
fn tightest(counts: &RunCounts, check: usize) -> Option<Slack> {
    let Some(&statement) = Check::ALL.get(check) else {
        let case = counts.conjectures.get(check - Check::ALL.len())?.tightest()?;
        return Some(Slack { ratio: case.ratio(), line: case.line() });
    };
    let (ratio, line) = counts.summary.as_ref()?.tally(statement).tightest()?;
    Some(Slack { ratio, line })
}

/// Changes one length until the trace changes, and bisects to the tick where it does. Some comparison
/// is then an exact tie or one tick from it, and at a large scale no float can tell which.
pub(super) fn to_the_brink(setup: &mut Setup<'_>, mut draft: Draft) -> Draft {
    let (dice, options) = (&mut setup.dice, setup.options);
    if dice.chance(50) {
        draft.enlarge();
        // Distances between points are rounded up, so at another scale the cuts may differ.
        trees::mend(&mut draft);
    }
    let Scouted::Played(known) = scout(&draft, options, usize::MAX) else { return draft };
    let numbers: Vec<u64> = draft.space.numbers().into_iter().map(|number| *number).collect();
    for _ in 0..numbers.len().min(TRIES_FOR_A_BRINK) {
        let slot = dice.below(numbers.len());
        let ends = Brink { same: numbers[slot], other: dice.part(numbers[slot], 50..=150) };
        let epoch = match scout(&with_number(&draft, slot, ends.other), options, known.len()) {
            Scouted::Played(changed) => match known.iter().zip(&changed).find(|(a, b)| a != b) {
                Some((a, b)) => a.epoch().min(b.epoch()).unwrap_or(0) as usize,
                None => continue,
            },
            Scouted::Refused | Scouted::Broken => 0,
        };
        let Some(brink) = bisect(&draft, slot, ends, epoch, options) else { continue };
        let value = if dice.chance(50) { brink.same } else { brink.other };
        let found = with_number(&draft, slot, value);
        if is_covered(&found, options) {
            return found;
        }
    }
    draft
}

/// Two values of one number: with the first an epoch goes as it did, and with the second it does not.
struct Brink {
    same: u64,
    other: u64,
}

fn bisect(
    draft: &Draft,
    slot: usize,
    mut brink: Brink,
    epoch: usize,
    options: Options,
) -> Option<Brink> {
    let mut cut = draft.clone();
    cut.epochs.truncate(epoch);
    let mut resumed = resumed_at(&cut, epoch.saturating_sub(1), options)?;
    let mut play = |value, most| {
        *resumed.space.numbers()[slot] = value;
        scout(&resumed, options, most)
    };
    let Scouted::Played(mut known) = play(brink.same, usize::MAX) else { return None };
    // What follows the first difference need not be played.
    let agreeing = match play(brink.other, known.len()) {
        Scouted::Played(changed) => known.iter().zip(&changed).position(|(a, b)| a != b)?,
        Scouted::Refused | Scouted::Broken => 0,
    };
    known.truncate(agreeing + 1);
    while brink.same.abs_diff(brink.other) > 1 {
        let middle = brink.same.midpoint(brink.other);
        if matches!(play(middle, known.len()), Scouted::Played(records) if records == known) {
            brink.same = middle;
        } else {
            brink.other = middle;
        }
    }
    Some(brink)
}

fn with_number(draft: &Draft, slot: usize, value: u64) -> Draft {
    let mut changed = draft.clone();
    *changed.space.numbers()[slot] = value;
    changed
}

#[cfg(test)]
mod tests {
    use shapcast_metric::Geometry;

    use super::*;
    use crate::sweep::draft::{Space, StartVertex};

    #[test]
    fn a_start_that_rounding_alone_kept_covered_is_covered_at_the_brink() {
        // The two non-leaves are 2 apart, the radius of their cuts. At a larger scale they are 1.42 apart.
        let places = vec![[0, 0], [20, 0], [21, 1]];
        let mut draft = Draft::new(Space::Plane(Geometry::Euclidean, places), 3);
        draft.start.extend([1, 2].map(|at| StartVertex { at, parent: Some(0), agents: 2 }));
        let mut enlarged = draft.clone();
        enlarged.enlarge();
        let options = Options::default();
        assert!(is_covered(&draft, options) && !is_covered(&enlarged, options));

        let harness = Harness::default();
        for run in 0..20 {
            let mut setup = Setup::new(Dice::new(0, run), &harness);
            assert!(is_covered(&to_the_brink(&mut setup, draft.clone()), options));
        }
    }
}
