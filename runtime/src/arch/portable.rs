//! The entry points on a CPU without kernels: each sends its caller to the portable path.

use super::rows::{BlockRows, Shuffles};
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::base::radix::Fraction;
use core::ops::{ControlFlow, Range};

pub(crate) fn name() -> &'static str {
    "portable"
}

#[inline(always)]
pub(crate) fn square_root(_: f64) -> Option<f64> {
    None
}

pub(crate) const SHUFFLES_ARE_FAST: bool = false;

#[inline(always)]
pub(crate) fn rank<T: Item, const N: usize, const K: usize>(_: &[T; K]) -> Option<u128> {
    None
}

#[inline(always)]
pub(crate) fn is_valid<T: Item, const N: usize, const K: usize>(_: &[T; K]) -> Option<bool> {
    None
}

#[inline(always)]
pub(crate) fn rank_many<R: RankInt, const N: usize, const K: usize, const CHECKS: bool>(
    _: &[u8],
    _: &mut [R],
) -> usize {
    0
}

#[inline(always)]
pub(crate) fn unrank<const N: usize, const K: usize>(
    _: Option<Shuffles>,
    _: u128,
) -> Option<[u8; K]> {
    None
}

#[inline(always)]
pub(crate) fn compose<const K: usize>(
    _: Shuffles,
    _: Fraction,
    otherwise: impl FnOnce() -> [u8; K],
) -> [u8; K] {
    otherwise()
}

#[derive(Clone, Copy, Default)]
pub(crate) struct BlockStart(());

impl BlockStart {
    pub(crate) fn at(_: Shuffles, _: Fraction) -> Self {
        Self(())
    }

    pub(crate) fn compose<const K: usize>(
        self,
        _: BlockRows,
        _: &[u8],
        otherwise: impl FnOnce() -> [u8; K],
    ) -> [u8; K] {
        otherwise()
    }
}

#[inline(always)]
pub(crate) fn compose_many<R: RankInt, const K: usize>(
    _: Shuffles,
    _: impl Fn(u64) -> Fraction,
    _: &[R],
    _: &mut [u8],
) -> usize {
    0
}

#[inline(always)]
pub(crate) fn list<B>(
    _: Shuffles,
    _: impl Fn(u64) -> Fraction,
    _: BlockRows,
    _: Range<u64>,
    _: impl FnMut(&[u8; 16]) -> ControlFlow<B>,
) -> Option<ControlFlow<B>> {
    None
}

#[inline(always)]
pub(crate) fn sift<T: Item, const N: usize>(_: &[u8], _: &[T; N]) -> Option<[u32; N]> {
    None
}

#[inline(always)]
pub(crate) fn unrank_many<R: RankInt, const N: usize, const K: usize>(
    _: &[R],
    _: &mut [u8],
) -> usize {
    0
}

#[inline(always)]
pub(crate) fn swap_digits<T: Item, const N: usize>(_: &[T; N]) -> Option<[u32; N]> {
    None
}

pub(crate) const fn has_rank_many<const N: usize, const K: usize>() -> bool {
    false
}

pub(crate) const fn has_rank<const N: usize, const K: usize>() -> bool {
    false
}

#[inline(always)]
pub(crate) fn is_odd<T: Item, const N: usize>(
    _: &[T; N],
    otherwise: impl FnOnce() -> bool,
) -> bool {
    otherwise()
}

#[inline(always)]
pub(crate) fn with_parity<const N: usize>(
    _: [u8; N],
    _: bool,
    otherwise: impl FnOnce() -> [u8; N],
) -> [u8; N] {
    otherwise()
}

#[inline(always)]
pub(crate) fn gather<const K: usize>(
    _: &[u8; K],
    _: &[u8; K],
    otherwise: impl FnOnce() -> [u8; K],
) -> [u8; K] {
    otherwise()
}
