//! `#[permutation]`.
#![forbid(long_running_const_eval)]

use crate::common::{assert_error, oracle};
use permrank::ErrorKind::*;
use permrank::{Parity, PermOrder, Rank, permutation};

#[permutation(order = lex)]
struct Stack([u8; 4]);

#[permutation(order = heap, repr = u32)]
#[derive(Debug, Clone, PartialEq)]
struct Tour([usize; 5]);

#[test]
fn a_permutation_is_valid_by_construction() {
    assert_eq!(Stack::IDENTITY.as_array(), &[0, 1, 2, 3]);
    assert_eq!(Stack::default(), Stack::IDENTITY);
    assert_error(Stack::new([0, 0, 1, 2]), RepeatedValue, &["value 0"]);
    assert_error(Stack::try_from([1, 2, 3, 4]), ValueOutOfRange, &["start at 0"]);
    assert_error(Stack::try_from(&[0, 1][..]), WrongLength, &["expected 4"]);
    let stack = Stack::new([2, 0, 3, 1]).unwrap();
    assert_eq!(stack[2], 3);
    assert_eq!(stack.len(), 4);
    assert_eq!(<[u8; 4]>::from(stack), [2, 0, 3, 1]);
    assert_eq!(format!("{stack:?}"), "Stack([2, 0, 3, 1])".to_owned());
}

#[test]
fn permutations_rank_and_multiply() {
    assert!(Tour::iter().map(|tour| tour.to_vec()).eq(oracle::permutations(PermOrder::Heap, 5)));
    for (rank, a) in (0u32..).zip(Tour::iter()) {
        assert_eq!(a.rank(), rank);
        assert_eq!(a.const_rank(), rank);
        assert_eq!(Tour::const_unrank(rank), a);
        assert_eq!(a.compose(&a.inverse()), Tour::IDENTITY);
        assert_eq!(a.parity() == Parity::Odd, oracle::is_odd(&*a));
        assert!(Tour::iter().all(|b| (0..5).all(|i| a.compose(&b)[i] == a[b[i]])));
    }

    #[permutation]
    struct Long([u8; 34]);
    assert_eq!(Long::COUNT, 295_232_799_039_604_140_847_618_609_643_520_000_000);
    #[derive(Rank)]
    struct Pair(Stack, #[rank(perm, same_parity_as = 0)] [u8; 2]);
    assert!(
        Pair::iter()
            .map(|pair| (pair.0, pair.1[0] == 1))
            .eq(Stack::iter().map(|stack| (stack, stack.parity() == Parity::Odd)))
    );
}

#[test]
fn permutations_as_text() {
    let stack = Stack::new([2, 0, 3, 1]).unwrap();
    assert_eq!(stack.to_string(), "[2, 0, 3, 1]");
    for text in
        ["[2, 0, 3, 1]", "2 0 3 1", "2,0,3,1", " (2 0\t3 1)\r\n", "{2,0, 3 ,1,}", "\u{feff}2 0 3 1"]
    {
        assert_eq!(text.parse(), Ok(stack), "{text:?}");
    }

    assert_error("2 0 3".parse::<Stack>(), WrongLength, &["found 3"]);
    assert_error("".parse::<Stack>(), WrongLength, &["found 0"]);
    assert_error("2 0 3 1 4".parse::<Stack>(), WrongLength, &["found 5"]);
    assert_error("2 0 3 257".parse::<Stack>(), ValueOutOfRange, &["value 257"]);
    assert_error("2 0 -3 1".parse::<Stack>(), Parse, &["`-3` at position 2"]);
    assert_error("2,0,,3,1".parse::<Stack>(), Parse, &["position 2"]);
    assert_error("[2 0 3 1".parse::<Stack>(), Parse, &["`[2`"]);
}

#[test]
fn deserialising_validates() {
    let stack = Stack::new([2, 0, 3, 1]).unwrap();
    assert_eq!(serde_json::to_string(&stack).unwrap(), "[2,0,3,1]");
    assert_eq!(serde_json::from_str::<Stack>("[2,0,3,1]").unwrap(), stack);
    for (text, cause) in [
        ("[2,0,3,3]", "value 3 is repeated"),
        ("[2,0,1]", "found 3"),
        ("[2,0,3,1,4]", "found 5"),
        ("7", "a permutation of 4"),
    ] {
        assert!(
            serde_json::from_str::<Stack>(text).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}
