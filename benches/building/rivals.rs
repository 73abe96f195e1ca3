//! The time that an attribute adds to a build, against the plain Rust that is nearest to it.

use super::macros::User;
use crate::harness::{figure, median, table};

/// A program's items, and the body of its `main`.
type Program = (String, &'static str);

/// A rook's attacks along its row, by a loop in each direction.
const SLIDES: &str = "const fn attacks(square: u8, blockers: u16) -> u64 {
    let mut row = 0u64;
    let mut file = square % 8;
    while file < 7 { file += 1; row |= 1 << file; if blockers >> file & 1 == 1 { break } }
    file = square % 8;
    while file > 0 { file -= 1; row |= 1 << file; if blockers >> file & 1 == 1 { break } }
    row << (square & 56)
}";

/// Its attacks along both lines, by subtraction.
const SUBTRACTS: &str = "const fn line(blockers: u64, rook: u64, cells: u64) -> u64 {
    let up = (blockers & cells).wrapping_sub(rook << 1);
    let down = (blockers & cells).reverse_bits().wrapping_sub(rook.reverse_bits() << 1);
    (up ^ down.reverse_bits()) & cells
}
const fn attacks(square: u8, blockers: u16) -> u64 {
    let blockers = blockers as u64 * 0x4_0100_4010_0401;
    let rook = 1 << square;
    line(blockers, rook, 0xFF << (square & 56)) | line(blockers, rook, 0x0101_0101_0101_0101 << (square & 7))
}";

const PLAIN_STATIC: &str = "#[allow(long_running_const_eval)]
static ROOK: [u64; 65536] = {
    let mut table = [0; 65536];
    let mut index = 0;
    while index < 65536 { table[index] = attacks((index / 1024) as u8, (index % 1024) as u16); index += 1; }
    table
};";

fn rook_tables(attacks: &str, blockers: &str) -> [Program; 2] {
    let ours = format!(
        "#[derive(permrank::Rank)] struct Key(#[rank(range = 0..64)] u8, #[rank({blockers})] u16);
        #[permrank::lookup(Key)] const fn rook(key: Key) -> u64 {{ attacks(key.0, key.1) }}"
    );
    let body = "println!(\"{}\", ROOK[std::env::args().count()]);";
    [PLAIN_STATIC, &ours].map(|table| (format!("{attacks} {table}"), body))
}

/// One variant in `period` has a field.
fn long_enums(period: usize) -> [Program; 2] {
    let field = |index: usize| if index % period == period / 2 { "(bool)" } else { "" };
    let variants: String = (0..1400).map(|index| format!("V{index}{},", field(index))).collect();
    let with = |derives: &str| {
        format!("use std::hint::black_box; #[derive({derives})] enum Long {{ {variants} }}")
    };

    [
        (
            with("Debug, Clone, PartialEq"),
            "let it = black_box(Long::V1); println!(\"{:?} {}\", it.clone(), it == black_box(Long::V2));",
        ),
        (
            with("permrank::Rank"),
            "use permrank::Rank; println!(\"{}\", black_box(Long::unrank(black_box(3))).rank());",
        ),
    ]
}

pub fn costs() -> String {
    let cases = [
        ("1,400 variants, one with a field; rival: three standard derives", long_enums(1400)),
        ("the same, 140 with a field", long_enums(10)),
        (
            "`#[lookup]` of 65,536 rook attacks; rival: a `static`",
            rook_tables(SUBTRACTS, "range = 0..1024"),
        ),
        ("the same, with a mask for the blockers", rook_tables(SUBTRACTS, "subset, n = 10")),
        ("the same as the first, along one line only", rook_tables(SLIDES, "range = 0..1024")),
    ];

    let user = User::new();
    let rows = cases.map(|(label, [rival, ours])| {
        let empty = (String::new(), "");
        let round = |_| [&empty, &rival, &ours].map(|(items, body)| user.build(items, body, "dev"));
        let rounds: Vec<[f64; 3]> = (0..7).map(round).collect();
        let [empty, rival, ours] =
            [0, 1, 2].map(|side| median(rounds.iter().map(|round| round[side]).collect()));

        let ratio = (ours - empty) / (rival - empty);
        vec![label.into(), figure(rival - empty), figure(ours - empty), format!("**{ratio:.2}**")]
    });
    table(&["seconds added, debug", "rival", "permrank", "times as long"], rows)
}
