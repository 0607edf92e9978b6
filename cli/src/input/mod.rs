//! Turning FILE into a scenario.

mod reading;
mod scenario;
mod schedule;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
pub(crate) use reading::{Reading, Size};
pub(crate) use scenario::Outline;
use shapcast_dynamics::{Epoch, Scenario, Schedule};
use shapcast_metric::read::{Format, Instance, Options, Source};
use shapcast_metric::{Network, Vertex};

use crate::files::Files;
use crate::terminal::note;

/// The input of a command. `compare` relies on the group's id, and on `file` being its only required part.
#[derive(Debug, clap::Args)]
// clap leaves the group of a struct with a flattened part empty, so its members are listed.
#[group(id = "input", args = ["file", "root", "order", "batch", "churn", "schedule", "strict"])]
#[group(args = Reading::FLAGS)]
pub(crate) struct Args {
    /// A scenario, or a network in a format that --format lists; it may be gzipped, and - is
    /// standard input
    file: PathBuf,
    /// The root [default: the file's root, else its first terminal, else its first vertex]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, help_heading = SCHEDULE)]
    root: Option<String>,
    /// The order in which one agent arrives at each terminal, if the file has no epochs [default: file]
    #[arg(long, value_enum, help_heading = SCHEDULE)]
    order: Option<Order>,
    /// How many agents arrive in each epoch [default: 1]
    #[arg(long, value_name = "K", help_heading = SCHEDULE)]
    batch: Option<NonZeroUsize>,
    /// The chance, from 0 to 1, that an earlier agent departs with each arrival [default: 0]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = SCHEDULE)]
    churn: Option<f64>,
    /// Take the epochs from a table with the columns epoch, event, vertex and agents
    #[arg(long, value_name = "TABLE", help_heading = SCHEDULE)]
    #[arg(conflicts_with_all = ["order", "batch", "churn"])]
    schedule: Option<PathBuf>,
    /// Refuse a matrix that is not a metric, and do not close it under shortest paths
    #[arg(long, help_heading = reading::HEADING)]
    strict: bool,
    #[command(flatten)]
    reading: Reading,
}

const SCHEDULE: &str = "Root and schedule";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Order {
    File,
    Random,
}

/// What a FILE holds.
pub(crate) enum Content {
    /// A network alone, and the options that it was read with.
    Instance(Instance, Options),
    /// A scenario, and the network of the file that its `metric` names, if it names one.
    Scenario(Source, Outline, Option<(Instance, Options)>),
}

/// Reads a path, or standard input for `-`, and protects it.
pub(crate) fn open(path: &Path, options: &Options, files: &mut Files) -> Result<Source> {
    if path == "-" {
        // Where the system has this link, it leads to any file that the shell redirected.
        files.protect(Path::new("/dev/stdin"));
        return Ok(Source::from_reader("standard input", std::io::stdin().lock(), options)?);
    }
    files.protect(path);
    Ok(Source::open(path, options)?)
}

impl Content {
    pub(crate) fn read(path: &Path, reading: &Reading, files: &mut Files) -> Result<Self> {
        let options = reading.options()?;
        let source = open(path, &options, files)?;
        match source.format(&options)? {
            Format::Trace => bail!(
                "{}: this is a trace, not a scenario or a network; give it to `shapcast check`",
                source.name()
            ),
            Format::Scenario => {
                source.notes().iter().for_each(note);
                let size = Scenario::check_size(source.text(), reading.size.limits());
                size.with_context(|| source.name().to_owned())?;
                let outline = Outline::of(&source);
                let referred = outline.referred(&source, path, reading, files);
                let referred = referred.with_context(|| source.name().to_owned())?;
                Ok(Self::Scenario(source, outline, referred))
            }
            format => {
                Ok(Self::Instance(source.instance(&options.clone().with_format(format))?, options))
            }
        }
    }
}

/// A scenario whose epochs may be still to come.
struct Loaded {
    scenario: Scenario,
    /// The scenario's root, unless `--root` names another.
    root: Vertex,
    terminals: Vec<Vertex>,
    /// Whether the file says what happens, be that nothing.
    has_own_plan: bool,
}

impl Args {
    /// Reads the input, prints its notes, and protects every file that it read.
    pub(crate) fn load(&self, seed: u64, files: &mut Files) -> Result<Scenario> {
        let Loaded { scenario, root, terminals, has_own_plan } = self.read(files)?;
        let (network, start) = (scenario.network(), scenario.start());
        self.report_closure(network)?;
        let play =
            |epochs: Vec<Epoch>| Scenario::from_start(network.clone(), root, start.clone(), epochs);
        if let Some(path) = &self.schedule {
            if !scenario.epochs().is_empty() {
                note("the table takes the place of the scenario's own epochs");
            }
            let source = open(path, &self.reading.text_options(), files)?;
            return schedule::read(&source, network, play);
        }
        let rule = self.rule()?;
        if has_own_plan && rule == Schedule::new() {
            return Ok(if root == scenario.root() {
                scenario
            } else {
                play(scenario.epochs().to_vec())?
            });
        }
        ensure!(
            scenario.epochs().is_empty(),
            "{}: this scenario has its own epochs; leave out --order, --batch and --churn",
            self.file.display()
        );
        Ok(play(rule.with_seed(seed).epochs(&terminals))?)
    }

    fn read(&self, files: &mut Files) -> Result<Loaded> {
        let repair = |instance: Instance, options: Options, root: Option<&String>| {
            let options = root.into_iter().fold(options, Options::with_root);
            let of_reading = instance.notes().to_vec();
            let rooted = instance.into_rooted(&options);
            match &rooted {
                Ok(rooted) => rooted.notes().iter().for_each(note),
                // How the file was read may explain the refusal.
                Err(error) => {
                    of_reading.iter().filter(|n| !n.starts_with(error.cause())).for_each(note)
                }
            }
            rooted
        };
        let (source, outline, referred) = match Content::read(&self.file, &self.reading, files)? {
            Content::Scenario(source, outline, referred) => (source, outline, referred),
            Content::Instance(instance, options) => {
                let rooted = repair(instance, options, self.root.as_ref())?;
                let scenario = Scenario::new(rooted.network().clone(), rooted.root(), Vec::new())?;
                let (root, terminals) = (rooted.root(), rooted.terminals().to_vec());
                return Ok(Loaded { scenario, root, terminals, has_own_plan: false });
            }
        };
        let root = outline.root();
        let rooted = referred.map(|(instance, options)| repair(instance, options, root.as_ref()));
        let rooted = rooted.transpose().with_context(|| source.name().to_owned())?;
        let scenario = match &rooted {
            Some(rooted) => Scenario::from_json_on(source.text(), rooted.network().clone()),
            None => Scenario::from_json(source.text()),
        };
        let scenario = scenario.with_context(|| source.name().to_owned())?;
        let network = scenario.network();
        let root = self.root.as_ref().map_or(Ok(scenario.root()), |name| network.find(name));
        let everywhere = || Vertex::all(network.names().len()).collect();
        let terminals = rooted.map_or_else(everywhere, |rooted| rooted.terminals().to_vec());
        let has_own_plan = outline.has_own_plan();
        Ok(Loaded { root: root.context("--root")?, scenario, terminals, has_own_plan })
    }

    /// The rule that the flags ask for, without its seed. Flags at their defaults give the default.
    fn rule(&self) -> Result<Schedule> {
        let batch = self.batch.filter(|batch| batch.get() > 1);
        let rule = batch.into_iter().fold(Schedule::new(), Schedule::with_batch);
        let rule = if self.order == Some(Order::Random) { rule.shuffled() } else { rule };
        rule.with_churn(self.churn.unwrap_or(0.0)).map_err(|error| anyhow::anyhow!("--{error}"))
    }

    fn report_closure(&self, network: &Network) -> Result<()> {
        let Some(closure) = network.closure() else { return Ok(()) };
        let [from, via, to] = closure.triple().map(|v| network.name(v));
        let fault =
            format!("the matrix is not a metric: {from:?} to {to:?} is shorter through {via:?}");
        let pairs = closure.changed_pairs();
        let pairs = format!("{pairs} pair{}", if pairs == 1 { "" } else { "s" });
        ensure!(
            !self.strict,
            "{}: {fault}; mend it, or leave out --strict to shorten {pairs} to their shortest paths",
            self.file.display()
        );
        note(format!("{fault}; closing it under shortest paths changed {pairs}"));
        Ok(())
    }
}
