//! The ends of a range have the values that the user meant.

use permrank::Rank;

/// A field with this range has this count, and these first and last values.
macro_rules! ranges {
    ($(($($range:tt)*) on $type:ty => $count:expr, $first:expr, $last:expr;)*) => {$({
        #[derive(Rank)]
        #[rank(repr = u128)]
        struct Field(#[rank(range = $($range)*)] $type);
        let last = Field::unrank(Field::COUNT - 1);
        assert_eq!(Field::COUNT, $count);
        assert_eq!(Field::unrank(0).0, $first);
        assert_eq!(last.0, $last);
        assert_eq!(last.rank(), $count - 1);
    })*};
}

#[test]
fn bare_literals_do_not_wrap_at_32_bits() {
    type Wide = u64;
    macro_rules! shifted {
        () => {
            5 << 30
        };
    }

    ranges! {
        (0..5 << 30) on u64 => 5_368_709_120, 0, 5_368_709_119;
        (0..5 << 30) on Wide => 5_368_709_120, 0, 5_368_709_119;
        (0..shifted!()) on u64 => 5_368_709_120, 0, 5_368_709_119;
        (0..if true { 5 << 30 } else { 1 }) on u64 => 5_368_709_120, 0, 5_368_709_119;
        (0..5 << 30) on [u64; 2] => 25 << 60, [0; 2], [5_368_709_119; 2];
        (0..1 << 31) on u32 => 2_147_483_648, 0, 2_147_483_647;
        (0..1 << 40) on u64 => 1_099_511_627_776, 0, 1_099_511_627_775;
        (-3 << 30..0) on i64 => 3_221_225_472, -3_221_225_472, -1;
        (0..1 << 8) on u8 => 256, 0, 255;
        (0..1 << 64) on u64 => 1 << 64, 0, u64::MAX;
        (0..1 << 127) on u128 => 1 << 127, 0, u128::MAX / 2;
        (0..=!0) on u8 => 256, 0, 255;
        (0..=!0 >> 60 & 0xFF) on u64 => 16, 0, 15;
    }
}

#[test]
fn typed_ends_keep_their_type() {
    const SIDE: usize = 3;
    enum Level {
        Low = 2,
        High = 5,
    }

    ranges! {
        (u128::MAX - 2..=u128::MAX) on u128 => 3, u128::MAX - 2, u128::MAX;
        (i128::MIN..i128::MIN + 2) on i128 => 2, i128::MIN, i128::MIN + 1;
        (0..SIDE * SIDE) on u8 => 9, 0, 8;
        (0..1 << SIDE) on u8 => 8, 0, 7;
        (b'a'..=b'z') on u8 => 26, 97, 122;
        ('a'..'d') on u32 => 3, 97, 99;
        (Level::Low..=Level::High) on i8 => 4, 2, 5;
        (1u8..=3u64) on u16 => 3, 1, 3;
    }
}

#[test]
fn the_top_of_u128_ranks_in_constants_and_errors() {
    #[derive(Rank, Debug)]
    struct Top(#[rank(range = u128::MAX - 2..=u128::MAX)] u128);
    assert_eq!(const { (Top(u128::MAX).const_rank(), Top::const_unrank(1).0) }, (2, u128::MAX - 1));
    let message = Top(7).try_rank().unwrap_err().to_string();
    assert!(message.ends_with(&format!("7 is out of range {}..={}", u128::MAX - 2, u128::MAX)));
}

#[test]
fn a_forwarded_operation_keeps_its_precedence() {
    macro_rules! doubled {
        ($half:expr) => {
            #[derive(Rank)]
            struct Doubled(#[rank(range = 0..$half * 2)] u8);
        };
    }
    doubled!(1 + 2);
    assert_eq!(Doubled::COUNT, 6);
}

#[test]
fn an_end_may_name_the_types_own_constant() {
    #[derive(Rank)]
    struct Die(#[rank(range = 1..=Self::FACES)] u8);
    impl Die {
        const FACES: u8 = 6;
    }
    assert_eq!(Die::COUNT, 6);
}

#[test]
fn ends_in_a_generic_type() {
    #[derive(Rank)]
    struct Row<T, const N: usize>(#[rank(range = 1..1 << 2)] [u8; N], #[rank(range = 0..2 * 3)] T);
    assert_eq!(Row::<i16, 2>::COUNT, 54);
}
