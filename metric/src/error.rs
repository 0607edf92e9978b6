//! Why a number or a metric was refused.

use crate::{Vertex, Violation};

/// Why a number or a metric was refused.
///
/// ```
/// use shapcast_metric::{Graph, Vertex};
///
/// let error = Graph::new(3, [(Vertex::new(0), Vertex::new(1), 5)]).unwrap_err();
/// let names = ["Bern", "Basel", "Chur"].map(String::from);
/// assert!(error.with_names(&names).starts_with(r#"no path joins "Bern" and "Chur""#));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a finite decimal or a fraction.
    #[error("{0:?} is not a number; write a decimal such as 12.5 or a fraction such as 7/3")]
    NotANumber(String),
    /// A length is below zero.
    #[error("the length {0} is negative; lengths must be 0 or more")]
    Negative(String),
    /// A length does not fit in [`MAX_DISTANCE`](crate::MAX_DISTANCE) ticks.
    #[error("the length {0} is above 2^62 ticks of {1}; use a larger unit or fewer digits")]
    TooLong(String, String),
    /// A length is not a multiple of the tick.
    #[error("the length {0} is not a whole number of ticks of {1}; use a finer tick")]
    BetweenTicks(String, String),
    /// A tick is not above zero.
    #[error("the tick {0} is not above 0")]
    BadTick(String),
    /// The lengths have no common tick of a usable size.
    #[error("the lengths have no common denominator below 2^256; round them to fewer digits")]
    NoCommonTick,
    /// An edge names a vertex past the last.
    #[error("an edge ends at vertex {0:?}, which is past the last vertex")]
    NoSuchVertex(Vertex),
    /// No path joins two vertices.
    #[error("no path joins {0:?} and {1:?}; add an edge, or remove the unreachable vertex")]
    Disconnected(Vertex, Vertex),
    /// A shortest path is too long to add up safely.
    #[error("the path from {0:?} to {1:?} is above 2^61 ticks; use a larger unit or fewer digits")]
    PathTooLong(Vertex, Vertex),
    /// A row of a matrix has the wrong length.
    #[error("the row of {0:?} does not have one entry for each vertex")]
    NotSquare(Vertex),
    /// A law of metrics is broken.
    #[error("not a metric: {0}")]
    NotAMetric(#[from] Violation),
    /// A point cannot be placed, for the reason given.
    #[error("point {0:?} {1}")]
    BadPoint(Vertex, &'static str),
    /// The radius of a sphere is out of range.
    #[error("the radius {0} is not between 1 and 10^8")]
    BadRadius(String),
    /// Two vertices have the same name.
    #[error("two vertices are named {0:?}; give each its own name")]
    RepeatedName(String),
    /// A name that no vertex has, then the most similar one that some vertex has.
    #[error("no vertex is named {0:?}; the closest name is {1:?}")]
    UnknownName(String, String),
    /// The number of names, then the different number of vertices.
    #[error("there are {0} names for {1} vertices")]
    NameCount(usize, usize),
}

impl Error {
    /// The message, with each vertex shown by its name.
    pub fn with_names(&self, names: &[String]) -> String {
        let message = self.to_string();
        let mentions_vertices = matches!(
            self,
            Self::Disconnected(..)
                | Self::PathTooLong(..)
                | Self::NotSquare(_)
                | Self::NotAMetric(_)
                | Self::BadPoint(..)
        );
        if !mentions_vertices {
            return message;
        }
        // These messages hold no user text, so `#` always starts a vertex.
        let mut parts = message.split('#');
        let mut named = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let digits = part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len());
            match part[..digits].parse().ok().and_then(|index: usize| names.get(index)) {
                Some(name) => named += &format!("{name:?}{}", &part[digits..]),
                None => named += &format!("#{part}"),
            }
        }
        named
    }
}
