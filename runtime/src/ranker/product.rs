//! Rankers joined into one.

use super::Ranker;
use super::cursor::ByRank;
use super::family::Family;
use super::halves;
use super::makeup::{Absent, Makeup, PartVisitor, Parts, Wrapper};
use crate::base::error::{Error, check_length};
use crate::base::int::{Arithmetic, RankInt, check_count};
use crate::base::shared::Shared;
use crate::base::wide::{Wide, converted};
use alloc::vec::Vec;
use core::fmt;

/// Several rankers as one, with the first the most significant. Cloning is cheap.
///
/// A tuple of up to twelve rankers of any kinds ranks tuples. A `Vec` of rankers of one kind ranks `Vec`s.
/// The ranks are those of a derived struct with the same parts.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{MixedRadix, PermOrder, Permutations, Product};
///
/// // A puzzle's pieces come in orbits. Each piece has a place and an orientation.
/// let orbit = |pieces: usize, sides: usize| {
///     let places = Permutations::<u64>::new(pieces, PermOrder::Lex)?;
///     Product::new((places, MixedRadix::<u64>::new(&vec![sides; pieces])?))
/// };
/// let puzzle = Product::new(vec![orbit(2, 3)?, orbit(3, 2)?])?;
/// assert_eq!(puzzle.count(), 18 * 48);
/// assert_eq!(puzzle.unrank(49), [(vec![0, 1], vec![0, 1]), (vec![0, 1, 2], vec![0, 0, 1])]);
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Its rank type is `u64`, or the widest that a part has. So for a larger count, give one part `u128` or `BigUint`
/// ranks. Needs the feature `alloc`.
#[doc(alias = "Cartesian", alias = "Tuple")]
pub struct Product<P: Factors>(Shared<Joined<P>>);

struct Joined<P: Factors> {
    parts: P,
    /// The parts' counts, or their weights if the ranks are worked out by halves.
    radices: Vec<P::Rank>,
    count: P::Rank,
}

/// Passes on what does not need a part's types: its description, and the most bytes that its objects take.
struct Survey<F>(F);

impl<F: FnMut(&dyn fmt::Display, usize)> PartVisitor for Survey<F> {
    fn visit<R: Ranker>(&mut self, ranker: &R, _: Option<&mut R::Object>) {
        let bytes = ranker.heap_bytes_per_member() + size_of::<R::Object>();
        self.0(&fmt::from_fn(|f| ranker.write_numbering(f)), bytes);
    }
}

/// Collects the parts' counts.
struct Counts<N>(Vec<N>);

impl<N: Wide> PartVisitor for Counts<N> {
    fn visit<R: Ranker>(&mut self, ranker: &R, _: Option<&mut R::Object>) {
        self.0.push(converted(ranker.count()));
    }
}

fn counts_of<P: Factors>(parts: &P) -> Vec<P::Rank> {
    let mut counts = Counts(Vec::new());
    parts.visit_each(None, &mut counts);
    counts.0
}

/// The parts of a product. `radices` are those that the product keeps.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the parts of a `Product`",
    note = "pass a tuple of up to twelve rankers, or a `Vec` of rankers; `T::ranker()` is that of a `Rank` type"
)]
pub trait Factors {
    type Rank: Wide;
    type Object;

    /// `N` is always `Self::Rank`. For a long tuple, the compiler would work that type out again at each of its uses.
    fn encode<N: Wide>(&self, radices: &[N], object: &Self::Object) -> Option<N>;
    fn decode<N: Wide>(&self, radices: &[N], rank: N) -> Self::Object;
    fn validate(&self, object: &Self::Object) -> Result<(), Error>;
    fn visit_each(&self, object: Option<&mut Self::Object>, visitor: &mut impl PartVisitor);

    fn goes_by_halves(&self) -> bool {
        false
    }
}

type WideOf<R> = <<R as Ranker>::Rank as Arithmetic>::Widened;

impl<R: Ranker> Factors for Vec<R> {
    type Rank = WideOf<R>;
    type Object = Vec<R::Object>;

    #[inline]
    fn encode<N: Wide>(&self, radices: &[N], object: &Self::Object) -> Option<N> {
        (object.len() == self.len()).then_some(())?;
        if self.goes_by_halves() {
            let digit_at = |part: usize| self[part].rank_if_valid(&object[part]).map(converted);
            return halves::join(radices, 0..self.len(), &digit_at);
        }
        self.iter().zip(radices).zip(object).try_fold(0.into(), |rank: N, ((part, count), own)| {
            Some(rank.pushed(count, converted(part.rank_if_valid(own)?)))
        })
    }

    fn decode<N: Wide>(&self, radices: &[N], mut rank: N) -> Self::Object {
        if self.goes_by_halves() {
            let mut object = Vec::with_capacity(self.len());
            let mut push = |part: usize, digit| object.push(self[part].object_at(converted(digit)));
            halves::split(radices, 0..self.len(), rank, &mut push);
            return object;
        }
        let parts = self.iter().zip(radices).rev();
        let mut object: Vec<_> =
            parts.map(|(part, count)| part.object_at(converted(rank.pop(count)))).collect();
        object.reverse();
        object
    }

    fn validate(&self, object: &Self::Object) -> Result<(), Error> {
        check_length(self.len(), object.len())?;
        let mut parts = self.iter().zip(object).enumerate();
        parts.try_for_each(|(index, (part, own))| {
            part.try_rank(own).map(drop).map_err(|it| it.in_part(index))
        })
    }

    fn visit_each(&self, mut object: Option<&mut Self::Object>, visitor: &mut impl PartVisitor) {
        for (index, part) in self.iter().enumerate() {
            visitor.visit(part, object.as_mut().map(|object| &mut object[index]));
        }
    }

    #[inline]
    fn goes_by_halves(&self) -> bool {
        Self::Rank::LARGEST.is_none() && !self.is_empty()
    }
}

macro_rules! widest {
    ($only:ident) => { WideOf<$only> };
    ($first:ident $($others:ident)+) => { <WideOf<$first> as Wide>::With<widest!($($others)+)> };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $part:ident $index:tt $($rest:tt)*) => {
        tuples!(@ $($done)* $part $index);
        tuples!([$($done)* $part $index] $($rest)*);
    };
    (@ $($part:ident $index:tt)+) => {
        impl<$($part: Ranker),+> Factors for ($($part,)+) {
            type Rank = widest!($($part)+);
            type Object = ($($part::Object,)+);

            #[inline]
            fn encode<N: Wide>(&self, radices: &[N], object: &Self::Object) -> Option<N> {
                let rank = Some(N::from(0));
                $(let rank = pushed(rank, radices, $index, &self.$index, &object.$index);)+
                rank
            }

            #[inline]
            fn decode<N: Wide>(&self, radices: &[N], rank: N) -> Self::Object {
                let digits: &mut [N; [$($index),+].len()] = &mut digits(radices, rank);
                ($(part_at(&self.$index, &mut digits[$index]),)+)
            }

            fn validate(&self, object: &Self::Object) -> Result<(), Error> {
                let mut verdict = Ok(());
                $(validate(&mut verdict, $index, &self.$index, &object.$index);)+
                verdict
            }

            fn visit_each(&self, object: Option<&mut Self::Object>, visitor: &mut impl PartVisitor) {
                match object {
                    Some(object) => { $(visitor.visit(&self.$index, Some(&mut object.$index));)+ }
                    None => { $(visitor.visit(&self.$index, None);)+ }
                }
            }
        }
    };
}
tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

/// The rank so far, with the part at `index` as its next digit.
#[inline(always)]
fn pushed<N: Wide, R: Ranker>(
    rank: Option<N>,
    radices: &[N],
    index: usize,
    ranker: &R,
    part: &R::Object,
) -> Option<N> {
    Some(rank?.pushed(&radices[index], converted(ranker.rank_if_valid(part)?)))
}

#[inline(always)]
fn part_at<N: Wide, R: Ranker>(ranker: &R, digit: &mut N) -> R::Object {
    ranker.object_at(converted(core::mem::replace(digit, 0.into())))
}

/// Keeps the first fault.
fn validate<R: Ranker>(
    verdict: &mut Result<(), Error>,
    index: usize,
    ranker: &R,
    part: &R::Object,
) {
    if verdict.is_ok() {
        *verdict = ranker.try_rank(part).map(drop).map_err(|error| error.in_part(index));
    }
}

#[inline(always)]
fn digits<N: Wide, const LEN: usize>(counts: &[N], mut rank: N) -> [N; LEN] {
    let mut digits = core::array::from_fn(|_| 0.into());
    for (digit, count) in digits[1..].iter_mut().zip(&counts[1..LEN]).rev() {
        *digit = rank.pop(count);
    }
    digits[0] = rank;
    digits
}

fn product_of<N: Wide>(counts: &[impl RankInt]) -> Option<N> {
    // Or the other parts could overflow on the way to 0.
    if counts.contains(&0.into()) {
        return Some(0.into());
    }
    counts
        .iter()
        .try_fold(N::from(1), |product, count| product.checked_product(&converted(count.clone())))
}

impl<P: Factors> Product<P> {
    /// Joins a tuple or a `Vec` of rankers.
    ///
    /// # Errors
    /// If the count does not fit the rank type.
    pub fn new(parts: P) -> Result<Self, Error> {
        let mut radices = counts_of(&parts);
        let all = 0..radices.len();
        let count = match parts.goes_by_halves() {
            true => Some(halves::weigh(&mut radices, all)),
            false => product_of(&radices),
        };

        match count {
            Some(count) => Ok(Self(Shared::new(Joined { parts, radices, count }))),
            None => {
                Err(check_count::<P::Rank>(product_of(&radices))
                    .expect_err("a count that overflows"))
            }
        }
    }

    /// The number of objects.
    #[must_use]
    pub fn count(&self) -> P::Rank {
        self.member_count()
    }

    /// The rankers that it was made of.
    #[must_use]
    pub fn parts(&self) -> &P {
        &self.0.parts
    }

    crate::__ranker_items!([&self,], [self], P::Object, P::Rank);
}

impl<P: Factors> Family for Product<P> {
    type Number = P::Rank;
    type Member = P::Object;
    type Cursor = ByRank<P::Rank>;

    #[inline]
    fn member_count(&self) -> P::Rank {
        self.0.count.clone()
    }

    #[inline]
    fn rank_if_valid(&self, object: &P::Object) -> Option<P::Rank> {
        // The digits of the parts before an empty one could overflow.
        (self.0.count != 0.into()).then(|| self.0.parts.encode(&self.0.radices, object))?
    }

    fn check(&self, object: &P::Object) -> Result<(), Error> {
        self.0.parts.validate(object)
    }

    #[inline]
    fn object_at(&self, rank: P::Rank) -> P::Object {
        self.0.parts.decode(&self.0.radices, rank)
    }

    /// As a derived tuple struct.
    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = f.write_str("struct");
        let mut separator = "(";
        self.visit(
            None,
            &mut Survey(|description: &dyn fmt::Display, _| {
                written =
                    written.and_then(|()| f.write_str(separator)).and_then(|()| description.fmt(f));
                separator = ", ";
            }),
        );
        written.and_then(|()| f.write_str(if separator == "(" { "" } else { ")" }))
    }

    fn heap_bytes_per_member(&self) -> usize {
        let mut total = 0;
        self.visit(None, &mut Survey(|_: &dyn fmt::Display, bytes| total += bytes));
        total
    }

    const HAS_MAKEUP: bool = true;

    #[inline(always)]
    fn makeup(&self) -> Makeup<'_, impl Wrapper<P::Rank, P::Object>, impl Parts<P::Object>> {
        Makeup::<Absent<Self>, _>::Product(self)
    }
}

impl<P: Factors> Parts<P::Object> for Product<P> {
    fn visit(&self, object: Option<&mut P::Object>, visitor: &mut impl PartVisitor) {
        self.0.parts.visit_each(object, visitor);
    }
}

crate::__by_reference!([P: Factors] Product<P>);

impl<P: Factors> Clone for Product<P> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<P: Factors> fmt::Debug for Product<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Product").field("counts", &counts_of(&self.0.parts)).finish_non_exhaustive()
    }
}
