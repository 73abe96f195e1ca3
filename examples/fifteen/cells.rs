//! One line of a file, cut into cells.

/// What a spreadsheet saves in a broken cell, which must not pass for a comment.
const BROKEN_CELLS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// Gives the line up to its comment.
pub fn uncommented(line: &str) -> &str {
    let is_comment =
        |&start: &usize| !BROKEN_CELLS.iter().any(|cell| line[start..].starts_with(cell));
    &line[..line.match_indices('#').map(|found| found.0).find(is_comment).unwrap_or(line.len())]
}

/// Gives what stands between the delimiters of a line, without quotes. Beside another delimiter, a tab is only a space.
pub fn fields(line: &str) -> impl Iterator<Item = &str> {
    let marks: &[char] = &[',', ';', '|'];
    let delimiters = if line.contains(marks) { marks } else { &['\t'] };
    let is_margin = |letter: char| letter.is_whitespace() || QUOTES.contains(&letter);
    line.split(delimiters).map(move |field| field.trim_matches(is_margin))
}

/// Gives the cells of a line, with `""` for an empty one. Spaces separate too, and quotes and brackets only group.
pub fn cells(line: &str) -> Vec<&str> {
    let separates = |it: char| it.is_whitespace() || QUOTES.contains(&it) || "[](){}".contains(it);
    let mut cells = Vec::new();
    for field in fields(uncommented(line)) {
        if field.is_empty() {
            cells.push(field);
        }
        cells.extend(field.split(separates).flat_map(pieces).filter(|cell| !cell.is_empty()));
    }
    cells
}

/// Gives the cells that are not empty.
pub fn values<'a>(cells: &[&'a str]) -> Vec<&'a str> {
    cells.iter().copied().filter(|cell| !cell.is_empty()).collect()
}

/// Cuts tiles that are joined as in `3/4` or `1-2-0-3`. Any other word, such as a date or `-1`, stays whole.
fn pieces(word: &str) -> Vec<&str> {
    let pieces: Vec<&str> = word.split(['/', '-']).collect();
    let is_tile = |piece: &&str| tile(piece).is_some_and(|tile| tile < 16);
    let are_tiles = match word.contains('-') {
        true => pieces.len() >= 4 && pieces.iter().all(is_tile),
        false => pieces.iter().all(|piece| piece.is_empty() || is_tile(piece)),
    };
    if are_tiles { pieces } else { vec![word] }
}

/// Spreadsheets may write 7 as 7.0 or 7E+00.
pub fn number(cell: &str) -> Option<usize> {
    let number: f64 = cell.parse().ok()?;
    (number.fract() == 0.0 && (0.0..1e9).contains(&number)).then_some(number as usize)
}

/// The solver prints the blank as a dot.
pub fn tile(cell: &str) -> Option<usize> {
    if cell == "." { Some(0) } else { number(cell) }
}
