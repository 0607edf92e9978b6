//! Why an instance could not be built.

use std::ops::RangeInclusive;

/// A size that a family of instances does not come in.
///
/// ```
/// use shapcast_lowerbound::LowerBound;
///
/// assert!(LowerBound::new(51).unwrap_err().to_string().contains("50"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{family} comes in sizes {} to {}, not {size}", sizes.start(), sizes.end())]
pub struct Error {
    family: &'static str,
    size: u32,
    sizes: RangeInclusive<u32>,
}

pub(crate) fn require_size(
    family: &'static str,
    size: u32,
    sizes: RangeInclusive<u32>,
) -> Result<(), Error> {
    if sizes.contains(&size) { Ok(()) } else { Err(Error { family, size, sizes }) }
}
