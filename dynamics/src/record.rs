//! What a game reports, one event or move at a time.

use shapcast_metric::{Rational, Vertex};

use crate::Group;
use crate::named::named_enum;

named_enum! {
    /// The step of SELECT TREE MOVE that picked a move.
    ///
    /// ```
    /// use shapcast_dynamics::{Options, Record, Scenario, Step};
    ///
    /// let scenario = Scenario::from_json(
    ///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
    ///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
    /// )?;
    /// let steps = scenario.play(Options::default()).filter_map(|record| match record {
    ///     Ok(Record::Move { step, .. }) => Some(step.name()),
    ///     _ => None,
    /// });
    /// assert_eq!(steps.collect::<Vec<_>>(), [Step::Balanced.name()]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    Step {
        /// Balanced: a vertex goes to its closest improving target.
        Balanced = "2",
        /// A leaf goes to a non-leaf.
        LeafToNonLeaf = "3a",
        /// A non-leaf goes to its closest improving non-leaf.
        NonLeafToNonLeaf = "3b",
        /// A non-leaf goes to a leaf that charges the same cut.
        NonLeafToLeaf = "3c",
        /// A leaf goes to a leaf; as printed, any improving move.
        LeafToLeaf = "3d",
        /// One of the two non-leaves on the special cut moves.
        SpecialCut = "4",
        /// Any improving move, made because the rules gave none, or are [`Rules::Free`](crate::Rules).
        Fallback = "fallback",
    }
}

/// Agents that arrived together, and the way they took.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_dynamics::metric::{Graph, Vertex};
/// use shapcast_dynamics::{Arrival, Epoch, Game, Options, Record};
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut game = Game::new(Arc::new(metric), r, Options::default())?;
/// let records = game.play(&Epoch::new().arrive(a))?;
/// assert_eq!(records[0], Record::arrive(1, vec![Arrival::new(a, 1).with_parent(r)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrival {
    pub(crate) at: Vertex,
    pub(crate) agents: u64,
    pub(crate) parent: Option<Vertex>,
    pub(crate) path: Option<Vec<Vertex>>,
}

impl Arrival {
    /// Agents that arrive at a vertex of the tree, under EQ-P.
    pub fn new(at: Vertex, agents: u64) -> Self {
        Self { at, agents, parent: None, path: None }
    }

    /// Hangs their vertex from this parent, under EQ-P.
    #[must_use]
    pub fn with_parent(self, parent: Vertex) -> Self {
        Self { parent: Some(parent), ..self }
    }

    /// Gives them a whole path, outside EQ-P.
    #[must_use]
    pub fn with_path(self, path: Vec<Vertex>) -> Self {
        Self { path: Some(path), ..self }
    }

    /// Their vertex.
    pub fn at(&self) -> Vertex {
        self.at
    }

    /// How many they are.
    pub fn agents(&self) -> u64 {
        self.agents
    }

    /// Under EQ-P, the vertex that theirs hangs from. It may be left out if theirs was in the tree.
    pub fn parent(&self) -> Option<Vertex> {
        self.parent
    }

    /// Outside EQ-P, their whole path, from their vertex to the root.
    pub fn path(&self) -> Option<&[Vertex]> {
        self.path.as_deref()
    }
}

/// One line of a trace, after its header. Epochs count from 1; a [`Start`](crate::Start) is epoch 0.
///
/// ```
/// use shapcast_dynamics::{Options, Record, Scenario};
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let records = scenario.play(Options::default()).collect::<Result<Vec<_>, _>>()?;
/// assert!(matches!(records[..2], [Record::Arrive { .. }, Record::Move { .. }]));
/// assert_eq!(records[2..], [Record::settled(1, 11), Record::End]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Record {
    /// A batch arrived.
    #[non_exhaustive]
    Arrive {
        /// The epoch.
        epoch: u64,
        /// Who arrived, in reveal order.
        groups: Vec<Arrival>,
    },
    /// Agents left.
    #[non_exhaustive]
    Depart {
        /// The epoch.
        epoch: u64,
        /// Who left, in order.
        groups: Vec<Group>,
    },
    /// A tree-follow move, under EQ-P.
    #[non_exhaustive]
    Move {
        /// The epoch.
        epoch: u64,
        /// The step that picked it.
        step: Step,
        /// The vertex that moved, with its subtree.
        vertex: Vertex,
        /// Its new parent.
        to: Vertex,
        /// Each vertex that was rehung as part of the move, with its new parent, in order.
        rehang: Vec<(Vertex, Vertex)>,
    },
    /// Agents took their best response one after another, outside EQ-P.
    #[non_exhaustive]
    Reroute {
        /// The epoch.
        epoch: u64,
        /// Who moved. They had one path before.
        group: Group,
        /// Their new path, from their vertex to the root.
        path: Vec<Vertex>,
    },
    /// An epoch ended in an equilibrium.
    #[non_exhaustive]
    Settled {
        /// The epoch.
        epoch: u64,
        /// The cost, in ticks. Only a false record states one that is not whole.
        cost: Rational,
    },
    /// An epoch ended with no claim of equilibrium, outside EQ-P.
    #[non_exhaustive]
    Close {
        /// The epoch.
        epoch: u64,
        /// The cost, in ticks. Only a false record states one that is not whole.
        cost: Rational,
    },
    /// The run is complete.
    End,
}

/// With these, your own simulator can write a trace, or be judged by a checker as it runs.
impl Record {
    /// A [`Record::Arrive`].
    pub fn arrive(epoch: u64, groups: Vec<Arrival>) -> Self {
        Self::Arrive { epoch, groups }
    }

    /// A [`Record::Depart`].
    pub fn depart(epoch: u64, groups: Vec<Group>) -> Self {
        Self::Depart { epoch, groups }
    }

    /// A [`Record::Move`].
    pub fn tree_move(
        epoch: u64,
        step: Step,
        vertex: Vertex,
        to: Vertex,
        rehang: Vec<(Vertex, Vertex)>,
    ) -> Self {
        Self::Move { epoch, step, vertex, to, rehang }
    }

    /// A [`Record::Reroute`].
    pub fn reroute(epoch: u64, group: Group, path: Vec<Vertex>) -> Self {
        Self::Reroute { epoch, group, path }
    }

    /// A [`Record::Settled`], at a cost in ticks.
    pub fn settled(epoch: u64, cost: u128) -> Self {
        Self::Settled { epoch, cost: cost.into() }
    }

    /// A [`Record::Close`], at a cost in ticks.
    pub fn close(epoch: u64, cost: u128) -> Self {
        Self::Close { epoch, cost: cost.into() }
    }

    /// The epoch that it belongs to; [`Record::End`] has none.
    pub fn epoch(&self) -> Option<u64> {
        match *self {
            Self::Arrive { epoch, .. }
            | Self::Depart { epoch, .. }
            | Self::Move { epoch, .. }
            | Self::Reroute { epoch, .. }
            | Self::Settled { epoch, .. }
            | Self::Close { epoch, .. } => Some(epoch),
            Self::End => None,
        }
    }
}
