//! The registry of statements. Each has a file of its own, and a line in the list below.

mod best_response;
mod claim_15;
mod claim_7;
mod claim_8;
mod definition_4;
mod duals;
mod equilibrium;
mod lemma_10;
mod lemma_11;
mod lemma_12;
mod lemma_13;
mod lemma_14;
mod lemma_3;
mod lemma_5;
mod lemma_6;
mod lemma_9;
mod metric;
mod observation_1;
mod potential;
mod proof_10;
mod proof_11;
mod proof_3;
mod proof_7;
mod proof_9;
mod select;
mod statement;
mod step_3d;
mod theorem_1;
mod theorem_2;

#[cfg(test)]
pub(crate) use statement::Statement;
pub use theorem_2::proven_ratio;

// The order is public, through `Check`: add at the end.
statement::registry! {
    lemma_3::Lemma3,
    duals::Duals,
    lemma_5::Lemma5,
    lemma_6::Lemma6,
    theorem_2::Theorem2,
    claim_7::Claim7,
    claim_8::Claim8,
    lemma_9::Lemma9,
    lemma_10::Lemma10,
    lemma_11::Lemma11,
    observation_1::Observation1,
    definition_4::Definition4,
    potential::Potential,
    select::Select,
    lemma_12::Lemma12,
    step_3d::Step3d,
    claim_15::Claim15,
    best_response::BestResponse,
    equilibrium::Equilibrium,
    lemma_13::Lemma13,
    lemma_14::Lemma14,
    theorem_1::Theorem1,
    metric::Metric,
    proof_3::Proof3,
    proof_7::Proof7,
    proof_9::Proof9,
    proof_10::Proof10,
    proof_11::Proof11,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_statement_refuses_its_broken_examples() {
        let mut findings = String::new();
        for &check in Check::ALL {
            let examples = broken_examples(check);
            assert!(!examples.is_empty(), "{check} has no broken example");
            for (i, verdict) in examples.into_iter().enumerate() {
                let (message, compared) =
                    verdict.fault.unwrap_or_else(|| panic!("{check} accepts its example {i}"));
                findings += &format!("{check}: {message}\n");
                assert!(compared.iter().all(|sides| sides.is_told_in(&message)), "{message}");
            }
        }
        insta::assert_snapshot!(findings);
    }

    #[test]
    fn each_statement_has_its_own_id_and_words() {
        for (i, check) in Check::ALL.iter().enumerate() {
            assert!(check.statement().ends_with('.') && check.to_string() == check.id(), "{check}");
            assert!(Check::ALL[..i].iter().all(|other| other.id() != check.id()), "{check}");
        }
    }
}
