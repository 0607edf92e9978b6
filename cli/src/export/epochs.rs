//! A row of figures for each epoch, as CSV.

use anyhow::Result;
use shapcast_dynamics::{Game, Record};
use shapcast_metric::{Rational, Unit};

use crate::files::Output;

/// Up to this many revealed vertices every row has its MST. Above, one is computed only after a
/// growth of 1%, and for the last row: one for each epoch would take far longer than the run.
const EVERY_MST: usize = 1000;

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

#[derive(Default)]
struct Row {
    epoch: u64,
    arrivals: u128,
    departures: u128,
    moves: u64,
    agents: u64,
    vertices: usize,
    cost: u128,
    settled: bool,
}

pub(super) struct Epochs {
    table: csv::Writer<Output>,
    unit: Unit,
    /// The epoch being played.
    open: Row,
    /// The one before it, which is held back because it may be the last.
    closed: Option<Row>,
    /// The latest MST, after the number of vertices that it spans.
    mst: (usize, u128),
}

impl Epochs {
    pub(super) fn new(output: Output, unit: &Unit) -> Result<Self> {
        let mut table = csv::Writer::from_writer(output);
        table.write_record(COLUMNS)?;
        Ok(Self { table, unit: unit.clone(), open: Row::default(), closed: None, mst: (0, 0) })
    }

    pub(super) fn observe(&mut self, record: &Record, game: &Game) -> Result<()> {
        match record {
            Record::Arrive { groups, .. } => {
                self.open.arrivals += groups.iter().map(|g| u128::from(g.agents())).sum::<u128>();
            }
            Record::Depart { groups, .. } => {
                self.open.departures += groups.iter().map(|g| u128::from(g.agents())).sum::<u128>();
            }
            Record::Move { .. } | Record::Reroute { .. } => self.open.moves += 1,
            Record::Settled { epoch, .. } | Record::Close { epoch, .. } => {
                self.write_closed()?;
                let (vertices, spanned) = (game.revealed().len(), self.mst.0);
                if vertices > spanned
                    && (vertices <= EVERY_MST || vertices > spanned + spanned / 100)
                {
                    self.mst = (vertices, game.mst());
                }
                self.closed = Some(Row {
                    epoch: *epoch,
                    agents: game.total_agents(),
                    vertices,
                    cost: game.cost(),
                    settled: matches!(record, Record::Settled { .. }),
                    ..std::mem::take(&mut self.open)
                });
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn finish(mut self, game: &Game) -> Result<()> {
        if self.mst.0 < game.revealed().len() {
            self.mst = (game.revealed().len(), game.mst());
        }
        self.write_closed()?;
        self.table.into_inner().map_err(|error| error.into_error())?.finish()
    }

    fn write_closed(&mut self) -> Result<()> {
        let Some(row) = self.closed.take() else { return Ok(()) };
        let cost = self.unit.length(row.cost);
        let mst = (self.mst.0 == row.vertices).then(|| self.unit.length(self.mst.1));
        let ratio = mst
            .as_ref()
            .map(|mst| if *mst == Rational::ZERO { Rational::ONE } else { &cost / mst });
        let rough = |number: &Rational| number.to_f64().to_string();
        let counts = (row.epoch, row.arrivals, row.departures, row.moves, row.agents, row.vertices);
        let figures = (rough(&cost), mst.as_ref().map(rough), ratio.as_ref().map(rough));
        Ok(self.table.serialize((counts, figures, row.settled, cost, mst))?)
    }
}
