//! The kernels, written once over the few operations of `lanes`; `x86` and `neon` supply those.

/// Runs the body for each `$i` below a constant `$len` of at most 16. The compiler would not unroll
/// loops this large, and their arrays would not stay in registers.
macro_rules! unroll {
    ($i:ident < $len:expr => $body:block) => {
        unroll!(@ $i, $len, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    (@ $i:ident, $len:expr, $body:block, $($index:literal)*) => {{$(
        if const { $index < $len } {
            let $i: usize = $index;
            $body
        }
    )*}};
}

mod compose;
mod cycles;
mod lanes;
mod layout;
#[cfg_attr(target_arch = "x86_64", path = "x86/mod.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod native;
mod rank;
mod swap_digits;
mod unrank;

pub(crate) use compose::{BlockStart, SHUFFLES_ARE_FAST, compose, compose_many, list, sift};
pub(crate) use cycles::{gather, is_odd, with_parity};
pub(crate) use native::{has_rank_many, name, rank_many, square_root, unrank_many};
pub(crate) use rank::{has_rank, is_valid, rank};
pub(crate) use swap_digits::swap_digits;
pub(crate) use unrank::unrank;
