//! The limit on memory that a user sets in the environment, where the system's own figures mislead.

use alloc::string::String;

const VARIABLE: &str = "PERMRANK_MEMORY_LIMIT";

pub(super) enum Limit {
    Bytes(u64),
    /// The variable holds this, which is no size.
    Unreadable(String),
}

/// Gives `None` if the variable is absent or empty.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn from_environment() -> Option<Limit> {
    let value = std::env::var_os(VARIABLE)?;
    let text = value.to_string_lossy();
    let text = Some(text.trim()).filter(|text| !text.is_empty())?;
    Some(bytes_in(text).map_or_else(|| Limit::Unreadable(text.into()), Limit::Bytes))
}

/// Reads a number and a unit. As in `dd` and `sort`, `G` and `GiB` are 2^30 bytes, and `GB` is 10^9.
#[cfg_attr(debug_assertions, inline)]
fn bytes_in(text: &str) -> Option<u64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_ascii_uppercase();
    let factor = match unit.as_bytes() {
        [] | [b'B'] => 1,
        [prefix, rest @ ..] => {
            let power = b"KMGT".iter().position(|letter| letter == prefix)? as u32 + 1;
            match rest {
                b"" | b"IB" => 1024u64.pow(power),
                b"B" => 1000u64.pow(power),
                _ => return None,
            }
        }
    };
    let number: f64 = number.trim_end().parse().ok()?;
    (number > 0.0).then_some((number * factor as f64) as u64)
}

#[cfg(test)]
mod tests {
    use super::bytes_in;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        let sizes = [
            ("4096", 4096),
            ("2e9", 2_000_000_000),
            ("512k", 512 << 10),
            ("200MB", 200_000_000),
            ("1.5 GiB", 3 << 29),
            ("64G", 64 << 30),
            ("2tb", 2_000_000_000_000),
        ];
        for (text, bytes) in sizes {
            assert_eq!(bytes_in(text), Some(bytes), "{text}");
        }
        for text in ["lots", "G", "-1G", "0", "8 gigs", "1,5G", "80%", "inf", "NaN", "8Гб"] {
            assert_eq!(bytes_in(text), None, "{text}");
        }
    }
}
