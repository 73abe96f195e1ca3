//! What is promised about allocation and the stack.

use permrank::{
    BigUint, CombinationOrder, Combinations, MixedRadix, MultisetPermutations, PermOrder,
    Permutations, Permuter, perm_table,
};
use std::hint::black_box;

#[track_caller]
fn assert_no_allocation(work: impl FnOnce()) {
    assert_eq!(allocation_counter::measure(work).count_total, 0);
}

#[test]
fn generated_types_do_not_allocate() {
    perm_table!(n = 12);
    perm_table!(n = 21, order = heap);
    assert_no_allocation(|| {
        let mut objects = [[0; 12]; 20];
        let mut ranks = [77; 20];
        Perm12::unrank_batch(&ranks, &mut objects).unwrap();
        Perm12::rank_batch(&objects, &mut ranks).unwrap();
        Perm12::for_each_in(..500, |perm| _ = black_box(Perm12::rank(perm)));
        black_box(Perm21::range(5..50).map(|perm| Perm21::rank(&perm)).max());
    });
}

#[test]
fn unrank_into_does_not_allocate_for_word_ranks() {
    let mut buffer = [0u32; 200];
    for &order in PermOrder::ALL {
        let perms = Permutations::<u128>::new(34, order).unwrap();
        assert_no_allocation(|| perms.unrank_into(1 << 100, &mut buffer[..34]));
    }

    let arrangements = Permutations::<u64>::partial(1_000_000, 3).unwrap();
    let combinations = Combinations::<u64>::new(205, 200, CombinationOrder::Lex).unwrap();
    let multisets = MultisetPermutations::<u64>::new(&[195, 3, 2]).unwrap();
    let tuples = MixedRadix::<u64>::with_sum(2, 60, 1).unwrap();

    assert_no_allocation(|| {
        arrangements.unrank_into(1 << 50, &mut buffer[..3]);
        combinations.unrank_into(1 << 20, &mut buffer);
        multisets.unrank_into(1 << 20, &mut buffer);
        tuples.unrank_into(1 << 50, &mut buffer[..60]);
    });
}

#[test]
fn words_partitions_and_totals_do_not_allocate() {
    macro_rules! round_trips {
        ($buffer:expr => $($ranker:expr),*) => {$(
            let ranker = $ranker.unwrap();
            let mut buffer = $buffer;
            assert_no_allocation(|| {
                ranker.unrank_into(500u64, &mut buffer);
                assert_eq!(ranker.rank(&buffer), 500);
            });
        )*};
    }

    round_trips!([0u8; 20] =>
        permrank::Compositions::new(&[2; 20], 20..=20),
        permrank::SetPartitions::new(20),
        permrank::Words::new(20, 2, (), |_, _, _| Some(()), |_| true),
        Permutations::derangements(20),
        MultisetPermutations::partial(&[15; 3], 20)
    );
    round_trips!(Vec::<u8>::with_capacity(40) => permrank::IntegerPartitions::new(40));
}

#[test]
fn a_permuter_does_not_allocate_per_item() {
    for &order in PermOrder::ALL {
        let mut items = [0u8; 40];
        let mut permuter = Permuter::new(&mut items, order);
        assert_no_allocation(|| (0..2000).for_each(|_| _ = permuter.advance()));
    }
}

#[test]
fn big_ranks_take_near_linear_memory() {
    let peak = |n: usize| {
        let work = || {
            let perms = Permutations::<BigUint>::new(n, PermOrder::Lex).unwrap();
            black_box(perms.rank(&perms.unrank(perms.count() / 3u32)));
        };
        // Allocations are counted per thread, so all the work must stay on one.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| allocation_counter::measure(work).bytes_max)
    };
    let small = peak(10_000);
    let large = peak(100_000);
    assert!(large < 15 * small && large < 100 * 100_000, "{small} and {large} bytes");
}

#[test]
fn a_full_table_is_not_copied_to_the_stack() {
    perm_table!(n = 8, strategy = full);
    let job = || Perm8::unrank(black_box(40_319));
    let last = std::thread::Builder::new().stack_size(64 << 10).spawn(job).unwrap().join().unwrap();
    assert_eq!(last, [7, 6, 5, 4, 3, 2, 1, 0]);
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_sample_too_large_for_memory_is_an_error() {
    let name = "memory::a_sample_too_large_for_memory_is_an_error";
    if !crate::common::is_alone(name, "ulimit -v 400000 &&") {
        return;
    }

    perm_table!(n = 20);
    perm_table!(n = 40);
    let rng = &mut rand::rng();
    let perms = Permutations::<u64>::new(20, PermOrder::Lex).unwrap();
    let errors = [
        perms.sample_distinct(rng, 3_000_000).err(),
        Perm20::sample_distinct(rng, 9_000_000).err(),
        Perm40::sample_distinct(rng, 3_000_000).err(),
    ];

    assert_eq!(
        errors.map(|error| error.map(|error| error.kind())),
        [Some(permrank::ErrorKind::SizeLimit); 3]
    );
    assert_eq!(perms.sample_distinct(rng, 1000).unwrap().len(), 1000);
}
