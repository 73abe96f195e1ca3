//! The ways in which a macro's type may rank, and the shapes of their tables.

use super::PermOrder;
use crate::base::counting::arrangements;
use crate::base::radix::Scale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Auto,
    Scalar,
    KorfSchultze,
    Bonet,
    Full,
}

/// The largest n for Bonet's tree, which lives on the stack.
pub const MAX_BONET_N: usize = 1024;

/// How many items the shuffles cover: all, or in a long lex permutation the last 16.
pub(crate) const fn shuffled_len(order: PermOrder, n: usize, k: usize) -> Option<usize> {
    match arrangements(n, k) {
        // A few items of many are as fast by compares as by rows this wide.
        _ if n > 32 || n > 16 && k <= 8 => None,
        Some(..=Scale::MAX_TOTAL) => Some(n),
        _ if order.is_lex() && n == k => Some(16),
        _ => None,
    }
}

#[inline(always)]
pub(crate) const fn item_width(n: usize) -> usize {
    if n <= 256 { 1 } else { 2 }
}
