//! Gives each enum of orders its names, once, for `FromStr`, `Display` and the macros.

macro_rules! named_orders {
    ($(#[$doc:meta])* $orders:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $orders {
            $(#[doc = concat!("`", $name, "`.")] $(#[$variant_doc])* $variant,)*
        }

        impl $orders {
            /// Every order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name that the macros, `FromStr` and `Display` use.
            #[must_use]
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl core::fmt::Display for $orders {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(self.name())
            }
        }

        impl core::str::FromStr for $orders {
            type Err = $crate::base::error::Error;

            fn from_str(name: &str) -> Result<Self, $crate::base::error::Error> {
                Self::ALL.iter().copied().find(|order| order.name() == name).ok_or_else(|| {
                    $crate::base::error::Cause::UnknownOrder { name: name.into(), valid: &[$($name),*] }.into()
                })
            }
        }
    };
}
pub(crate) use named_orders;
