//! Boards from the command line, and from files as people and spreadsheets save them.

use crate::board::{Board, Goal, Tiles};
use crate::headings::Columns;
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

/// The solver prints the blank as a dot.
fn tile(cell: &str) -> Option<usize> {
    if cell == "." { Some(0) } else { number(cell) }
}

fn tiles(cells: &[&str]) -> Result<Tiles, String> {
    let spelled: Vec<String> = cells
        .iter()
        .map(|&cell| tile(cell).map_or(cell.to_owned(), |tile| tile.to_string()))
        .collect();
    spelled.join(" ").parse().map_err(|error| format!("not a board of the tiles 0 to 15: {error}"))
}

pub fn looks_like_a_board(line: &str) -> bool {
    cells(line).iter().all(|cell| tile(cell).is_some()) && !line.is_empty()
}

pub fn read_board(line: &str, goal: Goal) -> Result<Puzzle, String> {
    Ok(Puzzle { name: None, board: Board::new(tiles(&cells(line))?, goal)?, length: None })
}

pub fn read_file(path: &Path, goal: Option<Goal>) -> Result<Vec<Puzzle>, String> {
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
    read_list(&bytes, goal)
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

/// `goal` is the one given on the command line.
pub fn read_list(bytes: &[u8], goal: Option<Goal>) -> Result<Vec<Puzzle>, String> {
    let text = decode(bytes).replace("\r\n", "\n");
    let mut columns = None;
    let mut rows = Vec::<(usize, Vec<&str>)>::new();
    for (line, text) in (1..).zip(text.split(['\n', '\r'])) {
        let cells = cells(text);
        let at_line = |error: String| format!("line {line}: {error}");
        match rows.last_mut() {
            // A board that is commented out is no heading.
            None if is_heading(&cells) && !is_heading(&self::cells(&text.replace('#', " "))) => {}
            None if is_heading(&cells) => {
                columns = Columns::read(text).map_err(at_line)?.or(columns)
            }
            _ if cells.is_empty() => {}
            // A board may be drawn as four lines of four.
            Some((_, board)) if [4, 8, 12].contains(&board.len()) && cells.len() == 4 => {
                board.extend(cells)
            }
            _ if is_size(&cells) => check_size(&cells, goal).map_err(at_line)?,
            _ => rows.push((line, cells)),
        }
    }

    if rows.is_empty() {
        return Err("there is no board in it".to_owned());
    }

    // Where a row can be read with an id and without, the other rows show which is meant.
    let fits = |has_id: bool| {
        rows.iter().filter(|row| row.1.len() > 16 && has_tiles_at(&row.1, has_id.into())).count()
    };
    let mostly_has_id =
        Some(fits(true).cmp(&fits(false))).filter(|order| order.is_ne()).map(|order| order.is_gt());

    let read = |line: usize, cells: &[&str]| {
        let row = match &columns {
            Some(columns) if columns.count == cells.len() => Row::by_heading(cells, columns),
            _ => Row::by_position(cells, columns.as_ref(), mostly_has_id)?,
        };
        row.puzzle(line, goal.unwrap_or_default())
    };

    rows.iter()
        .map(|(line, cells)| read(*line, cells).map_err(|error| format!("line {line}: {error}")))
        .collect()
}

/// Titles and column names may stand above the first board.
fn is_heading(cells: &[&str]) -> bool {
    2 * cells.iter().filter(|cell| tile(cell).is_some()).count() <= cells.len()
        || is_numbered_heading(cells)
}

/// Such as `id 1 2 ... 16 length`, where the tiles' columns are named by number.
fn is_numbered_heading(cells: &[&str]) -> bool {
    cells.len() >= 18
        && tile(cells[0]).is_none()
        && cells[17..].iter().all(|cell| number(cell).is_none())
        && cells[17].len() > 3
}

/// `4`, or `4 4`.
fn is_size(cells: &[&str]) -> bool {
    cells.len() <= 2 && cells.iter().all(|cell| number(cell).is_some())
}

fn check_size(cells: &[&str], goal: Option<Goal>) -> Result<(), String> {
    if cells.iter().any(|cell| number(cell) != Some(4)) {
        return Err(format!("expected 16 tiles or the size 4, but found `{}`", cells.join(" ")));
    }
    let advice = "a file with a size line follows another program's convention, so say which goal it means: \
        --goal blank-last for 1 2 ... 15 0, or --goal blank-first for 0 1 2 ... 15";
    goal.map(drop).ok_or(advice.to_owned())
}

fn has_tiles_at(cells: &[&str], start: usize) -> bool {
    cells.get(start..start + 16).is_some_and(|cells| tiles(cells).is_ok())
}

struct Row<'a> {
    id: Option<&'a str>,
    tiles: Vec<&'a str>,
    length: Option<&'a str>,
}

impl<'a> Row<'a> {
    fn by_heading(cells: &[&'a str], columns: &Columns) -> Self {
        let cell = |column: usize| cells[column];
        Self {
            id: columns.id.map(cell),
            tiles: columns.cells.iter().copied().map(cell).collect(),
            length: columns.length.map(cell),
        }
    }

    /// An optional id, the tiles, an optional length, and whatever else.
    fn by_position(
        cells: &[&'a str],
        columns: Option<&Columns>,
        mostly_has_id: Option<bool>,
    ) -> Result<Self, String> {
        let has_id = match (cells.len(), has_tiles_at(cells, 1), has_tiles_at(cells, 0)) {
            (found @ ..16, ..) => {
                return Err(format!(
                    "expected 16 tiles, with an optional id before and length after, but found {found} values"
                ));
            }
            (16, ..) => false,
            (18, true, _) => true,
            (_, true, true) => mostly_has_id.ok_or(format!(
                "`{}` could be an id before the board or a length after it; give both or neither",
                cells[0]
            ))?,
            (_, false, false) => mostly_has_id.unwrap_or(true),
            (_, after_id, _) => after_id,
        };

        let (id, rest) = cells.split_at(has_id.into());
        let offsets = columns.map_or(Some((0..16).collect()), Columns::offsets);
        let offsets =
            offsets.ok_or(format!("its {} values do not match the headings", cells.len()))?;

        // A word after the tiles is a remark.
        let length = rest.get(16).copied().filter(|cell| !cell.starts_with(char::is_alphabetic));
        let length = length.filter(|_| columns.is_none_or(|columns| columns.length.is_some()));
        Ok(Self {
            id: id.first().copied(),
            tiles: offsets.iter().map(|&offset| rest[offset]).collect(),
            length,
        })
    }

    fn puzzle(&self, line: usize, goal: Goal) -> Result<Puzzle, String> {
        let length = self
            .length
            .map(|cell| number(cell).ok_or(format!("the length `{cell}` is not a whole number")));
        Ok(Puzzle {
            name: Some(self.id.map_or(format!("line {line}"), |id| format!("board {id}"))),
            board: Board::new(tiles(&self.tiles)?, goal)?,
            length: length.transpose()?,
        })
    }
}
