//! Boards from the command line, and from files as people and spreadsheets save them.

use crate::board::{Board, Goal, Tiles};
use crate::cells::{cells, number, tile, uncommented, values};
use crate::headings::{Columns, is_title};
use crate::lines;
use std::fs::File;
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

fn tiles(cells: &[&str]) -> Result<Tiles, String> {
    let spelled: Vec<String> = cells
        .iter()
        .map(|&cell| tile(cell).map_or(cell.to_owned(), |tile| tile.to_string()))
        .collect();
    spelled.join(" ").parse().map_err(|error| format!("not a board of the tiles 0 to 15: {error}"))
}

pub fn read_board(line: &str, goal: Goal) -> Result<Puzzle, String> {
    let cells = cells(line);
    require_no_gap(&cells, cells.len())?;
    Ok(Puzzle { name: None, board: Board::new(tiles(&values(&cells))?, goal)?, length: None })
}

pub fn read_file(path: &Path, goal: Option<Goal>) -> Result<Vec<Puzzle>, String> {
    match path.to_str() {
        Some("-") => read_list(std::io::stdin(), goal),
        _ => read_list(File::open(path).map_err(|error| error.to_string())?, goal),
    }
}

/// `goal` is the one given on the command line.
pub fn read_list(source: impl Read, goal: Option<Goal>) -> Result<Vec<Puzzle>, String> {
    let lines = lines::read(source).map_err(|error| error.to_string())?;
    let mut columns = None;
    let mut rows = Vec::<(usize, Vec<&str>)>::new();
    for (line, text) in (1..).zip(&lines) {
        let at_line = |error: String| format!("line {line}: {error}");
        if rows.is_empty()
            && let Some(headings) = Columns::read(text).map_err(at_line)?
        {
            columns = Some(headings);
            continue;
        }

        let cells = cells(text);
        let values = values(&cells);
        match rows.last_mut() {
            _ if values.is_empty() => {}
            None if is_title(uncommented(text)) => {}
            // A board may be drawn as four lines of four.
            Some((_, board)) if values.len() == 4 && is_partly_drawn(board) => {
                board.retain(|cell| !cell.is_empty());
                board.extend(values)
            }
            _ if is_size(&values) => check_size(&values, goal).map_err(at_line)?,
            _ => rows.push((line, cells)),
        }
    }

    if rows.is_empty() {
        return Err("there is no board in it".to_owned());
    }

    // Where a row can be read with an id and without, the other rows show which is meant.
    let fits = |has_id: bool| {
        let rows = rows.iter().map(|(_, cells)| values(cells));
        rows.filter(|values| values.len() > 16 && has_tiles_at(values, has_id.into())).count()
    };
    let mostly_has_id =
        Some(fits(true).cmp(&fits(false))).filter(|order| order.is_ne()).map(|order| order.is_gt());

    let margin = rows.iter().map(|(_, cells)| empty_at_start(cells)).min().unwrap_or(0);
    let read = |line: usize, cells: &[&str]| {
        let row = match &columns {
            Some(columns) if columns.fit(cells) => Row::by_heading(cells, columns)?,
            _ => Row::by_position(cells, margin, columns.as_ref(), mostly_has_id)?,
        };
        row.puzzle(line, goal.unwrap_or_default())
    };

    rows.iter()
        .map(|(line, cells)| read(*line, cells).map_err(|error| format!("line {line}: {error}")))
        .collect()
}

fn empty_at_start(cells: &[&str]) -> usize {
    cells.iter().take_while(|cell| cell.is_empty()).count()
}

fn is_partly_drawn(cells: &[&str]) -> bool {
    [4, 8, 12].contains(&values(cells).len())
}

/// Refuses an empty cell among the first `len` values of a row, since the values after it would move up into its place.
fn require_no_gap(cells: &[&str], len: usize) -> Result<(), String> {
    let filled: Vec<usize> =
        (0..cells.len()).filter(|&it| !cells[it].is_empty()).take(len).collect();
    let before_gap = filled.windows(2).find(|pair| pair[0] + 1 < pair[1]);
    before_gap.map_or(Ok(()), |pair| Err(empty_cell(pair[0] + 1, "")))
}

/// `heading` is that of the column, if it has one.
fn empty_cell(column: usize, heading: &str) -> String {
    let named = if heading.is_empty() { String::new() } else { format!(", `{heading}`,") };
    format!("the cell in column {}{named} is empty; give its tile, or 0 for the blank", column + 1)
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
    fn by_heading(cells: &[&'a str], columns: &Columns) -> Result<Self, String> {
        let value = |column: usize| cells.get(column).copied().filter(|cell| !cell.is_empty());
        let tile = |&column: &usize| {
            value(column).ok_or_else(|| empty_cell(column, &columns.headings[column]))
        };
        Ok(Self {
            id: columns.id.and_then(value),
            tiles: columns.cells.iter().map(tile).collect::<Result<_, _>>()?,
            length: columns.length.and_then(value),
        })
    }

    /// An optional id, the tiles, an optional length, and whatever else. The first `margin` columns are empty in all rows.
    fn by_position(
        row: &[&'a str],
        margin: usize,
        columns: Option<&Columns>,
        mostly_has_id: Option<bool>,
    ) -> Result<Self, String> {
        require_no_gap(row, 16)?;
        let cells = &values(row);
        let starts_empty = empty_at_start(row) > margin;
        let has_id = match (cells.len(), has_tiles_at(cells, 1), has_tiles_at(cells, 0)) {
            (found @ ..16, ..) => {
                return Err(format!(
                    "expected 16 tiles, with an optional id before and length after, but found {found} values"
                ));
            }
            // The other rows show whether an empty cell at either end is a tile's.
            _ if starts_empty && mostly_has_id == Some(false) => {
                return Err(empty_cell(margin, ""));
            }
            (_, _, true) if starts_empty => false,
            (16, ..) if row.len() > margin + 16 && mostly_has_id == Some(true) => {
                return Err(empty_cell(margin + 16, ""));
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

        require_no_gap(row, 16 + usize::from(has_id))?;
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
