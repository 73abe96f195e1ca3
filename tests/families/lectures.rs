//! The examples of Moura's "Generating Elementary Combinatorial Objects". Elements count from 1 there.

use crate::common::List;
use crate::common::laws::{Plain, Subject};
use permrank::CombinationOrder::*;
use permrank::{Combinations, SubsetOrder, Subsets};

fn from_one(elements: &[usize]) -> List {
    elements.iter().map(|element| element - 1).collect()
}

fn spelled(ranker: &impl Subject) -> String {
    let spell =
        |subset: List| subset.iter().map(|element| (element + 1).to_string()).collect::<String>();
    ranker.iter().map(|subset| spell(subset.plain())).collect::<Vec<_>>().join(" ")
}

fn successor(ranker: &impl Subject<Object = List>, subset: &[usize]) -> List {
    let mut subset = from_one(subset);
    ranker.successor(&mut subset);
    subset.iter().map(|element| element + 1).collect()
}

#[test]
fn subsets() {
    let subsets = |n, order| Subsets::<u64>::new(n, order).unwrap();
    assert_eq!(spelled(&subsets(3, SubsetOrder::Lex)), " 3 2 23 1 13 12 123");
    assert_eq!(successor(&subsets(3, SubsetOrder::Lex), &[2, 3]), [1]);
    assert_eq!(successor(&subsets(4, SubsetOrder::Lex), &[1, 4]), [1, 3]);

    let vectors = |n| {
        let vector = |subset: List| {
            (0..n)
                .map(|element| if subset.contains(&element) { '1' } else { '0' })
                .collect::<String>()
        };
        subsets(n, SubsetOrder::Gray).iter().map(vector).collect::<Vec<_>>().join(" ")
    };

    assert_eq!([vectors(2), vectors(3)], ["00 01 11 10", "000 001 011 010 110 111 101 100"]);
    assert_eq!(
        vectors(4),
        "0000 0001 0011 0010 0110 0111 0101 0100 1100 1101 1111 1110 1010 1011 1001 1000"
    );
}

#[test]
fn k_subsets() {
    assert_eq!(
        spelled(&Combinations::<u64>::new(5, 3, Lex).unwrap()),
        "123 124 125 134 135 145 234 235 245 345"
    );
    assert_eq!(
        successor(&Combinations::<u64>::new(10, 4, Lex).unwrap(), &[5, 8, 9, 10]),
        [6, 7, 8, 9]
    );
}

#[test]
fn revolving_door() {
    let door = |n, k| Combinations::<u64>::new(n, k, RevolvingDoor).unwrap();
    assert_eq!(
        [spelled(&door(4, 3)), spelled(&door(4, 2))],
        ["123 134 234 124", "12 23 13 34 24 14"]
    );
    assert_eq!(spelled(&door(5, 3)), "123 134 234 124 145 245 345 135 235 125");
    assert_eq!(
        spelled(&door(6, 3)),
        "123 134 234 124 145 245 345 135 235 125 156 256 356 456 146 246 346 136 236 126"
    );
    assert_eq!([[1, 3, 6], [2, 4, 5]].map(|subset| door(6, 3).rank(&from_one(&subset))), [17, 5]);
    assert_eq!(
        [12, 7].map(|rank| door(6, 3).unrank(rank)),
        [from_one(&[3, 5, 6]), from_one(&[1, 3, 5])]
    );

    // The slide prints 21 for this count.
    assert_eq!(door(7, 4).count(), 35);
    assert_eq!(door(7, 4).unrank(8)[3] + 1, 6);
    let cases: [(&[usize], &[usize]); 6] = [
        (&[1, 2, 3, 7, 8, 12], &[1, 2, 3, 4, 7, 12]),
        (&[1, 2, 3, 7, 10, 12], &[1, 2, 7, 8, 10, 12]),
        (&[1, 2, 3, 7, 10], &[1, 3, 4, 7, 10]),
        (&[7, 9, 10, 12], &[6, 9, 10, 12]),
        (&[1, 2, 3, 4, 7, 12], &[1, 2, 4, 5, 7, 12]),
        (&[6, 9, 10, 12, 16, 19], &[5, 9, 10, 12, 16, 19]),
    ];

    for (subset, next) in cases {
        assert_eq!(successor(&door(20, subset.len()), subset), next);
    }
}
