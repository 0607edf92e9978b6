//! What must be known of a scenario before the library reads it: above all, whether its `metric` is
//! in another file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value};
use shapcast_metric::read::{Instance, Options, Source};

use super::reading::{Reading, format_names};
use crate::files::Files;

/// A few parts of a scenario. Faults in the rest are left for the library to describe.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Outline {
    version: Option<u64>,
    root: Option<Name>,
    metric: Metric,
    start: Vec<IgnoredAny>,
    epochs: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Name {
    Text(String),
    Number(u64),
}

#[derive(Default, Deserialize)]
struct Metric {
    file: Option<PathBuf>,
    edges: Option<Vec<IgnoredAny>>,
}

impl Outline {
    pub(super) fn of(source: &Source) -> Self {
        serde_json::from_str(source.text()).unwrap_or_default()
    }

    pub(super) fn root(&self) -> Option<String> {
        self.root.as_ref().map(|name| match name {
            Name::Text(text) => text.clone(),
            Name::Number(number) => number.to_string(),
        })
    }

    pub(super) fn has_own_plan(&self) -> bool {
        self.epochs.is_some() || !self.start.is_empty()
    }

    /// How many edges the metric lists, if it is a graph.
    pub(crate) fn edge_count(&self) -> Option<usize> {
        self.metric.edges.as_ref().map(Vec::len)
    }

    /// Reads the file that the metric names, if any, from the folder of the scenario at `path`.
    pub(super) fn referred(
        &self,
        source: &Source,
        path: &Path,
        flags: &Reading,
        files: &mut Files,
    ) -> Result<Option<(Instance, Options)>> {
        #[derive(Deserialize)]
        struct Whole {
            metric: Map<String, Value>,
        }
        let Some(file) = self.metric.file.as_ref().filter(|_| self.version == Some(1)) else {
            ensure!(
                self.version != Some(1) || !flags.bears_on_network(),
                "this scenario holds its own metric; leave out the flags for reading one, such \
                 as --weight, --hops and --undirected"
            );
            return Ok(None);
        };
        let mut fields = serde_json::from_str::<Whole>(source.text())?.metric;
        fields.remove("file");
        let reference =
            Reading::deserialize(Value::Object(fields)).context("metric, beside `file`")?;
        if let Some(format) = &reference.format {
            let names: Vec<_> = format_names().filter(|&name| name != "scenario").collect();
            let is_known = names.contains(&format.as_str());
            ensure!(is_known, "metric.format: {format:?} is not one of {}", names.join(", "));
        }
        let path = path.parent().unwrap_or(Path::new("")).join(file);
        ensure!(
            path.is_file(),
            "metric.file: {path:?} is not a file; give its path from the scenario's folder"
        );
        files.protect(&path);
        let options = flags.over(reference).options()?;
        let instance = Source::open(&path, &options).and_then(|source| source.instance(&options));
        Ok(Some((instance.context("metric.file")?, options)))
    }
}
