use permrank::{multiset_table, perm_table, subset_table};

perm_table!(n = 12, strategy = full); //~
perm_table!(n = 16, strategy = korf_schultze, m = 16, max_table_bytes = 1000); //~
perm_table!(n = 21, repr = u64); //~
perm_table!(n = 35, repr = u128); //~
perm_table!(n = 300, k = 2, item = u8); //~
perm_table!(n = 65537); //~
perm_table!(n = 10001, order = heap); //~
subset_table!(n = 3, k = 5); //~
subset_table!(n = 129); //~
subset_table!(n = 40, item = u32); //~
subset_table!(n = 4, repeat = true); //~
subset_table!(n = 5, k = 2, repeat = true, order = colex); //~
multiset_table!(counts = [60000, 60000]); //~
multiset_table!(counts = [4, 4, 4], repr = u8); //~
permrank::subset_table!(struct WideMask, n = 129, k = 2, mask = true); //~
permrank::subset_table!(struct NarrowMask, n = 33, k = 2, mask = true, item = u32); //~
permrank::subset_table!(struct Repeats, n = 5, k = 2, mask = true, repeat = true); //~
permrank::subset_table!(struct NoMask, n = 5, mask = false); //~

fn main() {}
