//! The stored witnesses, which every sweep replays as regressions. No generator sees them.

use shapcast_dynamics::{Options, Rules, Scenario};

use super::harness::{Harness, Place, SecondOpinions};
use super::{Failure, REGRESSION, Trial, Witness};

macro_rules! cases {
    ($($name:literal: $printed:expr,)*) => {
        /// Each case's name and file, and the checks that it breaks as printed. Repaired, it breaks none.
        const CASES: &[(&str, &str, &[&str])] =
            &[$(($name, include_str!(concat!("../../cases/", $name, ".json")), &$printed)),*];
    };
}

cases! {
    "lemma-5-star": ["lemma-5"],
    "step-3c": [],
    "step-3d-non-leaf": ["step-3d"],
    "lemma-12-leaf-target": ["lemma-12"],
    "claim-8-descendant": ["claim-8", "theorem-2"],
    "lemma-12-small": ["lemma-12"],
    "claim-8-small": ["claim-8", "theorem-2"],
    "rehang-chain-8": ["claim-8", "theorem-2"],
    "rehang-needs-z": ["claim-8", "theorem-2"],
    "rehang-on-old-path": ["claim-8", "theorem-2"],
    "steiner-gap-ring": [],
    "fan-5": [],
    "fan-5-ties": [],
}

/// The stored witnesses, by the names of their files in the project's `cases` folder.
pub fn stored() -> impl Iterator<Item = (&'static str, Scenario)> {
    let read = |text| Scenario::from_json(text).expect("a stored case is a scenario");
    CASES.iter().map(move |&(name, text, _)| (name, read(text)))
}

/// Plays each case under both rulebooks, and reports those whose findings have changed.
pub(super) fn replay() -> impl Iterator<Item = Failure> {
    stored().zip(CASES).filter_map(|((name, scenario), &(.., printed))| {
        [(Rules::Repaired, &[][..]), (Rules::Paper, printed)].into_iter().find_map(
            |(rules, due)| {
                let trial = Trial::new(scenario.clone(), Options::default().with_rules(rules));
                let findings = Harness::default().judge(&trial, 0, SecondOpinions::With).findings;
                let broken: Vec<_> = findings.iter().map(|finding| finding.check()).collect();
                (broken != due).then(|| {
                    let list = |ids: &[&str]| if ids.is_empty() { "nothing".into() } else { ids.join(" and ") };
                    let message = format!(
                        "under {rules} rules the stored case {name} should break {}, but it breaks {}", list(due), list(&broken)
                    );
                    let finding = Place::default().finding(REGRESSION, message, Vec::new());
                    let mut failure = Failure::new(finding.clone(), None, name, Some(&trial));
                    failure.witness = Some(Witness::new(&trial, finding));
                    failure
                })
            },
        )
    })
}
