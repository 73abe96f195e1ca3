//! `#[lookup]` at the evaluator's limit. It takes half a minute to compile, so only `.ci/run` asks for it.

mod common;

use common::oracle;
use permrank::{PermOrder, lookup, multiset_table, perm_table};

perm_table!(n = 8);

/// Each constant of a table holds at most 16 entries, so these load it as the largest tables do.
#[test]
fn slow_entries_stay_within_the_evaluators_limit() {
    perm_table!(struct Heaps, n = 7, order = heap, strategy = scalar);
    multiset_table!(struct Rows, counts = [126, 2]);

    #[lookup(Heaps)]
    const fn rotated(&[a, b, c, d, e, f, g]: &[u8; 7]) -> u16 {
        Heaps::const_rank(&[b, c, d, e, f, g, a]) as u16
    }
    #[lookup(Rows)]
    const fn middle(row: &[u8; 128]) -> u8 {
        row[64]
    }
    /// About 90,000 turns of a loop for each entry of a full constant.
    #[lookup(Perm8)]
    const fn costly(perm: &[u8; 8]) -> u32 {
        let mut turns = 0;
        while perm[0] + perm[1] + perm[2] + perm[3] == 6
            && perm[0] == 0
            && perm[1] == 1
            && perm[2] == 2
            && turns < 90_000
        {
            turns += 1;
        }
        turns
    }

    let heaps = oracle::permutations(PermOrder::Heap, 7);
    for (perm, &moved) in heaps.iter().zip(&ROTATED) {
        assert_eq!(heaps[usize::from(moved)], [&perm[1..], &perm[..1]].concat());
    }
    assert!(Rows::iter().map(|row| row[64]).eq(MIDDLE));
    assert_eq!(COSTLY[23], 90_000);
    assert_eq!(COSTLY[24], 0);
}
