//! `shapcast explain`.

mod words;

use anyhow::{Result, bail};
use shapcast_verify::Check;
use words::{CLASSES, DYNAMICS, GLOSSARY, RULEBOOKS, SHARING, STEPS, SWEEP_CHECKS, Word};

use crate::Status;
use crate::sweep::erratum_of;
use crate::terminal::print;

/// Text is folded to this many columns.
const WIDTH: usize = 92;

/// Say in plain words what a statement, step, class, rulebook, dynamics or term means
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  shapcast explain
  shapcast explain claim-8
  shapcast explain step 3a
  shapcast explain cut")]
pub(crate) struct Args {
    /// A name from a finding or a result [default: list them all]
    name: Vec<String>,
}

struct Topic {
    kind: &'static str,
    name: &'static str,
    paragraphs: Vec<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status> {
        let (topics, asked) = (topics(), self.name.join(" "));
        if self.name.is_empty() {
            return print(list(&topics)).map(|()| Status::Well);
        }
        let wanted = key(&asked);
        let called = |name: &str| -> Vec<_> {
            topics.iter().filter(|topic| key(topic.name) == key(name)).collect()
        };
        let mut found = called(&asked);
        let covers = |word: &&Word| word.signs.split_whitespace().any(|sign| key(sign) == wanted);
        if let Some(word) = GLOSSARY.iter().find(covers).filter(|_| found.is_empty()) {
            found = called(word.name);
        }
        if found.is_empty() {
            let likeness = |topic: &Topic| strsim::jaro_winkler(&wanted, &key(topic.name));
            let closest = topics.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
            bail!(
                "nothing is called {asked:?}; the closest name is `{}`, and `shapcast explain` lists them all",
                closest.map_or("", |topic| topic.name)
            );
        }
        print(explanation(&found)).map(|()| Status::Well)
    }
}

/// What is left of a name without its case and punctuation. A step goes by its number alone.
fn key(name: &str) -> String {
    let key = name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    key.strip_prefix("step").filter(|number| !number.is_empty()).unwrap_or(&key).to_owned()
}

fn topics() -> Vec<Topic> {
    let topic = |kind, name, text: &str| Topic { kind, name, paragraphs: vec![text.to_owned()] };
    let mut topics: Vec<_> =
        GLOSSARY.iter().map(|word| topic("word", word.name, word.meaning)).collect();
    for (kind, entries) in [
        ("dynamics", DYNAMICS),
        ("sharing", SHARING),
        ("rulebook", RULEBOOKS),
        ("class", CLASSES),
        ("step", STEPS),
        ("sweep's check", SWEEP_CHECKS),
    ] {
        topics.extend(entries.iter().map(|(name, text)| topic(kind, name, text)));
    }
    for check in Check::ALL {
        let mut statement = topic("statement", check.id(), check.statement());
        statement.paragraphs.push(check.purpose().to_owned());
        statement.paragraphs.extend(erratum_of(*check));
        topics.push(statement);
    }
    topics
}

fn list(topics: &[Topic]) -> String {
    let mut text = String::from("`shapcast explain NAME` takes any of these.\n");
    for group in topics.chunk_by(|a, b| a.kind == b.kind) {
        let names: Vec<_> = group.iter().map(|topic| topic.name).collect();
        text += &format!("\n{}\n{}", group[0].kind, folded(&names.join(", ")));
    }
    text
}

/// The topics of one name, and then the words of the glossary that they use.
fn explanation(topics: &[&Topic]) -> String {
    let section = |Topic { kind, name, paragraphs }: &&Topic| {
        let paragraphs: Vec<_> = paragraphs.iter().map(|text| folded(text)).collect();
        format!("{name} ({kind})\n{}", paragraphs.join("\n"))
    };
    let mut sections: Vec<_> = topics.iter().map(section).collect();
    let text = sections.concat().to_lowercase();
    let used: Vec<_> = text.split(|c: char| !c.is_alphanumeric() && c != '-').collect();
    let is_needed = |word: &&Word| {
        word.name != topics[0].name
            && word.signs.split_whitespace().any(|sign| used.contains(&sign))
    };
    let needed = GLOSSARY.iter().filter(is_needed);
    let meaning = |word: &Word| format!("{}\n{}", word.name, folded(word.meaning));
    let meanings: String = needed.map(meaning).collect();
    if !meanings.is_empty() {
        sections.push(format!("The words in that:\n\n{meanings}"));
    }
    sections.join("\n")
}

/// A paragraph as indented lines.
fn folded(paragraph: &str) -> String {
    let (mut text, mut line) = (String::new(), String::from(" "));
    for word in paragraph.split(' ') {
        if line.len() + 1 + word.len() > WIDTH {
            text += &format!("{line}\n");
            line = String::from(" ");
        }
        line += &format!(" {word}");
    }
    format!("{text}{line}\n")
}
