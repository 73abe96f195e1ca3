//! Deciding a claim about all states from the parts alone.
//!
//! Each check says that for every state, some *option* serves in all its parts: a move that undoes this one, say. Mostly
//! one option serves everywhere, and a fingerprint finds it. Otherwise each rank of a part leaves some set of options,
//! and few different sets occur. The claim fails if one set from each part can have nothing in common.

use crate::base::memory::has_room_for;
use alloc::{vec, vec::Vec};
use std::collections::{HashMap, HashSet};

/// The claim that for each state to which a move applies, one of some options serves in all its parts.
pub(super) struct Claim<'a> {
    pub(super) lens: &'a [usize],
    pub(super) options: usize,
    /// An option that probably serves everywhere. Trying it first spares a search among all.
    pub(super) likely: Option<usize>,
    /// Both take a part and its rank.
    pub(super) applies: &'a dyn Fn(usize, usize) -> bool,
    pub(super) serves: &'a dyn Fn(usize, usize, usize) -> bool,
}

impl Claim<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn ranks(&self, part: usize) -> impl Iterator<Item = usize> {
        (0..self.lens[part]).filter(move |&rank| (self.applies)(part, rank))
    }

    /// The digits of a state for which no option serves, and the part that leaves none.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn counterexample(&self) -> Option<(Vec<usize>, usize)> {
        let parts = || 0..self.lens.len();
        let firsts: Vec<usize> =
            parts().map(|part| self.ranks(part).next()).collect::<Option<_>>()?;

        let serves_all = |option: usize| {
            parts().all(|part| (self.serves)(part, firsts[part], option))
                && parts()
                    .all(|part| self.ranks(part).all(|rank| (self.serves)(part, rank, option)))
        };
        if self.likely.into_iter().chain(0..self.options).any(serves_all) {
            return None;
        }

        // Each set of options that the parts so far can leave, with digits that leave it.
        let mut left = vec![(vec![true; self.options], firsts.clone())];
        for part in parts() {
            let of_part = self.sets_left_by(part);
            let mut known = HashSet::new();
            for (before, mut digits) in core::mem::take(&mut left) {
                for (serving, rank) in &of_part {
                    digits[part] = *rank;
                    let both: Vec<bool> = before.iter().zip(serving).map(|(a, b)| a & b).collect();
                    if !both.contains(&true) {
                        return Some((digits, part));
                    }
                    if known.insert(both.clone()) {
                        left.push((both, digits.clone()));
                    }
                }
            }
        }
        None
    }

    /// Each different set of options that serves for some rank of a part, with the first such rank. It ends at an
    /// empty set.
    #[cfg_attr(debug_assertions, inline)]
    fn sets_left_by(&self, part: usize) -> Vec<(Vec<bool>, usize)> {
        let mut known = HashSet::new();
        let mut sets = Vec::new();
        for rank in self.ranks(part) {
            let serving: Vec<bool> =
                (0..self.options).map(|option| (self.serves)(part, rank, option)).collect();
            let is_empty = !serving.contains(&true);
            if known.insert(serving.clone()) {
                sets.push((serving, rank));
            }
            if is_empty {
                break;
            }
        }
        sets
    }
}

/// For each move, the first that is `offered` under the fingerprint that it has `wanted`. It is empty if there is no
/// memory for that.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn matched(
    moves: usize,
    wanted: &dyn Fn(usize) -> u64,
    offered: &dyn Fn(usize) -> u64,
) -> Vec<Option<usize>> {
    const BYTES_PER_MOVE: u128 = 64;
    if !has_room_for(BYTES_PER_MOVE * moves as u128) {
        return Vec::new();
    }
    let offers: HashMap<u64, usize> =
        (0..moves).rev().map(|index| (offered(index), index)).collect();
    (0..moves).map(|index| offers.get(&wanted(index)).copied()).collect()
}
