//! What classes take in memory, and what they do when it runs out.

use permrank::{Classes, Error, MixedRadix, MoveTable};

/// The classes of digits under a mirror, which reverses the digits that are marked.
fn mirrored(parts: &[(usize, bool)]) -> Result<Classes<MixedRadix>, Error> {
    let table = |&(radix, is_mirrored): &(usize, bool)| {
        MoveTable::on_ranks(MixedRadix::new(&[radix])?, 2, |digit: u64, symmetry| {
            Some(if is_mirrored && symmetry == 1 { radix as u64 - 1 - digit } else { digit })
        })
    };
    let tables = parts.iter().map(table).collect::<Result<Vec<_>, _>>()?;
    let radices: Vec<usize> = parts.iter().map(|part| part.0).collect();
    Classes::on_tables(MixedRadix::new(&radices)?, &tables.iter().collect::<Vec<_>>())
}

#[test]
fn a_mirror_of_the_last_part_keeps_to_the_budget() {
    for radices in [&[2048, 2000, 40][..], &[2000, 65_536], &[200, 200, 100, 1000]] {
        let last = radices.len() - 1;
        let parts: Vec<_> = radices.iter().enumerate().map(|(i, &it)| (it, i == last)).collect();
        let mut classes = None;
        let kept = allocation_counter::measure(|| classes = Some(mirrored(&parts).unwrap()));
        assert!(kept.bytes_current < 1 << 25, "{radices:?}: {kept:?}");

        let objects: u64 = radices.iter().map(|&radix| radix as u64).product();
        assert_eq!(classes.unwrap().count(), objects / 2);
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod under_a_limit {
    use super::*;
    use crate::common::{assert_error, is_alone};
    use permrank::ErrorKind::SizeLimit;
    use permrank::{Custom, Table};

    const TWO_PARTS: [(usize, bool); 2] = [(3_000_000, true), (60_000, true)];

    /// An arena for the test's own thread would take 64 MB of the limit.
    fn is_limited(test: &str, megabytes: usize) -> bool {
        let limit =
            format!("ulimit -v {} && RAYON_NUM_THREADS=1 MALLOC_ARENA_MAX=1", megabytes * 1000);
        is_alone(&format!("memory::under_a_limit::{test}"), &limit)
    }

    fn line(len: u64) -> Custom<u64> {
        Custom::new("line", len, |&number| Some(number), |rank| rank)
    }

    #[test]
    #[ignore = "slow unless optimised"]
    fn each_limit_gives_classes_or_an_error_and_no_abort() {
        const NAME: &str = "each_limit_gives_classes_or_an_error_and_no_abort";
        const LEN: u64 = 4_000_000;
        if !(32..=136).step_by(8).any(|megabytes| is_limited(NAME, megabytes)) {
            return;
        }
        let mirror = |&number: &u64, symmetry: usize| [number, LEN - 1 - number][symmetry];
        let swap = |&number: &u64, symmetry: usize| number ^ symmetry as u64;
        let counts = [
            (mirrored(&TWO_PARTS).map(|it| it.count()), 90_000_000_000),
            (mirrored(&[(2, false), (2_000_000, true)]).map(|it| it.count()), LEN / 2),
            (Classes::with_lead(line(LEN), 2_000_000, 2, mirror).map(|it| it.count()), LEN / 2),
            (Classes::with_lead(line(LEN), 1_000_000, 2, swap).map(|it| it.count()), LEN / 2),
        ];
        for (count, expected) in counts {
            match count {
                Ok(count) => assert_eq!(count, expected),
                error => assert_error(error, SizeLimit, &["memory"]),
            }
        }
    }

    #[test]
    fn too_many_leads_are_refused_at_once() {
        if is_limited("too_many_leads_are_refused_at_once", 500) {
            let mirror = |&number: &u64, symmetry: usize| [number, 79_999_999 - number][symmetry];
            let classes = Classes::with_lead(line(80_000_000), 40_000_000, 2, mirror);
            assert_error(classes, SizeLimit, &["memory"]);
        }
    }

    /// The test's own program and threads take about 20 MB of the limit.
    #[test]
    #[ignore = "slow unless optimised"]
    fn three_million_leads_fit_in_90_megabytes() {
        if is_limited("three_million_leads_fit_in_90_megabytes", 110) {
            let classes = mirrored(&TWO_PARTS).unwrap();
            assert_eq!(classes.rank(&vec![2_999_999, 59_998]), 1);
        }
    }

    fn has_variable(test: &str, value: &str) -> bool {
        is_alone(
            &format!("memory::under_a_limit::{test}"),
            &format!("PERMRANK_MEMORY_LIMIT='{value}'"),
        )
    }

    #[test]
    fn a_variable_limits_all_that_the_program_holds() {
        if has_variable("a_variable_limits_all_that_the_program_holds", "100 MB") {
            let table = || Table::try_new(line(7_500_000), 1u64);
            let first = table().unwrap();
            assert_error(table(), SizeLimit, &["PERMRANK_MEMORY_LIMIT at 100000000 bytes"]);
            drop(first);
            table().unwrap();
        }
    }

    #[test]
    fn a_variable_that_is_no_size_is_named() {
        if has_variable("a_variable_that_is_no_size_is_named", "8 gigs") {
            let table = Table::try_new(line(1_000_000), 1u64);
            assert_error(table, SizeLimit, &["PERMRANK_MEMORY_LIMIT is `8 gigs`", "`8G`"]);
        }
    }
}
