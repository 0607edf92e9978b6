//! A chore that cannot write says so, and does not panic.

#![cfg(target_os = "linux")]

use std::fs::File;
use std::process::Command;

#[test]
fn a_failed_write_is_a_plain_failure() {
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let network = concat!(env!("CARGO_MANIFEST_DIR"), "/../metric/fuzz/seeds/edges.csv");
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = command.args(["bench-read", network]).stdout(full()).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot write the result"));
    assert_eq!(command.stderr(full()).status().unwrap().code(), Some(1));
}
