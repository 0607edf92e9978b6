use shapcast_verify::dynamics::trace::{Header, Reader, Writer};
use shapcast_verify::dynamics::{Arrival, Dynamics, Options, Record, Scenario, Step};
use shapcast_verify::{Checker, Scope, Summary};

use crate::{case, failed};

fn trace(scenario: &Scenario, dynamics: Dynamics) -> String {
    let options = Options::default().with_dynamics(dynamics);
    let mut writer = Writer::new(Vec::new(), &Header::of(scenario, options)).unwrap();
    scenario.play(options).for_each(|record| writer.write(&record.unwrap()).unwrap());
    String::from_utf8(writer.into_inner()).unwrap()
}

fn judge(trace: &str) -> Summary {
    let reader = Reader::new(trace.as_bytes()).unwrap();
    let mut checker = Checker::new(reader.header(), Scope::All);
    reader.for_each(|record| checker.observe(&record.unwrap()));
    checker.finish()
}

/// Changes the last place where `old` stands, and expects these checks to object, first on that line.
#[track_caller]
fn assert_caught(trace: &str, old: &str, new: &str, checks: &[&str]) {
    let (head, tail) = trace.rsplit_once(old).expect(trace);
    let summary = judge(&format!("{head}{new}{tail}"));
    assert!(
        checks.iter().all(|check| failed(&summary).contains(check)),
        "{:#?}",
        summary.findings()
    );
    assert_eq!(summary.findings()[0].line() as usize, head.matches('\n').count() + 1);
}

#[test]
fn a_changed_eq_p_record_is_caught_on_its_line() {
    let star = trace(&case("lemma-5-star"), Dynamics::EqP);
    assert_caught(&star, r#""cost":"3""#, r#""cost":"2.5""#, &["observation-1"]);
    assert_caught(&star, r#""step":"2""#, r#""step":"3a""#, &["select"]);
    assert_caught(
        &star,
        r#""vertex":"b","to":"hub""#,
        r#""vertex":"b","to":"a""#,
        &["select", "definition-4", "potential"],
    );
    assert_caught(
        &star,
        r#""vertex":"b","to":"hub""#,
        r#""vertex":"hub","to":"a""#,
        &["observation-1"],
    );
    assert_caught(
        &star,
        r#""hub","agents":1,"parent":"r""#,
        r#""hub","agents":1,"parent":"a""#,
        &["lemma-9"],
    );
    assert_caught(&star, r#""hub","agents":1,"#, r#""hub","agents":2,"#, &["lemma-10"]);
    assert_caught(&star, r#""epoch":3,"cost""#, r#""epoch":1,"cost""#, &["observation-1"]);

    let rehung = trace(&case("claim-8-descendant"), Dynamics::EqP);
    assert_caught(&rehung, r#","rehang":[{"vertex":"v","to":"u"}]"#, "", &["select", "claim-8"]);
    assert_caught(&rehung, r#"{"vertex":"v","to":"u"}"#, r#"{"vertex":"v","to":"r"}"#, &["select"]);
    assert_caught(
        &rehung,
        r#"{"at":"y","agents":1000000}"#,
        r#"{"at":"y","agents":1000001}"#,
        &["observation-1"],
    );

    let special = trace(&case("lemma-12-leaf-target"), Dynamics::EqP);
    assert_caught(
        &special,
        r#""vertex":"v","to":"u""#,
        r#""vertex":"v","to":"w""#,
        &["select", "lemma-12"],
    );
    let leaves = trace(&case("step-3d-non-leaf"), Dynamics::EqP);
    assert_caught(
        &leaves,
        r#""vertex":"a","to":"b""#,
        r#""vertex":"u","to":"w""#,
        &["select", "step-3d"],
    );
}

#[test]
fn no_move_and_no_settling_can_be_dropped() {
    for name in ["lemma-5-star", "step-3c", "lemma-12-leaf-target", "claim-8-descendant"] {
        let whole = trace(&case(name), Dynamics::EqP);
        for line in
            whole.lines().filter(|line| line.contains(r#""move""#) || line.contains("settled"))
        {
            assert_ne!(judge(&whole.replace(line, "")).findings(), [], "{line}");
        }
    }
}

#[test]
fn two_crowds_that_open_one_cut_break_lemma_10() {
    let scenario = trace(&case("step-3d-non-leaf"), Dynamics::EqP);
    let crowded = scenario
        .replace(r#""a","agents":1"#, r#""a","agents":2"#)
        .replace(r#""b","agents":1"#, r#""b","agents":2"#);
    assert!(
        judge(&crowded)
            .findings()
            .iter()
            .any(|f| f.check() == "lemma-10" && f.message().contains("none of the four classes"))
    );
}

#[test]
fn a_changed_non_eq_p_record_is_caught_on_its_line() {
    let star = trace(&case("lemma-5-star"), Dynamics::TwoPhase);
    assert_caught(&star, r#"["hub","r"]"#, r#"["hub","a","r"]"#, &["best-response"]);
    assert_caught(&star, r#"["hub","r"]"#, r#"["hub","a","hub","r"]"#, &["observation-1"]);
    assert_caught(
        &star,
        r#"["b","hub","r"]"#,
        r#"["b","a","r"]"#,
        &["best-response", "definition-4"],
    );
    assert_caught(&star, r#""close""#, r#""settled""#, &["equilibrium"]);
    let cycle = star.replace(r#"["a","hub","r"]"#, r#"["a","hub","b","r"]"#);
    assert!(failed(&judge(&cycle)).contains(&"lemma-3"));
    let claimed = star.replacen(r#""root""#, r#""lowerbound":4000000000,"root""#, 1);
    assert_eq!(failed(&judge(&claimed)), ["theorem-1"]);
}

#[test]
fn records_made_by_another_simulator_are_judged() {
    let scenario = case("lemma-5-star");
    let [r, a, b] = ["r", "a", "b"].map(|name| scenario.network().vertex(name).unwrap());
    let judge = |dynamics, records: &[Record]| {
        let options = Options::default().with_dynamics(dynamics);
        let mut checker = Checker::new(&Header::of(&scenario, options), Scope::All);
        records.iter().chain([&Record::End]).for_each(|record| checker.observe(record));
        failed(&checker.finish()).join(" ")
    };
    let both = Record::arrive(1, [a, b].map(|v| Arrival::new(v, 1).with_parent(r)).into());
    let leaves = Record::depart(1, vec![b.into()]);
    assert_eq!(judge(Dynamics::EqP, &[both.clone(), leaves, Record::settled(1, 2)]), "");
    let needless = Record::tree_move(1, Step::Balanced, a, b, Vec::new());
    assert!(judge(Dynamics::EqP, &[both, needless, Record::settled(1, 4)]).starts_with("select"));
    let comes = Record::arrive(1, vec![Arrival::new(a, 1).with_path(vec![a, r])]);
    let stays = Record::reroute(1, a.into(), vec![a, r]);
    assert_eq!(
        judge(Dynamics::NonEqP, &[comes, stays, Record::close(1, 2)]),
        "definition-4 potential"
    );
}

#[test]
fn a_cut_off_run_and_a_foreign_engine_never_pass() {
    let scenario = case("lemma-5-star");
    let header = Header::of(&scenario, Options::default());
    let mut checker = Checker::new(&header, Scope::All);
    let records = scenario.play(Options::default()).map(Result::unwrap);
    records.filter(|record| *record != Record::End).for_each(|record| checker.observe(&record));
    assert_eq!(failed(&checker.clone().finish()), ["observation-1"]);

    // This game has the same vertices, but has not made its moves.
    let mut behind = scenario.play(Options::default());
    assert_eq!(behind.by_ref().take(5).count(), 5);
    checker.observe(&Record::End);
    checker.audit(behind.game());
    assert_eq!(failed(&checker.finish()), ["observation-1", "duals"]);
}
