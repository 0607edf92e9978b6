//! Tables of figures, with their columns found by name.

use std::str::FromStr;

use shapcast_metric::Rational;
use shapcast_metric::read::Source;

use crate::error::{Error, Result};

/// So many lines are searched for a header.
const HEAD: usize = 100;
/// Any larger figure is a slip, and would overflow a scale.
const LARGEST: f64 = 1e100;

/// The cause and the mend.
pub(super) type Refusal = (String, String);

/// Whether a line near the top names all these columns.
pub(super) fn has_columns(source: &Source, columns: &[&str]) -> bool {
    source.text().lines().take(HEAD).any(|line| {
        let words: Vec<_> = line.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        columns.iter().all(|column| words.iter().any(|word| word.eq_ignore_ascii_case(column)))
    })
}

pub(super) struct Row<'a> {
    columns: &'a [&'a str],
    cells: &'a [&'a str],
}

/// Shows `visit` each row. The first `required` columns must be there.
pub(super) fn read(
    source: &Source,
    columns: &[&str],
    required: usize,
    mut visit: impl FnMut(Row<'_>) -> std::result::Result<(), Refusal>,
) -> Result<()> {
    let words: Vec<_> = columns.iter().map(|column| column.replace('_', " ")).collect();
    let names: Vec<_> = words.iter().map(|words| [words.as_str()]).collect();
    let names: Vec<_> = names.iter().map(|names| &names[..]).collect();
    let notes = source.rows(&names, required, |_, cells| visit(Row { columns, cells }));
    notes.map(drop).map_err(Error::new)
}

impl Row<'_> {
    /// Empty if the table lacks the column.
    pub(super) fn text(&self, column: &str) -> &str {
        self.columns.iter().position(|&name| name == column).map_or("", |i| self.cells[i])
    }

    pub(super) fn refuse(&self, column: &str, mend: &str) -> Refusal {
        (format!("{column} is {:?}", self.text(column)), mend.into())
    }

    pub(super) fn whole<T: FromStr>(&self, column: &str) -> std::result::Result<T, Refusal> {
        self.text(column).parse().map_err(|_| self.refuse(column, "write a whole number"))
    }

    /// A decimal or a fraction that is not negative; `None` for an empty cell.
    pub(super) fn figure(&self, column: &str) -> std::result::Result<Option<f64>, Refusal> {
        // These tables have no marks for thousands, so a comma is a decimal one.
        let text = self.text(column).replace(',', ".");
        if text.is_empty() {
            return Ok(None);
        }
        let figure = text.parse().ok().or_else(|| Some(text.parse::<Rational>().ok()?.to_f64()));
        match figure {
            Some(figure) if is_plottable(figure) => Ok(Some(figure)),
            _ => Err(self.refuse(column, "write a number that is not negative")),
        }
    }
}

pub(super) fn is_plottable(figure: f64) -> bool {
    (0.0..LARGEST).contains(&figure)
}

/// A fault of the whole file.
pub(super) fn refuse(source: &Source, message: impl std::fmt::Display) -> Error {
    Error::new(format!("{}: {message}", source.name()))
}
