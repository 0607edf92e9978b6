//! CSV, TSV and blank-separated text: tells an edge list from points and from a matrix.

mod decimal;
mod edges;
mod matrix;
mod points;
mod rows;
mod sniff;

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;

use super::error::{Error, Result, quote, quote_all};
use super::number::is_numeric;
use super::role::{Role, words};
use super::{Format, Instance, Options};
use rows::Row;
use sniff::{Table, is_matrix_header};

fn has_roles(header: &Row, roles: [Role; 2]) -> bool {
    roles.iter().all(|&role| header.filled().any(|name| Role::of(name) == role))
}

/// The format that a header's names show.
fn named_format(header: &Row, below: &[Row]) -> Option<Format> {
    if is_matrix_header(header, below) {
        return Some(Format::Matrix);
    }
    // Vertices can be named `u` and `v`, or `source` and `target`.
    let recurs = |name| below.iter().flat_map(Row::filled).any(|cell| cell == name);
    let is_letters = header.filled().all(|name| name.len() == 1 || is_numeric(name));
    let is_data = match header.filled().any(is_numeric) {
        true => is_letters || header.filled().any(recurs),
        false => is_letters && header.cells.len() == 2 && header.filled().any(recurs),
    };
    if is_data {
        None
    } else if has_roles(header, [Role::Source, Role::Target]) {
        Some(Format::Edges)
    } else {
        let is_placed = has_roles(header, [Role::X, Role::Y])
            || has_roles(header, [Role::Latitude, Role::Longitude]);
        is_placed.then_some(Format::Points)
    }
}

fn open(text: &str) -> Result<Table<'_>> {
    let mut table = Table::sniff(text, &|header, below| named_format(header, below).is_some())?;
    // Words above numbers are a header too.
    if let (None, [first, second, ..]) = (&table.header, &table.sample[..]) {
        let heads_number =
            |column| is_numeric(second.cell(column)) && !first.cell(column).is_empty();
        let is_edge = first.cells.len() == 2 && !second.filled().all(is_numeric)
            || edges::has_dictionary(first);
        if !first.filled().any(is_numeric) && (0..first.cells.len()).any(heads_number) && !is_edge {
            table.promote_first_row();
        }
    }
    if table.sample.is_empty() {
        return Err(Error::whole(
            "the table has a header and no rows",
            "export it again with its data",
        ));
    }
    Ok(table)
}

pub(super) fn detect(text: &str, options: &Options) -> Result<Format> {
    let table = open(text)?;
    let header = table.header.as_ref();
    let roles: Vec<_> = header.iter().flat_map(|header| header.filled().map(Role::of)).collect();
    let wants_edges = options.weight.is_some() || options.hops;
    let named = header.and_then(|header| named_format(header, &table.sample));
    let found = match named {
        _ if roles == [Role::X, Role::Y, Role::Length] => wants_edges.then_some(Format::Edges),
        Some(named) => Some(named),
        None if wants_edges => Some(Format::Edges),
        None if matrix::is_square(&table) => Some(Format::Matrix),
        // Columns under other names might be degrees as well as x and y.
        None => guess(&table, roles.contains(&Role::Length))
            .filter(|&f| f == Format::Edges || header.is_none()),
    };
    found.ok_or_else(|| {
        let cause = match header {
            Some(header) => format!(
                "the columns {} do not say what the table holds",
                quote_all(header.filled())
            ),
            None => "the table has no header, and its rows could be edges or points".into(),
        };
        let mend = "name the columns (source, target, length; or x, y; or latitude, longitude; or \
                    as the rows of a matrix), or pass --format edges, points or matrix";
        Error::at(header.unwrap_or(&table.sample[0]).line, cause, mend)
    })
}

/// Tells edges from points by their first two columns, where these leave little doubt.
fn guess(table: &Table<'_>, has_length: bool) -> Option<Format> {
    let column = |index| table.sample.iter().map(move |row| row.cell(index));
    let is_id = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let firsts: BTreeSet<_> = column(0).collect();
    if 2 * column(1).filter(|cell| !is_numeric(cell)).count() > table.sample.len() {
        return Some(Format::Edges);
    }
    if column(0).chain(column(1)).any(|cell| is_numeric(cell) && !is_id(cell)) {
        let is_named = firsts.len() == table.sample.len()
            && firsts.iter().all(|cell| is_id(cell) || !is_numeric(cell));
        let fits = if table.width() == 2 { is_numeric(table.sample[0].cell(0)) } else { is_named };
        return fits.then_some(Format::Points);
    }
    let has_loop = table.sample.iter().any(|row| row.cell(0) == row.cell(1));
    let ends: Vec<_> = column(0).chain(column(1)).collect::<BTreeSet<_>>().into_iter().collect();
    let mut sets = UnionFind::new(ends.len());
    let place = |row: &Row, end| ends.partition_point(|&known| known < row.cell(end));
    let joins = table.sample.iter().filter(|row| sets.union(place(row, 0), place(row, 1))).count();
    let repeats = firsts.len() < table.sample.len();
    if has_length
        || edges::has_dictionary(&table.sample[0])
        || repeats && (table.width() > 2 || !has_loop)
    {
        return Some(Format::Edges);
    }
    let is_named = firsts.iter().all(|cell| !is_numeric(cell)) && column(1).all(is_numeric);
    if is_named && table.width() > 2 {
        return Some(Format::Points);
    }
    let has_zero = column(2).any(|cell| cell == "0");
    (joins + 1 == ends.len() && !has_loop && !has_zero).then_some(Format::Edges)
}

pub(super) fn read(text: &str, format: Format, options: &Options) -> Result<Instance> {
    let mut table = open(text)?;
    let mut instance = match format {
        Format::Edges => edges::read(&mut table, options),
        Format::Points => points::read(&mut table, options),
        _ => matrix::read(&mut table, options),
    }?;
    instance.notes.splice(0..0, table.notes);
    Ok(instance)
}

/// The column with a role, if just one has it.
fn column_of(table: &Table<'_>, role: Role) -> Result<Option<usize>> {
    let Some(header) = &table.header else { return Ok(None) };
    let mut columns = (0..header.cells.len()).filter(|&i| Role::of(header.cell(i)) == role);
    match (columns.next(), columns.next()) {
        (Some(first), Some(second)) => Err(same_meaning(header, first, second)),
        (first, _) => Ok(first),
    }
}

fn same_meaning(header: &Row, first: usize, second: usize) -> Error {
    let [first, second] = [first, second].map(|column| quote(header.cell(column)));
    Error::at(
        header.line,
        format!("the columns {first} and {second} mean the same"),
        "rename or remove one",
    )
}

/// See [`Source::rows`](super::Source::rows).
pub(super) fn named_rows(
    text: &str,
    columns: &[&[&str]],
    required: usize,
    mut visit: impl FnMut(usize, &[&str]) -> Result<()>,
) -> Result<Vec<String>> {
    let places = |header: &Row, names: &[&str]| -> Vec<usize> {
        let is_named = |&i: &usize| names.contains(&words(header.cell(i)).join(" ").as_str());
        (0..header.cells.len()).filter(is_named).collect()
    };
    let needed = || columns.iter().take(required);
    let is_header = |row: &Row, _: &[Row]| needed().all(|names| !places(row, names).is_empty());
    let table = Table::sniff(text, &is_header)?;
    let Some(header) = &table.header else {
        let names = quote_all(needed().filter_map(|names| names.first()));
        return Err(Error::whole(
            format!("no row names the columns {names}"),
            "add them to the header",
        ));
    };
    let mut found = Vec::new();
    for names in columns {
        match places(header, names)[..] {
            [first, second, ..] => return Err(same_meaning(header, first, second)),
            ref one => found.push(one.first().copied()),
        }
    }
    let mut notes = table.each(|row| {
        table.check_width(row, header.cells.len())?;
        visit(row.line, &found.iter().map(|i| i.map_or("", |i| row.cell(i))).collect::<Vec<_>>())
    })?;
    let unused = (0..header.cells.len())
        .filter(|&i| !found.contains(&Some(i)) && !header.cell(i).is_empty());
    let unused = quote_all(unused.map(|i| header.cell(i)));
    notes.extend((!unused.is_empty()).then(|| format!("these columns were ignored: {unused}")));
    Ok([table.notes, notes].concat())
}
