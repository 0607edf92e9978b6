//! The cheapest network for the agents of one moment, in the graph that the game is played in.

use shapcast_metric::{Metric, Rational, Ticks, Vertex, minimum_spanning_tree, steiner};

use super::moment::Moment;
use crate::error::{Error, Result};
use crate::text;

pub(super) struct Cheapest {
    pub(super) edges: Vec<(Vertex, Vertex, Ticks)>,
    /// No network costs fewer ticks.
    lower: u128,
}

impl Cheapest {
    pub(super) fn new(moment: &Moment, effort: u32) -> Result<Self> {
        let replay = &moment.replay;
        let (metric, revealed) = (replay.network.metric(), replay.revealed());
        let is_terminal = |v: &Vertex| *v == revealed[0] || replay.agents(*v) > 0;
        let terminals: Vec<_> = revealed.iter().copied().filter(is_terminal).collect();
        let bounds = match &replay.graph {
            Some(graph) => {
                steiner::in_graph(graph.vertex_count(), graph.edges(), &terminals, effort)
            }
            None => {
                let spanning = minimum_spanning_tree(&**metric, revealed);
                steiner::in_metric(metric, &spanning, &terminals, effort)
            }
        };
        let bounds = bounds.map_err(Error::new)?;
        let lower = bounds.lower();
        // Where the search is cut short, the agents may have done better.
        let own = moment.edges.iter().map(|used| (used.ends[0], used.ends[1], used.length));
        let own = Self { edges: own.collect(), lower };
        Ok(if own.cost() < bounds.upper() {
            own
        } else {
            Self { edges: bounds.tree().to_vec(), lower }
        })
    }

    fn cost(&self) -> u128 {
        self.edges.iter().map(|&(_, _, length)| u128::from(length)).sum()
    }

    pub(super) fn heading(&self, moment: &Moment) -> String {
        let name = if self.cost() == self.lower { "The optimum" } else { "The cheapest found" };
        let network = &moment.replay.network;
        format!("{name}: cost {}", text::cost(&network.unit().length(self.cost()), network))
    }

    /// A sentence that sets the agents' cost against the optimum.
    pub(super) fn comparison(&self, moment: &Moment) -> String {
        let unit = moment.replay.network.unit();
        let [lower, upper] = [self.lower, self.cost()].map(|ticks| unit.length(ticks));
        let ratio = |optimum: &Rational| (&moment.replay.cost() / optimum).to_f64();
        if lower == Rational::ZERO {
            return "There is no ratio to a bound of 0 on the optimum.".into();
        }
        if lower == upper {
            return format!("Cost over optimum: {:.4}.", ratio(&upper));
        }
        let range = text::ratio_range(ratio(&upper), ratio(&lower));
        format!("The optimum is not solved; the cost over it is from {range}.")
    }
}
