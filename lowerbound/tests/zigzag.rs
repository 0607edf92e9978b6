//! `G_m` against the counts that the paper gives.

use shapcast_lowerbound::LowerBound;

#[test]
fn the_graph_and_the_schedule_have_the_papers_sizes() {
    for m in 1..=6u64 {
        let g = LowerBound::new(m as u32).unwrap();
        assert_eq!(g.graph().node_count() as u64, m * m * (m + 1) + 1);
        assert_eq!(g.graph().edge_count() as u64, m * m * (m + 1) + m.pow(3) * (m - 1) / 2);
        assert_eq!(g.schedule().count() as u64, g.epoch_count());
        let arrivals: u64 = g.schedule().map(|epoch| epoch.arrivals()[0].agents()).sum();
        assert_eq!(arrivals, m.pow(6) + m.pow(3));
    }
    assert!(LowerBound::new(0).is_err() && LowerBound::new(LowerBound::MAX_M + 1).is_err());
}

#[test]
fn a_canonical_path_swaps_its_indices_between_layers() {
    let g = LowerBound::new(3).unwrap();
    let path = g.canonical_path(g.network().vertex("v^3_1_2").unwrap());
    let names: Vec<_> = path.iter().map(|&v| g.network().name(v)).collect();
    assert_eq!(names, ["v^3_1_2", "v^2_2_1", "v^1_1_2", "v^0_1_2", "r"]);
}
