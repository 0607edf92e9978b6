//! From a file, or a text that Python made of a graph or an array, to a scenario.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyList;
use serde::Deserialize;
use shapcast_dynamics::load::Input;
use shapcast_dynamics::{Scenario, Schedule};
use shapcast_metric::read::{Options, Source};

use crate::epoch::{NamedEpoch, with_epochs};
use crate::plan::Plan;
use crate::settings::{limits, parse};
use crate::work::{interruptibly, refused};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Loading {
    /// Left for `Options` to parse, so that its refusals do not speak of a place in JSON.
    reading: serde_json::Map<String, serde_json::Value>,
    root: Option<String>,
    order: Option<String>,
    batch: Option<NonZeroUsize>,
    churn: f64,
    seed: u64,
    strict: bool,
    no_limits: bool,
    epochs: Option<Vec<NamedEpoch>>,
}

/// The scenario, and the other file that it refers to, if any. Without a `text` it reads the file at `path`.
/// Its notes are added to `notes`, even if it is refused.
#[pyfunction]
pub(crate) fn load(
    path: PathBuf,
    text: Option<String>,
    table: Option<PathBuf>,
    settings: String,
    notes: &Bound<'_, PyList>,
) -> PyResult<(Plan, Option<PathBuf>)> {
    let (loaded, heard) = interruptibly(notes.py(), move || {
        let (loading, mut heard) = (parse::<Loading>(&settings)?, Vec::new());
        let input = loading.input(path, text, table)?;
        let referred = input.referred_path().map(PathBuf::from);
        let scenario = loading.scenario(input, &mut heard);
        Ok((scenario.map(|scenario| (Plan::of(scenario), referred)), heard))
    })?;
    heard.into_iter().try_for_each(|note| notes.append(note))?;
    loaded
}

impl Loading {
    fn input(
        &self,
        path: PathBuf,
        text: Option<String>,
        table: Option<PathBuf>,
    ) -> PyResult<Input> {
        let options: Options =
            serde_json::from_value(self.reading.clone().into()).map_err(refused)?;
        let options = self.root.iter().fold(options, Options::with_root);
        let options = options.with_limits(limits(self.no_limits));
        let input = match text {
            Some(text) => {
                let source =
                    Source::from_reader(&path.to_string_lossy(), text.as_bytes(), &options);
                Input::from_source(source.map_err(refused)?, "", &options)
            }
            None => Input::open(path, &options),
        };
        let input = input.map_err(refused)?.with_schedule(self.rule()?).with_strict(self.strict);
        let table = table.map(|path| Source::open(path, &options)).transpose().map_err(refused)?;
        Ok(table.into_iter().fold(input, Input::with_table))
    }

    fn rule(&self) -> PyResult<Schedule> {
        let rule = self.batch.into_iter().fold(Schedule::new(), Schedule::with_batch);
        let rule = if self.order.as_deref() == Some("random") { rule.shuffled() } else { rule };
        rule.with_seed(self.seed).with_churn(self.churn).map_err(refused)
    }

    fn scenario(&self, input: Input, notes: &mut Vec<String>) -> PyResult<Scenario> {
        let scenario = input.into_scenario(|note| notes.push(note.to_owned())).map_err(refused)?;
        let Some(named) = &self.epochs else { return Ok(scenario) };
        let epochs = named.iter().enumerate().map(|(i, epoch)| epoch.on(scenario.network(), i));
        with_epochs(&scenario, epochs.collect::<PyResult<_>>()?)
    }
}
