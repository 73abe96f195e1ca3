//! Turns as text: a face, and then nothing for a clockwise quarter turn, `2` for a half turn, or `'` for the other way.

use crate::cube::{Cube, SOLVED, TURNS, face_of};

pub const FACES: [char; 6] = ['U', 'R', 'F', 'D', 'L', 'B'];
const AMOUNTS: [&str; 3] = ["", "2", "'"];

/// The apostrophe, and what keyboards, editors and web pages make of it.
pub const PRIMES: [char; 7] = ['\'', '’', '‘', '′', '´', '`', 'ʼ'];

pub fn write(turns: &[usize]) -> String {
    let text = |&turn: &usize| format!("{}{}", FACES[face_of(turn)], AMOUNTS[turn / FACES.len()]);
    turns.iter().map(text).collect::<Vec<_>>().join(" ")
}

/// Says whether a letter only stands between turns or facelets.
pub fn separates(letter: char) -> bool {
    letter.is_whitespace() || ",;|\"".contains(letter)
}

/// Gives what a scramble makes of the solved cube. Separators are optional. A group in parentheses may be repeated by a
/// number after it, and reversed by a `'`.
pub fn read(scramble: &str) -> Result<Cube, String> {
    let scramble = scramble.replace(PRIMES, "'");
    let mut rest = scramble.trim_start_matches(separates);
    let mut cube = SOLVED;
    let mut before_groups = Vec::new();
    let mut moves = 0;

    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let amount = if first == '(' { "" } else { amount_in(after) };
        match first {
            '(' => before_groups.push(std::mem::replace(&mut cube, SOLVED)),
            ')' => {
                let before = before_groups.pop().ok_or("a `)` has no `(` before it")?;
                cube = before.then(&group_of(cube, amount)?);
            }
            _ => {
                moves += 1;
                let turn = turn_of(first, amount)
                    .map_err(|cause| format!("move {moves} is `{first}{amount}`, but {cause}"))?;
                cube = cube.then(&TURNS[turn]);
            }
        }
        rest = after[amount.len()..].trim_start_matches(separates);
    }

    if before_groups.is_empty() { Ok(cube) } else { Err("a `(` is not closed".to_owned()) }
}

/// Gives the start of the text, up to the next turn, parenthesis or separator.
fn amount_in(text: &str) -> &str {
    let ends = |it: char| it.is_alphabetic() && it != 'w' || "()".contains(it) || separates(it);
    &text[..text.find(ends).unwrap_or(text.len())]
}

fn group_of(once: Cube, amount: &str) -> Result<Cube, String> {
    let number = amount.strip_suffix('\'').unwrap_or(amount);
    let times = match number.strip_prefix('*').unwrap_or(number) {
        _ if number.is_empty() => Ok(1),
        digits => digits.parse(),
    };
    let times =
        times.map_err(|_| format!("only a number or `'` may follow `)`, not `{amount}`"))?;

    let cube = once.repeated(times);
    Ok(if number == amount { cube } else { cube.undone() })
}

fn turn_of(letter: char, amount: &str) -> Result<usize, &'static str> {
    let Some(face) = FACES.iter().position(|&face| face == letter) else {
        return Err(match letter {
            'u' | 'r' | 'f' | 'd' | 'l' | 'b' => {
                "a small letter turns two layers; write a capital for the face alone"
            }
            'M' | 'E' | 'S' | 'x' | 'y' | 'z' => {
                "the centres must stay in place; turn only U, R, F, D, L and B"
            }
            '[' => "commutators are not read; write their turns out",
            _ => "a move starts with one of the faces U, R, F, D, L and B",
        });
    };

    let quarters = match amount {
        "" | "1" | "3'" => 1,
        "2" | "2'" | "'2" => 2,
        "'" | "3" | "1'" => 3,
        _ if amount.starts_with('w') => {
            return Err("`w` turns two layers, and only faces may turn");
        }
        _ => return Err("only `'`, 1, 2 or 3 may follow a face"),
    };
    Ok(face + FACES.len() * (quarters - 1))
}
