//! The second yardstick, in each command that prints it.

use serde_json::json;

use crate::common::Scratch;

#[test]
fn every_command_means_one_optimum() {
    let scratch = Scratch::new();
    let (file, two) = ("cases/steiner-gap-ring.json", json!({"lower": "2", "upper": "2"}));
    for command in
        [&format!("run {file} --trace t.jsonl"), "check t.jsonl", "check t.jsonl --check final"]
    {
        let result = scratch.run(&format!("{command} --json")).exits(0).json();
        assert_eq!((&result["mst"], &result["optimum"]), (&json!("10"), &two), "{command}");
        assert_eq!(result["optimum_ratio"], json!({"lower": 5.0, "upper": 5.0}));
    }
    let loose = scratch.run(&format!("run {file} --dynamics non-eq-p --json")).exits(0).json();
    assert_eq!(loose["optimum"], two);
    assert_eq!(
        scratch.run(&format!("compare {file} --json")).exits(0).json()["rows"][0]["optimum"],
        two
    );
    assert_eq!(scratch.run(&format!("equilibria {file} --json")).exits(0).json()["optimum"], "2");
}

#[test]
fn an_unsolved_optimum_is_a_range_rounded_outward() {
    let scratch = Scratch::new();
    let solved = scratch.run("lowerbound 4 --json").exits(0).json();
    assert_eq!(solved["optimum"], json!({"lower": "11.75", "upper": "11.75"}));
    assert_eq!(solved["optimum_confirmed"], "11.75");
    // A cost of 150 over 9.8 is 15.30612.
    let rough = scratch.run("lowerbound 5 --effort 0").exits(0).stdout;
    assert!(rough.contains("9.8 to 14.8") && rough.contains("10.1351..15.3062"), "{rough}");
    let table = scratch.run("compare --lowerbound 5 --effort 0").exits(0).stdout;
    assert!(table.contains(" 10.1351..15.3062 ") && table.contains("more --effort"), "{table}");
    scratch.run("lowerbound 4 --effort much").refuses("--effort");
}

#[test]
fn a_vertex_that_was_never_revealed_is_no_part_of_the_optimum() {
    let scratch = Scratch::new();
    let edges = json!([["r", "hub", 1], ["a", "hub", 1], ["b", "hub", 1]]);
    let play = |epochs| {
        let scenario =
            json!({"version": 1, "root": "r", "metric": {"edges": edges}, "epochs": epochs});
        scratch.write("star.json", scenario.to_string());
        scratch.run("run star.json --json").exits(0).json()["optimum"]["upper"].clone()
    };
    assert_eq!(play(json!([{"arrive": ["a", "b", "hub"]}, {"depart": ["hub"]}])), "3");
    assert_eq!(play(json!([{"arrive": ["a"]}, {"depart": ["a"]}])), "0");
    assert_eq!(play(json!([{"arrive": ["a", "b"]}])), "4");
    let note = scratch.run("equilibria star.json").exits(0).stderr;
    assert!(note.contains("1 of the file's 4 vertices"), "{note}");
}
