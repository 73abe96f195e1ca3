//! Between a permutation's digits and a rank of any type.

use crate::base::counting::arrangements;
use crate::base::error::Error;
use crate::base::int::{RankInt, check_count};
use crate::base::radix::Radices;
#[cfg(feature = "bigint")]
use crate::base::{radix::ProductTree, shared::Shared};

#[derive(Clone)]
pub(crate) struct Numbering<R> {
    radices: Radices,
    /// How many leading digits make the rank.
    len: usize,
    pub(crate) count: R,
    /// Only for a count past `u128`.
    #[cfg(feature = "bigint")]
    tree: Option<Shared<ProductTree>>,
}

impl<R: RankInt> Numbering<R> {
    /// For `len` of n values, where n is within the limits.
    pub(crate) fn new(radices: Radices, n: usize, len: usize) -> Result<Self, Error> {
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
    pub(crate) fn combine(&self, digits: &[u32]) -> R {
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            return R::from_big(tree.combine(digits));
        }
        R::from_word(self.radices.combine(&digits[..self.len]))
    }

    #[inline]
    pub(crate) fn split(&self, rank: R, digits: &mut [u32]) {
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            return tree.split(rank.into_big(), digits);
        }
        self.radices.split(rank.to_word(), &mut digits[..self.len]);
    }
}
