//! Public TSPLIB, SteinLib, PACE and Topology Zoo files, which are not part of this repository.
//!
//! `SHAPCAST_DATA` names a folder that holds them, with their figures in `expected.csv`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::common::{Ran, Scratch};

/// Each file's path, with its row of `expected.csv`.
fn files() -> Vec<(PathBuf, BTreeMap<String, String>)> {
    let folder =
        std::env::var_os("SHAPCAST_DATA").expect("SHAPCAST_DATA must name the data's folder");
    // Cargo runs a test in its package, but the variable is set at the top of the repository.
    let folder = crate::common::root().join(folder);
    let rows = csv::Reader::from_path(folder.join("expected.csv")).unwrap().into_deserialize();
    let rows = rows.map(|row: Result<BTreeMap<String, String>, _>| row.unwrap());
    let files: Vec<_> = rows.map(|row| (folder.join(&row["file"]), row)).collect();
    assert!(!files.is_empty());
    files
}

#[test]
#[ignore = "needs the public data"]
fn public_data_is_described_as_expected() {
    let scratch = Scratch::new();
    for (path, row) in files() {
        let info = Ran::of(scratch.command("info --json").arg(&path)).exits(0).json();
        for name in ["vertices", "edges", "terminals", "components", "mst", "triangle_violations"] {
            let found = info[name].as_str().map_or_else(|| info[name].to_string(), String::from);
            assert!(row[name].is_empty() || row[name] == found, "{name} of {path:?} is {found}");
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn public_data_runs_to_an_equilibrium_or_says_why_not() {
    let scratch = Scratch::new();
    for (path, row) in
        files().iter().filter(|file| file.1["vertices"].parse::<usize>().unwrap() < 4000)
    {
        let ran = Ran::of(scratch.command("run --json").arg(path));
        if row["method"].starts_with("directed") {
            ran.refuses("the graph is directed");
        } else if !["", "1"].contains(&row["components"].as_str()) {
            ran.refuses("--root-component");
            Ran::of(scratch.command("run --root-component").arg(path)).exits(0);
        } else {
            assert_eq!(ran.exits(0).json()["state"], "balanced-equilibrium", "{path:?}");
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn public_data_graphs_end_in_a_checked_equilibrium_on_their_links() {
    let scratch = Scratch::new();
    let is_graph = |row: &BTreeMap<String, String>| {
        !row["edges"].is_empty() && !row["method"].starts_with("directed")
    };
    for (path, _) in files().iter().filter(|file| is_graph(&file.1)) {
        let mut command =
            scratch.command("run --sharing links --root-component --check all --json");
        assert_eq!(Ran::of(command.arg(path)).exits(0).json()["equilibrium"], true, "{path:?}");
    }
}
