//! What a macro costs the crate that uses it: time in a debug build, and bytes in a release one.

use crate::ROOT;
use crate::harness::{figure, median, table};
use std::fs;
use std::process::Command;
use std::time::Instant;

const CALLS: &str = "let rank = std::env::args().count() as u64; println!(\"{}\", Perm16::rank(&Perm16::unrank(rank)));";
const LOOKUP: &str = "permrank::perm_table!(n = 8); #[permrank::lookup(Perm8)] const fn ends(p: &[u8; 8]) -> u8 { p[0] + p[7] }";

pub fn costs() -> String {
    let folder = tempfile::tempdir().unwrap();
    let (path, target) = (folder.path(), format!("{ROOT}/target/building"));
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\npermrank = {{ path = {ROOT:?} }}\n[profile.release]\nstrip = true\n"
    );
    fs::write(path.join("Cargo.toml"), manifest).unwrap();
    fs::copy(format!("{ROOT}/Cargo.lock"), path.join("Cargo.lock")).unwrap();
    fs::create_dir(path.join("src")).unwrap();
    let build = |items: &str, body: &str, profile: &str| {
        fs::write(
            path.join("src/main.rs"),
            format!("#![allow(unused)]\nuse permrank;\n{items}\nfn main() {{ {body} }}\n"),
        )
        .unwrap();
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args(["build", "--quiet", "--profile", profile, "--target-dir", &target])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(path);
        assert!(cargo.status().unwrap().success());
        start.elapsed().as_secs_f64()
    };
    let measure = |items: &str, body: &str| {
        let seconds = median((0..5).map(|_| build(items, body, "dev")).collect());
        build(items, body, "release");
        (
            seconds,
            fs::metadata(format!("{target}/release/user{}", std::env::consts::EXE_SUFFIX))
                .unwrap()
                .len(),
        )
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
