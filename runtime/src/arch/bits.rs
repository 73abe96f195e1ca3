//! Closing and opening gaps in a mask with BMI2, where the CPU is quick at it.

/// Proof that `pext` and `pdep` exist and take a few cycles.
#[derive(Clone, Copy)]
pub(crate) struct BitMover(Proof);

cfg_select! {
    all(target_arch = "x86_64", feature = "std", not(miri)) => {
        type Proof = ();

        /// The intrinsics would not inline into a default build. The block is not `pure`, so it cannot
        /// move above the detection.
        macro_rules! bmi2 {
            ($instruction:literal, $bits:expr, $mask:expr) => {{
                let moved: u64;
                // SAFETY: a `BitMover` exists, and the instruction touches only these registers.
                unsafe {
                    core::arch::asm!(
                        concat!($instruction, " {}, {}, {}"),
                        lateout(reg) moved,
                        in(reg) $bits,
                        in(reg) $mask,
                        options(nomem, nostack, preserves_flags),
                    );
                }
                moved
            }};
        }

        impl BitMover {
            #[inline(always)]
            pub(crate) fn detect() -> Option<Self> {
                use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
                const QUICK: u8 = 2;
                static KNOWN: AtomicU8 = AtomicU8::new(0);

                #[cold]
                #[inline(never)]
                fn ask() -> bool {
                    use core::arch::x86_64::__cpuid;
                    // Before Zen 3, the CPUs of AMD and Hygon take hundreds of cycles.
                    let is_early_zen = || {
                        let family = __cpuid(1).eax;
                        __cpuid(0).ebx.to_le_bytes() != *b"Genu" && (family >> 8 & 15) + (family >> 20 & 255) < 0x19
                    };
                    let is_quick = std::is_x86_feature_detected!("bmi2") && !is_early_zen();
                    KNOWN.store(1 + u8::from(is_quick), Relaxed);
                    is_quick
                }
                let known = KNOWN.load(Relaxed);
                (known == QUICK || known == 0 && ask()).then_some(Self(()))
            }

            /// The bits that `mask` picks, moved together.
            #[inline(always)]
            pub(crate) fn extract(self, bits: u64, mask: u64) -> u64 {
                bmi2!("pext", bits, mask)
            }

            /// The low bits, moved to where `mask` has ones.
            #[inline(always)]
            pub(crate) fn deposit(self, bits: u64, mask: u64) -> u64 {
                bmi2!("pdep", bits, mask)
            }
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
    }
}
