//! Why there is no picture.

use std::fmt::Display;

/// Why there is no picture: the place, the cause and the mend.
///
/// ```
/// use shapcast_draw::View;
///
/// let error = View::default().with_zoom(100.0).unwrap_err();
/// assert_eq!(error.to_string(), "give a zoom from 0.25 to 16");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }
}

pub(crate) fn require(holds: bool, why: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error(why())) }
}
