//! Whether symmetries turn moves into moves.
//!
//! A move's *twin* under a symmetry is the move that does to each image what the move does to the object. The moves and
//! the symmetries may cut the state into different parts, so both are first joined into *stretches* that end together.

use super::claim::{Claim, matched};
use crate::base::error::Cause;
use crate::base::memory::reserved;
use crate::base::scatter::{drawn, fingerprint};
use crate::base::threads::ShareTasks;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{NOWHERE, Parts, count_of, rank_of};
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// The ranks that one thread checks at a time.
const TASK: u32 = 1 << 14;

/// Whole parts of the symmetries' tables, which are also whole parts of the moves' tables.
struct Stretch {
    symmetries: Parts,
    moves: Parts,
    /// The first of the symmetries' tables.
    table: usize,
}

#[inline]
fn stretches(mut symmetries: &[MoveTable], mut moves: &[MoveTable]) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let all = symmetries.len();
    while !symmetries.is_empty() && !moves.is_empty() {
        let mut symmetry_parts = 1;
        let mut move_parts = 1;
        loop {
            match count_of(&symmetries[..symmetry_parts]).cmp(&count_of(&moves[..move_parts])) {
                core::cmp::Ordering::Less => symmetry_parts += 1,
                core::cmp::Ordering::Greater => move_parts += 1,
                core::cmp::Ordering::Equal => break,
            }
        }

        // What is left of either then has only one rank, and may still forbid a move.
        if symmetry_parts == symmetries.len() || move_parts == moves.len() {
            symmetry_parts = symmetries.len();
            move_parts = moves.len();
        }

        stretches.push(Stretch {
            symmetries: Parts::new(&symmetries[..symmetry_parts]),
            moves: Parts::new(&moves[..move_parts]),
            table: all - symmetries.len(),
        });
        symmetries = &symmetries[symmetry_parts..];
        moves = &moves[move_parts..];
    }
    stretches
}

impl Stretch {
    #[inline]
    fn count(&self) -> u64 {
        self.moves.count
    }

    #[inline]
    fn moved_then_turned(&self, rank: u64, index: usize, symmetry: usize) -> Option<u64> {
        self.symmetries.after(self.moves.after(rank, index)?, symmetry)
    }

    #[inline]
    fn turned_then_moved(&self, rank: u64, symmetry: usize, index: usize) -> Option<u64> {
        self.moves.after(self.symmetries.after(rank, symmetry)?, index)
    }

    /// Whether making `index` and then `symmetry` is making `symmetry` and then `twin`.
    #[inline]
    fn commutes(&self, rank: u64, symmetry: usize, index: usize, twin: usize) -> bool {
        self.moved_then_turned(rank, index, symmetry)
            == self.turned_then_moved(rank, symmetry, twin)
    }

    /// `commutes` for every rank and move, where each symmetry has a list of twins. Without the memory for
    /// that it says no.
    #[inline]
    fn all_commute(&self, twins: &[(usize, Vec<usize>)]) -> bool {
        let Some(count) = u32::try_from(self.moves.count).ok().filter(|&count| count < u32::MAX)
        else {
            return false;
        };

        let images_under = |&(symmetry, _): &(usize, _)| {
            let mut images = reserved(count as usize)?;
            images.extend(
                (0..count)
                    .map(|rank| self.symmetries.after(rank.into(), symmetry).unwrap_or(0) as u32),
            );
            Some(images)
        };
        let Some(images) = twins.iter().map(images_under).collect::<Option<Vec<_>>>() else {
            return false;
        };

        let moves = twins.first().map_or(0, |(_, twins)| twins.len());
        let check = |start: u32| {
            let mut moved = vec![0; moves];
            let mut turned = vec![0; moves];
            for rank in start..count.min(start.saturating_add(TASK)) {
                self.moves.after_each(rank.into(), &mut moved);
                for (images, (_, twins)) in images.iter().zip(twins) {
                    self.moves.after_each(images[rank as usize].into(), &mut turned);
                    let image_of = |rank: u64| {
                        images.get(rank as usize).map_or(NOWHERE, |&image| image.into())
                    };
                    let differs =
                        |(&target, &twin): (&u64, &usize)| image_of(target) != turned[twin];
                    if moved.iter().zip(twins).any(differs) {
                        return Err(());
                    }
                }
            }
            Ok(())
        };
        Helpers::when(count > TASK).map((0..count).step_by(TASK as usize), check).is_ok()
    }
}

/// Mostly a symmetry turns each move into the same one everywhere, which a sample then finds.
#[inline]
fn likely_twins(stretches: &[Stretch], symmetry: usize, moves: usize) -> Vec<Option<usize>> {
    let sample_of =
        |stretch| (0..64).map(move |index| (stretch, drawn(index, &Stretch::count(stretch))));
    let sample: Vec<(&Stretch, u64)> = stretches.iter().flat_map(sample_of).collect();
    let print = |target: &dyn Fn(&Stretch, u64) -> Option<u64>| {
        fingerprint(sample.iter().map(|&(stretch, rank)| target(stretch, rank).unwrap_or(u64::MAX)))
    };
    matched(
        moves,
        &|index| print(&|stretch, rank| stretch.moved_then_turned(rank, index, symmetry)),
        &|twin| print(&|stretch, rank| stretch.turned_then_moved(rank, symmetry, twin)),
    )
}

/// Refuses symmetries that do not turn moves into moves. If a group's `generators` do, all of it does.
#[inline]
pub(crate) fn require_symmetric(
    symmetries: &[MoveTable],
    generators: &[usize],
    tables: &[MoveTable],
) -> Result<(), Error> {
    if count_of(tables) == 0 {
        return Ok(());
    }

    let stretches = stretches(symmetries, tables);
    let moves = tables[0].moves;
    let lens: Vec<usize> = stretches.iter().map(|stretch| stretch.moves.count as usize).collect();

    // The quick way, for moves that each have one twin everywhere.
    let likely: Vec<_> =
        generators.iter().map(|&symmetry| likely_twins(&stretches, symmetry, moves)).collect();
    let whole = |(&symmetry, twins): (&usize, &Vec<Option<usize>>)| {
        let twins: Vec<usize> = twins.iter().copied().flatten().collect();
        (twins.len() == moves).then_some((symmetry, twins))
    };
    let twins: Option<Vec<_>> = generators.iter().zip(&likely).map(whole).collect();
    if twins.is_some_and(|twins| stretches.iter().all(|stretch| stretch.all_commute(&twins))) {
        return Ok(());
    }

    for (&symmetry, likely) in generators.iter().zip(&likely) {
        for index in 0..moves {
            let claim = Claim {
                lens: &lens,
                options: moves,
                likely: likely.get(index).copied().flatten(),
                applies: &|part, rank| stretches[part].moves.after(rank as u64, index).is_some(),
                serves: &|part, rank, twin| {
                    stretches[part].commutes(rank as u64, symmetry, index, twin)
                },
            };
            if let Some((digits, part)) = claim.counterexample() {
                let table = stretches[part].table;
                let state = rank_of(lens.into_iter(), &digits);
                return Err(
                    Cause::TableBreaksMove { table, symmetry, index, state: state.into() }.into()
                );
            }
        }
    }
    Ok(())
}
