//! The crates in tests/consumers build and run, each with only the features that it asks for.
//! They build the library again, so only `.ci/run` asks for these tests.

use std::process::Command;

/// Gives what it has printed.
fn cargo(command: &str, package: &str) -> String {
    let output = Command::new(env!("CARGO"))
        .args(command.split(' '))
        .args(["--quiet", "--locked", "--package", package, "--target-dir"])
        .arg(concat!(env!("CARGO_TARGET_TMPDIR"), "/consumers"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/consumers"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{package}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_edition() {
    for edition in [2015, 2018, 2021, 2024] {
        cargo("run", &format!("edition{edition}"));
    }
}

#[test]
fn renamed() {
    cargo("run", "renamed");
}

#[test]
fn through_a_re_export() {
    cargo("run", "through_engine");
}

#[test]
fn a_table_from_a_build_script() {
    cargo("run --profile embedding", "embedded");
}

#[test]
fn random_types_that_share_a_description_have_the_same_ranks() {
    cargo("run", "random_types");
}

#[test]
fn without_std_or_an_allocator() {
    cargo("build", "no_std");
}

#[test]
fn without_std_it_finds_the_same_kernels() {
    assert_eq!(cargo("run", "backend").trim(), permrank::backend());
}

#[test]
fn under_pedantic_lints() {
    cargo("clippy", "pedantic");
}
