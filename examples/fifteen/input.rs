//! Boards from the command line, and from files as people and spreadsheets save them.

use crate::board::{Board, Tiles};
use std::io::Read;
use std::path::Path;

#[derive(Debug, PartialEq)]
pub struct Puzzle {
    /// Its id or its line, in a file.
    pub name: Option<String>,
    pub board: Board,
    /// The optimal length, if the input states it.
    pub length: Option<usize>,
}

/// Far above any list of boards that could be solved.
const MAX_FILE_BYTES: u64 = 64 << 20;

/// What a spreadsheet saves in a broken cell, which must not pass for a comment.
const BROKEN_CELLS: [&str; 7] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// The cells of a line. Quotes and brackets only group, and a comment runs to the end.
fn cells(line: &str) -> Vec<&str> {
    let separates =
        |c: char| c.is_whitespace() || ",;|\"'`[](){}\u{feff}\u{200b}\u{1a}".contains(c);
    let is_comment =
        |&start: &usize| !BROKEN_CELLS.iter().any(|cell| line[start..].starts_with(cell));
    let end = line.match_indices('#').map(|found| found.0).find(is_comment).unwrap_or(line.len());
    line[..end].split(separates).filter(|cell| !cell.is_empty()).collect()
}

/// Spreadsheets may write 7 as 7.0 or 7E+00.
fn number(cell: &str) -> Option<usize> {
    let number: f64 = cell.parse().ok()?;
    (number.fract() == 0.0 && (0.0..1e9).contains(&number)).then_some(number as usize)
}

fn tiles(cells: &[&str]) -> Result<Tiles, String> {
    let spelled: Vec<String> = cells
        .iter()
        .map(|&cell| number(cell).map_or(cell.to_owned(), |tile| tile.to_string()))
        .collect();
    spelled.join(" ").parse().map_err(|error| format!("not a board of the tiles 0 to 15: {error}"))
}

pub fn looks_like_a_board(line: &str) -> bool {
    cells(line).iter().all(|cell| number(cell).is_some()) && !line.is_empty()
}

pub fn read_board(line: &str) -> Result<Puzzle, String> {
    Ok(Puzzle { name: None, board: Board::new(tiles(&cells(line))?)?, length: None })
}

pub fn read_file(path: &Path) -> Result<Vec<Puzzle>, String> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(std::io::stdin()),
        _ => Box::new(std::fs::File::open(path).map_err(|error| error.to_string())?),
    };
    let mut bytes = Vec::new();
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?
        as u64
        > MAX_FILE_BYTES
    {
        return Err(format!(
            "the file is over {MAX_FILE_BYTES} bytes, so it is hardly a list of boards"
        ));
    }
    read_list(&bytes)
}

/// UTF-16 shows by its mark or its zero bytes. In any other encoding the numbers are ASCII, and only
/// comments and ids can suffer.
fn decode(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(
        &bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
    )
}

pub fn read_list(bytes: &[u8]) -> Result<Vec<Puzzle>, String> {
    let text = decode(bytes).replace("\r\n", "\n");
    let lines =
        (1..).zip(text.split(['\n', '\r']).map(cells)).filter(|(_, cells)| !cells.is_empty());
    // Titles and column names may stand above the first board.
    let is_heading = |cells: &[&str]| {
        2 * cells.iter().filter(|cell| number(cell).is_some()).count() <= cells.len()
            || is_numbered_heading(cells)
    };
    let mut rows: Vec<(usize, Vec<&str>)> = Vec::new();
    for (line, cells) in lines.skip_while(|(_, cells)| is_heading(cells)) {
        match rows.last_mut() {
            // A board may be drawn as four lines of four.
            Some((_, board)) if cells.len() == 4 && [4, 8, 12].contains(&board.len()) => {
                board.extend(cells)
            }
            _ => rows.push((line, cells)),
        }
    }
    if rows.is_empty() {
        return Err("there is no board in it".to_owned());
    }
    // With 17 cells, the one that is no tile shows whether the extra column is an id or a length.
    let fits = |has_id: bool| {
        rows.iter()
            .filter(|row| row.1.len() == 17 && tiles(&row.1[usize::from(has_id)..][..16]).is_ok())
            .count()
    };
    let extra_is_id =
        Some(fits(true).cmp(&fits(false))).filter(|order| order.is_ne()).map(|order| order.is_gt());
    rows.iter()
        .map(|(line, cells)| {
            read_row(*line, cells, extra_is_id).map_err(|error| format!("line {line}: {error}"))
        })
        .collect()
}

/// Such as `id 1 2 ... 16 length`, where the tiles' columns are named by number.
fn is_numbered_heading(cells: &[&str]) -> bool {
    cells.len() == 18
        && number(cells[0]).is_none()
        && number(cells[17]).is_none()
        && cells[17].len() > 3
}

fn read_row(line: usize, cells: &[&str], extra_is_id: Option<bool>) -> Result<Puzzle, String> {
    let has_id = match cells.len() {
        16 => false,
        17 => match (tiles(&cells[1..]).is_ok(), tiles(&cells[..16]).is_ok()) {
            (true, true) => extra_is_id.ok_or(format!(
                "`{}` could be an id before the board or a length after it; give both or neither",
                cells[0]
            ))?,
            (false, false) => extra_is_id.unwrap_or(true),
            (after_id, _) => after_id,
        },
        18 => true,
        found => {
            return Err(format!(
                "expected 16 tiles, with an optional id before and length after, but found {found} values"
            ));
        }
    };
    let (id, rest) = cells.split_at(has_id.into());
    let length = rest
        .get(16)
        .map(|cell| number(cell).ok_or(format!("the length `{cell}` is not a whole number")));
    Ok(Puzzle {
        name: Some(id.first().map_or(format!("line {line}"), |id| format!("board {id}"))),
        board: Board::new(tiles(&rest[..16])?)?,
        length: length.transpose()?,
    })
}
