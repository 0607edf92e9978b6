//! How many agents are where: all that is needed to refuse an epoch before any of it is played.

use rustc_hash::FxHashMap;
use shapcast_metric::Vertex;
use shapcast_routing::MAX_AGENTS;

use crate::start::Hung;
use crate::{Epoch, Error, Start};

#[derive(Clone, Debug)]
pub(crate) struct Census {
    agents: Vec<u64>,
    total: u64,
    epochs: u64,
}

const TOO_MANY: &str = "would bring the game above 10^18 agents";

impl Census {
    pub(crate) fn new(count: usize, root: Vertex, start: &Start) -> Result<Self, Error> {
        if root.index() >= count {
            return Err(Error::about("root".into(), root, "is not of the metric"));
        }
        let mut census = Self { agents: vec![0; count], total: 0, epochs: 0 };
        for Hung { vertex: v, agents, .. } in start.top_down(root, count)? {
            census.agents[v.index()] = agents;
            census.total = grown(census.total, agents)
                .ok_or_else(|| Error::about("start".into(), v, TOO_MANY))?;
        }
        Ok(census)
    }

    pub(crate) fn agents(&self, v: Vertex) -> u64 {
        self.agents.get(v.index()).copied().unwrap_or(0)
    }

    pub(crate) fn epochs(&self) -> u64 {
        self.epochs
    }

    /// Counts an epoch in, or refuses it and stays as it was.
    pub(crate) fn admit(&mut self, epoch: &Epoch) -> Result<(), Error> {
        let (mut changed, mut total) = (FxHashMap::default(), self.total);
        let refuse = |list: &str, i: usize, v: Vertex, cause: String| {
            Error::about(format!("epochs[{}].{list}[{i}]", self.epochs), v, cause)
        };
        let lists = [("arrive", epoch.arrivals()), ("depart", epoch.departures())];
        for (list, groups) in lists {
            for (i, group) in groups.iter().enumerate() {
                let (v, agents) = (group.at(), group.agents());
                let refuse = |cause: &str| refuse(list, i, v, cause.into());
                let known =
                    self.agents.get(v.index()).ok_or_else(|| refuse("is not of the metric"))?;
                let present = changed.entry(v).or_insert(*known);
                if agents == 0 {
                    return Err(refuse("is given 0 agents; give 1 or more, or leave it out"));
                } else if list == "arrive" {
                    total = grown(total, agents).ok_or_else(|| refuse(TOO_MANY))?;
                    *present += agents;
                } else if group.first().unwrap_or(0).saturating_add(agents) > *present {
                    let from =
                        group.first().map(|n| format!(" from number {n} on")).unwrap_or_default();
                    return Err(refuse(&format!(
                        "has {present} agent(s) by then, so {agents} cannot depart{from}; lower the number"
                    )));
                } else {
                    total -= agents;
                    *present -= agents;
                }
            }
        }
        for (i, &(v, agent)) in epoch.responders().iter().enumerate() {
            let present = changed.get(&v).copied().unwrap_or(self.agents(v));
            if agent >= present {
                let cause = format!(
                    "has {present} agent(s) by then, numbered from 0, so none is number {agent}"
                );
                return Err(refuse("respond", i, v, cause));
            }
        }
        changed.into_iter().for_each(|(v, agents)| self.agents[v.index()] = agents);
        self.total = total;
        self.epochs += 1;
        Ok(())
    }
}

/// Unwraps a change to the routing, which the census has already found possible.
pub(crate) fn admitted<T>(change: Result<T, shapcast_routing::Error>) -> T {
    change
        .expect("the census admits only possible events, and the engine makes only possible moves")
}

fn grown(total: u64, agents: u64) -> Option<u64> {
    total.checked_add(agents).filter(|&total| total <= MAX_AGENTS)
}
