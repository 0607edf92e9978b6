//! A report as tables for a person.

use std::fmt;

use super::{Counts, Report, Shard, VERSION, changes, is_expected};

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}, {} rules", self.seed, self.rules)?;
        if self.version != VERSION {
            write!(f, ", a report of version {}", self.version)?;
        }
        self.chooser.iter().try_for_each(|name| write!(f, ", choice rule {name}"))?;
        if self.shard != Shard::default() {
            write!(f, ", shard {}", self.shard)?;
        }
        if let Some(share) = self.planned_for_shard().filter(|&share| self.total.runs() < share) {
            write!(f, ", stopped at {} of {share} runs", self.total.runs())?;
        }
        writeln!(f, "\n")?;
        self.write_reach(f)?;
        writeln!(f)?;
        self.write_checks(f)?;
        writeln!(f)?;
        for (cause, runs) in self.total.aborted() {
            writeln!(f, "runs given up ({cause}): {runs}")?;
        }
        let regressed = self.findings.iter().filter(|failure| failure.run().is_none()).count();
        let verdict = if regressed == 0 { "all as recorded" } else { "not all as recorded" };
        writeln!(f, "stored regressions, counted nowhere above: {}, {verdict}", self.regressions)?;
        match &self.unreached()[..] {
            [] => writeln!(f, "every step, check and change of class was reached"),
            gaps => writeln!(f, "never reached: {}", gaps.join("; ")),
        }
    }
}

impl Report {
    fn write_reach(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:<44}{:>12}{:>12}{:>12}", "", "all", "reachable", "arbitrary")?;
        let mut row = |label: &str, count: &dyn Fn(&Counts) -> u64| {
            let [all, reachable, arbitrary] =
                [&self.total, &self.reachable, &self.arbitrary].map(count);
            writeln!(f, "{label:<44}{all:>12}{reachable:>12}{arbitrary:>12}")
        };
        row("runs", &Counts::runs)?;
        row("moves", &Counts::moves)?;
        for (name, _) in self.total.steps() {
            let is_numbered = name.starts_with(|c: char| c.is_ascii_digit());
            let label = if is_numbered { format!("step {name}") } else { name.to_owned() };
            row(&label, &|counts| counts.step(name))?;
        }
        for (kind, _) in self.total.rehangs() {
            row(&format!("rehangs: {kind}"), &|counts| counts.rehang(kind))?;
        }
        changes()
            .filter(|&(from, to)| is_expected(from, to) || self.total.change(from, to) > 0)
            .try_for_each(|(a, b)| row(&format!("{a} to {b}"), &|counts| counts.change(a, b)))
    }

    fn write_checks(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.total.checks().map(|(id, _)| id.chars().count()).max().unwrap_or(0);
        writeln!(f, "{:<width$}{:>14}{:>10}  tightest", "check", "applied", "failed")?;
        for (id, count) in self.total.checks() {
            write!(f, "{id:<width$}{:>14}{:>10}", count.applied(), count.failed())?;
            if let Some(case) = count.tightest() {
                write!(f, "  {:.6} in run {}, line {}", case.ratio(), case.run(), case.line())?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
