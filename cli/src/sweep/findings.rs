//! The end of a sweep: its report, its witness files, and the commands that replay them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Once;

use anyhow::{Context, Result};
use shapcast_dynamics::Options;
use shapcast_verify::Check;
use shapcast_verify::sweep::{Failure, Report, Trial, Witness};

use crate::files::Files;
use crate::terminal::{note, print, row};
use crate::{Status, finding_text, flags};

/// The summary names no more of what was never reached than this.
const NAMED_GAPS: usize = 3;

#[derive(Debug, clap::Args)]
#[group(id = "verdict")]
pub(super) struct Args {
    /// Fail if some step, kind of rehang, check or change of class was never reached
    #[arg(long)]
    require_coverage: bool,
    /// Where to save the witnesses, if anything fails; no file there is replaced
    #[arg(long, value_name = "FOLDER", default_value = "shapcast-findings")]
    witnesses: PathBuf,
    #[command(flatten)]
    style: flags::Style,
}

impl Args {
    pub(super) fn conclude(&self, report: &Report) -> Result<Status> {
        // The report comes first, so that a folder that cannot be written loses none of it.
        print(if self.style.json { report.to_json() } else { self.summary(report)? })?;
        let mut text = String::new();
        for failure in smallest(report) {
            let origin = match (failure.run(), failure.is_reachable()) {
                (None, _) => "stored".to_owned(),
                (Some(run), true) => format!("run {run}, from the empty game"),
                (Some(run), false) => format!("run {run}, from an arbitrary tree"),
            };
            let finding = failure.witness().map_or(failure.finding(), |w| w.finding().clone());
            write!(text, "\n{finding}\n    {origin} ({}): ", failure.source())?;
            let Some(witness) = failure.witness() else {
                writeln!(text, "{} vertices, not shrunk", failure.vertices())?;
                continue;
            };
            writeln!(text, "{} vertices, shrunk to {}", failure.vertices(), witness.vertices())?;
            match self.save(report, failure, witness) {
                Ok(path) => {
                    let command = command(&witness.trial()?, failure.check(), &path);
                    writeln!(text, "    replay: {command}")?;
                }
                Err(error) => note(format!("{error:#}; choose another folder with --witnesses")),
            }
        }
        if !self.style.json {
            text.extend(
                report.findings().first().map(|failure| finding_text::pointer(failure.check())),
            );
            print(text)?;
        } else if !text.is_empty() {
            note(format!("the smallest witnesses:\n{}", text.trim_end()));
        }
        let gaps = if self.require_coverage { report.unreached() } else { Vec::new() };
        if !gaps.is_empty() {
            note(format!(
                "coverage is required, and these were never reached: {}",
                gaps.join("; ")
            ));
        }
        Ok(Status::of(report.findings().is_empty() && gaps.is_empty()))
    }

    /// The verdict, and then a few lines or the whole report.
    fn summary(&self, report: &Report) -> Result<String> {
        let (total, gaps) = (report.total(), report.unreached());
        let mut failed = finding_text::distinct(report.findings().iter().map(Failure::check));
        if self.require_coverage && !gaps.is_empty() {
            failed.push("the required coverage");
        }
        let mut runs = format!("{} runs", total.runs());
        if let Some(share) = report.planned_for_shard().filter(|&share| total.runs() < share) {
            runs += &format!(" of the {share} planned");
        }
        let verdict = if failed.is_empty() {
            "nothing failed".into()
        } else {
            format!("FAILED: {},", failed.join(", "))
        };
        let mut text = String::new();
        row(&mut text, "verdict", format!("{verdict} in {runs}, with {} moves", total.moves()))?;
        if self.style.details {
            return Ok(format!("{text}\n{report}"));
        }
        let shard = Some(report.shard()).filter(|shard| shard.count() > 1);
        let shard = shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
        row(
            &mut text,
            "sweep",
            format!("seed {}, {} rules{shard}", report.seed(), report.rules()),
        )?;
        let coverage = match gaps.split_at(gaps.len().min(NAMED_GAPS)) {
            ([], _) => "every step, check and change of class was reached".to_owned(),
            (named, []) => format!("never reached: {}", named.join("; ")),
            (named, rest) => {
                format!("never reached: {}; and {} more", named.join("; "), rest.len())
            }
        };
        row(&mut text, "coverage", coverage)?;
        row(&mut text, "", "--details counts each of them")?;
        Ok(text)
    }

    fn save(&self, report: &Report, failure: &Failure, witness: &Witness) -> Result<PathBuf> {
        let origin = failure.run().map(|run| format!("seed-{}-run-{run}", report.seed()));
        let stem = format!("{}-{}", failure.check(), origin.as_deref().unwrap_or(failure.source()));
        save_new(&self.witnesses, &stem, "json", &witness.to_json())
    }
}

/// Saves a text in a folder, under the first name that is free or holds that text already.
pub(super) fn save_new(folder: &Path, stem: &str, extension: &str, text: &str) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;
    // A report is input, and its ids must not lead out of the folder.
    let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let stems = [stem.clone()].into_iter().chain((2..).map(|i| format!("{stem}.{i}")));
    let mut paths = stems.map(|stem| folder.join(format!("{stem}.{extension}")));
    let path = paths.find(|path| is_free_for(path, text)).context("no name is free")?;
    if !path.exists() {
        Files::default().write(&path, text)?;
    }
    Ok(path)
}

/// For each check, the smallest witness from the empty game and the smallest from an arbitrary tree.
fn smallest(report: &Report) -> impl Iterator<Item = &Failure> {
    let size = |f: &&Failure| f.witness().map(|w| (w.vertices(), w.to_json().len())).ok_or(());
    let is_alike = |a: &Failure, b: &Failure| {
        a.run().is_some() && (a.check(), a.is_reachable()) == (b.check(), b.is_reachable())
    };
    report.findings().chunk_by(is_alike).filter_map(move |group| group.iter().min_by_key(size))
}

/// Whether writing this text to the path would lose nothing.
pub(super) fn is_free_for(path: &Path, text: &str) -> bool {
    path.symlink_metadata().is_err()
        || (path.is_file() && std::fs::read(path).is_ok_and(|held| held == text.as_bytes()))
}

pub(super) fn read_report(path: &Path) -> Result<Report> {
    let read = || -> Result<_> { Ok(Report::from_json(&std::fs::read_to_string(path)?)?) };
    read().with_context(|| path.display().to_string())
}

/// The command that plays a trial, saved at `path`, and shows a failure of `check`.
pub(super) fn command(trial: &Trial, check: &str, path: &Path) -> String {
    let (options, usual) = (trial.options(), Options::default());
    let is_lemma = check.is_empty() || Check::ALL.iter().any(|known| known.id() == check);
    let mut command = match trial.lower_bound() {
        Some(m) if is_lemma => format!("shapcast lowerbound {m}"),
        _ => format!("shapcast {} {}", if is_lemma { "run" } else { "shrink" }, quoted(path)),
    };
    let flags = |options: Options| {
        [
            format!(" --dynamics {}", options.dynamics()),
            format!(" --sharing {}", options.sharing()),
            format!(" --rules {}", options.rules()),
            format!(" --choice {}", options.choice()),
            format!(" --seed {}", options.seed()),
        ]
    };
    let changed = flags(options).into_iter().zip(flags(usual)).filter(|(own, usual)| own != usual);
    command.extend(changed.map(|(own, _)| own));
    command
}

/// A path as one word of a POSIX shell.
pub(super) fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c));
    if is_plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// A panic in a run is caught and reported, and shrinking repeats it thousands of times.
pub(super) fn show_first_panic_only() {
    static FIRST: Once = Once::new();
    let show = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| FIRST.call_once(|| show(panic))));
}
