//! Finds a table's delimiter, its header and its first row of data, from its first rows.

use std::collections::BTreeSet;

use super::edges::has_dictionary;
use super::rows::{BLANK, Row, Rows};
use crate::read::error::{Error, Result, counted, quote};
use crate::read::number::is_numeric;

/// How many rows are looked at, and how many of them may come before a header.
const SAMPLE: usize = 250;
const PREAMBLE: usize = 50;
/// How many comments are passed in the search for those rows.
const COMMENTS: usize = 100_000;

/// Whether a row is a header, given the rows below it.
pub(super) type IsHeader<'a> = &'a dyn Fn(&Row, &[Row]) -> bool;

pub(super) struct Table<'a> {
    text: &'a str,
    pub(super) delimiter: u8,
    pub(super) header: Option<Row>,
    /// The first rows of data, and whether they are all.
    pub(super) sample: Vec<Row>,
    pub(super) is_whole: bool,
    /// How many empty columns stand to the left.
    indent: usize,
    /// The line where data may start.
    start: usize,
    pub(super) notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub(super) fn sniff(text: &'a str, is_header: IsHeader<'_>) -> Result<Self> {
        // Excel reads a first line such as `sep=;` as naming the delimiter.
        let first = text.lines().next().unwrap_or_default().trim_matches('"');
        if let Some(&[delimiter @ (b'\t' | b';' | b'|' | b',')]) =
            first.strip_prefix("sep=").map(str::as_bytes)
        {
            return Self::split(text, delimiter, 2, is_header);
        }
        let blank = Self::split(text, BLANK, 1, is_header);
        if blank.as_ref().is_ok_and(|blank| blank.sample.first().is_some_and(has_dictionary)) {
            return blank;
        }
        let mut fault = None;
        for delimiter in [b'\t', b';', b'|', b','] {
            match Self::split(text, delimiter, 1, is_header) {
                Ok(table) if table.header.is_some() => return Ok(table),
                Ok(table) if table.has_columns() => {
                    let is_better = blank.as_ref().is_ok_and(|blank| blank.outdoes(&table));
                    return if is_better { blank } else { Ok(table) };
                }
                Err(error) if text.contains(char::from(delimiter)) => fault = Some(error),
                _ => {}
            }
        }
        match blank {
            Ok(table) if table.header.is_some() || fault.is_none() && table.has_columns() => {
                Ok(table)
            }
            other => Err(fault.or(other.err()).unwrap_or_else(|| {
                Error::whole(
                    "this is not a table of two or more columns, nor any other known format",
                    "check the file, or name its format with --format",
                )
            })),
        }
    }

    fn split(text: &'a str, delimiter: u8, start: usize, is_header: IsHeader<'_>) -> Result<Self> {
        let (mut rows, mut data, mut is_whole) = (Vec::<Row>::new(), 0, true);
        for (row, seen) in Rows::new(text, delimiter).zip(0..) {
            let row = row?;
            if data == SAMPLE || seen == COMMENTS {
                is_whole = false;
                break;
            }
            // Of a run of comments only the last can be a header.
            if row.marked && rows.len() > PREAMBLE && rows.last().is_some_and(|last| last.marked) {
                rows.pop();
            }
            data += usize::from(!row.marked);
            rows.extend(Some(row).filter(|row| row.line >= start));
        }
        let notes = Vec::new();
        let mut table =
            Self { text, delimiter, header: None, sample: rows, is_whole, indent: 0, start, notes };
        table.find_header(is_header);
        let lead = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        table.indent = table.header.iter().chain(&table.sample).map(lead).min().unwrap_or(0);
        for row in table.header.iter_mut().chain(&mut table.sample) {
            row.cells.drain(..table.indent);
        }
        Ok(table)
    }

    /// Leaves only data in the sample.
    fn find_header(&mut self, is_header: IsHeader<'_>) {
        let rows = std::mem::take(&mut self.sample);
        let widths: Vec<_> =
            rows.iter().filter(|row| !row.marked).map(|row| row.cells.len()).collect();
        let is_data = |row: &Row| !is_comment(row, widths.last().copied(), self.delimiter);
        self.sample = rows.iter().filter(|row| is_data(row)).cloned().collect();
        let found = rows.iter().take(PREAMBLE + 2).find_map(|row| {
            let below = &self.sample[self.sample.partition_point(|data| data.line <= row.line)..];
            let header = without_mark(row, self.delimiter);
            // Prose in a comment or between blanks can pass for a header, but seldom at this width.
            let next = below.first().map(|next| next.cells.len());
            let fits = match (row.marked, self.delimiter) {
                (true, _) => next == Some(header.cells.len()) && below.len() == self.sample.len(),
                (false, BLANK) => {
                    next.is_none_or(|next| header.cells.len() <= next + 1)
                        || is_matrix_header(row, below)
                }
                (false, _) => true,
            };
            (fits && is_header(&header, below)).then_some(header)
        });
        let is_title = |row: &&Row| row.filled().count() == 1 && !row.filled().any(is_numeric);
        let titles = match &found {
            Some(header) => self.sample.partition_point(|row| row.line < header.line),
            None => self.sample.iter().take(PREAMBLE).take_while(is_title).count(),
        };
        if let Some(first) = self.sample[..titles].first() {
            let text = quote(&first.filled().collect::<Vec<_>>().join(" "));
            self.notes
                .push(format!("skipped {} above the table, from {text}", counted(titles, "line")));
        }
        if let Some(last) = found.as_ref().or(self.sample[..titles].last()) {
            self.start = last.line + 1;
        }
        self.sample.retain(|row| row.line >= self.start);
        self.header = found;
    }

    /// Takes the first row as a header, though its names are not known ones.
    pub(super) fn promote_first_row(&mut self) {
        let header = self.sample.remove(0);
        self.start = header.line + 1;
        self.header = Some(header);
    }

    fn has_columns(&self) -> bool {
        let split = self.sample.iter().filter(|row| row.filled().count() > 1).count();
        split > 0 && 2 * split >= self.sample.len()
    }

    /// Whether blanks split the rows better than another delimiter, which then is part of the
    /// padding or of the numbers.
    fn outdoes(&self, other: &Self) -> bool {
        let is_even =
            |table: &Self| table.sample.iter().all(|row| row.cells.len() == table.width());
        let mut cells = self.sample.iter().flat_map(Row::filled);
        let ends_in_numbers =
            self.sample.iter().any(|row| row.filled().last().is_some_and(is_numeric));
        is_even(self)
            && match other.delimiter {
                b',' => {
                    self.width() > 1
                        && cells.all(|cell| {
                            !cell.contains(',') || is_numeric(cell) && !cell.ends_with(',')
                        })
                }
                b'\t' => {
                    self.width() > 2 && ends_in_numbers && (other.width() == 2 || !is_even(other))
                }
                _ => false,
            }
    }

    /// The number of columns.
    pub(super) fn width(&self) -> usize {
        let widest = || self.sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        self.header.as_ref().map_or_else(widest, |header| header.cells.len())
    }

    /// Shows each row of data to `visit`. Returns notes on lines that could be data or comments.
    pub(super) fn each(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<Vec<String>> {
        let (width, mut notes) =
            (self.sample.last().map(|row| row.cells.len() + self.indent), [None, None]);
        for row in Rows::new(self.text, self.delimiter) {
            let mut row = row?;
            if row.line < self.start {
                continue;
            }
            let skip = is_comment(&row, width, self.delimiter);
            if row.marked && (!skip || Some(row.cells.len()) == width) {
                let how = if skip { "a comment; quote the name" } else { "data; add a space" };
                notes[usize::from(skip)].get_or_insert_with(|| {
                    let start = quote(row.cell(0));
                    format!(
                        "line {} starts with {start} and was read as {how} to change that",
                        row.line
                    )
                });
            }
            if skip {
                continue;
            }
            if row.cells.drain(..self.indent.min(row.cells.len())).any(|cell| !cell.is_empty()) {
                return Err(Error::at(row.line, "this row starts left of the table", "line it up"));
            }
            visit(&row)?;
        }
        Ok(notes.into_iter().flatten().collect())
    }

    /// Refuses a row with more cells than the table has columns.
    pub(super) fn check_width(&self, row: &Row, width: usize) -> Result<()> {
        if row.cells.len() <= width {
            return Ok(());
        }
        let cause =
            format!("this row has {} cells, and the table {width} columns", row.cells.len());
        let delimiter = if self.delimiter == BLANK {
            "blank".into()
        } else {
            format!("{:?}", char::from(self.delimiter))
        };
        Err(Error::at(
            row.line,
            cause,
            format!("put quotes around any name or number with a {delimiter} in it"),
        ))
    }
}

/// A line that starts with `#` or `%` is a comment, unless the mark starts a name and the line has
/// the width of the data, or a number in a delimited cell.
fn is_comment(row: &Row, width: Option<usize>, delimiter: u8) -> bool {
    let has_number = || delimiter != BLANK && row.filled().any(is_numeric);
    let starts_name = row.cell(0).chars().nth(1).is_some_and(char::is_alphanumeric);
    row.marked
        && !(starts_name && (width.is_none_or(|width| row.cells.len() == width) || has_number()))
}

/// NumPy and SNAP write their header as a comment.
fn without_mark(row: &Row, delimiter: u8) -> Row {
    let mut row = row.clone();
    if row.marked {
        row.cells[0] = row.cells[0].trim_start_matches(['#', '%', ' ']).to_owned();
        row.cells.drain(..usize::from(row.cells[0].is_empty() && delimiter == BLANK));
    }
    row
}

/// Whether the row names, after perhaps a corner, just what the rows below it start with.
pub(super) fn is_matrix_header(header: &Row, below: &[Row]) -> bool {
    let labels: BTreeSet<_> = below.iter().filter_map(|row| row.filled().next()).collect();
    let mut names: Vec<_> = header.filled().collect();
    let has_corner =
        names.first().is_some_and(|first| !labels.contains(first) && !is_numeric(first));
    names.drain(..usize::from(has_corner));
    let is_wider = |row: &Row| row.cells.len() > names.len();
    let is_placed = has_corner
        || header.cell(0).is_empty()
        || below.iter().any(is_wider)
        || names.len() > below.len() && !names.iter().any(|name| is_numeric(name));
    let is_all = labels.len() == names.len() || below.len() >= SAMPLE - PREAMBLE - 3;
    let names: BTreeSet<_> = names.iter().copied().collect();
    is_placed
        && is_all
        && labels.len() == below.len()
        && labels.len() > 1
        && labels.is_subset(&names)
}
