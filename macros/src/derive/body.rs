//! The bodies that rank and unrank a whole type, given what to do with each field.

use super::field::{Field, local};
use super::model::{Model, Variant};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

impl Model<'_> {
    fn is_fieldless(&self) -> bool {
        self.variants.iter().all(|variant| variant.fields.is_empty())
    }

    fn variant_size(&self, variant: &Variant<'_>) -> TokenStream {
        let private = &self.settings.private;
        let sizes = variant.fields.iter().map(|field| self.field_size(field));
        quote!(#private::product(&[#(#sizes),*]))
    }

    pub fn size(&self) -> TokenStream {
        let (private, count) = (&self.settings.private, self.variants.len() as u128);
        let sizes = self.variants.iter().map(|variant| self.variant_size(variant));
        if self.is_fieldless() { quote!(#count) } else { quote!(#private::sum(&[#(#sizes),*])) }
    }

    /// A statement that binds `__starts`, where variants can differ in size.
    fn starts(&self) -> Option<TokenStream> {
        let private = &self.settings.private;
        let sizes = self.variants.iter().map(|variant| self.variant_size(variant));
        (self.variants.len() > 1 && !self.is_fieldless())
            .then(|| quote!(let __starts = const { &#private::starts([#(#sizes),*]) };))
    }

    /// The rank of `self` as a `u128`. `digit` ranks the field in a local, and `refuse` is for a
    /// skipped variant of that name.
    pub fn rank_body(
        &self,
        digit: &dyn Fn(&Field<'_>, &Ident) -> TokenStream,
        refuse: &dyn Fn(&str) -> TokenStream,
    ) -> TokenStream {
        let (private, starts) = (&self.settings.private, self.starts());
        let arms = self.variants.iter().enumerate().map(|(index, Variant { path, fields, .. })| {
            let (members, locals): (Vec<_>, Vec<_>) = fields.iter().enumerate().map(|(i, field)| (&field.member, local(i))).unzip();
            let (binding, borrows) = match self.packed {
                true => (None, quote!(#(let #locals = &#locals;)*)),
                false => (Some(quote!(ref)), TokenStream::new()),
            };
            let pushes = fields.iter().zip(&locals).map(|(field, local)| {
                let (size, digit) = (self.field_size(field), digit(field, local));
                quote!(let __rank = #private::push(__rank, #size, #digit);)
            });
            let total = match (&starts, index as u128) {
                (Some(_), _) => quote!(__rank.wrapping_add(__starts[#index])),
                (None, 0) => quote!(__rank),
                (None, index) => return quote!(#path {} => #index,),
            };
            quote!(#path { #(#members: #binding #locals),* } => { #borrows let __rank = 0u128; #(#pushes)* #total })
        });
        let (paths, refusals): (Vec<_>, Vec<_>) =
            self.skipped.iter().map(|(path, name)| (path, refuse(name))).unzip();
        quote!({ #starts match *self { #(#arms)* #(#paths { .. } => #refusals,)* } })
    }

    /// The value for `__rank`, a `u128` that is in range. `value` unranks a field from a digit.
    pub fn unrank_body(&self, value: &dyn Fn(&Field<'_>, &Ident) -> TokenStream) -> TokenStream {
        let (private, starts) = (&self.settings.private, self.starts());
        let Some((last, others)) = self.variants.split_last() else {
            return quote!(#private::no_value());
        };
        if self.is_fieldless() {
            // With every variant listed, the compiler sees that the rank is the discriminant.
            let indices = (0..).map(Literal::u32_suffixed);
            let paths = self.variants.iter().map(|variant| &variant.path);
            return quote!(match __rank as #private::u32 { #(#indices => #paths {},)* _ => #private::no_value() });
        }
        let build = |index: usize, variant: &Variant<'_>| {
            let (Variant { path, fields, .. }, total) = (variant, self.variant_size(variant));
            let (members, locals): (Vec<_>, Vec<_>) =
                fields.iter().enumerate().map(|(i, field)| (&field.member, local(i))).unzip();
            let offset = starts.as_ref().map(|_| quote!(- __starts[#index]));
            // What is left after the other fields is the first one's digit.
            let pops = fields.iter().zip(&locals).enumerate().rev().map(|(i, (field, local))| {
                let size = self.field_size(field);
                if i == 0 {
                    quote!(let #local = __rank;)
                } else {
                    quote!(let #local = #private::pop(&mut __rank, const { #total }, #size);)
                }
            });
            let values = fields.iter().zip(&locals).map(|(field, local)| value(field, local));
            let mutable = (fields.len() > 1).then(|| quote!(mut));
            quote!({ let #mutable __rank = __rank #offset; #(#pops)* #(let #locals = #values;)* #path { #(#members: #locals),* } })
        };
        let nexts = 1..=others.len();
        let builds = others.iter().enumerate().map(|(index, variant)| build(index, variant));
        let last = build(others.len(), last);
        quote!({ #starts #(if __rank < __starts[#nexts] { return #builds; })* #last })
    }
}
