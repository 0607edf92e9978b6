//! The result of one run, as text and as JSON.

use std::fmt::{self, Display};

use anyhow::Result;
use serde::{Serialize, Serializer};
use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{Choice, Class, Dynamics, Rules, Sharing, Step};
use shapcast_metric::Rational;
use shapcast_verify::{Check, Finding, Omission, Summary};

use crate::Status;
use crate::optimum::{Bounds, Effort, Ratio};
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
    sharing: Sharing,
    rules: Rules,
    choice: Choice,
    seed: u64,
    tick: &'a Rational,
    /// A checker that stopped at an impossible record has reached no final state to describe.
    #[serde(flatten)]
    end: Option<End<'a>>,
    checked: &'static str,
    #[serde(serialize_with = "as_ids")]
    not_judged: &'a [Omission],
    checks: Object<&'static str, Count>,
    findings: &'a [Finding],
}

#[derive(Serialize)]
struct End<'a> {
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
    optimum: Option<Bounds>,
    optimum_confirmed: Option<Rational>,
    optimum_ratio: Option<Ratio>,
    equilibrium: bool,
    state: Class,
    parents: Option<Object<&'a str, &'a str>>,
}

fn as_ids<S: Serializer>(omissions: &[Omission], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(omissions.iter().map(|omission| omission.id()))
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
pub(crate) fn report(
    header: &Header,
    summary: &Summary,
    effort: Effort,
    as_json: bool,
) -> Result<Status> {
    let (network, options) = (header.network(), header.options());
    let steps = Step::ALL.iter().map(|&step| (step.name(), summary.moves_at(step)));
    let count = |&check: &Check| {
        let tally = summary.tally(check);
        (check.id(), Count { applied: tally.applied(), failed: tally.failed() })
    };
    let named = |&(v, parent)| (network.name(v), network.name(parent));
    let optimum = effort.solve(header, summary);
    let end = || End {
        vertices: summary.vertices(),
        agents: summary.agents(),
        arrivals: summary.arrivals(),
        moves: summary.moves(),
        steps: Object(steps.chain([("rehang", summary.rehangs())]).collect()),
        cost: network.unit().length(summary.cost()),
        mst: network.unit().length(summary.mst()),
        ratio: summary.ratio().to_f64(),
        bound: summary.bound(),
        optimum: optimum.map(|optimum| Bounds::new(&optimum, network.unit())),
        optimum_confirmed: optimum.map(|optimum| network.unit().length(optimum.confirmed())),
        optimum_ratio: optimum.map(|optimum| Ratio::new(&optimum, summary.cost())),
        equilibrium: summary.is_equilibrium(),
        state: summary.class(),
        parents: summary
            .parents()
            .filter(|_| as_json)
            .map(|edges| Object(edges.iter().map(named).collect())),
    };
    let outcome = Outcome {
        dynamics: options.dynamics(),
        sharing: options.sharing(),
        rules: options.rules(),
        choice: options.choice(),
        seed: options.seed(),
        tick: network.unit().tick(),
        end: summary.is_complete().then(end),
        checked: extent(summary),
        not_judged: summary.not_judged(),
        checks: Object(Check::ALL.iter().map(count).collect()),
        findings: summary.findings(),
    };
    if as_json { print_json(&outcome) } else { print(&outcome) }?;
    Ok(Status::of(summary.findings().is_empty() && optimum.is_some()))
}

fn row(f: &mut fmt::Formatter<'_>, label: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "{label:<9} {value}")
}

impl End<'_> {
    fn write(&self, f: &mut fmt::Formatter<'_>, tick: &Rational, sharing: Sharing) -> fmt::Result {
        row(f, "vertices", self.vertices)?;
        row(f, "agents", format!("{} at the end, of {} arrivals", self.agents, self.arrivals))?;
        let steps =
            self.steps.0.iter().filter(|step| step.1 > 0).map(|&(step, count)| match step {
                "rehang" | "fallback" => format!("{step}: {count}"),
                _ => format!("step {step}: {count}"),
            });
        let steps = steps.collect::<Vec<_>>().join(", ");
        let steps = if steps.is_empty() { steps } else { format!(" ({steps})") };
        row(f, "moves", format!("{}{steps}", self.moves))?;
        let tick = (*tick != Rational::ONE).then(|| format!(" (in ticks of {tick})"));
        row(f, "cost", format!("{}{}", self.cost, tick.unwrap_or_default()))?;
        row(f, "MST", &self.mst)?;
        // The bound is proven of a balanced tree, which the printed rules may fail to reach.
        let kind = if self.state <= Class::Balanced { "proven" } else { "claimed" };
        let bound = self.bound.map(|bound| format!(" ({kind} bound: {bound})"));
        row(f, "ratio", format!("{:.4}{}", self.ratio, bound.unwrap_or_default()))?;
        if let (Some(optimum), Some(ratio)) = (&self.optimum, &self.optimum_ratio) {
            let graph =
                if sharing == Sharing::Links { "graph's links" } else { "revealed vertices" };
            row(f, "optimum", format!("{optimum} on the {graph}"))?;
            let mend = if optimum.is_exact() { "" } else { " (more --effort may narrow it)" };
            row(f, "", format!("cost over optimum: {ratio}{mend}"))?;
        }
        if sharing == Sharing::Links {
            let state = if self.equilibrium { "an equilibrium" } else { "no equilibrium" };
            return row(f, "state", state);
        }
        let lead = match (self.state, self.equilibrium) {
            (Class::BalancedEquilibrium, _) => "",
            (_, true) => "an equilibrium, ",
            (_, false) => "no equilibrium, ",
        };
        row(f, "state", format!("{lead}{}", self.state))
    }
}

impl Display for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let manner = match (self.sharing, self.dynamics) {
            (Sharing::Links, _) => ", on the graph's links".into(),
            (_, Dynamics::EqP) => format!(", {} rules", self.rules),
            _ => String::new(),
        };
        row(f, "dynamics", format!("{}{manner}", self.dynamics))?;
        self.end.iter().try_for_each(|end| end.write(f, self.tick, self.sharing))?;
        let total = |count: fn(&Count) -> u64| {
            self.checks.0.iter().map(|check| count(&check.1)).sum::<u64>()
        };
        let (applied, failed) = (total(|count| count.applied), total(|count| count.failed));
        let when = match self.checked {
            "all" => "after every event and move",
            "final" => "in full on the final state only",
            _ => "up to a record that is not possible",
        };
        row(f, "checks", format!("{} passed, {failed} failed, {when}", applied - failed))?;
        for (i, omission) in self.not_judged.iter().enumerate() {
            row(f, if i == 0 { "unjudged" } else { "" }, omission)?;
        }
        self.findings.iter().try_for_each(|finding| writeln!(f, "\n{finding}"))?;
        match failed - self.findings.len() as u64 {
            0 => Ok(()),
            more => writeln!(f, "\n{more} more failures of the same checks are not shown"),
        }
    }
}
