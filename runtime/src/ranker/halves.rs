//! A long list of digits to a big number and back, by halves. A digit at a time would take quadratic time.
//!
//! A stretch of digits is cut in the middle. Each place is the middle of just one stretch, and its *weight* is the
//! product of the radices from there to that stretch's end.

use crate::base::wide::Wide;
use core::ops::Range;

/// The two halves, or `None` for a single digit.
fn halves(digits: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = digits.start.midpoint(digits.end);
    (digits.len() > 1).then_some([digits.start..middle, middle..digits.end])
}

/// Turns the radices of these digits into weights, and returns their product.
pub(super) fn weigh<N: Wide>(radices: &mut [N], digits: Range<usize>) -> N {
    let Some([high, low]) = halves(&digits) else { return radices[digits.start].clone() };
    let middle = low.start;
    let high = weigh(radices, high);
    radices[middle] = weigh(radices, low);
    high.pushed(&radices[middle], 0.into())
}

pub(super) fn join<N: Wide>(
    weights: &[N],
    digits: Range<usize>,
    digit_at: &dyn Fn(usize) -> Option<N>,
) -> Option<N> {
    let Some([high, low]) = halves(&digits) else { return digit_at(digits.start) };
    let weight = &weights[low.start];
    Some(join(weights, high, digit_at)?.pushed(weight, join(weights, low, digit_at)?))
}

/// Gives `each` the digits in order, with their places.
pub(super) fn split<N: Wide>(
    weights: &[N],
    digits: Range<usize>,
    mut number: N,
    each: &mut dyn FnMut(usize, N),
) {
    let Some([high, low]) = halves(&digits) else { return each(digits.start, number) };
    let remainder = number.pop(&weights[low.start]);
    split(weights, high, number, each);
    split(weights, low, remainder, each);
}
