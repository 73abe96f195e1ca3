//! The lines of a file, or of standard input.

use std::io::{self, Read};

/// This is far above any list that the examples could solve.
const MOST_BYTES: u64 = 64 << 20;

/// Reads UTF-8, or UTF-16 with a byte-order mark, with any line endings. Other bytes can spoil only comments and names.
pub fn read(source: impl Read) -> io::Result<Vec<String>> {
    let mut bytes = Vec::new();
    if source.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
        return Err(io::Error::other(format!("the input is over {MOST_BYTES} bytes")));
    }

    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    if text.contains('\0') {
        return Err(io::Error::other("the input has zero bytes; save it as text in UTF-8"));
    }

    // Joining files leaves byte-order marks within, web pages add spaces of no width, and DOS ends a file with Ctrl-Z.
    let text = text.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "").replace("\r\n", "\n");
    Ok(text.split(['\n', '\r']).map(str::to_owned).collect())
}
