//! A share of a sweep's runs.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::sweep::Error;

/// Shard `K/N` makes every `N`th run, from index `K - 1` on. `1/1`, the default, is the whole sweep.
///
/// ```
/// use shapcast_verify::sweep::Shard;
///
/// let shard: Shard = "2/3".parse()?;
/// assert_eq!(shard.share_of(10), 3); // Runs 1, 4 and 7.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    number: u32,
    count: u32,
}

impl Shard {
    /// Shard `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        if (1..=count).contains(&number) {
            Ok(Self { number, count })
        } else {
            Err(Error(format!("there is no shard {number}/{count}; K in K/N goes from 1 to N")))
        }
    }

    /// `K`.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// `N`.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// How many of a sweep's runs fall to this shard.
    pub fn share_of(&self, runs: u64) -> u64 {
        runs.saturating_sub(u64::from(self.number - 1)).div_ceil(self.count.into())
    }

    /// The index of the run that it makes after `done` others.
    pub(in crate::sweep) fn index(&self, done: u64) -> u64 {
        done * u64::from(self.count) + u64::from(self.number - 1)
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, count: 1 }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        let (number, count) =
            parts.ok_or_else(|| Error(format!("{text:?} is no shard; write K/N, as in 2/4")))?;
        Self::new(number, count)
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
