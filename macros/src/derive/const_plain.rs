//! The `const` code for a field that has no attribute, and so is ranked as its type is.

use super::interval::integer_bounds;
use crate::syntax::{peel_type, type_name};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type};

/// A type whose ranks a `const fn` can compute, as far as its syntax shows.
pub struct Plain<'a> {
    ty: &'a Type,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Bool,
    /// With its least value.
    Integer(i64),
    /// With the least value of its integer.
    NonZero(i64),
    /// A type of the user's, which may or may not have the functions.
    Named,
    Option(Box<Plain<'a>>),
    Array(Box<Plain<'a>>),
}

/// Gives the code that calls the functions of `ranker` itself: the rank of what `local` borrows, and the value for the digit in `local`.
pub fn by_ranker(
    ranker: &impl ToTokens,
    local: &Ident,
    private: &TokenStream,
) -> (TokenStream, TokenStream) {
    let import = quote!(use #private::Lacking as _;);
    (
        quote!({ #import <#ranker>::const_rank(#local) as #private::u128 }),
        quote!({ #import <#ranker>::const_unrank(#local as _) }),
    )
}

/// Gives the least value of the integer with this name, if that has `Rank`.
fn least_of(integer: &str) -> Option<i64> {
    match integer {
        "u8" | "u16" | "u32" => Some(0),
        "i8" => Some(i8::MIN.into()),
        "i16" => Some(i16::MIN.into()),
        "i32" => Some(i32::MIN.into()),
        _ => None,
    }
}

impl<'a> Kind<'a> {
    fn of(ty: &'a Type) -> Option<Self> {
        let least = |integer: &Type| least_of(&type_name(integer)?.to_string());
        let path = match peel_type(ty) {
            Type::Array(array) => return Some(Self::Array(Box::new(Plain::of(&array.elem)?))),
            _ if type_name(ty).is_some_and(|name| name == "bool") => return Some(Self::Bool),
            _ if integer_bounds(ty).is_some() => return least(ty).map(Self::Integer),
            Type::Path(path) => &path.path,
            _ => return None,
        };

        let last = path.segments.last()?;
        let name = last.ident.to_string();
        let root = &path.segments.first()?.ident;
        let may_be_standard = path.segments.len() == 1
            || ["core", "std", "num", "option"].iter().any(|module| root == module);
        if let PathArguments::AngleBracketed(generic) = &last.arguments {
            let GenericArgument::Type(inner) = generic.args.first()? else { return None };
            return match &name[..] {
                "Option" if may_be_standard => Some(Self::Option(Box::new(Plain::of(inner)?))),
                "NonZero" if may_be_standard => least(inner).map(Self::NonZero),
                _ => None,
            };
        }

        match name.strip_prefix("NonZero").and_then(|integer| least_of(&integer.to_lowercase())) {
            Some(least) if may_be_standard => Some(Self::NonZero(least)),
            _ => path.segments.iter().all(|it| it.arguments.is_none()).then_some(Self::Named),
        }
    }
}

impl<'a> Plain<'a> {
    pub fn of(ty: &'a Type) -> Option<Self> {
        Some(Self { ty, kind: Kind::of(ty)? })
    }

    /// Says whether its code calls the functions of a type of the user's.
    pub fn is_named(&self) -> bool {
        match &self.kind {
            Kind::Named => true,
            Kind::Option(inner) | Kind::Array(inner) => inner.is_named(),
            Kind::Bool | Kind::Integer(_) | Kind::NonZero(_) => false,
        }
    }

    /// Gives the rank of the value that `local` borrows, and the value for the digit in `local`.
    pub fn code(&self, local: &Ident, private: &TokenStream) -> (TokenStream, TokenStream) {
        let ty = self.ty;
        let item = Ident::new("__item", Span::call_site());
        match &self.kind {
            Kind::Bool => (quote!(*#local as #private::u128), quote!(#local != 0)),
            Kind::Integer(0) => (quote!(*#local as #private::u128), quote!(#local as #ty)),
            Kind::Integer(least) => (
                quote!((*#local as #private::i64 - #least) as #private::u128),
                quote!((#local as #private::i64 + #least) as #ty),
            ),
            Kind::NonZero(least) => (
                quote!(#private::nonzero_rank(#local.get() as _, #least)),
                quote!(<#ty>::new(#private::nonzero_at(#local as _, #least) as _).expect("not 0")),
            ),
            Kind::Named => by_ranker(ty, local, private),
            Kind::Option(inner) => {
                let (rank, value) = inner.code(&item, private);
                (
                    quote!(match *#local {
                        #private::None => 0,
                        #private::Some(ref #item) => 1 + (#rank),
                    }),
                    quote!(if #local == 0 { #private::None } else {
                        let #item = #local - 1;
                        #private::Some(#value)
                    }),
                )
            }
            Kind::Array(inner) => self.array_code(inner, local, &item, private),
        }
    }

    /// Does what `code` does for an array, whose first item is the most significant. The code for an item uses the local `item`.
    fn array_code(
        &self,
        inner: &Self,
        local: &Ident,
        item: &Ident,
        private: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let (array, item_type) = (self.ty, inner.ty);
        let (rank, value) = inner.code(item, private);
        let size = quote!(<#item_type as #private::Rank>::__SIZE);

        let rank = quote!({
            let mut __sum = 0;
            let mut __rest: &[#item_type] = #local;
            while let [#item, __later @ ..] = __rest {
                __sum = #private::push(__sum, #size, #rank);
                __rest = __later;
            }
            __sum
        });
        // The items need not be `Copy`, so the array starts from a constant.
        let value = quote!({
            let mut __digits = #local as #private::u128;
            let mut __items: #array = [const { let #item = 0u128; #value }; _];
            let mut __place = __items.len();
            while __place > 0 {
                __place -= 1;
                let #item = #private::pop(&mut __digits, <#array as #private::Rank>::__SIZE, #size);
                __items[__place] = #value;
            }
            __items
        });
        (rank, value)
    }
}
