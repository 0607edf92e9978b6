//! Small files in the shapes that real tools write, each with its right result in `expected.csv`.

use serde::Deserialize;

use crate::common::{Ran, Scratch, root};

#[derive(Debug, Deserialize)]
struct Sample {
    file: String,
    flags: String,
    outcome: Outcome,
    vertices: Option<u64>,
    mst: String,
    word: String,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Outcome {
    Read,
    /// Read, or refused with a flag that then gives the right network.
    ReadOrAsk,
    /// Read, or refused with the format's name, `word`.
    ReadOrName,
    /// Read, with a note that has `word`.
    Note,
    /// Refused, with `word` in the message.
    Refuse,
}

/// The first flag that a question names, with its value.
fn first_flag(question: &str) -> String {
    let error = &question[question.find("error:").unwrap()..];
    let words = error[error.find("--").unwrap()..].split_whitespace().take(2);
    words.map(|word| word.trim_end_matches(',')).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_sample_gives_its_network_or_a_question_that_leads_to_it() {
    let (scratch, folder) = (Scratch::new(), root().join("cli/tests/files/samples"));
    let rows = csv::Reader::from_path(folder.join("expected.csv")).unwrap().into_deserialize();
    let samples: Vec<Sample> = rows.map(Result::unwrap).collect();
    assert_eq!(samples.len() + 1, folder.read_dir().unwrap().count());
    for sample in samples {
        let run = |more: &str| {
            let mut command = scratch.command(&format!("run --json {} {more}", sample.flags));
            Ran::of(command.arg(folder.join(&sample.file)))
        };
        let mut ran = run("");
        match (&sample.outcome, ran.status) {
            (Outcome::Refuse, _) | (Outcome::ReadOrName, Some(2)) => {
                ran.refuses(&sample.word);
                continue;
            }
            (Outcome::ReadOrAsk, Some(2)) => ran = run(&first_flag(&ran.stderr)),
            (Outcome::Note, _) => assert!(ran.stderr.contains(&sample.word), "{sample:?}: {ran:?}"),
            (Outcome::Read | Outcome::ReadOrAsk | Outcome::ReadOrName, _) => {}
        }
        let result = ran.exits(0).json();
        assert_eq!(result["vertices"].as_u64(), sample.vertices, "{sample:?}");
        assert_eq!(result["mst"], *sample.mst, "{sample:?}");
    }
}
