use permrank::{multiset_table, perm_table, subset_table};

const N: usize = 8;

perm_table!(n = 4, order = lexx); //~
perm_table!(n = 5, ordr = lex); //~
perm_table!(n = 6, n = 7); //~
perm_table!(n = 7, order = ); //~
perm_table!(n = 8, "lex"); //~
perm_table!(n = 9 order = lex); //~
perm_table!(n = 10, strategy = quick, repr = i32); //~ //~
perm_table!(struct Constant, n = 8, m = N); //~
perm_table!(n = -1); //~
perm_table!(n = "8"); //~
perm_table!(n = 99999999999999999999999); //~
perm_table!(order = lex); //~
perm_table!(pub Named, n = 3); //~
subset_table!(n = 5, order = revolving_door); //~
subset_table!(n = 6, k = 2, order = gray); //~
subset_table!(n = 7, k = 2, repeat = yes); //~
subset_table!(n = 8, strategy = full); //~
multiset_table!(counts = 4); //~
multiset_table!(counts = [4, -1]); //~
multiset_table!(); //~

fn main() {
    let _ = Perm4::rank(&Perm4::unrank(Perm5::COUNT));
    let _ = (Constant::COUNT, Constant);
}
