use permrank::{Rank, lookup, perm_table};

perm_table!(n = 4);

#[lookup(Perm4)]
const fn wrong_object(perm: &[u8; 5]) -> u8 {
    //~
    perm[0]
}

#[derive(Rank)]
struct Maybe {
    flag: bool,
    answer: Result<bool, bool>,
}

#[lookup(Maybe)] //~
const fn without_const_fns(maybe: &Maybe) -> bool {
    maybe.flag && maybe.answer.is_ok()
}

#[derive(Rank)]
struct Flag(bool);

#[derive(Rank)]
struct Nested(Flag, Flag);

#[lookup(Nested)] //~
const fn without_the_option(nested: &Nested) -> bool {
    nested.0.0 && nested.1.0
}

#[derive(Rank)]
#[rank(const_fn)]
struct Outer(Nested, bool); //~ //~

#[derive(Rank)]
struct Generic<T>(T);

#[lookup(Generic<bool>)] //~
const fn generic(value: Generic<bool>) -> bool {
    value.0
}

#[derive(Rank)]
struct Misspelt(#[rank(rang = 0..3)] u8); //~

#[lookup(Misspelt)]
const fn after_an_error(value: Misspelt) -> u8 {
    value.0
}

fn main() {}
