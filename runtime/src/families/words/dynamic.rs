//! Words under a rule of the user's.

use super::graph::{Fan, Graph, Language};
use super::path::by_language;
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, check_below};
use crate::base::limits::{MAX_RULE_CALLS, check_limit, check_size};
use crate::base::shared::Shared;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::vec::Vec;
use core::fmt;
use core::hash::Hash;

/// The words of one length that a rule accepts, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// // 20 bits with no two ones in a row.
/// let rule = |&after_one: &bool, _position, digit| (!(after_one && digit == 1)).then_some(digit == 1);
/// let words = permrank::Words::<u64>::new(20, 2, false, rule, |_last_state| true)?;
/// assert_eq!(words.count(), 17_711);
/// assert_eq!(words.unrank(4)[17..], [1, 0, 1]);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct Words<R = u64> {
    radix: usize,
    language: Shared<Language<R>>,
}

impl<R: RankInt> Words<R> {
    /// The words of `len` digits below `radix`.
    ///
    /// From `start`, `rule` takes a state, a position and a digit to the next state, or to `None` to forbid
    /// the digit. `accepts` judges the last state. The rule is called once for each digit of each state that a
    /// position can have, so keep in a state only what the rest of the word depends on.
    ///
    /// # Errors
    /// If the count does not fit `R`, or the states or the calls grow past their limits.
    pub fn new<S: Hash + Eq>(
        len: usize,
        radix: usize,
        start: S,
        mut rule: impl FnMut(&S, usize, usize) -> Option<S>,
        accepts: impl FnMut(&S) -> bool,
    ) -> Result<Self, Error> {
        check_size("the radix", radix)?;
        let mut calls = 0;
        let expand = |state: &S, position: usize, fan: &mut Fan<'_, S>| {
            calls += radix as u128;
            check_limit(
                "the number of calls of the rule (states times digits)",
                calls,
                MAX_RULE_CALLS,
            )?;
            (0..radix).try_for_each(|digit| {
                rule(state, position, digit).map_or(Ok(()), |next| fan.add(digit..digit + 1, next))
            })
        };

        Ok(Self {
            radix,
            language: Shared::new(Language::new(Graph::new(len, start, expand, accepts)?)?),
        })
    }
}

impl<R: RankInt> SliceFamily for Words<R> {
    by_language!();

    fn bound(&self) -> usize {
        self.radix
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = &self.language.graph;
        write!(f, "words(len = {}, digest = {:016x})", graph.len, graph.digest())
    }

    fn validate<T: Item>(&self, word: &[T]) -> Result<(), Error> {
        check_below(word, self.radix)?;
        self.language.graph.check(word)
    }
}

slice_ranker!(Words);

impl<R> fmt::Debug for Words<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words")
            .field("len", &self.language.graph.len)
            .field("radix", &self.radix)
            .finish_non_exhaustive()
    }
}
