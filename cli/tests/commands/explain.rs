use shapcast_dynamics::{Class, Dynamics, Rules, Sharing, Step};
use shapcast_verify::{Check, sweep};

use crate::common::{Scratch, root};

#[test]
fn every_name_that_a_result_can_hold_is_explained() {
    let scratch = Scratch::new();
    let list = scratch.run("explain").exits(0).stdout;
    let mut names = vec![
        sweep::ENGINES,
        sweep::SPARSE_SEARCH,
        sweep::MOVE_BUDGET,
        sweep::PANIC,
        sweep::REGRESSION,
    ];
    names.extend(Check::ALL.iter().map(|check| check.id()));
    names.extend(Step::ALL.iter().map(|step| step.name()));
    names.extend(Class::ALL.iter().map(|class| class.name()));
    names.extend(Rules::ALL.iter().map(|rules| rules.name()));
    names.extend(Dynamics::ALL.iter().map(|dynamics| dynamics.name()));
    names.extend(Sharing::ALL.iter().map(|sharing| sharing.name()));
    for name in names {
        let text = scratch.run(&format!("explain {name}")).exits(0).stdout;
        assert!(list.contains(name) && text.contains(&format!("{name} (")), "{name}");
    }
}

#[test]
fn a_finding_leads_to_its_explanation() {
    let scratch = Scratch::new();
    let result = scratch.run("run cases/claim-8-descendant.json --rules paper").exits(1).stdout;
    let command = result.split('`').nth(1).unwrap().trim_start_matches("shapcast ");
    let explanation = scratch.run(command).exits(0).stdout;
    insta::assert_snapshot!(format!("{result}\n$ shapcast {command}\n{explanation}"));
    for spelling in ["Claim 8", "CLAIM_8", "claim8"] {
        assert_eq!(scratch.run(&format!("explain {spelling}")).stdout, explanation);
    }
    assert!(scratch.run("explain level").exits(0).stdout.starts_with("cut (word)"));
    scratch.run("explain rehnag").refuses("the closest name is `rehang`");
    scratch.run("explain lemma-15").refuses("the closest name is `lemma-");
}

#[test]
fn the_glossary_says_what_explain_says() {
    let scratch = Scratch::new();
    let page = std::fs::read_to_string(root().join("docs/glossary.md")).unwrap();
    let rows = page
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |")?.split_once(" | "));
    let rows: Vec<_> = rows.skip(2).collect();
    for (word, meaning) in &rows {
        let text = scratch.run(&format!("explain {word}")).exits(0).stdout;
        assert!(text.split_whitespace().collect::<Vec<_>>().join(" ").contains(meaning), "{word}");
    }
    for needed in ["epoch", "cut", "charge", "leaf", "tick", "rehang"] {
        assert!(rows.iter().any(|(word, _)| *word == needed), "{needed}");
    }
}
