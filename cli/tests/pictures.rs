//! `report`, `draw` and `plot`. The page itself is driven from `draw/browser`.

mod common;

use std::process::Command;

use common::{Ran, Scratch};
use serde_json::{Value, json};

const NAMES: [&str; 9] = [
    "</script><b>",
    "\"a\" 'b' `c`",
    "\\N \\input{x}\\",
    "50% #1 a&b",
    "x_1^2 $~|",
    "&lt; ]]>",
    "Zürich Łódź",
    "東京 ąþ",
    "a\n\u{0}\u{202e}",
];

/// A scratch folder with `t.jsonl`, played by these arguments.
fn played(arguments: &str, status: i32) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("{arguments} --trace t.jsonl")).exits(status);
    scratch
}

/// As `played`, for a chain of vertices with these names.
fn chain(names: &[impl AsRef<str>]) -> Scratch {
    let names: Vec<_> = ["r"].into_iter().chain(names.iter().map(AsRef::as_ref)).collect();
    let edges: Vec<_> =
        names.windows(2).map(|pair| json!([pair[0], pair[1], "100000/7"])).collect();
    let epochs: Vec<_> = names[1..].iter().map(|name| json!({"arrive": [name]})).collect();
    let scenario = json!({"version": 1, "root": "r", "metric": {"edges": edges}, "epochs": epochs});
    let scratch = Scratch::new();
    scratch.write("s.json", scenario.to_string());
    scratch.run("run s.json --check final --trace t.jsonl").exits(0);
    scratch
}

fn draw(scratch: &Scratch, format: &str, flags: &str) -> String {
    scratch.run(&format!("draw t.jsonl -o - --format {format} {flags}")).exits(0).stdout
}

/// The data in the page of `t.jsonl`.
fn page_data(scratch: &Scratch, flags: &str, status: i32) -> Value {
    let page = scratch.run(&format!("report t.jsonl -o - {flags}")).exits(status).stdout;
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

fn last(list: &Value) -> &Value {
    list.as_array().unwrap().last().unwrap()
}

fn tool(scratch: &Scratch, program: &str, arguments: &str) -> Ran {
    Ran::of(Command::new(program).args(arguments.split(' ')).current_dir(scratch.path(""))).exits(0)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "expected {part:?} in: {text}"));
}

#[test]
fn every_case_under_every_dynamics_ends_as_it_was_played() {
    let scratch = Scratch::new();
    let edges = json!([["r", "a", 9], ["a", "b", 1], ["r", "b", 5], ["b", "c", 0], ["c", "d", 2]]);
    let start = json!([{"at": "b", "parent": "a", "agents": 2}, {"at": "a", "parent": "r", "agents": 0}, {"at": "d"}]);
    let epochs = json!([{"arrive": ["c", "r"]}, {}, {"depart": ["b"]}]);
    let scenario = json!({"version": 1, "root": "r", "metric": {"edges": edges}, "start": start, "epochs": epochs});
    scratch.write("cases/start.json", scenario.to_string());
    for case in scratch.path("cases").read_dir().unwrap() {
        let case = case.unwrap().file_name().into_string().unwrap();
        for dynamics in
            ["eq-p", "non-eq-p", "two-phase"].into_iter().filter(|_| case.ends_with(".json"))
        {
            let run = format!("run cases/{case} --dynamics {dynamics} --trace t.jsonl --json");
            let (run, page_data) = (scratch.run(&run).exits(0).json(), page_data(&scratch, "", 0));
            assert_eq!(last(&page_data["frames"])["cost"], run["cost"], "{case} {dynamics}");
            assert_eq!(*last(&page_data["msts"]), run["mst"], "{case} {dynamics}");
            let edges = draw(&scratch, "dot", "").matches(" -> ").count();
            run["parents"].as_object().inspect(|parents| assert_eq!(edges, parents.len()));
        }
    }
}

#[test]
fn the_mst_of_each_frame_is_that_of_the_vertices_revealed_by_then() {
    let scratch = played("run cases/lemma-12-leaf-target.json", 0);
    let page_data = page_data(&scratch, "", 0);
    for frame in page_data["frames"].as_array().unwrap() {
        let mst = &page_data["msts"][frame["revealed"].as_u64().unwrap() as usize - 1];
        let figures = format!("Cost {}, MST {mst}.", frame["cost"]).replace('"', "");
        assert_has(&draw(&scratch, "svg", &format!("--line {}", frame["lines"][0])), &[&figures]);
    }
}

#[test]
fn a_moment_shows_its_change_and_its_overcharged_cut() {
    let scratch = played("run cases/claim-8-descendant.json --rules paper", 1);
    let finding = &page_data(&scratch, "", 1)["findings"][0];
    let dot = draw(&scratch, "dot", &format!("--line {} --level overcharged", finding["line"]));
    assert_has(&dot, &["step 2: u moves from a12 to r. Cost 3524", "level=8, charges=2"]);
    let counts =
        ["arrowhead=normal", "style=dashed", "subgraph"].map(|part| dot.matches(part).count());
    assert_eq!(counts, [1, 13, 1]);
    let earlier = draw(&scratch, "dot", "--epoch 22 --level 8");
    assert_has(&earlier, &["After epoch 22. Cost 155056", "subgraph"]);
    assert!(!earlier.contains("charges=2") && !earlier.contains("dashed"));
    assert_eq!(draw(&scratch, "svg", ""), draw(&scratch, "svg", "--epoch 24"));
}

#[test]
fn names_stay_text() {
    let scratch = chain(&NAMES);
    let svg = draw(&scratch, "svg", "");
    assert_has(
        &svg,
        &[">&lt;/script&gt;&lt;b&gt;<", ">&amp;lt; ]]&gt;<", ">a\\n\\u{0}\\u{202e}<", ">東京 ąþ<"],
    );
    assert_has(
        &draw(&scratch, "dot", ""),
        &[r#""\"a\" 'b' `c`""#, r#""\\N \\input{x}\\""#, "\"&amp;lt; ]]>\""],
    );
    let tikz = draw(&scratch, "tikz", "");
    assert_has(
        &tikz,
        &["{50{\\char37} {\\char35}1 a{\\char38}b}", "{\\ttfamily\\char92}input", "{Zürich Łódź}"],
    );
    assert_eq!(page_data(&scratch, "", 0)["geometry"]["vertices"][1]["name"], NAMES[0]);
}

#[test]
#[ignore = "needs Graphviz"]
fn tools_graphviz_reads_names_as_text() {
    let scratch = chain(&NAMES);
    scratch.run("draw t.jsonl -o t.dot --level 14 --line 18").exits(0);
    let ran = tool(&scratch, "dot", "-Tjson t.dot");
    assert_eq!(ran.stderr, "");
    let objects = ran.json()["objects"].as_array().unwrap().clone();
    let drawn = objects.iter().filter_map(|object| object["_ldraw_"].as_array()).flatten();
    let texts: Vec<_> = drawn.filter_map(|operation| operation["text"].as_str()).collect();
    assert_eq!(texts[1..], [&NAMES[..8], &["a\\n\\u{0}\\u{202e}"]].concat());
}

#[test]
#[ignore = "needs pdflatex, TikZ and pdftotext"]
fn tools_latex_sets_names_as_text() {
    let scratch = chain(&NAMES);
    let letters: Vec<_> = (' '..='ž').collect();
    let alphabet = chain(&letters.chunks(4).map(String::from_iter).collect::<Vec<_>>());
    scratch.write("alphabet.tex", draw(&alphabet, "tikz", "--zoom 8"));
    scratch.run("draw t.jsonl -o t.tex --level 14 --line 18").exits(0);
    let body = "\\begin{document}\\input{t}\\newpage\\input{alphabet}\\end{document}";
    scratch.write("main.tex", format!("\\documentclass{{article}}\\usepackage{{tikz}}{body}"));
    tool(&scratch, "pdflatex", "-interaction=nonstopmode -halt-on-error -no-shell-escape main.tex");
    let text = tool(&scratch, "pdftotext", "-raw main.pdf -").stdout;
    assert_has(&text, &[NAMES[0], NAMES[2], NAMES[3], NAMES[4], NAMES[5], "[U+6771][U+4EAC]"]);
}

#[test]
fn an_impossible_record_ends_the_replay() {
    let header = |dynamics| json!({"type": "header", "version": 1, "dynamics": dynamics, "root": "r", "metric": {"edges": [["r", "a", 3], ["a", "b", 1]]}});
    let arrive = |at, agents: u64, way: Value| json!({"type": "arrive", "epoch": 1, "groups": [{"at": at, "agents": agents, "parent": way[1], "path": way}]});
    let moving =
        |vertex, to| json!({"type": "move", "epoch": 1, "step": "2", "vertex": vertex, "to": to});
    let depart = |at, agents: u64, first: u64| json!({"type": "depart", "epoch": 1, "groups": [{"at": at, "agents": agents, "first": first}]});
    let records = [
        arrive("b", 1, json!(["b", "b"])),
        arrive("b", 0, json!(["b", "r"])),
        arrive("a", u64::MAX, json!(["a", "r"])),
        arrive("a", 1, json!(["a", "b", "r"])),
        arrive("b", 1, json!([])),
        moving("a", "a"),
        moving("r", "a"),
        moving("a", "b"),
        moving("b", "a"),
        depart("a", 2, 0),
        depart("a", 1, u64::MAX),
        depart("b", 1, 0),
        json!({"type": "reroute", "epoch": 1, "group": {"at": "a", "agents": 1, "first": 0, "path": ["a", "b", "r"]}}),
    ];
    let scratch = Scratch::new();
    for (dynamics, record) in
        ["eq-p", "non-eq-p"].iter().flat_map(|d| records.iter().map(move |r| (d, r)))
    {
        let (header, first) = (header(dynamics), arrive("a", 1, json!(["a", "r"])));
        scratch.write("t.jsonl", format!("{header}\n{first}\n{record}\n{{\"type\": \"end\"}}\n"));
        let page_data = page_data(&scratch, "", 1);
        assert_eq!(
            (&page_data["stopped"], &last(&page_data["frames"])["cost"]),
            (&json!(3), &json!("3")),
            "{record}"
        );
        scratch.run("draw t.jsonl -o t.svg").refuses("line 3: this record is not possible");
        assert_has(&draw(&scratch, "svg", "--line 2"), &["Cost 3"]);
    }
}

#[test]
fn a_large_trace_shows_epochs_only_and_a_larger_one_is_refused() {
    let scratch = Scratch::new();
    let write = |epochs: usize| {
        let mut trace = r#"{"type": "header", "version": 1, "dynamics": "eq-p", "root": "r", "metric": {"edges": [["r", "a", 3]]}}"#.to_owned();
        for epoch in 1..=epochs {
            let groups = r#""groups": [{"at": "a", "agents": 1, "parent": "r"}]"#;
            trace += &format!("\n{{\"type\": \"arrive\", \"epoch\": {epoch}, {groups}}}");
            trace += &format!(
                "\n{{\"type\": \"depart\", \"epoch\": {epoch}, \"groups\": [{{\"at\": \"a\", \"agents\": 1}}]}}"
            );
            trace += &format!("\n{{\"type\": \"settled\", \"epoch\": {epoch}, \"cost\": \"0\"}}");
        }
        scratch.write("t.jsonl", trace + "\n{\"type\": \"end\"}\n");
    };
    for (epochs, frames) in [(10, 21), (17_000, 17_001)] {
        write(epochs);
        assert_eq!(
            page_data(&scratch, "--check final", 0)["frames"].as_array().unwrap().len(),
            frames
        );
    }
    write(100_001);
    scratch.run("report t.jsonl -o t.html").refuses("at most 100,000 epochs; draw single moments");
    assert!(!scratch.path("t.html").exists());
}

#[test]
fn plots_show_the_figures_of_their_input() {
    let scratch = Scratch::new();
    let plots = ["csv", "json"].map(|format| {
        scratch.write(
            "ratios",
            scratch.run(&format!("compare --lowerbound 1..3 --{format}")).exits(0).stdout,
        );
        scratch.run("plot ratios -o -").exits(0).stdout
    });
    assert_eq!(plots[0], plots[1]);
    scratch.write("plain.csv", "m,eq_p_ratio\n2,0.55\n3,0.36\n");
    scratch.write("saved.csv", "\u{feff}Timing;\r\nM;EQ_P_RATIO\r\n2;0,55\r\n;\r\n3;0,36\r\n");
    assert_eq!(scratch.run("plot saved.csv -o -").exits(0), scratch.run("plot plain.csv -o -"));
    // m(m+1)/(3m-1) at m = 3.
    assert_has(&plots[0], &[">1.50<", ">EQ-P<", ">NON-EQ-P<", ">two-phase<"]);

    scratch.run("verify --runs 12 --rules paper --report sweep.json");
    let report: Value = serde_json::from_str(&scratch.read("sweep.json")).unwrap();
    assert_eq!(report["type"], "sweep");
    let plot = scratch.run("plot sweep.json -o -").exits(0).stdout;
    assert_has(&plot, &["A sweep of 12 runs", "paper rules", ">3c<", ">claim-8<"]);
}

#[test]
fn bad_requests_are_refused_and_lose_nothing() {
    let scratch = played("run cases/step-3c.json", 0);
    let trace = scratch.read("t.jsonl");
    scratch.write("cut.jsonl", &trace[..trace.len() - 20]);
    scratch.write("bad.csv", "m,eq_p_ratio\n1,1\n2,high\n");
    scratch.write("one.csv", scratch.run("compare cases/step-3c.json --csv").exits(0).stdout);
    scratch.write("old.svg", "old");
    for (arguments, cause) in [
        ("draw t.jsonl -o t.png", "end its name in .svg, .dot or .tex"),
        ("draw t.jsonl -o old.svg --line 999", "ends at line"),
        ("draw t.jsonl -o old.svg --epoch 999", "ends at epoch"),
        ("draw t.jsonl -o old.svg --zoom nan", "from 0.25 to 16"),
        ("draw cut.jsonl -o old.svg", "cut off"),
        ("report cut.jsonl -o old.svg", "cut off"),
        ("report t.jsonl -o t.jsonl", "choose another name"),
        ("plot bad.csv -o old.svg", "bad.csv:3: eq_p_ratio is \"high\""),
        ("plot one.csv -o old.svg", "row 1 has no m"),
        ("plot t.jsonl -o old.svg", "compare --lowerbound"),
        ("plot bad.csv -o t.pdf", "a plot is SVG"),
    ] {
        scratch.run(arguments).refuses(cause);
    }
    assert_eq!((scratch.read("old.svg"), scratch.read("t.jsonl")), ("old".into(), trace));
}
