//! True evidence is confirmed, and each kind of forgery is refused.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use shapcast_metric::{Geometry, Matrix, Points, SpanningTree, Vertex};

use super::*;

const A: Vertex = Vertex::new(0);
const B: Vertex = Vertex::new(1);
const C: Vertex = Vertex::new(2);
const HUB: Vertex = Vertex::new(3);
const FAR: Vertex = Vertex::new(4);
const UNREVEALED: Vertex = Vertex::new(5);
const NOWHERE: Vertex = Vertex::new(6);

/// Three terminals, 5 apart and 3 from a hub, so the optimum is 9.
struct Star {
    graph: Graph,
    metric: Arc<dyn Metric>,
    spanning: SpanningTree,
}

impl Star {
    const REVEALED: [Vertex; 5] = [A, B, C, HUB, FAR];

    fn new() -> Self {
        let rim = [(A, B, 5), (B, C, 5), (A, C, 5), (C, FAR, 20), (A, UNREVEALED, 1)];
        let graph = Graph::new(6, rim.into_iter().chain([A, B, C].map(|v| (v, HUB, 3)))).unwrap();
        let spanning = minimum_spanning_tree(&graph, &Self::REVEALED);
        Self { metric: Arc::new(graph.clone()), graph, spanning }
    }

    fn complete(&self) -> Instance<'_> {
        let edges = Edges::Complete { vertices: &Self::REVEALED, spanning: &self.spanning };
        Instance::new(&self.metric, edges, &[A, B, C])
    }

    fn links(&self) -> Instance<'_> {
        Instance::new(&self.metric, Edges::Links(&self.graph), &[A, B, C])
    }
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Refusal>, words: &str) {
    let Refusal(reason) = outcome.unwrap_err();
    assert!(reason.contains(words), "{reason}");
}

#[test]
fn forged_trees_are_refused() {
    let star = Star::new();
    let [a, b, c] = [A, B, C].map(|v| (v, HUB, 3));
    for instance in [star.complete(), star.links()] {
        assert_eq!(tree::cost(&instance, &[a, b, c]), Ok(9));
        assert_refused(tree::cost(&instance, &[a, b]), "does not join");
        assert_refused(tree::cost(&instance, &[a, b, (C, HUB, 2)]), "no edge");
        assert_refused(tree::cost(&instance, &[a, b, c, (A, B, 5)]), "cycle");
        assert_refused(tree::cost(&instance, &[a, b, c, (A, NOWHERE, 0)]), "no edge");
    }
    let (unrevealed, jump) = ([a, b, c, (A, UNREVEALED, 1)], [a, b, c, (A, FAR, 25)]);
    assert_refused(tree::cost(&star.complete(), &unrevealed), "no edge");
    assert_eq!(tree::cost(&star.links(), &unrevealed), Ok(10));
    assert_refused(tree::cost(&star.links(), &jump), "no edge");
    assert_eq!(tree::cost(&star.complete(), &jump), Ok(34));
}

#[test]
fn forged_moats_are_refused() {
    let star = Star::new();
    let of_b: moats::Moat = (B, &[(B, 5), (HUB, 2)]);
    for instance in [star.complete(), star.links()] {
        let with_c = |depths| moats::bound(&instance, A, &[of_b, (C, depths)]);
        assert_eq!(with_c(&[(C, 4), (HUB, 1), (FAR, 4)]), Ok(9));
        assert_eq!(with_c(&[(HUB, 1)]), Ok(5));
        // Each moat is feasible alone, but both descend from the root to the hub.
        assert_refused(with_c(&[(C, 5), (HUB, 2)]), "from #0 to #3");
        assert_refused(with_c(&[(C, 4)]), "from #3 to #2");
        assert_refused(with_c(&[(C, 1), (FAR, 22)]), "from #2 to #4");
        assert_refused(with_c(&[(A, 1), (B, 1), (C, 1), (HUB, 1)]), "#0 cannot be");
        assert_refused(with_c(&[(C, 1), (C, 2)]), "#2 cannot be");
        assert_refused(with_c(&[(C, u128::MAX)]), "#2 cannot be");
        assert_refused(with_c(&[(NOWHERE, 1)]), "#6 cannot be");
        assert_refused(moats::bound(&instance, A, &[(FAR, &[(FAR, 20)])]), "no terminal");
        assert_refused(moats::bound(&instance, FAR, &[of_b]), "no terminal");
    }
}

#[test]
fn spanning_trees_give_the_bounds_worked_out_by_hand() {
    let star = Star::new();
    assert_eq!(spanning::all_less_ties(&star.complete()), Ok(29 - 23));
    assert_refused(spanning::all_less_ties(&star.links()), "links");
    assert_eq!(spanning::tour(&star.complete()), 8);
}

#[test]
fn figures_that_the_evidence_does_not_bear_out_are_refused() {
    let claimed = Claimed { lower: 9, upper: 10, certified: 8 };
    assert_refused(claimed.against(8, 11, 20), "the tree costs 11");
    assert_refused(claimed.against(7, 10, 20), "shows 7");
    assert_refused(claimed.against(8, 10, 8), "lower bound");
    assert_refused(Claimed { lower: 11, ..claimed }.against(8, 10, 20), "lower bound");
    assert_refused(Claimed { lower: 7, ..claimed }.against(8, 10, 20), "lower bound");
    let optimum = claimed.against(8, 10, 18).unwrap();
    assert_eq!((optimum.confirmed(), optimum.is_exact()), (8, false));
    assert_eq!(optimum.ratio(18), Some([Rational::new(9, 5), 2.into()]));
    assert!(claimed.against(8, 10, 9).unwrap().is_exact(), "the run's own network is a bound too");
}

#[test]
fn an_optimum_of_zero_gives_a_ratio_only_to_a_cost_of_zero() {
    let ratio = |cost| {
        Claimed { lower: 0, upper: 0, certified: 0 }.against(0, 0, cost).unwrap().ratio(cost)
    };
    assert_eq!((ratio(0), ratio(1)), (Some([Rational::ONE, Rational::ONE]), None));
}

/// A small side gives ties and coincident points, where the two tests of an edge could part ways.
fn random_metric(below: &mut impl FnMut(usize) -> usize, count: usize) -> Arc<dyn Metric> {
    let side = [4, 12, 1000][below(3)];
    let places: Vec<_> = (0..count).map(|_| [0; 2].map(|_| below(side) as i64)).collect();
    let link = |v: usize| (Vertex::new(v), Vertex::new(below(v)), below(side) as u64);
    let graph = Graph::new(count, (1..count).chain(1..count).map(link)).unwrap();
    match below(4) {
        0 => Arc::new(Points::from_ticks(Geometry::Euclidean, places).unwrap()),
        1 => Arc::new(Points::from_ticks(Geometry::Manhattan, places).unwrap()),
        2 => Arc::new(Matrix::from_metric(&graph)),
        _ => Arc::new(graph),
    }
}

#[test]
fn the_solver_is_confirmed_on_random_instances() {
    let mut dice = SplitMix64::seed_from_u64(1);
    let mut below = |limit: usize| (dice.next_u64() % limit as u64) as usize;
    let mut kinds = std::collections::HashSet::new();
    for _ in 0..600 {
        let vertices: Vec<_> = Vertex::all(2 + below(60)).collect();
        let terminals = &vertices[below(vertices.len())..];
        let count = vertices.len() + 10 * below(2);
        let metric = random_metric(&mut below, count);
        let spanning = minimum_spanning_tree(&*metric, &vertices);
        for effort in [0, 1] {
            let bounds = steiner::in_metric(&metric, &spanning, terminals, effort).unwrap();
            let edges = Edges::Complete { vertices: &vertices, spanning: &spanning };
            Optimum::confirm(&Instance::new(&metric, edges, terminals), &bounds, u128::MAX)
                .unwrap();
            kinds.insert(std::mem::discriminant(bounds.certificate()));
            if let Some(graph) = metric.structure().graph() {
                let bounds = steiner::in_graph(count, graph.edges(), terminals, effort).unwrap();
                let instance = Instance::new(&metric, Edges::Links(graph), terminals);
                Optimum::confirm(&instance, &bounds, u128::MAX).unwrap();
            }
        }
    }
    assert_eq!(kinds.len(), 3);
}
