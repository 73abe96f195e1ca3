use permrank::{Rank, perm_table};

perm_table!(n = 4);

#[derive(Rank)]
struct Float(bool, f32); //~

#[derive(Rank)]
struct NoDefault(#[rank(skip)] Perm4Like); //~
struct Perm4Like;

#[derive(Rank)]
struct NotARanker(#[rank(with = Perm4Like)] [u8; 4]); //~ //~ The second is about `CustomRanker`.

#[derive(Rank)]
struct OtherObject(#[rank(with = Perm4)] [u8; 5]); //~

#[derive(Rank)]
struct NotAnInteger(#[rank(range = 1..=6)] f32); //~

#[derive(Rank)]
struct NotDigits(#[rank(radix = 3)] [f32; 2]); //~

#[derive(Rank)]
struct NotValues(#[rank(perm)] [f32; 2]); //~

fn main() {
    let _ = Float::unrank(Float::COUNT).rank();
}
