//! What `run` and `info` take, and what they refuse.

use std::fs::File;

use serde_json::json;

use crate::common::{Ran, Scratch};
use crate::{column, with_roads};

#[test]
fn an_agent_arrives_at_each_vertex_or_terminal() {
    let scratch = with_roads();
    let result = scratch.run("run roads.csv --json").exits(0).json();
    assert_eq!((&result["agents"], &result["cost"]), (&json!(4), &json!("14.5")));
    let result = scratch.run("run roads.csv --root c --json").exits(0).json();
    assert_eq!((&result["parents"]["b"], result["parents"].get("c")), (&json!("c"), None));
    scratch.run("run roads.csv --root C").refuses("the closest name for --root is \"c\"");

    let graph = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 5\nEND\n";
    scratch.write("s.gr", format!("{graph}SECTION Terminals\nTerminals 2\nT 3\nT 1\nEND\n"));
    let result = scratch.run("run s.gr --json").exits(0).json();
    assert_eq!((&result["parents"], &result["mst"]), (&json!({"1": "3"}), &json!("9")));
}

#[test]
fn info_describes_a_file_that_run_refuses() {
    let scratch = Scratch::new();
    scratch.write("two.csv", "a,b,1\nb,a,2\nb,b,1\nc,d,1\n");
    let expected = json!({
        "format": "edges", "vertices": 4, "edges": 4, "terminals": null, "root": null,
        "directed": false, "components": 2, "mst": null, "triangle_violations": null,
    });
    assert_eq!(scratch.run("info two.csv --json").exits(0).json(), expected);
    scratch.run("run two.csv").refuses("2 components, of sizes 2, 2; pass --root-component");
    let result = scratch.run("run two.csv --root-component --root d --json").exits(0).json();
    assert_eq!(result["parents"], json!({"c": "d"}));
}

#[test]
fn info_describes_a_scenario() {
    let info = Scratch::new().run("info cases/step-3c.json --json").exits(0).json();
    assert_eq!(
        [&info["vertices"], &info["edges"], &info["mst"]],
        [&json!(5), &json!(5), &json!("4620")]
    );
}

#[test]
fn a_scenario_gets_a_larger_tick_if_its_paths_need_one() {
    let scratch = Scratch::new();
    let edges = json!([["r", "a", 1e18], ["a", "b", 1e18], ["b", "c", 1e18]]);
    scratch.write(
        "s.json",
        json!({"version": 1, "root": "r", "metric": {"edges": edges}}).to_string(),
    );
    scratch.run("run s.json --trace t.jsonl").exits(0);
    assert_eq!(scratch.run("check t.jsonl --json").exits(0).json()["mst"], "3000000000000000000");
}

#[test]
fn a_matrix_is_closed_with_a_note_unless_strict() {
    let scratch = Scratch::new();
    scratch.write("m.csv", ",a,b,c\na,0,1,9\nb,1,0,1\nc,9,1,0\n");
    let metric = json!({"names": ["a", "b", "c"], "matrix": [[0, 1, 9], [1, 0, 1], [9, 1, 0]]});
    scratch.write("m.json", json!({"version": 1, "root": "a", "metric": metric}).to_string());
    for file in ["m.csv", "m.json"] {
        assert!(scratch.run(&format!("run {file}")).exits(0).stderr.contains("changed 1 pair"));
        scratch
            .run(&format!("run {file} --strict"))
            .refuses("\"a\" to \"c\" is shorter through \"b\"");
        assert_eq!(scratch.run(&format!("info {file} --json")).json()["triangle_violations"], 1);
    }
}

#[test]
fn a_scenario_may_be_utf_16_on_standard_input() {
    let scratch = Scratch::new();
    let text = format!("\u{feff}{}", scratch.read("cases/step-3c.json").replace('\n', "\r\n"));
    scratch.write("wide", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let piped =
        Ran::of(scratch.command("run - --json").stdin(File::open(scratch.path("wide")).unwrap()));
    assert_eq!(piped, scratch.run("run cases/step-3c.json --json").exits(0));
}

#[test]
fn a_scenario_may_refer_to_a_file_beside_it() {
    let scratch = Scratch::new();
    scratch.write("cases/net.csv", "from,to,km,minutes\nr,a,1,20\na,b,1,30\n");
    let write = |metric, rest: &str| {
        scratch.write(
            "cases/s.json",
            format!(r#"{{"version": 1, "root": "a", "metric": {metric}{rest}}}"#),
        );
    };
    let cost = |flags: &str| {
        scratch.run(&format!("run cases/s.json --json {flags}")).exits(0).json()["cost"].clone()
    };
    write(json!({"file": "net.csv", "weight": "minutes"}), "");
    assert_eq!([cost(""), cost("--weight km")], ["50", "2"]);
    scratch.run("run cases/s.json --tree cases/net.csv").refuses("already reads");
    write(json!({"file": "net.csv", "weight": "minutes"}), r#", "epochs": [{"arrive": ["b"]}]"#);
    assert_eq!([cost(""), cost("--root r")], ["30", "50"]);

    // The trace stands alone.
    scratch.run("run cases/s.json --trace t.jsonl").exits(0);
    std::fs::remove_file(scratch.path("cases/net.csv")).unwrap();
    scratch.run("check t.jsonl").exits(0);
    scratch.run("run t.jsonl").refuses("shapcast check");
    scratch.run("run cases/s.json").refuses("metric.file");
    write(json!({"file": "s.json"}), "");
    scratch.run("run cases/s.json").refuses("not an instance file");
    write(json!({"file": "s.json", "wieght": "x"}), "");
    scratch.run("run cases/s.json").refuses("wieght");
}

#[test]
fn flags_that_could_have_no_effect_are_refused() {
    let scratch = with_roads();
    scratch.run("run cases/step-3c.json --order random").refuses("its own epochs");
    scratch.run("run cases/step-3c.json --weight km").refuses("its own metric");
    scratch.run("run roads.csv --churn 2").refuses("--churn: 2 is no probability");
    scratch.run("compare --lowerbound 2 --batch 3").refuses("cannot be used with");
}

#[test]
fn order_batch_and_churn_follow_the_seed() {
    let scratch = Scratch::new();
    scratch.write(
        "p.csv",
        (0..30).fold("x,y\n".to_owned(), |text, i| format!("{text}{i},{}\n", i * i % 17)),
    );
    let trace = |seed: u8| {
        let flags = "--order random --batch 4 --churn 0.5 --trace t.jsonl --epochs e.csv";
        scratch.run(&format!("run p.csv --seed {seed} {flags}")).exits(0);
        scratch.read("t.jsonl").split_once('\n').unwrap().1.to_owned()
    };
    assert_eq!(trace(1), trace(1));
    assert_ne!(trace(1), trace(2));
    assert_eq!(column(&scratch.read("e.csv"), "arrivals").concat(), "44444442");
    assert!(column(&scratch.read("e.csv"), "departures").iter().any(|count| count != "0"));
}

#[test]
fn a_schedule_table_plays_as_the_same_scenario() {
    let scratch = with_roads();
    let epochs =
        json!([{"arrive": [{"at": "c", "agents": 1000}, "a"]}, {"arrive": ["b"], "depart": ["a"]}]);
    let scenario =
        json!({"version": 1, "root": "r", "metric": {"file": "roads.csv"}, "epochs": epochs});
    scratch.write("s.json", scenario.to_string());
    scratch.run("run s.json --trace want.jsonl").exits(0);
    let tables = [
        "epoch,event,vertex,agents\n1,arrive,c,1000\n1,arrive,a,1\n2,arrive,b,1\n2,depart,a,1\n",
        "Plan\r\n\r\n Vertex ;EPOCH;Agents;Event\r\na;20;;Depart\r\nc;5;1E+03;Arrive\r\n;;;\r\na;5;1,0;arrive\r\nb;20;;arrive",
    ];
    for table in tables {
        scratch.write("plan.csv", table);
        scratch.run("run roads.csv --schedule plan.csv --trace got.jsonl").exits(0);
        assert_eq!(scratch.read("got.jsonl"), scratch.read("want.jsonl"));
    }
    scratch.run("run roads.csv --schedule plan.csv --epochs plan.csv").refuses("already reads");
}

#[test]
fn a_bad_schedule_is_refused_with_its_line() {
    let scratch = with_roads();
    let faults = [
        ("1,depart,a,3", "plan.csv:3: \"a\" has 2 agent(s)"),
        ("2,arrive,a,0", "plan.csv:3: \"a\" is given 0 agents"),
        ("2,arrive,B,1", "plan.csv:3: no vertex is named \"B\"; the closest name is \"b\""),
        ("2,stay,a,1", "plan.csv:3: \"stay\" is not an event"),
        ("2,arrive,a,1.000", "plan.csv:3: the number of agents \"1.000\""),
        ("2,arrive,a,1,000", "plan.csv:3: this row has 5 cells"),
    ];
    for (row, message) in faults {
        scratch.write("plan.csv", format!("epoch,event,vertex,agents\n1,arrive,a,2\n{row}\n"));
        scratch.run("run roads.csv --schedule plan.csv").refuses(message);
    }
}
