//! The example `two_phase`, run as a user runs it. `.ci/examples` builds it, and names the program in `TWO_PHASE`.

use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

type Vector = [i32; 3];

/// Each sticker's place, with the axes through the centre of the cube. It shares nothing with the example's cube.
fn stickers_after(turns: &str) -> Vec<Vector> {
    let all = (0..125).map(|it| [it % 5 - 2, it / 5 % 5 - 2, it / 25 - 2]);
    // A sticker lies one step outside its piece. The centres are left out, since they only spin.
    let is_sticker = |at: &Vector| {
        at.iter().filter(|it| it.abs() == 2).count() == 1 && at.iter().any(|it| it.abs() == 1)
    };
    let mut stickers: Vec<Vector> = all.filter(is_sticker).collect();
    assert_eq!(stickers.len(), 48);

    for turn in turns.split_whitespace() {
        let face = "RUFLDB".find(&turn[..1]).unwrap();
        let axis = face % 3;
        let side = if face < 3 { 1 } else { -1 };
        let quarters = 1 + ["", "2", "'"].iter().position(|&it| it == &turn[1..]).unwrap();
        let first = (axis + 1) % 3;
        let second = (axis + 2) % 3;
        for at in stickers.iter_mut().filter(|at| at[axis] * side > 0) {
            for _ in 0..quarters {
                (at[first], at[second]) = (at[second] * side, -at[first] * side);
            }
        }
    }
    stickers
}

fn run(cache: &Path, arguments: &[&str], input: &str) -> Output {
    let program = std::env::var_os("TWO_PHASE").expect("the path of the example in TWO_PHASE");
    let mut command = Command::new(program);
    command.arg("--cache").arg(cache).args(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[test]
fn its_solutions_solve() {
    let cache = tempfile::tempdir().unwrap();
    let rng = &mut StdRng::seed_from_u64(1);
    let mut turn = || {
        ["U", "R", "F", "D", "L", "B"][rng.random_range(0..6)].to_owned()
            + ["", "2", "'"][rng.random_range(0..3)]
    };
    let mut scrambles: Vec<String> = (1..20)
        .chain([100; 200])
        .map(|len| (0..len).map(|_| turn()).collect::<Vec<_>>().join(" "))
        .collect();
    // The superflip, which needs 20 moves (Michael Reid), and turns that change nothing.
    scrambles.push("U R2 F B R B2 R U2 L B2 R U' D' R2 F R' L B2 U2 F2".into());
    scrambles.push("R L R' L'".into());

    let first = run(cache.path(), &[], &scrambles.join("\r\n\n"));
    assert!(first.status.success(), "{first:?}");
    assert_eq!(text(&first.stderr).matches("building").count(), 3);
    let solutions: Vec<&str> = text(&first.stdout).lines().collect();
    assert_eq!(solutions.len(), scrambles.len());
    for (scramble, solution) in scrambles.iter().zip(solutions) {
        assert_eq!(
            stickers_after(&format!("{scramble} {solution}")),
            stickers_after(""),
            "{scramble}"
        );
        assert!(solution.split_whitespace().count() <= 22, "{solution}");
    }
    assert_ne!(stickers_after(&scrambles[100]), stickers_after(""));

    let second = run(cache.path(), &["R", "UR’,U2"], "");
    assert_eq!(text(&second.stdout), "U2 R U' R'\n");
    assert_eq!(text(&second.stderr), "");

    let table = cache.path().join("corners-and-slice.safetensors");
    std::fs::File::options().write(true).open(table).unwrap().set_len(5000).unwrap();
    let third = run(cache.path(), &["R U R' U2"], "");
    assert_eq!(third.stdout, second.stdout);
    assert!(text(&third.stderr).starts_with("rebuilding"), "{third:?}");
}

#[test]
fn a_wrong_scramble_is_refused_before_any_work() {
    let cache = tempfile::tempdir().unwrap();
    for (arguments, input, cause) in [
        (&["R X"][..], "", "move 2 is `X`, but a move starts with one of the faces"),
        (&["R U3"], "", "move 2 is `U3`, but only `2` or `'`"),
        (&["R''"], "", "move 1 is `R''`"),
        (&["R ' U"], "", "move 2 is `'`"),
        (&["R Uw2"], "", "move 2 is `Uw2`, but `w` turns two layers"),
        (&["r u"], "", "move 1 is `r`, but a small letter"),
        (&["R M2"], "", "move 2 is `M2`, but the centres"),
        (&["Ré"], "", "move 2 is `é`"),
        (&[], "R U\n\nF Q\n", "line 3: move 2 is `Q`"),
        (&[], "\n", "there is no scramble"),
    ] {
        let output = run(cache.path(), arguments, input);
        assert!(!output.status.success() && text(&output.stderr).contains(cause), "{output:?}");
    }
    assert_eq!(cache.path().read_dir().unwrap().count(), 0);
}
