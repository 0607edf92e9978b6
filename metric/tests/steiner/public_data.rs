//! Track 1 of PACE 2018, in the folder `pace` of `SHAPCAST_DATA`, with its optima in `optima.csv`.

use std::fs::read_to_string;
use std::path::Path;

use crate::*;

#[test]
#[ignore = "needs the public data"]
fn public_data_has_its_published_optima_within_the_bounds() {
    let data =
        std::env::var_os("SHAPCAST_DATA").expect("SHAPCAST_DATA must name the data's folder");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(data).join("pace");
    let mut gaps = Vec::new();
    for row in read_to_string(folder.join("optima.csv")).unwrap().lines().skip(1) {
        let [file, _, optimum] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (mut count, mut edges, mut terminals) = (0, Vec::new(), Vec::new());
        for line in read_to_string(folder.join(file)).unwrap().lines() {
            let number = |word: &str| word.parse::<usize>().unwrap();
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["Nodes", nodes] => count = number(nodes) + 1,
                ["E", u, v, length] => edges.push((number(u), number(v), number(length) as Ticks)),
                ["T", v] => terminals.push(number(v)),
                _ => {}
            }
        }
        let bounds = solve(count, &edges, &terminals, 1);
        assert!((bounds.lower()..=bounds.upper()).contains(&optimum.parse().unwrap()), "{file}");
        if terminals.len() <= 14 {
            assert!(bounds.is_exact(), "{file}");
        } else {
            gaps.push(bounds.upper() as f64 / bounds.lower() as f64 - 1.0);
        }
    }
    gaps.sort_by(f64::total_cmp);
    assert!(gaps[gaps.len() / 2] <= 0.03, "{gaps:?}");
}
