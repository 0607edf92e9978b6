//! `cargo xtask mutants`: proof that the sweep can fail. Faults are planted in a scratch copy of the
//! sources, so the product holds no switch for them.

mod faults;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use faults::{FAULTS, Fault};
use shapcast_verify::sweep::{Failure, Report};

use crate::shell::{cargo, output, root};

/// A fault may make one step of the engine endless, which no move budget can catch.
const PATIENCE: Duration = Duration::from_secs(10 * 60);

/// Plant each fault in turn, and show which check of the default sweep catches it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cargo xtask mutants
  cargo xtask mutants no-rehang plain-floats --seed 3")]
pub(crate) struct Args {
    /// Plant only these faults
    #[arg(value_parser = FAULTS.iter().map(|fault| fault.name).collect::<Vec<_>>())]
    faults: Vec<String>,
    /// The seed of the sweep
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let is_wanted = |fault: &&Fault| {
            self.faults.is_empty() || self.faults.iter().any(|name| name == fault.name)
        };
        let faults = FAULTS.iter().filter(is_wanted).map(|fault| Ok((fault, fault.planted()?)));
        let faults = faults.collect::<Result<Vec<_>>>()?;
        let scratch = Scratch::open(self.seed)?;
        let (mut missed, mut runs) = (Vec::new(), 1);
        say!("{:<30}{:>6}  {:<13}checks that fail in it", "fault", "run", "generator");
        for (fault, planted) in &faults {
            let file = scratch.sources.join(fault.file);
            let right = fs::read(&file)?;
            fs::write(&file, planted)?;
            let report = scratch.sweep(&[]);
            fs::write(&file, right)?;
            let report = report.with_context(|| format!("with the fault {}", fault.name))?;
            // The stored regressions catch many faults too, but they prove nothing of the generators.
            let caught: Vec<_> = report.findings().iter().filter(|f| f.run().is_some()).collect();
            let Some((run, source)) = caught.first().and_then(|f| Some((f.run()?, f.source())))
            else {
                say!("{:<30}MISSED in {} runs", fault.name, report.total().runs());
                missed.push(fault.name);
                continue;
            };
            let checks: Vec<_> = caught.into_iter().map(Failure::check).collect();
            say!("{:<30}{run:>6}  {source:<13}{}", fault.name, checks.join(" "));
            runs = runs.max(run + 1);
        }
        let control = scratch.sweep(&["--runs", &runs.to_string()])?;
        ensure!(control.findings().is_empty(), "the sweep fails with no fault; mend that first");
        ensure!(missed.is_empty(), "the sweep missed {}", missed.join(", "));
        say!("{} faults, all caught; with no fault, the first {runs} runs pass", faults.len());
        Ok(())
    }
}

impl Fault {
    /// The text of its file, with the fault in it.
    fn planted(&self) -> Result<String> {
        let Self { name, file, right, wrong } = self;
        let text = fs::read_to_string(root().join(file)).context(*file)?.replace("\r\n", "\n");
        let count = text.matches(right).count();
        ensure!(
            count == 1,
            "{file} holds {right:?} {count} times, not once; mend `{name}` in xtask/src/mutants/faults.rs"
        );
        Ok(text.replace(right, wrong))
    }
}

/// A copy of the sources with a build folder of its own. Both are kept, so that builds stay incremental.
struct Scratch {
    folder: PathBuf,
    sources: PathBuf,
    seed: u64,
    _lock: fs::File,
}

impl Scratch {
    fn open(seed: u64) -> Result<Self> {
        let folder = root().join("target").join("mutants");
        let sources = folder.join("sources");
        fs::create_dir_all(&folder)?;
        let lock = fs::File::create(folder.join("lock"))?;
        lock.try_lock().context("another `cargo xtask mutants` is running")?;
        mirror(root(), &sources).context("cannot copy the sources")?;
        Ok(Self { folder, sources, seed, _lock: lock })
    }

    /// Builds the copy as it stands, and runs the default sweep until something fails.
    fn sweep(&self, flags: &[&str]) -> Result<Report> {
        let mut build = cargo(
            "build --quiet --package shapcast --config profile.dev.debug=false \
             --config profile.dev.incremental=true --config profile.dev.package.shapcast.opt-level=0",
        );
        build.current_dir(&self.sources).arg("--target-dir").arg(self.folder.join("build"));
        // A fault leaves unused code behind.
        output(build.env("RUSTFLAGS", "--cap-lints allow"))?;

        let work = tempfile::tempdir()?;
        let mut sweep = Command::new(self.folder.join("build").join("debug").join("shapcast"));
        sweep.args(["verify", "--fail-fast", "--effort", "0", "--report", "report.json", "--seed"]);
        sweep.arg(self.seed.to_string()).args(flags).current_dir(&work);
        let mut child = sweep.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        let began = Instant::now();
        while began.elapsed() < PATIENCE {
            if let Some(status) = child.try_wait()? {
                let report = fs::read_to_string(work.path().join("report.json"));
                let report = Report::from_json(&report.context("the sweep left no report")?)?;
                let due = i32::from(!report.findings().is_empty());
                ensure!(status.code() == Some(due), "the sweep ended with {status}");
                return Ok(report);
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        child.kill().and_then(|()| child.wait())?;
        bail!("the sweep did not end")
    }
}

/// Copies a folder but for build products, and leaves alone each file that is equal already.
fn mirror(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (name, source) = (entry.file_name(), entry.path());
        let copy = to.join(&name);
        if name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules" {
            continue;
        } else if entry.file_type()?.is_dir() {
            mirror(&source, &copy)?;
        } else if source.is_file() {
            let content = fs::read(&source)?;
            if fs::read(&copy).ok().is_none_or(|held| held != content) {
                fs::write(&copy, content)?;
            }
        }
    }
    // A module that has become a folder would otherwise be there twice.
    for entry in fs::read_dir(to)? {
        let entry = entry?;
        if entry.file_type()?.is_file() && !from.join(entry.file_name()).exists() {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::FAULTS;

    #[test]
    fn every_fault_has_exactly_one_place() {
        let lost: Vec<_> = FAULTS.iter().filter_map(|fault| fault.planted().err()).collect();
        assert!(lost.is_empty(), "{lost:#?}");
    }
}
