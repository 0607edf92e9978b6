use shapcast_lowerbound::LowerBound;
use shapcast_verify::dynamics::trace::Header;
use shapcast_verify::dynamics::{Class, Dynamics, Options, Rules};
use shapcast_verify::{Check, Checker, Scope, Summary, check_scenario};

use crate::{case, failed};

#[test]
fn the_cases_end_as_documented() {
    let mut findings = String::new();
    for (name, cost, mst, printed_failures) in [
        ("lemma-5-star", 3, 3, &["lemma-5"][..]),
        ("step-3c", 1320, 4620, &[]),
        ("step-3d-non-leaf", 6480, 6480, &["step-3d"]),
        ("lemma-12-leaf-target", 3600, 6100, &["lemma-12"]),
        ("claim-8-descendant", 1540, 90409, &["claim-8", "theorem-2"]),
        ("steiner-gap-ring", 10, 10, &[]),
    ] {
        let repaired = check_scenario(&case(name), Options::default(), Scope::All);
        assert_eq!(repaired.findings(), [], "{name}");
        assert_eq!(
            (repaired.cost(), repaired.mst(), repaired.class()),
            (cost, mst, Class::BalancedEquilibrium)
        );
        let printed =
            check_scenario(&case(name), Options::default().with_rules(Rules::Paper), Scope::All);
        assert_eq!(failed(&printed), printed_failures, "{name}");
        assert!(printed.is_equilibrium());
        printed.findings().iter().for_each(|finding| findings += &format!("{name}: {finding}\n"));
    }
    insta::assert_snapshot!(findings);
}

fn lower_bound(g: &LowerBound, dynamics: Dynamics) -> Summary {
    let options = Options::default().with_dynamics(dynamics);
    let header =
        Header::new(g.network().clone(), g.root(), options).unwrap().with_lower_bound(g.m());
    let mut checker = Checker::new(&header, Scope::All);
    g.play(options).for_each(|record| checker.observe(&record.unwrap()));
    checker.finish()
}

#[test]
fn the_lower_bound_meets_its_closed_forms() {
    for m in 1..=7u128 {
        let summary = lower_bound(&LowerBound::new(m as u32).unwrap(), Dynamics::NonEqP);
        assert_eq!(summary.findings(), []);
        assert!(summary.is_equilibrium());
        assert_eq!(
            (summary.vertices() as u128, summary.arrivals()),
            (m * m * m + m * m + 1, m.pow(6) + m.pow(3))
        );
        assert_eq!((summary.cost(), summary.mst()), (m * m * (m + 1) * m, (3 * m * m - m) * m));
        assert_eq!(u128::from(summary.tally(Check::Lemma14).applied()), m.pow(3) * (m + 1));
    }
}

#[test]
fn the_same_schedule_settles_under_eq_p() {
    let summary = lower_bound(&LowerBound::new(3).unwrap(), Dynamics::EqP);
    assert_eq!((summary.findings(), summary.class()), (&[][..], Class::BalancedEquilibrium));
    assert!(summary.cost() < 36 * 3);
}

#[test]
fn too_few_temporary_agents_break_the_lower_bound() {
    let summary =
        lower_bound(&LowerBound::new(4).unwrap().with_temporary_agents(1), Dynamics::NonEqP);
    assert_eq!(failed(&summary), ["lemma-14", "lemma-13", "theorem-1"]);
}
