//! Epochs for a network that comes with none.

use std::num::NonZeroUsize;

use shapcast_metric::Vertex;

use crate::dice::Dice;
use crate::{Epoch, Error};

/// A chance is drawn to as many bits as a float holds.
const CHANCE_BITS: u32 = f64::MANTISSA_DIGITS;

/// A rule that brings one agent to each terminal. By default they come in the order given, one an
/// epoch, and stay.
///
/// ```
/// use shapcast_dynamics::Schedule;
/// use shapcast_dynamics::metric::Vertex;
///
/// let terminals: Vec<_> = Vertex::all(10).collect();
/// let schedule = Schedule::new().shuffled().with_batch(4.try_into()?).with_churn(0.3)?.with_seed(7);
/// assert_eq!(schedule.epochs(&terminals).len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Schedule {
    is_shuffled: bool,
    batch: Option<NonZeroUsize>,
    churn: f64,
    seed: u64,
}

impl Schedule {
    /// The default rule.
    pub fn new() -> Self {
        Self::default()
    }

    /// Brings the agents in an order drawn from the seed.
    #[must_use]
    pub fn shuffled(self) -> Self {
        Self { is_shuffled: true, ..self }
    }

    /// Brings this many agents in each epoch.
    #[must_use]
    pub fn with_batch(self, batch: NonZeroUsize) -> Self {
        Self { batch: Some(batch), ..self }
    }

    /// For each arrival, with this probability, one agent from an earlier epoch departs, drawn evenly
    /// from those present. Refuses a number outside 0 to 1.
    pub fn with_churn(self, churn: f64) -> Result<Self, Error> {
        if (0.0..=1.0).contains(&churn) {
            Ok(Self { churn, ..self })
        } else {
            Err(Error::new(
                "churn",
                format!("{churn} is no probability; give a number from 0 to 1, such as 0.3"),
            ))
        }
    }

    /// Sets the seed of the order and the churn.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether it gives what the default rule gives, whatever its seed.
    #[cfg(feature = "read")]
    pub(crate) fn is_default(&self) -> bool {
        !self.is_shuffled && self.batch.is_none_or(|batch| batch.get() == 1) && self.churn == 0.0
    }

    /// The epochs for these terminals.
    pub fn epochs(&self, terminals: &[Vertex]) -> Vec<Epoch> {
        // The game draws from the seed itself; this keeps the two streams unrelated.
        let mut dice = Dice::new(!self.seed);
        let mut order = terminals.to_vec();
        if self.is_shuffled {
            (1..order.len()).rev().for_each(|i| order.swap(i, dice.below(i + 1)));
        }
        let threshold = (self.churn * (1u64 << CHANCE_BITS) as f64) as u64;
        let mut present: Vec<Vertex> = Vec::new();
        let epoch = |batch: &[Vertex]| {
            let mut epoch = batch.iter().fold(Epoch::new(), |epoch, &v| epoch.arrive(v));
            for _ in batch {
                let draw = dice.word() >> (u64::BITS - CHANCE_BITS);
                if draw < threshold && !present.is_empty() {
                    epoch = epoch.depart(present.swap_remove(dice.below(present.len())));
                }
            }
            present.extend_from_slice(batch);
            epoch
        };
        order.chunks(self.batch.map_or(1, NonZeroUsize::get)).map(epoch).collect()
    }
}
