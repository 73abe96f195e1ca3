//! Which instructions an x86-64 CPU has. It asks the CPU itself, so it needs no `std`.

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// An SGX enclave may not run `cpuid`. Kernels and firmware may not touch the vector registers, whatever the CPU has.
/// There the features are those that the build targets.
pub(super) const MAY_ASK: bool = cfg!(all(
    target_feature = "sse2",
    not(any(target_env = "sgx", target_os = "none", target_os = "uefi"))
));

/// 0 until the CPU has been asked.
static FEATURES: AtomicU8 = AtomicU8::new(0);
const ASKED: u8 = 1;
pub(super) const POPCNT: u8 = 1 << 1;
/// BMI2, with `pext` and `pdep` in a few cycles.
pub(super) const QUICK_BMI2: u8 = 1 << 2;
/// All that `accelerated` turns on.
pub(super) const RECENT: u8 = 1 << 3;
pub(super) const SSSE3: u8 = 1 << 4;
pub(super) const AVX2: u8 = 1 << 5;

#[inline(always)]
pub(super) fn has(feature: u8) -> bool {
    let known = FEATURES.load(Relaxed);
    known & feature != 0 || known == 0 && ask() & feature != 0
}

#[derive(Debug, PartialEq)]
struct Instructions {
    ssse3: bool,
    popcnt: bool,
    lzcnt: bool,
    bmi1: bool,
    bmi2: bool,
    avx2: bool,
}

const TARGETED: Instructions = Instructions {
    ssse3: cfg!(target_feature = "ssse3"),
    popcnt: cfg!(target_feature = "popcnt"),
    lzcnt: cfg!(target_feature = "lzcnt"),
    bmi1: cfg!(target_feature = "bmi1"),
    bmi2: cfg!(target_feature = "bmi2"),
    avx2: cfg!(target_feature = "avx2"),
};

#[cold]
#[inline(never)]
fn ask() -> u8 {
    let Instructions { ssse3, popcnt, lzcnt, bmi1, bmi2, avx2 } =
        if MAY_ASK { reported() } else { TARGETED };
    let features = ASKED
        | (POPCNT * u8::from(popcnt))
        | (SSSE3 * u8::from(ssse3))
        | (AVX2 * u8::from(avx2))
        | (QUICK_BMI2 * u8::from(bmi2 && !(MAY_ASK && is_early_zen())))
        | (RECENT * u8::from(popcnt && lzcnt && bmi1 && bmi2 && avx2));
    FEATURES.store(features, Relaxed);
    features
}

fn is_intel() -> bool {
    __cpuid(0).ebx.to_le_bytes() == *b"Genu"
}

/// Before Zen 3, the CPUs of AMD and Hygon take hundreds of cycles for `pext` and `pdep`.
fn is_early_zen() -> bool {
    let signature = __cpuid(1).eax;
    !is_intel() && (signature >> 8 & 15) + (signature >> 20 & 255) < 0x19
}

/// The bits are those of `cpuid` in Intel's and AMD's manuals.
fn reported() -> Instructions {
    const FIRST_EXTENDED: u32 = 1 << 31;
    let is_set = |register: u32, bit: u32| register >> bit & 1 == 1;
    let basic = __cpuid(1).ecx;
    let structured = if __cpuid(0).eax >= 7 { __cpuid_count(7, 0).ebx } else { 0 };
    let has_extended = __cpuid(FIRST_EXTENDED).eax > FIRST_EXTENDED;
    let extended = if has_extended { __cpuid(FIRST_EXTENDED + 1).ecx } else { 0 };

    // Wide registers serve only if the system saves both their halves when it switches threads.
    let has_avx = is_set(basic, 28);
    // SAFETY: bits 26 and 27 say that the CPU has `xgetbv`, and that the system has turned it on.
    let are_saved =
        is_set(basic, 26) && is_set(basic, 27) && unsafe { _xgetbv(0) } & 0b110 == 0b110;
    // Some of Intel's Skylake CPUs that lack AVX report BMI, and do not have it.
    let may_have_bmi = has_avx || !is_intel();

    Instructions {
        ssse3: is_set(basic, 9),
        popcnt: is_set(basic, 23),
        lzcnt: is_set(extended, 5),
        bmi1: may_have_bmi && is_set(structured, 3),
        bmi2: may_have_bmi && is_set(structured, 8),
        avx2: has_avx && are_saved && is_set(structured, 5),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_the_standard_library_finds() {
        let expected = Instructions {
            ssse3: is_x86_feature_detected!("ssse3"),
            popcnt: is_x86_feature_detected!("popcnt"),
            lzcnt: is_x86_feature_detected!("lzcnt"),
            bmi1: is_x86_feature_detected!("bmi1"),
            bmi2: is_x86_feature_detected!("bmi2"),
            avx2: is_x86_feature_detected!("avx2"),
        };
        assert_eq!(reported(), expected);
    }
}
