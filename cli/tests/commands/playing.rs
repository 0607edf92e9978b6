use serde_json::json;

use crate::common::Scratch;

#[test]
fn run_prints_the_promised_fields_and_status() {
    let scratch = Scratch::new();
    let result = scratch.run("run cases/claim-8-descendant.json --json").exits(0).json();
    let fields = [
        "vertices",
        "agents",
        "moves",
        "cost",
        "mst",
        "equilibrium",
        "state",
        "parents",
        "findings",
    ];
    let expected = json!([23, 100, 2, "1540", "90409", true, "balanced-equilibrium", {"u": "r", "v": "u"}, []]);
    assert_eq!(json!(fields.map(|field| &result[field])), expected);
    assert_eq!(result["ratio"], json!(1540.0 / 90409.0));

    let printed =
        scratch.run("run cases/claim-8-descendant.json --json --rules paper").exits(1).json();
    assert_eq!(
        (&printed["cost"], &printed["findings"][0]["check"]),
        (&json!("3524"), &json!("claim-8"))
    );
    assert_eq!(printed["findings"][0]["compared"][0]["right"], "20.24");
}

#[test]
fn check_repeats_the_verdict_from_the_trace_alone() {
    let scratch = Scratch::new();
    for (command, status) in [
        ("run cases/fan-5.json --choice random --seed 3", 0),
        ("run cases/lemma-12-leaf-target.json --rules paper", 1),
        ("run cases/lemma-5-star.json --dynamics two-phase", 0),
        ("lowerbound 3", 0),
        ("lowerbound 3 --dynamics eq-p", 0),
    ] {
        let played =
            scratch.run(&format!("{command} --trace fast.jsonl --json")).exits(status).json();
        let again =
            scratch.run(&format!("{command} --trace plain.jsonl --json --engine reference")).json();
        assert_eq!((&played, scratch.read("fast.jsonl")), (&again, scratch.read("plain.jsonl")));
        let checked = scratch.run("check fast.jsonl --json").exits(status).json();
        for field in ["cost", "mst", "state", "findings", "parents", "moves"] {
            assert_eq!(checked[field], played[field], "{command}: {field}");
        }
    }
}

#[test]
fn check_gives_the_line_of_a_lie_and_refuses_a_cut_off_trace() {
    let scratch = Scratch::new();
    scratch.run("run cases/lemma-5-star.json --trace t.jsonl").exits(0);
    let trace = scratch.read("t.jsonl");
    scratch.write(
        "lie.jsonl",
        trace.replacen('\n', "\n\n", 1).replace(r#""cost":"3""#, r#""cost":"4""#),
    );
    assert!(
        scratch.run("check lie.jsonl").exits(1).stdout.contains("observation-1 fails at line 10")
    );
    scratch.write("cycle.jsonl", trace.replace(r#""vertex":"b""#, r#""vertex":"r""#));
    let stopped = scratch.run("check cycle.jsonl --json").exits(1).json();
    assert_eq!((&stopped["checked"], stopped.get("equilibrium")), (&json!("stopped"), None));
    scratch.write("cut.jsonl", trace.replace("{\"type\":\"end\"}\n", ""));
    scratch.run("check cut.jsonl").refuses("cut.jsonl: line 9: the trace is cut off");
    scratch.write("packed.jsonl", [0x1f, 0x8b, 8]);
    scratch.run("check packed.jsonl").refuses("unpack the trace");
    scratch.run("check cases/fan-5.json").refuses("not a scenario");
}

#[test]
fn an_exported_lower_bound_plays_as_the_built_one() {
    let scratch = Scratch::new();
    let built = scratch.run("lowerbound 4 --scenario g.json --json").exits(0).json();
    assert_eq!(
        json!([built["vertices"], built["arrivals"], built["cost"], built["mst"]]),
        json!([81, 4160, "80", "44"])
    );
    let read = scratch.run("run g.json --dynamics non-eq-p --json").exits(0).json();
    assert_eq!((&read["cost"], &read["parents"]), (&built["cost"], &built["parents"]));
    scratch.run("lowerbound 0").refuses("sizes 1 to 50");
}

#[test]
fn compare_sets_the_dynamics_side_by_side() {
    let scratch = Scratch::new();
    let csv = scratch.run("compare --lowerbound 2..3 --csv").exits(0).stdout;
    assert!(
        csv.starts_with("m,vertices,mst,eq_p_cost,eq_p_ratio,")
            && csv.contains(",36,1.5,true,36,1.5,true,26/3,26/3,1,1,")
    );
    let star = scratch.run("compare cases/lemma-5-star.json").exits(0).stdout;
    assert!(star.contains("1.0000      1.6667*     1.0000"), "{star}");
    scratch.run("compare").refuses("FILE");
    scratch.run("compare cases/fan-5.json --lowerbound 2").refuses("cannot be used with");
    scratch.run("compare --lowerbound 5..2").refuses("rising range");
}

#[test]
fn no_output_replaces_an_input_or_a_good_file() {
    let scratch = Scratch::new();
    let before = scratch.read("cases/fan-5.json");
    scratch.run("run cases/fan-5.json --trace cases/../cases/fan-5.json").refuses("already reads");
    assert_eq!(scratch.read("cases/fan-5.json"), before);
    scratch.run("run cases/fan-5.json --trace -").refuses("give a file");
    scratch.write("old.jsonl", "kept");
    scratch
        .run("lowerbound 2 --trace old.jsonl --scenario nowhere/g.json")
        .refuses("cannot write nowhere/g.json");
    assert_eq!(scratch.read("old.jsonl"), "kept");
    assert_eq!(scratch.path("").read_dir().unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_keeps_its_partial_trace_apart() {
    let scratch = Scratch::new();
    scratch.write("t.jsonl", "kept");
    let mut command = scratch.command("lowerbound 16 --trace t.jsonl");
    let mut child = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    let is_draft = |entry: std::fs::DirEntry| {
        entry.file_name().to_string_lossy().starts_with(".shapcast-")
            && entry.metadata().unwrap().len() > 0
    };
    while !scratch.path("").read_dir().unwrap().flatten().any(is_draft) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    std::process::Command::new("sh")
        .arg("-c")
        .arg(format!("kill -INT {}", child.id()))
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(scratch.read("t.jsonl"), "kept");
    scratch.run("check t.jsonl.1.partial").refuses("cut off");
}
