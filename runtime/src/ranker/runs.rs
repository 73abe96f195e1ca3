//! Listing by runs.
//!
//! A *run* is some steps in a row that follow one simple rule, as when the last item of a pair counts up. It fits in registers,
//! so a listing asks for the order's full step only between runs.

use super::change::Change;
use crate::base::int::RankInt;
use crate::base::item::Item;
use core::convert::Infallible;
use core::ops::{ControlFlow, Range};

/// The next steps forward from some object.
#[derive(Clone, Copy)]
pub struct Run {
    len: usize,
    rule: Rule,
    /// The position and the number that the rule speaks of.
    position: usize,
    number: usize,
}

#[derive(Clone, Copy)]
enum Rule {
    /// The item at the position, which is the number, goes up by one.
    Rise,
    /// The largest item of a permutation is at the position. It changes places with the neighbour that is the number away.
    Sweep,
    /// The first two items are swapped. In every other step, the third item is swapped with that at the position instead.
    /// The number counts the steps.
    Alternate,
}

impl Run {
    pub(crate) const NONE: Self = Self { len: 0, rule: Rule::Rise, position: 0, number: 0 };

    /// The item at `position` counts up, and stays below `end`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn rising(items: &[usize], position: usize, end: usize) -> Self {
        let number = items[position];
        Self { len: end - 1 - number, rule: Rule::Rise, position, number }
    }

    /// The largest item of a permutation moves `len` places from `position`.
    #[inline(always)]
    pub(crate) fn sweeping(len: usize, position: usize, goes_right: bool) -> Self {
        let number = if goes_right { 1 } else { usize::MAX };
        Self { len, rule: Rule::Sweep, position, number }
    }

    /// The first three items go through their six orders, of which `done` came before the present one.
    #[inline(always)]
    pub(crate) fn alternating(done: usize, partner: usize) -> Self {
        Self { len: 5 - done, rule: Rule::Alternate, position: partner, number: done }
    }

    #[inline(always)]
    fn step<T: Item>(&mut self, items: &mut [T]) -> Change {
        let Self { position, number, .. } = *self;
        match self.rule {
            Rule::Rise => {
                self.number += 1;
                items[position] = T::from_index(self.number);
                Change::Other
            }
            // A plain swap would become one wide load, which stalls on the stores of the step before.
            Rule::Sweep => {
                self.position = position.wrapping_add(number);
                let largest = T::from_index(items.len() - 1);
                items[position] = core::mem::replace(&mut items[self.position], largest);
                let left = position.wrapping_add_signed((number as isize).min(0));
                Change::Swap(left, left + 1)
            }
            Rule::Alternate => {
                self.number += 1;
                let (first, second) = (position * (number % 2), 1 + number % 2);
                items.swap(first, second);
                Change::Swap(first, second)
            }
        }
    }
}

/// Lists a range that is not empty, from its first `object` and the `state` there.
///
/// `take_run` gives the run from an object on, and moves the state to the end of that run. `advance` makes one full step.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn list_runs<R: RankInt, T: Item, O: AsMut<[T]>, S, B>(
    ranks: Range<R>,
    (mut object, mut state): (O, S),
    take_run: impl Fn(&mut S, &[T]) -> Run,
    advance: impl Fn(&mut S, &mut [T]) -> Option<Change>,
    mut f: impl FnMut(&O, Option<Change>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    // No program lives to see the end of a longer range.
    let len = ranks.end.minus(&ranks.start);
    let mut left = if len.bit_len() > 128 { u128::MAX } else { len.to_word() };

    let mut change = None;
    loop {
        let mut run = take_run(&mut state, object.as_mut());
        left -= 1;
        run.len = left.min(run.len as u128) as usize;
        left -= run.len as u128;

        loop {
            f(&object, change)?;
            if run.len == 0 {
                break;
            }
            run.len -= 1;
            change = Some(run.step(object.as_mut()));
        }

        if left == 0 {
            return ControlFlow::Continue(());
        }
        change = advance(&mut state, object.as_mut());
    }
}

/// Makes a closure that takes changes fit `list_runs`.
#[inline(always)]
pub(crate) fn never_stopping<O>(
    mut f: impl FnMut(&O, Option<Change>),
) -> impl FnMut(&O, Option<Change>) -> ControlFlow<Infallible> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    move |object, change| {
        f(object, change);
        ControlFlow::Continue(())
    }
}
