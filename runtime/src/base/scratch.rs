//! Working space, from the stack where it is small.

use super::counting::MAX_WORD_DIGITS;
use super::item::Item;
use alloc::vec;

/// Lends `len` zeros, from the stack if they are no more than `STACK`.
#[inline]
pub(crate) fn with_buffer<const STACK: usize, O>(len: usize, f: impl FnOnce(&mut [u32]) -> O) -> O {
    let (mut stack, mut heap);
    f(if len == 0 {
        &mut []
    } else if len <= STACK {
        stack = [0; STACK];
        &mut stack[..len]
    } else {
        heap = vec![0; len];
        &mut heap
    })
}

/// Lends a copy of `items` as `u32`.
#[inline]
pub(crate) fn with_codes<T: Item, O>(items: &[T], f: impl FnOnce(&mut [u32]) -> O) -> O {
    with_buffer::<MAX_WORD_DIGITS, O>(items.len(), |codes| {
        codes.iter_mut().zip(items).for_each(|(code, item)| *code = item.code());
        f(codes)
    })
}

/// Fills `items` with what `f` makes of as many zeros.
#[inline]
pub(crate) fn fill_from_codes<T: Item>(items: &mut [T], f: impl FnOnce(&mut [u32])) {
    with_buffer::<MAX_WORD_DIGITS, ()>(items.len(), |codes| {
        f(codes);
        items.iter_mut().zip(codes).for_each(|(item, code)| *item = T::from_index(*code as usize));
    });
}

/// Evaluates `$work` on a slice. It is compiled once for each of these lengths, and once for any other, so that the usual loops unroll.
macro_rules! with_constant_len {
    ($slice:ident, [$($len:literal)*], |$name:ident| $work:expr) => {
        match $slice.len() {
            $($len => {
                let $name = &$slice[..$len];
                $work
            })*
            _ => {
                let $name = $slice;
                $work
            }
        }
    };
}
pub(crate) use with_constant_len;
