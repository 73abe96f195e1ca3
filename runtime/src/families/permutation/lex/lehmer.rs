//! Lehmer digits: each value less the smaller values before it.
//!
//! All functions work in place on the first k values of a permutation of n. Given anything else
//! they produce nonsense, but do not panic.

use crate::families::permutation::Parity;

/// The length of the counting tree that `encode` and `decode` want; few items do better without one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn tree_len(n: usize, k: usize) -> usize {
    if k <= 64 || k <= n / k { 0 } else { n.next_power_of_two() }
}

/// `tree` is scratch space, or empty to count without one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn encode(values: &mut [u32], n: usize, tree: &mut [u32]) {
    if !tree.is_empty() {
        encode_by_tree(values, tree);
    } else if n <= 16 {
        encode_by_nibbles(values);
    } else if n <= 64 && values.len() > 8 {
        encode_by_mask(values);
    } else {
        encode_by_pairs(values);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn decode(digits: &mut [u32], n: usize, tree: &mut [u32]) {
    if !tree.is_empty() {
        decode_by_tree(digits, tree);
    } else if n <= 16 {
        decode_by_nibbles(digits);
    } else {
        decode_by_pairs(digits);
    }
}

/// The digits count the inversions.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn parity_of_digits(digits: &[u32]) -> Parity {
    let mut sum = 0;
    let mut i = 0;
    while i < digits.len() {
        sum ^= digits[i];
        i += 1;
    }
    Parity::of_count(sum as u64)
}

/// Gives digits whose rank is even the parity wanted: ranks 2r and 2r + 1 differ by one swap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn set_parity(digits: &mut [u32], parity: Parity) {
    let wrong = parity_of_digits(digits).is_odd() != parity.is_odd();
    if let [.., last_swap, _] = digits {
        *last_swap ^= wrong as u32;
    }
}

const ASCENDING_NIBBLES: u64 = 0xFEDC_BA98_7654_3210;

/// Nibble v holds the digit that the value v would have next.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn encode_by_nibbles(values: &mut [u32]) {
    let mut counters = ASCENDING_NIBBLES;
    let mut i = 0;
    while i < values.len() {
        let shift = values[i].wrapping_mul(4);
        values[i] = counters.wrapping_shr(shift) as u32 & 15;
        counters = counters.wrapping_sub(0x1111_1111_1111_1110u64.wrapping_shl(shift));
        i += 1;
    }
}

/// The nibbles list the values that are still free.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn decode_by_nibbles(digits: &mut [u32]) {
    let mut free = ASCENDING_NIBBLES;
    let mut i = 0;
    while i < digits.len() {
        let shift = digits[i].wrapping_mul(4);
        digits[i] = free.wrapping_shr(shift) as u32 & 15;
        free ^= (free ^ (free >> 4)) & u64::MAX.wrapping_shl(shift);
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn encode_by_mask(values: &mut [u32]) {
    let mut seen = 0u64;
    let mut i = 0;
    while i < values.len() {
        let bit = 1u64.wrapping_shl(values[i]);
        values[i] = values[i].wrapping_sub((seen & (bit - 1)).count_ones());
        seen |= bit;
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn encode_by_pairs(values: &mut [u32]) {
    let mut i = values.len();
    while i > 1 {
        i -= 1;
        let mut smaller = 0;
        let mut j = 0;
        while j < i {
            smaller += (values[j] < values[i]) as u32;
            j += 1;
        }
        values[i] = values[i].wrapping_sub(smaller);
    }
}

/// From the right: each digit, taken as a value, pushes up the later values that are not below it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn decode_by_pairs(digits: &mut [u32]) {
    let mut i = digits.len();
    while i > 0 {
        i -= 1;
        let digit = digits[i];
        let mut j = i + 1;
        while j < digits.len() {
            digits[j] = digits[j].wrapping_add((digits[j] >= digit) as u32);
            j += 1;
        }
    }
}

// Bonet's counting tree, in heap layout over as many leaves as `tree` is long. Only left children
// are ever read, so each inner node stores the count of its left child and the leaves need no space.

#[cfg_attr(not(debug_assertions), inline(always))]
const fn encode_by_tree(values: &mut [u32], tree: &mut [u32]) {
    clear(tree);
    let leaves = tree.len();
    let mut i = 0;
    while i < values.len() {
        let mut node = leaves | (values[i] as usize & (leaves - 1));
        let mut smaller = 0u32;
        let mut height = leaves.ilog2();
        while height > 0 {
            let from_right = node as u32 & 1;
            node >>= 1;
            smaller += tree[node] & from_right.wrapping_neg();
            tree[node] += from_right ^ 1;
            height -= 1;
        }
        values[i] = values[i].wrapping_sub(smaller);
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn decode_by_tree(digits: &mut [u32], tree: &mut [u32]) {
    clear(tree);
    let leaves = tree.len();
    let mut i = 0;
    while i < digits.len() {
        let mut node = 1;
        let mut digit = digits[i];
        let mut half = leaves as u32 / 2;
        while half > 0 {
            let free_on_left = half.wrapping_sub(tree[node]);
            let to_right = (digit >= free_on_left) as u32;
            digit -= free_on_left & to_right.wrapping_neg();
            tree[node] += to_right ^ 1;
            node = 2 * node + to_right as usize;
            half /= 2;
        }
        digits[i] = (node - leaves) as u32;
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn clear(tree: &mut [u32]) {
    let mut node = 0;
    while node < tree.len() {
        tree[node] = 0;
        node += 1;
    }
}
