//! Whether Rosenthal's potential falls, for crowds far too large to add up.

use std::cmp::Ordering;

use shapcast_metric::{Rational, Ticks};
use shapcast_routing::Potential;
use smallvec::SmallVec;

use super::arithmetic::{Arithmetic, Estimate};

/// The fractions from `1/i` on are bounded in runs of `i / fineness`, or at 0 in one run.
const FINENESS: [u64; 3] = [0, 2, 16];

const SHORT_LIST: usize = 16;

/// An edge whose load a move changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LoadChange {
    pub(crate) length: Ticks,
    pub(crate) before: u64,
    pub(crate) after: u64,
}

impl LoadChange {
    fn reversed(self) -> Self {
        Self { before: self.after, after: self.before, ..self }
    }
}

/// How far the potential falls, as a formula.
pub(crate) fn fall(changes: impl Iterator<Item = LoadChange> + Clone) -> Potential {
    Potential::of_edges(changes.clone().map(|change| (change.length, change.before)))
        - Potential::of_edges(changes.map(|change| (change.length, change.after)))
}

/// Whether two short lists hold the same changes, in any order. Then the potential falls alike by both.
pub(crate) fn are_alike(
    first: &[LoadChange],
    mut second: impl Iterator<Item = LoadChange>,
) -> bool {
    if first.len() > SHORT_LIST {
        return false;
    }
    let mut unmatched = SmallVec::<[LoadChange; SHORT_LIST]>::from_slice(first);
    let is_matched = |change| {
        let place = unmatched.iter().position(|&other| other == change);
        place.map(|place| unmatched.swap_remove(place)).is_some()
    };
    second.all(is_matched) && unmatched.is_empty()
}

/// Whether the potential strictly falls; `None` if neither bounds nor a short exact sum can tell.
pub(crate) fn falls(changes: &[LoadChange], arithmetic: Arithmetic) -> Option<bool> {
    for fineness in FINENESS {
        let freed = changes.iter().flat_map(|&change| runs(change, fineness));
        let added = changes.iter().flat_map(|change| runs(change.reversed(), fineness));
        if compare(freed.clone().map(Run::least), added.clone().map(Run::most), arithmetic).is_gt()
        {
            return Some(true);
        }
        if compare(freed.map(Run::most), added.map(Run::least), arithmetic).is_le() {
            return Some(false);
        }
    }
    fall(changes.iter().copied()).exact().map(|fall| fall > Rational::ZERO)
}

/// The sum `length/first + ... + length/last`.
#[derive(Clone, Copy)]
struct Run {
    length: Ticks,
    first: u64,
    last: u64,
}

#[derive(Clone, Copy)]
struct Fraction {
    numerator: i128,
    denominator: u64,
}

impl Run {
    fn least(self) -> Fraction {
        self.all_at(self.last)
    }

    fn most(self) -> Fraction {
        self.all_at(self.first)
    }

    fn all_at(self, denominator: u64) -> Fraction {
        let numerator = i128::from(self.length) * i128::from(self.last - self.first + 1);
        Fraction { numerator, denominator }
    }
}

/// The terms that an edge loses. One whose load rises loses none.
fn runs(change: LoadChange, fineness: u64) -> impl Iterator<Item = Run> + Clone {
    let LoadChange { length, before, after } = change;
    let run_after = move |done: u64| {
        let count = done.checked_div(fineness).unwrap_or(before).max(1);
        (done < before).then(|| Run { length, first: done + 1, last: before.min(done + count) })
    };
    std::iter::successors(run_after(after), move |run| run_after(run.last))
}

fn compare<L, R>(left: L, right: R, arithmetic: Arithmetic) -> Ordering
where
    L: Iterator<Item = Fraction> + Clone,
    R: Iterator<Item = Fraction> + Clone,
{
    let add = |sum: Estimate, term: Fraction| {
        sum + Estimate { value: term.numerator as f64 / term.denominator as f64, terms: 1.0 }
    };
    let exact = |term: Fraction| Rational::new(term.numerator, term.denominator.into());
    let zero = Estimate::default();
    arithmetic
        .order(left.clone().fold(zero, add), right.clone().fold(zero, add))
        .unwrap_or_else(|| left.map(exact).sum::<Rational>().cmp(&right.map(exact).sum()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sweep::Dice;

    #[test]
    fn the_sign_is_that_of_the_exact_sum() {
        let mut dice = Dice::new(2, 0);
        for _ in 0..300 {
            let mut change = || LoadChange {
                length: dice.between(0..=6),
                before: dice.between(0..=50),
                after: dice.between(0..=50),
            };
            let (first, second) = (change(), change());
            for changes in [[first, second], [first, first.reversed()]] {
                let due = fall(changes.into_iter()).exact().unwrap() > Rational::ZERO;
                assert_eq!(falls(&changes, Arithmetic::Filtered), Some(due), "{changes:?}");
            }
        }
    }

    #[test]
    fn lists_are_alike_only_with_each_change_as_often() {
        let [a, b] = [1, 2].map(|length| LoadChange { length, before: 2, after: 1 });
        let alike = |first: &[_], second: &[_]| are_alike(first, second.iter().copied());
        assert!(alike(&[a, b, a], &[b, a, a]));
        assert!(!alike(&[a, b, a], &[a, b, b]) && !alike(&[a, a], &[a]) && !alike(&[a], &[a, a]));
        assert!(!alike(&[a], &[a.reversed()]));
    }

    #[test]
    fn a_crowd_is_bounded_or_left_unjudged() {
        let crowd = 10u64.pow(18);
        let moves_to = |length| {
            let left = LoadChange { length: 100, before: crowd, after: 0 };
            falls(&[left, LoadChange { length, ..left.reversed() }], Arithmetic::Filtered)
        };
        assert_eq!([90, 100, 101, 110].map(moves_to), [Some(true), Some(false), None, Some(false)]);
    }
}
