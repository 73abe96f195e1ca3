//! Vector kernels. This is the only module with `unsafe`.
//!
//! The kernels are written once, over the few operations of `lanes`; `x86` and `neon` supply those.
//! Every entry point is safe, and returns `None` or 0 where it has no kernel for a shape or a CPU,
//! so that the caller takes its portable path.
#![allow(unsafe_code)]

cfg_select! {
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    ) => {
        mod compose;
        mod lanes;
        mod layout;
        #[cfg_attr(target_arch = "x86_64", path = "x86/mod.rs")]
        #[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
        mod native;
        mod rank;
        #[cfg(test)]
        mod tests;
        mod unrank;

        pub(crate) use compose::{Block, SHUFFLES_ARE_FAST, compose, compose_many, list, sift};
        pub(crate) use native::{rank_many, unrank_many};
        pub(crate) use rank::{is_valid, rank};
        pub(crate) use unrank::unrank;
    }
    _ => {
        #[path = "portable.rs"]
        mod native;
        pub(crate) use native::*;
    }
}

/// The best kernels in use on this CPU: `"avx2"`, `"ssse3"`, `"sse2"`, `"neon"` or `"portable"`.
///
/// With the feature `std` they are detected at run time; without it they are those that the build
/// targets. Ranks never depend on them.
#[must_use]
pub fn backend() -> &'static str {
    native::name()
}
