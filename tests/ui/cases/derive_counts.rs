use permrank::Rank;

#[derive(Rank)]
struct Large(#[rank(perm)] [u8; 20], u8); //~

#[derive(Rank)]
#[rank(repr = u128)]
struct Huge([u32; 5]); //~

#[derive(Rank)]
enum Suit {
    Club,
    Heart,
    Spade,
}

#[derive(Rank)]
struct Seats(#[rank(perm)] [Suit; 2]); //~

fn main() {
    let _ = Large::unrank(0).rank();
}
