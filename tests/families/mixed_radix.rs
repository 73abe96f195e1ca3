//! Tuples of digits.

use crate::common::laws::*;
use crate::common::{List, oracle};
use permrank::*;

#[test]
fn digit_tuples() {
    for radices in (0..=3).flat_map(|len| oracle::tuples(&vec![4; len])) {
        check_all(
            &MixedRadix::<u8>::new(&radices).unwrap(),
            Promise::Nothing,
            &oracle::tuples(&radices),
        );
    }

    for (radix, len, sum) in oracle::tuples(&[5, 5, 4])
        .iter()
        .map(|tuple| (tuple[0], tuple[1], tuple[2]))
        .filter(|(radix, _, sum)| sum < radix)
    {
        let expected: Vec<List> = oracle::tuples(&vec![radix; len])
            .into_iter()
            .filter(|digits| digits.iter().sum::<usize>() % radix == sum)
            .collect();
        check_all(
            &MixedRadix::<u64>::with_sum(radix, len, sum).unwrap(),
            Promise::Nothing,
            &expected,
        );
    }

    let decimal =
        |digits: &[usize]| digits.iter().map(usize::to_string).collect::<String>().parse().unwrap();
    check_by_rank(&MixedRadix::<u128>::new(&[10; 38]).unwrap(), Promise::Nothing, &decimal);
    check_by_rank(&MixedRadix::<BigUint>::new(&[10; 900]).unwrap(), Promise::Nothing, &decimal);
    check_by_rank(
        &MixedRadix::<BigUint>::with_sum(10, 60, 3).unwrap(),
        Promise::Nothing,
        &|digits| decimal(&digits[..59]),
    );
    assert_eq!(MixedRadix::<u8>::new(&[[1000; 50], [0; 50]].concat()).unwrap().count(), 0);
}
