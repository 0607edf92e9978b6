//! The benchmarks of the engines, the lower bound and the sweep.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Options, Scenario};
use shapcast_verify::sweep::Sweep;
use shapcast_verify::{Checker, Scope};

use super::job::Figures;
use super::{Bench, Measure};

fn job(arguments: &str, file: Option<&Path>) -> Result<(Figures, Measure)> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg("bench-job").args(arguments.split_whitespace());
    command.args(file.into_iter().flat_map(|file| [Path::new("--file"), file]));
    let measure = Measure::of(&command)?;
    Ok((serde_json::from_str(&measure.stdout)?, measure))
}

fn against_floor(figures: &Figures) -> String {
    format!(
        "{:.2} s, {:.0} times the floor of {:.3} s",
        figures.play,
        figures.play / figures.floor,
        figures.floor
    )
}

pub(super) fn points(bench: &Bench) -> Result<()> {
    let (fast, reference) =
        (job("uniform", None)?.0.play, job("uniform --engine reference", None)?.0.play);
    let measured = format!(
        "{:.1} ms against {reference:.2} s: {:.0} times as fast",
        fast * 1e3,
        reference / fast
    );
    bench.row(
        "1,000 uniform points, against the reference engine",
        &measured,
        Some(("100 times", reference >= 100.0 * fast)),
    );

    let (figures, _) = job("uniform --size 100000", None)?;
    bench.row(
        "100,000 uniform points",
        &against_floor(&figures),
        Some(("30 times", figures.play <= 30.0 * figures.floor)),
    );

    for (churn, label) in [("0", "no churn"), ("0.3", "30% churn")] {
        let [small, large] = [20_000, 200_000]
            .map(|size| job(&format!("uniform --size {size} --churn {churn}"), None));
        let (small, large) = (small?, large?);
        let (time, memory) = (large.0.play / small.0.play, large.1.megabytes / small.1.megabytes);
        let measured = format!(
            "{time:.1} times the time ({:.2} s), {memory:.1} times the memory ({:.0} MB)",
            large.0.play, large.1.megabytes
        );
        let target = ("20 and 12 times", time <= 20.0 && memory <= 12.0);
        bench.row(&format!("200,000 against 20,000 points, {label}"), &measured, Some(target));
    }
    Ok(())
}

pub(super) fn networks(bench: &Bench, data: Option<&Path>) -> Result<()> {
    let checked = |work: &str, arguments: &str, file: Option<&Path>| -> Result<()> {
        let (figures, _) = job(&format!("{arguments} --check"), file)?;
        bench.row(
            work,
            &format!("{}; final check {:.2} s", against_floor(&figures), figures.check),
            None,
        );
        Ok(())
    };
    for name in ["usa13509", "pla85900"] {
        let Some(file) = data.map(|data| data.join(format!("{name}.tsp"))) else {
            bench.row(name, "not measured: give `--tsplib FOLDER`", None);
            continue;
        };
        checked(&format!("{name}, in file order"), "file", Some(&file))?;
        checked(&format!("{name}, shuffled"), "file --shuffle", Some(&file))?;
    }
    checked("A grid graph of 100,000 vertices, shuffled", "grid --size 100000 --shuffle", None)?;
    checked(
        "100,000 uniform points, in batches of 100",
        "uniform --size 100000 --batch 100",
        None,
    )?;
    checked("20,000 points on a line, in order", "line --size 20000", None)
}

pub(super) fn million(bench: &Bench) -> Result<()> {
    let (figures, measure) = job("uniform --size 1000000 --check", None)?;
    let measured = format!(
        "{}; final check {:.1} s; {:.0} MB",
        against_floor(&figures),
        figures.check,
        measure.megabytes
    );
    bench.row("1,000,000 uniform points", &measured, Some(("2 GB", measure.megabytes < 2000.0)));
    Ok(())
}

pub(super) fn lower_bound(bench: &Bench) -> Result<()> {
    let measure = bench.shapcast(["lowerbound", "20"])?;
    let is_met = measure.seconds <= 60.0 && measure.megabytes < 1000.0;
    bench.row(
        "`lowerbound 20`, with every check",
        &measure.to_string(),
        Some(("a minute and 1 GB", is_met)),
    );
    Ok(())
}

pub(super) fn sweep(bench: &Bench) -> Result<()> {
    let sweep = |flags: &str| bench.shapcast(format!("verify --json {flags}").split_whitespace());
    let (one, two) = (sweep("--runs 5000 --threads 1")?, sweep("--runs 5000 --threads 2")?);
    let moves = serde_json::from_str::<serde_json::Value>(&two.stdout)?["moves"]
        .as_f64()
        .context("no `moves`")?;
    let gain = one.seconds / two.seconds;
    let measured =
        format!("{gain:.2} times as fast; {:.0} checked moves a second", moves / two.seconds);
    bench.row("The sweep, two threads against one", &measured, Some(("1.7 times", gain >= 1.7)));

    let plain = sweep("--runs 5000 --threads 1 --plain-rationals")?.seconds;
    let mut rows = vec![("The sweep", one.seconds, plain)];
    let generator = Sweep::new(0);
    let trials = (0..2000).map(|run| generator.trial(run));
    let (filtered, plain) =
        time_checks(trials.map(|trial| (trial.scenario().clone(), trial.options())))?;
    rows.push(("The sweep's checks alone", filtered, plain));
    for (work, filtered, plain) in rows {
        let gain = plain / filtered;
        let measured = format!("{filtered:.2} s against {plain:.2} s: {gain:.1} times as fast");
        bench.row(
            &format!("{work}, against plain big rationals"),
            &measured,
            Some(("20 times", gain >= 20.0)),
        );
    }
    Ok(())
}

/// The seconds that the checker takes on these runs, as it is and in plain big rationals.
fn time_checks(runs: impl Iterator<Item = (Scenario, Options)>) -> Result<(f64, f64)> {
    let mut seconds = [0.0; 2];
    for (scenario, options) in runs {
        let records = scenario.play(options).collect::<Result<Vec<_>, _>>()?;
        let header = Header::of(&scenario, options);
        for (open, seconds) in
            [Checker::new, Checker::with_plain_rationals].iter().zip(&mut seconds)
        {
            let start = Instant::now();
            let mut checker = open(&header, Scope::All);
            records.iter().for_each(|record| checker.observe(record));
            std::hint::black_box(checker.finish());
            *seconds += start.elapsed().as_secs_f64();
        }
    }
    Ok(seconds.into())
}
