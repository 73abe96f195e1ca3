//! Macros that keep or drop their input by this crate's features, for use in generated code.

#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => {};
}

#[cfg(feature = "bigint")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_bigint {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "bigint"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_bigint {
    ($($items:tt)*) => {
        ::core::compile_error!("these ranks need `BigUint`: turn on permrank's feature `bigint`");
    };
}

#[cfg(feature = "rand")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rand {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "rand"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rand {
    ($($items:tt)*) => {};
}

#[cfg(feature = "rayon")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rayon {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "rayon"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_rayon {
    ($($items:tt)*) => {};
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($items:tt)*) => {};
}
