//! A run as pictures take it: a header, and a stream of records with their lines.

use std::fmt;
use std::io::BufRead;

use shapcast_dynamics::trace::{Header, Reader};
use shapcast_dynamics::{Options, Record, Scenario};

use crate::error::{Error, Result};

/// The header is line 1.
const FIRST_RECORD: u64 = 2;

/// A run to be pictured. Its records are taken one at a time, so a [`Drawing`](crate::Drawing) can show a run
/// that is larger than memory.
///
/// ```
/// use shapcast_draw::dynamics::trace::Reader;
/// use shapcast_draw::{Drawing, Trace, View};
///
/// let file = r#"{"type": "header", "version": 1, "dynamics": "eq-p", "root": "r", "metric": {"edges": [["r", "a", 3]]}}
/// {"type": "arrive", "epoch": 1, "groups": [{"at": "a", "agents": 1, "parent": "r"}]}
/// {"type": "settled", "epoch": 1, "cost": "3"}
/// {"type": "end"}"#;
/// let trace = Trace::read(Reader::new(file.as_bytes())?);
/// assert!(Drawing::new(trace, View::default())?.dot().contains("1 -> 0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Trace<'a> {
    pub(crate) header: Header,
    pub(crate) records: Box<dyn Iterator<Item = Result<(u64, Record)>> + 'a>,
}

impl<'a> Trace<'a> {
    /// Records that you hold, numbered as the lines of a trace file.
    pub fn new(header: &Header, records: impl IntoIterator<Item = Record, IntoIter: 'a>) -> Self {
        let records = (FIRST_RECORD..).zip(records).map(Ok);
        Self { header: header.clone(), records: Box::new(records) }
    }

    /// A scenario, which is played as the picture is made.
    pub fn play(scenario: &'a Scenario, options: Options) -> Self {
        let records = (FIRST_RECORD..)
            .zip(scenario.play(options))
            .map(|(line, record)| Ok((line, record.map_err(Error::new)?)));
        Self { header: Header::of(scenario, options), records: Box::new(records) }
    }

    /// A trace file.
    pub fn read(mut reader: Reader<impl BufRead + 'a>) -> Self {
        let header = reader.header().clone();
        let records = std::iter::from_fn(move || {
            let record = reader.next()?.map_err(Error::new);
            Some(record.map(|record| (reader.line(), record)))
        });
        Self { header, records: Box::new(records) }
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("header", &self.header).finish_non_exhaustive()
    }
}
