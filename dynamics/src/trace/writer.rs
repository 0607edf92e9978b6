//! Writing a trace as the run goes.

use std::io::{self, Write};

use shapcast_metric::Network;

use super::Header;
use super::line::Line;
use crate::Record;

/// Writes a trace, one line for each record. It does not buffer, so give it a buffered output.
///
/// ```
/// use shapcast_dynamics::trace::{Header, Writer};
/// use shapcast_dynamics::{Options, Scenario};
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let mut writer = Writer::new(Vec::new(), &Header::of(&scenario, Options::default()))?;
/// for record in scenario.play(Options::default()) {
///     writer.write(&record?)?;
/// }
/// assert_eq!(String::from_utf8(writer.into_inner())?.lines().last(), Some(r#"{"type":"end"}"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    network: Network,
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(mut out: W, header: &Header) -> io::Result<Self> {
        serde_json::to_writer(&mut out, &header.to_text())?;
        out.write_all(b"\n")?;
        Ok(Self { out, network: header.network().clone() })
    }

    /// Writes a record.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        serde_json::to_writer(&mut self.out, &Line::of(record, &self.network))?;
        self.out.write_all(b"\n")
    }

    /// The output, not flushed.
    pub fn into_inner(self) -> W {
        self.out
    }
}
