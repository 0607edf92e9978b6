//! The result of one run, as text and as JSON.

use std::fmt::{self, Display};

use anyhow::Result;
use serde::{Serialize, Serializer};
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Choice, Class, Dynamics, Rules, Step};
use shapcast_metric::Rational;
use shapcast_verify::{Check, Finding, Summary, proven_ratio};

use crate::Status;
use crate::terminal::{print, print_json};

/// Pairs that are written as a JSON object, in their order.
struct Object<K, V>(Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Object<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

#[derive(Serialize)]
struct Count {
    applied: u64,
    failed: u64,
}

#[derive(Serialize)]
struct Outcome<'a> {
    dynamics: Dynamics,
    rules: Rules,
    choice: Choice,
    seed: u64,
    tick: &'a Rational,
    vertices: usize,
    agents: u64,
    arrivals: u128,
    moves: u64,
    steps: Object<&'static str, u64>,
    cost: Rational,
    mst: Rational,
    ratio: f64,
    /// Theorem 2's bound on the ratio, where it applies.
    bound: Option<u32>,
    equilibrium: bool,
    state: Class,
    checked: &'static str,
    checks: Object<&'static str, Count>,
    findings: &'a [Finding],
    parents: Option<Object<&'a str, &'a str>>,
}

/// How much of a run was checked.
pub(crate) fn extent(summary: &Summary) -> &'static str {
    match (summary.is_complete(), summary.is_thorough()) {
        (false, _) => "stopped",
        (true, true) => "all",
        (true, false) => "final",
    }
}

/// Prints how a run ended, and returns the exit status.
pub(crate) fn report(header: &Header, summary: &Summary, as_json: bool) -> Result<Status> {
    let (network, options) = (header.network(), header.options());
    let steps = Step::ALL.iter().map(|&step| (step.name(), summary.moves_at(step)));
    let count = |&check: &Check| {
        let tally = summary.tally(check);
        (check.id(), Count { applied: tally.applied(), failed: tally.failed() })
    };
    let named = |&(v, parent)| (network.name(v), network.name(parent));
    let outcome = Outcome {
        dynamics: options.dynamics(),
        rules: options.rules(),
        choice: options.choice(),
        seed: options.seed(),
        tick: network.unit().tick(),
        vertices: summary.vertices(),
        agents: summary.agents(),
        arrivals: summary.arrivals(),
        moves: summary.moves(),
        steps: Object(steps.chain([("rehang", summary.rehangs())]).collect()),
        cost: network.unit().length(summary.cost()),
        mst: network.unit().length(summary.mst()),
        ratio: summary.ratio().to_f64(),
        bound: (options.dynamics() == Dynamics::EqP).then(|| proven_ratio(summary.vertices())),
        equilibrium: summary.is_equilibrium(),
        state: summary.class(),
        checked: extent(summary),
        checks: Object(Check::ALL.iter().map(count).collect()),
        findings: summary.findings(),
        parents: summary
            .parents()
            .filter(|_| as_json)
            .map(|edges| Object(edges.iter().map(named).collect())),
    };
    if as_json { print_json(&outcome) } else { print(&outcome) }?;
    Ok(Status::of(summary.findings().is_empty()))
}

impl Display for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |label: &str, value: String| writeln!(f, "{label:<9} {value}");
        let rules = self.bound.map(|_| format!(", {} rules", self.rules)).unwrap_or_default();
        row("dynamics", format!("{}{rules}", self.dynamics))?;
        row("vertices", self.vertices.to_string())?;
        row("agents", format!("{} at the end, of {} arrivals", self.agents, self.arrivals))?;
        let steps =
            self.steps.0.iter().filter(|step| step.1 > 0).map(|&(step, count)| match step {
                "rehang" | "fallback" => format!("{step}: {count}"),
                _ => format!("step {step}: {count}"),
            });
        let steps = steps.collect::<Vec<_>>().join(", ");
        row(
            "moves",
            if steps.is_empty() {
                self.moves.to_string()
            } else {
                format!("{} ({steps})", self.moves)
            },
        )?;
        let tick = (*self.tick != Rational::ONE).then(|| format!(" (in ticks of {})", self.tick));
        row("cost", format!("{}{}", self.cost, tick.unwrap_or_default()))?;
        row("MST", self.mst.to_string())?;
        let bound = self.bound.map(|bound| format!(" (proven bound: {bound})"));
        row("ratio", format!("{:.4}{}", self.ratio, bound.unwrap_or_default()))?;
        let state = match (self.state, self.equilibrium) {
            (Class::BalancedEquilibrium, _) => self.state.to_string(),
            (_, true) => format!("an equilibrium, {}", self.state),
            (_, false) => format!("no equilibrium, {}", self.state),
        };
        row("state", state)?;
        let total = |count: fn(&Count) -> u64| {
            self.checks.0.iter().map(|check| count(&check.1)).sum::<u64>()
        };
        let (applied, failed) = (total(|count| count.applied), total(|count| count.failed));
        let when = match self.checked {
            "all" => "after every event and move",
            "final" => "on the final state only",
            _ => "until a record that is not possible; the figures above stop there",
        };
        row("checks", format!("{} passed, {failed} failed, {when}", applied - failed))?;
        self.findings.iter().try_for_each(|finding| writeln!(f, "\n{finding}"))?;
        match failed - self.findings.len() as u64 {
            0 => Ok(()),
            more => writeln!(f, "\n{more} more failures of the same checks are not shown"),
        }
    }
}
