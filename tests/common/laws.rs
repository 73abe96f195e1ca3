//! One suite of laws for every family, order, strategy and size.

use super::{List, random_below};
use permrank::{BigUint, Change, ErrorKind, RankInt, Ranker};
use rand::{SeedableRng, rngs::StdRng};
use std::collections::HashSet;
use std::ops::ControlFlow;

/// An object as a list of numbers: its items, or the elements of a mask.
pub trait Plain: Clone {
    fn plain(&self) -> List;
}

impl Plain for Vec<usize> {
    fn plain(&self) -> List {
        self.clone()
    }
}

impl<T: Copy + TryInto<usize>, const K: usize> Plain for [T; K] {
    fn plain(&self) -> List {
        self.iter().map(|&item| item.try_into().ok().unwrap()).collect()
    }
}

macro_rules! masks {
    ($($mask:ty),*) => {$(
        impl Plain for $mask {
            fn plain(&self) -> List {
                (0..<$mask>::BITS as usize).filter(|bit| self >> bit & 1 == 1).collect()
            }
        }
    )*};
}
masks!(u8, u32, u64, u128);

/// The change that an order promises at each step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Promise {
    Nothing,
    Swap,
    AdjacentSwap,
    Reverse,
    Flip,
    Exchange,
}

pub fn big(rank: &impl RankInt) -> BigUint {
    rank.to_string().parse().unwrap()
}

pub trait Subject: Ranker<Object: Plain, Rank: TryFrom<BigUint>> {
    fn at(&self, rank: &BigUint) -> Self::Rank {
        rank.clone().try_into().ok().unwrap()
    }

    fn plain_at(&self, rank: &BigUint) -> List {
        self.unrank(self.at(rank)).plain()
    }
}

impl<R: Ranker<Object: Plain, Rank: TryFrom<BigUint>>> Subject for R {}

/// The ranker lists exactly `expected`.
#[track_caller]
pub fn check_all(ranker: &impl Subject, promise: Promise, expected: &[List]) {
    assert_eq!(big(&ranker.count()), expected.len().into());
    check_window(ranker, promise, &BigUint::ZERO, expected);
}

/// The laws hold at both ends, at the type boundaries and at seeded ranks. `oracle` gives the
/// objects from a rank on.
pub fn check_samples(
    ranker: &impl Subject,
    promise: Promise,
    oracle: &dyn Fn(&BigUint, usize) -> Vec<List>,
) {
    for (start, len) in windows(&big(&ranker.count())) {
        check_window(ranker, promise, &start, &oracle(&start, len));
    }
}

/// `check_samples` with another ranker of the same objects as the oracle.
pub fn check_agrees(ranker: &impl Subject, promise: Promise, other: &impl Subject) {
    assert_eq!(big(&ranker.count()), big(&other.count()));
    check_samples(ranker, promise, &|start, len| {
        (0..len).map(|offset| other.plain_at(&(start + offset))).collect()
    });
}

fn windows(count: &BigUint) -> Vec<(BigUint, usize)> {
    let len = usize::try_from(count).unwrap_or(usize::MAX).min(9);
    let last = count - len;
    let mut rng = StdRng::seed_from_u64(count.bits());
    let mut starts = vec![BigUint::ZERO, last.clone()];

    // Long carries happen at round fractions of the count.
    let edges = [count / 2u32, count / 3u32]
        .into_iter()
        .chain([32, 64, 128].map(|bits| BigUint::ONE << bits));
    starts.extend(edges.filter(|edge| *edge > len.into() && *edge < last).map(|edge| edge - 4u32));
    starts.extend(
        (0..if count.bits() > 256 { 1 } else { 6 })
            .map(|_| random_below(&(&last + 1u32), &mut rng)),
    );
    starts.into_iter().map(|start| (start, len)).collect()
}

/// The objects from rank `start` on are `expected`, by every way of getting them.
#[track_caller]
pub fn check_window<R: Subject>(ranker: &R, promise: Promise, start: &BigUint, expected: &[List]) {
    let count = big(&ranker.count());
    let len = expected.len();
    let ranks: Vec<R::Rank> = (0..len).map(|offset| ranker.at(&(start + offset))).collect();
    let range = ranker.at(start)..ranker.at(&(start + len));
    let plain = |objects: &[R::Object]| objects.iter().map(Plain::plain).collect::<Vec<_>>();
    assert_eq!(expected.iter().collect::<HashSet<_>>().len(), len, "objects repeat");

    let objects: Vec<R::Object> = ranks.iter().map(|rank| ranker.unrank(rank.clone())).collect();
    assert_eq!(plain(&objects), expected, "unrank from {start}");
    assert_eq!(
        ranker.try_unrank(ranker.count()).err().map(|error| error.kind()),
        Some(ErrorKind::RankOutOfRange)
    );
    for (index, (object, rank)) in objects.iter().zip(&ranks).enumerate() {
        assert_eq!(&ranker.rank(object), rank, "{:?}", expected[index]);
        assert_eq!(&ranker.rank_unchecked(object), rank, "{:?}", expected[index]);
        let mut stepped = object.clone();
        let next = (start + index + 1u32) % &count;
        let change = ranker.successor_change(&mut stepped);
        assert_eq!(change.is_some(), next != BigUint::ZERO);
        assert_eq!(
            stepped.plain(),
            expected.get(index + 1).cloned().unwrap_or_else(|| ranker.plain_at(&next)),
            "successor"
        );
        change.inspect(|&change| check_change(promise, change, &expected[index], &stepped.plain()));
        assert_eq!(ranker.predecessor(&mut stepped), change.is_some());
        assert_eq!(stepped.plain(), expected[index], "predecessor");
    }

    for tail in (0..=len.min(9)).chain([len]) {
        let mut checked = vec![ranker.count(); tail];
        let mut unchecked = vec![ranker.count(); tail];
        ranker.rank_batch(&objects[..tail], &mut checked).unwrap();
        ranker.rank_batch_unchecked(&objects[..tail], &mut unchecked);
        assert_eq!(&checked[..], &ranks[..tail], "batch of {tail}");
        assert_eq!(&unchecked[..], &ranks[..tail], "batch of {tail}");
        let mut batch: Vec<R::Object> = objects.iter().rev().take(tail).cloned().collect();
        ranker.unrank_batch(&ranks[..tail], &mut batch).unwrap();
        assert_eq!(plain(&batch), expected[..tail], "batch of {tail}");
    }

    for (skip, take) in [(0, len), (len / 3, len / 2), (len, 0)] {
        let part = ranker.at(&(start + skip))..ranker.at(&(start + skip + take));
        let mut listed = Vec::new();
        ranker.for_each_in(part, |object| listed.push(object.plain()));
        assert_eq!(listed, expected[skip..skip + take], "for_each_in");
    }
    let mut listed: Vec<List> = Vec::new();
    ranker.for_each_change_in(range.clone(), |object, change| {
        assert_eq!(change.is_some(), !listed.is_empty());
        change.inspect(|&change| {
            check_change(promise, change, listed.last().unwrap(), &object.plain())
        });
        listed.push(object.plain());
    });
    assert_eq!(listed, expected, "for_each_change_in");
    let mut seen = 0;
    let stopped = ranker.try_for_each_in(range.clone(), |object| {
        seen += 1;
        if seen > len / 2 { ControlFlow::Break(object.plain()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(stopped.break_value().as_ref(), expected.get(len / 2));
    assert_eq!(seen, len.min(len / 2 + 1));

    check_iterator(ranker.range(range), expected);
}

/// Each shortcut equals plain `next`, also on an iterator that is partly used up.
fn check_iterator<I: DoubleEndedIterator<Item: Plain> + Clone>(fresh: I, expected: &[List]) {
    let plain = |object: Option<I::Item>| object.map(|object| object.plain());
    let mut forward = fresh.clone();
    let mut backward = fresh.clone();
    let len = expected.len();

    for index in 0..len + 2 {
        let left = len.saturating_sub(index);
        assert_eq!(forward.size_hint(), (left, Some(left)));
        assert_eq!(plain(forward.next()).as_ref(), expected.get(index), "next");
        assert_eq!(
            plain(backward.next_back()).as_ref(),
            expected.iter().rev().nth(index),
            "next_back"
        );
    }

    for used in [0, 1, 2] {
        let mut iterator = fresh.clone();
        let mut model = expected.iter().cloned();
        for _ in 0..used {
            assert_eq!(plain(iterator.next()), model.next());
            assert_eq!(plain(iterator.next_back()), model.next_back());
        }

        assert_eq!(iterator.clone().count(), model.len());
        assert_eq!(plain(iterator.clone().last()), model.clone().next_back());
        let folded = iterator.clone().fold(Vec::new(), |mut list, object| {
            list.push(object.plain());
            list
        });
        assert_eq!(folded, model.clone().collect::<Vec<_>>(), "fold");

        for jump in [0, 1, len / 4, 0, usize::MAX, 0] {
            assert_eq!(plain(iterator.nth(jump)), model.nth(jump), "nth");
            assert_eq!(plain(iterator.next()), model.next(), "nth");
            assert_eq!(plain(iterator.nth_back(jump)), model.nth_back(jump), "nth_back");
        }
    }
}

pub fn check_change(promise: Promise, change: Change, before: &[usize], after: &[usize]) {
    let mut changed = before.to_vec();
    let mut toggle = |element: usize| match changed.binary_search(&element) {
        Ok(position) => _ = changed.remove(position),
        Err(position) => changed.insert(position, element),
    };

    match (promise, change) {
        (Promise::Nothing, Change::Other | Change::Swap(..)) => return,
        (Promise::Flip, Change::Flip(element)) => toggle(element),
        (Promise::Exchange, Change::Exchange { removed, added })
            if before.contains(&removed) && !before.contains(&added) =>
        {
            toggle(removed);
            toggle(added);
        }
        (Promise::Swap, Change::Swap(a, b)) if a < b => changed.swap(a, b),
        (Promise::AdjacentSwap, Change::Swap(a, b)) if a + 1 == b => changed.swap(a, b),
        (Promise::Reverse, Change::Reverse(len)) => changed[before.len() - len..].reverse(),
        _ => panic!("{change:?} where {promise:?} is promised"),
    }
    assert_eq!(changed, after, "{change:?} on {before:?}");
}

/// `const_rank` and `const_unrank` of a generated type agree with the others.
#[allow(unused_macros, reason = "each test file uses a part")]
macro_rules! check_const_forms {
    ($ranker:ident) => {
        for rank in (0..$ranker::COUNT)
            .step_by((($ranker::COUNT / 50) as usize).max(1))
            .take(50)
            .chain([$ranker::COUNT / 3, $ranker::COUNT - 1])
        {
            assert_eq!($ranker::const_unrank(rank), $ranker::unrank(rank));
            assert_eq!($ranker::const_rank(&$ranker::unrank(rank)), rank);
        }
    };
}

/// Takes the ranker's own objects, once `rank_of` has confirmed each.
pub fn check_by_rank(
    ranker: &impl Subject,
    promise: Promise,
    rank_of: &dyn Fn(&[usize]) -> BigUint,
) {
    let confirmed = |rank: BigUint| {
        let object = ranker.plain_at(&rank);
        assert_eq!(rank_of(&object), rank, "{object:?}");
        object
    };
    check_samples(ranker, promise, &|start, len| {
        (0..len).map(|offset| confirmed(start + offset)).collect()
    });
}
