//! The orders whose step is one swap: Lipski's sixteen rules, which include Heap's and Wells'.
//!
//! A whole run of level k moves the first k items by one fixed permutation. With those at hand,
//! the start of any block of a level takes linear time, and a rank quadratic time.

/// The position that step j of level k swaps with position k - 1.
///
/// The rules count from 1, as in Table 7 of Chowdhury and Ganapathi's "Permutations and Patterns".
#[inline(always)]
pub(crate) const fn partner(rule: u8, k: usize, j: usize) -> usize {
    let position = if k == 2 {
        1
    } else if k % 2 == 1 {
        match rule {
            // The table prints 1 for rule 11, which misses permutations from n = 4 on.
            1 | 11 => 2,
            2 | 3 | 8 | 12 | 13 | 15 => k - 1,
            4 | 5 | 10 => k - 2,
            _ => 1,
        }
    } else {
        let at_an_end = j == 1 || j == k - 1;
        match rule {
            1 if j == k - 1 => 2,
            2 if j == k - 1 => k - 2,
            3 if j == 1 => k - 2,
            4 if j + 3 >= k => 2 * k - 4 - j,
            5 if j <= 3 => k + j - 4,
            6 if at_an_end => k - j,
            7 if !at_an_end => k - j,
            8 if j <= 2 => k - 1,
            11 => (k + j - 3) % (k - 1) + 1,
            12 => (2 * k - j - 3) % (k - 1) + 1,
            13 if j + 2 >= k => k - 1,
            14 if j <= 2 => 1,
            15 if j == 1 => k - 1,
            14 | 15 => j - 1,
            3 | 5 | 8 | 16 => k - j,
            _ => j,
        }
    };
    position - 1
}

/// The length of the table of runs for n items: levels 1 to n - 1, one after another.
#[inline(always)]
pub(crate) const fn runs_len(n: usize) -> usize {
    n * n.saturating_sub(1) / 2
}

#[inline(always)]
pub(crate) const fn scratch_len(n: usize) -> usize {
    5 * n
}

/// Fills `runs` with what a whole run of each level below n does to the identity.
#[inline]
pub(crate) const fn fill_runs(rule: u8, n: usize, runs: &mut [u16], scratch: &mut [u32]) {
    let (items, scratch) = scratch.split_at_mut(n);
    let mut k = 2;
    while k < n {
        let (done, rest) = runs.split_at_mut(runs_len(k));
        super::digits::fill_identity(items.split_at_mut(k).0);
        advance(rule, k, done, items, Until::Block(k - 1), scratch);
        let inner = run_of(done, k - 1);
        let mut i = 0;
        while i < k {
            rest[i] = items[if i < k - 1 { inner[i] as usize } else { i }] as u16;
            i += 1;
        }
        k += 1;
    }
}

#[inline]
pub(crate) const fn encode(rule: u8, perm: &mut [u32], runs: &[u16], scratch: &mut [u32]) {
    let (items, scratch) = scratch.split_at_mut(perm.len());
    super::digits::fill_identity(items);
    let mut k = perm.len();
    while k > 0 {
        perm[k - 1] = advance(rule, k, runs, items, Until::Item(perm[k - 1]), scratch) as u32;
        k -= 1;
    }
    perm.reverse();
}

#[inline]
pub(crate) const fn decode(rule: u8, digits: &mut [u32], runs: &[u16], scratch: &mut [u32]) {
    let n = digits.len();
    let (items, scratch) = scratch.split_at_mut(n);
    super::digits::fill_identity(items);
    let mut k = n;
    while k > 1 {
        advance(rule, k, runs, items, Until::Block(digits[n - k] as usize), scratch);
        k -= 1;
    }
    digits.copy_from_slice(items);
}

#[inline]
const fn run_of(runs: &[u16], k: usize) -> &[u16] {
    runs.split_at(runs_len(k)).1.split_at(k).0
}

#[derive(Clone, Copy)]
enum Until {
    Block(usize),
    /// This item is at position k - 1.
    Item(u32),
}

/// Moves `items` from the start of level k to the start of one of its blocks, and returns which.
///
/// The inner run is not applied for each block. The items are laid out along its cycles instead,
/// where applying it t times only shifts each index by t.
#[inline]
const fn advance(
    rule: u8,
    k: usize,
    runs: &[u16],
    items: &mut [u32],
    until: Until,
    scratch: &mut [u32],
) -> usize {
    let pivot = k - 1;
    let mut cycles = Cycles::lay_out(run_of(runs, pivot), items, scratch);
    let mut block = 0;
    while block < pivot {
        match until {
            Until::Block(wanted) if wanted == block => break,
            Until::Item(wanted) if wanted == items[pivot] => break,
            _ => block += 1,
        }
        core::mem::swap(cycles.item(partner(rule, k, block), block), &mut items[pivot]);
    }

    let mut position = 0;
    while position < pivot {
        items[position] = *cycles.item(position, block);
        position += 1;
    }
    block
}

struct Cycles<'a> {
    /// The items, cycle by cycle.
    items: &'a mut [u32],
    /// For each position: where its cycle starts in `items`, its length, and the place in it.
    places: &'a mut [[u32; 3]],
}

impl<'a> Cycles<'a> {
    #[inline]
    const fn lay_out(run: &[u16], source: &[u32], scratch: &'a mut [u32]) -> Self {
        let (items, places) = scratch.split_at_mut(run.len());
        let places = places.as_chunks_mut().0;
        let mut position = 0;
        while position < run.len() {
            places[position] = [0; 3];
            position += 1;
        }

        let mut first = 0;
        let mut start = 0;
        while first < run.len() {
            if places[first][1] == 0 {
                let mut len = 1;
                let mut position = run[first] as usize;
                while position != first {
                    len += 1;
                    position = run[position] as usize;
                }
                let mut place = 0;
                while place < len {
                    places[position] = [start, len, place];
                    items[(start + place) as usize] = source[position];
                    place += 1;
                    position = run[position] as usize;
                }
                start += len;
            }
            first += 1;
        }
        Self { items, places }
    }

    /// The item at `position` after `turns` inner runs.
    #[inline]
    const fn item(&mut self, position: usize, turns: usize) -> &mut u32 {
        let [start, len, place] = self.places[position];
        &mut self.items[(start + (place + turns as u32) % len) as usize]
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;

    /// A rule lists every permutation if, at each level, the blocks end in different items. An
    /// optimised build checks that up to the size limit.
    #[test]
    fn every_rule_lists_every_permutation() {
        let n = if cfg!(debug_assertions) { 300 } else { crate::base::limits::MAX_QUADRATIC_N };
        let mut runs = vec![0; runs_len(n)];
        let mut scratch = vec![0; scratch_len(n)];
        let identity: Vec<u32> = (0..n as u32).collect();

        for rule in 1..=16 {
            fill_runs(rule, n, &mut runs, &mut scratch);
            for k in 2..=n {
                let mut cycles = Cycles::lay_out(run_of(&runs, k - 1), &identity, &mut scratch);
                let mut last = k as u32 - 1;
                let mut seen = vec![false; k];
                for j in 1..k {
                    seen[last as usize] = true;
                    core::mem::swap(cycles.item(partner(rule, k, j), j), &mut last);
                    assert!(!seen[last as usize], "rule {rule}, level {k}");
                }
            }
        }
    }
}
