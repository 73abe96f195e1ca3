//! Big ranks of objects that are a series of choices, each of which skips one fraction of the
//! objects left and keeps another. This is arithmetic coding, with an exact count.
//!
//! One choice at a time would cost the rank's length for each. Instead the fractions of many choices
//! are multiplied in a balanced tree, and applied to the count at once. To unrank, the leading half
//! of the bits decides many choices, and its own leading half decides the first of those.

use alloc::vec::Vec;
use core::cmp::Ordering;
use num_bigint::BigUint;

/// Numbers up to this long take choices one at a time.
const DIRECT_BITS: u64 = 192;

/// Of the objects left, `skipped / whole` come before the choice and `kept / whole` make it.
pub(crate) struct Share {
    pub(crate) skipped: BigUint,
    pub(crate) kept: BigUint,
    pub(crate) whole: BigUint,
}

impl Share {
    /// This choice and then `next`.
    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            skipped: self.skipped * &next.whole + next.skipped * &self.kept,
            kept: self.kept * next.kept,
            whole: self.whole * next.whole,
        }
    }

    /// How many of `count` are skipped and kept: exact if those are whole numbers, else within 1.
    #[inline]
    fn of(&self, count: &BigUint) -> [BigUint; 2] {
        let parts = [&self.skipped, &self.kept];
        if self.whole == *count {
            return parts.map(BigUint::clone);
        } else if self.whole.bits() <= 64 {
            return parts.map(|part| count * part / &self.whole);
        }
        // One division serves both. The spare bits keep its error below what rounding takes back.
        let dropped = self.whole.bits().saturating_sub(count.bits() + 8);
        let point = self.whole.bits() - dropped + 4;
        let unit = super::big_counting::divide(count << point, &(&self.whole >> dropped));
        parts.map(|part| (((&unit * (part >> dropped)) >> (point - 1)) + 1u32) >> 1)
    }
}

/// The product of shares, kept in pieces that at least halve in length.
#[derive(Default)]
struct Chain(Vec<Share>);

impl Chain {
    #[inline]
    fn push(&mut self, mut share: Share) {
        while let Some(earlier) =
            self.0.pop_if(|earlier| 2 * earlier.whole.bits() <= 3 * share.whole.bits().max(64))
        {
            share = earlier.then(share);
        }
        self.0.push(share);
    }

    #[inline]
    fn product(self) -> Option<Share> {
        self.0.into_iter().rev().reduce(|later, earlier| earlier.then(later))
    }
}

/// An object in the making. At each turn its options are numbered from 0, in the order of the ranks.
pub(crate) trait Choices {
    fn is_done(&self) -> bool;
    /// The option at `offset / scale` of the way through the objects left, or one near it.
    fn guess(&self, offset: &BigUint, scale: &BigUint) -> usize;
    fn share(&self, option: usize) -> Share;
    fn take(&mut self, option: usize, share: &Share);
}

/// The rank, among `count`, of the object whose choices have these shares.
pub(crate) fn rank(mut count: BigUint, mut shares: impl Iterator<Item = Share>) -> BigUint {
    let mut rank = BigUint::ZERO;
    loop {
        let mut chain = Chain::default();
        let mut room = room_for(&count);
        while room > 0
            && let Some(share) = shares.next()
        {
            room = room.saturating_sub(share.whole.bits());
            chain.push(share);
        }
        let Some(share) = chain.product() else { return rank };
        let [skipped, kept] = share.of(&count);
        rank += skipped;
        count = kept;
    }
}

/// Makes the choices of the object with this rank among `count`.
pub(crate) fn unrank(choices: &mut impl Choices, count: BigUint, rank: BigUint) {
    let mut window = Window { offset: rank, scale: count, error: 0 };
    while !choices.is_done() {
        let is_long = window.scale.bits() > 4 * DIRECT_BITS;
        match is_long
            .then(|| window.by_leading_half(choices, &mut room_for(&window.scale)))
            .flatten()
        {
            Some(share) => window.narrow(&share),
            None => _ = window.step(choices),
        }
    }
}

/// How long a product of shares may grow: longer than the count, it would cost more than applying it.
#[inline]
fn room_for(count: &BigUint) -> u64 {
    count.bits().max(256)
}

/// A rank and a count, or their leading bits.
struct Window {
    offset: BigUint,
    scale: BigUint,
    /// Bounds the errors of the two together.
    error: u64,
}

impl Window {
    /// Makes the choices that the leading half of the bits leaves in no doubt, until their product
    /// has used up `room`, and returns that product.
    fn by_leading_half(&self, choices: &mut impl Choices, room: &mut u64) -> Option<Share> {
        if self.scale.bits() <= DIRECT_BITS {
            return None;
        }

        let dropped = self.scale.bits() / 2;
        let mut half =
            Self { offset: &self.offset >> dropped, scale: &self.scale >> dropped, error: 3 };
        let mut chain = Chain::default();
        while *room > 0 && !choices.is_done() {
            if let Some(share) = half.by_leading_half(choices, room) {
                if *room > 0 {
                    half.narrow(&share);
                }
                chain.push(share);
            } else if let Some(share) = half.step(choices) {
                *room = room.saturating_sub(share.whole.bits());
                chain.push(share);
            } else {
                break;
            }
        }
        chain.product()
    }

    /// Makes one choice, unless the error leaves it in doubt.
    fn step(&mut self, choices: &mut impl Choices) -> Option<Share> {
        if self.offset >= self.scale {
            return None;
        }

        let mut option = choices.guess(&self.offset, &self.scale);
        let margin = self.next_error();
        loop {
            let share = choices.share(option);
            let [skipped, kept] = share.of(&self.scale);
            let side = if self.offset < &skipped + margin && share.skipped != BigUint::ZERO {
                Ordering::Less
            } else if &self.offset + margin >= &skipped + &kept
                && &share.skipped + &share.kept != share.whole
            {
                Ordering::Greater
            } else {
                self.enter(&skipped, kept);
                choices.take(option, &share);
                return Some(share);
            };

            if self.error > 0 {
                return None;
            }
            option = option.wrapping_add_signed(side as isize);
        }
    }

    #[inline]
    fn narrow(&mut self, share: &Share) {
        let [skipped, kept] = share.of(&self.scale);
        self.enter(&skipped, kept);
    }

    #[inline]
    fn enter(&mut self, skipped: &BigUint, kept: BigUint) {
        if self.offset < *skipped {
            self.offset = BigUint::ZERO
        } else {
            self.offset -= skipped
        }
        self.scale = kept;
        self.error = self.next_error();
    }

    /// Each of the two numbers is rounded once.
    #[inline]
    fn next_error(&self) -> u64 {
        if self.error == 0 { 0 } else { self.error + 3 }
    }
}
