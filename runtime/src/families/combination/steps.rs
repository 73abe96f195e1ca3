//! Checking and stepping k-subsets.

use super::{Choice, CombinationOrder};
use crate::base::error::Error;
use crate::base::item::{Item, check_below, check_distinct};
use crate::ranker::change::{Change, Direction};
use core::ops::Range;

/// Up to this many elements stay in registers.
const SHORT: usize = 8;

impl Choice {
    /// Whether the elements are in range and ascending, strictly unless they may repeat.
    #[inline(always)]
    pub(crate) fn is_ascending<T: Item>(self, elements: &[T]) -> bool {
        let in_order = |[a, b]: &[T; 2]| {
            if self.repeat { a.index() <= b.index() } else { a.index() < b.index() }
        };
        elements.array_windows().all(in_order)
            && elements.last().is_none_or(|last| last.index() < self.n)
    }

    /// Finds the first fault in elements that may come in any order.
    pub(crate) fn check<T: Item>(self, elements: &[T]) -> Result<(), Error> {
        if self.repeat { check_below(elements, self.n) } else { check_distinct(elements, self.n) }
    }

    /// Steps ascending elements. At an end it leaves them alone and returns `None`.
    ///
    /// `stuck` starts at 0, and carries from one step to the next in one direction how many of the
    /// fastest elements cannot move, so that a step costs no more than it changes.
    #[inline(always)]
    pub(crate) fn step<T: Item>(
        self,
        elements: &mut [T],
        direction: Direction,
        stuck: &mut usize,
    ) -> Option<Change> {
        self.step_held(elements, elements.len() <= SHORT, direction, stuck)
    }

    /// Does what `step` does. A slice whose length is known only at run time is never `in_registers`.
    #[inline(always)]
    pub(super) fn step_held<T: Item>(
        self,
        elements: &mut [T],
        in_registers: bool,
        direction: Direction,
        stuck: &mut usize,
    ) -> Option<Change> {
        if in_registers {
            *stuck = 0;
        }
        match self.order {
            CombinationOrder::Lex => self.step_lex(elements, in_registers, direction, stuck)?,
            CombinationOrder::Colex if !in_registers && direction == Direction::Forward => {
                self.carry(elements, stuck)?;
            }
            CombinationOrder::Colex => self.step_colex(elements, in_registers, direction)?,
            CombinationOrder::RevolvingDoor => return self.revolve(elements, direction, stuck),
        }
        Some(Change::Other)
    }

    #[inline(always)]
    fn step_lex<T: Item>(
        self,
        elements: &mut [T],
        in_registers: bool,
        direction: Direction,
        stuck: &mut usize,
    ) -> Option<()> {
        // After a run, the last element but one usually moves, which needs no loop.
        let gap = usize::from(!self.repeat);
        if direction == Direction::Forward
            && *stuck == 1
            && let [.., before, last] = elements
            && before.index() + gap < last.index()
        {
            *before = T::from_index(before.index() + 1);
            *last = T::from_index(before.index() + gap);
            *stuck = 0;
            return Some(());
        }

        let k = elements.len();
        let offset = |position: usize| elements[position].index() - self.floor(position);
        let mut offsets = (0..k - *stuck).map(|position| (position, offset(position)));
        let (moved, own, later) = if direction == Direction::Forward {
            let (moved, old) = offsets.rfind(|&(_, own)| own < self.slack())?;
            (moved, old + 1, old + 1)
        } else {
            let (moved, old) = offsets
                .rfind(|&(position, own)| own > position.checked_sub(1).map_or(0, offset))?;
            (moved, old - 1, self.slack())
        };

        let only_one = !in_registers && own == self.slack();
        *stuck = if only_one { k - moved } else { 0 };
        rewrite(elements, in_registers, moved..if only_one { moved + 1 } else { k }, |position| {
            self.floor(position) + if position == moved { own } else { later }
        });
        Some(())
    }

    /// Steps forward in colex as a counter does: each element that cannot rise falls to its floor, in the pass that finds
    /// the one that can. The stuck elements are there already, unless a run has raised the first.
    #[inline(always)]
    fn carry<T: Item>(self, elements: &mut [T], stuck: &mut usize) -> Option<()> {
        if elements.first()?.index() == self.slack() {
            return None;
        }
        let mut position = *stuck;
        if position > 0 {
            elements[0] = T::ZERO;
        }
        while !self.can_rise(elements, position) {
            elements[position] = T::from_index(position);
            position += 1;
        }
        elements[position] = T::from_index(elements[position].index() + 1);
        *stuck = position.saturating_sub(1);
        Some(())
    }

    #[inline(always)]
    fn step_colex<T: Item>(
        self,
        elements: &mut [T],
        in_registers: bool,
        direction: Direction,
    ) -> Option<()> {
        let mut values = elements.iter().map(|element| element.index()).enumerate();
        let (moved, own, earlier) = if direction == Direction::Forward {
            let (moved, old) = values.find(|&(position, _)| self.can_rise(elements, position))?;
            (moved, old + 1, 0)
        } else {
            let (moved, old) = values.find(|&(position, value)| value > position)?;
            (moved, old - 1, old - 1 - moved)
        };

        let only_one = !in_registers && earlier == 0;
        rewrite(elements, in_registers, if only_one { moved } else { 0 }..moved + 1, |position| {
            if position == moved { own } else { earlier + position }
        });
        Some(())
    }

    /// The elements rise and fall alternately, the largest rising; the first that can move does.
    #[inline(always)]
    fn revolve<T: Item>(
        self,
        elements: &mut [T],
        direction: Direction,
        stuck: &mut usize,
    ) -> Option<Change> {
        for position in *stuck..elements.len() {
            let value = elements[position].index();
            let rising =
                (elements.len() - position) % 2 == usize::from(direction == Direction::Forward);
            let (removed, added) = match position.checked_sub(1) {
                _ if rising && !self.can_rise(elements, position)
                    || !rising && value == position =>
                {
                    continue;
                }
                None => (value, if rising { value + 1 } else { value - 1 }),
                Some(below) => {
                    elements[below] = T::from_index(if rising { value } else { below });
                    if rising { (below, value + 1) } else { (value, below) }
                }
            };

            elements[position] = T::from_index(if rising { value + 1 } else { value - 1 });
            *stuck = position.saturating_sub(2);
            return Some(Change::Exchange { removed, added });
        }
        None
    }

    /// The first value that the element at `position` cannot rise to while the others stay.
    #[inline(always)]
    pub(crate) fn ceiling<T: Item>(self, elements: &[T], position: usize) -> usize {
        elements.get(position + 1).map_or(self.n, |next| next.index())
    }

    #[inline(always)]
    fn can_rise<T: Item>(self, elements: &[T], position: usize) -> bool {
        elements[position].index() + 1 < self.ceiling(elements, position)
    }
}

/// Sets the elements at `positions`. A short array is passed over whole: with constant indices it
/// stays in registers, where stores of single bytes would stall the load that copies it.
#[inline(always)]
fn rewrite<T: Item>(
    elements: &mut [T],
    in_registers: bool,
    positions: Range<usize>,
    value: impl Fn(usize) -> usize,
) {
    let visited = if in_registers { 0..elements.len() } else { positions.clone() };
    for position in visited {
        let kept = elements[position];
        elements[position] =
            if positions.contains(&position) { T::from_index(value(position)) } else { kept };
    }
}
