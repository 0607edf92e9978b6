//! A whole input: the network, the root and the epochs.

mod json;
mod size;

pub(crate) use json::{StartText, count, read_start, some_count, write_start};
use shapcast_metric::{Network, Vertex};
use shapcast_routing::equilibria::{self, SmallGame};
pub(crate) use size::{LIFT, check_size};

use crate::census::Census;
use crate::links::shared_links;
use crate::{Epoch, Error, Game, Group, Options, Run, Sharing, Start};

/// A network, its root, and what happens there. A scenario that exists can be played: every epoch was
/// found possible when it was made.
///
/// ```
/// use shapcast_dynamics::Scenario;
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// assert_eq!(scenario.network().name(scenario.root()), "r");
/// assert_eq!(Scenario::from_json(&scenario.to_json())?.epochs(), scenario.epochs());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scenario {
    network: Network,
    root: Vertex,
    start: Start,
    epochs: Vec<Epoch>,
    survivors: Census,
}

impl Scenario {
    /// A scenario that begins with the empty game.
    pub fn new(network: Network, root: Vertex, epochs: Vec<Epoch>) -> Result<Self, Error> {
        Self::from_start(network, root, Start::new(), epochs)
    }

    /// A scenario that begins with a tree.
    pub fn from_start(
        network: Network,
        root: Vertex,
        start: Start,
        epochs: Vec<Epoch>,
    ) -> Result<Self, Error> {
        let named = |error: Error| error.named(&network);
        let mut survivors = Census::new(network.names().len(), root, &start).map_err(named)?;
        epochs.iter().try_for_each(|epoch| survivors.admit(epoch)).map_err(named)?;
        Ok(Self { network, root, start, epochs, survivors })
    }

    /// The vertices, their names and their distances.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The root.
    pub fn root(&self) -> Vertex {
        self.root
    }

    /// The tree that it begins with.
    pub fn start(&self) -> &Start {
        &self.start
    }

    /// The epochs.
    pub fn epochs(&self) -> &[Epoch] {
        &self.epochs
    }

    /// The vertices that are ever revealed, in order, each with the agents on it after the last epoch.
    pub fn final_agents(&self) -> Vec<Group> {
        let started = self.start.vertices().iter().map(|entry| entry.0);
        let arrived = self.epochs.iter().flat_map(Epoch::arrivals).map(Group::at);
        let mut seen = vec![false; self.network.names().len()];
        let mentioned = std::iter::once(self.root).chain(started).chain(arrived);
        let revealed = mentioned.filter(|v| !std::mem::replace(&mut seen[v.index()], true));
        revealed.map(|v| Group::new(v, self.survivors.agents(v))).collect()
    }

    /// The game of those agents on the revealed vertices, if it is small enough to find all its equilibria.
    pub fn final_game(&self) -> Result<SmallGame, equilibria::Error> {
        let agents = self.final_agents().into_iter().map(|group| (group.at(), group.agents()));
        SmallGame::new(&**self.network.metric(), self.root, agents)
    }

    /// Refuses options that it cannot be played with: [`Sharing::Links`] needs a graph, and a start
    /// that is made of its links.
    pub fn allows(&self, options: Options) -> Result<(), Error> {
        match shared_links(&**self.network.metric(), &self.start, options.sharing()) {
            Ok(_) => Ok(()),
            Err(error) => Err(error.named(&self.network)),
        }
    }

    /// The game before its first epoch.
    ///
    /// # Panics
    /// If [`Scenario::allows`] refuses the options, as it does none that share the metric.
    pub fn game(&self, options: Options) -> Game {
        Game::from_start(self.network.metric().clone(), self.root, &self.start, options)
            .expect("the scenario must allow the options")
    }

    /// Plays it, one record at a time. Options that it does not allow give an error in place of the first.
    pub fn play(&self, options: Options) -> Run<impl Iterator<Item = Epoch> + Clone + '_> {
        match self.allows(options) {
            Ok(()) => Run::new(self.game(options), self.epochs.iter().cloned()),
            Err(error) => Run::refused(self.game(options.with_sharing(Sharing::Metric)), error),
        }
    }
}
