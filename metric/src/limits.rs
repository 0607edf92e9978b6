//! The sizes past which a file is refused.

/// Whether a file is held to the sizes that let a refusal come within 1 GB of memory.
///
/// ```
/// use shapcast_metric::Limits;
///
/// assert_eq!(Limits::default().bytes(), 128 << 20);
/// assert_eq!(Limits::Lifted.bytes(), usize::MAX);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limits {
    /// A larger file is refused.
    #[default]
    Standard,
    /// Memory is the only limit.
    Lifted,
}

impl Limits {
    /// The most text in a file, or in one line of a file that is read by lines.
    pub const fn bytes(self) -> usize {
        self.at(128 << 20)
    }

    /// The most vertices.
    pub const fn vertices(self) -> usize {
        self.at(2_500_000)
    }

    /// The most edges, and the most items of any other list.
    pub const fn edges(self) -> usize {
        self.at(4_000_000)
    }

    /// The most rows of a matrix.
    pub const fn matrix_rows(self) -> usize {
        self.at(4_000)
    }

    const fn at(self, standard: usize) -> usize {
        match self {
            Self::Standard => standard,
            Self::Lifted => usize::MAX,
        }
    }
}
