//! Between a permutation's digits and a rank of any type.

use crate::counting::{MAX_WORD_DIGITS, arrangements};
use crate::error::Error;
use crate::int::{RankInt, check_count};
use crate::item::Item;
use crate::radix::Radices;
use alloc::vec;
#[cfg(feature = "bigint")]
use {super::Shared, crate::radix::ProductTree};

#[derive(Clone)]
pub(super) struct Numbering<R> {
    radices: Radices,
    /// How many leading digits make the rank.
    len: usize,
    pub(super) count: R,
    /// Only for a count past `u128`.
    #[cfg(feature = "bigint")]
    tree: Option<Shared<ProductTree>>,
}

impl<R: RankInt> Numbering<R> {
    /// For `len` of n values, where n is within the limits.
    pub(super) fn new(radices: Radices, n: usize, len: usize) -> Result<Self, Error> {
        let count = arrangements(n, len);
        check_count::<R>(count)?;
        #[cfg(feature = "bigint")]
        if count.is_none() {
            let (tree, count) = ProductTree::new((0..len).map(|i| radices.at(i)).collect());
            return Ok(Self {
                radices,
                len,
                count: R::from_big(count),
                tree: Some(Shared::new(tree)),
            });
        }
        Ok(Self {
            radices,
            len,
            count: R::from_word(count.unwrap_or(0)),
            #[cfg(feature = "bigint")]
            tree: None,
        })
    }

    #[inline]
    pub(super) fn combine(&self, digits: &[u32]) -> R {
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            return R::from_big(tree.combine(digits));
        }
        R::from_word(self.radices.combine(&digits[..self.len]))
    }

    #[inline]
    pub(super) fn split(&self, rank: R, digits: &mut [u32]) {
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            return tree.split(rank.into_big(), digits);
        }
        self.radices.split(rank.to_word(), &mut digits[..self.len]);
    }
}

/// Lends `len` zeros, from the stack if they are no more than `STACK`.
#[inline]
pub(super) fn with_buffer<const STACK: usize, O>(len: usize, f: impl FnOnce(&mut [u32]) -> O) -> O {
    let (mut stack, mut heap);
    f(if len == 0 {
        &mut []
    } else if len <= STACK {
        stack = [0; STACK];
        &mut stack[..len]
    } else {
        heap = vec![0; len];
        &mut heap
    })
}

/// Lends a copy of `items` as `u32`.
#[inline]
pub(super) fn with_codes<T: Item, O>(items: &[T], f: impl FnOnce(&mut [u32]) -> O) -> O {
    with_buffer::<MAX_WORD_DIGITS, O>(items.len(), |codes| {
        codes.iter_mut().zip(items).for_each(|(code, item)| *code = item.code());
        f(codes)
    })
}

/// Fills `items` with what `f` makes of as many zeros.
#[inline]
pub(super) fn fill_from_codes<T: Item>(items: &mut [T], f: impl FnOnce(&mut [u32])) {
    with_buffer::<MAX_WORD_DIGITS, ()>(items.len(), |codes| {
        f(codes);
        items.iter_mut().zip(codes).for_each(|(item, code)| *item = T::from_index(*code as usize));
    });
}
