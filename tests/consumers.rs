//! The crates in tests/consumers build and run, each with only the features that it asks for.

use std::process::Command;

fn cargo(subcommand: &str, package: &str) {
    let output = Command::new(env!("CARGO"))
        .args([subcommand, "--quiet", "--locked", "--package", package, "--target-dir"])
        .arg(concat!(env!("CARGO_TARGET_TMPDIR"), "/consumers"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/consumers"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{package}: {}", String::from_utf8_lossy(&output.stderr));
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
#[ignore = "builds more dependencies; .ci/run includes it"]
fn a_table_from_a_build_script() {
    cargo("run", "embedded");
}

#[test]
#[ignore = "builds more dependencies; .ci/run includes it"]
fn random_types_that_share_a_description_have_the_same_ranks() {
    cargo("run", "random_types");
}

#[test]
fn without_std_or_an_allocator() {
    cargo("build", "no_std");
}

#[test]
#[ignore = "builds more dependencies; .ci/run includes it"]
fn under_pedantic_lints() {
    cargo("clippy", "pedantic");
}

/// Generated code calls hidden items, so the crates must not drift apart.
#[test]
fn the_inner_crates_are_pinned() {
    for inner in ["permrank-macros", "permrank-runtime", "permrank-solvers"] {
        let line =
            include_str!("../Cargo.toml").lines().find(|line| line.starts_with(inner)).unwrap();
        assert!(line.contains(concat!("version = \"=", env!("CARGO_PKG_VERSION"), "\"")), "{line}");
    }
}
