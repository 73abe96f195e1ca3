//! Whole checks of tables, which cost their entries and not the states that they make together.

use super::move_table::{MoveTable, Renumbering};
use super::parts::{Parts, count_of, rank_of};
use crate::base::error::Cause;
use crate::base::memory::{has_room_for, reserved};
use crate::base::scatter::{drawn, mixed};
use crate::base::threads::ShareTasks;
use alloc::{vec, vec::Vec};
use core::cell::Cell;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::collections::{HashMap, HashSet};

/// The ranks that one thread checks at a time.
const TASK: u32 = 1 << 14;

/// The claim that for each state to which a move applies, one of some options serves in all its parts.
struct Claim<'a> {
    lens: &'a [usize],
    options: usize,
    /// An option that probably serves everywhere. Trying it first spares a search among all.
    likely: Option<usize>,
    /// Both take a part and its rank.
    applies: &'a dyn Fn(usize, usize) -> bool,
    serves: &'a dyn Fn(usize, usize, usize) -> bool,
}

impl Claim<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn ranks(&self, part: usize) -> impl Iterator<Item = usize> {
        (0..self.lens[part]).filter(move |&rank| (self.applies)(part, rank))
    }

    /// The digits of a state for which no option serves, and the part that leaves none.
    #[cfg_attr(debug_assertions, inline)]
    fn counterexample(&self) -> Option<(Vec<usize>, usize)> {
        let parts = || 0..self.lens.len();
        let firsts: Vec<usize> =
            parts().map(|part| self.ranks(part).next()).collect::<Option<_>>()?;
        let serves_all = |&option: &usize| {
            parts().all(|part| (self.serves)(part, firsts[part], option))
                && parts().all(|part| self.ranks(part).all(|it| (self.serves)(part, it, option)))
        };
        if self.likely.into_iter().chain(0..self.options).find(serves_all).is_some() {
            return None;
        }
        // Each set of options that the parts so far can leave, with digits that leave it.
        let mut left = vec![(vec![true; self.options], firsts.clone())];
        for part in parts() {
            let mut known = HashSet::new();
            let mut own = Vec::new();
            for rank in self.ranks(part) {
                let serving: Vec<bool> =
                    (0..self.options).map(|option| (self.serves)(part, rank, option)).collect();
                let is_empty = !serving.contains(&true);
                if known.insert(serving.clone()) {
                    own.push((serving, rank));
                }
                if is_empty {
                    break;
                }
            }

            known.clear();
            for (before, mut digits) in core::mem::take(&mut left) {
                for (serving, rank) in &own {
                    digits[part] = *rank;
                    let both: Vec<bool> = before.iter().zip(serving).map(|(a, b)| a & b).collect();
                    if !both.contains(&true) {
                        return Some((digits, part));
                    } else if known.insert(both.clone()) {
                        left.push((both, digits.clone()));
                    }
                }
            }
        }
        None
    }
}

/// Refuses a move that, on some state, no move undoes. It gives `false` if finding out would take far longer than
/// reading the tables, as it can where many moves are each undone by several in turn.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_reversible(tables: &[MoveTable]) -> Result<bool, Error> {
    const TRIES_PER_ENTRY: u64 = 256;
    const FREE_TRIES: u64 = 1 << 24;
    let lens: Vec<usize> = tables.iter().map(|table| table.count).collect();
    let moves = tables[0].moves;
    let entries: u64 = lens.iter().map(|&len| (len * moves) as u64).sum();
    let likely_backs = likely_backs(tables);

    let tries = Cell::new(0);
    for index in 0..moves {
        if tries.get() > FREE_TRIES + TRIES_PER_ENTRY * entries {
            return Ok(false);
        }
        let after = |part: usize, rank: usize| tables[part].entry(rank, index);
        let claim = Claim {
            lens: &lens,
            options: moves,
            likely: likely_backs.get(index).copied().flatten(),
            applies: &|part, rank| after(part, rank).is_some(),
            serves: &|part, rank, back| {
                tries.update(|tries| tries + 1);
                after(part, rank).and_then(|next| tables[part].entry(next, back)) == Some(rank)
            },
        };
        if let Some((digits, table)) = claim.counterexample() {
            let state = rank_of(lens.iter().copied(), &digits).into();
            return Err(Cause::TableNoWayBack { table, index, rank: digits[table], state }.into());
        }
    }
    Ok(true)
}

/// For each move, one whose edges seem to be its own turned round. It is empty if the moves are few.
#[cfg_attr(debug_assertions, inline)]
fn likely_backs(tables: &[MoveTable]) -> Vec<Option<usize>> {
    const FEW: usize = 64;
    let print = |index: usize, is_turned: bool| {
        let mut sum = 0u64;
        for (part, table) in tables.iter().enumerate() {
            for (from, to) in (0..table.count).filter_map(|it| Some((it, table.entry(it, index)?)))
            {
                let edge = if is_turned { [part, to, from] } else { [part, from, to] };
                sum = sum.wrapping_add(fingerprint(edge.into_iter().map(|it| it as u64)));
            }
        }
        sum
    };
    let moves = if tables[0].moves > FEW { tables[0].moves } else { 0 };
    matched(moves, &|index| print(index, true), &|back| print(back, false))
}

fn fingerprint(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(1, |print, word| mixed(print ^ word))
}

/// For each move, the first that is `offered` under the fingerprint that it has `wanted`. It is empty if there is no
/// memory for that.
#[cfg_attr(debug_assertions, inline)]
fn matched(
    moves: usize,
    wanted: &dyn Fn(usize) -> u64,
    offered: &dyn Fn(usize) -> u64,
) -> Vec<Option<usize>> {
    const BYTES_PER_MOVE: u128 = 64;
    if !has_room_for(BYTES_PER_MOVE * moves as u128) {
        return Vec::new();
    }
    let offers: HashMap<u64, usize> = (0..moves).rev().map(|it| (offered(it), it)).collect();
    (0..moves).map(|index| offers.get(&wanted(index)).copied()).collect()
}

/// Refuses a table made on classes, if a symmetry turns one of its moves into another that differs in some other
/// part. The members of a class would then have different neighbours.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_alike_for_members(tables: &[MoveTable]) -> Result<(), Error> {
    for (table, own) in tables.iter().enumerate().filter(|(_, own)| !own.renumberings.is_empty()) {
        let others: Vec<&MoveTable> = tables[..table].iter().chain(&tables[table + 1..]).collect();
        // Past its ranks, a part has a case for each way in which its own members differ.
        let lens: Vec<usize> = others.iter().map(|it| it.count + it.renumberings.len()).collect();
        let target = |part: usize, case: usize, index: usize| {
            let other = others[part];
            match case.checked_sub(other.count) {
                None => other.entry(case, index),
                Some(way) => other.renumberings[way].moves[1].contains(&index).then_some(0),
            }
        };

        for renumbering in own.renumberings.iter() {
            for (index, twins) in renumbering.changes() {
                let claim = Claim {
                    lens: &lens,
                    options: twins.len(),
                    likely: None,
                    applies: &|part, case| target(part, case, index).is_some(),
                    serves: &|part, case, twin| {
                        target(part, case, twins[twin]) == target(part, case, index)
                    },
                };
                if claim.counterexample().is_some() {
                    let Renumbering { symmetry, rank, .. } = *renumbering;
                    return Err(Cause::PartsTellMovesApart { table, symmetry, index, rank }.into());
                }
            }
        }
    }
    Ok(())
}

/// Whole parts of the symmetries' tables, which are also whole parts of the moves' tables.
struct Stretch {
    symmetries: Parts,
    moves: Parts,
    /// The first of the symmetries' tables.
    table: usize,
}

#[cfg_attr(debug_assertions, inline)]
fn stretches(mut symmetries: &[MoveTable], mut moves: &[MoveTable]) -> Vec<Stretch> {
    let (mut stretches, all) = (Vec::new(), symmetries.len());
    while !symmetries.is_empty() && !moves.is_empty() {
        let (mut ours, mut theirs) = (1, 1);
        loop {
            match count_of(&symmetries[..ours]).cmp(&count_of(&moves[..theirs])) {
                core::cmp::Ordering::Less => ours += 1,
                core::cmp::Ordering::Greater => theirs += 1,
                core::cmp::Ordering::Equal => break,
            }
        }
        // What is left of either then has only one rank, and may still forbid a move.
        if ours == symmetries.len() || theirs == moves.len() {
            (ours, theirs) = (symmetries.len(), moves.len());
        }
        stretches.push(Stretch {
            symmetries: Parts::new(&symmetries[..ours]),
            moves: Parts::new(&moves[..theirs]),
            table: all - symmetries.len(),
        });
        (symmetries, moves) = (&symmetries[ours..], &moves[theirs..]);
    }
    stretches
}

impl Stretch {
    #[cfg_attr(debug_assertions, inline)]
    fn count(&self) -> u64 {
        self.moves.count
    }

    #[cfg_attr(debug_assertions, inline)]
    fn moved_then_turned(&self, rank: u64, index: usize, symmetry: usize) -> Option<u64> {
        self.symmetries.after(self.moves.after(rank, index)?, symmetry)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn turned_then_moved(&self, rank: u64, symmetry: usize, index: usize) -> Option<u64> {
        self.moves.after(self.symmetries.after(rank, symmetry)?, index)
    }

    /// Whether making `index` and then `symmetry` is making `symmetry` and then `twin`.
    #[cfg_attr(debug_assertions, inline)]
    fn commutes(&self, rank: u64, symmetry: usize, index: usize, twin: usize) -> bool {
        self.moved_then_turned(rank, index, symmetry)
            == self.turned_then_moved(rank, symmetry, twin)
    }

    /// `commutes` for every rank and move, where each symmetry has a list of twins. Without the memory for
    /// that it says no.
    #[cfg_attr(debug_assertions, inline)]
    fn all_commute(&self, twins: &[(usize, Vec<usize>)]) -> bool {
        let Some(count) = u32::try_from(self.moves.count).ok().filter(|&count| count < u32::MAX)
        else {
            return false;
        };
        let images_under = |&(symmetry, _): &(usize, _)| {
            let mut images = reserved(count as usize)?;
            images.extend(
                (0..count).map(|it| self.symmetries.after(it.into(), symmetry).unwrap_or(0) as u32),
            );
            Some(images)
        };
        let Some(images) = twins.iter().map(images_under).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let moves = twins.first().map_or(0, |(_, twins)| twins.len());
        let check = |start: u32| {
            let (mut own, mut turned) = (vec![0; moves], vec![0; moves]);
            for rank in start..count.min(start.saturating_add(TASK)) {
                self.moves.after_each(rank.into(), &mut own);
                for (images, (_, twins)) in images.iter().zip(twins) {
                    self.moves.after_each(images[rank as usize].into(), &mut turned);
                    let image_of =
                        |rank: u64| images.get(rank as usize).map_or(u64::MAX, |&it| it.into());
                    if own
                        .iter()
                        .zip(twins)
                        .any(|(&target, &twin)| image_of(target) != turned[twin])
                    {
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
#[cfg_attr(debug_assertions, inline)]
fn likely_twins(stretches: &[Stretch], symmetry: usize, moves: usize) -> Vec<Option<usize>> {
    let sample_of = |stretch| (0..64).map(move |it| (stretch, drawn(it, &Stretch::count(stretch))));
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
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn require_symmetric(
    symmetries: &[MoveTable],
    generators: &[usize],
    tables: &[MoveTable],
) -> Result<(), Error> {
    if count_of(tables) == 0 {
        return Ok(());
    }
    let (stretches, moves) = (stretches(symmetries, tables), tables[0].moves);
    let lens: Vec<usize> = stretches.iter().map(|stretch| stretch.moves.count as usize).collect();
    let likely: Vec<_> = generators.iter().map(|&it| likely_twins(&stretches, it, moves)).collect();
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
                let (table, state) = (stretches[part].table, rank_of(lens.into_iter(), &digits));
                return Err(
                    Cause::TableBreaksMove { table, symmetry, index, state: state.into() }.into()
                );
            }
        }
    }
    Ok(())
}
