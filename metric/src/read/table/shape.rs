//! Whether a table's cells have the shape of a matrix.

use super::labels::is_matrix_header;
use super::rows::Row;
use super::sheet::Table;
use crate::read::amount::{self, is_amount};
use crate::read::lengths::{is_blank, is_infinite};

/// Whether a cell can stand on the diagonal.
pub(super) fn is_nothing(cell: &str) -> bool {
    is_blank(cell)
        || is_infinite(cell)
        || amount::split(cell).0.replace(',', ".").parse() == Ok(0.0)
}

/// Whether the first column holds names.
pub(super) fn has_labels(table: &Table<'_>) -> bool {
    let is_name = |cell| !is_amount(cell) && !is_blank(cell);
    table.header.as_ref().is_some_and(|header| is_matrix_header(header, &table.sample))
        || table.has_index()
        || table.width() > table.sample.len()
            && is_symmetric(&table.sample, 1)
            && !has_diagonal(&table.sample, 0)
        || table.sample.iter().all(|row| is_name(row.cell(0)))
}

/// Whether the rows have nothing on the diagonal, after `skip` columns.
pub(super) fn has_diagonal(rows: &[Row], skip: usize) -> bool {
    rows.iter().enumerate().all(|(i, row)| is_nothing(row.cell(skip + i)))
}

/// Whether the rows have the shape of a matrix. Up to three columns it takes a zero diagonal, since
/// edges and points have that shape too.
pub(super) fn is_square(table: &Table<'_>) -> bool {
    let (rows, skip) = (&table.sample, usize::from(has_labels(table)));
    let entries = |row: &Row| row.cells.len().saturating_sub(skip);
    let width = rows.iter().map(entries).max().unwrap_or(0);
    let cells = rows.iter().flat_map(|row| row.cells.iter().skip(skip));
    let words = cells.filter(|cell| !is_blank(cell) && !is_amount(cell)).count();
    let is_step = |(i, row): (usize, &Row)| entries(row) + i == width && is_nothing(row.cell(skip));
    let diagonal = rows.iter().enumerate().all(is_step) || has_diagonal(rows, skip);
    let fits = if table.is_whole { width == rows.len() } else { width >= rows.len() };
    fits && width > 1 && words < rows.len() && (diagonal || width > 3)
}

/// Whether the first row is one too many, above a matrix that has no labels.
pub(super) fn first_row_heads_matrix(table: &Table<'_>) -> bool {
    let Some((first, below)) = table.sample.split_first() else { return false };
    let width = first.cells.len();
    let fits = if table.is_whole { below.len() == width } else { below.len() < width };
    fits && has_diagonal(below, 0)
}

/// Whether the rows, after `skip` columns, are a matrix beyond doubt: three or more, and symmetric.
pub(super) fn is_symmetric(rows: &[Row], skip: usize) -> bool {
    let is_mirrored = |i: usize| (0..i).all(|j| rows[i].cell(skip + j) == rows[j].cell(skip + i));
    rows.len() > 2 && has_diagonal(rows, skip) && (0..rows.len()).all(is_mirrored)
}

/// Whether a row has, after a word in its corner, the label of each row below, and over a cell that
/// can stand on the diagonal.
pub(super) fn names_the_diagonal(first: &Row, below: &[Row]) -> bool {
    let has_own_column = |row: &Row| {
        let own = (1..first.cells.len()).find(|&column| first.cell(column) == row.cell(0));
        own.is_some_and(|column| is_nothing(row.cell(column)))
    };
    let is_wide = first.cells.len() > below.len() && below.len() > 2;
    is_wide && !is_amount(first.cell(0)) && below.iter().all(has_own_column)
}

/// Whether the header names the rows and more, as that of a matrix that has lost some rows does.
pub(super) fn is_cut_matrix(table: &Table<'_>) -> bool {
    let is_own = |(i, row): (usize, &Row)| table.name(i + 1) == row.cell(0);
    table.names().is_some() && table.sample.len() > 1 && table.sample.iter().enumerate().all(is_own)
}
