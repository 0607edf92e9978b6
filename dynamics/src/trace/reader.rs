//! Reading a trace from any producer, one line at a time.

use std::io::{BufRead, ErrorKind, Read};

use shapcast_metric::{Limits, Stop};

use super::Header;
use super::line::Line;
use crate::scenario::{LIFT, check_size};
use crate::{Error, Record};

/// The longest line read when the limits are lifted: 1 GiB, some twenty times the header of a
/// million points. It ends the reading of what is no trace.
const MAX_LINE: usize = 1 << 30;

/// Reads a trace as an iterator of records. It checks their form; whether they are true is for a checker.
///
/// A trace that stops before [`Record::End`], or goes on after it, gives an error in that record's
/// place. The iterator ends at the first error.
///
/// ```
/// use shapcast_dynamics::Record;
/// use shapcast_dynamics::trace::Reader;
///
/// let trace = r#"{"type":"header","version":1,"dynamics":"eq-p","root":"r","metric":{"edges":[["r","a",3]]}}
/// {"type":"arrive","epoch":1,"groups":[{"at":"a","agents":1,"parent":"r"}]}
/// "#;
/// let mut reader = Reader::new(trace.as_bytes())?;
/// assert!(matches!(reader.next(), Some(Ok(Record::Arrive { .. }))));
/// assert!(matches!(reader.next(), Some(Err(_))), "the trace is cut off");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    limits: Limits,
}

impl<R: BufRead> Lines<R> {
    /// Reads the next line that is not blank, and says whether there was one.
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.text.clear();
            let longest = self.limits.bytes().min(MAX_LINE);
            let read = (&mut self.input).take(longest as u64).read_line(&mut self.text);
            let refuse = |cause| Error::new(format!("line {}", self.number + 1), cause);
            let cause = |error: std::io::Error| match error.kind() {
                ErrorKind::InvalidData => {
                    "this is not UTF-8 text; unpack the trace, or save it as UTF-8".into()
                }
                _ => error.to_string(),
            };
            match read.map_err(|error| refuse(cause(error)))? {
                0 => return Ok(false),
                MAX_LINE => return Err(refuse("the line is over 1 GiB long".into())),
                length if length == longest => {
                    return Err(refuse(format!(
                        "the line is past the limit of {} MiB; {LIFT}",
                        longest >> 20
                    )));
                }
                _ => self.number += 1,
            }
            if !self.text.trim().is_empty() {
                return check_size(&self.text, self.limits, self.number).map(|()| true);
            }
        }
    }

    fn refuse(&self, cause: impl ToString) -> Error {
        Error::new(format!("line {}", self.number.max(1)), cause)
    }
}

impl<R: BufRead> Reader<R> {
    /// Reads the header, with the limits lifted.
    pub fn new(input: R) -> Result<Self, Error> {
        Self::with_limits(input, Limits::Lifted)
    }

    /// Reads the header. It and each later line are held to the limits; the number of lines is not.
    pub fn with_limits(input: R, limits: Limits) -> Result<Self, Error> {
        let mut lines = Lines { input, text: String::new(), number: 0, limits };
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
        Stop::checkpoint();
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
