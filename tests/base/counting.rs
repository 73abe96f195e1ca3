//! Counts.

use crate::common::List;
use crate::common::{
    self,
    oracle::{self, choose},
};
use permrank::CombinationOrder::Lex;
use permrank::*;

#[test]
fn counts_overflow_only_if_they_must() {
    for n in 0..=140 {
        assert_eq!(factorial(n), oracle::factorial(n).try_into().ok());
        assert_eq!(permrank::big_factorial(n), Ok(oracle::factorial(n)));
        for k in 0..=n + 1 {
            assert_eq!(permrank::big_binomial(n, k), Ok(choose(n, k)));
            assert_eq!(binomial(n, k), choose(n, k).try_into().ok(), "{k} of {n}");
        }
    }
    assert_eq!(
        const { [binomial(23, 2), binomial(25, 21), binomial(67, 33)] },
        [Some(253), Some(12_650), Some(14_226_520_737_620_288_370)]
    );
    assert_eq!(
        const { [multinomial(&[4; 6]), multinomial(&[]), multinomial(&[1; 35])] },
        [Some(3_246_670_537_110_000), Some(1), None]
    );
    assert_eq!(permrank::big_multinomial(&[70, 0, 70]), Ok(choose(140, 70)));
    let most = usize::MAX;
    for refused in [
        permrank::big_factorial(most),
        permrank::big_binomial(most, 9),
        permrank::big_multinomial(&[most, most]),
    ] {
        common::assert_error(refused, permrank::ErrorKind::SizeLimit, &["limit of 10000000"]);
    }
    assert_eq!(
        [
            factorial(most),
            binomial(most, most / 2),
            binomial(most, most - 1),
            multinomial(&[most, 1])
        ],
        [None, None, Some(most as u128), None]
    );
    assert_eq!(
        Combinations::<u16>::new(25, 21, Lex).unwrap().rank(&(4..25).collect::<List>()),
        12_649
    );
    assert_eq!(Combinations::<u64>::new(4, 2, Lex).unwrap().iter().nth(4), Some(vec![1, 3]));
}
