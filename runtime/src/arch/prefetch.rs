//! Prefetching.

/// Starts to bring the memory at `address` into the cache. Any address will do, so a caller need not test its index.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    cfg_select! {
        all(target_arch = "x86_64", target_feature = "sse2", not(miri)) => {
            // SAFETY: the build targets SSE, and a prefetch never faults and changes nothing that a program can see.
            unsafe { core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T1 }>(address.cast()) }
        }
        all(target_arch = "aarch64", not(miri)) => {
            // SAFETY: a prefetch never faults, and changes nothing that a program can see.
            unsafe { core::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags)) }
        }
        _ => { _ = address }
    }
}
