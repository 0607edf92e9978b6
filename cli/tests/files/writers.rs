//! The final tree and the epochs, as other tools get them.

use serde_json::{Value, json};

use crate::common::{Ran, Scratch};
use crate::{ROADS, column, with_roads};

/// Three agents share the first edge, two the second, and one has the last to itself.
const TREE: &str = "\
vertex,parent,length,agents,load,share,length_exact,share_exact
r,,,1,4,0,,0
a,r,10,1,3,3.3333333333333335,10,10/3
b,a,3.5,1,2,5.083333333333333,3.5,61/12
c,b,1,1,1,6.083333333333333,1,73/12
";

const HOSTILE: [&str; 6] = ["r", "=1+1", "'x", "<a & \"b\">", "two\nlines,\ttab", "Zürich"];

fn with_hostile_names() -> Scratch {
    let edges: Vec<_> = HOSTILE.windows(2).map(|pair| json!([pair[0], pair[1], 2.5])).collect();
    let scratch = Scratch::new();
    scratch.write(
        "s.json",
        json!({"version": 1, "root": "r", "metric": {"edges": edges}}).to_string(),
    );
    scratch.run("run s.json --tree t.csv --tree t.graphml --tree t.json").exits(0);
    scratch
}

#[test]
fn the_tree_has_each_load_and_share_under_every_dynamics() {
    let scratch = with_roads();
    for dynamics in ["eq-p", "non-eq-p", "two-phase"] {
        scratch.run(&format!("run roads.csv --dynamics {dynamics} --tree t.csv")).exits(0);
        assert_eq!(scratch.read("t.csv"), TREE, "{dynamics}");
    }
}

#[test]
fn paths_that_form_no_tree_are_written_edge_by_edge() {
    let scratch = Scratch::new();
    let edges = json!([["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]);
    let start =
        json!([{"at": "a", "parent": "r", "agents": 1}, {"at": "b", "parent": "r", "agents": 9}]);
    let scenario = json!({"version": 1, "root": "r", "metric": {"edges": edges}, "start": start, "epochs": [{"arrive": ["a"]}]});
    scratch.write("s.json", scenario.to_string());
    let ran = scratch.run("run s.json --dynamics non-eq-p --tree t.csv").exits(0);
    assert!(ran.stderr.contains("no tree"), "{}", ran.stderr);
    let columns = ["vertex", "parent", "load", "share"]
        .map(|name| column(&scratch.read("t.csv"), name).join(" "));
    assert_eq!(columns, ["r a a b", " r b r", "11 1 1 10", " 10 10 1"]);
}

#[test]
fn names_stay_text_and_the_graphs_read_back() {
    let scratch = with_hostile_names();
    assert_eq!(
        column(&scratch.read("t.csv"), "vertex")[1..5],
        ["'=1+1", "''x", HOSTILE[3], HOSTILE[4]]
    );
    let original = scratch.run("run s.json --json").exits(0);
    for file in ["t.graphml", "t.json"] {
        assert_eq!(scratch.run(&format!("run {file} --json")).stdout, original.stdout, "{file}");
    }
    scratch.write("bell.csv", "a\x07,b,1\n");
    scratch.run("run bell.csv --tree t.graphml").refuses("control character");
}

#[test]
#[ignore = "needs python3 with NetworkX"]
fn tools_networkx_loads_the_tree() {
    let scratch = with_hostile_names();
    let script = "import json, networkx as nx
for g in nx.read_graphml('t.graphml'), nx.node_link_graph(json.load(open('t.json', encoding='utf-8'))):
    print(json.dumps([list(g), nx.is_tree(g), g.size('weight'), g.nodes['=1+1']['share'], g.nodes['r']['load']]))";
    let mut python = std::process::Command::new("python3");
    let ran =
        Ran::of(python.args(["-X", "utf8", "-c", script]).current_dir(scratch.path(""))).exits(0);
    let loaded: Vec<Value> =
        ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(loaded, vec![json!([HOSTILE, true, 12.5, 0.5, 6]); 2]);
}

#[test]
fn the_epochs_add_up_to_the_result() {
    let scratch = Scratch::new();
    for dynamics in ["eq-p", "non-eq-p", "two-phase"] {
        let flags = format!("--dynamics {dynamics} --epochs e.csv --json");
        let result = scratch.run(&format!("run cases/step-3c.json {flags}")).exits(0).json();
        let table = scratch.read("e.csv");
        let sum =
            |name| column(&table, name).iter().map(|n| n.parse::<u64>().unwrap()).sum::<u64>();
        assert_eq!(
            json!([sum("moves"), sum("arrivals"), sum("departures")]),
            json!([result["moves"], 2007, 2000])
        );
        assert_eq!(column(&table, "mst")[..5], ["4500", "4620", "4620", "4620", "4620"]);
        assert_eq!(column(&table, "cost_exact").last().unwrap(), &result["cost"]);
    }
}

#[test]
fn a_long_run_has_the_mst_of_some_epochs_and_of_the_last() {
    let scratch = Scratch::new();
    scratch
        .write("line.csv", (0..1105).fold("x,y\n".to_owned(), |text, x| format!("{text}{x},0\n")));
    scratch.run("run line.csv --batch 5 --epochs e.csv --tree t.csv").exits(0);
    let table = scratch.read("e.csv");
    for (vertices, mst) in column(&table, "vertices").iter().zip(column(&table, "mst")) {
        let vertices: usize = vertices.parse().unwrap();
        assert!(
            mst == (vertices - 1).to_string() || mst.is_empty() && (1001..1105).contains(&vertices)
        );
    }
    assert!(column(&table, "mst").contains(&String::new()));
    let paid: f64 =
        column(&scratch.read("t.csv"), "share").iter().map(|s| s.parse::<f64>().unwrap()).sum();
    assert_eq!(paid.round().to_string(), *column(&table, "cost").last().unwrap());
}

#[test]
fn no_input_is_overwritten_and_a_refusal_keeps_old_files() {
    let scratch = with_roads();
    scratch.write("t.csv", "old");
    scratch.run("run roads.csv --tree ./roads.csv").refuses("already reads");
    scratch.run("run roads.csv --tree t.csv --epochs t.csv").refuses("already reads or writes");
    scratch.run("run roads.csv --tree t.csv --tree t.txt").refuses("--tree-format");
    if cfg!(target_os = "linux") {
        let input = std::fs::File::open(scratch.path("roads.csv")).unwrap();
        Ran::of(scratch.command("run - --tree roads.csv").stdin(input)).refuses("already reads");
    }
    assert_eq!([scratch.read("t.csv"), scratch.read("roads.csv")], ["old", ROADS]);
}
