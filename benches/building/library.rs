//! The CPU time of whole builds, against those of an earlier release.
//!
//! A machine's speed can move by a third from one minute to the next. So the two builds run at the same time on one
//! core, each with one job. The one that ends first starts again, and its time is the mean of its runs.

use crate::harness::{figure, median, table};
use crate::{ROOT, is_wanted};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The last release.
const RELEASE: &str = "d728565";

const ONLY_MACROS: &str = r#"default-features = false, features = ["macros"]"#;
const DEFAULTS: &str = "default-features = true";

const RANKS: &str = r#"permrank::perm_table!(n = 8);
fn main() {
    let rank = std::env::args().count() as u64;
    println!("{}", Perm8::rank(&Perm8::unrank(rank)));
}"#;
const SEARCHES: &str = r#"permrank::perm_table!(n = 8);
fn main() {
    let search = permrank::Search::new(Perm8, 7, |stack, flip| { stack[..flip + 2].reverse(); true });
    println!("{:?}", search.counts(&[Perm8::unrank(0)]));
}"#;
const WEIGHS: &str = r#"permrank::perm_table!(n = 8);
fn main() {
    let search = permrank::Search::with_costs(Perm8, 7, |stack, flip| { stack[..flip + 2].reverse(); Some(flip as u32) });
    println!("{:?}", search.counts(&[Perm8::unrank(0)]));
}"#;
const LOOKS_UP: &str = r#"permrank::perm_table!(n = 8);
fn main() {
    let flips = permrank::MoveTable::new(Perm8, 7, |stack, flip| { stack[..flip + 2].reverse(); true }).unwrap();
    println!("{:?}", permrank::Search::on_tables(Perm8, &[&flips]).unwrap().counts(&[Perm8::unrank(0)]));
}"#;
const PERMUTES: &str = r#"permrank::perm_table!(n = 8);
fn main() {
    let flips: Vec<Vec<usize>> = (2..=8).map(|top| (0..top).rev().chain(top..8).collect()).collect();
    println!("{:?}", permrank::Search::on_generators(Perm8, &flips).unwrap().counts(&[Perm8::unrank(0)]));
}"#;
const TURNS: &str = r#"use permrank::{Classes, Rank, Symmetries};
fn main() {
    let board = Symmetries::grid(4, 4).unwrap();
    println!("{}", Classes::new(u16::ranker(), 8, |&lamps, s| board.mask(s, lamps)).unwrap().rank(&77));
}"#;
const PLAYS: &str = r#"use permrank::{Game, Rank};
fn main() {
    let game = Game::new(u8::ranker(), |&heap, next| next.extend(heap.saturating_sub(3)..heap), |_| None);
    println!("{:?}", game.solve().unwrap().get(&8));
}"#;

const COLD_DEBUG: &str = "rm -rf target && cargo build --quiet";
const COLD_RELEASE: &str = "rm -rf target && cargo build --quiet --release";
const REBUILD: &str = "touch src/main.rs && cargo build --quiet --release";
const COLD_TESTS: &str = "rm -rf target && cargo test --quiet --workspace";

/// The first core that this process may use.
fn first_core() -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let cores = status.split_once("Cpus_allowed_list:").unwrap().1.trim_start();
    cores.chars().take_while(char::is_ascii_digit).collect()
}

/// Runs a shell command on one core, and gives the CPU seconds of all that it started.
fn seconds_of(command: &str, folder: &Path) -> f64 {
    let output = Command::new("taskset")
        .args(["-c", &first_core(), "sh", "-c", &format!("{command} && times")])
        .env("CARGO_BUILD_JOBS", "1")
        .env_remove("CARGO_TARGET_DIR")
        .env_remove("CARGO_INCREMENTAL")
        .current_dir(folder)
        .output()
        .expect("the program `taskset`");
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));

    // The last line has the children's user and system times, as in `1m2.5s 0m0.3s`.
    let text = String::from_utf8_lossy(&output.stdout);
    let seconds = |time: &str| {
        let (minutes, seconds) = time.trim_end_matches('s').split_once('m').unwrap();
        60.0 * minutes.parse::<f64>().unwrap() + seconds.parse::<f64>().unwrap()
    };
    text.lines().last().unwrap().split_whitespace().map(seconds).sum()
}

/// Each side runs until both have had so many `rounds`. One round is for a command that is too long to repeat.
fn race(label: &str, command: &str, folders: &[PathBuf; 2], rounds: usize) -> Vec<String> {
    let unfinished = AtomicUsize::new(2);
    let mean_in = |folder: &Path| {
        let mut times: Vec<f64> = (0..rounds).map(|_| seconds_of(command, folder)).collect();
        unfinished.fetch_sub(1, Relaxed);
        while rounds > 1 && unfinished.load(Relaxed) > 0 {
            times.push(seconds_of(command, folder));
        }
        times.iter().sum::<f64>() / times.len() as f64
    };

    let [then, now] = std::thread::scope(|scope| {
        let sides = folders.each_ref().map(|folder| scope.spawn(|| mean_in(folder)));
        sides.map(|side| side.join().unwrap())
    });
    vec![label.into(), figure(then), figure(now), format!("**{:.2}**", now / then)]
}

/// Writes a crate with this program, which depends on the library at `library`.
fn write_user(folder: &Path, library: &Path, features: &str, program: &str) {
    let dependency = format!("permrank = {{ path = {library:?}, {features} }}");
    let manifest =
        format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), program).unwrap();
    fs::copy(library.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

/// The CPU seconds of today's builds alone, each the median of three.
pub fn own_costs() -> Vec<(&'static str, f64)> {
    let user = tempfile::tempdir().unwrap();
    let builds = [
        ("a cold build, debug", COLD_DEBUG, DEFAULTS, RANKS),
        ("a cold build, release, with only the feature `macros`", COLD_RELEASE, ONLY_MACROS, RANKS),
        ("a cold build, release", COLD_RELEASE, DEFAULTS, RANKS),
        ("rebuilding five lines with `Search::new`, release", REBUILD, DEFAULTS, SEARCHES),
        ("the same with `Search::on_tables`", REBUILD, DEFAULTS, LOOKS_UP),
        ("the same with `Search::on_generators`", REBUILD, DEFAULTS, PERMUTES),
        ("the same with `Game`", REBUILD, DEFAULTS, PLAYS),
        ("the same with `Classes`", REBUILD, DEFAULTS, TURNS),
    ];

    let measure = |(label, command, features, program)| {
        write_user(user.path(), Path::new(ROOT), features, program);
        (label, median((0..3).map(|_| seconds_of(command, user.path())).collect()))
    };
    builds.map(measure).into()
}

/// `None` if no part is wanted. It needs Linux, and a clone that has the release.
pub fn costs() -> Option<String> {
    let scratch = tempfile::tempdir().unwrap();
    let libraries = ["then", "now"].map(|name| scratch.path().join(name));
    let users = ["user_then", "user_now"].map(|name| scratch.path().join(name));
    libraries.iter().for_each(|folder| fs::create_dir(folder).unwrap());
    seconds_of(&format!("git -C {ROOT:?} archive {RELEASE} | tar -x"), &libraries[0]);
    seconds_of(&format!("(cd {ROOT:?} && git ls-files | tar -c -T -) | tar -x"), &libraries[1]);
    let write_users = |features: &str, program: &str| {
        write_user(&users[0], &libraries[0], DEFAULTS, program);
        write_user(&users[1], &libraries[1], features, program);
    };

    let mut rows = Vec::new();
    let cold_builds = [
        ("cold, debug", COLD_DEBUG, DEFAULTS),
        ("cold, release", COLD_RELEASE, DEFAULTS),
        ("cold, release, now with only `macros`", COLD_RELEASE, ONLY_MACROS),
    ];
    for (label, command, features) in cold_builds.into_iter().filter(|_| is_wanted("cold")) {
        write_users(features, RANKS);
        rows.push(race(label, command, &users, 2));
    }

    let programs = [
        ("`Search::new`", SEARCHES),
        ("`Search::with_costs`", WEIGHS),
        ("`Search::on_tables`", LOOKS_UP),
        ("`Classes`", TURNS),
        ("`Game`", PLAYS),
    ];
    for (name, program) in programs.into_iter().filter(|_| is_wanted("rebuilds")) {
        write_users(DEFAULTS, program);
        users.iter().for_each(|user| _ = seconds_of(REBUILD, user));
        rows.push(race(&format!("rebuilding five lines with {name}, release"), REBUILD, &users, 3));
    }

    if is_wanted("tests") {
        rows.push(race("a cold `cargo test --workspace`", COLD_TESTS, &libraries, 1));
    }
    let header = ["CPU seconds", &format!("release {RELEASE}"), "now", "fraction"];
    (!rows.is_empty()).then(|| table(&header, rows))
}
