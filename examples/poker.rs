//! Counts the poker hands of five and of seven cards in each category.
//!
//!     cargo run --release --example poker
//!
//! Only five-card hands are judged by the rules. A larger hand is the best of itself less one card,
//! which a table indexed by rank already knows.

use permrank::{Rank, RankMap, Ranker, subset_table};

// A card is 4 * face + suit, with face 0 the two and face 12 the ace.
subset_table!(struct Five, n = 52, k = 5, order = colex, repr = usize);
subset_table!(struct Six, n = 52, k = 6, order = colex, repr = usize);
subset_table!(struct Seven, n = 52, k = 7, order = colex, repr = usize);

/// Best first.
#[derive(Rank, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Category {
    StraightFlush,
    FourOfAKind,
    FullHouse,
    Flush,
    Straight,
    ThreeOfAKind,
    TwoPair,
    OnePair,
    HighCard,
}

/// The cards are ascending.
fn judge(cards: &[u8; 5]) -> Category {
    let faces = cards.map(|card| card / 4);
    let equal_pairs: usize =
        (0..5).map(|i| faces[..i].iter().filter(|&&face| face == faces[i]).count()).sum();
    let flush = cards.iter().all(|card| card % 4 == cards[0] % 4);
    let straight = faces[4] - faces[0] == 4 || faces == [0, 1, 2, 3, 12];

    match (equal_pairs, straight, flush) {
        (6, ..) => Category::FourOfAKind,
        (4, ..) => Category::FullHouse,
        (3, ..) => Category::ThreeOfAKind,
        (2, ..) => Category::TwoPair,
        (1, ..) => Category::OnePair,
        (_, true, true) => Category::StraightFlush,
        (_, false, true) => Category::Flush,
        (_, true, false) => Category::Straight,
        (_, false, false) => Category::HighCard,
    }
}

/// The best category in `table` among the hands that lack one of these cards.
#[inline]
fn best_of_smaller<const K: usize>(
    cards: &[u8],
    smaller: impl Ranker<Object = [u8; K], Rank = usize>,
    table: &[Category],
) -> Category {
    let without = |dropped: usize| std::array::from_fn(|i| cards[i + usize::from(i >= dropped)]);
    (0..K + 1)
        .fold(Category::HighCard, |best, dropped| best.min(table[smaller.rank(&without(dropped))]))
}

fn tally(categories: impl Iterator<Item = Category>) -> RankMap<Category, u64> {
    let mut counts = RankMap::new(0);
    categories.for_each(|category| counts[category] += 1);
    counts
}

fn main() {
    let fives: Vec<Category> = Five::iter().map(|cards| judge(&cards)).collect();
    let sixes: Vec<Category> =
        Six::iter().map(|cards| best_of_smaller(&cards, Five, &fives)).collect();
    let of_seven = tally(Seven::iter().map(|cards| best_of_smaller(&cards, Six, &sixes)));
    println!("{:<14}{:>12}{:>13}", "category", "five cards", "seven cards");
    for (category, of_five) in &tally(fives.into_iter()) {
        println!("{:<14}{of_five:>12}{:>13}", format!("{category:?}"), of_seven[category]);
    }
}

/// OEIS A002761.
#[test]
fn five_card_hands() {
    let counts = tally(Five::iter().map(|cards| judge(&cards)));
    assert_eq!(
        counts.as_slice(),
        [40, 624, 3744, 5108, 10_200, 54_912, 123_552, 1_098_240, 1_302_540]
    );
}
