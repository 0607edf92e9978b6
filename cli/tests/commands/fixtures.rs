//! Files that a release wrote must open in every later one. Never change a file under `fixtures`.

use crate::common::{Scratch, root};

fn with_fixtures(version: u32) -> Scratch {
    let scratch = Scratch::new();
    for entry in root()
        .join(format!("cli/tests/fixtures/v{version}"))
        .read_dir()
        .unwrap()
        .map(Result::unwrap)
    {
        std::fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

#[test]
fn version_1_scenarios_and_traces_open() {
    let scratch = with_fixtures(1);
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
    let scratch = with_fixtures(1);
    for (name, status) in [("sweep.json", 0), ("sweep-paper.json", 1)] {
        let written: serde_json::Value = serde_json::from_str(&scratch.read(name)).unwrap();
        let opened = scratch.run(&format!("merge {name} --json")).exits(status).json();
        for (field, value) in written.as_object().unwrap() {
            assert_eq!(&opened[field], value, "{name}: {field}");
        }
        scratch.run(&format!("plot {name} -o plot.svg")).exits(0);
    }
}

#[test]
fn version_2_traces_open_and_are_written_again() {
    let scratch = with_fixtures(2);
    for (trace, flags) in [
        ("links-eq-p.jsonl", ""),
        ("links-two-phase.jsonl", "--dynamics two-phase --choice random --seed 3"),
    ] {
        let command = format!("run links.json --sharing links {flags} --trace again.jsonl --json");
        let played = scratch.run(&command).exits(0).json();
        assert_eq!(scratch.read("again.jsonl"), scratch.read(trace));
        let checked = scratch.run(&format!("check {trace} --json")).exits(0).json();
        assert_eq!(checked["parents"], played["parents"]);
    }
}
