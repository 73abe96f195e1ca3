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

#[test]
fn big_counts_are_limited_by_their_work() {
    // The leading digits are those of Python's `math.comb`.
    let count = big_binomial(100_000_000, 290).unwrap();
    assert!(count.to_string().starts_with("16572370713287902412"));
    assert_eq!(big_binomial(100_000_000, 100_000_000 - 290).as_ref(), Ok(&count));
    assert_eq!(big_multinomial(&[290, 0, 100_000_000 - 290]), Ok(count));

    let most = usize::MAX;
    assert_eq!(big_binomial(most, 40), Ok(choose(most, 40)));
    assert_eq!(big_binomial(most, most), Ok(1u32.into()));
    assert_eq!(big_binomial(20_000_000, most), Ok(BigUint::ZERO));
    assert_eq!(big_multinomial(&[1, most - 2, 1]), Ok(BigUint::from(most) * (most - 1)));

    let limit = ErrorKind::SizeLimit;
    common::assert_error(big_factorial(10_000_001), limit, &["limit of 10000000"]);
    common::assert_error(big_binomial(20_000_000, 9_600_001), limit, &["work", "240000025"]);
    common::assert_error(big_multinomial(&[7_000_000; 3]), limit, &["work", "limit of 240000000"]);
    common::assert_error(big_multinomial(&[most, most]), limit, &["sum of the counts"]);
}
