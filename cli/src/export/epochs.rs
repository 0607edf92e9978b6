//! A row of figures for each epoch, as CSV.

use anyhow::Result;
use shapcast_dynamics::{EpochTable, Game, Record};
use shapcast_metric::{Rational, Unit};

use crate::files::Output;
use crate::terminal::note;

const COLUMNS: [&str; 12] = [
    "epoch",
    "arrivals",
    "departures",
    "moves",
    "agents",
    "vertices",
    "cost",
    "mst",
    "ratio",
    "settled",
    "cost_exact",
    "mst_exact",
];

pub(super) struct Epochs {
    file: csv::Writer<Output>,
    table: EpochTable,
}

impl Epochs {
    pub(super) fn new(output: Output, unit: &Unit) -> Result<Self> {
        let mut file = csv::Writer::from_writer(output);
        file.write_record(COLUMNS)?;
        Ok(Self { file, table: EpochTable::new(unit) })
    }

    pub(super) fn observe(&mut self, record: &Record, game: &Game) -> Result<()> {
        let Some(row) = self.table.observe(record, game) else { return Ok(()) };
        let rough = |number: &Rational| number.to_f64().to_string();
        let events = (row.epoch(), row.arrivals(), row.departures(), row.moves());
        let counts = (row.agents(), row.vertices());
        let figures = (rough(row.cost()), row.mst().map(rough), row.ratio().as_ref().map(rough));
        let exact = (row.cost(), row.mst());
        Ok(self.file.serialize((events, counts, figures, row.is_settled(), exact))?)
    }

    pub(super) fn keep_partial(self) -> Result<()> {
        let path = self.file.into_inner().map_err(|error| error.into_error())?.keep_partial()?;
        note(format!("the epochs so far are in {}", path.display()));
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        self.file.into_inner().map_err(|error| error.into_error())?.finish()
    }
}
