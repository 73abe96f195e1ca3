//! Telling facelets from turns, which use the same letters.

use crate::cube::Cube;
use crate::facelets::{self, FACELETS};
use crate::notation::{self, FACES, PRIMES, separates};

/// A cube with up to one face too few or too many is still taken for facelets, so that it is refused.
const NEAR_A_CUBE: std::ops::RangeInclusive<usize> = FACELETS - 9..=FACELETS + 9;
/// So is a word as long as the facelets of the smallest cube.
const LONG_WORD: usize = 24;

/// How many facelets each line has, where a cube takes several: a face or a row to a line, or the net.
const LAYOUTS: [&[usize]; 3] = [&[9; 6], &[3; 18], NET];
const NET: &[usize] = &[3, 3, 3, 12, 12, 12, 3, 3, 3];

/// Gives a line without its comment, and without the number that a timer puts before a scramble.
fn content(line: &str) -> &str {
    let line = line.split('#').next().and_then(|line| line.split("//").next()).unwrap_or(line);
    let is_number = |text: &str| text.trim().parse::<u32>().is_ok();
    let numbered = line.split_once(['.', ')', ':']).filter(|(number, _)| is_number(number));
    numbered.map_or(line, |(_, rest)| rest).trim_matches(separates)
}

fn letters(text: &str) -> Vec<char> {
    text.chars().filter(|&it| !separates(it)).flat_map(char::to_uppercase).collect()
}

/// Says whether the text has something that only turns have: an amount after a face, or a group.
fn shows_turns(text: &str) -> bool {
    let is_amount = |it: char| it.is_ascii_digit() || PRIMES.contains(&it);
    text.contains('(') || text.split(FACES).skip(1).any(|after| after.starts_with(is_amount))
}

/// Reads one cube, given as facelets or as a scramble.
pub fn read_cube(line: &str) -> Result<Cube, String> {
    let text = content(line);
    let letters = letters(text);
    let has_centres = letters.len() == FACELETS && facelets::centres(&letters) == FACES;
    let is_long = NEAR_A_CUBE.contains(&letters.len())
        || text.split(separates).any(|word| word.len() >= LONG_WORD);

    if has_centres || is_long && !shows_turns(text) {
        facelets::read(&letters)
    } else {
        notation::read(text)
    }
}

/// Reads the cubes of a file. Most take one line each.
pub fn read_cubes(lines: &[String]) -> Result<Vec<Cube>, String> {
    let numbered = (1..).zip(lines.iter().map(|line| content(line)));
    let (numbers, texts): (Vec<usize>, Vec<&str>) = numbered.filter(|it| !it.1.is_empty()).unzip();

    let mut cubes = Vec::new();
    let mut next = 0;
    while next < texts.len() {
        let rest = &texts[next..];
        let layout = LAYOUTS.into_iter().find(|layout| is_laid_out(rest, layout));
        let cube = layout.map_or_else(|| read_cube(rest[0]), |layout| read_laid_out(rest, layout));
        cubes.push(cube.map_err(|cause| format!("line {}: {cause}", numbers[next]))?);
        next += layout.map_or(1, <[usize]>::len);
    }
    Ok(cubes)
}

/// Says whether the first lines are facelets in this layout. One of them may be mistyped or missing.
fn is_laid_out(lines: &[&str], layout: &[usize]) -> bool {
    let fits = |(line, &len): (&&str, &usize)| !shows_turns(line) && letters(line).len() == len;
    let starts_cube = !shows_turns(lines[0]) && letters(lines[0]).len().abs_diff(layout[0]) <= 1;
    starts_cube && lines.iter().zip(layout).filter(|&it| fits(it)).count() + 1 >= layout.len()
}

fn read_laid_out(lines: &[&str], layout: &[usize]) -> Result<Cube, String> {
    let letters: Vec<char> = lines.iter().take(layout.len()).flat_map(|it| letters(it)).collect();
    if layout != NET || letters.len() != FACELETS {
        return facelets::read(&letters);
    }

    // Where each face starts in the net, and how far its rows lie apart.
    let faces = [(0, 3), (15, 12), (12, 12), (45, 3), (9, 12), (18, 12)];
    let face = |(start, step): (usize, usize)| (0..9).map(move |it| start + it / 3 * step + it % 3);
    facelets::read(&faces.into_iter().flat_map(face).map(|it| letters[it]).collect::<Vec<_>>())
}
