//! The searches that take no network.

use pyo3::prelude::*;
use serde::Deserialize;
use shapcast_metric::Stop;
use shapcast_verify::sweep::Sweep;
use shapcast_verify::worst::{Agents, Find, Search};

use crate::plan::Plan;
use crate::settings::{named, parse};
use crate::work::{interruptibly, json, refused};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Sweeping {
    runs: Option<u64>,
    seed: u64,
    rules: Option<String>,
    threads: usize,
    shard: Option<String>,
    generators: Option<Vec<String>>,
    fail_fast: bool,
    effort: Option<u64>,
    plain_rationals: bool,
}

/// The report as JSON and as a table, and what the sweep never reached.
#[pyfunction]
pub(crate) fn verify(py: Python<'_>, settings: &str) -> PyResult<(String, String, Vec<String>)> {
    let sweeping = parse::<Sweeping>(settings)?;
    interruptibly(py, move || {
        let sweep = sweeping.sweep()?;
        let report = on_threads(sweeping.threads, || sweep.run())?;
        Ok((report.to_json(), report.to_string(), report.unreached()))
    })
}

impl Sweeping {
    fn sweep(&self) -> PyResult<Sweep> {
        let mut sweep = Sweep::new(self.seed)
            .with_rules(named("rules", &self.rules)?)
            .with_runs(self.runs.unwrap_or(Sweep::DEFAULT_RUNS))
            .with_effort(self.effort.unwrap_or(Sweep::DEFAULT_EFFORT));
        if let Some(shard) = &self.shard {
            sweep = sweep.with_shard(shard.parse().map_err(|e| refused(format!("shard=: {e}")))?);
        }
        if let Some(names) = &self.generators {
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            sweep = sweep.with_only(&names).map_err(refused)?;
        }
        sweep = if self.fail_fast { sweep.with_fail_fast() } else { sweep };
        Ok(if self.plain_rationals { sweep.with_plain_rationals() } else { sweep })
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Searching {
    agents: Option<String>,
    dynamics: Option<String>,
    rules: Option<String>,
    seed: u64,
    budget: Option<u64>,
    decimals: Option<u8>,
    smaller: bool,
    threads: usize,
}

/// Each find, the largest last: its game, that game's file, and its result.
#[pyfunction]
pub(crate) fn worst(
    py: Python<'_>,
    vertices: usize,
    start: Option<&Plan>,
    settings: &str,
) -> PyResult<Vec<(Plan, String, String)>> {
    let (searching, start) =
        (parse::<Searching>(settings)?, start.map(Plan::scenario).transpose()?);
    interruptibly(py, move || {
        let search = searching.search(vertices)?;
        let search =
            start.iter().fold(search, |search, start| search.with_start((**start).clone()));
        // No best game so far is wanted, so a stop need not wait for its rounding.
        let leave_if_stopped = |_| {
            Stop::checkpoint();
            false
        };
        let find = on_threads(searching.threads, || search.run_until(leave_if_stopped))?;
        let find = find.map_err(refused)?;
        let parts = |find: &Find| {
            (Plan::of(find.scenario().clone()), find.scenario().to_json(), json(find.outcome()))
        };
        Ok(find.smaller().iter().chain([&find]).map(parts).collect())
    })
}

impl Searching {
    fn search(&self, vertices: usize) -> PyResult<Search> {
        let is_single = self.agents.as_deref() == Some("single");
        let mut search = (Search::new(vertices).map_err(refused)?)
            .with_agents(if is_single { Agents::Single } else { Agents::Any })
            .with_dynamics(named("dynamics", &self.dynamics)?)
            .with_rules(named("rules", &self.rules)?)
            .with_seed(self.seed);
        search = self.budget.into_iter().fold(search, Search::with_budget);
        search = self.decimals.into_iter().fold(search, Search::with_decimals);
        Ok(if self.smaller { search.with_smaller() } else { search })
    }
}

/// Works on a pool that stops with this thread. With 0 threads it has one for each core.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let inherit = Stop::inheritance();
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads).start_handler(move |_| inherit());
    let pool = pool.build().map_err(|e| refused(format!("threads=: cannot start so many: {e}")))?;
    Ok(pool.install(work))
}
