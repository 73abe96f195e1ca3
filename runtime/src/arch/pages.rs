//! Asking the system for memory.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Asks for huge pages for the vector's spare room. They spare random accesses most of their page walks, and Linux mostly
/// gives them only when asked.
pub fn advise_huge_pages<T>(vector: &mut Vec<T>) {
    advise(vector.spare_capacity_mut());
}

/// Makes `len` zeros on huge pages, to be filled and then shared. A reader of an `Arc<Vec>` would need one load more.
/// `prepare` gets the memory first.
#[cfg(feature = "std")]
pub fn shared_zeros(len: usize, prepare: fn(&mut [MaybeUninit<u8>])) -> alloc::sync::Arc<[u8]> {
    let mut bytes = alloc::sync::Arc::<[u8]>::new_uninit_slice(len);
    let spare = alloc::sync::Arc::get_mut(&mut bytes).expect("no other owner yet");
    advise(spare);
    prepare(spare);
    spare.fill(MaybeUninit::new(0));
    // SAFETY: every byte has just been written.
    unsafe { bytes.assume_init() }
}

fn advise<T>(spare: &mut [MaybeUninit<T>]) {
    cfg_select! {
        all(feature = "std", target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            use core::ffi::{c_int, c_void};
            const HUGE_PAGE: usize = 2 << 20;
            const MADV_HUGEPAGE: c_int = 14;
            unsafe extern "C" {
                fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
            }
            let bytes = size_of_val(spare);
            let start = spare.as_mut_ptr().cast::<u8>();
            let skipped = start.align_offset(HUGE_PAGE);
            let len = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
            if len > 0 {
                // SAFETY: the range lies within the slice, and this advice changes no contents.
                unsafe { madvise(start.wrapping_add(skipped).cast(), len, MADV_HUGEPAGE) };
            }
        }
        _ => { _ = spare }
    }
}

/// Whether the allocator grants this many bytes now. Small allocations abort the program when they fail, so
/// work that makes many of them asks for their sum first.
pub fn can_allocate(bytes: u128) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    // Or the compiler would drop the allocation, and take it to succeed.
    core::hint::black_box(&mut trial);
    granted
}
