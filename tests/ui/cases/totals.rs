use permrank::{Rank, composition_table, multiset_table, subset_table};

const TWO: usize = 2;

composition_table!(parts = 1); //~
composition_table!(parts = 0, total = 3); //~
composition_table!(parts = 2, total = 3..); //~
composition_table!(parts = 3, total = 4..4); //~
composition_table!(parts = 4, total = 9, max = 2); //~
composition_table!(parts = 5, total = 2, max = [1, 1]); //~
composition_table!(parts = 6, total = 9, max = TWO); //~
composition_table!(parts = 7, total = 9, max = 2, max_table_bytes = 10); //~
multiset_table!(struct Endless, counts = [0..=2, 3]); //~
multiset_table!(counts = [4, 1, 2, 4], len = 3); //~
subset_table!(n = 9, k = 1..=3); //~
subset_table!(n = 8, k = 1..=9, mask = true); //~

#[derive(Rank)]
struct Single(#[rank(total = 3)] u8); //~

fn main() {}
