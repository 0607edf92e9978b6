//! The play of one game, without reading or checking, against the least that any engine must do.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use shapcast_dynamics::{Options, Scenario, Schedule};
use shapcast_metric::{Neighbours, Vertex, read};

/// Time one game, and print the figures as JSON
#[derive(clap::Args)]
#[command(hide = true)]
pub(crate) struct Args {
    file: PathBuf,
}

/// In seconds. Neither includes making the input, or its k-d tree.
#[derive(Serialize, Deserialize)]
pub(super) struct Figures {
    pub(super) floor: f64,
    pub(super) play: f64,
}

/// The floor is soon over, so the best of this many is taken.
const TRIES: usize = 5;

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let options = read::Options::new();
        let instance = read::Source::open(&self.file, &options)?.instance(&options)?;
        let network = instance.into_rooted(&options)?.network().clone();
        let epochs =
            Schedule::new().epochs(&Vertex::all(network.names().len()).collect::<Vec<_>>());
        let scenario = Scenario::new(network, Vertex::new(0), epochs)?;
        let floor = (0..TRIES).map(|_| floor(&scenario)).fold(f64::MAX, f64::min);
        let start = Instant::now();
        scenario.play(Options::default()).try_for_each(|record| record.map(drop))?;
        let figures = Figures { floor, play: start.elapsed().as_secs_f64() };
        say!("{}", serde_json::to_string(&figures)?);
        Ok(())
    }
}

/// The least that any engine must do: join each newcomer to the nearest earlier vertex, with the same index.
fn floor(scenario: &Scenario) -> f64 {
    let mut earlier = Neighbours::new(scenario.network().metric().clone());
    let start = Instant::now();
    earlier.insert(scenario.root());
    for group in scenario.epochs().iter().flat_map(|epoch| epoch.arrivals()) {
        std::hint::black_box(earlier.nearest(group.at()));
        earlier.insert(group.at());
    }
    start.elapsed().as_secs_f64()
}
