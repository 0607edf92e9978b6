//! The sizes past which a file is refused. They let a refusal come within 1 GB of memory.

use super::error::{Error, Result};
use crate::{Limits, Stop};

/// The most of something that one file may hold.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) most: usize,
    of: &'static str,
}

pub(super) const VERTICES: Limit = Limit { most: Limits::Standard.vertices(), of: "vertices" };
pub(super) const EDGES: Limit = Limit { most: Limits::Standard.edges(), of: "edges" };
pub(super) const MATRIX_ROWS: Limit =
    Limit { most: Limits::Standard.matrix_rows(), of: "rows in a matrix" };
pub(super) const DEPTH: Limit = Limit { most: 64, of: "levels of nesting" };
pub(super) const FIELDS: Limit = Limit { most: 10_000, of: "cells in a row or attributes" };
pub(super) const CELL: Limit = Limit { most: 1 << 20, of: "bytes in one row of a table" };
/// Each default is copied to every node or edge.
pub(super) const DEFAULTS: Limit = Limit { most: 32, of: "default lengths, labels or coordinates" };
/// Numbers that do not fit in a machine word take five times the room.
pub(super) const LONG_NUMBERS: Limit =
    Limit { most: 4_000_000, of: "fractions or numbers of over 19 digits" };

/// Refuses too much text. This holds before and after unpacking and decoding.
pub(super) fn check_bytes(count: usize, limits: Limits) -> Result<()> {
    if count <= limits.bytes() {
        return Ok(());
    }
    let cause = format!("the file is past the limit of {} MiB of text", limits.bytes() >> 20);
    Err(Error::whole(cause, "use a part of it, or pass --no-limits if memory allows"))
}

impl Limit {
    /// Refuses a count above the limit. Line 0 stands for the whole file.
    pub(super) fn check(self, count: usize, line: usize) -> Result<()> {
        Stop::checkpoint();
        if count <= self.most {
            return Ok(());
        }
        let cause = format!("the file is past the limit of {} {}", self.most, self.of);
        Err(Error::at(
            line,
            cause,
            "check that it is whole and the right file, or use a part of it",
        ))
    }
}
