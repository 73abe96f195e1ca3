//! A *batch* is the states on which a search makes one move together. A state's *place* is its index in the batch.

/// The most states in a batch: enough for cache misses to overlap, and few enough to stay in the first-level cache.
pub(super) const BATCH: usize = 512;

/// Every place of a batch.
pub(super) const PLACES: [u16; BATCH] = {
    let mut places = [0; BATCH];
    let mut place = 0;
    while place < BATCH {
        places[place] = place as u16;
        place += 1;
    }
    places
};
