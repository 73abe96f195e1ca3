//! The size, rank and value of one field, given the earlier ones that it is linked to.

use super::colours::Colours;
use super::field::{Codec, Field, Link, Ranked, Target, local};
use super::links::OVERLAPPING_CELLS;
use super::model::{Model, Variant};
use super::target::hashed;
use crate::syntax::{located, relocate};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

impl<'a> Model<'a> {
    /// The fields of its variant.
    fn siblings(&self, field: &Field<'_>) -> &[Field<'a>] {
        &self.variants[field.variant].fields
    }

    fn index(&self, field: &Field<'_>) -> usize {
        self.siblings(field).iter().take_while(|other| !std::ptr::eq(other.ty, field.ty)).count()
    }

    pub fn colours(&self, field: &Field<'_>) -> Option<Colours<'_, 'a>> {
        Colours::around(self.siblings(field), self.index(field), &self.settings.private)
    }

    pub fn field_size(&self, field: &Field<'_>) -> TokenStream {
        if let Some(colours) = self.colours(field) {
            return colours.size();
        }

        let span = located(field.ty);
        let codec = self.codec(field);
        let private = &self.settings.private;
        match (&field.link, &field.codec) {
            (Some(Link::SameParity(_)), _) => quote_spanned!(span=> #codec::SIZE / 2),
            (Some(Link::Disjoint(target)), Codec::Own | Codec::Interval(_)) => {
                let pieces = target.pieces(self.siblings(field), private);
                quote_spanned!(span=> #codec::SIZE.saturating_sub(#pieces as #private::u128))
            }
            _ => quote_spanned!(span=> #codec::SIZE),
        }
    }

    pub fn link_check(&self, field: &Field<'_>) -> TokenStream {
        let mut checks = if let Codec::Ranked(ranked) = &field.codec {
            ranked.assertions.clone()
        } else {
            TokenStream::new()
        };

        checks.extend(self.colours(field).and_then(|colours| colours.check()));
        if let Some(target) = field.avoided() {
            let private = relocate(&self.settings.private, field.ty);
            let own = field.as_trait("Avoids", &self.settings.private);
            let earlier = target.area(self.siblings(field), &private);
            checks.extend(
                quote_spanned!(located(field.ty)=> #private::Area::check(#own::BOARD, #earlier, #OVERLAPPING_CELLS);),
            );
        }
        checks
    }

    /// A closure from a reference to the field to its parity.
    fn own_parity(&self, field: &Field<'_>) -> TokenStream {
        let fields = self.siblings(field);
        let ty = field.ty;
        let itself = Target { field: self.index(field), path: Vec::new() };
        let parity = itself.parity(fields, &|_| quote!(__perm), &self.settings.private);
        quote!(|__perm: &#ty| #parity)
    }

    /// The locals hold references.
    pub fn encode(&self, field: &Field<'_>, value: &Ident) -> TokenStream {
        let private = &self.settings.private;
        let codec = self.codec(field);
        let fields = self.siblings(field);
        let access = &|index: usize| quote::ToTokens::into_token_stream(local(index));

        let alone = match &field.link {
            None | Some(Link::SecondColour(_)) => {
                quote_spanned!(located(field.ty)=> #codec::encode::<__M>(#value))
            }
            Some(Link::SameParity(target)) => {
                let codec = &field.codec_type;
                let own = self.own_parity(field);
                let wanted = target.parity(fields, access, private);
                quote!(#private::encode_tied::<__M, #codec, _>(#value, #own, #wanted))
            }
            Some(Link::Disjoint(target)) => {
                let codec = field.as_trait("Avoids", private);
                let taken = target.cells(fields, access, private);
                let pieces = target.pieces(self.siblings(field), private);
                quote!(#codec::encode_apart::<__M>(#value, #taken, #pieces))
            }
        };
        self.colours(field).map(|colours| colours.encode(&alone, access)).unwrap_or(alone)
    }

    /// Statements that move the field's digit from the end of `__rank` to `digit`.
    pub fn pop(&self, field: &Field<'_>, digit: &Ident) -> TokenStream {
        let private = &self.settings.private;
        let total = self.variant_size(&self.variants[field.variant]);
        let size = self.field_size(field);
        quote! {
            let mut __rank = __rank;
            let #digit = #private::pop(&mut __rank, const { #total }, #size);
        }
    }

    /// The locals of earlier fields hold their values.
    pub fn decode(&self, field: &Field<'_>, digit: &Ident) -> TokenStream {
        let private = &self.settings.private;
        let codec = self.codec(field);
        let fields = self.siblings(field);
        let ty = field.ty;
        let access = &|index: usize| {
            let value = local(index);
            quote!(&#value)
        };
        if let Some(colours) = self.colours(field) {
            return colours.decode(access);
        }

        match (&field.link, &field.codec) {
            (None | Some(Link::SecondColour(_)), _) => {
                quote_spanned!(located(ty)=> #codec::decode(#digit))
            }
            (Some(Link::SameParity(target)), Codec::Ranked(ranked @ Ranked { ranker, .. }))
                if ranked.is_plain_array() =>
            {
                let wanted = target.parity(fields, access, private);
                quote!(#private::core::convert::identity::<#ty>(#private::decode_tied::<#ranker, _, _, _>(#digit, #wanted)))
            }
            (Some(Link::SameParity(target)), _) => {
                let codec = &field.codec_type;
                let own = self.own_parity(field);
                let wanted = target.parity(fields, access, private);
                quote!(#private::decode_tied_by_trial::<#codec, _>(#digit, #own, #wanted))
            }
            (Some(Link::Disjoint(target)), _) => {
                let codec = field.as_trait("Avoids", private);
                let taken = target.cells(fields, access, private);
                let pieces = target.pieces(self.siblings(field), private);
                quote!(#codec::decode_apart(#digit, #taken, #pieces))
            }
        }
    }

    /// The runtime's `Part` for one of a variant's fields.
    pub fn part(&self, fields: &[Field<'_>], index: usize) -> TokenStream {
        let private = &self.settings.private;
        let field = &fields[index];
        let position =
            fields[..index].iter().filter(|field| !matches!(field.codec, Codec::Skip)).count();
        let area = Target { field: index, path: Vec::new() }.area(fields, private);
        let name = hashed(&field.member);
        let codec = self.codec(field);
        quote!(#private::Part { name: #name, position: #private::Some(#position), area: #area, parts: #codec::PARTS })
    }

    /// The items of `Rank` through which the fields of other types link to those of a struct.
    pub fn part_items(&self) -> Option<TokenStream> {
        let ([Variant { name: None, fields, .. }], private) =
            (&self.variants[..], &self.settings.private)
        else {
            return None;
        };
        let access = &|index: usize| {
            let member = &fields[index].member;
            if self.packed { quote!(&{ self.#member }) } else { quote!(&self.#member) }
        };
        let part = |(index, field): (usize, &Field<'_>)| {
            let name = hashed(&field.member);
            let codec = self.codec(field);
            let value = access(index);
            let itself = Target { field: index, path: Vec::new() };
            let with_avoided = field.avoided().map(|_| {
                let cells = itself.cells(fields, access, private);
                quote!([#name] if __question == #private::Question::Cells => #private::Some(#cells),)
            });
            (
                self.part(fields, index),
                quote!(#with_avoided [#name, __rest @ ..] => #codec::ask(#value, __rest, __question),),
            )
        };
        let (parts, arms): (Vec<_>, Vec<_>) = fields.iter().enumerate().map(part).unzip();
        (!parts.is_empty()).then(|| quote! {
            const __PARTS: &'static [#private::Part] = &[#(#parts),*];

            #[inline(always)]
            fn __ask(&self, __path: &[#private::u64], __question: #private::Question) -> #private::Option<#private::u128> {
                match __path { #(#arms)* _ => #private::None }
            }
        })
    }
}
