//! The paper's "any": who picks among the moves that it allows.

use shapcast_metric::{Rational, Ticks, Vertex};
use shapcast_routing::{Edge, Share, Tree};

use crate::Step;
use crate::dice::Dice;

/// A new edge that a vertex may take.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_dynamics::metric::{Graph, Vertex};
/// use shapcast_dynamics::{Decision, Epoch, Game, Options};
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut game = Game::new(Arc::new(metric), r, Options::default())?;
/// game.begin(&Epoch::new().arrive(a).arrive(b))?;
/// let mut offered = Vec::new();
/// let mut note = |decision: &Decision| {
///     offered.extend(decision.candidates().iter().map(|edge| (edge.vertex(), edge.to(), edge.length())));
///     0
/// };
/// while game.step_with(&mut note).is_some() {}
/// assert_eq!(offered, [(a, b, 1), (b, a, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) vertex: Vertex,
    pub(crate) to: Vertex,
    pub(crate) length: Ticks,
}

impl Candidate {
    pub(crate) fn new(tree: &Tree, vertex: Vertex, to: Vertex) -> Self {
        Self { vertex, to, length: tree.metric().distance(vertex, to) }
    }

    /// The vertex that would move, be rehung or arrive.
    pub fn vertex(&self) -> Vertex {
        self.vertex
    }

    /// Its new parent.
    pub fn to(&self) -> Vertex {
        self.to
    }

    /// The length of the new edge.
    pub fn length(&self) -> Ticks {
        self.length
    }
}

/// A point where EQ-P allows two or more things.
///
/// ```
/// use shapcast_dynamics::{Decision, Options, Scenario, Step};
///
/// let scenario = Scenario::from_json(
///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
///         "metric": {"edges": [["r", "a", 10], ["r", "b", 10], ["a", "b", 1]]}}"#,
/// )?;
/// let (mut run, mut asked) = (scenario.play(Options::default()), Vec::new());
/// let mut note = |decision: &Decision| {
///     asked.push((decision.step(), decision.candidates().len(), decision.tree().cost()));
///     0
/// };
/// while run.next_with(&mut note).is_some() {}
/// assert_eq!(asked, [(Some(Step::Balanced), 2, 20)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Decision<'a> {
    pub(crate) step: Option<Step>,
    pub(crate) candidates: &'a [Candidate],
    pub(crate) tree: &'a Tree,
}

impl Decision<'_> {
    /// The step that picks a move; `None` for a tie among a newcomer's best responses or in a rehang.
    pub fn step(&self) -> Option<Step> {
        self.step
    }

    /// What is allowed, in the order of [`Choice::First`](crate::Choice::First).
    pub fn candidates(&self) -> &[Candidate] {
        self.candidates
    }

    /// The tree at this moment.
    pub fn tree(&self) -> &Tree {
        self.tree
    }

    /// What the first agent to make this move saves, in ticks; those who follow save more. It is zero
    /// where no move is being picked: among a newcomer's best responses, and in a rehang.
    ///
    /// ```
    /// use shapcast_dynamics::{Decision, Options, Rules, Scenario};
    ///
    /// let twins = Scenario::from_json(
    ///     r#"{"version": 1, "root": "r", "epochs": [{"arrive": ["a", "b"]}],
    ///         "metric": {"edges": [["r", "a", 10], ["r", "b", 12], ["a", "b", 3]]}}"#,
    /// )?;
    /// let mut gains = Vec::new();
    /// let mut look = |decision: &Decision| {
    ///     gains.extend(decision.candidates().iter().map(|candidate| decision.gain(candidate)));
    ///     0
    /// };
    /// let mut run = twins.play(Options::default().with_rules(Rules::Free));
    /// while run.next_with(&mut look).is_some() {}
    /// // 10 - (3 + 12/2) for `a`, and 12 - (3 + 10/2) for `b`.
    /// assert_eq!(gains, [1u64.into(), 4u64.into()]);
    /// # Ok::<(), shapcast_dynamics::Error>(())
    /// ```
    pub fn gain(&self, &Candidate { vertex, to, length }: &Candidate) -> Rational {
        let (Some(_), Some(top)) = (self.step, self.tree.common_ancestor(vertex, to)) else {
            return Rational::ZERO;
        };
        let old: Share = self.tree.path_to(vertex, top).map(Edge::share).collect();
        let new: Share = self.tree.path_to(to, top).map(Edge::price).collect();
        old.exact() - new.exact() - length.into()
    }
}

/// Your own rule for the "any" choices of EQ-P; see [`Game::step_with`](crate::Game::step_with).
/// A closure `FnMut(&Decision) -> usize` is one. It is asked only where there are two or more candidates.
///
/// Under [`Rules::Free`](crate::Rules) the candidates are all the improving moves, so it is the whole rulebook.
///
/// ```
/// use std::sync::Arc;
/// use shapcast_dynamics::metric::{Graph, Vertex};
/// use shapcast_dynamics::{Chooser, Decision, Epoch, Game, Options};
///
/// struct Last;
///
/// impl Chooser for Last {
///     fn choose(&mut self, decision: &Decision<'_>) -> usize {
///         decision.candidates().len() - 1
///     }
/// }
///
/// let [r, a, b] = [0, 1, 2].map(Vertex::new);
/// let metric = Graph::new(3, [(r, a, 10), (r, b, 10), (a, b, 1)])?;
/// let mut game = Game::new(Arc::new(metric), r, Options::default())?;
/// game.begin(&Epoch::new().arrive(a).arrive(b))?;
/// while game.step_with(&mut Last).is_some() {}
/// assert_eq!(game.parents(), Some(vec![(a, r), (b, a)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Chooser {
    /// The index of the candidate to take. The game panics if it is out of range.
    fn choose(&mut self, decision: &Decision<'_>) -> usize;
}

impl<F: FnMut(&Decision<'_>) -> usize> Chooser for F {
    fn choose(&mut self, decision: &Decision<'_>) -> usize {
        self(decision)
    }
}

/// Which of the candidates a picker needs to see. It may be shown more.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wanted {
    First,
    All,
}

pub(crate) enum Picker<'a> {
    First,
    Random(&'a mut Dice),
    Custom(&'a mut dyn Chooser),
}

impl Picker<'_> {
    pub(crate) fn wanted(&self) -> Wanted {
        match self {
            Self::First => Wanted::First,
            Self::Random(_) | Self::Custom(_) => Wanted::All,
        }
    }
}
