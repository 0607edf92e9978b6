//! Games on links, through the libraries.

use shapcast_verify::dynamics::trace::Header;
use shapcast_verify::dynamics::{Dynamics, Options, Record, Scenario, Sharing};
use shapcast_verify::{Check, Checker, Scope, check_scenario};

use crate::{case, failed};

fn on_links() -> Options {
    Options::default().with_sharing(Sharing::Links)
}

fn scenario(rest: &str) -> Scenario {
    Scenario::from_json(&format!(r#"{{"version": 1, "root": "r", {rest}}}"#)).unwrap()
}

#[test]
fn only_the_statements_that_hold_on_links_are_applied() {
    let summary = check_scenario(&case("claim-8-descendant"), on_links(), Scope::All);
    assert!(summary.findings().is_empty() && summary.is_equilibrium() && summary.moves() > 0);
    let applied = Check::ALL.iter().filter(|&&check| summary.tally(check).applied() > 0);
    let mut ids: Vec<_> = applied.map(|check| check.id()).collect();
    ids.sort_unstable();
    let due =
        ["best-response", "definition-4", "equilibrium", "lemma-3", "observation-1", "potential"];
    assert_eq!((&ids[..], summary.bound()), (&due[..], None));
}

#[test]
fn a_scenario_without_the_links_gives_an_error_and_no_game() {
    let jump = r#""metric": {"edges": [["r", "a", 1], ["a", "b", 1]]},
        "start": [{"at": "b", "parent": "r", "agents": 1}]"#;
    for scenario in [r#""metric": {"points": [["r", 0], ["a", 1]]}"#, jump].map(scenario) {
        let refusal = scenario.allows(on_links()).unwrap_err();
        assert_eq!(scenario.play(on_links()).collect::<Vec<_>>(), [Err(refusal)]);
        let summary = check_scenario(&scenario, on_links(), Scope::All);
        assert_eq!((failed(&summary), summary.is_complete()), (vec!["observation-1"], false));
    }
}

#[test]
fn under_eq_p_a_start_must_settle_and_no_run_is_the_lower_bound() {
    let start = scenario(
        r#""metric": {"edges": [["r", "a", 1]]}, "start": [{"at": "a", "parent": "r", "agents": 1}]"#,
    );
    let judge = |header: Header, records: &[Record]| {
        let mut checker = Checker::new(&header, Scope::All);
        records.iter().for_each(|record| checker.observe(record));
        failed(&checker.finish()).join(" ")
    };
    let header = |dynamics| Header::of(&start, on_links().with_dynamics(dynamics));
    let settled = [Record::settled(0, 1), Record::End];
    assert_eq!(judge(header(Dynamics::EqP), &settled), "");
    assert_eq!(judge(header(Dynamics::EqP), &[Record::End]), "observation-1");
    assert_eq!(judge(header(Dynamics::NonEqP), &[Record::End]), "");
    assert_eq!(judge(header(Dynamics::EqP).with_lower_bound(1), &settled), "theorem-1");
}
