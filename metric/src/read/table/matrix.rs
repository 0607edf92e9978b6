//! A table of distances: full or a triangle, with names above, at the left, both or neither.

use super::decimal;
use super::rows::Row;
use super::sniff::{Table, is_matrix_header};
use crate::read::error::{Error, Result, counted, quote};
use crate::read::instance::{Body, Square};
use crate::read::lengths::Lengths;
use crate::read::limits::MATRIX_ROWS;
use crate::read::names::{Names, distinct};
use crate::read::number::{Number, is_numeric};
use crate::read::{Instance, Options};
use crate::{Ticks, Vertex};

fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "–" | "—")
}

fn is_nothing(cell: &str) -> bool {
    is_blank(cell) || cell.replace(',', ".").parse() == Ok(0.0)
}

/// Whether the first column holds names.
fn has_labels(table: &Table<'_>) -> bool {
    table.header.as_ref().is_some_and(|header| is_matrix_header(header, &table.sample))
        || table.sample.iter().all(|row| !is_numeric(row.cell(0)) && !is_blank(row.cell(0)))
}

/// Whether the first row counts the columns, as pandas writes it without an index.
fn has_numbered_columns(table: &Table<'_>) -> bool {
    let cells = &table.sample[0].cells;
    let counts_from =
        |first: usize| cells.iter().zip(first..).all(|(cell, n)| *cell == n.to_string());
    let is_extra =
        if table.is_whole { table.sample.len() == cells.len() + 1 } else { cells.len() > 3 };
    let diagonal = table.sample[1..].iter().enumerate().all(|(i, row)| is_nothing(row.cell(i)));
    table.header.is_none() && is_extra && diagonal && (counts_from(0) || counts_from(1))
}

/// Whether the rows have the shape of a matrix. Up to three columns it takes a zero diagonal, since
/// edges and points have that shape too.
pub(super) fn is_square(table: &Table<'_>) -> bool {
    let (rows, skip) = (&table.sample, usize::from(has_labels(table)));
    let width = rows.iter().map(|row| row.cells.len() - skip).max().unwrap_or(0);
    let cells = || rows.iter().flat_map(|row| &row.cells[skip..]);
    let words = cells().filter(|cell| !is_blank(cell) && !is_numeric(cell)).count();
    let is_staircase = rows
        .iter()
        .enumerate()
        .all(|(i, row)| row.cells.len() - skip + i == width && is_nothing(row.cell(skip)));
    let diagonal =
        is_staircase || rows.iter().enumerate().all(|(i, row)| is_nothing(row.cell(skip + i)));
    let fits = if table.is_whole { width == rows.len() } else { width >= rows.len() };
    fits && width > 1 && words < rows.len() && (diagonal || width > 3)
        || has_numbered_columns(table)
}

pub(super) fn read(table: &mut Table<'_>, options: &Options) -> Result<Instance> {
    if has_numbered_columns(table) {
        table.promote_first_row();
    }
    let skip = usize::from(has_labels(table));
    if table.header.is_none() {
        table.notes.push(
            "no header: read as a matrix; --format edges or points reads it otherwise".into(),
        );
    }
    let (labels, order) = names(table, skip)?;
    let count = labels.len();
    let mark = decimal::find(table, |column| column >= skip, false, options)?;
    // Between blanks an upper triangle cannot be indented: each row starts at its diagonal.
    let is_staircase = table.sample.get(1).is_some_and(|second| {
        let widths = [table.sample[0].cells.len(), second.cells.len() + 1];
        widths == [count + skip; 2]
            && !second.cell(skip).is_empty()
            && is_nothing(second.cell(skip))
    });
    let (mut lengths, mut given, mut lines) =
        (Lengths::default(), vec![false; count * count], vec![0; count]);
    let mut rows_left = order.iter().copied();
    let mut notes = table.each(|row| {
        let i = rows_left.next().unwrap_or_default();
        let shift = if is_staircase { i } else { 0 };
        check_count(row, row.cells.len() - skip + shift, count)?;
        lines[i] = row.line;
        for j in 0..count {
            let column = j.checked_sub(shift).map_or(usize::MAX, |j| j + skip);
            given[i * count + j] = !is_blank(row.cell(column));
            if i == j && !is_nothing(row.cell(column)) {
                let cause = format!("the diagonal of the matrix has {}", quote(row.cell(column)));
                return Err(Error::at(
                    row.line,
                    cause,
                    "make it 0, or pass --format edges or points",
                ));
            }
            let length = match given[i * count + j] {
                true => Number::length(&decimal::cell(row, column, mark)?, row.line)?,
                false => Number::ZERO,
            };
            lengths.push(length, row.line)?;
        }
        Ok(())
    })?;
    let (unit, ticks) = lengths.into_ticks(1, &mut notes)?;
    let mut rows: Vec<Vec<Ticks>> = vec![Vec::new(); count];
    order.iter().zip(ticks.chunks(count)).for_each(|(&i, row)| rows[i] = row.to_vec());
    for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
        match (given[i * count + j] || i == j, given[j * count + i]) {
            (true, _) => {}
            (false, true) => rows[i][j] = rows[j][i],
            (false, false) => {
                let [from, to] = [i, j].map(|end| quote(&labels[end]));
                let cause = format!("the length between {from} and {to} is missing");
                return Err(Error::at(
                    lines[i],
                    cause,
                    "fill it in, or write the network as an edge list",
                ));
            }
        }
    }
    let names = distinct(labels, |index| (index + 1).to_string(), &mut notes);
    Ok(Instance::new(names, Body::Matrix(Square { rows, lines, unit }), notes))
}

fn check_count(row: &Row, entries: usize, count: usize) -> Result<()> {
    if entries <= count {
        return Ok(());
    }
    let cause = format!("this row has {entries} entries, and the matrix {}", counted(count, "row"));
    Err(Error::at(row.line, cause, "a matrix has as many columns as rows"))
}

/// The name of each vertex, and for each row its vertex: rows may come in another order than columns.
fn names(table: &Table<'_>, skip: usize) -> Result<(Vec<String>, Vec<usize>)> {
    let mut labels = Vec::new();
    table.each(|row| {
        labels.push(if skip == 1 {
            row.cell(0).to_owned()
        } else {
            (labels.len() + 1).to_string()
        });
        MATRIX_ROWS.check(labels.len(), row.line)
    })?;
    let in_order = (0..labels.len()).collect();
    let Some(header) = &table.header else { return Ok((labels, in_order)) };
    let mut columns: Vec<_> = header.filled().map(String::from).collect();
    columns.drain(
        ..usize::from(skip == 1 && !header.cell(0).is_empty() && columns.len() == labels.len() + 1),
    );
    if columns.len() != labels.len() {
        let cause = format!(
            "the matrix has {} and {}",
            counted(columns.len(), "column"),
            counted(labels.len(), "row")
        );
        return Err(Error::at(header.line, cause, "give each vertex one of each"));
    }
    if skip == 0 {
        return Ok((columns, in_order));
    }
    let is_cased =
        |(column, label): (&String, &String)| column.to_lowercase() == label.to_lowercase();
    let is_shuffled = columns != labels && labels.iter().all(|label| columns.contains(label));
    if !is_shuffled && columns.iter().zip(&labels).all(is_cased) {
        return Ok((labels, in_order));
    }
    let mut known = Names::default();
    for name in &columns {
        known.add(name, header.line)?;
    }
    let mut taken = vec![false; labels.len()];
    let place = |label: &String| {
        let column = known
            .find(label)
            .map(Vertex::index)
            .filter(|&i| !std::mem::replace(&mut taken[i], true));
        column.ok_or_else(|| {
            let cause = format!("the row {} has no column of its own", quote(label));
            Error::at(header.line, cause, "give the rows and the columns the same names")
        })
    };
    Ok((columns, labels.iter().map(place).collect::<Result<_>>()?))
}
