//! Files that a release wrote must open in every later one. Never change a file under `fixtures`.

use crate::common::{Scratch, root};

fn with_fixtures() -> Scratch {
    let scratch = Scratch::new();
    for entry in root().join("cli/tests/fixtures/v1").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

#[test]
fn version_1_scenarios_and_traces_open() {
    let scratch = with_fixtures();
    let mut results = String::new();
    for command in [
        "run edges.json",
        "run edges.json --dynamics two-phase",
        "run matrix.json",
        "run points.json",
        "run sphere.json",
        "run lowerbound.json --dynamics non-eq-p",
        "check rehang.jsonl",
        "check printed.jsonl",
        "check two-phase.jsonl",
        "check matrix.jsonl",
        "check points.jsonl",
        "check sphere.jsonl",
        "check lowerbound.jsonl",
    ] {
        let result = scratch
            .run(&format!("{command} --json"))
            .exits(command.contains("printed").into())
            .json();
        let fields = ["vertices", "agents", "moves", "cost", "mst", "state"]
            .map(|field| result[field].to_string());
        results += &format!("{command}: {}\n", fields.join(" "));
    }
    insta::assert_snapshot!(results);
}

#[test]
fn version_1_sweep_reports_open_whole() {
    let scratch = with_fixtures();
    for (name, status) in [("sweep.json", 0), ("sweep-paper.json", 1)] {
        let written: serde_json::Value = serde_json::from_str(&scratch.read(name)).unwrap();
        let opened = scratch.run(&format!("merge {name} --json")).exits(status).json();
        for (field, value) in written.as_object().unwrap() {
            assert_eq!(&opened[field], value, "{name}: {field}");
        }
        scratch.run(&format!("plot {name} -o plot.svg")).exits(0);
    }
}
