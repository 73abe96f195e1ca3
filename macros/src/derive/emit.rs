//! The implementation of `Rank`.

use super::field::{Codec, Field, Form, Ranked, ranker_name};
use super::model::{Model, Settings};
use crate::plan::emit::hidden_ranker;
use crate::syntax::{Word, allowing_deprecated, assertion, copy_of, located, mentions, relocate};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, GenericParam, Generics, Result};

/// Of the four items that every `Rank` has.
struct Bodies {
    size: TokenStream,
    rank: TokenStream,
    unrank: TokenStream,
    description: TokenStream,
}

impl Bodies {
    fn by_ranker(ranker: &syn::Type, private: &TokenStream) -> Self {
        let private = relocate(private, ranker);
        let span = located(ranker);
        let codec = quote_spanned!(span=> <#private::With<#ranker> as #private::Codec<Self>>);
        Self {
            size: quote!(#codec::SIZE),
            rank: quote!(#codec::encode::<__M>(self)),
            unrank: quote!(#codec::decode(__rank)),
            description: quote!(#codec::describe(__f)),
        }
    }

    fn by_fields(model: &Model<'_>) -> Self {
        let private = &model.settings.private;
        let size = model.size();
        let checks = model
            .fields()
            .flat_map(|field| [model.element_check(field), Some(model.link_check(field))]);
        let digit = |field: &Field<'_>, local: &Ident| {
            let digit = model.encode(field, local);
            let label = &field.label;
            quote!(__M::in_field(#digit, #label)?)
        };

        let rank =
            model.rank_body(&digit, &|name| quote!(return #private::skipped_variant::<__M>(#name)));
        Self {
            size: quote!({ #(#checks)* #size }),
            rank: if model.variants.is_empty() { rank } else { quote!(#private::Ok(#rank)) },
            unrank: model.unrank_body(
                &quote!(#private::u128),
                &|field, digit| model.pop(field, digit),
                &|field, digit| model.decode(field, digit),
            ),
            description: model.description(),
        }
    }
}

pub fn implementation(model: &Model<'_>) -> Result<TokenStream> {
    let name = &model.input.ident;
    let Settings { private, repr, .. } = model.settings;
    let generics = model.bounded_generics();
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let rankers = model
        .rankers
        .iter()
        .enumerate()
        .map(|(index, plan)| hidden_ranker(plan, &ranker_name(index), private));
    let rank_type = repr.path(private);
    let const_fns = model.const_fns()?;
    let constants = model.scope.definitions();
    let Bodies { size, rank, unrank, description } = match &model.settings.with {
        Some(ranker) => Bodies::by_ranker(ranker, private),
        None => Bodies::by_fields(model),
    };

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

    let batch_items = model.batch_items();
    let part_items = model.part_items();
    let lost_field = model.lost_field();
    let variant_items = model.variant_items();
    let allowance = allowing_deprecated(model.input);
    Ok(quote! {
        #allowance
        const _: () = {
            #(#rankers)*
            #constants
            #early_check

            #[automatically_derived]
            impl #parameters #name #arguments #bounds {
                #variant_items
            }

            #[automatically_derived]
            impl #parameters #private::Derived for #name #arguments #bounds {}

            #[automatically_derived]
            impl #parameters #private::Rank for #name #arguments #bounds {
                type Repr = #rank_type;
                const COUNT: #rank_type = {
                    let __size = <Self as #private::Rank>::__SIZE;
                    #count_check
                    __size as #rank_type
                };
                const __SIZE: #private::u128 = #size;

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
                #part_items
                #lost_field
            }

            #const_fns
        };
    })
}

/// Reports the errors, and stands in for the implementation so that uses of the type add none.
pub fn stub(
    input: &DeriveInput,
    Settings { private, repr, .. }: &Settings,
    error: Error,
) -> TokenStream {
    let name = &input.ident;
    let rank_type = repr.path(private);
    let (parameters, arguments, bounds) = input.generics.split_for_impl();

    // The compiler does not evaluate a function with an error in it, so a `#[lookup]` stays quiet.
    let mut errors = error.into_iter().map(Error::into_compile_error);
    let first = errors.next();
    quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #bounds {
            pub const fn const_unrank(_: #rank_type) -> Self { (#first) }
            pub const fn const_rank(&self) -> #rank_type { 0 }
        }
        #(#errors)*

        #[automatically_derived]
        impl #parameters #private::Derived for #name #arguments #bounds {}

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

impl<'a> Model<'a> {
    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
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
        let private = &self.settings.private;
        let where_clause = self.input.generics.where_clause.as_ref().map(copy_of);
        let mut generics = Generics { where_clause, ..copy_of(&self.input.generics) };
        let names = self.parameters();

        for field in self.fields().filter(|field| mentions(field.ty.to_token_stream(), &names)) {
            let ty = field.ty;
            let codec = &field.codec_type;
            let predicates = &mut generics.make_where_clause().predicates;
            let element = match &field.codec {
                Codec::Digits { dimensions, .. }
                | Codec::Ranked(Ranked {
                    dimensions,
                    form: Form::Direct | Form::Labelled | Form::Board { is_ranged: false },
                    ..
                }) => dimensions.element(ty),
                _ => None,
            };

            predicates.push(match (&field.codec, element) {
                (Codec::Own, _) => syn::parse_quote!(#ty: #private::Rank),
                (Codec::Skip, _) => syn::parse_quote!(#ty: #private::core::default::Default),
                (_, Some(element)) => syn::parse_quote!(#element: #private::Element),
                _ if self.scope.has_type_parameter(ty) || matches!(field.codec, Codec::With(_)) => {
                    syn::parse_quote!(#codec: #private::Codec<#ty>)
                }
                _ => continue,
            });
        }
        generics
    }

    pub fn codec(&self, field: &Field<'_>) -> TokenStream {
        field.as_trait("Codec", &self.settings.private)
    }

    /// Gives the item of `Rank` that names a skipped field with data, unless no field can be or hold one.
    fn lost_field(&self) -> Option<TokenStream> {
        let private = &self.settings.private;
        let lost_in = |field: &Field<'_>| match field.codec {
            Codec::Skip => {
                let Field { ty, label, .. } = field;
                Some(quote!(#private::lost_unless_empty::<#ty>(#label)))
            }
            Codec::Own | Codec::Digits { .. } | Codec::Ranked(_) => {
                let codec = self.codec(field);
                Some(quote_spanned!(located(field.ty)=> #codec::LOST_FIELD))
            }
            Codec::With(_) | Codec::Interval(_) | Codec::Faulty => None,
        };

        let fields: Vec<TokenStream> = self.fields().filter_map(lost_in).collect();
        (!fields.is_empty()).then(|| {
            quote!(const __LOST_FIELD: #private::LostField = #private::first_lost(&[#(#fields),*]);)
        })
    }

    /// Only the compiler knows how many values an element type has.
    fn element_check(&self, field: &Field<'_>) -> Option<TokenStream> {
        let (values, option) = match &field.codec {
            Codec::Digits { radix, .. } => (radix.literal().map(|radix| radix as u128), "`radix`"),
            Codec::Ranked(Ranked {
                board,
                form: Form::Labelled | Form::Ranged | Form::Board { .. },
                ..
            }) => (board.literal.map(|board| board.1), "`n`, or the length of `counts`"),
            _ => return None,
        };

        let private = &self.settings.private;
        let ty = field.ty;
        let codec = self.codec(field);
        let values = values.map_or("n".to_owned(), |values| values.to_string());
        let message = format!(
            "the elements of `{}` must have exactly {values} values, or be integers that hold them; that number is {option}. \
             If their type wraps an integer, bound that with `#[rank(range = 0..{values})]`",
            field.label
        );
        Some(assertion(private, ty, &quote_spanned!(located(ty)=> #codec::ELEMENTS_FIT), &message))
    }
}
