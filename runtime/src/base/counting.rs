//! Counts, computed so that nothing overflows unless the result does.

/// Counts that fit `u128` have at most this many factors of 2 or more that are all different.
pub(crate) const MAX_WORD_DIGITS: usize = 34;

/// n!, or `None` if it does not fit `u128` (n > 34).
///
/// ```
/// # use permrank_runtime as permrank;
/// const STACKS: u64 = permrank::factorial(10).unwrap() as u64;
/// assert_eq!(STACKS, 3_628_800);
/// assert_eq!(permrank::factorial(35), None);
/// ```
#[must_use]
pub const fn factorial(n: usize) -> Option<u128> {
    arrangements(n, n)
}

/// The number of ways to choose k of n, or `None` if it does not fit `u128`.
///
/// ```
/// # use permrank_runtime as permrank;
/// assert_eq!(permrank::binomial(52, 5), Some(2_598_960));
/// assert_eq!(permrank::binomial(3, 5), Some(0));
/// ```
#[must_use]
pub const fn binomial(n: usize, k: usize) -> Option<u128> {
    if k > n {
        return Some(0);
    }

    let k = if k < n - k { k } else { n - k };
    let mut count = 1;
    let mut i = 1;
    while i <= k {
        count = match checked_scale(count, n - k + i, i) {
            Some(next) => next,
            None => return None,
        };
        i += 1;
    }
    Some(count)
}

/// The number of ways to order a multiset with these counts, or `None` if it does not fit `u128`
/// or the counts' sum does not fit `usize`.
///
/// ```
/// # use permrank_runtime as permrank;
/// assert_eq!(permrank::multinomial(&[4, 4, 4]), Some(34_650));
/// ```
#[must_use]
pub const fn multinomial(counts: &[usize]) -> Option<u128> {
    let mut product = 1u128;
    let mut len = 0usize;
    let mut i = 0;
    while i < counts.len() {
        let Some(longer) = len.checked_add(counts[i]) else { return None };
        let Some(ways) = binomial(longer, counts[i]) else { return None };
        let Some(next) = product.checked_mul(ways) else { return None };
        product = next;
        len = longer;
        i += 1;
    }
    Some(product)
}

/// n (n-1) ... (n-k+1), the number of k-arrangements of n.
pub const fn arrangements(n: usize, k: usize) -> Option<u128> {
    if k > n {
        return Some(0);
    }
    let mut product = 1u128;
    let mut i = 0;
    while i < k {
        let Some(next) = product.checked_mul((n - i) as u128) else { return None };
        product = next;
        i += 1;
    }
    Some(product)
}

/// `value * numerator / denominator`, rounded down, or `None` if the result itself overflows.
#[inline]
const fn checked_scale(value: u128, numerator: usize, denominator: usize) -> Option<u128> {
    if value <= u64::MAX as u128
        && let Some(product) = (value as u64).checked_mul(numerator as u64)
    {
        return Some((product / denominator as u64) as u128);
    }
    let numerator = numerator as u128;
    let denominator = denominator as u128;
    match (value / denominator).checked_mul(numerator) {
        Some(whole) => whole.checked_add(value % denominator * numerator / denominator),
        None => None,
    }
}

/// `value * numerator / denominator`, rounded down, for `numerator <= denominator`.
#[inline]
pub(crate) const fn scale(value: u128, numerator: usize, denominator: usize) -> u128 {
    checked_scale(value, numerator, denominator).expect("a fraction of a number is no larger")
}

/// The number of subsets of n with a size from `least` up to, but without, `end`.
pub const fn count_of_sizes(n: usize, mut least: usize, end: usize) -> Option<u128> {
    let mut count = 0u128;
    while least < end && least <= n {
        let Some(subsets) = binomial(n, least) else { return None };
        let Some(sum) = count.checked_add(subsets) else { return None };
        count = sum;
        least += 1;
    }
    Some(count)
}

/// The sum, saturating.
pub const fn total_of(numbers: &[usize]) -> usize {
    let mut total = 0usize;
    let mut i = 0;
    while i < numbers.len() {
        total = total.saturating_add(numbers[i]);
        i += 1;
    }
    total
}
