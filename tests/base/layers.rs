//! Each module uses only those below it, and names them by path.

use std::fs;
use std::path::{Path, PathBuf};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The first name of each path that follows `prefix`, also within braces.
fn names_after<'s>(source: &'s str, prefix: &str) -> Vec<&'s str> {
    let first_name = |path: &'s str| {
        path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    };
    let heads = |path: &'s str| match path.strip_prefix('{') {
        Some(group) => group.split_once('}').unwrap().0.split(',').map(first_name).collect(),
        None => vec![first_name(path)],
    };
    source.split(prefix).skip(1).flat_map(heads).collect()
}

fn check(path: &Path, prefix: &str, above: &[&str], layers: &[&str]) {
    if path.is_dir() {
        return entries(path).for_each(|entry| check(&entry, prefix, above, layers));
    }

    let source = fs::read_to_string(path).unwrap();
    let code: Vec<&str> =
        source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();

    // `$crate` is for code that expands in a user's crate, which sees only `lib.rs`.
    let code = code.join("\n").replace("$crate::", "");
    for name in names_after(&code, prefix) {
        assert!(!above.contains(&name), "{} uses `{name}`, which is above it", path.display());
        let is_by_path = prefix != "crate::" || layers.contains(&name) || name.starts_with("__");
        assert!(is_by_path, "{} uses `{name}` by way of `lib.rs`", path.display());
    }
}

/// `layers` goes from the bottom up, and has every module of the folder.
fn assert_one_way(folder: &str, prefix: &str, layers: &str) {
    let layers: Vec<&str> = layers.split(' ').collect();
    for module in entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)) {
        let name = module.file_stem().unwrap().to_str().unwrap();
        if name != "lib" && name != "mod" {
            let height = layers.iter().position(|&layer| layer == name).expect(name);
            check(&module, prefix, &layers[height + 1..], &layers);
        }
    }
}

#[test]
fn the_runtime_runs_one_way() {
    assert_one_way("runtime/src", "crate::", "base arch ranker families derived");
}

#[test]
fn the_solvers_run_one_way() {
    assert_one_way("solvers/src", "crate::", "base tabulated reduced table search game");
}

/// Those who add a family or a kernel should never meet these.
#[test]
fn the_runtime_knows_nothing_of_the_solvers() {
    fn check(path: &Path) {
        if path.is_dir() {
            return entries(path).for_each(|entry| check(&entry));
        }
        let source = fs::read_to_string(path).unwrap();
        // `ErrorKind` is one public enum for all crates.
        let source = source.split("pub enum ErrorKind").next().unwrap();
        for word in ["ymmetr", "Classes", "Filtered", "unfiltered", "MoveTable", "Search", "Game"] {
            assert!(!source.contains(word), "{} has `{word}`", path.display());
        }
    }
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("runtime/src"));
}

#[test]
fn the_macros_run_one_way() {
    let layers = "syntax size scope options plan families table permutation lookup derive tests";
    assert_one_way("macros/src", "crate::", layers);
    let reading = "interval board field target context links digits ranked attribute model";
    let emitting = "colours steps variants body batch description const_plain const_fns emit";
    assert_one_way("macros/src/derive", "super::", &format!("{reading} {emitting}"));
}

/// Generated code calls hidden items, so the crates must not drift apart.
#[test]
fn the_inner_crates_are_pinned() {
    const PIN: &str = concat!("version = \"=", env!("CARGO_PKG_VERSION"), "\"");
    for inner in ["permrank-macros", "permrank-runtime", "permrank-solvers"] {
        let line =
            include_str!("../../Cargo.toml").lines().find(|line| line.starts_with(inner)).unwrap();
        assert!(line.contains(PIN), "{line}");
    }
    assert!(include_str!("../../mpi/Cargo.toml").contains(PIN));
}

#[test]
fn the_search_in_shards_runs_one_way_and_knows_nothing_of_files() {
    assert_one_way(
        "solvers/src/search/shards",
        "super::",
        "exchange layout team budget piece posts bitmap keeper resident depot rounds courier expansion driver",
    );
    assert_one_way(
        "solvers/src/search/disk",
        "super::",
        "names identity records shard inboxes manifest folder",
    );
    assert_one_way("solvers/src/search/sharded", "super::", "agreement collecting table call");
    let shards = Path::new(env!("CARGO_MANIFEST_DIR")).join("solvers/src/search/shards");
    check(&shards, "crate::search::", &["disk", "sharded"], &[]);
    check(&shards, "std::", &["fs", "io", "net", "path"], &[]);
}

#[test]
fn the_search_with_marks_runs_one_way() {
    let search = Path::new(env!("CARGO_MANIFEST_DIR")).join("solvers/src/search");
    let modules = "batch.rs marks rows moves pipeline.rs job.rs room.rs levels.rs costs.rs method.rs unfolded.rs dense.rs";
    let modules: Vec<&str> = modules.split(' ').collect();
    let layers: Vec<&str> = modules.iter().map(|module| module.trim_end_matches(".rs")).collect();
    for (height, module) in modules.iter().enumerate() {
        for prefix in ["super::", "crate::search::"] {
            check(&search.join(module), prefix, &layers[height + 1..], &layers);
        }
    }
}
