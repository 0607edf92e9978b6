//! Known distances, and input that must be refused.

use shapcast_metric::*;

const A: Vertex = Vertex::new(0);
const B: Vertex = Vertex::new(1);
const C: Vertex = Vertex::new(2);

fn points(geometry: Geometry, rows: [[&str; 2]; 2]) -> Points {
    Points::new(geometry, &rows.map(|row| row.map(|text| text.parse().unwrap()))).unwrap()
}

fn length(geometry: Geometry, rows: [[&str; 2]; 2]) -> String {
    let points = points(geometry, rows);
    points.unit().length(points.distance(A, B)).to_string()
}

#[test]
fn flat_distances_round_up_to_a_fine_tick() {
    assert_eq!(length(Geometry::Euclidean, [["0", "0"], ["1", "1"]]), "1.41421356238");
    assert_eq!(length(Geometry::PseudoEuclidean, [["0", "0"], ["10", "30"]]), "10");
    assert_eq!(length(Geometry::Manhattan, [["0", "0"], ["1/3", "-2"]]), "7/3");
    assert_eq!(length(Geometry::Chebyshev, [["0", "0"], ["1/3", "-2"]]), "2");
    let far = Points::from_ticks(Geometry::Euclidean, [[0, 0], [100_000_000_000_000_000, 1]]);
    assert_eq!(far.unwrap().distance(A, B), 100_000_000_000_000_001);
}

#[test]
fn coordinates_with_too_many_digits_are_rounded_and_say_so() {
    assert!(
        points(Geometry::Euclidean, [["900", "0"], ["0.00012345678901234567", "1"]]).was_rounded()
    );
    assert!(!points(Geometry::Euclidean, [["900", "0"], ["0.1234567890123", "1"]]).was_rounded());
}

#[test]
fn great_circles_know_the_poles_and_the_date_line() {
    // A quarter of the circle of radius 6371.0088 is 10007.5572210...
    assert_eq!(length(Geometry::GreatCircle, [["0", "0"], ["90", "0"]]), "10007.557222");
    assert_eq!(length(Geometry::GreatCircle, [["90", "10"], ["90", "-170"]]), "0");
    assert_eq!(length(Geometry::GreatCircle, [["12", "180"], ["12", "-180"]]), "0");
}

#[test]
fn text_that_is_no_finite_number_is_refused() {
    for text in ["", ".", "NaN", "inf", "1e999", "1/0", "1/-2", "--1", "1,5", "1_000", "0x10", "1e"]
    {
        assert!(text.parse::<Rational>().is_err(), "{text}");
    }
    assert_eq!("-1.25E+2".parse(), Ok(Rational::from(-125)));
}

#[test]
fn a_refusal_names_the_vertices() {
    let names = ["x", "y#1", "z"].map(String::from);
    let error = Matrix::new(vec![vec![0, 1, 3], vec![1, 0, 1], vec![3, 1, 0]]).unwrap_err();
    assert_eq!(error, Violation::Triangle(A, B, C).into());
    let message = r#"not a metric: the way from "x" to "z" is shorter through "y#1""#;
    assert_eq!(error.with_names(&names), message);
    assert_eq!(Matrix::closed(vec![vec![1]]), Err(Violation::Diagonal(A).into()));
    let directed = Matrix::closed(vec![vec![0, 1], vec![2, 0]]);
    assert_eq!(directed, Err(Violation::Asymmetric(A, B).into()));
    assert_eq!(Graph::new(3, [(A, B, 1)]).unwrap_err(), Error::Disconnected(A, C));
    assert_eq!(Graph::new(2, [(A, B, MAX_DISTANCE)]).unwrap_err(), Error::PathTooLong(A, B));
}

#[cfg(feature = "json")]
#[test]
fn a_network_reads_back_with_the_same_ticks() {
    for text in [
        r#"{"edges": [["r", "a", "7/2"], ["r", "a", "11/3"], ["a", 7, 0.1]], "positions": {"a": [1, 2.5]}}"#,
        r#"{"names": ["r", "a", "b"], "matrix": [[0, 1, 9], [1, 0, 0.5], [9, 0.5, 0]]}"#,
        r#"{"points": [["r", 0, 0], ["a", 1.5, 2], ["b", -3, "1/3"]]}"#,
        r#"{"geometry": "great-circle", "points": [["r", 0, 0], ["a", 51.5, "1/3"], ["b", -33, 151]]}"#,
    ] {
        let first: Network = serde_json::from_str(text).unwrap();
        let second: Network =
            serde_json::from_str(&serde_json::to_string(&first).unwrap()).unwrap();
        assert_eq!((first.names(), first.unit()), (second.names(), second.unit()));
        assert_eq!(Matrix::from_metric(&**first.metric()), Matrix::from_metric(&**second.metric()));
        assert_eq!(first.position(B), second.position(B));
    }
}
