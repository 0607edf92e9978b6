//! TSPLIB's distance functions, layouts and quirks.

use shapcast_metric::Vertex;

use crate::*;

fn points(kind: &str, points: &[&str]) -> String {
    let lines: String =
        points.iter().zip(1..).map(|(point, id)| format!("{id} {point}\n")).collect();
    let count = points.len();
    format!(
        "TYPE : TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE : {kind} \nNODE_COORD_SECTION\n{lines}EOF\n"
    )
}

fn matrix(layout: &str, numbers: &str) -> String {
    format!(
        "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\n"
    )
}

#[test]
fn info_rounds_as_the_format_does_and_a_run_does_not() {
    let cases = [
        ("EUC_2D", ["0 0", "1.5e0 2"], "3", "2.5"),
        ("EUC_3D", ["0 0 0", "0.8 1.6 1.6"], "2", "2.4"),
        ("CEIL_2D", ["0 0", "-0.66 0.88"], "2", "1.1"),
        ("MAN_2D", ["0 0", "1.3 1.3"], "3", "2.6"),
        ("MAN_3D", ["0 0 0", "1 2 3.2"], "6", "6.2"),
        ("MAX_2D", ["0 0", "1 2.6"], "3", "2.6"),
        ("MAX_3D", ["0 0 0", "1 2 7.4"], "7", "7.4"),
        ("ATT", ["0 0", "10.1 30.3"], "11", "10.1"),
        ("XRAY1", ["350 0 0", "10 3 4"], "2000", "2000"),
        ("XRAY2", ["350 0 0", "10 30 4"], "2000", "2000"),
        ("XRAY2", ["0 0 0", "0 0 2.3"], "200", "200"),
    ];
    for (kind, places, stated, exact) in cases {
        let text = points(kind, &places);
        assert_eq!(
            (mst(&text), distance(&rooted(&text), "1", "2")),
            (stated.into(), exact.into()),
            "{kind}"
        );
    }
}

/// A degree on TSPLIB's sphere is 111.3239 km.
#[test]
fn geo_is_degrees_and_minutes_with_the_degrees_truncated() {
    let text = points("GEO", &["0.00 0.54", "0.00 -0.54"]);
    assert_eq!(mst(&text), "201");
    assert!(distance(&rooted(&text), "1", "2").starts_with("200.38"));
    assert_eq!(distance(&rooted(&text), "1", "1"), "0");
    assert_eq!(instance(&text).triangle_violations(), Some(0));
    assert_noted(&rooted(points("GEO", &["0 0", "0 0.75"])), "GEOM");
}

#[test]
fn geom_is_decimal_degrees_and_metres() {
    let text = points("GEOM", &["0 0.5", "0 -0.5"]);
    assert_eq!(mst(&text), "111324");
    assert!(distance(&rooted(&text), "1", "2").starts_with("111323.8"));
    // Otherwise a trace would have to hold every pair.
    let network = rooted(&text).network().clone();
    assert_eq!(
        network.metric().structure().points().map(|points| points.unit()),
        Some(network.unit())
    );
}

#[test]
fn every_layout_gives_the_same_matrix() {
    let layouts = [
        ("FULL_MATRIX", "0 11 12 13 11 0 14\n15 12 14 0 16 13 15 16 0"),
        ("UPPER_ROW", "11 12 13 14 15 16"),
        ("LOWER_COL", "11 12 13 14 15 16"),
        ("LOWER_ROW", "11 12 14 13 15 16"),
        ("UPPER_COL", "11 12 14 13 15 16"),
        ("UPPER_DIAG_ROW", "0 11 12 13 0 14 15 0 16 0"),
        ("LOWER_DIAG_COL", "0 11 12 13 0 14 15 0 16 0"),
        ("LOWER_DIAG_ROW", "0 11 0 12 14 0 13 15 16 0"),
        ("UPPER_DIAG_COL", "9999 11 9999 12 14 9999 13 15 16 9999"),
    ];
    for (layout, numbers) in layouts {
        let read = rooted(matrix(layout, numbers));
        let pairs = [("1", "2"), ("1", "3"), ("1", "4"), ("2", "3"), ("2", "4"), ("4", "3")];
        assert_eq!(
            pairs.map(|(u, v)| distance(&read, u, v)),
            ["11", "12", "13", "14", "15", "16"],
            "{layout}"
        );
    }
}

#[test]
fn a_matrix_is_counted_as_stated_and_then_closed() {
    let text = matrix("UPPER_ROW", "1 9 9 1 9 0");
    assert_eq!(instance(&text).triangle_violations(), Some(3));
    assert_eq!(rooted(&text).network().closure().unwrap().changed_pairs(), 3);
    let lopsided = matrix("FULL_MATRIX", "0 1 1 1\n1 0 1 1\n1 2 0 1\n1 1 1 0");
    assert_refused(&lopsided, &["in:7", "directed", "--undirected"]);
    assert_eq!(
        distance(&rooted_with(&lopsided, &Options::new().with_undirected(true)), "3", "2"),
        "1"
    );
}

#[test]
fn ids_may_start_at_zero_and_eof_may_be_missing() {
    let text = "comment: a: b\nCOMMENT: c\nTYPE: TSP (X)\nDIMENSION:2\nedge_weight_type: euc_2d\n\
                FIXED_EDGES_SECTION\n0 1\n-1\nNODE_COORD_SECTION :\n 000 0 0\n\n001\t3 4\nDEPOT_SECTION\n1\n-1";
    let read = rooted(text);
    assert_eq!(distance(&read, "0", "1"), "5");
    assert_eq!(read.network().name(read.root()), "1");
}

#[test]
fn display_data_is_for_drawing_only() {
    let text =
        matrix("UPPER_ROW", "1 1 1 1 1 1\nDISPLAY_DATA_SECTION\n1 0 0\n2 50 60\n3 7 7\n4 9 9");
    let read = rooted(text);
    assert_eq!(distance(&read, "1", "2"), "1");
    assert_eq!(read.network().position(Vertex::new(1)), Some([50.0, 60.0]));
}

#[test]
fn faults_are_refused_with_their_line() {
    let good = points("EUC_2D", &["0 0", "3 4"]);
    assert_refused(good.replace("DIMENSION: 2", "DIMENSION: 3"), &["in:2", "lists 2 points"]);
    assert_refused(good.replace("DIMENSION: 2", "DIMENSION: 99999999999"), &["in:2", "limit"]);
    assert_refused(good.replace("3 4", "NaN 4"), &["in:6", "NaN"]);
    assert_refused(good.replace("3 4", "3 4 5"), &["in:6", "2 coordinates"]);
    assert_refused(good.replace("2 3 4", "1 3 4"), &["in:6", "twice"]);
    assert_refused(good.replace("EUC_2D", "SPECIAL"), &["in:3", "SPECIAL"]);
    assert_refused(good.replace("TSP", "TOUR"), &["in:1", "TOUR"]);
    assert_refused(good.repeat(2), &["in:8", "after EOF"]);
    assert_refused(points("GEO", &["0 0", "95 0"]), &["in:6", "latitude"]);
    assert_refused(matrix("UPPER_ROW", "1 2 3 4 5"), &["in:1", "needs 6 numbers"]);
    assert_refused(matrix("UPPER_ROW", "1 2 3\nfar 5 6"), &["in:6", "far"]);
    assert_refused(matrix("UPPER_ROW", "1 2 3 4 5 6").replace(": 4", ": 2000000"), &["lists 6"]);
}

/// The search for the MST skips most pairs, and rounding makes many ties.
#[test]
fn the_mst_of_many_points_equals_that_of_all_pairs() {
    let mut state = 7u64;
    let mut draw = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((state >> 33) % 160) as f64 / 4.0
    };
    let places: Vec<_> = (0..300).map(|_| [draw(), draw()]).collect();
    let lines: Vec<_> = places.iter().map(|[x, y]| format!("{x} {y}")).collect();
    let lines: Vec<_> = lines.iter().map(String::as_str).collect();
    type Formula = fn(f64, f64) -> f64;
    let formulas: [(&str, Formula); 3] = [
        ("EUC_2D", |x, y| (x * x + y * y).sqrt().round()),
        ("MAN_2D", |x, y| (x.abs() + y.abs()).round()),
        ("ATT", |x, y| ((x * x + y * y) / 10.0).sqrt().ceil()),
    ];
    for (kind, formula) in formulas {
        let pairs =
            places.iter().flat_map(|a| places.iter().map(|b| formula(a[0] - b[0], a[1] - b[1])));
        let numbers: Vec<_> = pairs.map(|length| length.to_string()).collect();
        let all_pairs = matrix("FULL_MATRIX", &numbers.join(" ")).replace(": 4", ": 300");
        assert_eq!(mst(points(kind, &lines)), mst(all_pairs), "{kind}");
    }
}
