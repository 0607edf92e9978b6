//! The failures that a report keeps, and their witnesses.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use shapcast_dynamics::{Choice, Dynamics, Options, Rules, Scenario, Sharing};

use crate::sweep::{Error, Trial};
use crate::{Comparison, Finding};

/// The first failure of one check in one run.
///
/// ```
/// use shapcast_verify::dynamics::{Rules, Scenario};
/// use shapcast_verify::sweep::Sweep;
///
/// let star = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}, {"arrive": ["hub"]}],
///         "metric": {"edges": [["r", "hub", 1], ["a", "hub", 1], ["b", "hub", 1]]}}"#,
/// )?;
/// let sweep = Sweep::new(0).with_rules(Rules::Paper).with_runs(1).with_effort(0);
/// let report = sweep.with_generator("star", 1, move |_| star.clone()).with_only(&["star"])?.run();
/// let failure = report.findings().iter().find(|failure| failure.run() == Some(0)).expect("it fails");
/// assert_eq!((failure.check(), failure.source()), ("lemma-5", "star"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    check: String,
    run: Option<u64>,
    source: String,
    reachable: bool,
    vertices: usize,
    line: u64,
    epoch: u64,
    message: String,
    compared: Vec<Comparison>,
    pub(in crate::sweep) witness: Option<Witness>,
}

impl Failure {
    /// There is no trial if the generator panicked.
    pub(in crate::sweep) fn new(
        finding: Finding,
        run: Option<u64>,
        source: &str,
        trial: Option<&Trial>,
    ) -> Self {
        let Finding { check, line, epoch, message, compared } = finding;
        let (reachable, vertices) = trial.map_or((true, 0), |t| (t.is_reachable(), t.vertices()));
        let source = source.to_owned();
        Self {
            check,
            run,
            source,
            reachable,
            vertices,
            line,
            epoch,
            message,
            compared,
            witness: None,
        }
    }

    /// The id of the check.
    pub fn check(&self) -> &str {
        &self.check
    }

    /// The index of the run, or `None` for a stored regression.
    pub fn run(&self) -> Option<u64> {
        self.run
    }

    /// The name of the generator, or of the stored regression.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether the run began with the empty game.
    pub fn is_reachable(&self) -> bool {
        self.reachable
    }

    /// The number of vertices that the run revealed, before shrinking.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// What failed in the run as it was generated.
    pub fn finding(&self) -> Finding {
        let Self { check, line, epoch, message, compared, .. } = self.clone();
        Finding { check, line, epoch, message, compared }
    }

    /// The shrunk run. A sweep that was cut short has none yet.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// Failures are grouped by this, and each group keeps its smallest.
    pub(super) fn group(&self) -> (&str, bool) {
        (&self.check, !self.reachable)
    }

    pub(super) fn rank(&self) -> impl Ord + use<'_> {
        (self.group(), self.vertices, self.run, &self.source)
    }
}

/// A small scenario that breaks a check, with all that is needed to replay it.
///
/// ```
/// use shapcast_verify::dynamics::{Options, Rules, Scenario};
/// use shapcast_verify::sweep::{Sweep, Trial};
///
/// let star = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}, {"arrive": ["hub"]}],
///         "metric": {"edges": [["r", "hub", 1], ["a", "hub", 1], ["b", "hub", 1]]}}"#,
/// )?;
/// let trial = Trial::new(star, Options::default().with_rules(Rules::Paper));
/// let witness = Sweep::new(0).with_effort(50).shrink(&trial, "lemma-5").expect("it fails");
/// assert_eq!((witness.finding().check(), witness.vertices()), ("lemma-5", 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Witness {
    dynamics: Dynamics,
    #[serde(default, skip_serializing_if = "is_metric")]
    sharing: Sharing,
    rules: Rules,
    choice: Choice,
    seed: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lowerbound: Option<u32>,
    vertices: usize,
    finding: Finding,
    scenario: Box<RawValue>,
}

fn is_metric(sharing: &Sharing) -> bool {
    *sharing == Sharing::Metric
}

impl Witness {
    pub(in crate::sweep) fn new(trial: &Trial, finding: Finding) -> Self {
        let text = trial.scenario.to_json().trim_end().to_owned();
        Self {
            dynamics: trial.options.dynamics(),
            sharing: trial.options.sharing(),
            rules: trial.options.rules(),
            choice: trial.options.choice(),
            seed: trial.options.seed(),
            lowerbound: trial.lower_bound,
            vertices: trial.vertices(),
            finding,
            scenario: RawValue::from_string(text).expect("a scenario file is JSON"),
        }
    }

    /// What fails in it, with the exact quantities.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }

    /// The number of vertices that it reveals.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// Its scenario file.
    pub fn to_json(&self) -> String {
        format!("{}\n", self.scenario.get())
    }

    /// The scenario, and how to play it. This fails only if the report file was altered.
    pub fn trial(&self) -> Result<Trial, Error> {
        let refuse = |error| Error(format!("the witness of {}: {error}", self.finding.check()));
        let scenario = Scenario::from_json(self.scenario.get()).map_err(refuse)?;
        let options = Options::default().with_dynamics(self.dynamics).with_rules(self.rules);
        let options =
            options.with_choice(self.choice).with_seed(self.seed).with_sharing(self.sharing);
        scenario.allows(options).map_err(refuse)?;
        Ok(Trial { scenario, options, lower_bound: self.lowerbound })
    }
}
