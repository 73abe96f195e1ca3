//! Digits to a big number and back, by halves, so that fast multiplication and division pay off.

use crate::base::helpers::Helpers;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use num_bigint::BigUint;
use num_integer::Integer;

/// Below this many words a number is built or split one word at a time.
const LEAF_WORDS: usize = 16;

pub(crate) struct ProductTree {
    radices: Vec<u32>,
    /// Runs of digits whose radices multiply to one word.
    words: Vec<Word>,
    root: Node,
}

struct Word {
    digits: Range<usize>,
    radix: u64,
}

enum Node {
    Leaf(Range<usize>),
    /// The weight of `high` is the product of the radices of `low`.
    Fork {
        high: Box<Node>,
        low: Box<Node>,
        weight: Product,
        words: Range<usize>,
        high_digits: usize,
    },
}

/// `odd << twos`. Factors of two cost a shift where they would lengthen every multiplication.
struct Product {
    odd: BigUint,
    twos: u64,
}

impl ProductTree {
    /// The tree for radices that are all at least 1, and their product.
    #[inline]
    pub(crate) fn new(radices: Vec<u32>) -> (Self, BigUint) {
        let mut words: Vec<Word> = Vec::new();
        for (index, &radix) in radices.iter().enumerate() {
            if let Some(word) = words.last_mut()
                && let Some(product) = word.radix.checked_mul(radix.into())
            {
                word.digits.end = index + 1;
                word.radix = product;
            } else {
                words.push(Word { digits: index..index + 1, radix: radix.into() });
            }
        }

        let (root, total) = build(&words, 0..words.len(), Helpers::for_words(words.len()));
        (Self { radices, words, root }, total.odd << total.twos)
    }

    #[inline]
    pub(crate) fn combine(&self, digits: &[u32]) -> BigUint {
        self.combine_under(&self.root, digits, Helpers::for_words(self.words.len()))
    }

    #[inline]
    pub(crate) fn split(&self, rank: BigUint, digits: &mut [u32]) {
        self.split_under(&self.root, rank, digits, Helpers::for_words(self.words.len()));
    }

    #[inline]
    fn combine_under(&self, node: &Node, digits: &[u32], helpers: Helpers) -> BigUint {
        match node {
            Node::Leaf(words) => {
                self.words[words.clone()].iter().fold(BigUint::ZERO, |rank, word| {
                    let value = word.digits.clone().fold(0, |value, i| {
                        value * u64::from(self.radices[i]) + u64::from(digits[i])
                    });
                    rank * word.radix + value
                })
            }
            Node::Fork { high, low, weight, words, .. } => {
                let weighted =
                    || (self.combine_under(high, digits, helpers) * &weight.odd) << weight.twos;
                let (high, low) = helpers
                    .both(words.len(), weighted, || self.combine_under(low, digits, helpers));
                high + low
            }
        }
    }

    /// `digits` are those under `node`.
    #[inline]
    fn split_under(&self, node: &Node, mut rank: BigUint, digits: &mut [u32], helpers: Helpers) {
        match node {
            Node::Leaf(words) => {
                let first = self.words[words.start].digits.start;
                for word in self.words[words.clone()].iter().rev() {
                    let remainder;
                    (rank, remainder) = rank.div_rem(&word.radix.into());
                    let mut value = remainder.iter_u64_digits().next().unwrap_or(0);
                    for i in word.digits.clone().rev() {
                        let radix = u64::from(self.radices[i]);
                        digits[i - first] = (value % radix) as u32;
                        value /= radix;
                    }
                }
            }
            Node::Fork { high, low, weight, words, high_digits } => {
                let upper = &rank >> weight.twos;
                let (quotient, remainder) = upper.div_rem(&weight.odd);
                rank -= (upper - remainder) << weight.twos;
                let (first, rest) = digits.split_at_mut(*high_digits);
                helpers.both(
                    words.len(),
                    || self.split_under(high, quotient, first, helpers),
                    || self.split_under(low, rank, rest, helpers),
                );
            }
        }
    }
}

#[inline]
fn build(words: &[Word], range: Range<usize>, helpers: Helpers) -> (Node, Product) {
    if range.len() <= LEAF_WORDS {
        let product =
            words[range.clone()].iter().fold(BigUint::ONE, |product, word| product * word.radix);
        let twos = product.trailing_zeros().unwrap_or(0);
        return (Node::Leaf(range), Product { odd: product >> twos, twos });
    }

    let middle = range.end - low_words(&words[range.clone()]);
    let ((high, above), (low, weight)) = helpers.both(
        range.len(),
        || build(words, range.start..middle, helpers),
        || build(words, middle..range.end, helpers),
    );

    let product = Product { odd: above.odd * &weight.odd, twos: above.twos + weight.twos };
    let high_digits = words[middle].digits.start - words[range.start].digits.start;
    (
        Node::Fork { high: Box::new(high), low: Box::new(low), weight, words: range, high_digits },
        product,
    )
}

/// How many words go to the low side. `BigUint` pads a divisor to a power of two bits, so the
/// weight is made just that long.
#[inline]
fn low_words(words: &[Word]) -> usize {
    let odd_bits = |word: &Word| u64::from((word.radix >> word.radix.trailing_zeros()).ilog2()) + 1;
    let mut room = words.iter().map(odd_bits).sum::<u64>().next_power_of_two() / 2;
    let fitting = words.iter().rev().map_while(|word| {
        room = room.checked_sub(odd_bits(word))?;
        Some(room)
    });
    fitting.count().clamp(1, words.len() - 1)
}
