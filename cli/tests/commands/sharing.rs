//! Games on a graph's own links, from the flag to the files and the pictures.

use serde_json::{Value, json};

use crate::common::Scratch;

/// The hub holds no agent, `spare` is never passed, and the link from `b` to the root is longer than the
/// way round.
fn with_star() -> Scratch {
    let edges = json!([
        ["r", "hub", 10],
        ["hub", "a", 1],
        ["hub", "b", 1],
        ["b", "r", 14],
        ["a", "spare", 1]
    ]);
    let mut scenario = json!({"version": 1, "root": "r", "metric": {"edges": edges}});
    scenario["epochs"] = json!([{"arrive": ["a"]}, {"arrive": ["b"]}]);
    let scratch = Scratch::new();
    scratch.write("star.json", scenario.to_string());
    scenario["start"] = json!([{"at": "b", "parent": "r", "agents": 9}]);
    scratch.write("paved.json", scenario.to_string());
    scenario["start"] = json!([{"at": "a", "parent": "r", "agents": 1}]);
    scratch.write("jump.json", scenario.to_string());
    scratch
}

#[test]
fn agents_share_links_through_a_vertex_that_holds_none() {
    let scratch = with_star();
    for dynamics in ["eq-p", "non-eq-p", "two-phase"] {
        let command = format!("run star.json --sharing links --dynamics {dynamics} --json");
        let ran = scratch.run(&format!("{command} --trace t.jsonl")).exits(0);
        let result = ran.json();
        let figures = ["vertices", "cost", "mst", "bound", "equilibrium"].map(|key| &result[key]);
        assert_eq!(json!(figures), json!([3, "12", "13", null, true]), "{dynamics}");
        assert_eq!(result["optimum"], json!({"lower": "12", "upper": "12"}));
        assert_eq!(result["parents"], json!({"a": "hub", "b": "hub", "hub": "r"}));
        for check in ["duals", "lemma-5", "lemma-9", "theorem-2", "select"] {
            assert_eq!(result["checks"][check]["applied"], 0, "{check}");
        }
        assert_eq!(ran.stderr, "");
        let checked = scratch.run("check t.jsonl --json").exits(0).json();
        assert_eq!([&checked["cost"], &checked["sharing"]], ["12", "links"]);
    }
    let table = scratch.run("compare star.json --sharing links --json").exits(0).json();
    let runs = table["rows"][0]["runs"].as_array().unwrap();
    assert_eq!(runs.iter().map(|run| &run["cost"]).collect::<Vec<_>>(), ["12"; 3]);
}

#[test]
fn a_link_longer_than_the_way_round_keeps_its_length_in_every_output() {
    let scratch = with_star();
    let command = "run paved.json --sharing links --trace t.jsonl --tree t.csv --json";
    assert_eq!(scratch.run(command).exits(0).json()["cost"], "16");
    assert_eq!(scratch.run("check t.jsonl --json").exits(0).json()["cost"], "16");
    let tree = scratch.read("t.csv");
    let starts: Vec<_> =
        tree.lines().map(|row| row.split(',').take(5).collect::<Vec<_>>()).collect();
    let rows: Vec<_> = starts[1..].iter().map(|row| row.join(" ")).collect();
    assert_eq!(rows, ["r   0 11", "b r 14 10 11", "a hub 1 1 1", "hub b 1 0 1"]);

    let drawing = scratch.run("draw t.jsonl --format dot -o -").exits(0).stdout;
    assert!(drawing.contains("tooltip=\"hub\"") && !drawing.contains("spare"), "{drawing}");
    assert!(drawing.contains("length=\"14\", load=11, label=\"14 (11)\""), "{drawing}");
    assert!(drawing.contains("Cost 16, MST 13"), "{drawing}");
    scratch.run("draw t.jsonl --level 1 -o t.svg").refuses("has no cuts");
    let page = scratch.run("report t.jsonl -o -").exits(0).stdout;
    assert!(
        page.contains(r#""length":"14","level":null"#)
            && page.contains(r#""revealed":3,"shown":4"#)
    );
}

#[test]
fn edges_that_are_no_links_get_one_note() {
    let scratch = with_star();
    for command in ["run star.json", "run star.json --dynamics non-eq-p", "compare star.json"] {
        let notes = scratch.run(command).exits(0).stderr;
        assert!(notes.contains("2 of 2 are no links"), "{notes}");
        assert_eq!(notes.matches("--sharing links").count(), 1);
    }
    scratch.write("path.csv", "from,to,length\nr,a,2\na,b,1\n");
    assert!(!scratch.run("run path.csv").exits(0).stderr.contains("--sharing"));
}

#[test]
fn inputs_without_the_links_are_refused() {
    let scratch = with_star();
    scratch.write("points.csv", "x,y\n0,0\n1,2\n");
    scratch.write("matrix.csv", ",a,b\na,0,1\nb,1,0\n");
    for command in ["run points.csv", "run matrix.csv", "compare points.csv", "shrink points.csv"] {
        scratch.run(&format!("{command} --sharing links")).refuses("have no links to share");
    }
    scratch.run("run jump.json --sharing links").refuses("\"a\" has no link to its parent");
}

#[test]
fn a_forged_trace_is_refused() {
    let scratch = with_star();
    scratch.run("run star.json --sharing links --trace t.jsonl").exits(0);
    let header = scratch.read("t.jsonl").lines().next().unwrap().to_owned();
    let check = |header: &str, flags: &str, paths: Value, last: &str, cost: &str| {
        let group = |path: &Value| json!({"at": path[0], "agents": 1, "path": path});
        let groups: Vec<_> = paths.as_array().unwrap().iter().map(group).collect();
        let arrive = json!({"type": "arrive", "epoch": 1, "groups": groups});
        let close = json!({"type": last, "epoch": 1, "cost": cost});
        scratch.write("f.jsonl", format!("{header}\n{arrive}\n{close}\n{{\"type\":\"end\"}}\n"));
        scratch.run(&format!("check f.jsonl --json {flags}"))
    };
    let failed = |flags: &str, paths: Value, last: &str, cost: &str| {
        let result = check(&header, flags, paths, last, cost).exits(1).json();
        result["findings"][0]["check"].as_str().unwrap().to_owned()
    };
    let fair = || json!([["a", "hub", "r"]]);
    check(&header, "", fair(), "settled", "11").exits(0);
    assert_eq!(failed("", json!([["b", "r"]]), "settled", "14"), "best-response");
    for flags in ["", "--check final"] {
        assert_eq!(failed(flags, json!([["a", "r"]]), "settled", "11"), "observation-1");
        assert_eq!(failed(flags, fair(), "settled", "10"), "observation-1");
        // Under EQ-P every epoch must settle.
        assert_eq!(failed(flags, fair(), "close", "11"), "observation-1");
    }
    assert_eq!(failed("--check final", json!([["b", "r"]]), "settled", "14"), "equilibrium");

    // Both take a best response to the empty game, and then `b` would rather join `a`.
    let rivals = header.replace("\"r\",\"b\",14", "\"r\",\"b\",10");
    let both = json!([["a", "hub", "r"], ["b", "r"]]);
    let result = check(&rivals, "", both, "settled", "21").exits(1).json();
    assert_eq!(result["findings"][0]["check"], "equilibrium");

    for (from, to, cause) in [
        ("\"version\":2", "\"version\":1", "version 1 shares the metric alone"),
        ("\"version\":2", "\"version\":3", "upgrade"),
        ("\"sharing\":\"links\",", "", "needs the field `sharing`"),
        ("\"links\"", "\"ducts\"", "ducts"),
    ] {
        check(&header.replace(from, to), "", fair(), "settled", "11").refuses(cause);
    }
}
