//! Columns by their headings, such as `id,t0,t1,…,t15,length`.

/// A heading that has one of these in it names the length.
const LENGTH_WORDS: [&str; 8] =
    ["len", "optimal", "actual", "move", "step", "depth", "dist", "cost"];

pub struct Columns {
    /// How many there are.
    pub count: usize,
    pub id: Option<usize>,
    /// The column of each cell of the board.
    pub cells: Vec<usize>,
    pub length: Option<usize>,
}

/// A heading without its digits, and the numbers in it.
fn parts(heading: &str) -> (String, Vec<usize>) {
    let numbers =
        heading.split(|letter: char| !letter.is_ascii_digit()).flat_map(str::parse).collect();
    (heading.replace(|letter: char| letter.is_ascii_digit(), ""), numbers)
}

impl Columns {
    /// `None` unless sixteen headings of the line differ only in their numbers.
    pub fn read(line: &str) -> Result<Option<Self>, String> {
        let line = line.trim_start_matches(['\u{feff}', '#', ' ']).to_lowercase();
        let delimiters = [',', ';', '\t', '|'];
        let headings: Vec<&str> = match line.matches(delimiters).count() {
            15.. => line.split(delimiters).collect(),
            _ => line
                .split(|letter: char| letter.is_whitespace() || delimiters.contains(&letter))
                .collect(),
        };
        let trimmed = headings.iter().map(|heading| heading.trim().trim_matches(['"', '\'']));
        let headings: Vec<_> = trimmed.filter(|heading| !heading.is_empty()).map(parts).collect();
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
        if numbers(&cells[0]).len() == 1 {
            cells.sort_by_key(numbers);
        }
        if !cells.is_sorted_by(|first, second| numbers(first) < numbers(second)) {
            return Err(
                "the headings of the tiles repeat, or are not in order: put the cells row by row"
                    .to_owned(),
            );
        }
        let mut others = (0..headings.len()).filter(|column| !cells.contains(column));
        let length = others
            .clone()
            .find(|&column| LENGTH_WORDS.iter().any(|word| headings[column].0.contains(word)));
        let id = others.find(|&column| {
            Some(column) != length
                && (headings[column].0 == "id" || cells.iter().all(|&cell| column < cell))
        });
        Ok(Some(Self { count: headings.len(), id, cells, length }))
    }

    /// For a row that lacks some other column: where each cell is among sixteen that stand together.
    pub fn offsets(&self) -> Option<Vec<usize>> {
        let first = self.cells.iter().min()?;
        self.cells.iter().map(|cell| Some(cell - first).filter(|&offset| offset < 16)).collect()
    }
}
