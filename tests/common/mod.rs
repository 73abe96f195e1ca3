//! What the test files share: naive oracles, and the laws that every ranker obeys.
#![allow(dead_code, reason = "each test file uses a part")]

#[macro_use]
pub mod laws;
pub mod oracle;

use permrank::{BigUint, Error, ErrorKind, StoreError};
use rand::{RngExt, rngs::StdRng};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type List = Vec<usize>;

pub fn random_below(bound: &BigUint, rng: &mut StdRng) -> BigUint {
    BigUint::new((0..bound.bits() / 32 + 3).map(|_| rng.random()).collect()) % bound
}

#[track_caller]
fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "`{message}` does not mention `{part}`");
    }
}

#[track_caller]
pub fn assert_error<T: Debug>(result: Result<T, Error>, kind: ErrorKind, parts: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert_mentions(&error.to_string(), parts);
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T, StoreError>, kind: ErrorKind, parts: &[&str]) {
    let error = result.err().expect("an error");
    assert_eq!(error.kind(), kind, "{error}");
    assert_mentions(&error.to_string(), parts);
}

#[track_caller]
pub fn assert_panics<T: Debug>(call: impl FnOnce() -> T, parts: &[&str]) {
    let payload = catch_unwind(AssertUnwindSafe(call)).unwrap_err();
    let message = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(payload.downcast_ref::<&str>().copied());
    assert_mentions(message.unwrap(), parts);
}

/// The rows of a table of published results, which is kept outside the repository. A test that calls this is ignored by default,
/// and has `published_data` in its name, by which `.ci/examples` finds it.
pub fn published(file: &str) -> Vec<Vec<String>> {
    let path = format!("{}/../shared/data/{file}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let rows: Vec<_> = lines.map(|line| line.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty(), "{path} has no rows");
    rows
}

/// Whether this is a run of the test `name` alone, in a process of its own. Otherwise it makes that run, with `command`
/// before the program in a shell, and checks that it passes.
#[cfg(unix)]
pub fn is_alone(name: &str, command: &str) -> bool {
    const MARK: &str = "PERMRANK_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let output = std::process::Command::new("sh")
        .args(["-c", &format!("{command} \"$0\" --include-ignored --exact \"$1\"")])
        .args([std::env::current_exe().unwrap().as_os_str(), name.as_ref()])
        .env(MARK, "1")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{command}: {output:?}");
    false
}
