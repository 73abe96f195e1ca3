//! `Table` in memory.

use crate::common::{assert_error, assert_panics, oracle};
use permrank::*;

perm_table!(n = 4);

#[test]
fn entries_are_in_order_of_rank() {
    let mut table = Table::from_fn(Perm4, |perm| perm.map(usize::from).to_vec());
    assert_eq!(table.as_slice(), oracle::arrangements(4, 4));
    table[&[0, 1, 3, 2]].clear();
    assert_eq!(table.len(), 24);
    assert_eq!(table.as_slice()[1].len(), 0);
    assert_eq!(table.get(&[0; 4]), None);
    assert!(table.iter().skip(2).all(|(perm, entry)| perm.map(usize::from) == entry[..]));
    assert_panics(|| table[&[0; 4]].len(), &["value 0 is repeated"]);
    assert_error(Table::from_vec(Perm4, vec![0; 23]), ErrorKind::WrongLength, &["24", "23"]);
    assert_error(
        Table::try_new(Permutations::<u128>::new(30, PermOrder::Lex).unwrap(), 0u8),
        ErrorKind::SizeLimit,
        &["memory"],
    );
}

#[test]
fn threads_fill_in_order() {
    for len in [0, 1, 63, 64, 65, 1_200_000] {
        let table = Table::par_from_fn(MixedRadix::<u64>::new(&[len]).unwrap(), |digit| digit[0]);
        assert!(table.into_vec().into_iter().eq(0..len));
    }
}

#[test]
fn tables_of_other_numberings_are_not_equal() {
    let table = |order| Table::new(Permutations::<u64>::new(3, order).unwrap(), 0);
    assert_ne!(table(PermOrder::Lex), table(PermOrder::Heap));
    assert_eq!(table(PermOrder::Lipski9), table(PermOrder::Heap));
}
