//! `equilibria` and `instance`, as scripts see them.

mod common;

use common::Scratch;
use serde_json::json;

#[test]
fn equilibria_prints_the_promised_fields_at_any_thread_count() {
    let scratch = Scratch::new();
    let [one, four] = [1, 4].map(|threads| {
        scratch
            .run(&format!("equilibria cases/fan-5-ties.json --json --threads {threads}"))
            .exits(0)
    });
    assert_eq!(one, four);
    let result = one.json();
    assert_eq!(result["count"], 19);
    assert_eq!(result["equilibria"].as_array().unwrap().len(), 19);
    assert_eq!(result["equilibria"][0]["parents"], result["best_parents"]);
    assert_eq!(result["equilibria"][18]["cost"], result["worst"]);

    scratch.run("instance anarchy 1000 -o a.json").exits(0);
    let result = scratch.run("equilibria a.json --json --list 1").exits(0).json();
    let expected = json!({
        "vertices": 3, "agents": 1001, "empty": ["w"], "merged": {}, "count": 2,
        "optimum": "1", "best": "1", "worst": "1000",
        "price_of_stability": 1.0, "price_of_anarchy": 1000.0, "best_count": 1, "worst_count": 1,
        "optimum_parents": {"u": "r"}, "best_parents": {"u": "r"},
        "worst_parents": {"u": "w", "w": "r"},
        "equilibria": [{"cost": "1", "parents": {"u": "r"}}],
    });
    assert_eq!(result, expected);
}

#[test]
fn only_revealed_vertices_play_and_merging_is_told() {
    let scratch = Scratch::new();
    let edges = json!([["r", "hub", 1], ["hub", "a, b", 1], ["hub", "c", 1], ["c", "twin", 0]]);
    let epochs = json!([{"arrive": ["r", "a, b", "c", "twin"]}]);
    let scenario = json!({"version": 1, "root": "r", "metric": {"edges": edges}, "epochs": epochs});
    scratch.write("s.json", scenario.to_string());
    let ran = scratch.run("equilibria s.json --details").exits(0);
    assert!(ran.stderr.contains("distance zero are merged"));
    for part in ["merged      twin into c\n", "optimum     4\n", "\"a, b\">r, c>r\n"] {
        assert!(ran.stdout.contains(part), "{part:?} is not in {}", ran.stdout);
    }
}

#[test]
fn the_nfg_file_is_written_whole_or_not_at_all() {
    let scratch = Scratch::new();
    scratch.run("instance fan 2 --epsilon 0 -o fan.json").exits(0);
    scratch.run("equilibria fan.json --nfg fan.nfg").exits(0);
    let table = scratch.read("fan.nfg");
    assert!(table.ends_with("\n\n-1.8 -1.8\n-1.8 -0.9\n-0.9 -1.8\n-2.25 -2.25\n"), "{table}");
    scratch.run("equilibria cases/fan-5.json --nfg fan.nfg").refuses("5 players with 65 paths");
    assert_eq!(scratch.read("fan.nfg"), table);
    scratch.run("equilibria fan.json --nfg fan.json").refuses("already reads");
}

#[test]
fn a_large_game_is_refused() {
    let scratch = Scratch::new();
    scratch.run("equilibria cases/claim-8-descendant.json").refuses("23 vertices are revealed");
    scratch.run("equilibria cases/fan-5.json --threads 0").refuses("--threads");
}

#[test]
fn every_instance_plays_and_passes_its_checks() {
    let scratch = Scratch::new();
    for (instance, cost) in [
        ("anarchy 7", "7"),
        ("steiner-gap 10", "10"),
        ("steiner-gap 10 --closing 1", "1"),
        ("fan 2", "3.6"),
        ("diamonds 3 --agents 100", "20"),
    ] {
        scratch.write("i.json", scratch.run(&format!("instance {instance}")).exits(0).stdout);
        for dynamics in ["eq-p", "non-eq-p", "two-phase"] {
            let ran = scratch.run(&format!("run i.json --json --dynamics {dynamics}")).exits(0);
            assert_eq!(ran.json()["cost"], cost, "{instance} under {dynamics}");
        }
    }
}

#[test]
fn instance_refuses_what_it_cannot_build() {
    let scratch = Scratch::new();
    for (arguments, cause) in [
        ("fan 1", "sizes 2 to 20"),
        ("fan 16", "fewer players"),
        ("fan 5 --closing 1", "only for `steiner-gap`"),
        ("steiner-gap 5 --closing -1", "negative"),
        ("diamonds 2 --agents 0", "--agents"),
        ("ring 5", "steiner-gap"),
    ] {
        scratch.run(&format!("instance {arguments}")).refuses(cause);
    }
}
