//! Vector kernels, and other uses of the machine. This is the only module with `unsafe`. It takes plain data, and knows no order.
//!
//! Every entry point is safe, and returns `None` or 0 where it has no kernel for a shape or a CPU,
//! so that the caller takes its portable path.
#![allow(unsafe_code)]

#[cfg(feature = "rankers")]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
mod cpu;
#[cfg(all(feature = "rankers", target_arch = "x86_64", not(miri)))]
#[cfg_attr(any(target_env = "sgx", target_os = "none", target_os = "uefi"), allow(dead_code))]
mod detection;
#[cfg(feature = "std")]
mod flags;
#[cfg(feature = "std")]
mod grid;

// Kernels and firmware on x86-64 pass floats in integer registers, and may not touch the vector
// ones even where a feature is named. Miri runs no inline assembly.
// Not `cfg_select!`: rustfmt does not follow the modules declared inside it.
#[cfg(all(
    not(any(miri, target_os = "uefi")),
    any(
        all(target_arch = "x86_64", target_feature = "sse2", not(target_os = "none")),
        all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little",
            not(target_abi = "softfloat")
        ),
    ),
))]
#[cfg(feature = "rankers")]
#[path = "vector/mod.rs"]
mod kernels;
#[cfg(not(all(
    not(any(miri, target_os = "uefi")),
    any(
        all(target_arch = "x86_64", target_feature = "sse2", not(target_os = "none")),
        all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little",
            not(target_abi = "softfloat")
        ),
    ),
)))]
#[cfg(feature = "rankers")]
#[path = "portable.rs"]
mod kernels;
#[cfg(feature = "std")]
pub(crate) mod mapping;
#[cfg(feature = "alloc")]
pub(crate) mod pages;
#[cfg(feature = "rankers")]
mod prefetch;
mod rows;
#[cfg(feature = "alloc")]
pub(crate) mod split;
#[cfg(feature = "std")]
mod transposition;

#[cfg(feature = "rankers")]
pub use cpu::*;
#[cfg(feature = "std")]
pub use flags::top_bits;
#[cfg(feature = "std")]
pub use grid::Grid;
#[cfg(feature = "rankers")]
pub(crate) use kernels::*;
#[cfg(feature = "rankers")]
pub use prefetch::prefetch;
pub use rows::level_start;
pub(crate) use rows::{BlockRows, Shuffles, row_width};
#[cfg(feature = "std")]
pub use transposition::{BitRows, Quad};

/// The best kernels in use on this CPU: `"avx2"`, `"ssse3"`, `"sse2"`, `"neon"` or `"portable"`.
///
/// They are detected at run time, with or without `std`. Ranks never depend on them.
#[cfg(feature = "rankers")]
#[must_use]
pub fn backend() -> &'static str {
    name()
}
