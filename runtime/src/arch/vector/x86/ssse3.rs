//! The byte shuffle of SSSE3.

use super::V128;
use crate::arch::detection::{MAY_ASK, SSSE3, has};

/// Proof that the CPU has a byte shuffle.
#[derive(Clone, Copy)]
pub(in crate::arch::kernels) struct Shuffler(());

impl Shuffler {
    #[inline(always)]
    pub(in crate::arch::kernels) fn detect() -> Option<Self> {
        (cfg!(target_feature = "ssse3") || detected()).then_some(Self(()))
    }

    /// `table[index]` for each index below 16, and 0 for each of 128 or more.
    #[inline(always)]
    pub(in crate::arch::kernels) fn shuffle(self, table: V128, indices: V128) -> V128 {
        let mut items = table.0;
        if cfg!(target_feature = "ssse3") {
            // SAFETY: the build targets SSSE3.
            items = unsafe { core::arch::x86_64::_mm_shuffle_epi8(items, indices.0) };
        } else {
            // The intrinsic would not inline into a default build, and a call costs as much as the
            // rest of an unrank. The block is not `pure`, so it cannot move above the detection.
            // SAFETY: `self` proves SSSE3, and the instruction touches only these two registers.
            unsafe {
                core::arch::asm!(
                    "pshufb {items}, {indices}",
                    items = inout(xmm_reg) items,
                    indices = in(xmm_reg) indices.0,
                    options(nomem, nostack, preserves_flags),
                );
            }
        }
        V128(items)
    }

    /// Prepares bytes that are either 0x70 plus an index, or 128 or more, for `shuffle`.
    #[inline(always)]
    pub(in crate::arch::kernels) fn index_or_zero(self, biased: V128) -> V128 {
        biased
    }
}

/// One load and one compare, where `has` takes a test of a bit too.
#[inline(always)]
fn detected() -> bool {
    use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static KNOWN_PRESENT: AtomicBool = AtomicBool::new(false);

    #[cold]
    #[inline(never)]
    fn ask() -> bool {
        let present = has(SSSE3);
        if present {
            KNOWN_PRESENT.store(true, Relaxed);
        }
        present
    }
    MAY_ASK && (KNOWN_PRESENT.load(Relaxed) || ask())
}
