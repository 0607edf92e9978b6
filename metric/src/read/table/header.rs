//! Tells a table's first row from its data: it may be names, default names or counts.

use std::collections::BTreeSet;

use super::kind::named_format;
use super::labels::{are_default, are_serial, default_number, essence};
use super::rows::{BLANK, Row};
use super::shape::{
    first_row_heads_matrix, has_diagonal, is_square, is_symmetric, names_the_diagonal,
};
use super::sheet::Table;
use crate::read::Options;
use crate::read::amount::is_amount;
use crate::read::attribute::is_wanted;
use crate::read::error::{Error, Result, quote, quote_all};
use crate::read::limits::VERTICES;
use crate::read::number::{integer, is_digits, is_numeric};
use crate::read::role::{Role, words};

/// What a first row is, if its names are not known ones.
enum FirstRow {
    Data,
    /// Data, though a header would look the same.
    LikelyData,
    Header,
    /// So many rows of counts.
    Counts(usize),
    /// It could be this, or data.
    InDoubt(&'static str),
}

/// The table, with a header if it has one, and with only data in its sample.
pub(super) fn open<'a>(text: &'a str, options: &Options) -> Result<Table<'a>> {
    let chosen = options.ends.iter().flatten().chain(options.coordinates.iter().flatten());
    let chosen: Vec<_> = chosen.filter(|name| !is_digits(name)).collect();
    let has_chosen = |row: &Row| {
        !chosen.is_empty()
            && chosen.iter().all(|name| row.filled().any(|cell| is_wanted(cell, name)))
    };
    let is_header = |row: &Row, below: &[Row]| {
        options.header != Some(false) && (has_chosen(row) || named_format(row, below).is_some())
    };
    let mut table = Table::sniff(text, &is_header)?;
    if table.header.is_none() && !table.sample.is_empty() {
        settle_first_row(&mut table, options)?;
    }
    if table.sample.is_empty() {
        let mend = "export it again with its data";
        return Err(Error::whole("the table has a header and no rows", mend));
    }
    name_the_row_names(&mut table);
    drop_extras(&mut table);
    Ok(table)
}

fn settle_first_row(table: &mut Table<'_>, options: &Options) -> Result<()> {
    let first = &table.sample[0];
    let (line, shown) = (first.line, quote(&first.cells.join(" ")));
    let is_counts =
        first.filled().all(is_digits) && !are_default(first.filled()) && !first.cell(0).is_empty();
    let verdict = match options.header {
        Some(false) => FirstRow::Data,
        Some(true) if is_counts && !first_row_heads_matrix(table) => FirstRow::Counts(1),
        Some(true) => FirstRow::Header,
        None => judge(table)?,
    };
    match verdict {
        FirstRow::Data => {}
        FirstRow::LikelyData => {
            table
                .notes
                .push(format!("{shown} on line {line} was read as data; --header yes skips it"));
        }
        FirstRow::Header => table.promote_first_row(),
        FirstRow::Counts(rows) => {
            table.notes.push(format!("skipped the counts {shown} on line {line}"));
            table.skip_rows(rows);
        }
        FirstRow::InDoubt(other) => {
            let cause = format!("the first row, {shown}, could be {other} or data");
            let mend = "pass --header yes if it is no data, or --header no if it is";
            return Err(Error::at(line, cause, mend));
        }
    }
    Ok(())
}

fn judge(table: &Table<'_>) -> Result<FirstRow> {
    let [first, second, ..] = &table.sample[..] else { return Ok(FirstRow::Data) };
    let below = &table.sample[1..];
    if first.dictionary_column().is_some() {
        return Ok(FirstRow::Data);
    }
    if are_words_above_numbers(first, second) || names_the_diagonal(first, below) {
        return Ok(FirstRow::Header);
    }
    // pandas and R leave the corner above their index empty.
    let has_index = first.cell(0).is_empty() && below.iter().all(|row| !row.cell(0).is_empty());
    let numbers = first.filled().filter(|cell| is_numeric(cell));
    let is_indexed =
        are_serial(below.iter().map(|row| row.cell(0))) || first.filled().all(is_numeric);
    let heads_columns = is_indexed && are_serial(numbers) || is_symmetric(below, 1);
    if has_index && heads_columns || first.cell(0) == "level_0" {
        return Ok(FirstRow::Header);
    }
    if first.filled().all(is_digits) { judge_numbers(table) } else { judge_words(table) }
}

fn are_words_above_numbers(first: &Row, second: &Row) -> bool {
    let heads = |is_number: fn(&str) -> bool| {
        let heads_one = |column| is_number(second.cell(column)) && !first.cell(column).is_empty();
        !first.filled().any(is_number) && (0..first.cells.len()).any(heads_one)
    };
    let is_edge = first.cells.len() == 2 && !second.filled().all(is_numeric);
    (heads(is_numeric) || heads(is_amount)) && !is_edge
}

/// As data, words that never come again would be an edge apart from all the others.
fn judge_words(table: &Table<'_>) -> Result<FirstRow> {
    let (first, second) = (&table.sample[0], &table.sample[1]);
    let names: BTreeSet<_> = first.filled().filter(|cell| *cell != "0").collect();
    let repeats =
        |row: &Row| row.line > first.line && row.filled().any(|cell| names.contains(cell));
    if names.len() < 2
        || names.iter().any(|name| is_amount(name))
        || table.sample.iter().any(repeats)
    {
        return Ok(FirstRow::Data);
    }
    if are_default(first.filled()) && default_number(second.cell(0)).is_none() {
        return Ok(FirstRow::Header);
    }
    let mut recurs = false;
    table.each(|row| {
        recurs |= repeats(row);
        Ok(())
    })?;
    if recurs {
        return Ok(FirstRow::Data);
    }
    let heads_numbers = |column| table.column(column).skip(1).all(is_numeric);
    let is_sure = (0..first.cells.len()).any(heads_numbers) && !first.filled().any(is_numeric);
    Ok(if is_sure { FirstRow::Header } else { FirstRow::InDoubt("a header") })
}

fn judge_numbers(table: &Table<'_>) -> Result<FirstRow> {
    let (first, below) = (&table.sample[0], &table.sample[1..]);
    let is_numbering = are_default(first.filled());
    if first_row_heads_matrix(table) && (is_numbering || is_symmetric(below, 0)) {
        return Ok(FirstRow::Header);
    }
    if is_square(table) && has_diagonal(&table.sample, 0) {
        return Ok(FirstRow::Data);
    }
    let is_as_wide = below.iter().all(|row| row.cells.len() == first.cells.len());
    if first.cell(0) != "0" {
        return judge_counts(table);
    }
    if !is_numbering || !is_as_wide || table.delimiter == BLANK {
        return Ok(FirstRow::Data);
    }
    // This is pandas's default header, and as likely an edge from 0 to 1.
    let ends = || below.iter().flat_map(|row| [row.cell(0), row.cell(1)]);
    let has_vertex_0 = ends().any(|end| end == "0");
    if !has_vertex_0 && below.iter().all(|row| !is_numeric(row.cell(0))) {
        return Ok(FirstRow::Header);
    }
    // Nearly every sorted list of pairs from 0 starts like this.
    if has_vertex_0 && first.cells.len() == 2 && ends().all(is_digits) {
        return Ok(FirstRow::LikelyData);
    }
    Ok(FirstRow::InDoubt("a header that numbers the columns,"))
}

/// Benchmark files often start with their numbers of vertices and of edges.
fn judge_counts(table: &Table<'_>) -> Result<FirstRow> {
    let is_one_count = |row: &Row| row.cells.len() == 1 && is_digits(row.cell(0));
    let is_two_rows = table.sample.len() > 2
        && table.sample[..2].iter().all(is_one_count)
        && table.sample[1].cell(0) != "0";
    let (top, below) = table.sample.split_at(if is_two_rows { 2 } else { 1 });
    let counts: Vec<usize> =
        top.iter().flat_map(Row::filled).filter_map(|cell| cell.parse().ok()).collect();
    let width = below.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let is_narrower = top[0].cells.len() < width;
    // Without a count near that of the rows, the rest of a large file need not be read.
    if !is_narrower && counts.iter().all(|&count| count < below.len()) {
        return Ok(FirstRow::Data);
    }
    let (mut rows, mut ends) = (0, BTreeSet::new());
    table.each(|row| {
        if row.line >= below[0].line {
            rows += 1;
            ends.extend(
                [0, 1].map(|end| integer(row.cell(end)).ok_or_else(|| row.cell(end).to_owned())),
            );
        }
        VERTICES.check(ends.len() / 4, row.line)
    })?;
    let highest = ends.iter().flatten().max().and_then(|&id| usize::try_from(id).ok());
    let counts_from_zero = ends.contains(&Ok(0));
    let is_vertex_count = |count: usize| {
        count == ends.len() || highest.map(|id| id + usize::from(counts_from_zero)) == Some(count)
    };
    let is_borne_out = match counts[..] {
        [count] => count == rows || is_vertex_count(count),
        [n, other, m] if n == other && m == rows => is_vertex_count(n),
        [n, m, ..] => {
            is_vertex_count(n) && m == rows
                || n == rows && (is_vertex_count(m) && is_narrower || m == width)
        }
        [] => false,
    };
    // A file that was cut short has fewer rows than it promises.
    let is_cut_short = matches!(counts[..], [n, m, ..] if n == ends.len() && is_vertex_count(n) && m > rows.max(n + 1));
    Ok(if is_borne_out && is_narrower {
        FirstRow::Counts(top.len())
    } else if (is_borne_out || is_cut_short) && rows > 1 {
        FirstRow::InDoubt("the counts of vertices and edges,")
    } else {
        FirstRow::Data
    })
}

/// R's `write.table` gives each row a name, and that column none.
fn name_the_row_names(table: &mut Table<'_>) {
    let Some(header) = &mut table.header else { return };
    let rows = &table.sample;
    let names = rows.iter().map(|row| row.cell(0));
    let is_one_short = rows.iter().all(|row| row.cells.len() == header.cells.len() + 1);
    let are_distinct = names.clone().collect::<BTreeSet<_>>().len() == rows.len();
    let are_quoted = header.starts_with_quote && rows.iter().all(|row| row.starts_with_quote);
    // Between commas, one cell too many is more often a decimal comma.
    let are_numbered = table.delimiter != b',' && rows.len() > 1 && are_serial(names);
    if is_one_short && are_distinct && (are_quoted || are_numbered) && !header.cell(0).is_empty() {
        header.cells.insert(0, String::new());
        table.notes.push("the header is one short, so the first column holds row names".into());
    }
}

/// Drops the columns of a matrix that name no row, such as remarks or a total.
fn drop_extras(table: &mut Table<'_>) {
    const FIGURES: [&str; 8] =
        ["total", "sum", "mean", "average", "min", "max", "population", "demand"];
    let Some(header) = &table.header else { return };
    let labels: BTreeSet<_> = table.sample.iter().map(|row| essence(row.cell(0))).collect();
    let is_vertex = |&column: &usize| labels.contains(&essence(header.cell(column)));
    let (vertices, others): (Vec<_>, Vec<_>) = (1..header.cells.len()).partition(is_vertex);
    if vertices.len() < table.sample.len().max(2) {
        return;
    }
    // Any other column of numbers may belong to a vertex whose row is lost.
    let is_extra = |&column: &usize| {
        let name = header.cell(column);
        table.sample.iter().all(|row| !is_amount(row.cell(column)))
            && table.sample.iter().any(|row| !row.cell(column).is_empty())
            || words(name).iter().any(|word| FIGURES.contains(&word.as_str()))
            || matches!(
                Role::of(name),
                Role::Id | Role::Latitude | Role::Longitude | Role::Capacity
            )
    };
    let extras: Vec<_> = others.into_iter().filter(is_extra).collect();
    if !extras.is_empty() {
        let names = quote_all(extras.iter().map(|&column| header.cell(column)));
        table.notes.push(format!("these columns name no row, and were ignored: {names}"));
        table.drop_columns(extras);
    }
}
