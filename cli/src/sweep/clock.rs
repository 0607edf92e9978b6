//! The time that a sweep has used, carried over an interruption.
//!
//! A report holds no timings, so they are kept beside it until the sweep ends by itself.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::files::Files;
use crate::terminal::note;

pub(super) struct Clock {
    began: Instant,
    /// What earlier, interrupted starts used.
    carried: Duration,
    file: Option<PathBuf>,
}

impl Clock {
    /// `report` is the report of a sweep that has a budget in time.
    pub(super) fn start(report: Option<&Path>) -> Result<Self> {
        let file = report.map(|report| report.with_added_extension("seconds"));
        let is_resumed = report.is_some_and(Path::exists);
        let carried = match file.as_deref().filter(|file| is_resumed && file.exists()) {
            Some(file) => read(file).with_context(|| {
                format!("{} holds no time; remove it to start --time afresh", file.display())
            })?,
            None => Duration::ZERO,
        };
        if !carried.is_zero() {
            note(format!(
                "{:.1} s of --time were used before the interruption",
                carried.as_secs_f64()
            ));
        }
        Ok(Self { began: Instant::now(), carried, file })
    }

    pub(super) fn used(&self) -> Duration {
        self.carried.saturating_add(self.began.elapsed())
    }

    pub(super) fn save(&self) -> Result<()> {
        let text = format!("{:.3}\n", self.used().as_secs_f64());
        self.file.iter().try_for_each(|file| Files::default().write(file, &text))
    }

    /// The budget is spent, so a later `--time` is a new one.
    pub(super) fn finish(self) -> Result<()> {
        let Some(file) = self.file else { return Ok(()) };
        std::fs::remove_file(&file).with_context(|| format!("cannot remove {}", file.display()))
    }
}

fn read(file: &Path) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(std::fs::read_to_string(file)?.trim().parse()?)?)
}
