//! A quick test that all the members of a class have the same neighbours, for a batch of classes at once.
//!
//! Two lists of neighbours are compared by the sums of their hashes, so the moves may come in any order. A class whose
//! sums are equal has passed. The others are *doubtful*, and get the exact test of `invariance`.
//!
//! Finding the class of a neighbour may take many images. So where it takes any, the first comparison finds none:
//!
//! ```text
//! by images:   the neighbours of each image of the least member,  against the images of its neighbours
//! by classes:  the classes of the neighbours of each image,       against the classes of its own neighbours
//! ```

use crate::base::scatter::mixed;
use crate::base::turning::Turns;
use crate::reduced::member_maker::MemberMaker;
use crate::reduced::nesting::Nesting;
use crate::search::batch::{BATCH, PLACES};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};

/// Makes one move on each state, as `on_states::make_each` does. It takes the move, the states, their places and the costs.
type Make<'a, O> = &'a dyn Fn(usize, &mut [O], &mut [u16; BATCH], &mut [u32; BATCH]) -> usize;

/// Gives the ranks of the doubtful `classes`, whose members in `least` have only valid neighbours.
pub(super) fn doubtful_classes<R: Ranker<Object: Clone>>(
    ranker: &R,
    moves: usize,
    make: Make<'_, R::Object>,
    classes: &[R::Rank],
    least: &[R::Object],
    symmetries: Range<usize>,
) -> Result<Vec<u128>, Error> {
    let mut test = MemberTest {
        ranker,
        moves,
        least,
        maker: MemberMaker::new(ranker, classes, least),
        members: least.to_vec(),
        neighbours: Neighbours {
            make,
            states: least.to_vec(),
            len: 0,
            sources: PLACES,
            costs: [1; BATCH],
            ranks: classes.to_vec(),
        },
    };

    let ranks_by_images = ranker.class_numbering().is_some_and(|numbering| !numbering.is_flat());
    if ranks_by_images
        && ranker.plain_count().is_some()
        && test.agree_by_images(symmetries.clone())?
    {
        return Ok(Vec::new());
    }

    let agreeing = test.agreement_by_classes(symmetries)?;
    let doubtful = classes.iter().zip(agreeing).filter(|&(_, agrees)| !agrees);
    Ok(doubtful.map(|(class, _)| class.to_word()).collect())
}

struct MemberTest<'a, R: Ranker> {
    ranker: &'a R,
    moves: usize,
    least: &'a [R::Object],
    maker: MemberMaker<'a, R>,
    /// Holds the images under one symmetry.
    members: Vec<R::Object>,
    neighbours: Neighbours<'a, R>,
}

/// What one move has made of some states.
struct Neighbours<'a, R: Ranker> {
    make: Make<'a, R::Object>,
    /// The move has applied to the first `len` of each list.
    len: usize,
    states: Vec<R::Object>,
    sources: [u16; BATCH],
    costs: [u32; BATCH],
    ranks: Vec<R::Rank>,
}

impl<R: Ranker<Object: Clone>> Neighbours<'_, R> {
    fn make(&mut self, index: usize, from: &[R::Object]) {
        self.states.clone_from_slice(from);
        self.sources[..from.len()].copy_from_slice(&PLACES[..from.len()]);
        self.len = (self.make)(index, &mut self.states, &mut self.sources, &mut self.costs);
    }

    /// Adds the hash of each rank and cost to the sum for its source. Hashes with different salts do not cancel.
    fn add_hashes(&self, salt: u64, sums: &mut [u64]) {
        let edges = self.ranks[..self.len].iter().zip(&self.sources).zip(&self.costs);
        for ((rank, &source), &cost) in edges {
            let sum = &mut sums[usize::from(source)];
            *sum = sum.wrapping_add(hash(rank.to_word(), cost, salt));
        }
    }
}

#[inline(always)]
fn hash(rank: u128, cost: u32, salt: u64) -> u64 {
    let high = ((rank >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let cost = u64::from(cost).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (rank as u64 ^ salt).wrapping_add(high).wrapping_add(cost);
    let product = u128::from(word) * u128::from(word ^ 0xE703_7ED1_A0B4_28DB);
    product as u64 ^ (product >> 64) as u64
}

#[inline]
fn salt_of(symmetry: usize) -> u64 {
    mixed(symmetry as u64 + 1)
}

impl<R: Ranker<Object: Clone>> MemberTest<'_, R> {
    /// Makes the images under one symmetry, and says whether they need a test.
    fn turn(&mut self, symmetry: usize) -> Result<bool, Error> {
        self.members.clone_from_slice(self.least);
        self.maker.turn(&mut self.members, symmetry)
    }

    /// Says whether all the classes pass the comparison by images.
    fn agree_by_images(&mut self, symmetries: Range<usize>) -> Result<bool, Error> {
        let mut of_images = vec![0; self.least.len()];
        let mut changing = Vec::new();
        for symmetry in symmetries {
            if !self.turn(symmetry)? {
                continue;
            }
            changing.push(symmetry);
            for index in 0..self.moves {
                self.neighbours.make(index, &self.members);
                let Neighbours { states, ranks, len, .. } = &mut self.neighbours;
                if self.ranker.plain_ranks(&states[..*len], &mut ranks[..*len]).is_err() {
                    return Ok(false);
                }
                self.neighbours.add_hashes(salt_of(symmetry), &mut of_images);
            }
        }

        let mut of_least = vec![0; self.least.len()];
        for index in 0..self.moves {
            self.neighbours.make(index, self.least);
            let len = self.neighbours.len;
            let images = &mut self.members[..len];
            for &symmetry in &changing {
                images.clone_from_slice(&self.neighbours.states[..len]);
                self.ranker.turn_all(images, symmetry);
                if self.ranker.plain_ranks(images, &mut self.neighbours.ranks[..len]).is_err() {
                    return Ok(false);
                }
                self.neighbours.add_hashes(salt_of(symmetry), &mut of_least);
            }
        }
        Ok(of_images == of_least)
    }

    /// Says for each class whether it passes the comparison by classes.
    fn agreement_by_classes(&mut self, symmetries: Range<usize>) -> Result<Vec<bool>, Error> {
        let mut agreeing = vec![true; self.least.len()];
        self.members.clone_from_slice(self.least);
        let of_least = self.sums_of_classes();
        for symmetry in symmetries {
            if !self.turn(symmetry)? {
                continue;
            }
            let (Some(of_least), Some(of_images)) = (&of_least, self.sums_of_classes()) else {
                return Ok(vec![false; self.least.len()]);
            };
            for ((agrees, of_least), of_image) in agreeing.iter_mut().zip(of_least).zip(of_images) {
                *agrees &= *of_least == of_image;
            }
        }
        Ok(agreeing)
    }

    /// Sums the hashes of the classes of each member's neighbours. It gives `None` if a neighbour is not valid.
    fn sums_of_classes(&mut self) -> Option<Vec<u64>> {
        let mut sums = vec![0; self.members.len()];
        for index in 0..self.moves {
            self.neighbours.make(index, &self.members);
            let Neighbours { states, ranks, len, .. } = &mut self.neighbours;
            self.ranker.rank_batch(&states[..*len], &mut ranks[..*len]).ok()?;
            self.neighbours.add_hashes(salt_of(0), &mut sums);
        }
        Some(sums)
    }
}
