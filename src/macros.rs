//! The macros. The function-like ones are wrappers that pass `$crate`, so that they work under any
//! name and through any re-export.

pub use permrank_macros::{Rank, lookup, permutation};

/// p
#[macro_export]
macro_rules! perm_table {
    ($($input:tt)*) => {
        $crate::__private::table! { ($crate) perm $($input)* }
    };
}

/// p
#[macro_export]
macro_rules! subset_table {
    ($($input:tt)*) => {
        $crate::__private::table! { ($crate) subset $($input)* }
    };
}

/// p
#[macro_export]
macro_rules! multiset_table {
    ($($input:tt)*) => {
        $crate::__private::table! { ($crate) multiset $($input)* }
    };
}
