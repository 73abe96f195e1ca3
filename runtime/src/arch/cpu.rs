//! The x86-64 instructions on general registers that a default build may not assume.
//!
//! Intrinsics would not inline into such a build, so single instructions are inline assembly. No block
//! is `pure`, so none can move above the test of the CPU.

use crate::base::item::lowest;

cfg_select! {
    all(
        target_arch = "x86_64",
        not(any(miri, target_env = "sgx")),
        any(target_feature = "bmi2", not(any(target_os = "none", target_os = "uefi")))
    ) => {
        use super::detection::{POPCNT, QUICK_BMI2, RECENT, has};

        type Proof = ();

        macro_rules! instruction {
            ($text:literal, $($input:expr),*) => {{
                let output: u64;
                // SAFETY: the caller holds proof that the CPU has it, and it touches only these registers.
                unsafe { core::arch::asm!($text, lateout(reg) output, $(in(reg) $input,)* options(nomem, nostack)) };
                output
            }};
        }

        impl BitMover {
            #[inline(always)]
            pub(crate) fn detect() -> Option<Self> {
                if has(QUICK_BMI2) {
                    return Some(Self(()));
                }
                core::hint::cold_path();
                None
            }

            /// The bits that `mask` picks, moved together.
            #[inline(always)]
            pub(crate) fn extract(self, bits: u64, mask: u64) -> u64 {
                instruction!("pext {}, {}, {}", bits, mask)
            }

            /// The low bits, moved to where `mask` has ones.
            #[inline(always)]
            pub(crate) fn deposit(self, bits: u64, mask: u64) -> u64 {
                instruction!("pdep {}, {}, {}", bits, mask)
            }
        }

        impl BitCounter {
            #[inline(always)]
            pub(crate) fn detect() -> Option<Self> {
                (cfg!(target_feature = "popcnt") || has(POPCNT)).then_some(Self(()))
            }

            /// The number of ones among the lowest `width` bits.
            #[inline(always)]
            pub(crate) fn count(self, bits: u64, width: u32) -> usize {
                let bits = lowest(bits, width);
                if cfg!(target_feature = "popcnt") {
                    return bits.count_ones() as usize;
                }
                let ones = instruction!("popcnt {}, {}", bits);
                // SAFETY: no more bits are left. Knowing it, the compiler drops tests of bounds.
                unsafe { core::hint::assert_unchecked(ones <= width.into()) };
                ones as usize
            }
        }

        /// Runs `work` compiled for a recent CPU, if this is one. Only what inlines into it gains.
        #[inline(always)]
        pub fn accelerated<O>(work: impl FnOnce() -> O) -> O {
            #[target_feature(enable = "popcnt,lzcnt,bmi1,bmi2,avx2")]
            fn with_features<O>(work: impl FnOnce() -> O) -> O {
                work()
            }
            if !cfg!(any(debug_assertions, target_feature = "avx2")) && has(RECENT) {
                // SAFETY: each of those features has been detected.
                return unsafe { with_features(work) };
            }
            work()
        }
    }
    _ => {
        type Proof = core::convert::Infallible;

        impl BitMover {
            #[inline(always)]
            pub(crate) fn detect() -> Option<Self> {
                None
            }

            pub(crate) fn extract(self, _: u64, _: u64) -> u64 {
                match self.0 {}
            }

            pub(crate) fn deposit(self, _: u64, _: u64) -> u64 {
                match self.0 {}
            }
        }

        impl BitCounter {
            #[inline(always)]
            pub(crate) fn detect() -> Option<Self> {
                Some(Self(()))
            }

            #[inline(always)]
            pub(crate) fn count(self, bits: u64, width: u32) -> usize {
                lowest(bits, width).count_ones() as usize
            }
        }

        /// Runs `work` as it is, since this target has no instructions to choose among.
        #[inline(always)]
        pub fn accelerated<O>(work: impl FnOnce() -> O) -> O {
            work()
        }
    }
}

/// Proof that `pext` and `pdep` exist and take a few cycles.
#[derive(Clone, Copy)]
pub(crate) struct BitMover(Proof);

/// Proof that bits can be counted in the best way that this target has.
#[derive(Clone, Copy)]
pub(crate) struct BitCounter(());

/// `u64::count_ones` with the CPU's instruction, if it has one.
#[inline(always)]
pub fn count_ones(bits: u64) -> usize {
    match BitCounter::detect() {
        Some(counter) => counter.count(bits, 64),
        None => {
            core::hint::cold_path();
            bits.count_ones() as usize
        }
    }
}

/// The position of the one that has so many ones below it.
#[cfg(feature = "std")]
#[inline]
pub fn nth_bit(bits: u64, mut skipped: u32) -> usize {
    if let Some(mover) = BitMover::detect() {
        return mover.deposit(1 << skipped, bits).trailing_zeros() as usize;
    }
    [32, 16, 8, 4, 2, 1].into_iter().fold(0, |position, half| {
        let lower = (bits >> position & ((1 << half) - 1)).count_ones();
        let is_higher = skipped >= lower;
        skipped -= lower * u32::from(is_higher);
        position + half * usize::from(is_higher)
    })
}
