//! A table of distances: full or a triangle, with names above, at the left, both or neither.

use std::collections::{HashMap, HashSet};

use super::decimal;
use super::labels::{are_serial, essence};
use super::rows::Row;
use super::shape::{has_labels, is_nothing};
use super::sheet::Table;
use crate::read::error::{Error, Result, counted, quote};
use crate::read::grid::{Grid, ZeroProof};
use crate::read::limits::MATRIX_ROWS;
use crate::read::names::{composed, distinct};
use crate::read::{Instance, NoEdge, Options};

pub(super) fn read(table: &mut Table<'_>, options: &Options) -> Result<Instance> {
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
    let (mut grid, mut rows_left) = (Grid::new(count, options), order.iter().copied());
    let mut notes = table.each(|row| {
        let i = rows_left.next().unwrap_or_default();
        let shift = if is_staircase { i } else { 0 };
        check_count(row, row.cells.len().saturating_sub(skip) + shift, count)?;
        let diagonal = row.cell(i - shift + skip);
        let is_no_edge = matches!(&options.no_edge, Some(NoEdge::Number(sign)) if diagonal.parse().as_ref() == Ok(sign));
        if !is_nothing(diagonal) && !is_no_edge {
            let cause = format!("the diagonal of the matrix has {}", quote(diagonal));
            let mend = "make it 0, or pass --format edges or --format points";
            return Err(Error::at(row.line, cause, mend));
        }
        (shift..count).try_for_each(|j| grid.set(i, j, &decimal::cell(row, j - shift + skip, mark)?, row.line))
    })?;
    let names = distinct(labels, |index| (index + 1).to_string(), &mut notes);
    let body = grid.into_body(&names, ZeroProof::EqualRows, &mut notes)?;
    Ok(Instance::new(names, body, notes))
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
        let known: HashSet<_> = labels.iter().map(|label| essence(label)).collect();
        let extra =
            columns.iter().skip(1).find(|name| skip == 1 && !known.contains(&essence(name)));
        let cause = format!(
            "the matrix has {} and {}",
            counted(columns.len(), "column"),
            counted(labels.len(), "row")
        );
        let mend = match extra {
            Some(name) => format!("remove the column {}, or add its row", quote(name)),
            None => "give each vertex one of each".into(),
        };
        return Err(Error::at(header.line, cause, mend));
    }
    if skip == 0 {
        return Ok((columns, in_order));
    }
    let is_cased =
        |(column, label): (&String, &String)| column.to_lowercase() == label.to_lowercase();
    if let Some(order) = places(&labels, &columns, |name| composed(name).into_owned()) {
        return Ok((columns, order));
    }
    if columns.iter().zip(&labels).all(is_cased) || table.names().is_none() {
        return Ok((labels, in_order));
    }
    // The rows have the names as they were before a tool made them fit for columns.
    if let Some(order) = places(&labels, &columns, essence) {
        order.iter().zip(labels).for_each(|(&column, label)| columns[column] = label);
        return Ok((columns, order));
    }
    if table.has_index() && are_serial(labels.iter().map(String::as_str)) {
        return Ok((columns, in_order));
    }
    let stranger = labels.iter().find(|label| !columns.contains(label)).unwrap_or(&labels[0]);
    let cause = format!("the row {} has no column of its own", quote(stranger));
    Err(Error::at(header.line, cause, "give the rows and the columns the same names"))
}

/// For each row, the one column whose name has the same key.
fn places(
    labels: &[String],
    columns: &[String],
    key: impl Fn(&str) -> String,
) -> Option<Vec<usize>> {
    let mut free: HashMap<_, _> = columns.iter().map(|name| key(name)).zip(0..).collect();
    labels.iter().map(|label| free.remove(&key(label))).collect()
}
