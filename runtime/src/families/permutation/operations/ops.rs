//! Operations on permutations in one-line notation.

use crate::base::error::{Cause, Error, check_length};
use crate::base::item::{Item, check_distinct, check_width, index_below};
use crate::base::limits::check_size;
use crate::families::permutation::PermOrder;
use crate::families::permutation::orders::digits::{Coder, inverse_codes};
use alloc::vec::Vec;

/// The permutation that undoes `perm`: where each value is.
///
/// ```
/// # use permrank_runtime as permrank;
/// assert_eq!(permrank::inverse(&[2, 0, 1])?, [1, 2, 0]);
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// # Errors
/// If `perm` is not a permutation of `0..perm.len()`, or is over the size limit.
pub fn inverse<T: Item>(perm: &[T]) -> Result<Vec<T>, Error> {
    Ok(items(&inverse_codes(&checked_codes(perm)?)))
}

/// The permutation that takes i to `outer[inner[i]]`. Applying it is applying `outer`, then `inner`.
///
/// # Errors
/// If the two are not permutations of the same length, or are over the size limit.
pub fn compose<T: Item>(outer: &[T], inner: &[T]) -> Result<Vec<T>, Error> {
    check_length(outer.len(), inner.len())?;
    check_distinct(outer, outer.len())?;
    Ok(checked_codes(inner)?.iter().map(|&position| outer[position as usize]).collect())
}

/// Rearranges `items` in place, so that position i gets the item that was at `perm[i]`.
///
/// ```
/// # use permrank_runtime as permrank;
/// let mut letters = ['a', 'b', 'c'];
/// permrank::apply(&[2, 0, 1], &mut letters)?;
/// assert_eq!(letters, ['c', 'a', 'b']);
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// # Errors
/// If `perm` is not a permutation of `0..items.len()`, or is over the size limit.
pub fn apply<T: Item, U>(perm: &[T], items: &mut [U]) -> Result<(), Error> {
    check_length(items.len(), perm.len())?;
    gather(items, checked_codes(perm)?);
    Ok(())
}

/// The Lehmer digits of a permutation: for each value, how many later ones are smaller.
///
/// ```
/// # use permrank_runtime as permrank;
/// let digits = permrank::lehmer_digits(&[2, 5, 7, 1, 4, 6, 0, 3])?;
/// assert_eq!(digits, [2, 4, 5, 1, 2, 2, 0, 0]);
/// assert_eq!(permrank::from_lehmer_digits(&digits)?, [2, 5, 7, 1, 4, 6, 0, 3]);
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// # Errors
/// If `perm` is not a permutation of `0..perm.len()`, or is over the size limit.
pub fn lehmer_digits<T: Item>(perm: &[T]) -> Result<Vec<T>, Error> {
    let mut digits = checked_codes(perm)?;
    lex(perm.len()).encode_allocating(&mut digits);
    Ok(items(&digits))
}

/// The permutation with these Lehmer digits.
///
/// # Errors
/// If digit i is not below n - i, or n is too large for `T` or over the size limit.
pub fn from_lehmer_digits<T: Item>(digits: &[T]) -> Result<Vec<T>, Error> {
    let n = digits.len();
    check_size("the length", n)?;
    check_width::<T>(n)?;
    digits.iter().enumerate().try_for_each(|(i, &digit)| index_below(digit, i, n - i).map(drop))?;
    let mut perm = codes(digits);
    lex(n).decode_allocating(&mut perm);
    Ok(items(&perm))
}

/// The permutation that has the same relative order as `items`.
pub(crate) fn standardise<T: Ord>(items: &[T]) -> Result<Vec<u32>, Error> {
    let mut sorted: Vec<u32> = (0..items.len() as u32).collect();
    sorted.sort_by_key(|&position| &items[position as usize]);
    let mut pairs = sorted.windows(2).map(|pair| (pair[0] as usize, pair[1] as usize));
    match pairs.find(|&(first, second)| items[first] == items[second]) {
        Some((first, second)) => Err(Cause::EqualItems { first, second }.into()),
        None => Ok(inverse_codes(&sorted)),
    }
}

/// `apply` for a valid permutation, which it uses up to mark its progress.
pub(crate) fn gather<U>(items: &mut [U], perm: Vec<u32>) {
    for_each_swap(perm, |first, second| items.swap(first, second));
}

/// The swaps that add up to applying a valid permutation.
pub(crate) fn for_each_swap(mut perm: Vec<u32>, mut swap: impl FnMut(usize, usize)) {
    for start in 0..perm.len() {
        let mut position = start;
        loop {
            let source = core::mem::replace(&mut perm[position], position as u32) as usize;
            if source == start || source == position {
                break;
            }
            swap(position, source);
            position = source;
        }
    }
}

pub(crate) fn codes<T: Item>(items: &[T]) -> Vec<u32> {
    items.iter().map(|item| item.code()).collect()
}

fn checked_codes<T: Item>(perm: &[T]) -> Result<Vec<u32>, Error> {
    check_size("the length", perm.len())?;
    check_distinct(perm, perm.len())?;
    Ok(codes(perm))
}

fn items<T: Item>(codes: &[u32]) -> Vec<T> {
    codes.iter().map(|&code| T::from_index(code as usize)).collect()
}

fn lex(n: usize) -> Coder<'static> {
    Coder { order: PermOrder::Lex, n, runs: &[] }
}
