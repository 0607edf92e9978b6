//! The result of one run, as text.

use std::fmt::{self, Display};

use anyhow::Result;
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Class, Dynamics, Sharing, Step};
use shapcast_metric::Rational;
use shapcast_verify::results::Outcome;
use shapcast_verify::{Check, Summary, Tally};

use crate::Status;
use crate::optimum::{self, Effort};
use crate::terminal::{print, print_json};

/// Prints how a run ended, and returns the exit status.
pub(crate) fn report(
    header: Header,
    summary: Summary,
    Effort { effort }: Effort,
    as_json: bool,
) -> Result<Status> {
    let outcome = Outcome::new(header, summary, effort);
    optimum::report_refusal(&outcome);
    if as_json { print_json(&outcome) } else { print(fmt::from_fn(|f| write(f, &outcome))) }?;
    Ok(Status::of(outcome.is_well()))
}

fn row(f: &mut fmt::Formatter<'_>, label: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "{label:<9} {value}")
}

fn write(f: &mut fmt::Formatter<'_>, outcome: &Outcome) -> fmt::Result {
    let (options, summary) = (outcome.header().options(), outcome.summary());
    let manner = match (options.sharing(), options.dynamics()) {
        (Sharing::Links, _) => ", on the graph's links".into(),
        (_, Dynamics::EqP) => format!(", {} rules", options.rules()),
        _ => String::new(),
    };
    row(f, "dynamics", format!("{}{manner}", options.dynamics()))?;
    // A checker that stopped at an impossible record has reached no final state to describe.
    if summary.is_complete() {
        write_end(f, outcome)?;
    }
    let total = |count: fn(Tally) -> u64| {
        Check::ALL.iter().map(|&check| count(summary.tally(check))).sum::<u64>()
    };
    let (applied, failed) = (total(|tally| tally.applied()), total(|tally| tally.failed()));
    let when = match (summary.is_complete(), summary.is_thorough()) {
        (true, true) => "after every event and move",
        (true, false) => "in full on the final state only",
        (false, _) => "up to a record that is not possible",
    };
    row(f, "checks", format!("{} passed, {failed} failed, {when}", applied - failed))?;
    for (i, omission) in summary.not_judged().iter().enumerate() {
        row(f, if i == 0 { "unjudged" } else { "" }, omission)?;
    }
    summary.findings().iter().try_for_each(|finding| writeln!(f, "\n{finding}"))?;
    match failed - summary.findings().len() as u64 {
        0 => Ok(()),
        more => writeln!(f, "\n{more} more failures of the same checks are not shown"),
    }
}

fn write_end(f: &mut fmt::Formatter<'_>, outcome: &Outcome) -> fmt::Result {
    let (summary, unit) = (outcome.summary(), outcome.header().network().unit());
    let is_on_links = outcome.header().options().sharing() == Sharing::Links;
    row(f, "vertices", summary.vertices())?;
    row(
        f,
        "agents",
        format!("{} at the end, of {} arrivals", summary.agents(), summary.arrivals()),
    )?;
    row(f, "moves", moves(summary))?;
    let tick = (*unit.tick() != Rational::ONE).then(|| format!(" (in ticks of {})", unit.tick()));
    row(f, "cost", format!("{}{}", unit.length(summary.cost()), tick.unwrap_or_default()))?;
    row(f, "MST", unit.length(summary.mst()))?;
    // The bound is proven of a balanced tree, which the printed rules may fail to reach.
    let kind = if summary.class() <= Class::Balanced { "proven" } else { "claimed" };
    let bound = summary.bound().map(|bound| format!(" ({kind} bound: {bound})"));
    row(f, "ratio", format!("{:.4}{}", summary.ratio().to_f64(), bound.unwrap_or_default()))?;
    if let Ok(optimum) = outcome.optimum() {
        let graph = if is_on_links { "graph's links" } else { "revealed vertices" };
        row(f, "optimum", format!("{} on the {graph}", optimum::bounds(optimum, unit)))?;
        let mend = if optimum.is_exact() { "" } else { " (more --effort may narrow it)" };
        let ratio = optimum::ratio(optimum, summary.cost());
        row(f, "", format!("cost over optimum: {ratio}{mend}"))?;
    }
    if is_on_links {
        let state = if summary.is_equilibrium() { "an equilibrium" } else { "no equilibrium" };
        return row(f, "state", state);
    }
    let lead = match (summary.class(), summary.is_equilibrium()) {
        (Class::BalancedEquilibrium, _) => "",
        (_, true) => "an equilibrium, ",
        (_, false) => "no equilibrium, ",
    };
    row(f, "state", format!("{lead}{}", summary.class()))
}

/// "3 (step 2: 2, step 4: 1, rehang: 1)"
fn moves(summary: &Summary) -> String {
    let label =
        |step: Step| if step == Step::Fallback { step.to_string() } else { format!("step {step}") };
    let steps = Step::ALL.iter().map(|&step| (label(step), summary.moves_at(step)));
    let parts: Vec<_> = (steps.chain([("rehang".to_owned(), summary.rehangs())]))
        .filter(|&(_, count)| count > 0)
        .map(|(label, count)| format!("{label}: {count}"))
        .collect();
    if parts.is_empty() {
        summary.moves().to_string()
    } else {
        format!("{} ({})", summary.moves(), parts.join(", "))
    }
}
