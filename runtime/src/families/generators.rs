//! The move table that a macro computes from generators.
//!
//! Cargo does not optimise macros, and a table has millions of entries. So the loops over an entry's cells use no iterator, and
//! no entry goes through a slow order: an image gets its `lex` rank, which one more table turns into the order's own.

use super::combination::tables::binomial_table;
use super::combination::{Binomials, Choice};
use super::permutation::kernels::tables::{PermShape, for_each_object};
use super::permutation::{Parity, lex::lehmer};
use crate::base::entries::{self, width_for};
use crate::ranker::change::Direction;
use alloc::{vec, vec::Vec};

/// The objects that generators can move. Each is a list of cells.
#[derive(Clone, Copy, Debug)]
pub enum Movable {
    /// Whole permutations are among these.
    Arrangements(PermShape),
    /// The list is sorted again after a move.
    Choices(Choice),
}

impl Movable {
    /// Gives the number of cells on the board, and the number in an object.
    pub fn sizes(self) -> (usize, usize) {
        match self {
            Self::Arrangements(PermShape { n, k, .. }) | Self::Choices(Choice { n, k, .. }) => {
                (n, k)
            }
        }
    }

    /// Says whether a generator would take the objects out of their parity class.
    pub fn is_left_by(self, generator: &[u32]) -> bool {
        let Self::Arrangements(PermShape { n, parity: Some(_), .. }) = self else { return false };
        let mut digits = generator.to_vec();
        lehmer::encode(&mut digits, n, &mut []);
        lehmer::parity_of_digits(&digits) == Parity::Odd
    }

    /// Gives the rank after each generator, for each of the `count` ranks in turn, in entries of `width` bytes.
    pub fn move_table(self, count: usize, generators: &[Vec<u32>], width: usize) -> Vec<u8> {
        let ranks = match self {
            Self::Arrangements(shape) => moved_arrangements(shape, count, generators),
            Self::Choices(choice) => moved_choices(choice, count, generators),
        };
        let mut table = Vec::with_capacity(ranks.len() * width);
        ranks.into_iter().for_each(|rank| entries::push(&mut table, width, rank.into()));
        table
    }
}

fn moved_arrangements(shape: PermShape, count: usize, generators: &[Vec<u32>]) -> Vec<u32> {
    let PermShape { n, k, parity, .. } = shape;
    // In a parity class, the last two digits follow from the others.
    let digit_count = if parity.is_some() { n - 2 } else { k };
    let mut digits = vec![0; k];
    let mut lex_rank_of_image = |cells: &[u32], generator: &[u32]| {
        let digits = &mut digits[..digit_count];
        let mut position = 0;
        while position < digit_count {
            digits[position] = generator[cells[position] as usize];
            position += 1;
        }
        lehmer::encode(digits, n, &mut []);

        let mut rank = 0;
        position = 0;
        while position < digit_count {
            rank = rank * (n - position) as u32 + digits[position];
            position += 1;
        }
        rank
    };

    let identity: Vec<u32> = (0..n as u32).collect();
    let mut own_ranks = vec![0; count];
    let mut ranks = Vec::with_capacity(count * generators.len());
    for_each_object(shape, count as u128, &mut |rank, cells| {
        own_ranks[lex_rank_of_image(cells, &identity) as usize] = rank as u32;
        for generator in generators {
            ranks.push(lex_rank_of_image(cells, generator));
        }
    });

    let own_ranks = &own_ranks[..];
    ranks.iter_mut().for_each(|rank| *rank = own_ranks[*rank as usize]);
    ranks
}

fn moved_choices(choice: Choice, count: usize, generators: &[Vec<u32>]) -> Vec<u32> {
    let Choice { n, k, .. } = choice;
    let table = binomial_table(choice, count as u128, usize::MAX);
    let binomials =
        Binomials { table: &table, width: width_for(count as u128), slack: choice.slack() };

    // A position's values lie in a window, which starts at `floor`. So these rows, indexed by value, can overlap.
    let stride = choice.slack() + 1 - choice.floor(1);
    let mut terms = vec![0; k * stride + n];
    for position in 0..k {
        for value in choice.floor(position)..=choice.floor(position) + choice.slack() {
            let term = choice.term_at(binomials, count as u128, position, value);
            terms[position * stride + value] = term as u32;
        }
    }
    let terms = &terms[..];

    // Every order starts with the least elements.
    let cells: &mut [u32] = &mut (0..k).map(|at| choice.floor(at) as u32).collect::<Vec<_>>();
    let image: &mut [u32] = &mut vec![0; k];
    let mut stuck = 0;
    let mut ranks = Vec::with_capacity(count * generators.len());
    for _ in 0..count {
        for generator in generators {
            write_sorted_image(cells, generator, image);
            let mut rank = 0u32;
            let mut position = 0;
            while position < k {
                rank = rank.wrapping_add(terms[position * stride + image[position] as usize]);
                position += 1;
            }
            ranks.push(rank);
        }
        choice.step(cells, Direction::Forward, &mut stuck);
    }
    ranks
}

/// Sorts by insertion, which without optimisation is several times as fast as the library's sort.
fn write_sorted_image(cells: &[u32], generator: &[u32], image: &mut [u32]) {
    let mut done = 0;
    while done < cells.len() {
        let cell = generator[cells[done] as usize];
        let mut place = done;
        while place > 0 && image[place - 1] > cell {
            image[place] = image[place - 1];
            place -= 1;
        }
        image[place] = cell;
        done += 1;
    }
}
