//! All subsets.

use crate::common::laws::*;
use crate::common::oracle;
use permrank::*;

fn gray_promise(order: SubsetOrder) -> Promise {
    if order.name().contains("gray") { Promise::Flip } else { Promise::Nothing }
}

#[test]
fn subsets() {
    for &order in SubsetOrder::ALL {
        for n in 0..=8 {
            let subsets = Subsets::<u16>::new(n, order).unwrap();
            let expected = oracle::subsets(n, order);
            check_all(&subsets, gray_promise(order), &expected);
            for (rank, subset) in (0..).zip(expected) {
                assert_eq!(subsets.unrank_mask(rank).plain(), subset);
                assert_eq!(subsets.rank_mask(subsets.unrank_mask(rank)), rank);
            }
        }

        for n in [63, 64, 127, 128, 129, 1000] {
            let naive = |rank: BigUint| {
                let bits = if order.name().contains("gray") { &rank ^ (&rank >> 1) } else { rank };
                (0..n)
                    .filter(|&element| {
                        bits.bit(if order.name().starts_with("colex") {
                            element
                        } else {
                            n - 1 - element
                        } as u64)
                    })
                    .collect()
            };

            check_samples(
                &Subsets::<BigUint>::new(n, order).unwrap(),
                gray_promise(order),
                &|start, len| (0..len).map(|offset| naive(start + offset)).collect(),
            );
        }
    }
}

#[test]
fn generated_subsets() {
    macro_rules! orders {
        ($($order:ident)*) => {$({
            let order = stringify!($order).parse().unwrap();
            subset_table!(n = 0, order = $order);
            subset_table!(n = 7, order = $order, item = u32, repr = u8);
            subset_table!(n = 63, order = $order);
            subset_table!(n = 64, order = $order);
            subset_table!(n = 128, order = $order);
            check_all(&Subset0, gray_promise(order), &[vec![]]);
            check_all(&Subset7, gray_promise(order), &oracle::subsets(7, order));
            check_agrees(&Subset63, gray_promise(order), &Subsets::<u64>::new(63, order).unwrap());
            check_agrees(&Subset64, gray_promise(order), &Subsets::<u128>::new(64, order).unwrap());
            check_agrees(&Subset128, gray_promise(order), &Subsets::<BigUint>::new(128, order).unwrap());
            check_const_forms!(Subset64);
        })*};
    }
    orders!(lex colex gray colex_gray);
}
