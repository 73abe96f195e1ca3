//! The ways to nest rankers of pairs.

use super::Round;
use super::calls::{Moves, play_on};
use super::world::{State, Symmetry, World, image, is_kept, turned};
use crate::graphs::numbers;
use permrank::*;
use rand::rngs::StdRng;

#[derive(Clone, Copy, Debug)]
pub enum Nesting {
    Plain,
    Product,
    Filtered,
    Classes,
    ClassesOfFiltered,
    FilteredClasses,
    /// Mirrors around turns.
    ClassesOfClasses,
    /// Classes of the first part, and a filter on the second.
    ProductOfWrappers,
    ProductOfClasses,
    /// Mirrors of the second part, around that product of wrappers.
    ClassesOfWrappers,
}

pub const NESTINGS: [Nesting; 10] = [
    Nesting::Plain,
    Nesting::Product,
    Nesting::Filtered,
    Nesting::Classes,
    Nesting::ClassesOfFiltered,
    Nesting::FilteredClasses,
    Nesting::ClassesOfClasses,
    Nesting::ProductOfWrappers,
    Nesting::ProductOfClasses,
    Nesting::ClassesOfWrappers,
];

impl Nesting {
    pub fn filtered(self) -> [bool; 2] {
        match self {
            Self::Filtered | Self::ClassesOfFiltered | Self::FilteredClasses => [true; 2],
            Self::ProductOfWrappers | Self::ClassesOfWrappers => [false, true],
            _ => [false; 2],
        }
    }

    pub fn group(self) -> Vec<Symmetry> {
        let each_on_its_own = |first: usize, second: &[usize]| {
            (0..first).flat_map(|first| second.iter().map(move |&second| [first, second])).collect()
        };
        match self {
            Self::Plain | Self::Product | Self::Filtered => vec![[0, 0]],
            Self::ProductOfWrappers => each_on_its_own(6, &[0]),
            Self::ProductOfClasses | Self::ClassesOfWrappers => each_on_its_own(6, &[0, 3]),
            _ => (0..6).map(|symmetry| [symmetry; 2]).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Constructor {
    New,
    WithLead,
    OnTables,
}

pub const CONSTRUCTORS: [Constructor; 3] =
    [Constructor::New, Constructor::WithLead, Constructor::OnTables];

type Tables = Result<Vec<MoveTable>, Error>;

/// A table of the whole of a ranker.
fn table<R>(
    ranker: &R,
    moves: usize,
    make: &(dyn Fn(&mut R::Object, usize) -> bool + Sync),
) -> Result<MoveTable, Error>
where
    R: Ranker<Object: Clone> + Sync,
{
    MoveTable::new(ranker.clone(), moves, make)
}

fn table_of_images<R>(
    ranker: &R,
    symmetries: usize,
    image: fn(&R::Object, usize) -> R::Object,
) -> MoveTable
where
    R: Ranker<Object: Clone> + Sync,
{
    let turn = |object: &mut R::Object, symmetry| {
        *object = image(object, symmetry);
        true
    };
    table(ranker, symmetries, &turn).unwrap()
}

impl Constructor {
    /// Without `parts`, one table serves the whole ranker.
    fn classes<R>(
        self,
        ranker: R,
        lead_count: usize,
        symmetries: usize,
        image: fn(&R::Object, usize) -> R::Object,
        parts: Option<[MoveTable; 2]>,
    ) -> Classes<R>
    where
        R: Ranker<Object: Clone> + Sync,
    {
        let classes = match (self, parts) {
            (Self::New, _) => Classes::new(ranker, symmetries, image),
            (Self::WithLead, _) => Classes::with_lead(ranker, lead_count, symmetries, image),
            (Self::OnTables, Some(parts)) => Classes::on_tables(ranker, &parts.each_ref()),
            (Self::OnTables, None) => {
                Classes::on_tables(ranker.clone(), &[&table_of_images(&ranker, symmetries, image)])
            }
        };
        classes.unwrap()
    }
}

fn tables_on<A, B>(world: &World, first: &A, second: &B) -> Tables
where
    A: Ranker<Object = usize> + Sync,
    B: Ranker<Object = usize> + Sync,
{
    let moves = world.move_count();
    Ok(vec![
        table(first, moves, &|number, index| world.make_on_part(0, number, index))?,
        table(second, moves, &|number, index| world.make_on_part(1, number, index))?,
    ])
}

/// The second table has each move twice, and the first part's number chooses between the two.
fn driving_tables(world: &World) -> Tables {
    let moves = world.move_count();
    let [first, second] = world.lens.map(numbers);
    let drive = |number: &mut usize, index| {
        world.make_on_part(0, number, index).then_some(2 * index + *number % 2)
    };
    Ok(vec![
        MoveTable::driving(first, moves, drive)?,
        table(&second, 2 * moves, &|number, index| world.make_on_part(1, number, index / 2))?,
    ])
}

pub fn play(round: &Round, world: &World, rng: &mut StdRng) -> Result<(), StoreError> {
    let [inner, outer] = round.constructors;
    let [rows, columns] = world.lens;
    let [first, second] = world.lens.map(numbers);
    let product = Product::new((first.clone(), second.clone())).unwrap();
    let plain_tables = || match round.moves {
        Moves::DrivingTables => driving_tables(world),
        _ => tables_on(world, &first, &second),
    };
    let keeps = |&(first, second): &State| is_kept(first) && is_kept(second);

    let of_number: fn(&usize, usize) -> usize = |&number, symmetry| turned(number, symmetry);
    let mirrored: fn(&usize, usize) -> usize = |&number, mirror| turned(number, 3 * mirror);
    let of_both: fn(&State, usize) -> State = |&state, symmetry| image(state, [symmetry; 2]);
    let parts = |symmetries| {
        Some([&first, &second].map(|part| table_of_images(part, symmetries, of_number)))
    };
    let classes =
        |symmetries| inner.classes(product.clone(), rows, symmetries, of_both, parts(symmetries));
    let first_classes = || inner.classes(first.clone(), rows / 6, 6, of_number, None);
    let wrappers = || {
        let kept = Filtered::new(second.clone(), |&number| is_kept(number)).unwrap();
        Product::new((first_classes(), kept)).unwrap()
    };

    match round.nesting {
        Nesting::Plain => {
            let encode = move |&(row, column): &State| Some((row * columns + column) as u64);
            let decode = move |rank: u64| (rank as usize / columns, rank as usize % columns);
            let ranker = Custom::new("pairs", (rows * columns) as u64, encode, decode);
            play_on(round, world, rng, ranker, None)
        }
        Nesting::Product => play_on(round, world, rng, product, Some(&plain_tables)),
        Nesting::Filtered => {
            play_on(round, world, rng, Filtered::new(product, keeps).unwrap(), Some(&plain_tables))
        }
        Nesting::Classes => play_on(round, world, rng, classes(6), Some(&plain_tables)),
        Nesting::ClassesOfFiltered => {
            let kept = Filtered::new(product.clone(), keeps).unwrap();
            let lead_count = (0..rows).filter(|&row| is_kept(row)).count();
            let ranker = inner.classes(kept, lead_count, 6, of_both, parts(6));
            play_on(round, world, rng, ranker, Some(&plain_tables))
        }
        Nesting::FilteredClasses => play_on(
            round,
            world,
            rng,
            Filtered::new(classes(6), keeps).unwrap(),
            Some(&plain_tables),
        ),
        Nesting::ClassesOfClasses => {
            let ranker = outer.classes(
                classes(3),
                1,
                2,
                |&state, mirror| image(state, [3 * mirror; 2]),
                None,
            );
            play_on(round, world, rng, ranker, Some(&plain_tables))
        }
        Nesting::ProductOfWrappers => {
            let ranker = wrappers();
            let (classes, kept) = ranker.parts();
            play_on(round, world, rng, ranker.clone(), Some(&|| tables_on(world, classes, kept)))
        }
        Nesting::ProductOfClasses => {
            let parts =
                (first_classes(), outer.classes(second.clone(), columns / 6, 2, mirrored, None));
            let tables = || tables_on(world, &parts.0, &parts.1);
            play_on(round, world, rng, Product::new(parts.clone()).unwrap(), Some(&tables))
        }
        Nesting::ClassesOfWrappers => {
            let product = wrappers();
            let (classes, kept) = product.parts();
            let parts = [
                table_of_images(classes, 2, |&number, _| number),
                table_of_images(kept, 2, mirrored),
            ];
            let of_second = |&state: &State, mirror: usize| image(state, [0, 3 * mirror]);
            let ranker =
                outer.classes(product.clone(), classes.count() as usize, 2, of_second, Some(parts));
            play_on(round, world, rng, ranker, Some(&|| tables_on(world, classes, kept)))
        }
    }
}
