//! Enums in which variants with fields stand among many without.

use crate::common::assert_error;
use permrank::{ErrorKind, Rank};
use std::fmt::Debug;

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
enum Never {}

#[track_caller]
fn check_order<T: Rank<Repr = u64> + Debug + PartialEq>(in_order: &[T]) {
    assert_eq!(T::COUNT, in_order.len() as u64);
    for (rank, value) in (0..).zip(in_order) {
        assert_eq!(value.rank(), rank, "{value:?}");
        assert_eq!(T::unrank(rank), *value);
    }
}

/// Declares an enum whose fields are `bool`, and lists its values in the order of declaration.
macro_rules! check_flags {
    ($($name:ident $(($field:ident))?),*) => {{
        #[derive(Rank, Clone, Copy, Debug, PartialEq)]
        enum Flags { $($name $(($field))?),* }

        let mut values = Vec::new();
        $(for _flag in [false, true] {
            values.push(Flags::$name $(($field::from(_flag)))?);
        })*
        values.dedup();

        check_order(&values);
        for (rank, value) in (0..).zip(values) {
            assert_eq!(value.const_rank(), rank);
            assert_eq!(Flags::const_unrank(rank), value);
        }
    }};
}

#[test]
fn one_variant_with_a_field_stands_anywhere() {
    check_flags!(A(bool), B, C, D);
    check_flags!(A, B, C(bool), D, E);
    check_flags!(A, B, C, D(bool));
}

#[test]
fn so_many_have_fields_that_they_are_bisected() {
    check_flags!(A(bool), B(bool), C(bool), D(bool), E(bool));
    check_flags!(
        A,
        B(bool),
        C(bool),
        D,
        E,
        F(bool),
        G,
        H(bool),
        I(bool),
        J(bool),
        K,
        L,
        M,
        N(bool),
        O(bool),
        P,
        Q(bool),
        R(bool),
        S,
        T(bool),
        U
    );
}

#[test]
fn variants_without_values_take_no_rank() {
    #[derive(Rank, Debug, PartialEq)]
    enum Gaps<T> {
        A(Never),
        B,
        C(Never),
        D(T),
        E(Never),
        F(Never),
        #[rank(skip)]
        G,
        H {},
        I(bool, Never),
    }
    check_order(&[Gaps::B, Gaps::D(false), Gaps::D(true), Gaps::H {}]);
    check_order(&[Gaps::<Never>::B, Gaps::H {}]);
    assert_error(Gaps::<bool>::G.try_rank(), ErrorKind::Excluded, &["Gaps::G"]);
}

#[test]
fn variants_follow_fields_of_any_width() {
    #[derive(Rank, Debug, PartialEq)]
    #[rank(repr = u128)]
    enum Wide {
        A,
        B(u32),
        C,
        D(u32, u32, bool),
        E,
    }

    let cases = [
        (Wide::A, 0),
        (Wide::B(u32::MAX), 1 << 32),
        (Wide::C, (1 << 32) + 1),
        (Wide::D(0, 0, false), (1 << 32) + 2),
        (Wide::D(u32::MAX, u32::MAX, true), (1 << 65) + (1 << 32) + 1),
        (Wide::E, (1 << 65) + (1 << 32) + 2),
    ];

    for (value, rank) in cases {
        assert_eq!(value.rank(), rank);
        assert_eq!(Wide::unrank(rank), value);
    }
}

#[test]
fn a_variant_without_values_may_have_fields_too_large_for_the_rank() {
    #[derive(Rank, Debug, PartialEq)]
    #[rank(repr = u8, const_fn)]
    enum Narrow {
        A(Never, u8, #[rank(range = 0..1024)] u16),
        B(bool, #[rank(range = -3..=3)] i8),
    }
    assert_eq!(Narrow::COUNT, 14);
    assert_eq!(const { Narrow::const_unrank(8) }, Narrow::B(true, -2));
}
