//! Observation 1, and with it all that makes a record possible.

use shapcast_dynamics::Game;
use shapcast_metric::{Rational, Ticks, Vertex};

use super::statement::{Context, Moment, Statement, Verdict};
#[cfg(test)]
use crate::example::Example;
use crate::facts::arithmetic::Part;
use crate::facts::describe::counted;
use crate::facts::edge_loads::EdgeLoads;
use crate::facts::revealed::Revealed;
use crate::facts::tree::Tree;

/// That a record could be replayed is not counted: only a cost that it states, or an engine's own books.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Impossible(&'a str),
    Cost { stated: &'a Rational, actual: u128 },
    Tree(&'a Game, &'a Tree),
    Paths(&'a Game, &'a EdgeLoads),
}

pub(super) struct Observation1;

impl Statement for Observation1 {
    const ID: &'static str = "observation-1";
    const WORDS: &'static str = "The paths are possible, under EQ-P a tree, with the loads and the cost that the agents give them.";
    const PURPOSE: &'static str = "A trace must describe something that can happen. A failure is a false record, or an \
         engine whose books are wrong.";

    type Subject<'a> = Subject<'a>;

    fn when(moment: Moment<'_>) -> Option<Subject<'_>> {
        match moment {
            Moment::Impossible(reason) => Some(Subject::Impossible(reason)),
            Moment::Cost { stated, actual } => Some(Subject::Cost { stated, actual }),
            Moment::TreeAudit { game, tree } => Some(Subject::Tree(game, tree)),
            Moment::PathsAudit { game, edges } => Some(Subject::Paths(game, edges)),
            _ => None,
        }
    }

    fn test(subject: Subject<'_>, Context { revealed, .. }: &mut Context) -> Verdict {
        match subject {
            Subject::Impossible(reason) => Verdict::refuses(reason),
            Subject::Cost { stated, actual } => Verdict::require(*stated == actual.into(), || {
                let what = "the stated cost, and the length of the edges in use";
                let comparison = revealed.compare(what, stated.clone(), "=", actual);
                Verdict::breaks(comparison, |[stated, actual]| {
                    format!(
                        "the record states a cost of {stated}, but the edges in use add up to {actual}"
                    )
                })
            }),
            Subject::Tree(game, tree) => test_tree(game, tree, revealed),
            Subject::Paths(game, edges) => test_paths(game, edges, revealed),
        }
    }

    #[cfg(test)]
    fn broken_examples() -> Vec<Verdict> {
        let line = Example::new("r a 3, a b 3");
        let audit = |records: &Example, engine: &Example| records.audit::<Self>(&engine.game());
        let starting = |start| line.clone().start(start);
        let (tree, paths) = (starting("a:r b:a"), starting("a:r b:a").non_eq_p());
        vec![
            line.verdict::<Self>("arrive a:b"),
            line.verdict::<Self>("arrive a:r; settled 4"),
            audit(&tree, &starting("b:a a:r")),
            audit(&tree, &starting("a:r b:r")),
            audit(&starting("a:r"), &starting("a:r*2")),
            audit(&paths, &starting("a:r b:a*2").non_eq_p()),
            audit(&paths, &starting("a:r*2").non_eq_p()),
        ]
    }
}

/// What the engine holds of one vertex, or should.
#[derive(PartialEq)]
struct Held {
    agents: u64,
    /// The parent, length and load of its edge.
    edge: Option<(Vertex, Ticks, u64)>,
}

impl Held {
    fn describe(&self, revealed: &Revealed) -> String {
        let edge = self.edge.map_or("no edge".into(), |(parent, length, load)| {
            let (length, load) = (revealed.network.unit().length(length), counted(load, "agent"));
            format!(
                "an edge to {} of length {length} that carries {load}",
                revealed.name_of(parent)
            )
        });
        format!("{} and {edge}", counted(self.agents, "agent"))
    }
}

fn test_tree(game: &Game, tree: &Tree, revealed: &Revealed) -> Verdict {
    let Some(engine) = game.tree().filter(|_| game.revealed() == revealed.vertices) else {
        return Verdict::refuses(
            "the engine and the records differ in which vertices are revealed, or in their order",
        );
    };
    for (x, (&v, node)) in revealed.vertices.iter().zip(&tree.nodes).enumerate() {
        let edge = engine.edge(v).map(|edge| (edge.parent(), edge.length(), edge.load()));
        let held = Held { agents: engine.agents(v), edge };
        let edge = tree.parent(x).map(|parent| (revealed.vertices[parent], node.length, node.load));
        let due = Held { agents: node.agents, edge };
        if held != due {
            let (name, held, due) =
                (revealed.name(x), held.describe(revealed), due.describe(revealed));
            return Verdict::refuses(format!(
                "by the engine's books {name} has {held}, but by the records it has {due}"
            ));
        }
    }
    Verdict::require(engine.cost() == tree.cost, || {
        let [held, due] =
            [engine.cost(), tree.cost].map(|cost| revealed.network.unit().length(cost));
        Verdict::refuses(format!(
            "by the engine's books the tree costs {held}, but by the records it costs {due}"
        ))
    })
}

fn test_paths(game: &Game, edges: &EdgeLoads, revealed: &Revealed) -> Verdict {
    let is_known = |(u, v, length, agents)| {
        let ends = revealed.rank(u).zip(revealed.rank(v));
        ends.and_then(|(x, y)| edges.used(x, y)) == Some(Part { length, agents })
    };
    let agrees = game.routing().is_some_and(|routing| {
        routing.edges().all(is_known)
            && (routing.edges().count(), routing.cost()) == (edges.all().count(), edges.cost)
    });
    Verdict::require(agrees, || {
        Verdict::refuses(
            "the engine and the records differ in which edges are in use, or in how many agents they carry",
        )
    })
}
