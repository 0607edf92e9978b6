//! What a caller may settle that a file leaves open.

use std::str::FromStr;

use super::Format;
use crate::{Limits, Rational};

/// The character between the whole part of a number and its fraction.
///
/// ```
/// use shapcast_metric::read::{DecimalMark, Options, Source};
///
/// let options = Options::new().with_decimal(DecimalMark::Comma);
/// let source = Source::from_reader("roads.csv", "from;to;km\na;b;1.250\n".as_bytes(), &options)?;
/// assert_eq!(source.instance(&options)?.mst(), Some(1250.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What stands for "no edge" in place of a length. An infinite length always does in a matrix.
///
/// ```
/// use shapcast_metric::read::{NoEdge, Options, Source};
///
/// let options = Options::new().with_no_edge("0".parse::<NoEdge>()?);
/// let source = Source::from_reader("in", "0 4 0\n4 0 3\n0 3 0\n".as_bytes(), &options)?;
/// assert_eq!(source.instance(&options)?.edge_count(), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoEdge {
    /// Nothing does: a 0 is a length. It parses from `none`.
    Nothing,
    /// An empty cell, a dash, `NA` or `NaN`. It parses from `blank`.
    Blank,
    /// This number, such as 0, -1 or 9999.
    Number(Rational),
}

impl FromStr for NoEdge {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::Nothing),
            "blank" => Ok(Self::Blank),
            _ => text.parse().map(Self::Number),
        }
    }
}

/// How to read a file. By default everything is found from its content.
///
/// ```
/// use shapcast_metric::read::{Options, Source};
///
/// let options = Options::new().with_weight("minutes");
/// let source = Source::from_reader("roads.csv", "from,to,km,minutes\na,b,4,9\n".as_bytes(), &options)?;
/// assert_eq!(source.instance(&options)?.mst(), Some(9.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) format: Option<Format>,
    pub(super) encoding: Option<String>,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) weight: Option<String>,
    pub(super) hops: bool,
    pub(super) undirected: bool,
    pub(super) root: Option<String>,
    pub(super) root_component: bool,
    pub(super) header: Option<bool>,
    pub(super) ends: Option<[String; 2]>,
    pub(super) coordinates: Option<Vec<String>>,
    pub(super) degrees: Option<bool>,
    pub(super) no_edge: Option<NoEdge>,
    pub(super) round: bool,
    pub(super) limits: Limits,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in this format, whatever it looks like.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Decodes a file that has no byte-order mark from this encoding, such as `windows-1251`.
    pub fn with_encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Reads the numbers of a table with this decimal mark.
    pub fn with_decimal(self, mark: DecimalMark) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// Takes lengths from this edge attribute or column. A column can also be given by its number,
    /// counted from 1.
    pub fn with_weight(self, name: impl Into<String>) -> Self {
        Self { weight: Some(name.into()), ..self }
    }

    /// Gives every edge of a graph length 1, whatever [`Options::with_weight`] or the file says.
    pub fn with_hops(self, hops: bool) -> Self {
        Self { hops, ..self }
    }

    /// Ignores direction: each pair of vertices keeps the shortest length given either way.
    pub fn with_undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Roots the network at the vertex with this name or, failing that, this id.
    pub fn with_root(self, name: impl Into<String>) -> Self {
        Self { root: Some(name.into()), ..self }
    }

    /// Keeps the root's component of a disconnected graph, which is otherwise refused.
    pub fn with_root_component(self, root_component: bool) -> Self {
        Self { root_component, ..self }
    }

    /// Says whether a table's first row is a header, of names or of counts, or is data.
    pub fn with_header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Takes the ends of edges from these columns, by name or number, or from these JSON fields.
    pub fn with_ends(self, source: impl Into<String>, target: impl Into<String>) -> Self {
        Self { ends: Some([source.into(), target.into()]), ..self }
    }

    /// Takes `x`, `y` and perhaps `z` from these columns, by name or number, or from these
    /// attributes of nodes. They then give a graph its lengths, whatever its edges state.
    pub fn with_coordinates(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { coordinates: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Says whether `x` and `y` are degrees of longitude and latitude, or lie in a plane.
    pub fn with_degrees(self, degrees: bool) -> Self {
        Self { degrees: Some(degrees), ..self }
    }

    /// Says what stands for "no edge" in place of a length.
    pub fn with_no_edge(self, no_edge: NoEdge) -> Self {
        Self { no_edge: Some(no_edge), ..self }
    }

    /// Accepts a rounding of lengths that changes the spanning tree's weight by over 0.1%.
    pub fn with_round(self, round: bool) -> Self {
        Self { round, ..self }
    }

    /// Lifts the limit on the bytes of text, or keeps it. An instance's other limits always hold.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The name of [`Options::with_root`].
    pub fn root(&self) -> Option<&str> {
        self.root.as_deref()
    }

    /// The limits of [`Options::with_limits`].
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// How to read a file that another refers to: as the `reference` says, except where these options
    /// speak. The format, the encoding and the root are the reference's alone, and the limits are these.
    pub fn over(&self, reference: Self) -> Self {
        let own = self.clone();
        let has_lengths = own.weight.is_some() || own.hops || own.coordinates.is_some();
        let lengths = if has_lengths { self } else { &reference }.clone();
        Self {
            format: reference.format,
            encoding: reference.encoding,
            root: reference.root,
            decimal: own.decimal.or(reference.decimal),
            header: own.header.or(reference.header),
            ends: own.ends.or(reference.ends),
            coordinates: lengths.coordinates,
            degrees: own.degrees.or(reference.degrees),
            no_edge: own.no_edge.or(reference.no_edge),
            weight: lengths.weight,
            hops: lengths.hops,
            undirected: own.undirected || reference.undirected,
            root_component: own.root_component || reference.root_component,
            round: own.round || reference.round,
            limits: own.limits,
        }
    }
}
