//! Small games and runs for tests, in a short notation.
//!
//! Edges are `"r a 10, a b 1"`, and the root is `r`. A vertex with its parent is `a:r`, a path is `b>a>r`,
//! and `*3` after either gives the agents. Records are parted by `;`: `arrive a:r b:r`, `depart a*2`,
//! `move 2 u:r v:u` with its rehangs last, `reroute b>r`, `settled`, `close` and `end`.

use std::sync::Arc;

use shapcast_dynamics::trace::Header;
use shapcast_dynamics::{
    Arrival, Dynamics, Game, Group, Options, Record, Rules, Scenario, Start, Step,
};
use shapcast_lowerbound::LowerBound;
use shapcast_metric::{Graph, Metric, Network, Ticks, Unit, Vertex};

use crate::facts::arithmetic::Arithmetic;
use crate::facts::context::Context;
use crate::facts::moment::Move;
use crate::facts::snapshot::Snapshot;
use crate::facts::tree::{Node, Tree};
use crate::statements::Statement;
use crate::verdict::Verdict;
use crate::{Checker, Scope, Summary};

#[derive(Clone)]
pub(crate) struct Example {
    network: Network,
    start: Start,
    options: Options,
    scope: Scope,
    claim: Option<u32>,
}

/// Distances as a caller might give them, with no law tested.
pub(crate) struct Unchecked<F>(pub(crate) usize, pub(crate) F);

impl<F: Fn(usize, usize) -> Ticks + Send + Sync> Metric for Unchecked<F> {
    fn vertex_count(&self) -> usize {
        self.0
    }

    fn distance(&self, u: Vertex, v: Vertex) -> Ticks {
        self.1(u.index(), v.index())
    }
}

impl Example {
    pub(crate) fn new(edges: &str) -> Self {
        let mut names = vec!["r".to_owned()];
        let mut vertex = |name: &str| {
            if !names.iter().any(|known| known == name) {
                names.push(name.into());
            }
            Vertex::new(names.iter().position(|known| known == name).unwrap())
        };
        let mut edge = |text: &str| match text.split_whitespace().collect::<Vec<_>>()[..] {
            [u, v, length] => (vertex(u), vertex(v), length.parse().unwrap()),
            _ => panic!("{text:?} is no edge"),
        };
        let edges: Vec<_> = edges.split(',').map(&mut edge).collect();
        let graph = Graph::new(names.len(), edges).unwrap();
        Self::of(Network::from_graph(names, graph, Unit::default()).unwrap())
    }

    pub(crate) fn of(network: Network) -> Self {
        Self {
            network,
            start: Start::new(),
            options: Options::default(),
            scope: Scope::All,
            claim: None,
        }
    }

    /// The vertices `r`, `a` and `b`, at any distances.
    pub(crate) fn of_matrix(rows: [[Ticks; 3]; 3]) -> Self {
        let metric = Arc::new(Unchecked(3, move |u: usize, v: usize| rows[u][v]));
        Self::of(
            Network::new(["r", "a", "b"].map(String::from).into(), metric, Unit::default())
                .unwrap(),
        )
    }

    /// `G_m` under NON-EQ-P, with a header that says so.
    pub(crate) fn lower_bound(m: u32) -> Self {
        Self::of(LowerBound::new(m).unwrap().network().clone()).non_eq_p().claiming(m)
    }

    /// A balanced tree in which `u` moves to the root, and `v` is then stuck below it.
    pub(crate) fn lasso() -> Self {
        Self::lasso_with("r u 1024", "")
    }

    /// The same, with a non-leaf `z` to which the rehang takes `v`.
    pub(crate) fn lasso_with_target() -> Self {
        Self::lasso_with("v z 7, z u 100", "z:u*100")
    }

    pub(crate) fn lasso_with(edges: &str, start: &str) -> Self {
        Self::new(&format!(
            "r u 1024, u p 1000000, p r 1000000, u v 100, v y 1024, y u 1024, {edges}"
        ))
        .start(&format!("p:r*0 u:p*0 y:u*0 v:y*400 {start}"))
    }

    /// A leaf `b` on the cut of a crowd `a`, and another leaf `c` that would make `b` a non-leaf.
    pub(crate) fn leaf_beside_crowd() -> Self {
        Self::new("r a 100, r b 100, a b 1, b c 40, r c 100").start("a:r*2 b:r c:r")
    }

    pub(crate) fn start(self, vertices: &str) -> Self {
        let add = |start: Start, text| match self.group(text) {
            (path, agents) if path.len() == 2 => start.hang(path[0], path[1], agents),
            (path, _) => start.reveal(path[0]),
        };
        Self { start: vertices.split_whitespace().fold(Start::new(), add), ..self }
    }

    pub(crate) fn printed(self) -> Self {
        Self { options: self.options.with_rules(Rules::Paper), ..self }
    }

    pub(crate) fn free(self) -> Self {
        Self { options: self.options.with_rules(Rules::Free), ..self }
    }

    pub(crate) fn non_eq_p(self) -> Self {
        Self { options: self.options.with_dynamics(Dynamics::NonEqP), ..self }
    }

    pub(crate) fn two_phase(self) -> Self {
        Self { options: self.options.with_dynamics(Dynamics::TwoPhase), ..self }
    }

    /// Checked as a large game is.
    pub(crate) fn bare(self) -> Self {
        Self { scope: Scope::Final, ..self }
    }

    pub(crate) fn claiming(self, m: u32) -> Self {
        Self { claim: Some(m), ..self }
    }

    pub(crate) fn header(&self) -> Header {
        let (network, start) = (self.network.clone(), self.start.clone());
        let scenario = Scenario::from_start(network, Vertex::new(0), start, Vec::new()).unwrap();
        self.claim.into_iter().fold(Header::of(&scenario, self.options), Header::with_lower_bound)
    }

    /// The engine, at the start.
    pub(crate) fn game(&self) -> Game {
        Game::from_start(self.network.metric().clone(), Vertex::new(0), &self.start, self.options)
            .unwrap()
    }

    /// The vertices of `a:r*3` or `b>a>r`, and the agents.
    fn group(&self, text: &str) -> (Vec<Vertex>, u64) {
        let (names, agents) = text.split_once('*').unwrap_or((text, "1"));
        let vertices = names.split([':', '>']).map(|name| self.network.find(name).unwrap());
        (vertices.collect(), agents.parse().unwrap())
    }

    fn record(&self, text: &str, epoch: u64, cost: u128) -> Record {
        let words: Vec<_> = text.split_whitespace().collect();
        let arrival = |text: &&str| match self.group(text) {
            (path, agents) if text.contains('>') => Arrival::new(path[0], agents).with_path(path),
            (path, agents) => {
                path[1..].iter().copied().fold(Arrival::new(path[0], agents), Arrival::with_parent)
            }
        };
        let group = |text: &&str| Group::new(self.group(text).0[0], self.group(text).1);
        let hop = |text: &&str| (self.group(text).0[0], self.group(text).0[1]);
        match words[..] {
            ["arrive", ref groups @ ..] => {
                Record::arrive(epoch, groups.iter().map(arrival).collect())
            }
            ["depart", ref groups @ ..] => {
                Record::depart(epoch, groups.iter().map(group).collect())
            }
            ["move", step, first, ref rest @ ..] => {
                let (step, (u, v)) = (step.parse().unwrap(), hop(&first));
                Record::tree_move(epoch, step, u, v, rest.iter().map(hop).collect())
            }
            ["reroute", path] => Record::reroute(epoch, group(&path), self.group(path).0),
            ["settled"] => Record::settled(epoch, cost),
            ["settled", cost] => Record::settled(epoch, cost.parse().unwrap()),
            ["close"] => Record::close(epoch, cost),
            ["end"] => Record::End,
            _ => panic!("{text:?} is no record"),
        }
    }

    /// A checker that has seen these records. Epochs are numbered, and costs stated, as they should be.
    pub(crate) fn checker(&self, records: &str) -> Checker {
        let mut checker = Checker::new(&self.header(), self.scope);
        let mut epoch = 0;
        for text in records.split(';').filter(|text| !text.trim().is_empty()) {
            let record = self.record(text, epoch, checker.clone().finish().cost());
            checker.observe(&record);
            epoch += u64::from(matches!(record, Record::Settled { .. } | Record::Close { .. }));
        }
        checker
    }

    pub(crate) fn summary(&self, records: &str) -> Summary {
        self.checker(&format!("{records}; end")).finish()
    }

    /// The first failure of a statement in these records.
    pub(crate) fn verdict<S: Statement>(&self, records: &str) -> Verdict {
        first_failure::<S>(&self.checker(records))
    }

    /// The first failure of a statement when this engine is held against the start.
    pub(crate) fn audit<S: Statement>(&self, game: &Game) -> Verdict {
        let mut checker = self.checker("");
        checker.audit(game);
        first_failure::<S>(&checker)
    }

    /// The start, worked out but not judged.
    pub(crate) fn state(&self) -> (Context, Box<Snapshot>) {
        let mut context = Context::new(&self.header(), Arithmetic::Filtered);
        let revealed = &mut context.revealed;
        self.start.vertices().iter().for_each(|&(v, ..)| _ = revealed.reveal(v));
        revealed.keep_table(true);
        let node = |(&(_, parent, agents), x): (&(Vertex, Option<Vertex>, u64), usize)| {
            let parent = parent.and_then(|v| revealed.rank(v));
            let length = parent.map_or(0, |y| revealed.distance(x, y));
            Node { parent: parent.map(|y| y as u32), length, agents, load: 0 }
        };
        let nodes =
            [Node::default()].into_iter().chain(self.start.vertices().iter().zip(1..).map(node));
        let state = Snapshot::take(&Tree::new(nodes.collect()), None, &mut context, None);
        (context, state)
    }

    /// Tests a move from the start that names one swap and makes another, whatever the premise.
    pub(crate) fn with_move(
        &self,
        named: &str,
        made: &str,
        test: impl FnOnce(Move<'_>, &mut Context) -> Verdict,
    ) -> Verdict {
        let (mut context, before) = self.state();
        let [swap, made] = [named, made].map(|text| {
            let [u, v] = [0, 1].map(|end| context.revealed.rank(self.group(text).0[end]).unwrap());
            context.swap(u, v)
        });
        let mut tree = before.tree.clone();
        tree.swap(made);
        let swapped = &Snapshot::take(&tree, Some(made.vertex), &mut context, None);
        let step = Step::Balanced;
        test(
            Move { step, swap, before: &before, swapped, rehangs: &[], is_covered: true },
            &mut context,
        )
    }
}

fn first_failure<S: Statement>(checker: &Checker) -> Verdict {
    let finding = checker.findings().iter().find(|finding| finding.check() == S::ID);
    Verdict::unless(finding, |finding| {
        Verdict::fails(finding.message(), finding.compared().to_vec())
    })
}
