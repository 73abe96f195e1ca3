//! The macros in hostile scopes and inside other macros. tests/consumers has what needs a whole crate.
#![forbid(unsafe_code)]
#![deny(warnings)]

use permrank::Rank;

/// One use of every macro and of every kind of generated code, with no name taken from the scope.
macro_rules! everything {
    () => {
        ::permrank::perm_table!(n = 4, order = lex);
        ::permrank::perm_table!(n = 5, order = heap, repr = usize, generators = [[1, 2, 3, 4, 0]]);
        ::permrank::perm_table!(n = 6, pattern = [1, 2], strategy = korf_schultze);
        ::permrank::perm_table!(n = 40, parity = even);
        ::permrank::subset_table!(n = 5, k = 2);
        ::permrank::subset_table!(n = 6, order = gray);
        ::permrank::multiset_table!(counts = [2, 2]);
        ::permrank::multiset_table!(counts = [0..=2, 1..=2], len = 3);
        ::permrank::composition_table!(parts = 2, total = 2);
        ::permrank::composition_table!(parts = 3, total = 2, max = 1);
        ::permrank::subset_table!(n = 7, k = 1..=2, mask = true);

        const SIDE: ::core::primitive::usize = 2;
        ::permrank::perm_table!(pub struct Tiles, n = SIDE * SIDE, pattern = [SIDE]);
        ::permrank::subset_table!(pub struct Pairs, n = 5, k = SIDE);
        ::permrank::multiset_table!(pub struct Rows, counts = [SIDE; SIDE]);

        #[::permrank::permutation]
        pub struct AnyStack<const N: ::core::primitive::usize>([::core::primitive::u8; N]);

        #[derive(::permrank::Rank)]
        pub struct Men<const N: ::core::primitive::usize> {
            #[rank(perm, range = 1..=N)] pub tiles: [::core::primitive::u8; N],
            #[rank(range = 0..N + 4)] pub king: ::core::primitive::u8,
            #[rank(subset, n = N + 4, k = 2, disjoint_from = king)] pub pawns: ::core::primitive::u64,
            #[rank(radix = SIDE)] pub marks: [[::core::primitive::u8; SIDE]; SIDE],
        }

        #[derive(::permrank::Rank)]
        pub enum Step {
            #[rank(skip)]
            Unranked,
            Error,
            Item,
            Index,
            Repr,
            Output(::core::primitive::bool),
        }

        #[derive(::permrank::Rank)]
        pub struct State {
            #[rank(perm)]
            pub a: [::core::primitive::u8; 3],
            #[rank(perm, same_parity_as = a)]
            pub b: [::core::primitive::u8; 3],
            #[rank(subset, n = 4)]
            pub c: [::core::primitive::u8; 2],
            #[rank(subset, n = 4, disjoint_from = c)]
            pub d: [::core::primitive::u8; 1],
            #[rank(radix = 3, sum = 0)]
            pub e: [::core::primitive::u8; 2],
            #[rank(range = 1..3)]
            pub f: ::core::primitive::u8,
            pub step: Step,
        }

        #[derive(::permrank::Rank)]
        pub struct Twist(#[rank(radix = 3)] pub ::core::primitive::u8);

        #[derive(::permrank::Rank)]
        #[rank(const_fn)]
        pub struct Twists(
            pub [::core::option::Option<Twist>; 2],
            pub ::core::num::NonZero<::core::primitive::i8>,
            pub ::core::primitive::i8,
        );

        #[::permrank::permutation]
        pub struct Stack([::core::primitive::u8; 3]);

        #[::permrank::lookup(Perm4)]
        pub const fn head(items: &[::core::primitive::u8; 4]) -> ::core::primitive::u8 {
            items[0]
        }
    };
}

macro_rules! constants {
    ($tiles:ty, $pairs:ty, $rows:ty, $men:ty, $step:ty) => {
        assert_eq!(
            [<$tiles>::COUNT, <$pairs>::COUNT, <$rows>::COUNT, <$men>::COUNT],
            [4, 10, 6, 6 * 7 * 15 * 16]
        );
        assert!(<$step>::Unranked.try_rank().is_err());
    };
}

#[allow(non_camel_case_types, non_upper_case_globals, non_snake_case, dead_code, unused_macros)]
mod shadowed {
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Vec;
    struct u8;
    struct u32;
    struct u64;
    struct u128;
    struct usize;
    struct bool;
    struct Rank;
    type Result = ();
    trait Sized {}
    trait Copy {}
    trait Default {}
    mod core {}
    mod std {}
    mod permrank {}
    macro_rules! assert {
        () => {};
    }
    macro_rules! panic {
        () => {};
    }
    const i: () = ();
    const a: () = ();
    const amount: () = ();
    const b: () = ();
    const f: () = ();
    const index: () = ();
    const inner: () = ();
    const mask: () = ();
    const object: () = ();
    const objects: () = ();
    const of: () = ();
    const perm: () = ();
    const position: () = ();
    const rank: () = ();
    const ranks: () = ();
    const rng: () = ();
    const value: () = ();
    struct O;
    struct G;
    const COUNT: () = ();
    static TABLE: () = ();
    everything!();
}

#[no_implicit_prelude]
mod without_prelude {
    everything!();
}

#[test]
fn hostile_scopes() {
    macro_rules! check {
        ($($module:ident)*) => {$(
            assert_eq!($module::Perm4::rank(&[3, 2, 1, 0]), 23);
            assert_eq!($module::Perm6::rank_pattern(&[0, 1, 2, 3, 4, 5]), 6);
            assert_eq!($module::State::COUNT, 6 * 3 * 6 * 2 * 3 * 2 * 6);
            assert_eq!($module::State::unrank(99).rank(), 99);
            constants!($module::Tiles, $module::Pairs, $module::Rows, $module::Men<3>, $module::Step);
            assert_eq!($module::Stack::IDENTITY.rank(), 0);
            assert_eq!($module::HEAD[23], 3);
            assert_eq!($module::Perm5::unrank($module::Perm5::after(0, 0)), [1, 2, 3, 4, 0]);
            assert_eq!($module::Twists::const_unrank(99_999).const_rank(), 99_999);
        )*};
    }
    check!(shadowed without_prelude);
}

#[test]
fn inside_a_function() {
    everything!();
    constants!(Tiles, Pairs, Rows, Men<3>, Step);
    assert_eq!(State::COUNT, 7776);
    assert_eq!(HEAD[6], 1);
    assert_eq!(Multiset4::COUNT, 6);
}

#[test]
fn names_that_collide_with_ours() {
    #[derive(Rank)]
    #[expect(clippy::upper_case_acronyms)]
    enum Word {
        COUNT,
        Rank,
    }
    #[derive(Rank)]
    struct Card {
        rank: bool,
        r#type: bool,
        r#gen: bool,
    }
    impl Card {
        fn rank(&self) -> &'static str {
            if self.rank { "high" } else { "low" }
        }
    }
    let card = Card { rank: true, r#type: false, r#gen: true };
    assert_eq!(<Word as Rank>::COUNT, 2);
    assert_eq!(Word::Rank.rank(), 1);
    assert_eq!(card.rank(), "high");
    assert_eq!(Rank::rank(&card), 5);
}

#[test]
fn fragments_forwarded_by_other_macros() {
    macro_rules! forward {
        ($($number:ident $order:ident),*) => {$({
            macro_rules! table {
                ($name:ident, $visibility:vis, $n:$number, $o:$order) => {
                    permrank::perm_table!($visibility struct $name, n = $n, order = $o);
                };
            }
            table!(Four, pub(crate), 4, heap);
            assert_eq!(Four::unrank(1), [1, 0, 2, 3]);
        })*};
    }
    forward!(expr path, literal ident, tt tt, expr expr, expr ty);

    macro_rules! wrap {
        ($field:tt, $type:ty, $len:expr, $option:meta) => {
            #[derive(Rank)]
            struct Wrapper($field, #[rank($option)] [$type; $len]);
        };
    }
    wrap!(bool, u8, 3, perm);
    permrank::perm_table!(struct Bracketed, n = (4), k = 0x2usize,);
    assert_eq!(Wrapper::COUNT, 12);
    assert_eq!(Bracketed::COUNT, 12);
}

#[test]
fn attributes_on_items_and_their_parts() {
    #[derive(Rank)]
    enum Suit {
        Club,
        #[cfg(any())]
        Star,
        #[deprecated]
        Cup,
        Heart,
    }
    #[derive(Rank)]
    struct Hand(bool, #[cfg(any())] Missing, bool);
    #[derive(Rank, Clone, Copy)]
    #[repr(C, packed)]
    struct Tight(bool, u16, #[rank(perm)] [u32; 2]);

    permrank::perm_table!(
        /// Documented.
        #[derive(Debug, PartialEq)]
        struct Compared,
        n = 3
    );
    permrank::perm_table!(#[cfg(any())] struct Compared, n = 4);
    assert_eq!(Suit::Heart.rank(), 2);
    assert_eq!(Hand::COUNT, 4);
    assert_eq!(Tight(true, 5, [1, 0]).rank(), (65_536 + 5) * 2 + 1);
    assert_eq!(Compared, Compared);
    assert_eq!(Compared::COUNT, 6);
}

/// This file denies warnings, so it compiles only if generated code uses these in silence.
mod deprecated {
    use permrank::{Rank, lookup, perm_table, permutation};

    #[deprecated]
    #[derive(Rank, Clone, Copy)]
    pub enum Old {
        A,
        B,
    }

    #[derive(Rank)]
    #[deprecated = "with a note"]
    pub struct Pair<T>(#[rank(perm)] pub [u8; 2], pub T);

    #[derive(Rank)]
    pub enum Partly {
        #[deprecated]
        Variant,
        Field {
            #[deprecated]
            lit: bool,
        },
    }

    #[derive(Rank)]
    pub struct OnTheField(#[allow(deprecated)] pub Old);

    #[derive(Rank)]
    #[expect(deprecated)]
    pub struct OnTheType(#[rank(radix = 2)] pub [Old; 3]);

    perm_table!(#[deprecated] pub struct Rows, n = 3);

    #[permutation]
    #[deprecated]
    pub struct Stack([u8; 3]);

    #[lookup(Rows)]
    #[deprecated]
    #[allow(deprecated)]
    pub const fn first(row: &[u8; 3]) -> u8 {
        row[0]
    }

    #[forbid(deprecated)]
    pub mod forbidden {
        #[derive(permrank::Rank)]
        pub struct New {
            pub deprecated: bool,
        }
    }
}

#[test]
#[expect(deprecated)]
fn deprecated_types_rank() {
    use deprecated::*;
    assert_eq!([Old::COUNT, Pair::<bool>::COUNT, Partly::COUNT], [2, 4, 3]);
    assert_eq!([OnTheField::COUNT, OnTheType::COUNT, forbidden::New::COUNT], [2, 8, 2]);
    assert_eq!([Rows::COUNT, Stack::COUNT], [6, 6]);
    assert_eq!(FIRST, [0, 0, 1, 1, 2, 2]);
}
