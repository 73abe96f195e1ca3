//! Rustdoc's front page lists every public name.

/// The names in each `pub use` of the crate's root, and those of its macros.
fn public_names() -> Vec<&'static str> {
    let (root, _) = include_str!("../../src/lib.rs").split_once("pub mod __private").unwrap();
    let exported = root.split("\npub use ").skip(1).flat_map(|rest| {
        let (path, _) = rest.split_once(';').unwrap();
        let (_, names) = path.split_once("::").unwrap();
        names.split(|letter: char| "{}, \n".contains(letter)).filter(|name| !name.is_empty())
    });

    let macros =
        ["perm_table!", "subset_table!", "multiset_table!", "composition_table!", "include_table!"];
    exported.chain(macros).collect()
}

#[test]
fn every_public_name_has_a_link() {
    let page = include_str!("../../src/names.md");
    let names = public_names();
    assert!(names.len() >= 70, "only {} names were found", names.len());

    for name in names {
        let is_linked =
            page.contains(&format!("[`{name}`]")) || page.contains(&format!("@{name})"));
        assert!(is_linked, "src/names.md lacks `{name}`");
    }
}
