use shapcast_dynamics::trace::{Header, Reader, Writer, render};
use shapcast_dynamics::{Dynamics, Engine, Options, Record, Rules, Scenario};

fn case(name: &str) -> Scenario {
    let path = format!("{}/../cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scenario::from_json(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn play(scenario: &Scenario, options: Options) -> Vec<Record> {
    scenario.play(options).collect::<Result<_, _>>().unwrap()
}

#[test]
fn reference_traces() {
    for name in [
        "claim-8-descendant",
        "fan-5",
        "fan-5-ties",
        "lemma-12-leaf-target",
        "lemma-5-star",
        "steiner-gap-ring",
        "step-3c",
        "step-3d-non-leaf",
    ] {
        let scenario = case(name);
        for &rules in Rules::ALL {
            let options = Options::default().with_rules(rules);
            let records = play(&scenario, options.with_engine(Engine::Reference));
            insta::assert_snapshot!(
                format!("{name}.{rules}"),
                render(scenario.network(), &records)
            );
            assert_eq!(play(&scenario, options), records);
        }
    }
}

const INTERLEAVED: &str = r#"{"version": 1, "root": "r",
    "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", "1/2"], ["b", "c d", 1]]},
    "start": [{"at": "a", "parent": "r", "agents": 3}, {"at": "b", "parent": "r", "agents": 9}],
    "epochs": [
        {"respond": [{"at": "a", "agent": 1}]},
        {"arrive": ["c d", "r"], "depart": [{"at": "a", "first": 0}]},
        {"depart": [{"at": "b", "agents": 2}]}
    ]}"#;

#[test]
fn agents_on_one_vertex_can_part_ways() {
    let scenario = Scenario::from_json(INTERLEAVED).unwrap();
    let records = play(&scenario, Options::default().with_dynamics(Dynamics::TwoPhase));
    insta::assert_snapshot!(render(scenario.network(), &records));
}

#[test]
fn scenarios_and_traces_read_back() {
    for scenario in [Scenario::from_json(INTERLEAVED).unwrap(), case("claim-8-descendant")] {
        let copy = Scenario::from_json(&scenario.to_json()).unwrap();
        assert_eq!((copy.epochs(), copy.start()), (scenario.epochs(), scenario.start()));
        for &dynamics in Dynamics::ALL {
            let options = Options::default().with_dynamics(dynamics).with_seed(9);
            let records = play(&scenario, options);
            let mut writer = Writer::new(Vec::new(), &Header::of(&copy, options)).unwrap();
            records.iter().try_for_each(|record| writer.write(record)).unwrap();
            let bytes = writer.into_inner();
            let read = |bytes| Reader::new(bytes)?.collect::<Result<Vec<_>, _>>();
            assert_eq!(Reader::new(&bytes[..]).unwrap().header().options(), options);
            assert_eq!(read(&bytes[..]), Ok(records));
            assert!((0..bytes.len() - 1).step_by(7).all(|end| read(&bytes[..end]).is_err()));
        }
    }
}
