//! The rule of counts with a total, and the step from one to the next.

use crate::base::error::{Cause, Error};
use crate::base::item::Item;
use crate::families::words::rule::Rule;
use crate::ranker::change::{Change, Direction};
use core::fmt;

/// No maximum is above `most`, and `most` is not above their sum. So equal rules are written alike.
#[derive(Clone, Copy, Debug)]
pub struct Totals<'a> {
    pub maxima: &'a [usize],
    pub least: usize,
    pub most: usize,
}

/// What spares a forward step from scanning parts that stay empty, or full.
#[derive(Clone)]
pub struct Marks {
    total: usize,
    /// The parts from here on are 0.
    empty_from: usize,
    /// The parts from here on are at their maxima, which add up to `full_sum`.
    full_from: usize,
    full_sum: usize,
}

impl Rule for Totals<'_> {
    #[inline]
    fn describe(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("compositions(max = ")?;
        crate::base::description::list(f, self.maxima.iter())?;
        write!(f, ", total = {}..={})", self.least, self.most)
    }

    fn check<T: Item>(self, parts: &[T]) -> Result<(), Error> {
        let Self { maxima, least, most } = self;
        for (position, (part, &maximum)) in parts.iter().zip(maxima).enumerate() {
            // A part above the whole total is the total's fault, if it can be added up.
            if part.index() > maximum && (maximum < most || part.index() == usize::MAX) {
                return Err(Cause::PartOutOfRange {
                    value: part.number(),
                    position,
                    least: 0,
                    most: maximum,
                }
                .into());
            }
        }

        match parts.iter().map(|part| part.index() as u128).sum::<u128>() {
            found if (least as u128..=most as u128).contains(&found) => Ok(()),
            found => Err(Cause::WrongTotal { found: found.into(), least, most }.into()),
        }
    }
}

impl Totals<'_> {
    /// The states of `graph` that lead to an object, found without building it.
    #[cfg(feature = "heap")]
    #[inline]
    pub fn live_states(self) -> usize {
        let all = crate::base::counting::total_of(self.maxima);
        let at_position = |before: &mut usize, &maximum: &usize| {
            *before = before.saturating_add(maximum);
            let least = self.least.saturating_sub(all - *before);
            Some((self.most.min(*before) + 1).saturating_sub(least))
        };
        self.maxima.iter().scan(0, at_position).fold(1, usize::saturating_add)
    }

    /// The automaton whose state is the total so far.
    #[cfg(feature = "heap")]
    #[inline]
    pub fn graph(self) -> Result<crate::families::words::graph::Graph, Error> {
        use crate::families::words::graph::{Fan, Graph};
        let expand = |&used: &usize, position: usize, fan: &mut Fan<'_, usize>| {
            (0..=self.maxima[position].min(self.most - used))
                .try_for_each(|part| fan.add(part..part + 1, used + part))
        };
        Graph::new(self.maxima.len(), 0, expand, |&used| used >= self.least)
    }

    #[inline]
    pub(super) fn marks<T: Item>(parts: &[T]) -> Marks {
        let total = parts.iter().map(|part| part.index()).sum();
        Marks { total, empty_from: parts.len(), full_from: parts.len(), full_sum: 0 }
    }

    /// For valid parts. At an end it returns `None`.
    #[inline]
    pub(super) fn step<T: Item>(
        self,
        marks: &mut Marks,
        parts: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        if direction == Direction::Backward {
            return self.step_back(&mut marks.total, parts);
        }

        let Marks { total, empty_from, full_from, full_sum } = marks;
        // With the whole total in use, a part grows only at the cost of a later one.
        let end = match *total < self.most {
            true => parts.len(),
            false => parts[..*empty_from].iter().rposition(|part| part.index() > 0)?,
        };
        let raised = (0..end.min(*full_from)).rfind(|&i| parts[i].index() < self.maxima[i])?;
        let between = &mut parts[raised + 1..(*empty_from).clamp(raised + 1, *full_from)];
        let freed: usize =
            between.iter_mut().map(|part| core::mem::replace(part, T::ZERO).index()).sum();
        parts[raised] = T::from_index(parts[raised].index() + 1);
        let kept = *total + 1 - freed - *full_sum;

        // What the least total still needs goes as far right as it can.
        let needed = self.least.saturating_sub(kept);
        while *full_sum > needed {
            parts[*full_from] = T::ZERO;
            *full_sum -= self.maxima[*full_from];
            *full_from += 1;
        }

        while *full_sum < needed {
            let position = *full_from - 1;
            let left = needed - *full_sum;
            parts[position] = T::from_index(left.min(self.maxima[position]));
            if left < self.maxima[position] {
                break;
            }
            *full_from = position;
            *full_sum += self.maxima[position];
        }

        *total = kept + needed;
        *empty_from = if needed > 0 { parts.len() } else { raised + 1 };
        Some(Change::Other)
    }

    fn step_back<T: Item>(self, total: &mut usize, parts: &mut [T]) -> Option<Change> {
        let mut kept = *total;
        let mut room = 0usize;
        let mut lowered = parts.len().checked_sub(1)?;
        while parts[lowered].index() == 0 || (kept - 1).saturating_add(room) < self.least {
            kept -= parts[lowered].index();
            room = room.saturating_add(self.maxima[lowered]);
            lowered = lowered.checked_sub(1)?;
        }

        parts[lowered] = T::from_index(parts[lowered].index() - 1);
        *total = kept - 1;
        for (part, &maximum) in parts.iter_mut().zip(self.maxima).skip(lowered + 1) {
            *part = T::from_index(maximum.min(self.most - *total));
            *total += part.index();
        }
        Some(Change::Other)
    }
}

/// The maxima and the greatest total, as `Totals` wants them.
#[cfg(feature = "heap")]
#[inline]
pub fn tightened(maxima: &[usize], most: usize) -> (alloc::vec::Vec<usize>, usize) {
    let most = most.min(crate::base::counting::total_of(maxima));
    (maxima.iter().map(|&maximum| maximum.min(most)).collect(), most)
}

/// The entries that a pair of parts takes in each row of `TOTAL_PAIRS`, and the number of rows.
#[inline]
pub(super) const fn pair_stride(most: usize) -> usize {
    (most + 1).next_power_of_two()
}
