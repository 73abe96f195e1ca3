//! Saves a table of 2,598,960 hands, and the distances of 3,628,800 stacks of pancakes, for the program to embed.

mod states;

use permrank::{Rank, Search, Table};
use states::{Hands, SORTED, Stack};
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if cfg!(debug_assertions) {
        return Err("the workspace's `build-override` does not reach this script".into());
    }
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);

    let suits = |hand: &[u8; 5]| hand.iter().fold(0u16, |suits, card| suits | 1 << (card % 4));
    Table::from_fn(Hands, suits).save(folder.join("suits.safetensors"))?;

    let search = Search::new(Stack::ranker(), 9, |stack, flip| {
        stack.0[..flip + 2].reverse();
        true
    });
    search.distances(&[SORTED])?.save(folder.join("flips.safetensors"))?;

    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
