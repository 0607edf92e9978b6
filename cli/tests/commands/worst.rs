//! `shapcast worst`.

use crate::common::Scratch;

#[test]
fn run_gives_the_result_of_the_search() {
    let scratch = Scratch::new();
    for play in ["", "--rules free", "--dynamics non-eq-p"] {
        let search = format!("worst 5 --agents single --budget 2000 --seed 3 {play} --json");
        let found = scratch.run(&format!("{search} -o find.json --smaller finds")).exits(0);
        assert_eq!(
            scratch.run(&format!("run find.json {play} --json")).exits(0).stdout,
            found.stdout
        );
        assert_eq!(scratch.run(&format!("{search} --threads 3")).exits(0).stdout, found.stdout);
        assert_eq!(scratch.run("run finds/4.json --json").json()["vertices"], 4);
    }
}

#[test]
fn bad_sizes_and_starts_are_refused() {
    let scratch = Scratch::new();
    for size in [0, 1, 1_000_000] {
        scratch.run(&format!("worst {size} -o find.json")).refuses("2 to 64 vertices");
    }
    scratch.run("worst 3 --from cases/step-3c.json -o find.json").refuses("cases/step-3c.json");
    scratch.run("worst 9 --from cases/step-3c.json -o cases/step-3c.json").refuses("already reads");
    assert!(!scratch.path("find.json").exists());
}

#[cfg(unix)]
#[test]
fn an_interrupted_search_writes_its_best_game() {
    use std::process::{Command, Stdio};

    let scratch = Scratch::new();
    let mut command = scratch.command("worst 10 --budget 1000000000000 -o find.json --json");
    let search = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // Ctrl-C is caught from before the output is begun.
    let is_draft = |name: &std::ffi::OsStr| name.to_string_lossy().starts_with(".shapcast-");
    while !scratch.path("").read_dir().unwrap().any(|entry| is_draft(&entry.unwrap().file_name())) {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", search.id())]).status().unwrap();
    let stopped = search.wait_with_output().unwrap();
    assert_eq!(stopped.status.code(), Some(130));
    let replayed = scratch.run("run find.json --json").exits(0);
    assert_eq!(
        (replayed.stdout.as_bytes(), &replayed.json()["vertices"]),
        (&stopped.stdout[..], &10.into())
    );
}
