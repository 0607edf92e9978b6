//! An epoch whose vertices are still names.

use pyo3::PyResult;
use serde::Deserialize;
use shapcast_dynamics::{Epoch, Group, Scenario};
use shapcast_metric::Network;

use crate::work::refused;

#[derive(Deserialize)]
pub(crate) struct NamedEpoch {
    arrive: Vec<NamedGroup>,
    depart: Vec<NamedGroup>,
    respond: Vec<NamedGroup>,
    settle: bool,
}

#[derive(Deserialize)]
struct NamedGroup {
    at: String,
    agents: Option<u64>,
    first: Option<u64>,
    #[serde(default)]
    agent: u64,
}

impl NamedEpoch {
    /// `index` is its place in the schedule.
    pub(crate) fn on(&self, network: &Network, index: usize) -> PyResult<Epoch> {
        let group = |named: &NamedGroup| -> PyResult<Group> {
            let at =
                network.find(&named.at).map_err(|e| refused(format!("epochs[{index}]: {e}")))?;
            let group = Group::new(at, named.agents.unwrap_or(1));
            Ok(named.first.map_or(group, |first| group.with_first(first)))
        };
        let mut epoch = if self.settle { Epoch::new().settle() } else { Epoch::new() };
        for named in &self.arrive {
            epoch = epoch.arrive(group(named)?);
        }
        for named in &self.depart {
            epoch = epoch.depart(group(named)?);
        }
        for named in &self.respond {
            epoch = epoch.respond(group(named)?.at(), named.agent);
        }
        Ok(epoch)
    }
}

/// The same network, root and start, with other epochs.
pub(crate) fn with_epochs(scenario: &Scenario, epochs: Vec<Epoch>) -> PyResult<Scenario> {
    let (network, start) = (scenario.network().clone(), scenario.start().clone());
    Scenario::from_start(network, scenario.root(), start, epochs).map_err(refused)
}
