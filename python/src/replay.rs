//! What a result gives only when it is asked, by playing its run again: a run is the same each time, and
//! most callers want none of this.

use pyo3::prelude::*;
use pyo3::types::PyType;
use serde::Serialize;
use shapcast_draw::{Drawing, Trace};
use shapcast_dynamics::{EpochRow, EpochTable, Options, UsedEdge, UsedVertex};
use shapcast_metric::{Network, Rational};

use crate::plan::{Noted, Plan};
use crate::settings::{Picture, Play, parse};
use crate::work::{interruptibly, json, refused};

/// A run that has been played.
#[pyclass(frozen, module = "shapcast._native")]
pub(crate) struct Replay {
    plan: Plan,
    settings: String,
}

#[pymethods]
impl Replay {
    #[new]
    fn new(plan: &Plan, settings: String) -> Self {
        Self { plan: plan.clone(), settings }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Plan, String)) {
        (py.get_type::<Self>(), (self.plan.clone(), self.settings.clone()))
    }

    fn epochs(&self, py: Python<'_>) -> PyResult<String> {
        let (plan, options) = self.parts()?;
        interruptibly(py, move || {
            let (mut run, mut rows) = (plan.unchecked(options), Vec::new());
            let mut table = EpochTable::new(plan.network().unit());
            while let Some(record) = run.next() {
                rows.extend(table.observe(&record.map_err(refused)?, run.game()));
            }
            Ok(json(&rows.iter().map(Row::of).collect::<Vec<_>>()))
        })
    }

    /// The vertices in use at the end.
    fn used(&self, py: Python<'_>) -> PyResult<String> {
        let (plan, options) = self.parts()?;
        interruptibly(py, move || {
            let (mut run, network) = (plan.unchecked(options), plan.network());
            run.try_for_each(|record| record.map(drop)).map_err(refused)?;
            let used = run.game().used_vertices(network.unit());
            Ok(json(&used.iter().map(|used| Node::of(used, network)).collect::<Vec<_>>()))
        })
    }

    fn svg(&self, py: Python<'_>, picture: &str) -> PyResult<Noted> {
        let ((plan, options), view) = (self.parts()?, parse::<Picture>(picture)?.view()?);
        interruptibly(py, move || {
            let header = plan.session(options)?.header().clone();
            let records = plan.unchecked(options).map_while(Result::ok);
            let drawing = Drawing::new(Trace::new(&header, records), view).map_err(refused)?;
            Ok((drawing.svg(), drawing.notes().to_vec()))
        })
    }
}

impl Replay {
    fn parts(&self) -> PyResult<(Plan, Options)> {
        Ok((self.plan.clone(), parse::<Play>(&self.settings)?.options()?))
    }
}

#[derive(Serialize)]
struct Row<'a> {
    epoch: u64,
    arrivals: u128,
    departures: u128,
    moves: u64,
    agents: u64,
    vertices: usize,
    cost: &'a Rational,
    mst: Option<&'a Rational>,
    ratio: Option<f64>,
    settled: bool,
}

impl<'a> Row<'a> {
    fn of(row: &'a EpochRow) -> Self {
        Self {
            epoch: row.epoch(),
            arrivals: row.arrivals(),
            departures: row.departures(),
            moves: row.moves(),
            agents: row.agents(),
            vertices: row.vertices(),
            cost: row.cost(),
            mst: row.mst(),
            ratio: row.ratio().as_ref().map(Rational::to_f64),
            settled: row.is_settled(),
        }
    }
}

#[derive(Serialize)]
struct Node<'a> {
    name: &'a str,
    agents: u64,
    load: u64,
    share: Option<f64>,
    exact_share: Option<&'a Rational>,
    pos: Option<[f64; 2]>,
    /// Each edge's other end, length and load.
    onward: Vec<(&'a str, &'a Rational, u64)>,
}

impl<'a> Node<'a> {
    fn of(used: &'a UsedVertex, network: &'a Network) -> Self {
        let edge = |edge: &'a UsedEdge| (network.name(edge.to()), edge.length(), edge.load());
        Self {
            name: network.name(used.vertex()),
            agents: used.agents(),
            load: used.load(),
            share: used.share(),
            exact_share: used.exact_share(),
            pos: network.position(used.vertex()),
            onward: used.onward().iter().map(edge).collect(),
        }
    }
}
