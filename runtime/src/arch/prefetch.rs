//! Prefetching.

/// Starts to bring `value` into the cache.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    cfg_select! {
        all(target_arch = "x86_64", target_feature = "sse2", not(miri)) => {
            // SAFETY: the build targets SSE, and a prefetch changes nothing that a program can see.
            unsafe { core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T1 }>(core::ptr::from_ref(value).cast()) }
        }
        all(target_arch = "aarch64", not(miri)) => {
            // SAFETY: a prefetch changes nothing that a program can see.
            unsafe { core::arch::asm!("prfm pldl2keep, [{}]", in(reg) value, options(readonly, nostack, preserves_flags)) }
        }
        _ => { _ = value }
    }
}
