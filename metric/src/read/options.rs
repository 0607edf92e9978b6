//! What a caller may settle that a file leaves open.

use super::Format;

/// The character between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a file. By default everything is found from its content.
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
}
