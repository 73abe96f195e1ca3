use permrank::{Rank, RankMap};

#[derive(Rank)]
enum Suit {
    Club,
    Diamond,
    Heart,
    Spade,
}

static SHORT: RankMap<Suit, u8, [u8; 3]> = RankMap::from_array([20, 20, 30]); //~
static LONG: RankMap<(Suit, u8), u8, [u8; 1025]> = RankMap::from_array([0; 1025]); //~
static UNLIKE: RankMap<Suit, u8, [u8; 4]> = RankMap::from_array([20, 20, 30]); //~

fn main() {}
