//! The implementation of `Rank`.

use super::body::local;
use super::field::{Codec, Field, Form, Link, Ranked};
use super::model::{Model, Settings};
use crate::syntax::{Word, located, mentions};
use crate::table::emit::hidden_ranker;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{DeriveInput, GenericParam, Generics, Result};

pub fn ranker_name(index: usize) -> Ident {
    format_ident!("__PermrankRanker{index}")
}

pub fn implementation(model: &Model<'_>) -> Result<TokenStream> {
    let (name, Settings { private, repr, .. }) = (&model.input.ident, model.settings);
    let generics = model.bounded_generics();
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let rankers = model
        .rankers
        .iter()
        .enumerate()
        .map(|(index, plan)| hidden_ranker(plan, &ranker_name(index), private));
    let (size, rank_type, const_fns) = (model.size(), repr.path(private), model.const_fns()?);
    let ends = model.fields().enumerate().filter_map(|(index, field)| match &field.codec {
        Codec::Interval(interval) => {
            Some(interval.constants(index, field.ty, name, &model.parameters(), private))
        }
        _ => None,
    });
    let element_checks = model.fields().filter_map(|field| model.element_check(field));

    let message = match *repr {
        Word::U128 => format!(
            "the count of `{}` does not fit `u128`, the largest `repr`: rank its parts separately",
            name.unraw()
        ),
        _ => format!(
            "the count of `{}` does not fit `{}`: add `#[rank(repr = u128)]`, or rank its parts separately",
            name.unraw(),
            repr.name
        ),
    };
    let fits = quote!(__size != #private::TOO_MANY && __size <= #rank_type::MAX as #private::u128);
    let count_check = assertion(private, name, &fits, &message);
    let early_check = generics
        .params
        .is_empty()
        .then(|| quote!(const _: #rank_type = <#name as #private::Rank>::COUNT;));

    let rank = model.rank_body(|field, local| {
        let (digit, label) = (model.encode(field, local), &field.label);
        quote!(__M::in_field(#digit, #label)?)
    });
    let rank = if model.variants.is_empty() { rank } else { quote!(#private::Ok(#rank)) };
    let unrank = model.unrank_body(|field, digit| model.decode(field, digit));
    let (description, batch_items) = (model.description(), model.batch_items());
    Ok(quote! {
        const _: () = {
            #(#rankers)*
            #(#ends)*
            #early_check

            #[automatically_derived]
            impl #parameters #private::Rank for #name #arguments #bounds {
                type Repr = #rank_type;
                const COUNT: #rank_type = {
                    let __size = <Self as #private::Rank>::__SIZE;
                    #count_check
                    __size as #rank_type
                };
                const __SIZE: #private::u128 = { #(#element_checks)* #size };

                #[inline(always)]
                fn __encode<__M: #private::Mode>(&self) -> #private::Encoded<__M> {
                    #rank
                }

                #[inline(always)]
                fn __decode(__rank: #private::u128) -> Self {
                    #unrank
                }

                fn __describe(__f: &mut #private::core::fmt::Formatter<'_>) -> #private::core::fmt::Result {
                    #description
                }

                #batch_items
            }

            #const_fns
        };
    })
}

/// Stands in for an implementation that has errors, so that uses of the type add none.
pub fn stub(input: &DeriveInput, Settings { private, repr, .. }: &Settings) -> TokenStream {
    let (name, rank_type) = (&input.ident, repr.path(private));
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #parameters #private::Rank for #name #arguments #bounds {
            type Repr = #rank_type;
            const COUNT: #rank_type = 1;
            const __SIZE: #private::u128 = 1;
            fn __encode<__M: #private::Mode>(&self) -> #private::Encoded<__M> {
                #private::no_value()
            }
            fn __describe(_: &mut #private::core::fmt::Formatter<'_>) -> #private::core::fmt::Result {
                #private::no_value()
            }
            fn __decode(_: #private::u128) -> Self {
                #private::no_value()
            }
        }
    }
}

/// A compile-time check whose error underlines `guilty`.
fn assertion(
    private: &TokenStream,
    guilty: &impl ToTokens,
    condition: &TokenStream,
    message: &str,
) -> TokenStream {
    let span = located(guilty);
    let private = relocate(private, guilty);
    quote_spanned!(span=> #private::require(#condition, #message);)
}

/// Moves a path to the user's tokens, so that an error about it points there and only there.
fn relocate(path: &TokenStream, guilty: &impl ToTokens) -> TokenStream {
    let location = located(guilty);
    let moved = path.clone().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(location));
        token
    });
    moved.collect()
}

impl<'a> Model<'a> {
    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// Among the fields of all variants.
    fn index_of(&self, field: &Field<'_>) -> usize {
        self.fields().position(|other| std::ptr::eq(other.ty, field.ty)).expect("one of the fields")
    }

    /// The names of the type and const parameters.
    fn parameters(&self) -> Vec<&Ident> {
        let names = self.input.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        });
        names.collect()
    }

    /// Bounds the fields' types rather than the parameters, which need not have a rank themselves.
    fn bounded_generics(&self) -> Generics {
        let (private, mut generics) = (&self.settings.private, self.input.generics.clone());
        let names = self.parameters();
        for field in self.fields().filter(|field| mentions(field.ty.to_token_stream(), &names)) {
            let (ty, codec, predicates) =
                (field.ty, self.codec_type(field), &mut generics.make_where_clause().predicates);
            predicates.push(match (&field.codec, crate::syntax::array_parts(ty)) {
                (Codec::Own, _) => syn::parse_quote!(#ty: #private::Rank),
                (Codec::Skip, _) => syn::parse_quote!(#ty: #private::core::default::Default),
                (Codec::Digits { .. } | Codec::Ranked(_), Some((element, _))) => {
                    syn::parse_quote!(#element: #private::Element)
                }
                _ => syn::parse_quote!(#codec: #private::Codec<#ty>),
            });
        }
        generics
    }

    pub fn codec_type(&self, field: &Field<'_>) -> TokenStream {
        let private = relocate(&self.settings.private, field.ty);
        let span = located(field.ty);
        match &field.codec {
            Codec::Own | Codec::Faulty => quote_spanned!(span=> #private::Own),
            Codec::Skip => quote_spanned!(span=> #private::Skip),
            Codec::With(ranker) => quote_spanned!(span=> #private::With<#ranker>),
            Codec::Digits { radix, sum, budget } => {
                quote_spanned!(span=> #private::Digits<#radix, #sum, #budget>)
            }
            Codec::Interval(interval) => interval.codec(self.index_of(field), &private, span),
            Codec::Ranked(Ranked { ranker, values, form, .. }) => {
                let ranker = ranker_name(*ranker);
                match form {
                    Form::Direct => quote_spanned!(span=> #private::With<#ranker>),
                    Form::Labelled => quote_spanned!(span=> #private::Labelled<#ranker, #values>),
                }
            }
        }
    }

    /// The field's codec as a qualified path. Every use has one span, so an error shows once.
    pub fn codec(&self, field: &Field<'_>) -> TokenStream {
        let (private, ty, codec) =
            (relocate(&self.settings.private, field.ty), field.ty, self.codec_type(field));
        quote_spanned!(located(ty)=> <#codec as #private::Codec<#ty>>)
    }

    pub fn field_size(&self, field: &Field<'_>) -> TokenStream {
        let (span, codec) = (located(field.ty), self.codec(field));
        match &field.codec {
            Codec::Ranked(Ranked { link: Some(Link::SameParity { .. }), .. }) => {
                quote_spanned!(span=> #codec::SIZE / 2)
            }
            _ => quote_spanned!(span=> #codec::SIZE),
        }
    }

    /// Only the compiler knows how many values an element type has.
    fn element_check(&self, field: &Field<'_>) -> Option<TokenStream> {
        let (values, option) = match field.codec {
            Codec::Digits { radix, .. } => (u128::from(radix), "`radix`"),
            Codec::Ranked(Ranked { values, form: Form::Labelled, .. }) => {
                (values as u128, "`n`, or the length of `counts`")
            }
            _ => return None,
        };
        let (private, ty, codec) = (&self.settings.private, field.ty, self.codec(field));
        let message = format!(
            "the elements of `{}` must have exactly {values} values, or be integers that hold them; that number is {option}",
            field.label
        );
        Some(assertion(private, ty, &quote_spanned!(located(ty)=> #codec::ELEMENTS_FIT), &message))
    }

    /// What a linked field depends on: a parity or a mask of cells. `borrow` makes the locals references.
    fn link_value(&self, link: &Link, values: usize, borrow: Option<TokenStream>) -> TokenStream {
        let private = &self.settings.private;
        match link {
            Link::SameParity { field, path } => {
                let other = local(*field);
                quote!(#private::parity_of(&#other #(.#path)*))
            }
            Link::Disjoint { fields } => {
                let others = fields.iter().map(|&field| local(field));
                quote!(#(#private::cells_of(#values, #borrow #others))|*)
            }
        }
    }

    pub fn encode(&self, field: &Field<'_>, local: &Ident) -> TokenStream {
        let (private, codec) = (&self.settings.private, self.codec(field));
        let Codec::Ranked(Ranked { ranker, values, link: Some(link), .. }) = &field.codec else {
            return quote_spanned!(located(field.ty)=> #codec::encode::<__M>(#local));
        };
        let (ranker, codec, linked) =
            (ranker_name(*ranker), self.codec_type(field), self.link_value(link, *values, None));
        match link {
            Link::SameParity { .. } => {
                quote!(#private::encode_tied::<__M, #codec, _, _>(#local, #linked))
            }
            Link::Disjoint { .. } => {
                quote!(#private::encode_apart::<__M, #ranker, _, _, _>(#local, #values, #linked))
            }
        }
    }

    fn decode(&self, field: &Field<'_>, digit: &Ident) -> TokenStream {
        let (private, codec) = (&self.settings.private, self.codec(field));
        let Codec::Ranked(Ranked { ranker, values, link: Some(link), .. }) = &field.codec else {
            return quote_spanned!(located(field.ty)=> #codec::decode(#digit));
        };
        let (ranker, linked) =
            (ranker_name(*ranker), self.link_value(link, *values, Some(quote!(&))));
        let (ty, value) = (
            field.ty,
            match link {
                Link::SameParity { .. } => {
                    quote!(#private::decode_tied::<#ranker, _, _, _>(#digit, #linked))
                }
                Link::Disjoint { .. } => {
                    quote!(#private::decode_apart::<#ranker, _, _, _>(#digit, #linked))
                }
            },
        );
        quote!(#private::core::convert::identity::<#ty>(#value))
    }
}
