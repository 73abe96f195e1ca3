//! Each misuse gives one error, on the guilty token. To refresh the expected errors:
//! `TRYBUILD=overwrite cargo test --test ui -- --ignored`

#[test]
#[ignore = "checks every dependency again; .ci/run includes it"]
fn misuse() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}

/// Each mistake is marked `//~`, so a follow-on error or a lost one shows in the count.
#[test]
fn one_error_per_mistake() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap() {
        let path = entry.unwrap().path();
        let read = |extension| std::fs::read_to_string(path.with_extension(extension)).unwrap();
        let errors = read("stderr").lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, read("rs").matches("//~").count(), "{}", path.display());
    }
}
