//! A description read back as a tree, to tell a renaming from a change and to find a ranker's parts.

use alloc::vec::Vec;

/// Brackets deeper than this are plain text, so that no file can exhaust the stack.
const DEEPEST: usize = 256;
const LINKS: [&str; 2] = [" off ", " with the parity of "];

/// A field, a variant, an option, or a whole description.
#[derive(Default)]
pub(crate) struct Entry<'a> {
    pub(crate) name: Option<&'a str>,
    /// What stands between the name and the link.
    pub(crate) body: &'a str,
    /// The body, cut at its brackets.
    pub(crate) pieces: Vec<Piece<'a>>,
    /// The link's words, and the path to the field that it points to.
    pub(crate) link: Option<(&'static str, &'a str)>,
}

pub(crate) enum Piece<'a> {
    Text(#[cfg_attr(not(feature = "store"), allow(dead_code))] &'a str),
    /// What a pair of brackets holds. The brackets belong to the text on either side.
    List(Vec<Entry<'a>>),
}

impl<'a> Entry<'a> {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn of(mut description: &'a str) -> Self {
        Self::read(&mut description, 0)
    }

    /// The entries in its first pair of brackets.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn children(&self) -> &[Self] {
        match self.pieces.get(1) {
            Some(Piece::List(entries)) => entries,
            _ => &[],
        }
    }

    /// Stops before the comma or the bracket that ends the entry.
    #[cfg_attr(debug_assertions, inline)]
    fn read(rest: &mut &'a str, depth: usize) -> Self {
        let mut entry = Self::default();
        *rest = rest.trim_start();
        if let Some((name, after)) = rest.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
            entry.name = Some(name);
            *rest = after.strip_prefix(": ").unwrap_or(after);
        }

        let whole = *rest;
        let is_end = |letter: char| depth > 0 && ",)]}".contains(letter);
        let mut text_start = whole;
        while let Some(letter) = rest.chars().next()
            && !is_end(letter)
            && !LINKS.iter().any(|words| rest.starts_with(words))
        {
            *rest = &rest[letter.len_utf8()..];
            if letter == '"' {
                // The name of a user's index may hold anything but this.
                *rest = rest.find("\", count = ").map_or(*rest, |end| &rest[end + 1..]);
            } else if "([{".contains(letter) && depth < DEEPEST {
                entry.pieces.push(Piece::Text(passed(text_start, rest)));
                entry.pieces.push(Piece::List(Self::read_list(rest, depth + 1)));
                text_start = rest;
                *rest = rest.get(1..).unwrap_or("");
            }
        }

        entry.pieces.push(Piece::Text(passed(text_start, rest).trim_end()));
        entry.body = passed(whole, rest).trim_end();

        if let Some(words) = LINKS.into_iter().find(|words| rest.starts_with(words)) {
            let (link, after) = rest.split_at(rest.find(is_end).unwrap_or(rest.len()));
            entry.link = Some((words, link[words.len()..].trim_end()));
            *rest = after;
        }
        entry
    }

    #[cfg_attr(debug_assertions, inline)]
    fn read_list(rest: &mut &'a str, depth: usize) -> Vec<Self> {
        let mut entries = alloc::vec![Self::read(rest, depth)];
        while let Some(after) = rest.strip_prefix(',') {
            *rest = after;
            entries.push(Self::read(rest, depth));
        }
        entries
    }
}

/// The start of `text`, up to its tail `rest`.
#[cfg_attr(debug_assertions, inline)]
fn passed<'a>(text: &'a str, rest: &str) -> &'a str {
    &text[..text.len() - rest.len()]
}
