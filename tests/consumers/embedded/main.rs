//! Reads a table that its build script saved.

mod hands;

use hands::Hands;
use permrank::{StoreError, TableView, include_table};

static SUITS: &[u8] = include_table!(concat!(env!("OUT_DIR"), "/suits.safetensors"));

fn main() -> Result<(), StoreError> {
    let suits = TableView::<_, u16>::new(Hands, SUITS)?;
    assert_eq!(suits[&[0, 4, 8, 13, 51]], 0b1011);
    // The flushes, straight ones included: 4 times 13 choose 5.
    assert_eq!(suits.as_slice().iter().filter(|suits| suits.is_power_of_two()).count(), 5148);
    Ok(())
}
