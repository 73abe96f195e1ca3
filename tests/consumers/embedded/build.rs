//! Saves a table of 2,598,960 entries for the program to embed.

mod hands;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let suits = |hand: &[u8; 5]| hand.iter().fold(0u16, |suits, card| suits | 1 << (card % 4));
    let path = std::path::Path::new(&std::env::var("OUT_DIR")?).join("suits.safetensors");
    permrank::Table::from_fn(hands::Hands, suits).save(path)?;
    println!("cargo::rerun-if-changed=hands.rs");
    Ok(())
}
