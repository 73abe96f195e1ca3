//! The whole check that tables hold a group.
//!
//! A set is a group if it has the identity, and generators that keep it closed and reach all of it.

use crate::base::error::Cause;
use crate::base::threads::ShareTasks;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::count_of;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::collections::HashMap;

/// The entries that one thread checks at a time.
const TASK: usize = 1 << 18;

/// The row of a rank's image is fetched so many ranks before it is needed.
const ROWS_AHEAD: usize = 16;

/// A table's number, and one of its ranks.
type Place = (usize, usize);

struct Tables<'a> {
    tables: &'a [MoveTable],
    len: usize,
    /// Places that tell all different symmetries apart.
    base: Vec<Place>,
    /// The first symmetry that has these images of the base.
    named: HashMap<Vec<usize>, usize>,
}

/// What the check finds.
pub(super) struct Checked {
    pub(super) generators: Vec<usize>,
    /// The ranks of objects that tell all different symmetries apart.
    pub(super) base: Vec<u64>,
}

/// For tables whose counts multiply to at most `u64::MAX`.
#[inline]
pub(super) fn check(tables: &[MoveTable]) -> Result<Checked, Error> {
    let len = tables[0].moves;
    for (table, own) in tables.iter().enumerate() {
        if let Some(gap) = own.first_gap {
            return Err(
                Cause::TableHasNoImage { table, symmetry: gap % len, rank: gap / len }.into()
            );
        }
    }
    let mut group = Tables { tables, len, base: base_of(tables, len), named: HashMap::new() };
    let firsts: Vec<usize> = (0..len)
        .map(|symmetry| {
            let images = group.base.iter().map(|&place| image(tables, place, symmetry)).collect();
            *group.named.entry(images).or_insert(symmetry)
        })
        .collect();
    let identity = group.identity()?;
    let (mut generators, mut products) = (Vec::new(), Vec::new());
    let (mut reached, mut is_reached) = (vec![identity], vec![false; len]);
    is_reached[identity] = true;
    for &symmetry in &firsts {
        if is_reached[symmetry] {
            continue;
        }
        products.push(group.products_after(symmetry, identity)?);
        generators.push(symmetry);
        let mut done = 0;
        while let Some(&known) = reached.get(done) {
            let new = products.iter().map(|products| products[known]);
            reached.extend(new.filter(|&it| !core::mem::replace(&mut is_reached[it], true)));
            done += 1;
        }
    }
    let mut copies = vec![0; len];
    firsts.iter().for_each(|&first| copies[first] += 1);
    if let Some(symmetry) = firsts.iter().position(|&first| copies[first] != copies[identity]) {
        return Err(Cause::UnevenImages { symmetry, rank: 0u128.into() }.into());
    }
    let object_with =
        |&(table, rank): &Place| (rank as u128 * count_of(&tables[table + 1..])) as u64;
    Ok(Checked { generators, base: group.base.iter().map(object_with).collect() })
}

#[inline]
fn image(tables: &[MoveTable], (table, rank): Place, symmetry: usize) -> usize {
    tables[table].entry(rank, symmetry).unwrap_or(rank)
}

#[inline]
fn base_of(tables: &[MoveTable], len: usize) -> Vec<Place> {
    // For each symmetry, the first that the base so far does not tell from it.
    let (mut base, mut twins) = (Vec::new(), vec![0; len]);
    let mut doubtful: Vec<usize> = (1..len).collect();
    let places = (0..tables.len()).flat_map(|it| (0..tables[it].count).map(move |rank| (it, rank)));
    for place in places {
        let at = |symmetry: usize| image(tables, place, symmetry);
        if doubtful.is_empty() {
            break;
        } else if doubtful.iter().any(|&symmetry| at(symmetry) != at(twins[symmetry])) {
            let mut firsts = HashMap::new();
            for (symmetry, twin) in twins.iter_mut().enumerate() {
                *twin = *firsts.entry((*twin, at(symmetry))).or_insert(symmetry);
            }
            doubtful.retain(|&symmetry| twins[symmetry] != symmetry);
            base.push(place);
        }
    }
    base
}

impl Tables<'_> {
    /// The symmetry that takes each place of the base where `target` says, or a place where none does.
    fn named_by(&self, target: impl Fn(Place) -> usize) -> Result<usize, Place> {
        let images: Vec<usize> = self.base.iter().map(|&place| target(place)).collect();
        self.named.get(&images).copied().ok_or_else(|| {
            let shared = |known: &Vec<usize>| {
                known.iter().zip(&images).take_while(|it| it.0 == it.1).count()
            };
            self.base[self.named.keys().map(shared).max().unwrap_or(0)]
        })
    }

    #[inline]
    fn identity(&self) -> Result<usize, Error> {
        let fault = |(table, rank): Place| Cause::TableHasNoIdentity { table, rank };
        let identity = self.named_by(|place| place.1).map_err(fault)?;
        for (table, own) in self.tables.iter().enumerate() {
            if let Some(rank) = (0..own.count).find(|&rank| own.entry(rank, identity) != Some(rank))
            {
                return Err(fault((table, rank)).into());
            }
        }
        Ok(identity)
    }

    /// For each symmetry, the one that does what `first` and then it do.
    #[inline]
    fn products_after(&self, first: usize, identity: usize) -> Result<Vec<usize>, Error> {
        let (tables, len) = (self.tables, self.len);
        let fault = |(table, rank), second| Cause::TableNotClosed { table, first, second, rank };
        let product = |second: usize| {
            self.named_by(|place| image(tables, (place.0, image(tables, place, first)), second))
                .map_err(|place| fault(place, second))
        };
        let products: Vec<usize> = (0..len).map(product).collect::<Result<_, _>>()?;
        for (table, own) in tables.iter().enumerate() {
            let ranks = TASK.div_ceil(len);
            Helpers::when(own.count > ranks).map((0..own.count).step_by(ranks), |start| {
                let mut row = vec![0; len];
                let mut further = vec![0; len];
                let read = |image: &mut u64, entry: Option<u64>| *image = entry.unwrap_or(0);
                for rank in start..own.count.min(start + ranks) {
                    let soon = (rank + ROWS_AHEAD).min(own.count - 1);
                    let soon = own.entry(soon, first).unwrap_or(0) * len;
                    own.entries.prefetch(soon);
                    own.entries.prefetch(soon + len - 1);

                    own.zip_row(rank, &mut row, read);
                    own.zip_row(row[first] as usize, &mut further, read);
                    let differs = |(&image, &product): (&u64, &usize)| image != row[product];
                    if let Some(second) = further.iter().zip(&products).position(differs) {
                        return Err(fault((table, rank), second));
                    }
                }
                Ok(())
            })?;
        }
        if products.contains(&identity) {
            return Ok(products);
        }
        // It has no inverse, so it takes two ranks of some table to one.
        let merged = |(table, own): (usize, &MoveTable)| {
            let mut is_hit = vec![false; own.count];
            let hit = |&rank: &usize| {
                core::mem::replace(&mut is_hit[image(tables, (table, rank), first)], true)
            };
            Some((table, (0..own.count).find(hit)?))
        };
        let (table, rank) = tables.iter().enumerate().find_map(merged).unwrap_or((0, 0));
        Err(Cause::TableHasNoInverse { table, symmetry: first, rank }.into())
    }
}
