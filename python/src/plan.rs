//! A scenario or `G_m`, and the commands that take one.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyType;
use shapcast_dynamics::trace::{Header, Writer};
use shapcast_dynamics::{Epoch, Game, Options, Record, Run, Scenario, Start};
use shapcast_lowerbound::LowerBound;
use shapcast_metric::Network;
use shapcast_verify::results::{NamedEquilibria, Outcome, Timing};
use shapcast_verify::{OptimumError, Session, Summary};

use crate::settings::{Play, parse};
use crate::work::{interruptibly, json, refused};

/// How many equilibria are listed by default.
const LISTED: usize = 100;

/// A network with its epochs. It pickles as a scenario file, or as `m`.
#[pyclass(frozen, module = "shapcast._native")]
#[derive(Clone)]
pub(crate) struct Plan(Kind);

#[derive(Clone)]
enum Kind {
    Scenario(Arc<Scenario>),
    LowerBound(Arc<LowerBound>),
}

#[derive(FromPyObject, IntoPyObject)]
enum Pickled {
    LowerBound(u32),
    Scenario(String),
}

/// A result as JSON, and what deserves a warning.
pub(crate) type Noted = (String, Vec<String>);

#[pymethods]
impl Plan {
    #[new]
    fn new(py: Python<'_>, pickled: Pickled) -> PyResult<Self> {
        interruptibly(py, move || match pickled {
            Pickled::Scenario(text) => Scenario::from_json(&text).map(Self::of).map_err(refused),
            Pickled::LowerBound(m) => {
                Ok(Self(Kind::LowerBound(LowerBound::new(m).map_err(refused)?.into())))
            }
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (Pickled,))> {
        let pickled = match self.0.clone() {
            Kind::Scenario(scenario) => {
                Pickled::Scenario(interruptibly(py, move || Ok(scenario.to_json()))?)
            }
            Kind::LowerBound(g) => Pickled::LowerBound(g.m()),
        };
        Ok((py.get_type::<Self>(), (pickled,)))
    }

    fn run(&self, py: Python<'_>, settings: &str, trace: Option<PathBuf>) -> PyResult<Noted> {
        let (plan, play) = (self.clone(), parse::<Play>(settings)?);
        interruptibly(py, move || {
            let mut notes = Vec::new();
            let (header, summary) = plan.play(&play, play.options()?, trace, &mut notes)?;
            let outcome = Outcome::new(header, summary, play.effort());
            notes.extend(notes_on(&outcome, &play));
            Ok((json(&outcome), notes))
        })
    }

    /// One row.
    fn compare(&self, py: Python<'_>, settings: &str) -> PyResult<Noted> {
        let (plan, play) = (self.clone(), parse::<Play>(settings)?);
        interruptibly(py, move || {
            let (options, mut notes) = (play.options()?, Vec::new());
            let row = Timing::play(play.effort(), |dynamics| {
                plan.play(&play, options.with_dynamics(dynamics), None, &mut notes)
            })?;
            notes.truncate(1);
            notes.extend(row.outcomes().iter().flat_map(|outcome| notes_on(outcome, &play)));
            let row = match &plan.0 {
                Kind::Scenario(_) => row,
                Kind::LowerBound(g) => row.with_m(g.m()),
            };
            Ok((json(&row), notes))
        })
    }

    fn equilibria(&self, py: Python<'_>, settings: &str, nfg: Option<PathBuf>) -> PyResult<Noted> {
        let (scenario, play) = (self.scenario()?, parse::<Play>(settings)?);
        interruptibly(py, move || {
            let (network, revealed) = (scenario.network(), scenario.final_agents().len());
            let game = scenario.final_game().map_err(|error| {
                refused(format!("{revealed} vertices are revealed, and {error}"))
            })?;
            if let Some(path) = nfg {
                let table = game.normal_form().map_err(refused)?;
                write(&path, |out| table.write_nfg(out, network))?;
            }
            let mut notes = Vec::new();
            if !game.merged().is_empty() {
                notes.push("vertices at distance zero are merged, and count once".into());
            }
            if let unused @ 1.. = network.names().len() - revealed {
                notes.push(format!(
                    "no agent comes to {unused} of the vertices, so no path passes them"
                ));
            }
            let found = game.equilibria(play.threads(), play.list.unwrap_or(LISTED));
            Ok((json(&NamedEquilibria::new(network, &game, &found)), notes))
        })
    }

    /// Writes it as a scenario file.
    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let plan = self.clone();
        interruptibly(py, move || {
            write(&path, |out| match &plan.0 {
                Kind::Scenario(scenario) => out.write_all(scenario.to_json().as_bytes()),
                Kind::LowerBound(g) => {
                    let epochs = g.schedule().inspect(|_| shapcast_metric::Stop::checkpoint());
                    Scenario::write_json(out, g.network(), g.root(), &Start::new(), epochs)
                }
            })
        })
    }
}

impl Plan {
    pub(crate) fn of(scenario: Scenario) -> Self {
        Self(Kind::Scenario(scenario.into()))
    }

    pub(crate) fn scenario(&self) -> PyResult<Arc<Scenario>> {
        match &self.0 {
            Kind::Scenario(scenario) => Ok(scenario.clone()),
            Kind::LowerBound(_) => Err(refused("this needs a scenario, not G_m")),
        }
    }

    pub(crate) fn network(&self) -> &Network {
        match &self.0 {
            Kind::Scenario(scenario) => scenario.network(),
            Kind::LowerBound(g) => g.network(),
        }
    }

    pub(crate) fn session(&self, options: Options) -> PyResult<Session<'_>> {
        let session = match &self.0 {
            Kind::Scenario(scenario) => Session::of(scenario, options),
            Kind::LowerBound(g) => Session::of_lower_bound(g, options),
        };
        session.map_err(|error| refused(format!("sharing={:?}: {error}", options.sharing().name())))
    }

    /// The run with no checker, for options that a session has taken.
    pub(crate) fn unchecked(&self, options: Options) -> Run<Box<dyn Iterator<Item = Epoch> + '_>> {
        let (game, epochs): (Game, Box<dyn Iterator<Item = Epoch>>) = match &self.0 {
            Kind::Scenario(scenario) => {
                (scenario.game(options), Box::new(scenario.epochs().iter().cloned()))
            }
            Kind::LowerBound(g) => (g.play(options).into_game(), Box::new(g.schedule())),
        };
        Run::new(game, epochs)
    }

    fn play(
        &self,
        play: &Play,
        options: Options,
        trace: Option<PathBuf>,
        notes: &mut Vec<String>,
    ) -> PyResult<(Header, Summary)> {
        let session = play.scope().into_iter().fold(self.session(options)?, Session::with_scope);
        let header = session.header().clone();
        let open = |path| Writer::new(BufWriter::new(File::create(path)?), &header);
        let mut trace = trace.map(open).transpose()?;
        let summary = session.play(|record, game| {
            if *record == Record::End && matches!(self.0, Kind::Scenario(_)) {
                notes.extend(note_on_shortcuts(game));
            }
            trace.iter_mut().try_for_each(|trace| trace.write(record))
        })?;
        trace.map(|trace| trace.into_inner().flush()).transpose()?;
        Ok((header, summary))
    }
}

fn write(
    path: &Path,
    content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> PyResult<()> {
    let mut out = BufWriter::new(File::create(path)?);
    content(&mut out)?;
    Ok(out.flush()?)
}

fn note_on_shortcuts(game: &Game) -> Option<String> {
    let (shortcuts, used) = game.shortcuts().filter(|&(shortcuts, _)| shortcuts > 0)?;
    Some(format!(
        "of the {used} edges in use, the graph lacks {shortcuts}: each stands for a shortest path, and \
         shares nothing with the links beneath; sharing=\"links\" plays on the links themselves"
    ))
}

/// What was not checked though nobody asked for that, and bounds on the optimum that were refused.
pub(crate) fn notes_on(outcome: &Outcome, play: &Play) -> Vec<String> {
    let mut notes = Vec::new();
    if play.scope().is_none() && !outcome.summary().is_thorough() {
        notes.push(
            "in a game of this size only the final state is checked in full; check=\"all\" judges every state"
                .into(),
        );
    }
    match outcome.optimum() {
        Ok(_) | Err(OptimumError::Incomplete) => {}
        Err(refusal) => notes.push(refusal.to_string()),
    }
    notes
}
