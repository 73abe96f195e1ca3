//! Ranks in the narrowest type that holds them. The type's largest value stands for none.

use alloc::vec::Vec;

pub(crate) trait Entry: Copy + Eq + Send + Sync + 'static {
    const NONE: Self;
    fn of(rank: usize) -> Self;
    fn index(self) -> usize;

    #[inline(always)]
    fn get(self) -> Option<usize> {
        (self != Self::NONE).then_some(self.index())
    }
}

macro_rules! entries {
    ($($word:ident)*) => {$(
        impl Entry for $word {
            const NONE: Self = $word::MAX;

            #[inline(always)]
            fn of(rank: usize) -> Self {
                rank as $word
            }

            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}
entries!(u8 u16 u32 u64);

pub(crate) enum Entries {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
    U64(Vec<u64>),
}

/// Compiles `$body` once for each width, with the vector bound to `$list`.
macro_rules! with_entries {
    ($entries:expr, $list:ident => $body:expr) => {
        match $entries {
            $crate::tabulated::entries::Entries::U8($list) => $body,
            $crate::tabulated::entries::Entries::U16($list) => $body,
            $crate::tabulated::entries::Entries::U32($list) => $body,
            $crate::tabulated::entries::Entries::U64($list) => $body,
        }
    };
}
pub(crate) use with_entries;

impl Entries {
    /// Room for `len` ranks below `count`, if there is memory for them.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn zeros(len: usize, count: usize) -> Option<Self> {
        use crate::base::memory::zeros;
        Some(match count as u64 {
            ..=0xFF => Self::U8(zeros(len)?),
            0x100..=0xFFFF => Self::U16(zeros(len)?),
            0x1_0000..=0xFFFF_FFFF => Self::U32(zeros(len)?),
            _ => Self::U64(zeros(len)?),
        })
    }
}
