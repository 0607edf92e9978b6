//! A table whose columns the caller names.

use super::rows::Row;
use super::sheet::Table;
use crate::read::error::{Error, Result, quote_all};
use crate::read::role::words;

/// See [`Source::rows`](crate::read::Source::rows).
pub(in crate::read) fn named_rows(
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
            [first, second, ..] => {
                return Err(header.same_meaning([first, second], "rename or remove one"));
            }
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
