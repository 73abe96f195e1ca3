//! Embedding a stored table.

/// Embeds a saved table in the program, as bytes that are aligned for a [`TableView`](crate::TableView).
///
/// It takes a path as `include_bytes!` does. A build script can save a table of any size, in compiled
/// code, where `#[lookup]` is bound by the const evaluator. Needs the feature `store`.
///
/// ```
/// use permrank::{TableView, include_table, perm_table};
///
/// perm_table!(n = 4);
/// let bytes = include_table!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/table/format1/perms.safetensors"));
/// let view = TableView::<_, u32>::new(Perm4, bytes)?;
/// assert_eq!(view[&[3, 2, 1, 0]], 3210);
/// # Ok::<(), permrank::StoreError>(())
/// ```
#[macro_export]
macro_rules! include_table {
    ($path:expr $(,)?) => {{
        static __TABLE: &$crate::__private::Aligned<[$crate::__private::u8]> =
            &$crate::__private::Aligned(*$crate::__private::core::include_bytes!($path));
        &__TABLE.0
    }};
}
