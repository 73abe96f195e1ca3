//! The build script. It writes the long enums of `enums.rs`, each with a `match` for both directions.

use std::path::Path;

const VARIANTS: usize = 300;

/// An enum in which the variants that `has_field` picks hold a `bool`.
fn declaration(name: &str, has_field: fn(usize) -> bool) -> String {
    let mut variants = String::new();
    let mut ranks = String::new();
    let mut values = String::new();

    let mut rank = 0;
    for index in 0..VARIANTS {
        if has_field(index) {
            variants += &format!("V{index}(bool),");
            ranks += &format!("Self::V{index}(flag) => u64::from(flag) + {rank},");
            values += &format!("{rank}..={} => Self::V{index}(rank != {rank}),", rank + 1);
            rank += 2;
        } else {
            variants += &format!("V{index},");
            ranks += &format!("Self::V{index} => {rank},");
            values += &format!("{rank} => Self::V{index},");
            rank += 1;
        }
    }

    format!(
        "#[derive(Rank, Clone, Debug, PartialEq)] enum {name} {{ {variants} }}
        #[allow(clippy::identity_op)]
        impl ByMatch for {name} {{
            #[inline(always)]
            fn rank_by_match(&self) -> u64 {{ match *self {{ {ranks} }} }}
            #[inline(always)]
            fn unrank_by_match(rank: u64) -> Self {{ match rank {{ {values} _ => panic!() }} }}
        }}"
    )
}

fn main() {
    let enums = [
        declaration("First", |index| index == 0),
        declaration("Middle", |index| index == VARIANTS / 2),
        declaration("Last", |index| index == VARIANTS - 1),
        declaration("Ten", |index| index % 30 == 7),
        declaration("All", |_| true),
    ];
    let path = Path::new(&std::env::var("OUT_DIR").unwrap()).join("enums.rs");
    std::fs::write(path, enums.concat()).unwrap();
    println!("cargo::rerun-if-changed=experts/write_enums.rs");
}
