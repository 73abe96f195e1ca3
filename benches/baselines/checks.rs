//! How a baseline refuses what is no arrangement, when it races a call that does.

use super::Special;

pub trait Check: Copy {
    /// Whether the items are distinct and below N, for N up to 32.
    fn passes<const N: usize, const K: usize>(self, items: &[u8; K]) -> bool;
}

#[derive(Clone, Copy)]
pub struct Unchecked;

impl Check for Unchecked {
    #[inline(always)]
    fn passes<const N: usize, const K: usize>(self, _: &[u8; K]) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
pub struct ByBits;

impl Check for ByBits {
    #[inline(always)]
    fn passes<const N: usize, const K: usize>(self, items: &[u8; K]) -> bool {
        const BITS: [u32; 256] = {
            let mut bits = [0; 256];
            let mut value = 0;
            while value < 32 {
                bits[value] = 1 << value;
                value += 1;
            }
            bits
        };
        is_k_of_n::<N, K>(items.iter().fold(0, |seen, &item| seen | BITS[usize::from(item)]))
    }
}

impl Check for Special {
    #[inline(always)]
    fn passes<const N: usize, const K: usize>(self, items: &[u8; K]) -> bool {
        if N == K && N <= 16 {
            self.has_every_value(items)
        } else {
            is_k_of_n::<N, K>(self.bits_of(items))
        }
    }
}

#[inline(always)]
fn is_k_of_n<const N: usize, const K: usize>(seen: u32) -> bool {
    let all = u32::MAX >> (32 - N);
    if N == K { seen == all } else { (seen & all).count_ones() as usize == K }
}
