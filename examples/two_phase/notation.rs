//! Turns as text: a face, and then nothing for a clockwise quarter turn, `2` for a half turn, or `'` for the other way.

use crate::cube::face_of;

const FACES: [char; 6] = ['U', 'R', 'F', 'D', 'L', 'B'];
const AMOUNTS: [&str; 3] = ["", "2", "'"];

pub fn write(turns: &[usize]) -> String {
    let text = |&turn: &usize| format!("{}{}", FACES[face_of(turn)], AMOUNTS[turn / FACES.len()]);
    turns.iter().map(text).collect::<Vec<_>>().join(" ")
}

/// Spaces and commas between the turns are optional.
pub fn read(scramble: &str) -> Result<Vec<usize>, String> {
    // Web pages and editors make these of an apostrophe, and may start a file with a byte-order mark.
    let scramble = scramble.trim_start_matches('\u{FEFF}').replace(['’', '′'], "'");
    let mut turns = Vec::new();
    for mut word in scramble.split(|it: char| it.is_whitespace() || it == ',') {
        while let Some(first) = word.chars().next() {
            let rest = &word[first.len_utf8()..];
            let amount =
                rest.split(|it: char| it.is_alphabetic() && it != 'w').next().unwrap_or("");
            let turn = turn_of(first, amount).map_err(|cause| {
                format!("move {} is `{first}{amount}`, but {cause}", turns.len() + 1)
            })?;
            turns.push(turn);
            word = &rest[amount.len()..];
        }
    }
    Ok(turns)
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
            _ => "a move starts with one of the faces U, R, F, D, L and B",
        });
    };

    let quarters = match amount {
        "" => 1,
        "2" | "2'" => 2,
        "'" => 3,
        _ if amount.starts_with('w') => {
            return Err("`w` turns two layers, and only faces may turn");
        }
        _ => return Err("only `2` or `'` may follow a face"),
    };
    Ok(face + FACES.len() * (quarters - 1))
}
