//! `shapcast lowerbound`.

use std::path::PathBuf;

use anyhow::Result;
use shapcast_dynamics::{Dynamics, Scenario, Start};
use shapcast_lowerbound::LowerBound;
use shapcast_verify::Session;

use crate::files::{Content, Files};
use crate::play::play;
use crate::{Status, flags, optimum, outcome};

/// Build the lower-bound graph G_m, play its schedule, and check Lemmas 13 and 14
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast lowerbound 6
  shapcast lowerbound 6 --dynamics eq-p
  shapcast lowerbound 4 --scenario g4.json --trace g4.jsonl")]
pub(crate) struct Args {
    /// The size: G_m has m^3 + m^2 + 1 vertices and m^6 + m^3 arrivals
    m: u32,
    /// When agents may move: after every epoch, never, or at the end
    #[arg(long, default_value_t = Dynamics::NonEqP, value_parser = flags::named(Dynamics::ALL, Dynamics::name))]
    dynamics: Dynamics,
    /// Write every event and move to this file, as JSON Lines
    #[arg(long, value_name = "OUT")]
    trace: Option<PathBuf>,
    /// Write the graph and its schedule to this file, as a scenario
    #[arg(long, value_name = "OUT")]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    style: flags::Style,
    #[command(flatten)]
    effort: optimum::Effort,
    #[command(flatten)]
    play: flags::Play,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let (g, mut files) = (LowerBound::new(self.m)?, Files::default());
        let trace = self.trace.map(|path| files.create_for(Content::TRACE, &path)).transpose()?;
        if let Some(path) = &self.scenario {
            let mut output = files.create_for(Content::JSON, path)?;
            Scenario::write_json(&mut output, g.network(), g.root(), &Start::new(), g.schedule())?;
            output.finish()?;
        }
        let options = self.play.options().with_dynamics(self.dynamics);
        let session = self.play.scoped(Session::of_lower_bound(&g, options)?);
        let (header, summary) = play(session, trace, |_, _| Ok(()))?;
        outcome::report(header, summary, self.effort, self.style)
    }
}
