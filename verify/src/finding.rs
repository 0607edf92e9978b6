//! What the checker reports when a statement fails.

use std::fmt;

use serde::{Deserialize, Serialize};
use shapcast_metric::Rational;

/// A statement that failed: which, where, and the exact quantities compared.
///
/// ```
/// use shapcast_verify::dynamics::{Options, Rules, Scenario};
/// use shapcast_verify::{Scope, check_scenario};
///
/// let star = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}, {"arrive": ["hub"]}],
///         "metric": {"edges": [["r", "hub", 1], ["a", "hub", 1], ["b", "hub", 1]]}}"#,
/// )?;
/// let summary = check_scenario(&star, Options::default().with_rules(Rules::Paper), Scope::All);
///
/// // As printed, Lemma 5 claims that this star of cost 3 costs at least 4.
/// let finding = &summary.findings()[0];
/// let sides = &finding.compared()[0];
/// assert_eq!((finding.check(), sides.left(), sides.right()), ("lemma-5", &3.into(), &4.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub(crate) check: String,
    pub(crate) line: u64,
    pub(crate) epoch: u64,
    pub(crate) message: String,
    pub(crate) compared: Vec<Comparison>,
}

impl Finding {
    /// The id of the check.
    pub fn check(&self) -> &str {
        &self.check
    }

    /// The line of the trace after which it failed. The header is line 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The epoch of that line.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// What went wrong, as a sentence with the vertices' names and the numbers.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The relations that should have held, and do not.
    pub fn compared(&self) -> &[Comparison] {
        &self.compared
    }
}

/// The message, and below it any comparison whose exact numbers the message lacks.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} fails at line {} (epoch {}): {}",
            self.check, self.line, self.epoch, self.message
        )?;
        let mut untold = self.compared.iter().filter(|sides| !sides.is_told_in(&self.message));
        untold.try_for_each(|comparison| write!(f, "\n    {comparison}"))
    }
}

/// A relation between two exact quantities that should have held. Lengths are in the input's unit.
///
/// ```
/// use shapcast_verify::Comparison;
///
/// let broken = Comparison::new("the cost, and the MST", 5.into(), "<=", 4.into());
/// assert_eq!(broken.to_string(), "the cost is 5, but should be at most the MST, which is 4");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comparison {
    what: String,
    left: Rational,
    relation: String,
    right: Rational,
}

impl Comparison {
    /// `what` names the two sides, as in `"the cost, and the MST"`, and `relation` is the sign that should
    /// stand between them.
    pub fn new(what: impl Into<String>, left: Rational, relation: &str, right: Rational) -> Self {
        Self { what: what.into(), left, relation: relation.to_owned(), right }
    }

    /// What the two sides are.
    pub fn what(&self) -> &str {
        &self.what
    }

    /// The left side.
    pub fn left(&self) -> &Rational {
        &self.left
    }

    /// The sign that should hold, such as `<`.
    pub fn relation(&self) -> &str {
        &self.relation
    }

    /// The right side.
    pub fn right(&self) -> &Rational {
        &self.right
    }

    /// Both sides, for a sentence.
    pub(crate) fn amounts(&self) -> [String; 2] {
        [&self.left, &self.right].map(amount)
    }

    pub(crate) fn is_told_in(&self, message: &str) -> bool {
        let words = || message.split(' ').map(|word| word.trim_end_matches([',', ';', ':', ')']));
        [&self.left, &self.right]
            .map(Rational::to_string)
            .iter()
            .all(|side| words().any(|word| word == side))
    }
}

/// An exact number of more characters than this would drown its sentence.
const LONGEST_EXACT: usize = 24;

/// A number as a person reads it: a fraction has its decimal value beside it.
fn amount(number: &Rational) -> String {
    let (exact, rough) = (number.to_string(), number.to_f64());
    if !exact.contains('/') {
        return exact;
    }
    let rough = if rough.abs() < 0.1 { format!("{rough:.2e}") } else { format!("{rough:.2}") };
    if exact.len() > LONGEST_EXACT {
        format!("about {rough}")
    } else {
        format!("{exact} (about {rough})")
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, left, relation, right } = self;
        let relation = match relation.as_str() {
            "<" => "less than",
            "<=" => "at most",
            "=" => "equal to",
            ">=" => "at least",
            ">" => "more than",
            sign => sign,
        };
        match what.rsplit_once(", and ") {
            Some((first, second)) => {
                write!(f, "{first} is {left}, but should be {relation} {second}, which is {right}")
            }
            None => write!(f, "{what} is {left}, but should be {relation} {right}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finding_prints_the_exact_numbers_once() {
        let lines = |message: &str, left: Rational| {
            let compared = vec![Comparison::new("the cost, and the MST", left, "<=", 4.into())];
            let message = message.replace("LEFT", &compared[0].amounts()[0]);
            let finding = Finding { check: "x".into(), line: 1, epoch: 0, message, compared };
            finding.to_string().lines().count()
        };
        assert_eq!(lines("it costs LEFT, not 4", Rational::new(16, 3)), 1);
        assert_eq!(lines("it costs LEFT, not 4", Rational::new((1 << 100) + 1, 3u128.pow(60))), 2);
        assert_eq!(lines(r#""5" is 45 from "4""#, 5.into()), 2);
    }
}
