//! Symmetries and leads that are not what they were said to be.

use crate::common::{List, assert_error};
use crate::{Kings, rotated};
use permrank::{Classes, Error, ErrorKind, Filtered, MixedRadix, MoveTable, Perm, Rank};

fn count(
    lead: usize,
    symmetries: usize,
    image: impl Fn(&Kings, usize) -> Kings + Sync,
) -> Result<u64, Error> {
    Classes::with_lead(Kings::ranker(), lead, symmetries, image).map(|classes| classes.count())
}

#[test]
fn symmetries_that_are_no_group() {
    let refused = |result, parts: &[&str]| assert_error(result, ErrorKind::InvalidSymmetry, parts);
    for lead in [1, 64] {
        refused(count(lead, 0, Kings::turned), &["no symmetries", "identity"]);
        refused(count(lead, 7, Kings::turned), &["not a group", "symmetry", "then", "rank"]);
        refused(count(lead, 2, Kings::turned), &["symmetry 1 and then symmetry 1", "rank 0"]);
        refused(
            count(lead, 7, |kings, symmetry| kings.turned(symmetry + 1)),
            &["none of the 7", "rank"],
        );
        refused(
            count(lead, 3, |kings, symmetry| kings.turned([0, 0, 2][symmetry])),
            &["symmetry 2", "rank 0", "twice"],
        );

        // Closed, and with an identity, but with no way back.
        refused(
            count(lead, 2, |kings, symmetry| if symmetry == 0 { *kings } else { Kings(63, 63) }),
            &["symmetry 1", "rank 0", "back"],
        );
    }
}

#[test]
fn one_wrong_image_among_all_is_found() {
    for wrong in [Kings(1, 20), Kings(1, 62), Kings(0, 3)] {
        let image = |kings: &Kings, symmetry: usize| {
            if (*kings, symmetry) == (Kings(1, 21), 3) { wrong } else { kings.turned(symmetry) }
        };
        assert_error(
            count(1, 8, image),
            ErrorKind::InvalidSymmetry,
            &["not a group", "symmetry", "rank"],
        );
    }
}

#[test]
fn an_image_that_is_invalid_or_filtered_out() {
    let image = |kings: &Kings, symmetry: usize| {
        if (*kings, symmetry) == (Kings(1, 21), 3) { Kings(64, 0) } else { kings.turned(symmetry) }
    };
    assert_error(
        count(1, 8, image),
        ErrorKind::InvalidSymmetry,
        &["symmetry 3", "rank 85", "Kings.0", "64"],
    );
    let lopsided = Filtered::new(Kings::ranker(), |kings| *kings != Kings(63, 61)).unwrap();
    assert_error(
        Classes::new(lopsided, 8, Kings::turned),
        ErrorKind::InvalidSymmetry,
        &["symmetry 2", "rank 2 ", "filter"],
    );
}

#[test]
fn what_building_does_not_meet_is_an_error_when_ranked() {
    for (wrong, cause) in [(Kings(64, 0), "not valid"), (Kings(5, 5), "block")] {
        // Too many objects for a whole check.
        let image = |&(kings, tag): &(Kings, u16), symmetry: usize| {
            let is_wrong = (kings, tag, symmetry) == (Kings(62, 33), 5, 2);
            (if is_wrong { wrong } else { kings.turned(symmetry) }, tag)
        };
        let classes = Classes::with_lead(<(Kings, u16)>::ranker(), 4096, 8, image).unwrap();
        let error = classes.try_rank(&(Kings(62, 33), 5)).unwrap_err().to_string();
        assert!(
            ["symmetry 2", &format!("rank {}", 4001 << 16 | 5), cause]
                .iter()
                .all(|part| error.contains(part)),
            "{error}"
        );
    }
}

#[test]
fn leads_that_do_not_hold() {
    assert_error(count(0, 8, Kings::turned), ErrorKind::InvalidLead, &["0 equal blocks", "4096"]);
    assert_error(count(63, 8, Kings::turned), ErrorKind::InvalidLead, &["63 equal blocks", "4096"]);
    assert_error(count(usize::MAX, 8, Kings::turned), ErrorKind::InvalidLead, &["4096"]);
    for lead in [2, 8, 32, 128, 2048] {
        assert_error(
            count(lead, 8, Kings::turned),
            ErrorKind::InvalidLead,
            &["symmetry", "rank", "block"],
        );
    }

    let beads = MixedRadix::<u64>::new(&[3; 30]).unwrap();
    let necklaces = Classes::with_lead(beads, 81, 30, |beads: &List, steps| rotated(beads, steps));
    assert_error(necklaces, ErrorKind::InvalidLead, &["symmetry", "rank", "block"]);
}

#[test]
fn a_space_too_large_is_refused_at_once() {
    let mirrored = |perm: &[u8; 20], mirror: usize| {
        perm.map(|value| if mirror == 1 { 19 - value } else { value })
    };
    assert_error(
        Classes::new(Perm::<20>::new(), 2, mirrored),
        ErrorKind::SizeLimit,
        &["2432902008176640000", "with_lead"],
    );
    assert_error(
        Filtered::new(Perm::<20>::new(), |_| unreachable!()),
        ErrorKind::SizeLimit,
        &["a filter of 2432902008176640000"],
    );
    assert_eq!(
        Classes::with_lead(Perm::<20>::new(), 20, 2, mirrored).unwrap().count(),
        1_216_451_004_088_320_000
    );
}

#[test]
fn the_most_symmetries() {
    let shifted = |value: &u16, shift: usize| value.wrapping_add(shift as u16);
    let classes = Classes::new(u16::ranker(), 1 << 16, shifted).unwrap();
    assert_eq!(classes.count(), 1);
    assert_eq!(classes.size_of(0), 1 << 16);
    assert_eq!(classes.locate(&1), (0, 65_535));
    assert_error(
        Classes::new(u16::ranker(), (1 << 16) + 1, shifted),
        ErrorKind::SizeLimit,
        &["symmetries", "65536"],
    );
}

/// No sample meets the few objects that tell these symmetries apart.
#[test]
fn locate_where_symmetries_differ_on_few_objects() {
    let orders = [[1, 2, 0], [0, 1, 2], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];
    // The odd orders may also turn the top bit, which tells them from the even ones on every object.
    for (symmetries, top) in [(3, 0), (6, 0), (6, 1 << 15)] {
        let image = |&number: &u16, symmetry: usize| {
            let turned = match number & !top {
                few @ 1000..=1002 => {
                    1000 + orders[symmetry][usize::from(few - 1000)] + (number & top)
                }
                _ => number,
            };
            if symmetry < 3 { turned } else { turned ^ top }
        };
        let naive = |number: u16| (0..symmetries).map(|it| (image(&number, it), it)).min().unwrap();
        let check = |locate: &dyn Fn(&u16) -> (u64, usize), unrank: &dyn Fn(u64) -> u16| {
            for number in (990..1010).flat_map(|number| [number, number + (1 << 15)]) {
                let (class, symmetry) = locate(&number);
                assert_eq!((unrank(class), symmetry), naive(number), "{number}");
            }
        };

        for leads in [1, 2] {
            let classes = Classes::with_lead(u16::ranker(), leads, symmetries, image).unwrap();
            check(&|number| classes.locate(number), &|class| classes.unrank(class));
        }
        let table = MoveTable::on_ranks(u16::ranker(), symmetries, |rank, symmetry| {
            Some(image(&(rank as u16), symmetry).into())
        });
        let classes = Classes::on_tables(u16::ranker(), &[&table.unwrap()]).unwrap();
        check(&|number| classes.locate(number), &|class| classes.unrank(class));
    }
}
