//! What a macro costs the crate that uses it: time in a debug build, and bytes in a release one.

use crate::ROOT;
use crate::harness::{figure, median, table};
use crate::jobs::TURNS;
use std::fs;
use std::process::Command;
use std::time::Instant;
use tempfile::TempDir;

const TARGET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/building");
const CALLS: &str = "let rank = std::env::args().count() as u64; println!(\"{}\", Perm16::rank(&Perm16::unrank(rank)));";
const LOOKUP: &str = "permrank::perm_table!(n = 8); #[permrank::lookup(Perm8)] const fn ends(p: &[u8; 8]) -> u8 { p[0] + p[7] }";

const AFTER: &str = "println!(\"{}\", Perm8::after(std::env::args().count() as u16, 17));";

/// Gives the macro whose table has the 18 turns of the corners of Rubik's cube.
fn with_generators() -> String {
    let generators = TURNS.each_ref().map(|turn| permrank::inverse(&turn.corners).unwrap());
    format!("permrank::perm_table!(n = 8, repr = u16, generators = {generators:?});")
}

/// An otherwise empty crate that depends on the library.
pub struct User {
    folder: TempDir,
}

impl User {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\npermrank = {{ path = {ROOT:?} }}\n[profile.release]\nstrip = true\n"
        );
        fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
        fs::copy(format!("{ROOT}/Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        Self { folder }
    }

    /// The seconds that it takes to build with these items, and this body for `main`.
    pub fn build(&self, items: &str, body: &str, profile: &str) -> f64 {
        let program =
            format!("#![allow(unused)]\nuse permrank;\n{items}\nfn main() {{ {body} }}\n");
        fs::write(self.folder.path().join("src/main.rs"), program).unwrap();

        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--profile", profile, "--target-dir", TARGET])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(&self.folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed().as_secs_f64()
    }
}

/// The seconds that the usual macros add to a debug build.
pub fn usual_costs() -> Vec<(&'static str, f64)> {
    let user = User::new();
    let measure =
        |items: &str, body: &str| median((0..7).map(|_| user.build(items, body, "dev")).collect());
    let empty = measure("", "");
    vec![
        (
            "what `perm_table!(n = 16)` and its calls add, debug",
            measure("permrank::perm_table!(n = 16);", CALLS) - empty,
        ),
        ("what a `#[lookup]` of 8! entries adds, debug", measure(LOOKUP, "") - empty),
        ("what 18 `generators` of 8 cells add, debug", measure(&with_generators(), AFTER) - empty),
    ]
}

pub fn costs() -> String {
    let user = User::new();
    let measure = |items: &str, body: &str| {
        let seconds = median((0..5).map(|_| user.build(items, body, "dev")).collect());
        user.build(items, body, "release");
        let program = format!("{TARGET}/release/user{}", std::env::consts::EXE_SUFFIX);
        (seconds, fs::metadata(program).unwrap().len())
    };

    let empty = measure("", "");
    let cases = [
        ("`perm_table!(n = 8)`, unused", "permrank::perm_table!(n = 8);", ""),
        ("`perm_table!(n = 16)`, unused", "permrank::perm_table!(n = 16);", ""),
        (
            "`perm_table!(n = 16)`, with `rank` and `unrank` called",
            "permrank::perm_table!(n = 16);",
            CALLS,
        ),
        (
            "`perm_table!(n = 16, m = 16)`, the same",
            "permrank::perm_table!(n = 16, m = 16);",
            CALLS,
        ),
        (
            "the same with `strategy = korf_schultze`",
            "permrank::perm_table!(n = 16, m = 16, strategy = korf_schultze);",
            CALLS,
        ),
        (
            "`perm_table!(n = 16, order = heap)`, unused",
            "permrank::perm_table!(n = 16, order = heap);",
            "",
        ),
        ("`Perm<16>`, with `rank` and `unrank` called", "type Perm16 = permrank::Perm<16>;", CALLS),
        ("`Perm<20>`, the same", "type Perm16 = permrank::Perm<20>;", CALLS),
        ("`Comb<20, 10>`, the same", "type Perm16 = permrank::Comb<20, 10>;", CALLS),
        ("`#[lookup(Perm8)]`, 40,320 entries, unused", LOOKUP, ""),
        ("18 `generators` of 8 cells, unused", &with_generators(), ""),
        ("the same, with `after` called", &with_generators(), AFTER),
    ];

    let rows = cases.map(|(label, items, body)| {
        let (seconds, bytes) = measure(items, body);
        vec![
            label.to_owned(),
            figure(seconds - empty.0),
            (bytes as i64 - empty.1 as i64).to_string(),
        ]
    });
    table(&["added to an empty program", "seconds, debug", "bytes, release"], rows)
}
