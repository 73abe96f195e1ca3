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

/// The facelets in Kociemba's order. Each face is given by where it looks, and where its rows and its columns run.
fn facelets_after(turns: &str) -> String {
    const FACES: [(char, Vector, Vector, Vector); 6] = [
        ('U', [0, 1, 0], [1, 0, 0], [0, 0, 1]),
        ('R', [1, 0, 0], [0, 0, -1], [0, -1, 0]),
        ('F', [0, 0, 1], [1, 0, 0], [0, -1, 0]),
        ('D', [0, -1, 0], [1, 0, 0], [0, 0, -1]),
        ('L', [-1, 0, 0], [0, 0, 1], [0, -1, 0]),
        ('B', [0, 0, -1], [-1, 0, 0], [0, -1, 0]),
    ];
    let homes = stickers_after("");
    let places = stickers_after(turns);
    let colour_at = |at: Vector| {
        let home = places.iter().position(|&place| place == at).map_or(at, |it| homes[it]);
        FACES.iter().find(|face| face.1 == home.map(|it| it / 2)).unwrap().0
    };
    let face = |&(_, out, right, down): &(char, Vector, Vector, Vector)| {
        (0..9).map(move |it| {
            std::array::from_fn(|axis| {
                2 * out[axis] + (it % 3 - 1) * right[axis] + (it / 3 - 1) * down[axis]
            })
        })
    };
    FACES.iter().flat_map(face).map(colour_at).collect()
}

fn in_pieces(facelets: &str, len: usize, between: &str) -> String {
    facelets.as_bytes().chunks(len).map(text).collect::<Vec<_>>().join(between)
}

fn as_net(facelets: &str) -> String {
    let rows = |faces: &[usize]| -> String {
        let row = |row: usize| faces.iter().map(move |face| &facelets[9 * face + 3 * row..][..3]);
        (0..3).map(|index| row(index).collect::<Vec<_>>().join(" ") + "\n").collect()
    };
    rows(&[0]) + &rows(&[4, 2, 1, 5]) + &rows(&[3])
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

    facelets_give_the_same_solutions(cache.path(), &scrambles, text(&first.stdout));
    other_spellings_are_read(cache.path());

    let second = run(cache.path(), &["R", "UR’,U2"], "");
    assert_eq!(text(&second.stdout), "U2 R U' R'\n");
    assert_eq!(text(&second.stderr), "");

    a_bad_cache_still_gives_a_solution(cache.path());
}

fn facelets_give_the_same_solutions(cache: &Path, scrambles: &[String], solutions: &str) {
    // The example in the manual of Kociemba's own solver.
    let published = "DUUBULDBFRBFRRULLLBRDFFFBLURDBFDFDRFRULBLUFDURRBLBDUDL";
    let solution = run(cache, &[published], "").stdout;
    let undone = text(&solution).split_whitespace().rev().map(|turn| [turn; 3].join(" "));
    assert_eq!(facelets_after(&undone.collect::<Vec<_>>().join(" ")), published);

    let spelled = |(index, scramble): (usize, &String)| {
        let facelets = facelets_after(scramble);
        match index % 8 {
            0 => in_pieces(&facelets, 9, " "),
            1 => in_pieces(&facelets, 1, ","),
            2 => in_pieces(&facelets, 9, "\n"),
            3 => in_pieces(&facelets, 3, "\n"),
            4 => as_net(&facelets),
            5 => facelets.replace('U', "w").replace('F', "g").replace('D', "y").replace('L', "o"),
            6 => facelets.to_lowercase(),
            _ => facelets,
        }
    };
    let file = scrambles.iter().enumerate().map(spelled).collect::<Vec<_>>().join("\n");
    let output = run(cache, &[], &file);
    assert_eq!(text(&output.stdout), solutions, "{}", text(&output.stderr));
}

fn other_spellings_are_read(cache: &Path) {
    let cases = [
        ("UUUUUUUUURRRRRRRRRFFFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB", ""),
        ("R1U3F2", "F2 U R'"),
        ("(R U') (F2) # a comment", "F2 U R'"),
        ("12. R U‘ F2 // another", "F2 U R'"),
        ("\"R U´ F2\",,", "F2 U R'"),
        ("(F2 U R')'", "F2 U R'"),
        ("(R U)2", "U' R' U' R'"),
        ("F ((R U R' U')3)*2 D", "D' F'"),
        ("(R U)105", ""),
    ];
    let output = run(cache, &[], &cases.map(|case| case.0).join("\n# none\n"));
    assert_eq!(text(&output.stdout).lines().collect::<Vec<_>>(), cases.map(|case| case.1));
}

fn a_bad_cache_still_gives_a_solution(cache: &Path) {
    let solves = |output: Output, note: &str| {
        assert_eq!(text(&output.stdout), "U2 R U' R'\n", "{output:?}");
        assert!(text(&output.stderr).contains(note), "{output:?}");
    };
    let solve = || run(cache, &["R U R' U2"], "");
    let table = cache.join("corners-and-slice.safetensors");
    let damage =
        || std::fs::File::options().write(true).open(&table).unwrap().set_len(5000).unwrap();

    damage();
    solves(solve(), "rebuilding");
    for _ in 0..3 {
        damage();
        std::thread::scope(|scope| {
            scope.spawn(|| solves(solve(), ""));
            solves(solve(), "");
        });
    }

    // Not even root can write a table here.
    std::fs::remove_file(&table).unwrap();
    std::fs::create_dir(&table).unwrap();
    solves(solve(), "cannot keep");
}

#[test]
fn an_impossible_cube_gets_its_cause() {
    let cache = tempfile::tempdir().unwrap();
    let solved = facelets_after("");
    let swapped = |pairs: &[(usize, usize)]| {
        let mut bytes = solved.clone().into_bytes();
        pairs.iter().for_each(|&(first, second)| bytes.swap(first, second));
        String::from_utf8(bytes).unwrap()
    };

    // The corner URF has the facelets 8, 9 and 20. The edges UR, UF and DF have 5 and 10, 7 and 19, and 28 and 25.
    for (input, cause) in [
        (solved[1..].to_owned(), "54 facelets, but this has 53"),
        (format!("{solved}B"), "this has 55"),
        (solved.repeat(2), "this has 108"),
        (in_pieces(&solved[1..], 1, " "), "this has 53"),
        (in_pieces(&solved[1..], 9, "\n"), "this has 53"),
        (in_pieces(&solved[9..], 9, "\n"), "this has 45"),
        (as_net(&solved)[1..].to_owned(), "this has 53"),
        (solved.replacen('R', "2", 1), "facelet 10 is `2`"),
        (solved.replacen('R', "U", 1), "`U` has 10 and `R` has 8"),
        (swapped(&[(4, 9)]), "centres must differ"),
        (format!("{}{}", &solved[9..], &solved[..9]), "in the order URFDLB, not RFDLBU"),
        (swapped(&[(9, 20)]), "the corner at URF shows UFR, which no corner does"),
        (swapped(&[(10, 25)]), "the edge UF is both at UR and at UF"),
        (swapped(&[(8, 9), (9, 20)]), "a corner is twisted"),
        (swapped(&[(5, 10)]), "an edge is flipped"),
        (swapped(&[(10, 19)]), "two corners or two edges are swapped"),
    ] {
        let output = run(cache.path(), &[], &input);
        assert!(!output.status.success() && text(&output.stderr).contains(cause), "{output:?}");
    }
}

#[test]
fn a_wrong_scramble_is_refused_before_any_work() {
    let cache = tempfile::tempdir().unwrap();
    for (arguments, input, cause) in [
        (&["R X"][..], "", "move 2 is `X`, but a move starts with one of the faces"),
        (&["R U4"], "", "move 2 is `U4`, but only `'`, 1, 2 or 3"),
        (&["(R U"], "", "a `(` is not closed"),
        (&["R U)"], "", "a `)` has no `(`"),
        (&["(R U)''"], "", "only a number or `'` may follow `)`"),
        (&["(R U)x3"], "", "move 3 is `x3`"),
        (&["[R, U]"], "", "commutators"),
        (&["R''"], "", "move 1 is `R''`"),
        (&["R ' U"], "", "move 2 is `'`"),
        (&["R Uw2"], "", "move 2 is `Uw2`, but `w` turns two layers"),
        (&["r u"], "", "move 1 is `r`, but a small letter"),
        (&["R M2"], "", "move 2 is `M2`, but the centres"),
        (&["Ré"], "", "move 2 is `é`"),
        (&[], "R U\n\nF Q\n", "line 3: move 2 is `Q`"),
        (&[], "\n", "there is no cube"),
    ] {
        let output = run(cache.path(), arguments, input);
        assert!(!output.status.success() && text(&output.stderr).contains(cause), "{output:?}");
    }
    assert_eq!(cache.path().read_dir().unwrap().count(), 0);
}
