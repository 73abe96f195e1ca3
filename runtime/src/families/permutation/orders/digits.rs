//! Each order as a map between permutations and the digits of their ranks.
//!
//! Most orders are Lehmer digits seen another way, so they share its O(n log n) bound.

use super::framework::Framework;
use crate::base::counting::MAX_WORD_DIGITS;
use crate::base::radix::Radices;
use crate::families::permutation::{Kind, PermOrder, lex::lehmer, orders::swaps};

/// One order for one n, with the table it needs.
#[derive(Clone, Copy)]
pub(crate) struct Coder<'a> {
    pub(crate) order: PermOrder,
    pub(crate) n: usize,
    /// For the swap orders, from `swaps::fill_runs`.
    pub(crate) runs: &'a [u16],
}

/// Enough scratch space for any order whose count fits `u128`.
pub(crate) const WORD_SCRATCH: usize = swaps::scratch_len(MAX_WORD_DIGITS);

impl Coder<'_> {
    /// The scratch space for objects of k items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn scratch_len(self, k: usize) -> usize {
        match self.order.kind() {
            Kind::Swap(_) => swaps::scratch_len(k),
            _ => self.spare_len(k) + lehmer::tree_len(self.n, k),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn spare_len(self, k: usize) -> usize {
        match self.order.kind() {
            Kind::TrotterJohnson | Kind::MyrvoldRuskey | Kind::Langdon => k,
            _ => 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn code(self, values: &mut [u32], scratch: &mut [u32], coding: Coding) {
        match coding {
            Coding::Encode => self.encode(values, scratch),
            Coding::Decode => self.decode(values, scratch),
        }
    }

    /// Replaces a valid permutation, or in `lex` a k-arrangement, by its digits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn encode(self, perm: &mut [u32], scratch: &mut [u32]) {
        let scratch = scratch.split_at_mut(self.scratch_len(perm.len())).0;
        let (spare, tree) = scratch.split_at_mut(self.spare_len(perm.len()));
        match self.order.kind() {
            Kind::Lex => lehmer::encode(perm, self.n, tree),
            Kind::Swap(rule) => swaps::encode(rule, perm, self.runs, tree),
            Kind::MyrvoldRuskey => encode_myrvold_ruskey(perm, spare),
            Kind::Zaks => encode_rotations(perm, tree),
            Kind::TrotterJohnson => {
                invert(perm, spare);
                perm.reverse();
                lehmer::encode(perm, self.n, tree);
                perm.reverse();
                reflect_even_sweeps(perm, Coding::Encode);
            }
            Kind::Langdon => {
                invert(perm, spare);
                encode_rotations(perm, tree);
                perm.reverse();
                negate(perm);
            }
            Kind::Sorted(framework) => {
                encode_rotations(perm, tree);
                if matches!(framework, Framework::Right) {
                    perm.reverse();
                }
                offset_by_prefixes(perm, framework.radices(self.n), Coding::Encode);
            }
        }
    }

    /// The inverse of `encode`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn decode(self, digits: &mut [u32], scratch: &mut [u32]) {
        let scratch = scratch.split_at_mut(self.scratch_len(digits.len())).0;
        let (spare, tree) = scratch.split_at_mut(self.spare_len(digits.len()));
        match self.order.kind() {
            Kind::Lex => lehmer::decode(digits, self.n, tree),
            Kind::Swap(rule) => swaps::decode(rule, digits, self.runs, tree),
            Kind::MyrvoldRuskey => decode_myrvold_ruskey(digits, spare),
            Kind::Zaks => decode_rotations(digits, tree),
            Kind::TrotterJohnson => {
                reflect_even_sweeps(digits, Coding::Decode);
                digits.reverse();
                lehmer::decode(digits, self.n, tree);
                digits.reverse();
                invert(digits, spare);
            }
            Kind::Langdon => {
                negate(digits);
                digits.reverse();
                decode_rotations(digits, tree);
                invert(digits, spare);
            }
            Kind::Sorted(framework) => {
                offset_by_prefixes(digits, framework.radices(self.n), Coding::Decode);
                if matches!(framework, Framework::Right) {
                    digits.reverse();
                }
                decode_rotations(digits, tree);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Coding {
    Encode,
    Decode,
}

/// Encodes or decodes on the stack alone, for counts that fit `u128`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn code_on_stack(order: PermOrder, n: usize, values: &mut [u32], coding: Coding) {
    match (order.kind(), coding) {
        // Spares the const evaluator the scratch space.
        (Kind::Lex, Coding::Encode) => lehmer::encode(values, n, &mut []),
        (Kind::Lex, Coding::Decode) => lehmer::decode(values, n, &mut []),
        (Kind::Swap(rule), _) => {
            let mut runs = [0; swaps::runs_len(MAX_WORD_DIGITS)];
            let mut scratch = [0; WORD_SCRATCH];
            swaps::fill_runs(rule, n, &mut runs, &mut scratch);
            Coder { order, n, runs: &runs }.code(values, &mut scratch, coding);
        }
        _ => Coder { order, n, runs: &[] }.code(values, &mut [0; MAX_WORD_DIGITS], coding),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn fill_identity(items: &mut [u32]) {
    let mut i = 0;
    while i < items.len() {
        items[i] = i as u32;
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn write_inverse(perm: &[u32], inverse: &mut [u32]) {
    let mut i = 0;
    while i < perm.len() {
        inverse[perm[i] as usize] = i as u32;
        i += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn invert(perm: &mut [u32], spare: &mut [u32]) {
    write_inverse(perm, spare);
    perm.copy_from_slice(spare);
}

/// `value` modulo `radix`, for a value below twice the radix.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn reduce(value: u32, radix: u32) -> u32 {
    if value >= radix { value - radix } else { value }
}

/// Zaks' order: digit i says how far the items from position i on are rotated left. They stay in
/// cyclic order, so it is the difference of two neighbouring Lehmer digits.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn encode_rotations(perm: &mut [u32], tree: &mut [u32]) {
    let n = perm.len();
    lehmer::encode(perm, n, tree);
    let mut i = n;
    while i > 1 {
        i -= 1;
        let radix = (n - i) as u32;
        perm[i] = reduce(perm[i] + radix - perm[i - 1], radix);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn decode_rotations(digits: &mut [u32], tree: &mut [u32]) {
    let n = digits.len();
    let mut i = 1;
    while i < n {
        digits[i] = reduce(digits[i] + digits[i - 1], (n - i) as u32);
        i += 1;
    }
    lehmer::decode(digits, n, tree);
}

/// Langdon's order makes Zaks' rotations in the opposite sequence, so its inverse undoes each.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn negate(digits: &mut [u32]) {
    let mut i = 0;
    while i < digits.len() {
        let radix = i as u32 + 1;
        digits[i] = reduce(radix - digits[i], radix);
        i += 1;
    }
}

/// Trotter-Johnson: digit v counts the smaller values left of v when the rank of those values is
/// odd, and right of v when it is even.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn reflect_even_sweeps(digits: &mut [u32], coding: Coding) {
    let mut odd = 0;
    let mut v = 0;
    while v < digits.len() as u32 {
        let before = digits[v as usize];
        let after = if odd == 1 { before } else { v - before };
        digits[v as usize] = after;
        odd = (odd * (v + 1) + if matches!(coding, Coding::Encode) { after } else { before }) & 1;
        v += 1;
    }
}

/// The sorted orders: their steps commute, and made from the longest down each is a rotation. Step
/// k has been made `digit - prefix` times modulo k, where `prefix` is the number that the more
/// significant digits form.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn offset_by_prefixes(digits: &mut [u32], radices: Radices, coding: Coding) {
    let n = digits.len();
    let mut done = 0;
    while done < n {
        // The prefix must hold true digits: those already found, or those not yet replaced.
        let i = if matches!(coding, Coding::Encode) { done } else { n - 1 - done };
        let radix = radices.at(i);
        let mut prefix = 0u64;
        let mut j = 0;
        while j < i {
            // Radices are below 2^15 in these orders, so there is room until then.
            if prefix >= 1 << 48 {
                prefix %= radix as u64;
            }
            prefix = prefix * radices.at(j) as u64 + digits[j] as u64;
            j += 1;
        }

        let prefix = (prefix % radix as u64) as u32;
        let offset = if matches!(coding, Coding::Encode) { prefix } else { radix - prefix };
        digits[i] = reduce(digits[i] + offset, radix);
        done += 1;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn encode_myrvold_ruskey(perm: &mut [u32], positions: &mut [u32]) {
    write_inverse(perm, positions);
    let mut last = perm.len();
    while last > 1 {
        last -= 1;
        // The last item is its own digit; it takes the place of the largest value.
        let digit = perm[last];
        let place = positions[last];
        perm[place as usize] = digit;
        positions[digit as usize] = place;
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn decode_myrvold_ruskey(digits: &mut [u32], items: &mut [u32]) {
    fill_identity(items);
    let mut last = digits.len();
    while last > 0 {
        last -= 1;
        let chosen = digits[last] as usize;
        digits[last] = items[chosen];
        items[chosen] = items[last];
    }
}

#[cfg(feature = "heap")]
impl Coder<'_> {
    #[inline]
    pub(crate) fn encode_allocating(self, perm: &mut [u32]) {
        self.encode(perm, &mut alloc::vec![0; self.scratch_len(perm.len())]);
    }

    #[inline]
    pub(crate) fn decode_allocating(self, digits: &mut [u32]) {
        self.decode(digits, &mut alloc::vec![0; self.scratch_len(digits.len())]);
    }
}

/// The table for `Coder::runs`.
#[cfg(feature = "heap")]
#[inline]
pub(crate) fn runs_for(order: PermOrder, n: usize) -> alloc::vec::Vec<u16> {
    let Kind::Swap(rule) = order.kind() else { return alloc::vec::Vec::new() };
    let mut runs = alloc::vec![0; swaps::runs_len(n)];
    swaps::fill_runs(rule, n, &mut runs, &mut alloc::vec![0; swaps::scratch_len(n)]);
    runs
}

#[cfg(feature = "heap")]
pub(crate) fn multiply(outer: &[u32], inner: &[u32]) -> alloc::vec::Vec<u32> {
    inner.iter().map(|&position| outer[position as usize]).collect()
}

#[cfg(feature = "heap")]
pub(crate) fn inverse_codes(perm: &[u32]) -> alloc::vec::Vec<u32> {
    let mut inverse = alloc::vec![0; perm.len()];
    write_inverse(perm, &mut inverse);
    inverse
}
