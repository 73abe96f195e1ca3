//! Classes on tables against brute force, in each shape that takes another way, and ranks of classes from inner ranks.

use crate::common::laws::{Promise, check_all};
use crate::common::{List, assert_error, assert_panics};
use crate::{Kings, turned};
use permrank::{
    BigUint, Classes, ErrorKind, Filtered, MixedRadix, MoveTable, Rank, Ranker, Symmetries, Table,
};
use rand::{RngExt, SeedableRng, rngs::StdRng};

/// A group, as what each symmetry does to each digit of an object.
struct Digits<'a> {
    radices: &'a [usize],
    symmetries: usize,
    /// Takes a radix, a digit and a symmetry.
    image: &'a (dyn Fn(usize, usize, usize) -> usize + Sync),
}

impl Digits<'_> {
    fn ranker(&self) -> MixedRadix<u64> {
        MixedRadix::new(self.radices).unwrap()
    }

    fn image_of(&self, digits: &List, symmetry: usize) -> List {
        self.radices
            .iter()
            .zip(digits)
            .map(|(&radix, &it)| (self.image)(radix, it, symmetry))
            .collect()
    }

    fn classes_of<R: Ranker>(&self, ranker: R) -> Result<Classes<R>, permrank::Error> {
        let table = |&radix: &usize| {
            let image =
                |digit: u64, symmetry| Some((self.image)(radix, digit as usize, symmetry) as u64);
            MoveTable::on_ranks(MixedRadix::new(&[radix]).unwrap(), self.symmetries, image).unwrap()
        };
        let tables: Vec<MoveTable> = self.radices.iter().map(table).collect();
        Classes::on_tables(ranker, &tables.iter().collect::<Vec<_>>())
    }

    /// The least image, and the first symmetry that makes it. Lists compare as their ranks do.
    fn least(&self, digits: &List) -> (List, usize) {
        (0..self.symmetries).map(|it| (self.image_of(digits, it), it)).min().unwrap()
    }

    /// A symmetry keeps an object if it keeps each digit.
    fn count_by_burnside(&self) -> u64 {
        let kept = |symmetry: usize| -> u64 {
            let of_digit = |&radix: &usize| {
                (0..radix).filter(|&it| (self.image)(radix, it, symmetry) == it).count() as u64
            };
            self.radices.iter().map(of_digit).product()
        };
        (0..self.symmetries).map(kept).sum::<u64>() / self.symmetries as u64
    }

    fn check_object<R: Ranker<Object = List, Rank = u64>>(
        &self,
        inner: &R,
        classes: &Classes<R>,
        object: &List,
    ) {
        let (class, symmetry) = classes.locate(object);
        assert_eq!((classes.unrank(class), symmetry), self.least(object));
        assert_eq!(classes.rank(object), class);
        assert_eq!(classes.rank_of_inner(inner.rank(object)), Some(class));
        let keeping = (0..self.symmetries).filter(|&it| self.image_of(object, it) == *object);
        assert_eq!(classes.size_of(class), self.symmetries / keeping.count());
    }

    /// Every object, without a filter and with one on either side.
    fn check_whole(&self) {
        let all = self.ranker();
        let classes = self.classes_of(all.clone()).unwrap();
        let least: Vec<List> = all.iter().filter(|it| self.least(it).0 == *it).collect();
        check_all(&classes, Promise::Nothing, &least);
        all.iter().for_each(|object| self.check_object(&all, &classes, &object));
        assert_out_of_range(&classes, all.count());

        let keeps = |object: &List| self.least(object).0.iter().sum::<usize>() % 3 != 1;
        let kept = Filtered::new(all.clone(), keeps).unwrap();
        let inside = self.classes_of(kept.clone()).unwrap();
        let outside = Filtered::new(classes, keeps).unwrap();
        let least: Vec<List> = least.into_iter().filter(keeps).collect();
        check_all(&inside, Promise::Nothing, &least);
        check_all(&outside, Promise::Nothing, &least);
        kept.iter().for_each(|object| self.check_object(&kept, &inside, &object));
        assert!(all.iter().all(|object| inside.try_rank(&object).is_ok() == keeps(&object)));
        assert!(inside.sizes().eq(outside.sizes()));
        assert_out_of_range(&inside, kept.count());

        let by_closure = Classes::new(kept, self.symmetries, |it, s| self.image_of(it, s)).unwrap();
        assert_same_description(inside, by_closure);
    }

    /// Half of the digits are drawn from the first few, which have symmetries of their own.
    fn check_sample(&self) {
        let all = self.ranker();
        let classes = self.classes_of(all.clone()).unwrap();
        assert_eq!(classes.count(), self.count_by_burnside());
        let rng = &mut StdRng::seed_from_u64(1);

        for _ in 0..300 {
            let digit = |&radix: &usize| {
                let below = if rng.random() { radix } else { radix.min(2) };
                rng.random_range(0..below)
            };
            self.check_object(&all, &classes, &self.radices.iter().map(digit).collect());
            let class = rng.random_range(1..classes.count());
            assert!(classes.unrank(class - 1) < classes.unrank(class));
            assert!(
                classes
                    .range(class - 1..=class)
                    .eq([class - 1, class].map(|it| classes.unrank(it)))
            );
        }
        assert_out_of_range(&classes, all.count());
    }
}

#[track_caller]
fn assert_out_of_range<R: Ranker<Rank = u64>>(
    classes: &Classes<R, impl Fn(&R::Object, usize) -> R::Object>,
    count: u64,
) {
    for inner in [count, count + 1, count + (1 << 24), 1 << 63, u64::MAX - 1, u64::MAX] {
        assert_eq!(classes.rank_of_inner(inner), None, "{inner}");
    }
}

fn assert_same_description(saved: impl Ranker, wanted: impl Ranker) {
    let folder = tempfile::tempdir().unwrap();
    Table::new(saved, 7u8).save(folder.path().join("table")).unwrap();
    Table::<_, u8>::load(wanted, folder.path().join("table")).unwrap();
}

/// A digit is a cell of a square board. Any other radix is left alone.
fn on_boards(radix: usize, digit: usize, symmetry: usize) -> usize {
    let side = radix.isqrt();
    // The identity need not come first.
    if side * side == radix { turned(digit, side, 7 - symmetry) } else { digit }
}

fn negated(radix: usize, digit: usize, symmetry: usize) -> usize {
    if symmetry.is_multiple_of(2) { digit } else { (radix - digit) % radix }
}

#[test]
fn flat_classes_of_every_object() {
    for radices in [&[9, 9, 9][..], &[16, 2, 16], &[3, 25], &[49], &[1], &[4, 1, 9]] {
        Digits { radices, symmetries: 8, image: &on_boards }.check_whole();
    }
    // One symmetry; each listed twice; and symmetries that only the last digit tells apart.
    Digits { radices: &[5, 6], symmetries: 1, image: &negated }.check_whole();
    Digits { radices: &[12, 10], symmetries: 4, image: &negated }.check_whole();
    Digits { radices: &[2, 2, 30], symmetries: 2, image: &negated }.check_whole();

    let colours = Symmetries::generated_by(4, &[[1, 2, 3, 0], [1, 0, 2, 3]]).unwrap();
    Digits { radices: &[4; 4], symmetries: 24, image: &|_, it, s| colours.cell(s, it) }
        .check_whole();
}

#[test]
fn large_spaces_on_tables() {
    // Flat, and then at each side of the longest block whose numbers take 16 bits.
    Digits { radices: &[25, 25, 25, 25, 2], symmetries: 8, image: &on_boards }.check_sample();
    Digits { radices: &[3, 65_535], symmetries: 2, image: &negated }.check_sample();
    Digits { radices: &[3, 65_536], symmetries: 2, image: &negated }.check_sample();
    // With more classes in a block than 16 bits hold, and with too many classes to be flat.
    Digits { radices: &[101, 70_000], symmetries: 2, image: &negated }.check_sample();
    Digits { radices: &[30; 12], symmetries: 30, image: &|_, it, s| (it + s) % 30 }.check_sample();
}

#[test]
#[ignore = "slow unless optimised"]
fn tables_with_a_long_last_part() {
    let last_only = |radix, digit, s| if radix > 100 { negated(radix, digit, s) } else { digit };
    let digits = Digits { radices: &[70, 70_000], symmetries: 2, image: &last_only };
    digits.check_sample();

    // These are too long to be flat. Blocks share their visits, and then there is no lead at all.
    Digits { radices: &[100, 17_000_000], symmetries: 2, image: &last_only }.check_sample();
    Digits { radices: &[4, 4, 6_000_000], symmetries: 2, image: &negated }.check_sample();
    Digits { radices: &[17_000_000], symmetries: 2, image: &negated }.check_sample();

    let flat = Digits { radices: &[101, 70_000], symmetries: 2, image: &negated };
    let by_images = Digits { radices: &[4, 5_600_000], symmetries: 2, image: &negated };
    for digits in [digits, flat, by_images] {
        let keeps = |object: &List| !object[1].is_multiple_of(7);
        let kept = Filtered::new(digits.ranker(), keeps).unwrap();
        let inside = digits.classes_of(kept.clone()).unwrap();
        let by_closure = Classes::new(kept.clone(), 2, |it, s| digits.image_of(it, s)).unwrap();
        assert!(inside.iter().eq(by_closure.iter()));
        kept.iter().step_by(997).for_each(|object| digits.check_object(&kept, &inside, &object));
        assert_same_description(inside, by_closure);
    }
}

#[test]
fn no_objects_and_other_rank_types() {
    let digits = Digits { radices: &[9, 9], symmetries: 8, image: &on_boards };
    let none = digits.classes_of(Filtered::new(digits.ranker(), |_| false).unwrap()).unwrap();
    check_all(&none, Promise::Nothing, &[]);
    assert_out_of_range(&none, 0);

    // The last object has both men in a corner, like the first.
    let narrow = digits.classes_of(MixedRadix::<u8>::new(&[9, 9]).unwrap()).unwrap();
    assert_eq!([80, 81, 255].map(|it| narrow.rank_of_inner(it)), [Some(0), None, None]);
    let wide = digits.classes_of(MixedRadix::<u128>::new(&[9, 9]).unwrap()).unwrap();
    assert_eq!([80, 1 << 64].map(|it| wide.rank_of_inner(it)), [Some(0), None]);
    let big = digits.classes_of(MixedRadix::<BigUint>::new(&[9, 9]).unwrap()).unwrap();
    assert_eq!(big.rank_of_inner(80u8.into()), Some(BigUint::ZERO));
    assert_eq!(big.rank_of_inner(BigUint::ONE << 128), None);
}

#[test]
fn a_filter_that_parts_a_class_is_refused() {
    let digits = Digits { radices: &[9, 9], symmetries: 8, image: &on_boards };
    for odd_one in digits.ranker().iter().filter(|it| *it != [4, 4]) {
        for is_kept in [false, true] {
            let kept = Filtered::new(digits.ranker(), |it| (*it == odd_one) == is_kept).unwrap();
            assert_error(
                digits.classes_of(kept),
                ErrorKind::InvalidSymmetry,
                &["symmetry", "rank", "filter"],
            );
        }
    }
}

#[test]
fn inner_ranks_of_closures_and_filters() {
    let all = Kings::ranker();
    let legal = Filtered::new(all, |kings| !kings.touch()).unwrap();
    let listed: Vec<Kings> = all.iter().filter(|kings| !kings.touch()).collect();
    let near = Filtered::new(legal.clone(), |kings| kings.0 < 9).unwrap();
    for (inner, kings) in (0..).zip(all.iter()) {
        assert_eq!(
            legal.rank_of_inner(inner).map(|it| listed[it as usize]),
            (!kings.touch()).then_some(kings)
        );
    }
    for (inner, kings) in (0..).zip(&listed) {
        assert_eq!(near.rank_of_inner(inner), (kings.0 < 9).then_some(inner));
    }
    assert_eq!(
        [legal.rank_of_inner(4096), legal.rank_of_inner(u64::MAX), near.rank_of_inner(3612)],
        [None; 3]
    );

    for lead in [1, 3612] {
        let classes = Classes::with_lead(legal.clone(), lead, 8, Kings::turned).unwrap();
        for (inner, kings) in (0..).zip(&listed) {
            let least = (0..8).map(|it| kings.turned(it).rank()).min();
            assert_eq!(classes.rank_of_inner(inner).map(|it| classes.unrank(it).rank()), least);
        }
        assert_out_of_range(&classes, 3612);
    }
}

#[test]
fn an_inner_rank_on_which_the_closure_is_wrong_is_no_rank_out_of_range() {
    let image = |&(kings, tag): &(Kings, u16), symmetry: usize| {
        let is_wrong = (kings, tag, symmetry) == (Kings(62, 33), 5, 2);
        (if is_wrong { Kings(64, 0) } else { kings.turned(symmetry) }, tag)
    };
    let classes = Classes::with_lead(<(Kings, u16)>::ranker(), 4096, 8, image).unwrap();
    assert_panics(|| classes.rank_of_inner(4001 << 16 | 5), &["symmetry 2", "not valid"]);
}
