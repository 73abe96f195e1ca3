//! Numbering the variants of an enum. A *unit* is a variant without fields.
//!
//! Whatever names every variant is emitted once, as a private item of the type. `Rank` and the
//! `const fn` both use those items, which halves the compiler's work on a long enum.

use super::model::{Model, Variant};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl<'a> Model<'a> {
    pub fn units(&self) -> impl Iterator<Item = &Variant<'a>> {
        self.variants.iter().filter(|variant| variant.fields.is_empty())
    }

    pub fn with_fields(&self) -> impl Iterator<Item = &Variant<'a>> {
        self.variants.iter().filter(|variant| !variant.fields.is_empty())
    }

    /// Whether there are several variants, and they can differ in size.
    pub fn has_layout(&self) -> bool {
        self.variants.len() > 1 && self.with_fields().next().is_some()
    }

    pub fn variant_size(&self, variant: &Variant<'_>) -> TokenStream {
        let private = &self.settings.private;
        let sizes = variant.fields.iter().map(|field| self.field_size(field));
        quote!(#private::product(&[#(#sizes),*]))
    }

    /// The count, as a `u128`.
    pub fn size(&self) -> TokenStream {
        match self.with_fields().next() {
            Some(_) if self.has_layout() => quote!(Self::__PERMRANK_LAYOUT.count),
            Some(only) => self.variant_size(only),
            None => (self.variants.len() as u128).into_token_stream(),
        }
    }

    /// The items that the bodies call, for an inherent `impl`.
    pub fn variant_items(&self) -> TokenStream {
        [self.layout(), self.index_function(), self.unit_function()].into_iter().flatten().collect()
    }

    fn layout(&self) -> Option<TokenStream> {
        let private = &self.settings.private;
        let mut sizes = Vec::new();
        for (index, variant) in self.variants.iter().enumerate() {
            if !variant.fields.is_empty() {
                let size = self.variant_size(variant);
                sizes.push(quote!((#index, #size)));
            }
        }

        let all = self.variants.len();
        let len = sizes.len();
        self.has_layout().then(|| {
            quote! {
                const __PERMRANK_LAYOUT: &'static #private::Variants<#all, #len> =
                    &#private::Variants::new([#(#sizes),*]);
            }
        })
    }

    /// The `match` becomes the discriminant, and takes no branch. A skipped variant gives 0.
    fn index_function(&self) -> Option<TokenStream> {
        let private = &self.settings.private;
        let paths = self.variants.iter().map(|variant| &variant.path);
        let indices = 0..self.variants.len();
        let skipped = (!self.skipped.is_empty()).then(|| quote!(_ => 0,));
        (self.variants.len() > 1).then(|| {
            quote! {
                #[inline(always)]
                const fn __permrank_index(&self) -> #private::usize {
                    match *self { #(#paths { .. } => #indices,)* #skipped }
                }
            }
        })
    }

    /// With nothing but units in its arms, the `match` becomes arithmetic or a table.
    fn unit_function(&self) -> Option<TokenStream> {
        let private = &self.settings.private;
        let numbers = (0..).map(Literal::u32_suffixed);
        let paths = self.units().map(|variant| &variant.path);
        self.units().next().map(|_| {
            quote! {
                #[inline(always)]
                const fn __permrank_unit(__number: #private::u32) -> Self {
                    match __number { #(#numbers => #paths {},)* _ => #private::no_value() }
                }
            }
        })
    }
}
