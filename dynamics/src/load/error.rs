//! Why an input was refused.

use std::fmt::Display;

use shapcast_metric::read;

/// Why an input was refused: the file, the place, the cause and the mend. A mend spells an option as the
/// command line does.
///
/// ```
/// use shapcast_dynamics::load::Input;
/// use shapcast_dynamics::metric::read::Options;
///
/// let error = Input::open("absent.gml", &Options::new()).unwrap_err();
/// assert!(error.to_string().starts_with("absent.gml: cannot read it"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(super) String);

impl Error {
    pub(super) fn at(place: &str, cause: impl Display) -> Self {
        Self(format!("{place}: {cause}"))
    }
}

impl From<read::Error> for Error {
    fn from(error: read::Error) -> Self {
        Self(error.to_string())
    }
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self(error.to_string())
    }
}
