//! Times `shapcast` as a whole process on each row, alone or beside the program of an earlier commit.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::inputs::Input;
use super::job::Figures;
use super::rows::{ROWS, Role, Row, Work};
use super::{Bench, Measure};
use crate::shell::{output, root, shapcast_in};

#[derive(clap::Args)]
#[group(id = "engine")]
pub(super) struct Args {
    /// Also build this commit, and time its program on the same inputs
    #[arg(long, value_name = "COMMIT")]
    against: Option<String>,
    /// Time only these rows of the engine's table
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    #[arg(value_parser = ROWS.iter().map(|row| row.name).collect::<Vec<_>>())]
    rows: Vec<String>,
    /// Make the inputs of those rows small
    #[arg(long)]
    quick: bool,
    /// A folder that holds TSPLIB's usa13509.tsp and pla85900.tsp
    #[arg(long, value_name = "FOLDER")]
    tsplib: Option<PathBuf>,
}

/// A row, made ready to run.
struct Task {
    description: String,
    arguments: Vec<OsString>,
    file: Option<PathBuf>,
}

impl Task {
    fn measure(&self, program: &Bench, more: &[&str]) -> Result<Measure> {
        let arguments = self.arguments.iter().map(OsString::as_os_str);
        let file = self.file.as_deref().map(Path::as_os_str);
        program.shapcast(arguments.chain(file).chain(more.iter().map(OsStr::new)))
    }
}

impl Args {
    /// Whether a flag was given that only the engine's table has a use for.
    pub(super) fn is_singled_out(&self) -> bool {
        self.against.is_some() || !self.rows.is_empty() || self.quick
    }

    pub(super) fn run(&self, bench: &Bench) -> Result<()> {
        let earlier = self.against.as_deref().map(build).transpose()?;
        say!("| Row | Work | CPU time and memory | Earlier commit | Times as fast |");
        say!("| --- | --- | --- | --- | --- |");
        let is_wanted = |row: &&Row| match &self.rows[..] {
            [] => row.role != Role::OnRequest,
            names => names.iter().any(|name| name == row.name),
        };
        for row in ROWS.iter().filter(is_wanted) {
            let earlier = earlier.as_ref().filter(|_| row.role != Role::NeverCompared);
            let Some(task) = self.task(row, bench)? else {
                say!("| {} | not measured: give `--tsplib FOLDER` | | | |", row.name);
                continue;
            };
            let [now, before, gain] = match row.work {
                Work::Sweep(_) => time_sweep(&task, bench, earlier)?,
                Work::Run(..) | Work::Batch | Work::LowerBound => time_game(&task, bench, earlier)?,
            };
            let floor = match &task.file {
                Some(file) if row.name == "uniform" => against_floor(file)?,
                _ => String::new(),
            };
            say!("| {} | {} | {now}{floor} | {before} | {gain} |", row.name, task.description);
        }
        Ok(())
    }

    fn task(&self, row: &Row, bench: &Bench) -> Result<Option<Task>> {
        let size = row.sizes[usize::from(self.quick)];
        let (input, command) = match row.work {
            Work::Run(input, flags) => (Some(input), format!("run {flags}")),
            Work::Batch => (Some(Input::Uniform), format!("run --batch {size} --check final")),
            Work::LowerBound => (None, format!("lowerbound {size}")),
            Work::Sweep(flags) => (None, format!("verify --runs {size} {flags}")),
        };
        let arguments = command.split_whitespace().chain(["--json"]).map(OsString::from).collect();
        let mut task = Task { description: format!("`{}`", command.trim()), arguments, file: None };
        if let Some(input) = input {
            let Some(file) = input.file(size, bench.scratch.path(), self.tsplib.as_deref())? else {
                return Ok(None);
            };
            task.description += &format!(" on {}", input.describe(size));
            task.file = Some(file);
        }
        Ok(Some(task))
    }
}

/// Builds a commit in a folder of its own, which is kept for the next time.
fn build(commit: &str) -> Result<Bench> {
    let git = |arguments: &[&str]| output(Command::new("git").current_dir(root()).args(arguments));
    let id = git(&[
        "rev-parse",
        "--quiet",
        "--verify",
        "--end-of-options",
        &format!("{commit}^{{commit}}"),
    ])
    .with_context(|| format!("{commit:?} names no commit"))?;
    let folder = root().join("target").join("bench").join(id.trim());
    if !folder.exists() {
        std::fs::create_dir_all(root().join("target").join("bench"))?;
        let unpacked = tempfile::tempdir_in(root().join("target").join("bench"))?;
        let archive = unpacked.path().join("sources.tar");
        git(&["archive", "--output", &archive.to_string_lossy(), id.trim()])?;
        output(Command::new("tar").args(["-xf", "sources.tar"]).current_dir(&unpacked))?;
        std::fs::rename(unpacked.keep(), &folder)?;
    }
    Bench::new(shapcast_in(&folder)?)
}

fn field(measure: &Measure, name: &str) -> Result<serde_json::Value> {
    let mut result: serde_json::Value = serde_json::from_str(&measure.stdout)?;
    Ok(result.get_mut(name).with_context(|| format!("the result has no `{name}`"))?.take())
}

fn cpu_and_memory(measure: &Measure) -> String {
    format!("{:.2} s, {:.0} MB", measure.cpu_seconds, measure.megabytes)
}

/// The last three cells of a row. The two programs must have played the same game.
fn time_game(task: &Task, program: &Bench, earlier: Option<&Bench>) -> Result<[String; 3]> {
    let now = task.measure(program, &[])?;
    let Some(earlier) = earlier else {
        return Ok([cpu_and_memory(&now), String::new(), String::new()]);
    };
    let before = task.measure(earlier, &[])?;
    for name in ["moves", "cost", "parents"] {
        ensure!(
            field(&now, name)? == field(&before, name)?,
            "the programs differ in `{name}` on {}",
            task.description
        );
    }
    Ok([
        cpu_and_memory(&now),
        cpu_and_memory(&before),
        format!("{:.1}", before.cpu_seconds / now.cpu_seconds),
    ])
}

/// The same cells for a sweep. Its games may differ between commits, so checked moves a second are compared.
fn time_sweep(task: &Task, program: &Bench, earlier: Option<&Bench>) -> Result<[String; 3]> {
    let rated = |program| -> Result<(Measure, f64, String)> {
        let measure = task.measure(program, &["--threads", "1"])?;
        let moves = field(&measure, "moves")?.as_f64().context("`moves` is no number")?;
        let rate = moves / measure.cpu_seconds;
        let cell = format!("{}; {rate:.0} checked moves a second", cpu_and_memory(&measure));
        Ok((measure, rate, cell))
    };
    let (one_thread, rate, now) = rated(program)?;
    let two_threads = task.measure(program, &["--threads", "2"])?;
    let now =
        format!("{now}; two threads {:.2} times as fast", one_thread.seconds / two_threads.seconds);
    let Some(earlier) = earlier else { return Ok([now, String::new(), String::new()]) };
    let (_, earlier_rate, before) = rated(earlier)?;
    Ok([now, before, format!("{:.1}", rate / earlier_rate)])
}

fn against_floor(file: &Path) -> Result<String> {
    let job = output(Command::new(std::env::current_exe()?).arg("bench-job").arg(file))?;
    let Figures { floor, play } = serde_json::from_str(&job)?;
    Ok(format!("; the play alone {play:.2} s, {:.0} times the floor", play / floor))
}
