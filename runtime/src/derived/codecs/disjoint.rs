//! `disjoint_from`: cells that avoid those of earlier fields, and rank by their numbers among the rest.

use super::mapped::Values;
use super::range::Ends;
use super::{Codec, Flat, Interval, Mapped, Own, Shifted, With};
use crate::base::error::Cause;
use crate::base::int::RankInt;
use crate::base::item::{Item, array_of, check_distinct, codes_of, is_arrangement};
use crate::derived::Rank;
use crate::derived::mode::{Mode, Unchecked};
use crate::families::subset::gaps::Gaps;
use crate::families::subset::masks::mask_of;
use crate::ranker::area::Area;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;

/// `taken` is a mask of `pieces` cells, all on this field's board. Where a codec has a ranker, that is
/// one for the free cells alone.
pub trait Avoids<T>: Codec<T> {
    /// `AREA`, or for a mask of any size its board.
    const BOARD: Option<Area> = Self::AREA;
    fn encode_apart<M: Mode>(value: &T, taken: u128, pieces: usize) -> Result<u128, M::Fault>;
    fn decode_apart(rank: u128, taken: u128, pieces: usize) -> T;
}

#[inline(always)]
fn gaps(board: Option<Area>, taken: u128, pieces: usize) -> (usize, Gaps) {
    let (start, n) = board.map_or((0, 0), |board| (board.start, board.end - board.start));
    (start, Gaps { n, pieces, taken: taken.wrapping_shr(start as u32) })
}

#[inline(always)]
pub(super) fn require_free<M: Mode>(mask: u128, start: usize, gaps: Gaps) -> Result<(), M::Fault> {
    let shared = mask & gaps.taken;
    M::require(shared == 0, || {
        Err(Cause::CellInUse { cell: start as u32 + shared.trailing_zeros() }.into())
    })
}

/// For a codec whose digit is one cell.
macro_rules! one_cell {
    () => {
        #[inline(always)]
        fn encode_apart<M: Mode>(value: &T, taken: u128, pieces: usize) -> Result<u128, M::Fault> {
            let cell = Self::encode::<M>(value)? as usize;
            let (start, gaps) = gaps(<Self as Avoids<T>>::BOARD, taken, pieces);
            require_free::<M>(gaps.bit(cell), start, gaps)?;
            Ok(gaps.number_of(cell) as u128)
        }

        #[inline(always)]
        fn decode_apart(rank: u128, taken: u128, pieces: usize) -> T {
            Self::decode(
                gaps(<Self as Avoids<T>>::BOARD, taken, pieces).1.cell_at(rank as usize) as u128
            )
        }
    };
}

impl<T: Rank> Avoids<T> for Own {
    one_cell!();
}

impl<B: Ends, T> Avoids<T> for Interval<B>
where
    Self: Codec<T>,
{
    one_cell!();
}

impl<F, V, E, T, const K: usize> Avoids<[E; K]> for Mapped<F, V>
where
    F: Counted<Engine: Family<Member = [T; K]>>,
    V: Values<E>,
    T: Item,
{
    #[inline(always)]
    fn encode_apart<M: Mode>(
        elements: &[E; K],
        taken: u128,
        pieces: usize,
    ) -> Result<u128, M::Fault> {
        let cells = V::indices::<M, K>(elements)?;
        let (start, gaps) = gaps(<Self as Avoids<[E; K]>>::BOARD, taken, pieces);
        let valid =
            is_arrangement(&codes_of(&cells), V::LEN) & (mask_of(V::LEN, &cells) & gaps.taken == 0);

        M::require(valid, || {
            check_distinct(&cells, V::LEN)
                .map_err(|error| error.with_repeated(|position| V::number(cells[position])))?;
            let position = cells.iter().position(|&cell| gaps.taken >> cell & 1 == 1);
            position.map_or(Ok(()), |position| {
                Err(Cause::Occupied { value: start + cells[position], position }.into())
            })
        })?;
        let Ok(rank) = With::<F>::encode::<Unchecked>(&array_of(|i| gaps.number_of(cells[i])));
        Ok(rank)
    }

    #[inline(always)]
    fn decode_apart(rank: u128, taken: u128, pieces: usize) -> [E; K] {
        let (_, gaps) = gaps(<Self as Avoids<[E; K]>>::BOARD, taken, pieces);
        With::<F>::decode(rank).map(|number| V::element(gaps.cell_at(number.index())))
    }
}

impl<F: Counted<Engine: Family<Member = W>>, B: Ends, W: RankInt> Avoids<W> for Shifted<F, B> {
    const BOARD: Option<Area> =
        Area::new(Self::START, Self::END - Self::START, Area::pieces(F::AREA), false);

    #[inline(always)]
    fn encode_apart<M: Mode>(mask: &W, taken: u128, pieces: usize) -> Result<u128, M::Fault> {
        let mask = Self::lowered::<M>(mask.to_word())?;
        let (start, gaps) = gaps(<Self as Avoids<W>>::BOARD, taken, pieces);
        require_free::<M>(mask, start, gaps)?;
        With::<F>::encode::<M>(&W::from_word(gaps.close(mask)))
    }

    #[inline(always)]
    fn decode_apart(rank: u128, taken: u128, pieces: usize) -> W {
        let (start, gaps) = gaps(<Self as Avoids<W>>::BOARD, taken, pieces);
        W::from_word(gaps.open(With::<F>::decode(rank).to_word()).wrapping_shl(start as u32))
    }
}

impl<C: Avoids<[E; LEN]>, E, const LEN: usize, const W: usize, const H: usize> Avoids<[[E; W]; H]>
    for Flat<C, LEN>
{
    #[inline(always)]
    fn encode_apart<M: Mode>(
        rows: &[[E; W]; H],
        taken: u128,
        pieces: usize,
    ) -> Result<u128, M::Fault> {
        C::encode_apart::<M>(Self::joined(rows), taken, pieces)
    }

    #[inline(always)]
    fn decode_apart(rank: u128, taken: u128, pieces: usize) -> [[E; W]; H] {
        Self::cut(C::decode_apart(rank, taken, pieces))
    }
}
