//! `const_rank` and `const_unrank` for derived types, which `#[lookup]` needs.
//!
//! A `const fn` cannot call a trait, so each field's code must be known from its syntax. A named
//! type or ranker may or may not have these functions; `#[rank(const_fn)]` says that it does.

use super::field::{Codec, Field, Form, Ranked};
use super::interval::integer_bounds;
use super::model::Model;
use crate::syntax::{Word, array_parts, peel_type, type_name};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Error, Result, Type};

impl Model<'_> {
    pub fn const_fns(&self) -> Result<Option<TokenStream>> {
        let (private, generics) = (&self.settings.private, &self.input.generics.params);
        let unsupported =
            self.fields().find(|field| self.const_code(field, &self.input.ident).is_none());
        let error = match unsupported {
            _ if self.settings.with.is_some() => Some(Error::new_spanned(
                &self.settings.with,
                "`const_fn` does not go with `with` on the type",
            )),
            _ if !generics.is_empty() => {
                Some(Error::new_spanned(generics, "`const_fn` is not supported on a generic type"))
            }
            Some(field) => Some(Error::new_spanned(
                field.ty,
                "`const_fn` does not support this field; it supports `bool`, `u8`, `u16`, `u32`, `range` and `radix` on integers, \
                 `with`, unlinked arrays of unsigned integers, and types that have `const_rank`",
            )),
            None => None,
        };
        if let Some(error) = error {
            return if self.settings.const_fn { Err(error) } else { Ok(None) };
        }
        let (name, rank_type) = (&self.input.ident, self.settings.repr.path(private));
        let rank = self.rank_body(
            &|field, local| self.const_code(field, local).unwrap_or_default().0,
            &|_| quote!(#private::no_rank()),
        );
        let rank = if self.variants.is_empty() {
            rank
        } else {
            quote!(let __rank = #rank; __rank as #rank_type)
        };
        let unrank =
            self.unrank_body(&|field, digit| self.const_code(field, digit).unwrap_or_default().1);
        Ok(Some(quote! {
            #[automatically_derived]
            impl #name {
                /// `rank` as a `const fn`.
                ///
                /// # Panics
                /// If a field does not hold what its attribute says.
                #[must_use]
                pub const fn const_rank(&self) -> #rank_type {
                    #rank
                }

                const fn __permrank_unrank(__rank: #private::u128) -> Self {
                    #private::require_rank(__rank, <Self as #private::Rank>::__SIZE);
                    #unrank
                }
            }

            // Apart from the user's expressions, in which the import would hide a constant.
            const _: () = {
                use #private::parameters::*;
                #[automatically_derived]
                impl #name {
                    /// `unrank` as a `const fn`.
                    ///
                    /// # Panics
                    /// If the rank is not below the count.
                    #[must_use]
                    pub const fn const_unrank(rank: #rank_type) -> Self {
                        Self::__permrank_unrank(rank as #private::u128)
                    }
                }
            };
        }))
    }

    /// The rank of the field that `local` borrows, and the value for the digit in `local`.
    fn const_code(&self, field: &Field<'_>, local: &Ident) -> Option<(TokenStream, TokenStream)> {
        let (private, ty, codec) = (&self.settings.private, field.ty, &field.codec_type);
        let by_ranker = |ranker: TokenStream| {
            (
                quote!(<#ranker>::const_rank(#local) as #private::u128),
                quote!(<#ranker>::const_unrank(#local as _)),
            )
        };
        Some(match (&field.codec, peel_type(ty)) {
            _ if field.link.is_some() => return None,
            (Codec::Own, _) if type_name(ty).is_some_and(|name| name == "bool") => {
                (quote!(*#local as #private::u128), quote!(#local != 0))
            }
            (Codec::Own, _) if Word::of_type(ty).is_some_and(|word| word.bits <= 32) => {
                (quote!(*#local as #private::u128), quote!(#local as #ty))
            }
            (Codec::Own, Type::Path(path))
                if self.settings.const_fn
                    && integer_bounds(ty).is_none()
                    && path.path.segments.iter().all(|segment| segment.arguments.is_none()) =>
            {
                by_ranker(quote!(#ty))
            }
            (Codec::With(ranker), _) if self.settings.const_fn => by_ranker(quote!(#ranker)),
            (Codec::Ranked(Ranked { ranker, form: Form::Direct, rows, .. }), _)
                if rows.depth() <= 1 =>
            {
                by_ranker(ranker.clone())
            }
            (Codec::Interval(_), _) if integer_bounds(ty).is_some() => (
                quote!(<#codec>::const_rank(*#local as #private::u128)),
                quote!(<#codec>::const_unrank(#local) as #ty),
            ),
            (Codec::Digits { .. }, Type::Array(array)) => {
                let (element, len) = (Word::of_type(array_parts(ty)?.0)?.path(private), &array.len);
                let value = quote!({
                    let __digits = <#codec>::const_unrank::<{ #len }>(#local);
                    #private::from_codes!(__digits, #element, #len)
                });
                (quote!(<#codec>::const_rank(#private::to_codes!(#local, #len))), value)
            }
            _ => return None,
        })
    }
}
