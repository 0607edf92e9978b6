//! What `cargo xtask prove` refuses. These need no z3; `.ci/run` runs the check itself.

use std::process::Command;

fn refusal(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = command.arg("prove").args(arguments).output().unwrap();
    assert!(!output.status.success() && output.stdout.is_empty(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_silly_size_is_refused_with_the_range() {
    for size in ["0", "2", "11", "-1", "six"] {
        assert!(refusal(&[size]).contains("from 3 to 10"), "{size}");
    }
}

#[test]
fn a_missing_z3_comes_with_the_way_to_get_it() {
    assert!(refusal(&["4", "--z3", "no-such-z3"]).contains("apt-get install z3"));
}

#[cfg(unix)]
#[test]
fn a_solver_that_gives_up_or_dies_or_denies_everything_proves_nothing() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let solver = folder.path().join("solver");
    for (reply, complaint) in [
        ("echo unknown", "\"unknown\", so nothing is proved"),
        ("exit 1", "without an answer"),
        ("echo unsat", "no move possible"),
    ] {
        let script = format!(
            "#!/bin/sh\nwhile read -r line; do case $line in *check-sat*) {reply};; esac; done\n"
        );
        // Written by another process, so that no test beside this one inherits the file while open.
        let write = ["-c", "printf %s \"$1\" >\"$0\"", solver.to_str().unwrap(), &script];
        assert!(Command::new("sh").args(write).status().unwrap().success());
        std::fs::set_permissions(&solver, std::fs::Permissions::from_mode(0o755)).unwrap();
        let stderr = refusal(&["3", "--z3", solver.to_str().unwrap()]);
        assert!(stderr.contains(complaint), "{stderr}");
    }
}
