//! One game, timed in a process of its own so that its peak memory is its own too.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Class, Engine, Options, Record, Scenario, Schedule};
use shapcast_metric::{Geometry, Graph, Neighbours, Network, Points, Unit, Vertex, read};
use shapcast_verify::{Checker, Scope};

/// Time one game, and print the figures as JSON
#[derive(clap::Args)]
#[command(hide = true)]
pub(crate) struct Args {
    #[arg(value_enum)]
    input: Input,
    #[arg(long, default_value_t = 1000)]
    size: usize,
    #[arg(long, required_if_eq("input", "file"))]
    file: Option<PathBuf>,
    #[arg(long, default_value_t)]
    engine: Engine,
    #[arg(long)]
    shuffle: bool,
    #[arg(long, default_value_t = 0.0)]
    churn: f64,
    #[arg(long, default_value = "1")]
    batch: NonZeroUsize,
    /// Also check the final state
    #[arg(long)]
    check: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Input {
    /// Uniform points in a square
    Uniform,
    /// A square grid with random lengths
    Grid,
    /// Evenly spaced points on a line
    Line,
    File,
}

/// Seconds for each part. Neither the floor nor the play includes making the input, or its k-d tree.
#[derive(Serialize, Deserialize)]
pub(super) struct Figures {
    pub(super) floor: f64,
    pub(super) play: f64,
    pub(super) check: f64,
    pub(super) moves: u64,
    pub(super) depth: usize,
}

impl Args {
    fn network(&self) -> Result<Network> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let names = |count: usize| (0..count).map(|i| i.to_string()).collect();
        let points = |places: Vec<[i64; 2]>| {
            Network::from_points(
                names(places.len()),
                Points::from_ticks(Geometry::Euclidean, places)?,
            )
        };
        Ok(match (self.input, &self.file) {
            (Input::File, Some(path)) => {
                let options = read::Options::new();
                read::Source::open(path, &options)?
                    .instance(&options)?
                    .into_rooted(&options)?
                    .network()
                    .clone()
            }
            (Input::Grid, _) => {
                let side = self.size.isqrt();
                let right = (0..self.size).filter(|i| (i + 1) % side != 0).map(|i| (i, i + 1));
                let pairs = right
                    .chain((0..self.size).map(|i| (i, i + side)))
                    .filter(|pair| pair.1 < self.size);
                let edges =
                    pairs.map(|(u, v)| (Vertex::new(u), Vertex::new(v), 1 + rng.next_u64() % 1000));
                Network::from_graph(
                    names(self.size),
                    Graph::new(self.size, edges)?,
                    Unit::default(),
                )?
            }
            (Input::Line, _) => points((0..self.size as i64).map(|x| [1000 * x, 0]).collect())?,
            _ => points(
                (0..self.size).map(|_| [(); 2].map(|()| (rng.next_u64() >> 24) as i64)).collect(),
            )?,
        })
    }

    pub(crate) fn run(self) -> Result<()> {
        let network = self.network()?;
        let schedule = Schedule::new().with_churn(self.churn)?.with_batch(self.batch);
        let schedule = if self.shuffle { schedule.shuffled() } else { schedule };
        let epochs = schedule.epochs(&Vertex::all(network.names().len()).collect::<Vec<_>>());
        let scenario = Scenario::new(network, Vertex::new(0), epochs)?;
        let options = Options::default().with_engine(self.engine);

        // A small game is over too soon to time once, so the best of several is taken.
        let floor = (0..5).map(|_| floor(&scenario)).fold(f64::MAX, f64::min);
        let mut figures = Figures { floor, play: f64::MAX, check: 0.0, moves: 0, depth: 0 };
        let begun = Instant::now();
        while begun.elapsed().as_secs_f64() < 1.0 {
            let start = Instant::now();
            let mut run = scenario.play(options);
            figures.moves =
                run.by_ref().filter(|record| matches!(record, Ok(Record::Move { .. }))).count()
                    as u64;
            figures.play = figures.play.min(start.elapsed().as_secs_f64());
            let sampled = |tree: &shapcast_routing::Tree| {
                tree.vertices().iter().step_by(97).map(|&v| tree.path(v).count()).max()
            };
            figures.depth = run.game().tree().and_then(sampled).unwrap_or(0);
        }
        if self.check {
            let mut checker = Checker::new(&Header::of(&scenario, options), Scope::Final);
            for record in scenario.play(options).filter(|record| *record != Ok(Record::End)) {
                checker.observe(&record?);
            }
            let start = Instant::now();
            checker.observe(&Record::End);
            let summary = checker.finish();
            figures.check = start.elapsed().as_secs_f64();
            ensure!(
                summary.findings().is_empty() && summary.class() == Class::BalancedEquilibrium,
                "{:?}",
                summary.findings()
            );
        }
        println!("{}", serde_json::to_string(&figures)?);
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
