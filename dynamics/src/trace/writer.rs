//! Writing a trace as the run goes.

use std::io::{self, Write};

use shapcast_metric::Network;

use super::Header;
use super::line::Line;
use crate::Record;

/// Writes a trace, one line for each record. It does not buffer, so give it a buffered output.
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
