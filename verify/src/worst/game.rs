//! A game with whole lengths, and what the exact engine makes of it.

use std::sync::Arc;

use shapcast_dynamics::{Chooser, Engine, Game as Live, Options, Run};
use shapcast_metric::{Metric, Ticks, Vertex, minimum_spanning_tree};

use super::distances::{Distances, close};
use super::history::History;
use super::plan::{Plan, ROOT};
use super::schedule::Schedule;
use crate::session::next_record;

/// Up to this many vertices games are played by the engine that tries every pair, which needs no set-up.
const FEW_VERTICES: usize = 24;

/// How games are played, and by whose choices.
#[derive(Clone, Default)]
pub(super) struct Referee {
    pub(super) options: Options,
    /// Makes a fresh copy of the user's rule for each run.
    pub(super) chooser: Option<Arc<dyn Fn() -> Box<dyn Chooser> + Send + Sync>>,
}

impl Referee {
    /// A fresh copy of the user's rule, if there is one.
    pub(super) fn chooser(&self) -> Option<Box<dyn Chooser>> {
        self.chooser.as_ref().map(|make| make())
    }
}

/// A graph, and a schedule on its shortest-path metric.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Game {
    pub(super) count: usize,
    pub(super) edges: Vec<([usize; 2], Ticks)>,
    pub(super) schedule: Schedule,
}

/// How a game went.
pub(super) struct Played {
    pub(super) cost: u128,
    pub(super) mst: u128,
    /// What happened, with the MST as the cheap tree.
    pub(super) plan: Plan,
    table: Arc<Table>,
}

struct Table {
    count: usize,
    ticks: Vec<Ticks>,
}

impl Metric for Table {
    fn vertex_count(&self) -> usize {
        self.count
    }

    fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
        self.ticks[u.index() * self.count + v.index()]
    }
}

impl Game {
    /// One agent, at distance 1 from the root.
    pub(super) fn smallest() -> Self {
        let mut schedule = Schedule::default();
        schedule.set(1, 1);
        Self { count: 2, edges: vec![([ROOT, 1], 1)], schedule }
    }

    /// It is `None` if the graph is not connected.
    fn table(&self) -> Option<Table> {
        const APART: Ticks = Ticks::MAX / 2;
        let count = self.count;
        let mut ticks = vec![APART; count * count];
        (0..count).for_each(|v| ticks[v * count + v] = 0);
        for &([u, v], length) in &self.edges {
            ticks[u * count + v] = length;
            ticks[v * count + u] = length;
        }
        close(&mut ticks, count);
        (!ticks[..count].contains(&APART)).then_some(Table { count, ticks })
    }

    /// The same game with one more vertex, which changes nothing: it lies on the root, and comes last.
    pub(super) fn padded(mut self) -> Self {
        self.edges.push(([ROOT, self.count], 0));
        self.schedule.begin_epoch();
        self.schedule.set(self.count, 1);
        Self { count: self.count + 1, ..self }
    }

    /// It is `None` if the graph is not connected, or the schedule does not reveal all of it.
    pub(super) fn play(&self, referee: &Referee) -> Option<Played> {
        let table = Arc::new(self.table()?);
        let engine = if self.count <= FEW_VERTICES { Engine::Reference } else { Engine::Fast };
        let live = Live::new(table.clone(), Vertex::new(ROOT), referee.options.with_engine(engine));
        let mut run =
            Run::new(live.expect("the root is a vertex"), self.schedule.epochs(self.count));
        let (mut history, mut chooser) = (History::new(self.count), referee.chooser());
        while let Some(record) = next_record(&mut run, &mut chooser) {
            history.add(record, run.game());
        }
        if run.game().revealed().len() < self.count {
            return None;
        }
        let mst = minimum_spanning_tree(&*table, run.game().revealed());
        let cheap = mst.edges().iter().map(|&(u, v, _)| [u.index(), v.index()]).collect();
        let plan = Plan { stages: history.into_stages(), cheap };
        Some(Played { cost: run.game().cost(), mst: mst.cost(), plan, table })
    }
}

impl Played {
    /// It ranks games, and is never stated.
    pub(super) fn ratio(&self) -> f64 {
        if self.mst == 0 { 1.0 } else { self.cost as f64 / self.mst as f64 }
    }

    /// In units of the MST.
    pub(super) fn distances(&self) -> Distances {
        let (Table { count, ticks }, unit) = (&*self.table, self.mst.max(1) as f64);
        Distances::from_fn(*count, |u, v| ticks[u * count + v] as f64 / unit)
    }
}
