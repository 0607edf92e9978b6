//! `cargo xtask gambit`: the equilibria of random games, against Gambit's enumeration.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use serde::Deserialize;
use serde_json::{Value, json};
use shapcast_metric::Rational;

use crate::shell::{output, root, shapcast};

/// Names that test the export's escapes. The first is the root.
const NAMES: [&str; 5] = ["r", "New York", "Zürich", "a>b#0", " \"100%\" \\"];

/// The games in one call of Gambit. One of them has four players on five vertices, a table that takes Gambit
/// longer to read than all the others together.
const BATCH: usize = 100;

/// Compare `shapcast equilibria` with pygambit, on random games of up to 4 players
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cargo xtask gambit --python .venv/bin/python --games 500")]
pub(crate) struct Args {
    /// A Python that has pygambit
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// How many games to draw
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..))]
    games: u32,
    /// The seed of the draw
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The `shapcast` to test [default: this repository's, built for release]
    #[arg(long)]
    program: Option<PathBuf>,
}

/// What `shapcast equilibria --json` prints, in part.
#[derive(Deserialize)]
struct Report {
    count: usize,
    empty: Vec<String>,
    merged: BTreeMap<String, String>,
    equilibria: Vec<Tree>,
}

#[derive(Deserialize)]
struct Tree {
    cost: Rational,
    parents: BTreeMap<String, String>,
}

/// An equilibrium as the script prints it. Paths that formed no tree would show in the steps.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
struct Profile {
    cost: Rational,
    steps: BTreeSet<(String, String)>,
}

struct Game {
    scenario: Value,
    /// The vertex of each agent.
    players: Vec<usize>,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let version = pygambit_version(&self.python)?;
        let program = self.program.map_or_else(shapcast, Ok)?;
        let scratch = tempfile::tempdir()?;
        let mut dice = SplitMix64::seed_from_u64(self.seed);
        let games: Vec<_> =
            (0..self.games as usize).map(|i| Game::draw(&mut dice, i % BATCH == 0)).collect();
        let mut reports = Vec::new();
        for batch in games.chunks(BATCH) {
            let mut gambit = Command::new(&self.python);
            gambit.arg(root().join("xtask/gambit/enumerate_pure.py"));
            let first = reports.len();
            for (i, game) in batch.iter().enumerate() {
                let table = scratch.path().join(format!("{i}.nfg"));
                reports.push(game.solve(&program, &table)?);
                gambit.arg(table);
            }
            let answers = output(&mut gambit)?;
            ensure!(answers.lines().count() == batch.len(), "Gambit did not answer for every game");
            for ((game, report), answer) in batch.iter().zip(&reports[first..]).zip(answers.lines())
            {
                compare(report, serde_json::from_str(answer)?)
                    .with_context(|| format!("in the scenario {}", game.scenario))?;
            }
            tell!("{} of {} games agree", reports.len(), games.len());
        }

        let total: usize = reports.iter().map(|report| report.count).sum();
        say!("{} games, {total} equilibria: all agree with pygambit {version}", games.len());
        let row = |kind: &str, has: &dyn Fn(&Game, &Report) -> bool| {
            let count =
                games.iter().zip(&reports).filter(|(game, report)| has(game, report)).count();
            say!("{count:>6} with {kind}");
        };
        row("four agents", &|game, _| game.players.len() == 4);
        row("several equilibria", &|_, report| report.count > 1);
        row("equilibria of equal cost", &|_, report| {
            report.equilibria.windows(2).any(|pair| pair[0].cost == pair[1].cost)
        });
        row("a vertex with no agent", &|_, report| !report.empty.is_empty());
        row("several agents on a vertex", &|game, _| {
            BTreeSet::from_iter(&game.players).len() < game.players.len()
        });
        row("vertices at distance zero", &|_, report| !report.merged.is_empty());
        Ok(())
    }
}

impl Game {
    fn draw(dice: &mut SplitMix64, is_largest: bool) -> Self {
        let mut below = |bound: usize| (dice.next_u64() % bound as u64) as usize;
        let count = if is_largest { 5 } else { [3, 4, 4, 4, 5][below(5)] };
        let most = if count == 5 { 3 } else { 4 };
        // A narrow range of lengths gives ties, and a far root gives reasons to share.
        let (least, range) = [(1, 2), (1, 3), (0, 4), (1, 12), (1, 1000)][below(5)];
        let (far, unit) = (1 + below(3), [1, 3, 10][below(3)]);
        let mut edges = Vec::new();
        for (u, v) in (0..count).flat_map(|v| (0..v).map(move |u| (u, v))) {
            let length = if u == 0 { far * (1 + below(range)) } else { least + below(range) };
            edges.push(json!([NAMES[u], NAMES[v], format!("{length}/{unit}")]));
        }
        let players: Vec<_> = match below(3) {
            _ if is_largest => (1..count).collect(),
            0 => (1..count).take(most).collect(),
            _ => (0..most - below(most).min(below(most))).map(|_| 1 + below(count - 1)).collect(),
        };
        let visitors = &NAMES[1..count];
        let staying: Vec<_> = players.iter().map(|&v| NAMES[v]).collect();
        let epochs = json!([{"arrive": visitors, "depart": visitors}, {"arrive": staying}]);
        let scenario =
            json!({"version": 1, "root": NAMES[0], "metric": {"edges": edges}, "epochs": epochs});
        Self { scenario, players }
    }

    /// Runs the program, which also writes the normal form to `table`.
    fn solve(&self, program: &Path, table: &Path) -> Result<Report> {
        let file = table.with_extension("json");
        std::fs::write(&file, self.scenario.to_string())?;
        let mut command = Command::new(program);
        command.arg("equilibria").arg(file).args(["--json", "--list", "1000", "--nfg"]).arg(table);
        let ran = command.output().with_context(|| format!("cannot start {command:?}"))?;
        let complaint = String::from_utf8_lossy(&ran.stderr);
        ensure!(ran.status.success(), "shapcast failed on {}\n{complaint}", self.scenario);
        Ok(serde_json::from_slice(&ran.stdout)?)
    }
}

fn pygambit_version(python: &Path) -> Result<String> {
    let script = "import pygambit; print(pygambit.__version__)";
    match output(Command::new(python).args(["-c", script])) {
        Ok(version) => Ok(version.trim().to_owned()),
        Err(error) => bail!(
            "{error:#}\nThis needs a Python with pygambit. To make one and use it:\n  \
             python3 -m venv .venv\n  \
             .venv/bin/pip install -r xtask/gambit/requirements.txt\n  \
             cargo xtask gambit --python .venv/bin/python"
        ),
    }
}

fn compare(report: &Report, mut theirs: Vec<Profile>) -> Result<()> {
    let profile = |tree: &Tree| Profile {
        cost: tree.cost.clone(),
        steps: tree.parents.clone().into_iter().collect(),
    };
    let mut ours: Vec<_> = report.equilibria.iter().map(profile).collect();
    ours.sort();
    theirs.sort();
    if ours != theirs || report.count != theirs.len() {
        bail!("shapcast counts {} equilibria, {ours:?}, but Gambit finds {theirs:?}", report.count);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_difference_from_gambit_is_an_error() {
        let report = json!({"count": 1, "empty": [], "merged": {}, "equilibria": [{"cost": "0.5", "parents": {"a": "r"}}]});
        let report = serde_json::from_value(report).unwrap();
        let agrees = |theirs: Value| {
            compare(&report, serde_json::from_str(&theirs.to_string()).unwrap()).is_ok()
        };
        let same = json!({"cost": "1/2", "steps": [["a", "r"]]});
        assert!(agrees(json!([same])));
        assert!(!agrees(json!([])) && !agrees(json!([same, same])));
        assert!(!agrees(json!([{"cost": "1/3", "steps": [["a", "r"]]}])));
        assert!(!agrees(json!([{"cost": "1/2", "steps": [["a", "b"], ["b", "r"]]}])));
    }
}
