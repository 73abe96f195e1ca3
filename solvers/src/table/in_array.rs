//! A `RankMap` whose values are in an array, so that the compiler can make it.

use super::dense::Table;
use super::rank_map::RankMap;
use permrank_runtime::__solvers::type_ranker;
use permrank_runtime::Rank;

impl<T: Rank, V, const N: usize> RankMap<T, V, [V; N]> {
    /// A table of these entries, which are in order of rank. If there is not exactly one for each key, that is a compile error.
    ///
    /// ```
    /// use permrank::{Rank, RankMap};
    ///
    /// #[derive(Rank)]
    /// enum Suit { Club, Diamond, Heart, Spade }
    ///
    /// static POINTS: RankMap<Suit, u8, [u8; 4]> = RankMap::from_array([20, 20, 30, 30]);
    /// assert_eq!(POINTS[Suit::Heart], 30);
    /// ```
    ///
    /// ```compile_fail,E0080
    /// let too_short = permrank::RankMap::<bool, u8, _>::from_array([1]);
    /// ```
    #[must_use]
    #[track_caller]
    pub const fn from_array(values: [V; N]) -> Self {
        // In a constant the first test fails, and its error points at the user's line. The second stops every other build.
        require_length(N, T::COUNT_USIZE);
        require_length_when_built::<T, N>();
        Self(Table::of(type_ranker(), values))
    }

    /// The entries, indexed by rank. Unlike [`as_slice`](Self::as_slice), it is a `const fn`.
    #[must_use]
    pub const fn as_array(&self) -> &[V; N] {
        &self.0.values
    }

    /// A table of `f` for every key and its entry, called in order of rank.
    pub fn map<W>(self, mut f: impl FnMut(T, V) -> W) -> RankMap<T, W, [W; N]> {
        let mut keys = T::iter();
        let mapped = |value| f(keys.next().expect("a key for each value"), value);
        RankMap::from_array(self.0.values.map(mapped))
    }
}

const fn require_length_when_built<T: Rank, const N: usize>() {
    const { require_length(N, T::COUNT_USIZE) }
}

/// Stops the compiler with a message that has the right length. A `const fn` can print text, but no number.
#[inline]
#[track_caller]
const fn require_length(len: usize, keys: usize) {
    const WORDS: &[u8] =
        b"a `RankMap` needs one value for each key, so the array's length must be ";
    if len == keys {
        return;
    }

    let mut buffer = [0; WORDS.len() + usize::MAX.ilog10() as usize + 1];
    let (words, number) = buffer.split_at_mut(WORDS.len());
    words.copy_from_slice(WORDS);
    let digits = if keys == 0 { 1 } else { keys.ilog10() as usize + 1 };
    let mut place = 0;
    while place < digits {
        number[digits - 1 - place] = b'0' + (keys / 10usize.pow(place as u32) % 10) as u8;
        place += 1;
    }

    let Ok(message) = str::from_utf8(buffer.split_at(WORDS.len() + digits).0) else {
        unreachable!()
    };
    panic!("{}", message)
}
