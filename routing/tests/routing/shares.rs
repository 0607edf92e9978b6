use dashu_ratio::RBig;
use quickcheck::{Gen, QuickCheck, Testable};
use shapcast_routing::metric::Rational;
use shapcast_routing::{Potential, Share, Term};

type Terms = Vec<(u64, u64)>;

fn check(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 3)).tests(500).quickcheck(law);
}

/// Brings arbitrary numbers to the range of lengths and loads; `scale` picks small or large loads.
fn in_range(terms: Terms, scale: u8) -> Terms {
    let loads = 10u64.pow(u32::from(scale % 10));
    terms.into_iter().map(|(c, n)| (c % 10u64.pow(15), n % loads + 1)).collect()
}

fn share(terms: &[(u64, u64)]) -> Share {
    terms.iter().map(|&(c, n)| Term::new(c, n)).collect()
}

fn plain(terms: &[(u64, u64)]) -> RBig {
    terms.iter().fold(RBig::ZERO, |sum, &(c, n)| sum + RBig::from_parts(c.into(), n.into()))
}

#[test]
fn shares_compare_as_plain_rationals_do() {
    fn law(left: Terms, right: Terms, scale: u8) -> bool {
        let (left, right) = (in_range(left, scale), in_range(right, scale));
        share(&left).cmp(&share(&right)) == plain(&left).cmp(&plain(&right))
    }
    check(law as fn(_, _, _) -> bool);
}

#[test]
fn a_sum_written_another_way_ties_exactly() {
    fn law(terms: Terms, scale: u8) -> bool {
        let terms = in_range(terms, scale);
        let split = |&(c, n): &(u64, u64)| [(c / 3 * 7, n * 7), (c - c / 3, n)];
        share(&terms) == share(&terms.iter().rev().flat_map(split).collect::<Terms>())
    }
    check(law as fn(_, _) -> bool);
}

#[test]
fn a_gap_of_one_part_in_ten_to_the_25_is_seen() {
    fn law(terms: Terms, scale: u8) {
        let with = |n| [in_range(terms.clone(), scale), vec![(10_000_000, 1), (1, n)]].concat();
        let (more, less) = (with(1_000_000_000), with(1_000_000_001));
        assert!((plain(&more) - plain(&less)) * RBig::from(10u128.pow(25)) < plain(&more));
        assert!(share(&less) < share(&more) && share(&more) > share(&less));
    }
    check(law as fn(_, _));
}

#[test]
fn seven_times_the_lengths_is_seven_times_the_share() {
    fn law(terms: Terms, scale: u8) -> bool {
        let terms = in_range(terms, scale);
        let scaled: Terms = terms.iter().map(|&(c, n)| (7 * c, n)).collect();
        share(&scaled).exact() == share(&terms).exact() * Rational::from(7)
    }
    check(law as fn(_, _) -> bool);
}

#[test]
fn the_potential_is_its_sum_of_harmonic_numbers() {
    fn law(edges: Vec<(u16, u8)>) {
        let edges: Terms = edges.into_iter().map(|(c, n)| (c.into(), n.into())).collect();
        let terms: Terms = edges.iter().flat_map(|&(c, n)| (1..=n).map(move |i| (c, i))).collect();
        let (potential, sum) = (Potential::of_edges(edges), share(&terms).exact());
        assert!((potential.to_f64() - sum.to_f64()).abs() <= 1e-12 * sum.to_f64());
        assert_eq!(potential.exact(), Some(sum));
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(6, 4)).tests(40).quickcheck(law as fn(_));
    assert_eq!(Potential::of_edges([(1, 1_000_000_000)]).exact(), None);
}
