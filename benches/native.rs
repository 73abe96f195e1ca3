//! Runs baselines with the instructions that an expert's own build would have.
#![allow(unsafe_code, reason = "instructions beyond the default build's")]

/// Whether `run` adds `popcnt`, BMI and AVX2.
pub fn is_available() -> bool {
    cfg_select! {
        target_arch = "x86_64" => {
            is_x86_feature_detected!("popcnt")
                && is_x86_feature_detected!("lzcnt")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("avx2")
        }
        _ => { false }
    }
}

/// Only what inlines into `work` gains, so it and all that it calls should be `inline(always)`.
#[inline(always)]
pub fn run<O>(work: impl FnOnce() -> O) -> O {
    #[cfg(target_arch = "x86_64")]
    if is_available() {
        #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2,avx2")]
        fn with_features<O>(work: impl FnOnce() -> O) -> O {
            work()
        }
        // SAFETY: each of those features has just been detected.
        return unsafe { with_features(work) };
    }
    work()
}

/// A bit for each byte that is the wanted one.
#[inline(always)]
pub fn equal_bytes(bytes: &[u8; 64], wanted: u8) -> u64 {
    cfg_select! {
        target_arch = "x86_64" => {
            use std::arch::x86_64::*;
            bytes.as_chunks::<16>().0.iter().rev().fold(0, |bits, part| {
                // SAFETY: every x86-64 CPU has SSE2, and the load reads the 16 bytes of `part`.
                let equal = unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(part.as_ptr().cast()), _mm_set1_epi8(wanted as i8))) };
                bits << 16 | equal as u64
            })
        }
        _ => { bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte == wanted)) }
    }
}

/// Starts to bring the memory at any address into the cache.
#[inline(always)]
pub fn prefetch(address: *const u8) {
    cfg_select! {
        target_arch = "x86_64" => {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: every x86-64 CPU has SSE, and a prefetch never faults.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
        }
        _ => { _ = address }
    }
}

/// `run` for a function that takes nothing. Passed as it is, that would be called through a shim that does not inline.
macro_rules! call {
    ($function:path) => {
        $crate::native::run(
            #[inline(always)]
            || $function(),
        )
    };
}
pub(crate) use call;
