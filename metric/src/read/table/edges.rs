//! A table with a row for each edge.

use super::rows::Row;
use super::sniff::Table;
use super::{column_of, decimal};
use crate::read::draft::{Attribute, Draft, is_wanted};
use crate::read::error::{Error, Result, quote};
use crate::read::instance::Edge;
use crate::read::number::is_numeric;
use crate::read::role::{Role, words};
use crate::read::{Instance, Options};

/// Whether the row is as NetworkX's `write_edgelist` makes it: `a b {'weight': 3}`.
pub(super) fn has_dictionary(row: &Row) -> bool {
    row.cell(2).starts_with('{') && row.cells.last().is_some_and(|last| last.ends_with('}'))
}

fn dictionary(row: &Row) -> Vec<Attribute<'static>> {
    let text = row.cells[2..].join(",");
    let bare = |part: &str| part.trim_matches([' ', ',', '\'', '"', '{', '}']).to_owned();
    let entries = text.split(",'").filter_map(|entry| entry.split_once(':'));
    let entries = entries.map(|(key, value)| {
        // NumPy's numbers print as `np.float64(1.5)`.
        let value = bare(value);
        let wrapped = value.strip_prefix("np.").and_then(|call| call.split(['(', ')']).nth(1));
        Attribute::new(bare(key), wrapped.unwrap_or(&value).to_owned(), row.line)
    });
    entries.collect()
}

pub(super) fn read(table: &mut Table<'_>, options: &Options) -> Result<Instance> {
    let names = column_names(table, options);
    let wanted = options.weight.as_ref();
    let is_length =
        |name: &String| wanted.map_or(Role::of(name) == Role::Length, |w| is_wanted(name, w));
    let lengths: Vec<_> = names.iter().map(|name| is_length(name) && !options.hops).collect();
    let ends = ends(table, &lengths)?;
    let mark = decimal::find(table, |column| lengths.get(column) == Some(&true), false, options)?;
    // Gephi says of each edge whether it is directed.
    let kind = names.iter().position(|name| words(name) == ["type"]);
    let has_dictionaries = table.header.is_none() && has_dictionary(&table.sample[0]);
    let mut draft = Draft::new(options);
    let notes = table.each(|row| {
        let pair = ends.map(|end| row.cell(end));
        if pair.contains(&"") {
            let cause = format!(
                "the row with {} lacks an end of its edge",
                quote(row.filled().next().unwrap_or(""))
            );
            return Err(Error::at(row.line, cause, "name both ends, or remove the row"));
        }
        if has_dictionaries && has_dictionary(row) {
            return draft.edge(pair, false, &dictionary(row), row.line);
        }
        table.check_width(row, if has_dictionaries { 2 } else { names.len() })?;
        let mut attributes = Vec::new();
        let columns =
            (0..names.len()).filter(|column| !ends.contains(column) && !names[*column].is_empty());
        for column in columns.filter(|&column| column < row.cells.len() || lengths[column]) {
            let value = if lengths[column] {
                decimal::cell(row, column, mark)?
            } else {
                row.cell(column).into()
            };
            attributes.push(Attribute::new(&names[column], value, row.line));
        }
        let directed = kind.is_some_and(|kind| row.cell(kind).eq_ignore_ascii_case("directed"));
        draft.edge(pair, directed, &attributes, row.line)
    })?;
    table.notes.extend(notes);
    if is_both_ways(&draft.edges) {
        draft.edges.iter_mut().for_each(|edge| edge.directed = true);
    }
    draft.finish_without_nodes()
}

/// The header's names, else the columns' numbers, with the third as the length if no other could be.
fn column_names(table: &Table<'_>, options: &Options) -> Vec<String> {
    let has_numbers = || table.sample.iter().any(|row| row.filled().skip(2).any(is_numeric));
    let mut names = match &table.header {
        Some(header) => header.cells.clone(),
        None if table.width() == 3 || table.width() > 3 && !has_numbers() => (0..table.width())
            .map(|column| if column == 2 { "length" } else { "" }.into())
            .collect(),
        None => (1..=table.width()).map(|number| number.to_string()).collect(),
    };
    if let Some(wanted) = options.weight.as_ref().filter(|&wanted| !names.contains(wanted))
        && let Some(name) =
            wanted.parse::<usize>().ok().and_then(|n| names.get_mut(n.checked_sub(1)?))
    {
        name.clone_from(wanted);
    }
    names
}

/// The columns of the two ends: those so named, else the first two that are not lengths.
fn ends(table: &mut Table<'_>, lengths: &[bool]) -> Result<[usize; 2]> {
    let named = [column_of(table, Role::Source)?, column_of(table, Role::Target)?];
    if let [Some(source), Some(target)] = named {
        return Ok([source, target]);
    }
    let is_named =
        |column| table.header.as_ref().is_none_or(|header| !header.cell(column).is_empty());
    let mut free = (0..lengths.len()).filter(|&column| !lengths[column] && is_named(column));
    let (Some(source), Some(target)) = (free.next(), free.next()) else {
        let line = table.header.as_ref().unwrap_or(&table.sample[0]).line;
        return Err(Error::at(
            line,
            "an edge list needs a column for each end",
            "add `source` and `target`",
        ));
    };
    table.notes.push(match &table.header {
        Some(header) => {
            let [source, target] = [source, target].map(|column| quote(header.cell(column)));
            format!("read as an edge list, with the columns {source} and {target} as the ends")
        }
        None => {
            "no header: read as an edge list; --format points or matrix reads it otherwise".into()
        }
    });
    Ok([source, target])
}

/// A list of several pairs that gives each in both directions is one of arcs, not parallel edges.
fn is_both_ways(edges: &[Edge]) -> bool {
    let mut pairs: Vec<_> =
        edges.iter().filter(|edge| !edge.is_loop()).map(|edge| edge.ends).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.len() > 2 && pairs.iter().all(|&[u, v]| pairs.binary_search(&[v, u]).is_ok())
}
