//! Reading a trace from any producer, one line at a time.

use std::io::{BufRead, ErrorKind, Read};

use super::Header;
use super::line::Line;
use crate::{Error, Record};

/// The longest line read: 1 GiB, some twenty times the header of a million points.
const MAX_LINE: u64 = 1 << 30;

/// Reads a trace as an iterator of records. It checks their form; whether they are true is for a checker.
///
/// A trace that stops before [`Record::End`], or goes on after it, gives an error in that record's
/// place. The iterator ends at the first error.
#[derive(Debug)]
pub struct Reader<R> {
    lines: Lines<R>,
    header: Header,
    is_done: bool,
}

#[derive(Debug)]
struct Lines<R> {
    input: R,
    text: String,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    /// Reads the next line that is not blank, and says whether there was one.
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.text.clear();
            let read = (&mut self.input).take(MAX_LINE).read_line(&mut self.text);
            let refuse = |cause| Error::new(format!("line {}", self.number + 1), cause);
            let cause = |error: std::io::Error| match error.kind() {
                ErrorKind::InvalidData => {
                    "this is not UTF-8 text; unpack the trace, or save it as UTF-8".into()
                }
                _ => error.to_string(),
            };
            match read.map_err(|error| refuse(cause(error)))? as u64 {
                0 => return Ok(false),
                MAX_LINE => return Err(refuse("the line is over 1 GiB long".into())),
                _ => self.number += 1,
            }
            if !self.text.trim().is_empty() {
                return Ok(true);
            }
        }
    }

    fn refuse(&self, cause: impl ToString) -> Error {
        Error::new(format!("line {}", self.number.max(1)), cause)
    }
}

impl<R: BufRead> Reader<R> {
    /// Reads the header.
    pub fn new(input: R) -> Result<Self, Error> {
        let mut lines = Lines { input, text: String::new(), number: 0 };
        if !lines.advance()? {
            return Err(lines.refuse("the trace is empty"));
        }
        let header =
            Header::parse(lines.text.trim_start_matches('\u{feff}').trim_end(), lines.number)?;
        lines.text = String::new();
        Ok(Self { lines, header, is_done: false })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The line of the last record, counted from 1.
    pub fn line(&self) -> u64 {
        self.lines.number
    }

    fn read(&mut self) -> Result<Record, Error> {
        const CUT_OFF: &str =
            "the trace is cut off here, before its `end` record; play the run again";
        if !self.lines.advance()? {
            return Err(self.lines.refuse(CUT_OFF));
        }
        let (lines, number) = (&self.lines, self.lines.number);
        let line: Line<'_> = serde_json::from_str(lines.text.trim_end()).map_err(|error| {
            if error.is_eof() { lines.refuse(CUT_OFF) } else { Error::json(&error, number) }
        })?;
        let record =
            line.into_record(self.header.network()).map_err(|cause| lines.refuse(cause))?;
        if record == Record::End {
            if self.lines.advance()? {
                return Err(self
                    .lines
                    .refuse("there is more after the `end` record; keep one run in a file"));
            }
            self.lines.number = number;
        }
        Ok(record)
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = (!self.is_done).then(|| self.read())?;
        self.is_done = matches!(record, Ok(Record::End) | Err(_));
        Some(record)
    }
}
