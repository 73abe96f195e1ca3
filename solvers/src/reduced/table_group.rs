//! The whole check that tables hold a group.
//!
//! A set is a group if it has the identity, and generators that keep it closed and reach all of it. A *point* is one rank
//! of one table, and a *base* is a few points whose images tell all different symmetries apart.
//!
//! ```text
//! find the identity
//! while some symmetry is not a product of the generators so far:
//!     make it a generator
//!     name its product with each symmetry by the base, and check that on every point
//! ```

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
type Point = (usize, usize);

struct Symmetries<'a> {
    tables: &'a [MoveTable],
    len: usize,
    base: Vec<Point>,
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
    for (table, part) in tables.iter().enumerate() {
        if let Some(gap) = part.first_gap {
            return Err(
                Cause::TableHasNoImage { table, symmetry: gap % len, rank: gap / len }.into()
            );
        }
    }

    let mut group = Symmetries { tables, len, base: base_of(tables, len), named: HashMap::new() };
    // For each symmetry, the first that does the same.
    let mut firsts = Vec::with_capacity(len);
    for symmetry in 0..len {
        let images = group.base.iter().map(|&point| image(tables, point, symmetry)).collect();
        firsts.push(*group.named.entry(images).or_insert(symmetry));
    }

    let identity = group.identity()?;
    let generators = group.generators(&firsts, identity)?;

    // A symmetry may be listed several times, but then all must be.
    let mut copies = vec![0; len];
    for &first in &firsts {
        copies[first] += 1;
    }
    if let Some(symmetry) = firsts.iter().position(|&first| copies[first] != copies[identity]) {
        return Err(Cause::UnevenImages { symmetry, rank: 0u128.into() }.into());
    }

    let object_with =
        |&(table, rank): &Point| (rank as u128 * count_of(&tables[table + 1..])) as u64;
    Ok(Checked { generators, base: group.base.iter().map(object_with).collect() })
}

#[inline]
fn image(tables: &[MoveTable], (table, rank): Point, symmetry: usize) -> usize {
    tables[table].entry(rank, symmetry).unwrap_or(rank)
}

#[inline]
fn base_of(tables: &[MoveTable], len: usize) -> Vec<Point> {
    let mut base = Vec::new();
    // For each symmetry, the first that the base so far does not tell from it.
    let mut twins = vec![0; len];
    let mut doubtful: Vec<usize> = (1..len).collect();

    let points_of = |table: usize| (0..tables[table].count).map(move |rank| (table, rank));
    for point in (0..tables.len()).flat_map(points_of) {
        if doubtful.is_empty() {
            break;
        }

        let at = |symmetry: usize| image(tables, point, symmetry);
        if doubtful.iter().any(|&symmetry| at(symmetry) != at(twins[symmetry])) {
            let mut firsts = HashMap::new();
            for (symmetry, twin) in twins.iter_mut().enumerate() {
                *twin = *firsts.entry((*twin, at(symmetry))).or_insert(symmetry);
            }
            doubtful.retain(|&symmetry| twins[symmetry] != symmetry);
            base.push(point);
        }
    }
    base
}

impl Symmetries<'_> {
    /// The symmetry that takes each point of the base where `target` says, or a point where none does.
    fn named_by(&self, target: impl Fn(Point) -> usize) -> Result<usize, Point> {
        let images: Vec<usize> = self.base.iter().map(|&point| target(point)).collect();
        self.named.get(&images).copied().ok_or_else(|| {
            let shared = |known: &Vec<usize>| {
                known.iter().zip(&images).take_while(|(known, image)| known == image).count()
            };
            self.base[self.named.keys().map(shared).max().unwrap_or(0)]
        })
    }

    /// Some of these symmetries, whose products are all of them.
    #[inline]
    fn generators(&self, symmetries: &[usize], identity: usize) -> Result<Vec<usize>, Error> {
        let mut generators = Vec::new();
        let mut products = Vec::new();
        let mut reached = vec![identity];
        let mut is_reached = vec![false; self.len];
        is_reached[identity] = true;

        for &symmetry in symmetries {
            if is_reached[symmetry] {
                continue;
            }
            products.push(self.products_after(symmetry, identity)?);
            generators.push(symmetry);

            let mut done = 0;
            while let Some(&known) = reached.get(done) {
                for product in products.iter().map(|products| products[known]) {
                    if !is_reached[product] {
                        is_reached[product] = true;
                        reached.push(product);
                    }
                }
                done += 1;
            }
        }
        Ok(generators)
    }

    #[inline]
    fn identity(&self) -> Result<usize, Error> {
        let fault = |(table, rank): Point| Cause::TableHasNoIdentity { table, rank };
        let identity = self.named_by(|(_, rank)| rank).map_err(fault)?;

        for (table, part) in self.tables.iter().enumerate() {
            if let Some(rank) =
                (0..part.count).find(|&rank| part.entry(rank, identity) != Some(rank))
            {
                return Err(fault((table, rank)).into());
            }
        }
        Ok(identity)
    }

    /// For each symmetry, the one that does what `first` and then it do.
    #[inline]
    fn products_after(&self, first: usize, identity: usize) -> Result<Vec<usize>, Error> {
        let tables = self.tables;
        let len = self.len;
        let fault = |(table, rank), second| Cause::TableNotClosed { table, first, second, rank };
        let product = |second: usize| {
            self.named_by(|point| image(tables, (point.0, image(tables, point, first)), second))
                .map_err(|point| fault(point, second))
        };
        let products: Vec<usize> = (0..len).map(product).collect::<Result<_, _>>()?;

        for (table, part) in tables.iter().enumerate() {
            let ranks = TASK.div_ceil(len);
            Helpers::when(part.count > ranks).map((0..part.count).step_by(ranks), |start| {
                let mut row = vec![0; len];
                let mut further = vec![0; len];
                let read = |image: &mut u64, entry: Option<u64>| *image = entry.unwrap_or(0);
                for rank in start..part.count.min(start + ranks) {
                    let soon = (rank + ROWS_AHEAD).min(part.count - 1);
                    let soon = part.entry(soon, first).unwrap_or(0) * len;
                    part.entries.prefetch(soon);
                    part.entries.prefetch(soon + len - 1);

                    part.zip_row(rank, &mut row, read);
                    part.zip_row(row[first] as usize, &mut further, read);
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
        let merged = |(table, part): (usize, &MoveTable)| {
            let mut is_hit = vec![false; part.count];
            let hit = |&rank: &usize| {
                core::mem::replace(&mut is_hit[image(tables, (table, rank), first)], true)
            };
            Some((table, (0..part.count).find(hit)?))
        };
        let (table, rank) = tables.iter().enumerate().find_map(merged).unwrap_or((0, 0));
        Err(Cause::TableHasNoInverse { table, symmetry: first, rank }.into())
    }
}
