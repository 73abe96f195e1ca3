//! What the user asks, on the command line or in a file.

use crate::material::Material;
use crate::probe::Ending;

pub enum Query {
    LongestMate(Material),
    BestMove(Box<Ending>),
}

/// Gives a line without its comment, and without the quotes and the empty cells that a spreadsheet puts around it.
fn content(line: &str) -> &str {
    // In EPD a `#` also marks a mate, but only among the operations, which are passed over anyway.
    let uncommented = line.split('#').next().unwrap_or(line);
    uncommented.trim_matches(|it: char| it.is_whitespace() || ",;\"'".contains(it))
}

impl Query {
    /// Reads the name of an ending, a FEN or a line of EPD.
    pub fn read(line: &str) -> Result<Self, String> {
        let text = content(line);
        if text.starts_with(char::is_alphabetic) && !text.contains('/') {
            Material::named(text).map(Self::LongestMate)
        } else {
            Ending::from_fen(text).map(|ending| Self::BestMove(Box::new(ending)))
        }
    }

    /// Reads each line that is neither blank nor a comment.
    pub fn read_all(lines: &[String]) -> Result<Vec<Self>, String> {
        let asking = (1..).zip(lines).filter(|(_, line)| !content(line).is_empty());
        asking
            .map(|(number, line)| {
                Self::read(line).map_err(|cause| format!("line {number}: {cause}"))
            })
            .collect()
    }
}
