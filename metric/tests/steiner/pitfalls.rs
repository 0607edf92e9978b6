//! Inputs on which other Steiner codes have gone wrong.

use shapcast_metric::MAX_DISTANCE;
use shapcast_metric::steiner::Error;

use crate::*;

#[track_caller]
fn optimum(count: usize, edges: &[Edge], terminals: &[usize]) -> u128 {
    let bounds = solve(count, edges, terminals, 1);
    assert!(bounds.is_exact(), "{bounds:?}");
    bounds.upper()
}

#[test]
fn parallel_edges_listed_both_ways_count_as_the_shortest() {
    let edges = [(0, 1, 9), (1, 0, 4), (0, 1, 6), (2, 1, 7), (1, 2, 3), (2, 1, 3), (1, 1, 0)];
    assert_eq!(optimum(3, &edges, &[0, 2]), 7);
}

#[test]
fn a_part_with_no_terminal_is_ignored() {
    assert_eq!(optimum(7, &[(0, 1, 1), (2, 3, 5), (3, 4, 5), (5, 0, 1)], &[4, 2]), 10);
}

#[test]
fn chains_of_leaves_that_are_no_terminals_are_not_bought() {
    let edges = [(0, 1, 5), (1, 2, 5), (1, 3, 1), (3, 4, 0), (4, 5, 1), (2, 6, 0), (6, 7, 0)];
    assert_eq!(solve(8, &edges, &[0, 2], 1).tree().len(), 2);
    assert_eq!(optimum(8, &edges, &[0, 2]), 10);
}

#[test]
fn a_cheaper_hub_is_found_though_no_shortest_path_passes_it() {
    let ring = (0..6).map(|v| (v, (v + 1) % 6, 19));
    let edges: Vec<_> = ring.chain((0..6).map(|v| (v, 6, 15))).collect();
    assert_eq!(solve(7, &edges, &[0, 1, 2, 3, 4, 5], 0).upper(), 95);
    assert_eq!(optimum(7, &edges, &[0, 1, 2, 3, 4, 5]), 90);
}

#[test]
fn one_terminal_or_one_listed_twice_costs_nothing_more() {
    let edges = [(0, 1, 2), (1, 2, 3)];
    for terminals in [&[][..], &[1], &[2, 2]] {
        assert_eq!(optimum(3, &edges, terminals), 0);
    }
    assert_eq!(optimum(3, &edges, &[2, 0, 2, 0]), 5);
}

#[test]
fn edges_of_length_zero_make_no_cycle_and_may_give_an_optimum_of_zero() {
    let edges = [(0, 1, 0), (1, 2, 0), (2, 0, 0), (2, 3, 0), (3, 0, 0), (3, 4, 6), (1, 4, 7)];
    assert_eq!(optimum(5, &edges, &[0, 1, 3]), 0);
    assert_eq!(optimum(5, &edges, &[0, 1, 4]), 6);
}

#[test]
fn of_tied_routes_only_one_is_bought() {
    let diamond = [(0, 1, 2), (0, 2, 2), (1, 3, 2), (2, 3, 2)];
    let edges = [&diamond[..], &[(3, 4, 5), (3, 5, 5), (0, 6, 5), (0, 7, 5)]].concat();
    assert_eq!(optimum(8, &edges, &[4, 5, 6, 7]), 24);
}

#[test]
fn sums_past_2_to_the_53_tell_one_tick_apart() {
    let spoke = 1 << 54;
    for (saving, cost) in [(1, 6 * spoke - 1), (0, 6 * spoke)] {
        let star = [(0, 3, 2 * spoke), (1, 3, 2 * spoke), (2, 3, 2 * spoke - saving)];
        let edges = [&star[..], &[(0, 1, 3 * spoke), (1, 2, 3 * spoke)]].concat();
        assert_eq!(optimum(4, &edges, &[0, 1, 2]), u128::from(cost));
    }
}

#[test]
fn sums_past_2_to_the_64_do_not_wrap() {
    let mut ring: Vec<_> = (0..18).map(|v| (v, (v + 1) % 18, MAX_DISTANCE)).collect();
    ring[0].2 -= 1;
    assert_eq!(optimum(18, &ring, &[0, 6, 12]), 12 * u128::from(MAX_DISTANCE) - 1);
}

#[test]
fn bad_input_is_refused() {
    let [a, b, c] = [0, 1, 2].map(Vertex::new);
    assert_eq!(try_solve(3, &[(0, 1, 1)], &[0, 2], 1), Err(Error::Apart(a, c)));
    assert_eq!(try_solve(2, &[(0, 2, 1)], &[0], 1), Err(Error::NoSuchVertex(c)));
    assert_eq!(try_solve(2, &[(0, 1, 1)], &[2], 1), Err(Error::NoSuchVertex(c)));
    assert_eq!(try_solve(2, &[(0, 1, MAX_DISTANCE + 1)], &[0, 1], 1), Err(Error::TooLong(a, b)));
}
