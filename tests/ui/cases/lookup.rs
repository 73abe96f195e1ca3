use permrank::{lookup, perm_table};

perm_table!(n = 4);
perm_table!(n = 10);

#[lookup(Perm4)]
fn not_const(perm: &[u8; 4]) -> u8 {
    //~
    perm[0]
}

#[lookup] //~
const fn no_ranker(perm: &[u8; 4]) -> u8 {
    perm[0]
}

#[lookup(Perm4)]
const fn two_parameters(perm: &[u8; 4], at: usize) -> u8 {
    //~
    perm[at]
}

#[lookup(Perm4)]
const fn no_value(_: &[u8; 4]) {} //~

#[lookup(Perm4)] //~
struct NotAFunction;

#[lookup(Perm10)] //~
const fn too_large(perm: &[u8; 10]) -> u8 {
    perm[0]
}

fn main() {
    let _ = (NOT_CONST[0], TOO_LARGE[5000]);
}
