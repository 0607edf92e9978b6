//! Traces: JSON Lines that hold a whole run, from a [`Header`] to [`Record::End`](crate::Record::End).
//!
//! ```
//! use shapcast_dynamics::trace::{Header, Reader, Writer};
//! use shapcast_dynamics::{Options, Record, Scenario};
//!
//! let scenario = Scenario::from_json(
//!     r#"{"version": 1, "root": "r", "metric": {"edges": [["r", "a", 3]]}, "epochs": [{"arrive": ["a"]}]}"#,
//! )?;
//! let options = Options::default();
//! let mut writer = Writer::new(Vec::new(), &Header::of(&scenario, options))?;
//! for record in scenario.play(options) {
//!     writer.write(&record?)?;
//! }
//! let bytes = writer.into_inner();
//!
//! let records = Reader::new(&bytes[..])?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(records.last(), Some(&Record::End));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod fields;
mod header;
mod line;
mod reader;
mod render;
mod writer;

pub use header::Header;
pub use reader::Reader;
pub use render::render;
pub use writer::Writer;
