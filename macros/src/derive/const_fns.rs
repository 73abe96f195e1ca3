//! `const_rank` and `const_unrank` for derived types, which `#[lookup]` needs.
//!
//! A `const fn` cannot call a trait, so each field's code must be known from its syntax. A named
//! type or ranker may or may not have these functions; `#[rank(const_fn)]` says that it does.
//!
//! The compiler's evaluator is slow at calls and at named constants, so unranking uses operators and
//! literals where it can.

use super::const_plain::{Plain, by_ranker};
use super::field::{Codec, Field, Form, Ranked};
use super::interval::integer_bounds;
use super::model::{Model, Settings};
use crate::syntax::{Word, array_parts, copy_of, mentions, peel_type};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, Member, Result, Type};

const SUPPORTED: &str = "it supports `bool`, integers, `NonZero`, types that have `const_rank`, an `Option` or \
    an array of those, `with`, and attributes on unlinked arrays of unsigned integers";

impl Model<'_> {
    /// The two functions, or else what explains their absence to code that calls them.
    pub fn const_fns(&self) -> Result<TokenStream> {
        let Settings { private, const_fn: is_asked_for, .. } = self.settings;
        let name = &self.input.ident;
        let arguments = self.input.generics.split_for_impl().1;
        let own = quote!(#name #arguments);

        if let Some(error) = self.unsupported_type() {
            let lacking = self.lacking(&quote!(#private::UnsupportedType<#own>));
            return if *is_asked_for { Err(error) } else { Ok(lacking) };
        }

        if let Some(field) = self.fields().find(|field| self.const_code(field, name).is_none()) {
            if *is_asked_for {
                let message =
                    format!("`const_fn` does not support the field `{}`; {SUPPORTED}", field.label);
                return Err(Error::new_spanned(field.ty, message));
            }
            let marker = marker_of(field);
            let lacking = self.lacking(&quote!(#private::UnsupportedField<#own, __field::#marker>));
            return Ok(quote!(mod __field { pub struct #marker {} } #lacking));
        }

        if !is_asked_for && self.fields().any(is_named) {
            return Ok(self.lacking(&quote!(#private::NeedsOption<#own>)));
        }
        Ok(self.definitions())
    }

    /// What keeps the type from having the functions, whatever its fields are.
    fn unsupported_type(&self) -> Option<Error> {
        let generics = &self.input.generics.params;
        match &self.settings.with {
            Some(ranker) => {
                Some(Error::new_spanned(ranker, "`const_fn` does not go with `with` on the type"))
            }
            None if generics.is_empty() => None,
            None => {
                Some(Error::new_spanned(generics, "`const_fn` is not supported on a generic type"))
            }
        }
    }

    /// See the runtime's `derived::const_fns`, which has a bound for each `reason`.
    fn lacking(&self, reason: &TokenStream) -> TokenStream {
        let private = &self.settings.private;
        let name = &self.input.ident;
        let (_, arguments, bounds) = self.input.generics.split_for_impl();

        let mut generics = copy_of(&self.input.generics);
        generics.params.push(syn::parse_quote!(__Never: #reason));
        let (parameters, ..) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #private::HasConstFns<__Never> for #name #arguments #bounds {}
        }
    }

    fn definitions(&self) -> TokenStream {
        let private = &self.settings.private;
        let name = &self.input.ident;
        let rank_type = self.settings.repr.path(private);
        let rank = self.rank_body(
            &|field, local| self.const_code(field, local).unwrap_or_default().0,
            &|_| quote!(#private::no_rank()),
        );
        let rank = if self.variants.is_empty() {
            rank
        } else {
            quote!(let __rank = #rank; __rank as #rank_type)
        };
        let unrank = self.unrank_body(
            &rank_type,
            &|field, digit| self.const_pop(field, digit),
            &|field, digit| self.const_code(field, digit).unwrap_or_default().1,
        );
        let mut unrank = quote! {
            if __rank >= <Self as #private::Rank>::COUNT {
                #private::no_value()
            }
            #unrank
        };

        // The parameter's plain name needs an import, which would hide a user's constant of that name.
        let mut helper = None;
        if mentions(unrank.clone(), &[&format_ident!("rank")]) {
            helper =
                Some(quote!(const fn __permrank_unrank(__rank: #rank_type) -> Self { #unrank }));
            unrank = quote!(Self::__permrank_unrank(__rank));
        }

        quote! {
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

                #helper
            }

            const _: () = {
                use #private::parameters::rank;
                #[automatically_derived]
                impl #name {
                    /// `unrank` as a `const fn`.
                    ///
                    /// # Panics
                    /// If the rank is not below the count.
                    #[must_use]
                    pub const fn const_unrank(rank: #rank_type) -> Self {
                        let __rank = rank;
                        #unrank
                    }
                }
            };
        }
    }

    /// The runtime's `pop`, without its call.
    fn const_pop(&self, field: &Field<'_>, digit: &Ident) -> TokenStream {
        let rank_type = self.settings.repr.path(&self.settings.private);
        let size = match literal_range(field) {
            // Clippy refuses a literal `% 1` in the user's crate.
            Some((_, len @ 2..)) if u128::from(len) <= self.settings.repr.largest() => {
                Literal::u32_unsuffixed(len).into_token_stream()
            }
            _ => {
                // In a variant that has no values, the size may be 0 or too large for the type.
                let size = self.field_size(field);
                quote!(const { if #size as #rank_type == 0 { 1 } else { #size as #rank_type } })
            }
        };
        quote!(let #digit = __rank % #size; let __rank = __rank / #size;)
    }

    /// The rank of the field that `local` borrows, and the value for the digit in `local`.
    fn const_code(&self, field: &Field<'_>, local: &Ident) -> Option<(TokenStream, TokenStream)> {
        let private = &self.settings.private;
        let ty = field.ty;
        let codec = &field.codec_type;

        Some(match (&field.codec, peel_type(ty)) {
            _ if field.link.is_some() => return None,
            (Codec::Own, _) => Plain::of(ty)?.code(local, private),
            (Codec::With(ranker), _) => by_ranker(ranker, local, private),
            (Codec::Ranked(Ranked { ranker, form: Form::Direct, dimensions, .. }), _)
                if dimensions.depth() <= 1 =>
            {
                by_ranker(ranker, local, private)
            }
            (Codec::Interval(_), _) if integer_bounds(ty).is_some() => (
                quote!(<#codec>::const_rank(*#local as #private::u128)),
                match literal_range(field) {
                    Some((0, _)) => quote!(#local as #ty),
                    Some((start, _)) => quote!((#start + #local as #private::i128) as #ty),
                    None => quote!(<#codec>::const_unrank(#local as _) as #ty),
                },
            ),
            (Codec::Digits { .. }, Type::Array(array)) => {
                let element = Word::of_type(array_parts(ty)?.0)?.path(private);
                let len = &array.len;
                let value = quote!({
                    let __digits = <#codec>::const_unrank::<{ #len }>(#local as _);
                    #private::from_codes!(__digits, #element, #len)
                });
                (quote!(<#codec>::const_rank(#private::to_codes!(#local, #len))), value)
            }
            _ => return None,
        })
    }
}

/// A name for a type that stands for the field in an error.
fn marker_of(field: &Field<'_>) -> Ident {
    match &field.member {
        Member::Named(name) => name.clone(),
        Member::Unnamed(position) => format_ident!("_{}", position.index),
    }
}

/// The start and the length of an integer's `range`, if they are literals and the length is small.
fn literal_range(field: &Field<'_>) -> Option<(i128, u32)> {
    let Codec::Interval(interval) = &field.codec else { return None };
    let (start, len) = interval.literal.filter(|_| integer_bounds(field.ty).is_some())?;
    Some((start, len.try_into().ok()?))
}

/// Whether the field is ranked by a type of the user's, which may or may not have the functions.
fn is_named(field: &Field<'_>) -> bool {
    match field.codec {
        Codec::With(_) => true,
        Codec::Own => Plain::of(field.ty).is_some_and(|plain| plain.is_named()),
        _ => false,
    }
}
