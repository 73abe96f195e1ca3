//! Reads the tables that its build script saved.

mod states;

use permrank::{DistancesView, Rank, StoreError, TableView, include_table};
use states::{Hands, SORTED, Stack};

static SUITS: &[u8] = include_table!(concat!(env!("OUT_DIR"), "/suits.safetensors"));
static FLIPS: &[u8] = include_table!(concat!(env!("OUT_DIR"), "/flips.safetensors"));

fn main() -> Result<(), StoreError> {
    let suits = TableView::<_, u16>::new(Hands, SUITS)?;
    assert_eq!(suits[&[0, 4, 8, 13, 51]], 0b1011);
    // The flushes, straight ones included: 4 times 13 choose 5.
    assert_eq!(suits.as_slice().iter().filter(|suits| suits.is_power_of_two()).count(), 5148);

    let flips = DistancesView::new(Stack::ranker(), FLIPS)?;
    assert_eq!(flips.get(&SORTED), Some(0));
    // The stacks that need the most flips, from OEIS A067607.
    let hardest = (0..Stack::COUNT).filter(|&rank| flips.get_by_rank(rank) == Some(11));
    assert_eq!(hardest.count(), 73_232);
    Ok(())
}
