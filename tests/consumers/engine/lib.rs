pub use permrank;

#[macro_export]
macro_rules! ranked_enum {
    ($name:ident: $($variant:ident)*) => {
        #[derive($crate::permrank::Rank)]
        #[rank(crate = $crate::permrank)]
        enum $name { $($variant),* }
    };
}
