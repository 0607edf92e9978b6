//! What a table or a sweep's report holds, as SVG.

mod axes;
mod sweep;
mod timing;

use shapcast_metric::read::Source;
use shapcast_verify::sweep::Report;

use crate::canvas::Canvas;
use crate::error::Error;
use crate::svg;

/// A plot of what Shapcast measured.
///
/// ```
/// use shapcast_draw::Plot;
/// use shapcast_draw::dynamics::metric::read::{Options, Source};
///
/// let table = "m,eq_p_ratio,non_eq_p_ratio\n2,0.55,1.2\n3,0.3611,1.5\n";
/// let source = Source::from_reader("timing.csv", table.as_bytes(), &Options::new())?;
/// assert!(Plot::read(&source)?.svg().contains("NON-EQ-P"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Plot(Canvas);

impl Plot {
    /// Knows by its content the CSV or JSON of `shapcast compare --lowerbound`, or a sweep's report.
    pub fn read(source: &Source) -> Result<Self, Error> {
        const MEND: &str = "give what `shapcast compare --lowerbound` prints with --csv or --json, or a sweep's report";
        let text = source.text();
        let json = serde_json::from_str::<serde_json::Value>(text).unwrap_or_default();
        if json["type"] == "sweep" {
            return Ok(Self::of_sweep(&Report::from_json(text).map_err(Error::new)?));
        }
        let rows = match text.trim_start().starts_with('{') {
            true => timing::read_json(text),
            false => timing::read_csv(source),
        };
        rows.and_then(timing::plot)
            .map(Self)
            .map_err(|error| Error::new(format!("{error}; {MEND}")))
    }

    /// How often a sweep took each step and applied each check, and its final ratios.
    pub fn of_sweep(report: &Report) -> Self {
        Self(sweep::plot(report))
    }

    /// As an SVG document.
    pub fn svg(&self) -> String {
        svg::write(&self.0)
    }
}
