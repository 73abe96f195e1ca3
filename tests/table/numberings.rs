//! Descriptions of numberings are stored data: these must never change.

use permrank::*;

/// As a file has it.
pub fn numbering(ranker: impl Ranker) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, include_bytes!("format2/board.safetensors")).unwrap();
    let message = Table::<_, u8>::load(ranker, &file).err().unwrap().to_string();
    message.split_once("wanted: ").unwrap().1.to_owned()
}

macro_rules! twins {
    ($($family:ident($($option:tt)*), $at_run_time:expr => $text:literal;)*) => {$({
        $family!(struct Fixed, $($option)*);
        assert_eq!([numbering(Fixed), numbering($at_run_time.unwrap())], [$text; 2]);
    })*};
}

#[test]
fn a_macro_and_its_run_time_twin_agree() {
    twins! {
        perm_table(n = 8, strategy = scalar, item = u32), Permutations::<u16>::new(8, PermOrder::Lex) => "permutations(n = 8, order = lex)";
        perm_table(n = 40, order = heap), Permutations::<BigUint>::new(40, PermOrder::Lipski9) => "permutations(n = 40, order = heap)";
        perm_table(n = 9, pattern = [4, 1]), Permutations::<u64>::partial(9, 2) => "permutations(n = 9, k = 2, order = lex)";
        perm_table(n = 5, parity = odd), Permutations::<u64>::with_parity(5, Parity::Odd) => "permutations(n = 5, order = lex, parity = odd)";
        subset_table(n = 52, k = 5, order = colex), Combinations::<u64>::new(52, 5, CombinationOrder::Colex) => "combinations(n = 52, k = 5, order = colex)";
        subset_table(n = 6, k = 2, repeat = true), Combinations::<u64>::with_repetition(6, 2) => "combinations(n = 6, k = 2, order = lex, repeat = true)";
        subset_table(n = 9, order = gray), Subsets::<u64>::new(9, SubsetOrder::Gray) => "subsets(n = 9, order = gray)";
        multiset_table(counts = [2, 0, 1]), MultisetPermutations::<u64>::new(&[2, 0, 1]) => "multiset(counts = [2, 0, 1])";
        multiset_table(counts = [4, 4, 4]), MultisetPermutations::<u64>::new(&[4; 3]) => "multiset(counts = [4; 3])";
    }
    assert_eq!(numbering(MixedRadix::<u64>::new(&[24, 60]).unwrap()), "digits(radices = [24, 60])");
}

/// The digest is FNV-1a of the bytes 0 1 1 0, the starts of the two blocks.
#[test]
fn a_users_step_has_a_digest() {
    let swap = StepOrder::<u64>::new(2, Framework::Left, |items, _, _| items.swap(0, 1)).unwrap();
    assert_eq!(numbering(swap), "steps(n = 2, framework = left, digest = 447f617f98e8f873)");
}

#[test]
fn a_derived_type_names_its_fields_and_variants() {
    #[derive(Rank, Clone, Copy)]
    enum Piece {
        Empty,
        Held { white: bool },
    }
    #[permutation(order = zaks)]
    struct Stack([u8; 3]);
    #[derive(Rank)]
    struct Pair(#[rank(perm)] [Piece; 3], #[rank(skip)] (), Option<i8>, (bool, [(); 2]));

    #[derive(Rank)]
    struct State {
        stack: Stack,
        #[rank(perm, same_parity_as = stack)]
        r#type: [u8; 3],
        #[rank(subset, n = 6)]
        white: [u8; 2],
        #[rank(perm, n = 6, disjoint_from = white)]
        black: [u8; 2],
        #[rank(radix = 3, sum = 0)]
        twists: [u8; 4],
        #[rank(range = -1..2)]
        scores: [i8; 2],
    }
    assert_eq!(
        numbering(Pair::ranker()),
        "struct(permutations(n = 3, order = lex) of enum { `Empty`, `Held` { `white`: bool } }, \
         enum { `None`, `Some`(-128..=127) }, (bool, [(); 2]))"
    );

    assert_eq!(
        numbering(State::ranker()),
        "struct { `stack`: permutations(n = 3, order = zaks), \
         `type`: permutations(n = 3, order = lex) with the parity of `stack`, \
         `white`: combinations(n = 6, k = 2, order = lex), \
         `black`: permutations(n = 4, k = 2, order = lex) off `white`, \
         `twists`: digits(radices = [3; 4], sum = 0), `scores`: [-1..=1; 2] }"
    );
}
