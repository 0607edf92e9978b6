//! Reports are the same however the work is split, and bad ones are refused.

use shapcast_verify::State;
use shapcast_verify::dynamics::{Record, Rules};
use shapcast_verify::sweep::{Report, Shard, Sweep, Verdict};

use crate::only;

/// One check fails often, so the choice of failures to keep is tested too.
fn sweep() -> Sweep {
    let few = |_: &Record, state: &State<'_>| {
        Verdict::at_most("vertices, and 20", (state.revealed().len() as u64).into(), 20u64.into())
    };
    let sweep = only(&["ties", "grid", "fork"], 90).with_check("few", few);
    sweep.with_rules(Rules::Paper).with_effort(40)
}

fn shard(sweep: Sweep, number: u32, count: u32) -> Report {
    reread(&sweep.with_shard(Shard::new(number, count).unwrap()).run())
}

fn reread(report: &Report) -> Report {
    Report::from_json(&report.to_json()).unwrap()
}

#[test]
fn threads_shards_and_resuming_change_no_byte() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| sweep().run())
    };
    let whole = on(1);
    let fails = |run| sweep().judge(&sweep().trial(run)).iter().any(|f| f.check() == "few");
    let kept = whole.findings().iter().filter(|failure| failure.check() == "few").count();
    assert!((0..90).filter(|&run| fails(run)).count() > kept);
    assert_eq!(on(2).to_json(), whole.to_json());

    let merged = Report::merge([3, 1, 4, 2].map(|number| shard(sweep(), number, 4))).unwrap();
    assert_eq!(merged.to_json(), whole.to_json());

    let mut resumed = reread(&sweep().with_runs(31).run());
    while sweep().extend(&mut resumed, || false).unwrap() {}
    sweep().shrink_findings(&mut resumed).unwrap();
    assert_eq!(resumed.to_json(), whole.to_json());
}

#[test]
fn a_merge_refuses_what_is_not_one_whole_sweep() {
    let small = || only(&["ties"], 6);
    let refusal = |other: Vec<Report>| {
        Report::merge([shard(small(), 1, 2)].into_iter().chain(other)).unwrap_err().to_string()
    };
    let unfinished = small().with_shard(Shard::new(2, 2).unwrap()).begin();
    for (other, cause) in [
        (vec![], "2/2 is missing"),
        (vec![shard(small(), 1, 2)], "1/2 is given twice"),
        (vec![unfinished], "unfinished, at 0 of 3"),
        (vec![shard(small(), 2, 3)], "number of shards"),
        (vec![shard(small().with_runs(8), 2, 2)], "number of runs: 6 and 8"),
        (vec![shard(small().with_rules(Rules::Paper), 2, 2)], "rules"),
        (vec![shard(only(&["grid"], 6), 2, 2)], "generators"),
        (vec![shard(Sweep::new(2).with_runs(2), 2, 2)], "seed: 1 and 2"),
    ] {
        let refusal = refusal(other);
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_sweep_refuses_the_report_of_another() {
    let mut report = only(&["ties"], 6).run();
    let before = report.to_json();
    for other in
        [only(&["ties"], 5), only(&["grid"], 9), only(&["ties"], 9).with_rules(Rules::Paper)]
    {
        assert!(other.extend(&mut report, || false).is_err());
    }
    assert_eq!(report.to_json(), before);
}

#[test]
fn a_broken_file_is_refused() {
    let text = only(&["ties"], 6).run().to_json();
    for (broken, cause) in [
        (text[..text.len() / 2].to_owned(), "no whole sweep report"),
        (text.replacen("\"version\": 2", "\"version\": 3", 1), "upgrade"),
        (text.replacen("\"version\": 2", "\"version\": 1", 1), "do not agree"),
        (text.replacen("\"runs\": 6", "\"runs\": 5", 1), "do not agree"),
        (text.replace("\"runs\": 6", "\"runs\": 18446744073709551615"), "do not agree"),
        (text.replacen("1/1", "0/1", 1), "no shard 0/1"),
        ("{\"version\": 1}".to_owned(), "no sweep report"),
    ] {
        let refusal = Report::from_json(&broken).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_report_of_version_1_opens() {
    let report = Report::from_json(include_str!("report-1.json")).unwrap();
    assert_eq!((report.total().runs(), report.rules()), (3, Rules::Paper));
    let witness = report.findings()[0].witness().unwrap();
    assert!(Sweep::new(0).judge(&witness.trial().unwrap()).iter().any(|f| f.check() == "lemma-5"));
}

#[test]
fn version_1_is_never_mixed_with_later_runs() {
    let old = Report::from_json(include_str!("report-1.json")).unwrap();
    assert_eq!(old.total().rehangs().count(), 0);
    assert!(!old.unreached().iter().any(|gap| gap.starts_with("rehangs")));
    let sweep = Sweep::new(old.seed()).with_rules(old.rules()).with_runs(3).with_effort(0);
    let refusal = sweep.extend(&mut old.clone(), || false).unwrap_err().to_string();
    assert!(refusal.contains("of version 1"), "{refusal}");
    let refusal = Report::merge([old, sweep.run()]).unwrap_err().to_string();
    assert!(refusal.contains("their version: 1 and 2"), "{refusal}");
}

#[test]
fn what_was_never_reached_is_named() {
    let gaps = only(&["line"], 5).run().unreached();
    for gap in [
        "step 4",
        "step rehang",
        "rehangs: 3c",
        "check theorem-1",
        "balanced to non-leaf-unbalanced",
    ] {
        assert!(gaps.iter().any(|known| known == gap), "{gaps:?}");
    }
    assert!(!gaps.iter().any(|gap| gap == "check duals"));
}

#[test]
fn failing_fast_stops_at_the_first_failing_run() {
    let report = sweep().with_fail_fast().run();
    assert_eq!(report.findings()[0].run(), Some(report.total().runs() - 1));
    assert!(report.total().runs() < 90);
}
