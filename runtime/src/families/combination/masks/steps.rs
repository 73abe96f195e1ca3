//! Stepping a valid mask.

use crate::families::combination::Choice;
use crate::families::subset::masks::{mask_of, unpack};
use crate::ranker::change::{Change, Direction};

/// The next mask of n bits in lex or in colex. There is at least one bit.
macro_rules! successor {
    ($name:ident, $word:ident) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name(is_lex: bool, n: u32, mask: $word) -> Option<$word> {
            if is_lex {
                // The highest bit that can move up does, and those above it close up behind.
                let stuck = (mask << ($word::BITS - n)).leading_ones();
                let rest = mask & $word::MAX.unbounded_shr($word::BITS - n + stuck);
                let moved = rest.checked_ilog2()?;
                return Some(
                    rest ^ 1 << moved | $word::MAX >> ($word::BITS - 1 - stuck) << moved << 1,
                );
            }

            // Gosper's step.
            let carried = mask.checked_add(mask & mask.wrapping_neg())?;
            (carried.unbounded_shr(n) == 0)
                .then(|| carried | (mask ^ carried) >> 2 >> mask.trailing_zeros())
        }
    };
}
successor!(next_narrow, u64);
successor!(next_wide, u128);

/// At an end it leaves the mask alone and returns `None`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn step(choice: Choice, mask: &mut u128, direction: Direction) -> Option<Change> {
    let Choice { n, k, .. } = choice;
    if k == 0 || k == n {
        return None;
    }

    if choice.revolves() {
        let elements = &mut [0u8; 128][..k];
        unpack(n, *mask, elements);
        let change = choice.step(elements, direction, &mut 0)?;
        *mask = mask_of(n, elements);
        return Some(change);
    }

    // The complements are in the opposite order.
    let flip = if direction == Direction::Forward { 0 } else { u128::MAX >> (128 - n) };
    let next = match n {
        ..=64 => next_narrow(choice.is_lex(), n as u32, (*mask ^ flip) as u64)?.into(),
        _ => next_wide(choice.is_lex(), n as u32, *mask ^ flip)?,
    };
    *mask = next ^ flip;
    Some(Change::Other)
}

#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn is_dense(choice: Choice) -> bool {
    2 * choice.k > choice.n
}

/// The bit that moves most often: an element going up, or in a dense mask a gap going down.
pub(super) struct Mover {
    pub(super) bit: u64,
    /// The mask with that bit flipped.
    pub(super) others: u64,
    /// How far it can move alone.
    pub(super) room: u32,
}

/// In lex or colex.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn fastest(choice: Choice, mask: u64) -> Mover {
    let movers = if is_dense(choice) { mask ^ u64::MAX >> (64 - choice.n) } else { mask };
    let place = if choice.is_lex() { (movers | 1).ilog2() } else { movers.trailing_zeros() };

    let others = movers ^ 1 << place;
    let room = match (is_dense(choice), choice.is_lex()) {
        (true, true) => place - (u64::BITS - others.leading_zeros()),
        (true, false) => place,
        (false, true) => choice.n as u32 - place - 1,
        (false, false) => others.trailing_zeros().min(choice.n as u32) - place - 1,
    };
    Mover { bit: 1 << place, others: mask ^ 1 << place, room }
}
