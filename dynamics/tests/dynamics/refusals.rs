use shapcast_dynamics::metric::Vertex;
use shapcast_dynamics::{Epoch, Group, Options, Scenario};

fn scenario(metric: &str, rest: &str) -> String {
    format!(r#"{{"version": 1, "root": "r", "metric": {metric}, {rest}}}"#)
}

const PAIR: &str = r#"{"edges": [["r", "alpha", 1]]}"#;

#[test]
fn a_bad_scenario_gives_the_place_and_the_cause() {
    let edges = |edges: &str| scenario(&format!(r#"{{"edges": [{edges}]}}"#), r#""epochs": []"#);
    let epochs = |epochs: &str| scenario(PAIR, &format!(r#""epochs": [{epochs}]"#));
    let start = |start: &str| scenario(PAIR, &format!(r#""start": [{start}]"#));
    let messages = [
        epochs(r#"{"arrive": ["alhpa"]}"#),
        epochs(r#"{"arrive": ["alpha"]}, {"depart": [{"at": "alpha", "agents": 2}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agents": 0}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agents": -1}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agents": 18446744073709551615}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agent": 5}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agents": null}]}"#),
        epochs(r#"{"arrive": [{"at": "alpha", "agents": 1e1}], "depart": [{"at": "alpha", "agents": 11.0}]}"#),
        epochs(r#"{"arrives": ["alpha"]}"#),
        epochs(r#"{"respond": ["alpha"]}"#),
        edges(r#"["r", "a", -1]"#),
        edges(r#"["r", "a"]"#),
        edges(r#"["r", "a", null]"#),
        edges(r#"["r", "a", 1e30]"#),
        edges(r#"["r", "a", 1], ["b", "c", 1]"#),
        edges(r#"["a", "b", 1]"#),
        scenario(r#"{"names": ["r", "a"], "matrix": [[0, 1], [2, 0]]}"#, r#""epochs": []"#),
        start(r#"{"at": "alpha", "parent": "alpha", "agents": 1}"#),
        start(r#"{"at": "alpha", "parent": "r"}"#),
        r#"{"version": 2, "anything": "else"}"#.into(),
        "{".into(),
    ]
    .map(|text| Scenario::from_json(&text).unwrap_err().to_string());
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn a_refused_epoch_leaves_a_live_game_unchanged() {
    let mut game =
        Scenario::from_json(&scenario(PAIR, r#""epochs": []"#)).unwrap().game(Options::default());
    let alpha = Vertex::new(1);
    let before = format!("{game:?}");
    assert!(game.begin(&Epoch::new().arrive(alpha).depart(Group::new(alpha, 2))).is_err());
    assert!(game.begin(&Epoch::new().arrive(alpha).arrive(Vertex::new(2))).is_err());
    assert_eq!(format!("{game:?}"), before);
    game.begin(&Epoch::new().arrive(alpha)).unwrap();
    assert_eq!(
        game.begin(&Epoch::new()).unwrap_err().to_string(),
        "epochs[1]: the epoch before has steps left"
    );
}
