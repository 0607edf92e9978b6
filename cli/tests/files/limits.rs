//! Scenarios and traces that are past the limits, and the flag that lifts them.

use crate::common::Scratch;

fn list(item: &str, count: usize) -> String {
    format!("[{}{item}]", format!("{item},").repeat(count - 1))
}

#[test]
fn a_scenario_past_a_limit_is_refused_with_the_flag() {
    let scratch = Scratch::new();
    let edge = r#"{"edges": [["r", "a", 1]]}"#.to_owned();
    let cases = [
        (format!(r#"{{"matrix": {}}}"#, list("[0]", 4001)), "[]".into(), "4000 rows"),
        (format!(r#"{{"edges": {}}}"#, list("[]", 4_000_001)), "[]".into(), "4000000 edges"),
        (format!(r#"{{"names": {}}}"#, list("1", 2_500_001)), "[]".into(), "2500000 vertices"),
        (edge.clone(), list("{}", 4_000_001), "4000000 epochs"),
        (edge, format!(r#"[{{"arrive": {}}}]"#, list("1", 4_000_001)), "4000000 arrivals"),
    ];
    for (metric, epochs, limit) in cases {
        let text =
            format!(r#"{{"version": 1, "root": "r", "metric": {metric}, "epochs": {epochs}}}"#);
        scratch.write("s.json", text);
        let ran = scratch.run("info s.json");
        assert!(ran.stderr.contains("--no-limits"), "{ran:?}");
        ran.refuses(limit);
    }
}

/// A matrix this large would take minutes to read. One with short rows shows, by its next fault,
/// that it got past the limit.
#[test]
fn every_command_that_reads_a_scenario_or_a_trace_can_lift_the_limits() {
    let scratch = Scratch::new();
    let rest = format!(
        r#""version": 1, "root": "r", "metric": {{"names": ["r"], "matrix": {}}}"#,
        list("[0]", 4001)
    );
    scratch.write("s.json", format!("{{{rest}}}"));
    scratch.write("t.jsonl", format!(r#"{{"type": "header", "dynamics": "eq-p", {rest}}}"#));
    let scenario = ["run", "info", "compare", "equilibria", "explore", "shrink -o out.json"];
    let trace = ["check", "draw -o out.svg", "report -o out.html"];
    let commands = scenario.map(|command| format!("{command} s.json")).into_iter();
    for command in commands.chain(trace.map(|command| format!("{command} t.jsonl"))) {
        scratch.run(&command).refuses("4000 rows in a matrix; pass --no-limits");
        scratch.run(&format!("{command} --no-limits")).refuses("1 names for 4001 vertices");
    }
    scratch.run("run cases/step-3c.json --no-limits").exits(0);
}
