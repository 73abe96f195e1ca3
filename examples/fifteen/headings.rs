//! What may stand above the first board: titles, and the headings of columns, such as `id,t0,t1,…,t15,length`.

use crate::cells::{cells, fields, tile, values};

/// A heading that has one of these in it names the length.
const LENGTH_WORDS: [&str; 8] =
    ["len", "optimal", "actual", "move", "step", "depth", "dist", "cost"];

pub struct Columns {
    /// The heading of each column, up to the last that has one.
    pub headings: Vec<String>,
    pub id: Option<usize>,
    /// The column of each cell of the board.
    pub cells: Vec<usize>,
    pub length: Option<usize>,
}

/// Says whether the text is neither a board nor a part of one, in any notation. A board that cannot be read must be refused, and
/// not passed over.
pub fn is_title(text: &str) -> bool {
    let values = values(&cells(text));
    let is_mostly_tiles = 2 * values.iter().flat_map(|it| tile(it)).count() > values.len();

    let small_numbers = parts(text).1.into_iter().filter(|&number| number <= 16).count();
    let has_words = text.contains(char::is_alphabetic);
    let has_row = small_numbers >= if has_words { 12 } else { 4 };

    let digits = |word: &&str| word.len() >= 16 && word.chars().all(|it| it.is_ascii_hexdigit());
    !(is_mostly_tiles || has_row || values.iter().any(digits))
}

/// A heading without its digits, and the numbers in it.
fn parts(heading: &str) -> (String, Vec<usize>) {
    let numbers =
        heading.split(|letter: char| !letter.is_ascii_digit()).flat_map(str::parse).collect();
    (heading.replace(|letter: char| letter.is_ascii_digit(), "").to_lowercase(), numbers)
}

fn names_length(text: &str) -> bool {
    LENGTH_WORDS.iter().any(|word| text.contains(word))
}

impl Columns {
    /// `None` unless sixteen headings of the line differ only in their numbers. The line may be a comment.
    pub fn read(line: &str) -> Result<Option<Self>, String> {
        let line = line.trim_start_matches(['#', ' ']);
        let mut written: Vec<&str> = fields(line).collect();
        if written.len() < 16 {
            written = cells(line);
        }
        while written.pop_if(|heading| heading.is_empty()).is_some() {}

        let headings: Vec<_> = written.iter().copied().map(parts).collect();
        let like = |(text, numbers): &(String, Vec<usize>)| {
            let is_like = |&column: &usize| {
                headings[column].0 == *text && headings[column].1.len() == numbers.len()
            };
            (0..headings.len()).filter(is_like).collect::<Vec<usize>>()
        };
        // The bound keeps a very long line from taking quadratic time.
        let numbered = headings.iter().filter(|heading| !heading.1.is_empty()).take(64);
        let Some(mut cells) = numbered.map(like).find(|cells| cells.len() == 16) else {
            return Ok(None);
        };

        let numbers = |&column: &usize| &headings[column].1;

        // Bare numbers are a board, unless they count up or down beside a heading that is known.
        let counts =
            cells.is_sorted_by_key(numbers) || cells.iter().rev().is_sorted_by_key(numbers);
        let is_known = |(text, _): &(String, _)| text == "id" || names_length(text);
        let is_bare = !headings[cells[0]].0.contains(char::is_alphabetic);
        if is_bare && !(counts && headings.iter().any(is_known)) {
            return Ok(None);
        }

        if numbers(&cells[0]).len() == 1 {
            cells.sort_by_key(numbers);
        }
        if !cells.is_sorted_by(|first, second| numbers(first) < numbers(second)) {
            return Err(
                "the headings of the tiles repeat, or are not in order: put the cells row by row"
                    .to_owned(),
            );
        }
        let mut others =
            (0..headings.len()).filter(|it| !cells.contains(it) && !written[*it].is_empty());
        let length = others.clone().find(|&column| names_length(&headings[column].0));
        let id = others.find(|&column| {
            Some(column) != length
                && (headings[column].0 == "id" || cells.iter().all(|&cell| column < cell))
        });
        let headings = written.into_iter().map(str::to_owned).collect();
        Ok(Some(Self { headings, id, cells, length }))
    }

    /// Says whether a row has a cell under each heading, and nothing past them.
    pub fn fit(&self, row: &[&str]) -> bool {
        row.get(self.headings.len()..).is_some_and(|rest| rest.iter().all(|cell| cell.is_empty()))
    }

    /// For a row that lacks some other column: where each cell is among sixteen that stand together.
    pub fn offsets(&self) -> Option<Vec<usize>> {
        let first = self.cells.iter().min()?;
        self.cells.iter().map(|cell| Some(cell - first).filter(|&offset| offset < 16)).collect()
    }
}
