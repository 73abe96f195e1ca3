use permrank::perm_table;

perm_table!(n = 3, k = 5); //~
perm_table!(n = 4, k = 2, order = heap); //~
perm_table!(n = 5, k = 3, pattern = [0, 1]); //~
perm_table!(n = 6, pattern = [0, 6]); //~
perm_table!(n = 7, pattern = [3, 1, 3]); //~
perm_table!(n = 8, parity = even, order = zaks); //~
perm_table!(n = 9, parity = even, k = 2); //~
perm_table!(n = 1, parity = odd); //~
perm_table!(n = 10, m = 11); //~
perm_table!(n = 11, order = heap, strategy = bonet); //~
perm_table!(n = 40, strategy = korf_schultze); //~
perm_table!(n = 65, k = 2, strategy = korf_schultze); //~

fn main() {}
