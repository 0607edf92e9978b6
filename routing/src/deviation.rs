//! The witness that a state is no equilibrium.

use shapcast_metric::{Rational, Vertex};

/// An agent that can lower its share, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deviation {
    pub(crate) agent: u64,
    pub(crate) path: Vec<Vertex>,
    pub(crate) saving: Rational,
}

impl Deviation {
    /// The agent's vertex.
    pub fn at(&self) -> Vertex {
        self.path[0]
    }

    /// Which of the agents there it is, counted from 0 in order of arrival.
    pub fn agent(&self) -> u64 {
        self.agent
    }

    /// The better path, from the agent's vertex to the root.
    pub fn path(&self) -> &[Vertex] {
        &self.path
    }

    /// By how many ticks the agent's share would fall.
    pub fn saving(&self) -> &Rational {
        &self.saving
    }
}
