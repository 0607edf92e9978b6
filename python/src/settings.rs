//! The keywords of a call. Python has checked their types, and which of them the call takes.

use std::num::NonZeroUsize;
use std::str::FromStr;

use pyo3::PyResult;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use shapcast_draw::View;
use shapcast_dynamics::{Error, Options};
use shapcast_metric::Limits;
use shapcast_verify::Scope;

use crate::work::refused;

/// The work on the optimum, unless `effort=` multiplies it.
const USUAL_EFFORT: u32 = 1;

pub(crate) fn parse<T: DeserializeOwned>(settings: &str) -> PyResult<T> {
    serde_json::from_str(settings).map_err(refused)
}

/// The variant with this name, or the default.
pub(crate) fn named<T>(keyword: &str, name: &Option<String>) -> PyResult<T>
where
    T: FromStr<Err = Error> + Default,
{
    let Some(name) = name else { return Ok(T::default()) };
    name.parse().map_err(|error| refused(format!("{keyword}={error}")))
}

pub(crate) fn limits(no_limits: bool) -> Limits {
    if no_limits { Limits::Lifted } else { Limits::Standard }
}

/// How a game is played and judged.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Play {
    dynamics: Option<String>,
    sharing: Option<String>,
    rules: Option<String>,
    choice: Option<String>,
    engine: Option<String>,
    seed: u64,
    check: Option<Checks>,
    effort: Option<u32>,
    threads: Option<NonZeroUsize>,
    pub(crate) list: Option<usize>,
    pub(crate) no_limits: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Checks {
    All,
    Final,
}

impl Play {
    pub(crate) fn options(&self) -> PyResult<Options> {
        Ok(Options::default()
            .with_dynamics(named("dynamics", &self.dynamics)?)
            .with_sharing(named("sharing", &self.sharing)?)
            .with_rules(named("rules", &self.rules)?)
            .with_choice(named("choice", &self.choice)?)
            .with_engine(named("engine", &self.engine)?)
            .with_seed(self.seed))
    }

    /// The scope that was asked for, if any.
    pub(crate) fn scope(&self) -> Option<Scope> {
        self.check.map(|check| match check {
            Checks::All => Scope::All,
            Checks::Final => Scope::Final,
        })
    }

    pub(crate) fn effort(&self) -> u32 {
        self.effort.unwrap_or(USUAL_EFFORT)
    }

    pub(crate) fn threads(&self) -> NonZeroUsize {
        let for_each_core = || std::thread::available_parallelism().ok();
        self.threads.or_else(for_each_core).unwrap_or(NonZeroUsize::MIN)
    }
}

/// What a drawing shows.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Picture {
    line: Option<u64>,
    epoch: Option<u64>,
    level: Option<Level>,
    zoom: Option<f64>,
    no_names: bool,
    no_caption: bool,
    links: Option<bool>,
    optimum: bool,
    effort: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Overcharged,
    #[serde(untagged)]
    Number(i16),
}

impl Picture {
    pub(crate) fn view(&self) -> PyResult<View> {
        let view = View::default().with_names(!self.no_names).with_caption(!self.no_caption);
        let view = self.links.into_iter().fold(view, View::with_links);
        let view = if self.optimum {
            view.with_optimum(self.effort.unwrap_or(USUAL_EFFORT))
        } else {
            view
        };
        let view = match (self.line, self.epoch) {
            (Some(_), Some(_)) => return Err(refused("give line= or epoch=, not both")),
            (Some(line), None) => view.at_line(line),
            (None, Some(epoch)) => view.at_epoch(epoch),
            (None, None) => view,
        };
        let view = match self.level {
            Some(Level::Number(level)) => view.with_cuts(level),
            Some(Level::Overcharged) => view.with_overcharged_cuts(),
            None => view,
        };
        view.with_zoom(self.zoom.unwrap_or(1.0)).map_err(|error| refused(format!("zoom=: {error}")))
    }
}
