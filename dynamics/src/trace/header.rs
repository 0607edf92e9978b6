//! A trace's first line.

use serde::{Deserialize, Serialize};
use shapcast_metric::{Network, Vertex};

use super::fields::{Others, require_only};
use crate::census::Census;
use crate::error::require_version;
use crate::scenario::{StartText, read_start, write_start};
use crate::{Choice, Dynamics, Engine, Error, Options, Rules, Scenario, Start};

/// All that is needed to judge the records of a run: the network, the root, the start and the rules.
#[derive(Clone, Debug)]
pub struct Header {
    network: Network,
    root: Vertex,
    start: Start,
    options: Options,
    lower_bound: Option<u32>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct HeaderText {
    r#type: String,
    version: u64,
    dynamics: Dynamics,
    #[serde(default)]
    rules: Rules,
    #[serde(default)]
    choice: Choice,
    #[serde(default)]
    seed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    lowerbound: Option<u32>,
    root: String,
    metric: Network,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    start: Vec<StartText>,
    #[serde(flatten, skip_serializing)]
    others: Others,
}

impl Header {
    /// The header of a run from the empty game.
    pub fn new(network: Network, root: Vertex, options: Options) -> Result<Self, Error> {
        Ok(Self::of(&Scenario::new(network, root, Vec::new())?, options))
    }

    /// The header of a run of this scenario.
    pub fn of(scenario: &Scenario, options: Options) -> Self {
        Self {
            network: scenario.network().clone(),
            root: scenario.root(),
            start: scenario.start().clone(),
            options: options.with_engine(Engine::default()),
            lower_bound: None,
        }
    }

    /// Claims that the run is the paper's schedule on `G_m`, which outside EQ-P holds it to Theorem 1.
    #[must_use]
    pub fn with_lower_bound(self, m: u32) -> Self {
        Self { lower_bound: Some(m), ..self }
    }

    /// The vertices, their names and their distances.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The root.
    pub fn root(&self) -> Vertex {
        self.root
    }

    /// The tree that the run begins with.
    pub fn start(&self) -> &Start {
        &self.start
    }

    /// How the run was played. The engine leaves no mark on a trace, and is given as the default.
    pub fn options(&self) -> Options {
        self.options
    }

    /// The `m` of [`Header::with_lower_bound`].
    pub fn lower_bound(&self) -> Option<u32> {
        self.lower_bound
    }

    pub(super) fn to_text(&self) -> HeaderText {
        HeaderText {
            r#type: "header".into(),
            version: 1,
            dynamics: self.options.dynamics(),
            rules: self.options.rules(),
            choice: self.options.choice(),
            seed: self.options.seed(),
            lowerbound: self.lower_bound,
            root: self.network.name(self.root).to_owned(),
            metric: self.network.clone(),
            start: write_start(&self.start, &self.network),
            others: Others::new(),
        }
    }

    pub(super) fn parse(text: &str, line: u64) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Kind {
            r#type: Option<String>,
            version: Option<u64>,
        }
        let place = format!("line {line}");
        let kind: Kind = serde_json::from_str(text).map_err(|error| {
            if error.is_data() {
 return Error::json(&error, line);
}
            Error::new(
                &place,
                format!(
                    "expected a trace, not a scenario or a network: its header is one whole line of JSON ({})",
                    Error::json(&error, line)
                ),
            )
        })?;
        if kind.r#type.as_deref() != Some("header") {
            return Err(Error::new(
                place,
                "this is no trace: its first record must have \"type\": \"header\"",
            ));
        }
        require_version(kind.version, &place)?;
        let text: HeaderText = serde_json::from_str(text).map_err(|e| Error::json(&e, line))?;
        require_only("the header", &[], &[], &text.others).map_err(|e| Error::new(&place, e))?;
        let network = text.metric;
        let root = network.find(&text.root).map_err(|e| Error::new(&place, e))?;
        let start = read_start(&text.start, &network).map_err(|e| Error::new(&place, e))?;
        Census::new(network.names().len(), root, &start)
            .map_err(|e| Error::new(&place, e.named(&network)))?;
        let options = Options::default()
            .with_dynamics(text.dynamics)
            .with_rules(text.rules)
            .with_choice(text.choice)
            .with_seed(text.seed);
        Ok(Self { network, root, start, options, lower_bound: text.lowerbound })
    }
}
