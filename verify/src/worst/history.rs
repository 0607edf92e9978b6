//! The stages of a plan, from the records of a run.

use shapcast_dynamics::{Game, Record};
use shapcast_metric::Vertex;

use super::plan::{CROWD, Route, Stage};

pub(super) struct History {
    stages: Vec<Stage>,
    agents: Vec<u64>,
    /// Whether the last stage is that of the present epoch.
    is_open: bool,
}

impl History {
    /// `count` is the number of vertices.
    pub(super) fn new(count: usize) -> Self {
        Self { stages: Vec::new(), agents: vec![0; count], is_open: false }
    }

    pub(super) fn add(&mut self, record: Record, game: &Game) {
        let along = |path: &[Vertex]| Route {
            from: path[0].index(),
            via: path[1..].iter().map(|v| v.index()).collect(),
        };
        let hop = |from: Vertex, to: Vertex| Route::new(from.index(), to.index());
        match record {
            Record::Arrive { groups, .. } => {
                self.is_open = false;
                for group in groups {
                    let is_new = self.agents[group.at().index()] == 0;
                    let route = group.parent().map(|parent| hop(group.at(), parent));
                    if let Some(route) = route.or(group.path().filter(|_| is_new).map(along)) {
                        self.present().newcomers.push(route);
                    }
                    self.agents[group.at().index()] += group.agents();
                }
            }
            Record::Depart { groups, .. } => {
                groups.iter().for_each(|group| self.agents[group.at().index()] -= group.agents());
            }
            Record::Move { vertex, to, rehang, .. } => {
                let hops = std::iter::once((vertex, to)).chain(rehang);
                self.present().moves.extend(hops.map(|(from, to)| hop(from, to).into()));
            }
            Record::Reroute { path, .. } => self.present().moves.push(along(&path).into()),
            // Under EQ-P a stage has the counts of the tree that its newcomers make.
            _ if self.is_open && game.tree().is_some() => {
                self.present().counts = self.counts();
                self.is_open = false;
            }
            _ => self.is_open = false,
        }
    }

    fn present(&mut self) -> &mut Stage {
        if !std::mem::replace(&mut self.is_open, true) {
            self.stages.push(Stage { counts: self.counts(), ..Stage::default() });
        }
        self.stages.last_mut().expect("a stage is open")
    }

    fn counts(&self) -> Vec<u64> {
        self.agents.iter().map(|&agents| agents.min(CROWD)).collect()
    }

    /// The last holds the final counts alone.
    pub(super) fn into_stages(mut self) -> Vec<Stage> {
        self.present();
        self.stages
    }
}
