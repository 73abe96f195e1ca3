//! Exactly uniform ranks.

use crate::base::int::RankInt;
use rand_core::Rng;

/// A uniform number from 0 to `last`. Drawing whole bits and rejecting leaves no bias.
pub(crate) fn up_to<R: RankInt, G: Rng + ?Sized>(last: &R, rng: &mut G) -> R {
    let bits = last.bit_len();
    loop {
        let limbs =
            (0..bits).step_by(32).map(|low| rng.next_u32() >> (low + 32).saturating_sub(bits));
        let drawn = R::from_limbs(limbs);
        if drawn <= *last {
            return drawn;
        }
    }
}

/// The first `amount` steps of a Fisher-Yates shuffle of all ranks, storing only those that moved.
#[cfg(feature = "alloc")]
pub(crate) fn distinct<R: crate::ranker::Ranker, G: Rng + ?Sized>(
    ranker: &R,
    rng: &mut G,
    amount: usize,
) -> Result<alloc::vec::Vec<R::Object>, crate::base::error::Error> {
    use crate::base::error::Cause;
    use crate::base::int::Arithmetic;

    let mut last = ranker.count();
    if last.to_usize().is_some_and(|count| count < amount) {
        return Err(Cause::SampleTooLarge { wanted: amount, count: last.to_number() }.into());
    }
    // A node of the map may be under half full.
    let rank_bytes = size_of::<R::Rank>()
        + if R::Rank::LARGEST.is_none() { last.bit_len() as usize / 8 + 32 } else { 0 };
    let each = size_of::<R::Object>() + ranker.heap_bytes_per_member() + 5 * rank_bytes + 8;
    if !crate::arch::pages::can_allocate(amount as u128 * each as u128) {
        return Err(Cause::OutOfMemory { entries: amount.to_number() }.into());
    }
    let mut objects = alloc::vec::Vec::with_capacity(amount);
    let mut moved = alloc::collections::BTreeMap::new();
    for _ in 0..amount {
        last.decrement();
        let place = up_to(&last, rng);
        let filler = moved.remove(&last).unwrap_or_else(|| last.clone());
        let drawn = if place == last {
            filler
        } else {
            moved.insert(place.clone(), filler).unwrap_or(place)
        };
        objects.push(ranker.object_at(drawn));
    }
    Ok(objects)
}
