//! The draws of one run.

use std::ops::RangeInclusive;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// Seeded draws, the same on every platform. A generator must use no other source of chance.
///
/// ```
/// use shapcast_verify::sweep::Dice;
///
/// let draw = |run| Dice::new(0, run).between(1..=1_000_000);
/// assert_eq!(draw(5), draw(5));
/// assert_ne!(draw(5), draw(6));
/// ```
#[derive(Clone, Debug)]
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// The dice of one run of the sweep with this seed.
    pub fn new(seed: u64, run: u64) -> Self {
        // The seed is scrambled first, so that near seeds do not share their runs.
        let base = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(base ^ run))
    }

    /// A uniform number in a range.
    ///
    /// # Panics
    /// If the range is empty.
    pub fn between(&mut self, range: RangeInclusive<u64>) -> u64 {
        assert!(!range.is_empty(), "cannot draw from the empty range {range:?}");
        let count = u128::from(range.end() - range.start()) + 1;
        range.start() + ((u128::from(self.0.next_u64()) * count) >> 64) as u64
    }

    /// A uniform index into `count` things.
    ///
    /// # Panics
    /// If `count` is 0.
    pub fn below(&mut self, count: usize) -> usize {
        self.between(1..=count as u64) as usize - 1
    }

    /// A number in a range, each bit length being as likely as any other.
    ///
    /// # Panics
    /// If the range is empty.
    pub fn spread(&mut self, range: RangeInclusive<u64>) -> u64 {
        let (low, high) = range.into_inner();
        let bits = self.between(u64::from(low.max(1).ilog2())..=u64::from(high.max(1).ilog2()));
        let least = if bits == 0 { low } else { low.max(1 << bits) };
        self.between(least..=high.min(u64::MAX >> (63 - bits)))
    }

    /// True this many times in a hundred.
    pub fn chance(&mut self, percent: u64) -> bool {
        self.between(1..=100) <= percent
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// One of some items, in proportion to its weight.
    pub(crate) fn weighted<T>(&mut self, items: impl Iterator<Item = (u64, T)> + Clone) -> T {
        let mut ticket = self.between(1..=items.clone().map(|(weight, _)| weight).sum());
        for (weight, item) in items {
            if ticket <= weight {
                return item;
            }
            ticket -= weight;
        }
        unreachable!("the ticket is at most the sum of the weights")
    }

    pub(super) fn pick_mut<'a, T>(&mut self, items: &'a mut [T]) -> Option<&'a mut T> {
        (!items.is_empty()).then(|| &mut items[self.below(items.len())])
    }

    /// Between these percentages of `whole`.
    pub(crate) fn part(&mut self, whole: u64, percent: RangeInclusive<u64>) -> u64 {
        let part = |percent: u64| {
            u64::try_from(u128::from(whole) * u128::from(percent) / 100).unwrap_or(u64::MAX)
        };
        self.between(part(*percent.start())..=part(*percent.end()))
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, self.below(i + 1)));
    }
}
