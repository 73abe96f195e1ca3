//! Users' own types.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod batches;
mod colours;
mod const_fns;
mod constants;
mod derive;
mod disjoint;
mod long_enums;
mod permutation;
mod ranges;
mod shapes;

/// The type's values, in order, are `expected` as `flat` writes them.
#[track_caller]
fn check_values<T: permrank::Rank<Repr = u64>>(
    flat: impl Fn(&T) -> Vec<usize>,
    expected: &[Vec<usize>],
) {
    let values: Vec<T> = T::iter().collect();
    assert_eq!(values.iter().map(flat).collect::<Vec<_>>(), expected);
    let mut batch = vec![0; values.len()];
    permrank::Ranker::rank_batch(&T::ranker(), &values, &mut batch).unwrap();
    for ((rank, value), in_batch) in (0..).zip(&values).zip(batch) {
        assert_eq!([value.rank(), value.rank_unchecked(), in_batch], [rank; 3]);
    }
}

/// The tuples with each item in its range that `keep` accepts, in lex order.
fn tuples(ranges: &[std::ops::Range<usize>], keep: impl Fn(&[usize]) -> bool) -> Vec<Vec<usize>> {
    let longer = |tuples: Vec<Vec<usize>>, range: &std::ops::Range<usize>| {
        tuples
            .iter()
            .flat_map(|tuple| range.clone().map(move |item| [&tuple[..], &[item]].concat()))
            .collect()
    };
    ranges.iter().fold(vec![Vec::new()], longer).into_iter().filter(|tuple| keep(tuple)).collect()
}

fn are_distinct(items: &[usize]) -> bool {
    (0..items.len()).all(|i| !items[..i].contains(&items[i]))
}
