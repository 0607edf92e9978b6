//! A game that is played one epoch at a time.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard};

use pyo3::prelude::*;
use shapcast_dynamics::trace::{Header, Writer};
use shapcast_dynamics::{Epoch, Game, Options, Scenario};
use shapcast_metric::Network;

use crate::epoch::{NamedEpoch, with_epochs};
use crate::plan::Plan;
use crate::settings::{Play, parse};
use crate::work::{interruptibly, refused};

#[pyclass(module = "shapcast._native")]
pub(crate) struct Live {
    scenario: Arc<Scenario>,
    options: Options,
    /// The epochs that were played to their end.
    played: Vec<Epoch>,
    /// How many of the scenario's own epochs are among them.
    scheduled: usize,
    /// Work that is interrupted takes this with it. It is then made anew from `played`.
    state: Option<State>,
}

struct State {
    game: Game,
    writer: Writer<Lines>,
    lines: Lines,
}

/// The lines of the trace that nobody has taken yet.
#[derive(Clone, Default)]
struct Lines(Arc<Mutex<Vec<u8>>>);

#[pymethods]
impl Live {
    #[new]
    fn new(py: Python<'_>, plan: &Plan, settings: &str) -> PyResult<Self> {
        let (plan, options) = (plan.clone(), parse::<Play>(settings)?.options()?);
        let scenario = interruptibly(py, move || plan.session(options).and(plan.scenario()))?;
        Ok(Self { scenario, options, played: Vec::new(), scheduled: 0, state: None })
    }

    /// Plays an epoch, and gives its lines of the trace.
    fn play(&mut self, py: Python<'_>, epoch: &str) -> PyResult<String> {
        let epoch = parse::<NamedEpoch>(epoch)?.on(self.scenario.network(), self.played.len())?;
        self.advance(py, epoch)
    }

    /// Plays the scenario's next epoch, if there is one.
    fn step(&mut self, py: Python<'_>) -> PyResult<Option<String>> {
        let Some(epoch) = self.scenario.epochs().get(self.scheduled) else { return Ok(None) };
        let lines = self.advance(py, epoch.clone())?;
        self.scheduled += 1;
        Ok(Some(lines))
    }

    fn epoch(&self) -> usize {
        self.played.len()
    }

    fn agents(&mut self, py: Python<'_>) -> PyResult<u64> {
        self.with_state(py, |state, _| state.game.total_agents())
    }

    fn cost(&mut self, py: Python<'_>) -> PyResult<String> {
        self.with_state(py, |state, network| network.unit().length(state.game.cost()).to_string())
    }

    fn mst(&mut self, py: Python<'_>) -> PyResult<String> {
        self.with_state(py, |state, network| network.unit().length(state.game.mst()).to_string())
    }

    fn parents(&mut self, py: Python<'_>) -> PyResult<Option<Vec<[String; 2]>>> {
        self.with_state(py, |state, network| {
            let named = |(v, parent)| [v, parent].map(|end| network.name(end).to_owned());
            Some(state.game.parents()?.into_iter().map(named).collect())
        })
    }

    /// What has been played.
    fn plan(&self) -> PyResult<Plan> {
        with_epochs(&self.scenario, self.played.clone()).map(Plan::of)
    }
}

impl Live {
    fn advance(&mut self, py: Python<'_>, epoch: Epoch) -> PyResult<String> {
        let queued = epoch.clone();
        let lines = self.with_state(py, move |state, _| state.play(&queued))?;
        match lines {
            Ok(lines) => {
                self.played.push(epoch);
                Ok(lines)
            }
            // A scenario refuses the same epoch, and knows the names of the vertices.
            Err(refusal) => {
                let named = with_epochs(&self.scenario, [&self.played[..], &[epoch]].concat());
                Err(named.err().unwrap_or(refusal))
            }
        }
    }

    fn with_state<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut State, &Network) -> T + Send + 'static,
    ) -> PyResult<T> {
        let (scenario, options) = (self.scenario.clone(), self.options);
        let state = self.state.take();
        let to_replay = if state.is_some() { Vec::new() } else { self.played.clone() };
        let (state, result) = interruptibly(py, move || {
            let mut state = state.map_or_else(|| State::new(&scenario, options, &to_replay), Ok)?;
            let result = work(&mut state, scenario.network());
            Ok((state, result))
        })?;
        self.state = Some(state);
        Ok(result)
    }
}

impl State {
    fn new(scenario: &Scenario, options: Options, played: &[Epoch]) -> PyResult<Self> {
        let (mut game, lines) = (scenario.game(options), Lines::default());
        // A start settles before the first epoch.
        while game.step().is_some() {}
        played.iter().try_for_each(|epoch| game.play(epoch).map(drop)).map_err(refused)?;
        let writer = Writer::new(lines.clone(), &Header::of(scenario, options))?;
        lines.take();
        Ok(Self { game, writer, lines })
    }

    fn play(&mut self, epoch: &Epoch) -> PyResult<String> {
        for record in self.game.play(epoch).map_err(refused)? {
            self.writer.write(&record)?;
        }
        Ok(self.lines.take())
    }
}

impl Lines {
    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().expect("nothing panics while it holds the lines")
    }

    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.bytes())).expect("JSON is UTF-8")
    }
}

impl Write for Lines {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
