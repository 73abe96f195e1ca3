//! Refusing work that would not fit in memory, before it starts.

#[cfg(feature = "std")]
use super::memory_limit::{self, Limit};
use alloc::vec::Vec;
use permrank_runtime::__solvers::{advise_huge_pages, can_allocate};
#[cfg(feature = "std")]
use {super::threads::ShareTasks, core::mem::MaybeUninit, permrank_runtime::__solvers::Helpers};

/// Asking the system what is free costs more than filling this many bytes.
const WORTH_ASKING: u128 = 1 << 22;

/// Whether this many bytes can be had now.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn has_room_for(bytes: u128) -> bool {
    has_room_for_each(1, bytes)
}

/// Whether this process can have `bytes` now, if it is one of `processes` on its machine that each want as many.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn has_room_for_each(processes: usize, bytes: u128) -> bool {
    can_allocate(bytes)
        && (bytes * (processes as u128) < WORTH_ASKING
            || available(processes).is_none_or(|free| bytes <= free.into()))
}

/// Linux grants more than it has, and ends the program when that is used. What it has is divided among `processes`, but a limit
/// that the user sets is for each.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(all(feature = "std", target_os = "linux", not(miri))), allow(unused_variables))]
fn available(processes: usize) -> Option<u64> {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    let read = |path: &std::path::Path| std::fs::read_to_string(path).ok();

    #[cfg(feature = "std")]
    if let Some(limit) = memory_limit::from_environment() {
        // The error then names the variable.
        let Limit::Bytes(limit) = limit else { return Some(0) };
        #[cfg(all(target_os = "linux", not(miri)))]
        let limit = limit.saturating_sub(super::linux::own_memory(&read));
        return Some(limit);
    }

    cfg_select! {
        all(feature = "std", target_os = "linux", not(miri)) => {
            super::linux::free_memory(&read).map(|free| free / processes as u64)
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
    #[cfg_attr(debug_assertions, inline)]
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

/// An empty vector with room for `len` items on huge pages, if there is memory for them.
pub(crate) fn reserved<T>(len: usize) -> Option<Vec<T>> {
    let mut vector = Vec::new();
    let fits = has_room_for(len as u128 * size_of::<T>() as u128);
    (fits && vector.try_reserve_exact(len).is_ok()).then_some(())?;
    advise_huge_pages(&mut vector);
    Some(vector)
}

#[cfg(feature = "std")]
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Option<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.resize(len, value);
    Some(vector)
}

#[cfg(feature = "std")]
pub(crate) fn zeros<T: Default>(len: usize) -> Option<Vec<T>> {
    let mut vector = reserved(len)?;
    vector.resize_with(len, T::default);
    Some(vector)
}

/// Does what `reserved` does, for a vector that will be filled at once while no other thread is at work.
#[cfg(feature = "std")]
pub(crate) fn touched<T: Send>(len: usize) -> Option<Vec<T>> {
    let mut vector = reserved(len)?;
    touch_pages(vector.spare_capacity_mut());
    Some(vector)
}

/// Writes to each page of new memory on all threads. The system clears a page when it is first written, which takes longer
/// than filling it, and would otherwise be left to one thread.
#[cfg(feature = "std")]
pub(crate) fn touch_pages<T: Send>(spare: &mut [MaybeUninit<T>]) {
    const PAGE: usize = 1 << 12;
    const TASK: usize = 1 << 23;
    let helpers = Helpers::when(size_of_val(spare) > TASK);
    if cfg!(feature = "rayon") && helpers.threads() > 1 {
        let Ok(_) = helpers.map(spare.chunks_mut(TASK.div_ceil(size_of::<T>())), |items| {
            for page in items.chunks_mut(PAGE.div_ceil(size_of::<T>())) {
                page[0] = MaybeUninit::zeroed();
            }
            Ok::<_, core::convert::Infallible>(())
        });
    }
}
