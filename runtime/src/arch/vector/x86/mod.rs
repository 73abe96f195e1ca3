//! x86-64: SSE2 always, SSSE3 and AVX2 where the CPU has them.

pub(super) mod avx2;
mod sse2;
mod ssse3;
mod transposed;

pub(crate) use avx2::{has_rank_many, rank_many};
pub(super) use sse2::V128;
pub(crate) use sse2::square_root;
pub(super) use ssse3::Shuffler;
pub(crate) use transposed::unrank_many;

pub(crate) fn name() -> &'static str {
    if avx2::is_available() {
        "avx2"
    } else if Shuffler::detect().is_some() {
        "ssse3"
    } else {
        "sse2"
    }
}
