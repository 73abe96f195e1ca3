//! Refusing work that would not fit in memory, before it starts.

use alloc::vec::Vec;

/// Asking the system what is free costs more than filling this many bytes.
const WORTH_ASKING: u128 = 1 << 22;

/// Whether this many bytes can be had now. Small allocations abort the program when they fail, so
/// work that makes many of them asks for their sum first.
pub(crate) fn has_room_for(bytes: u128) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    // Or the compiler would drop the allocation, and take it to succeed.
    core::hint::black_box(&mut trial);
    granted && (bytes < WORTH_ASKING || available().is_none_or(|free| bytes <= free.into()))
}

/// Linux grants more than it has, and ends the program when that is used.
fn available() -> Option<u64> {
    cfg_select! {
        all(feature = "std", target_os = "linux", not(miri)) => {
            super::linux::free_memory(&|path| std::fs::read_to_string(path).ok())
        }
        _ => { None }
    }
}

/// Memory for work that grows a little at a time. It asks the system only now and then.
#[cfg(feature = "std")]
#[derive(Default)]
pub(crate) struct Allowance(usize);

#[cfg(feature = "std")]
impl Allowance {
    /// `None` if there is no room for so many more bytes.
    pub(crate) fn take(&mut self, bytes: usize) -> Option<()> {
        const AT_A_TIME: usize = 1 << 24;
        if self.0.saturating_add(bytes) < AT_A_TIME {
            self.0 += bytes;
            return Some(());
        }
        self.0 = 0;
        has_room_for(bytes as u128 + AT_A_TIME as u128).then_some(())
    }
}

/// `Vec::reserve`, or `None` if there is no room.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn try_grow<T>(vector: &mut Vec<T>, more: usize) -> Option<()> {
    if vector.capacity() - vector.len() < more {
        core::hint::cold_path();
        let bytes = vector.capacity().max(more) as u128 * size_of::<T>() as u128;
        // With some to spare, for the small allocations that follow.
        let fits = bytes < WORTH_ASKING || has_room_for(bytes + WORTH_ASKING);
        (fits && vector.try_reserve(more).is_ok()).then_some(())?;
    }
    Some(())
}

#[cfg(feature = "std")]
#[inline]
pub(crate) fn try_push<T>(vector: &mut Vec<T>, item: T) -> Option<()> {
    try_grow(vector, 1).map(|()| vector.push(item))
}
