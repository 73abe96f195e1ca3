//! The bodies that rank and unrank a whole type, given what to do with each field.

use super::field::{Field, local};
use super::model::{Model, Variant};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// Code for a field, given the local that borrows it or that holds its digit.
pub type FieldCode<'c> = &'c dyn Fn(&Field<'_>, &Ident) -> TokenStream;

impl Model<'_> {
    /// The rank of `self` as a `u128`. `digit` ranks a field, and `refuse` is for a skipped variant
    /// of that name.
    pub fn rank_body(
        &self,
        digit: FieldCode<'_>,
        refuse: &dyn Fn(&str) -> TokenStream,
    ) -> TokenStream {
        let private = &self.settings.private;
        let refusals = self.skipped.iter().map(|(path, name)| {
            let refusal = refuse(name);
            quote!(#path { .. } => #refusal,)
        });

        // Of two variants, each arm adds its own start. The compiler then makes one choice, and needs no load.
        if let [first, second] = &self.variants[..]
            && self.has_layout()
        {
            let [(first, rank), (second, offset)] =
                [first, second].map(|it| self.rank_arm(it, digit));
            return quote!(match *self {
                #first => #rank,
                #second => #private::u128::wrapping_add(#offset, Self::__PERMRANK_LAYOUT.starts[1]),
                #(#refusals)*
            });
        }

        let arms = self.with_fields().map(|variant| self.rank_arm(variant, digit));
        let arms = arms.map(|(pattern, rank)| quote!(#pattern => #rank));
        let units = self.units().next().map(|_| quote!(_ => 0u128,));
        let of_fields = quote!(match *self { #(#arms)* #(#refusals)* #units });
        if self.variants.len() <= 1 {
            return of_fields;
        }

        let start = match self.has_layout() {
            true => quote!(Self::__PERMRANK_LAYOUT.starts[Self::__permrank_index(self)]),
            false => quote!(Self::__permrank_index(self) as #private::u128),
        };
        quote!(#private::u128::wrapping_add(#of_fields, #start))
    }

    /// Gives the pattern of a variant, and the block that ranks its fields.
    fn rank_arm(
        &self,
        Variant { path, fields, .. }: &Variant<'_>,
        digit: FieldCode<'_>,
    ) -> (TokenStream, TokenStream) {
        let private = &self.settings.private;
        let members = fields.iter().map(|field| &field.member);
        let locals: Vec<Ident> = (0..fields.len()).map(local).collect();

        // A packed field cannot be borrowed, so its copy is.
        let binding = (!self.packed).then(|| quote!(ref));
        let borrows = self.packed.then(|| quote!(#(let #locals = &#locals;)*));

        let pushes = fields.iter().zip(&locals).map(|(field, local)| {
            let size = self.field_size(field);
            let digit = digit(field, local);
            quote!(let __rank = #private::push(__rank, #size, #digit);)
        });
        let rank = quote!({
            #borrows
            let __rank = 0u128;
            #(#pushes)*
            __rank
        });
        (quote!(#path { #(#members: #binding #locals),* }), rank)
    }

    /// The value for `__rank`, which is in range and has the type `word`. `pop` gives the statements that
    /// move a field's digit from the end of `__rank` to its local, and `value` unranks that digit.
    pub fn unrank_body(
        &self,
        word: &TokenStream,
        pop: FieldCode<'_>,
        value: FieldCode<'_>,
    ) -> TokenStream {
        let private = &self.settings.private;
        let unit = match self.units().next() {
            Some(_) => quote!(Self::__permrank_unit(__rank as #private::u32)),
            None => quote!(#private::no_value()),
        };
        let mut builds = self.with_fields().map(|variant| self.build(variant, pop, value));
        if !self.has_layout() {
            return builds.next().unwrap_or(unit);
        }

        let numbers = (0..).map(Literal::u32_suffixed);
        quote!(match Self::__PERMRANK_LAYOUT.holder(__rank as #private::u128) {
            #private::Holder::Unit(__rank) => #unit,
            #private::Holder::WithFields(__number, __rank) => {
                let __rank = __rank as #word;
                match __number {
                    #(#numbers => #builds,)*
                    _ => #private::no_value(),
                }
            }
        })
    }

    /// The value of a variant with fields, from `__rank` among its own ranks.
    fn build(
        &self,
        variant: &Variant<'_>,
        pop: FieldCode<'_>,
        value: FieldCode<'_>,
    ) -> TokenStream {
        let Variant { path, fields, .. } = variant;
        let members = fields.iter().map(|field| &field.member);
        let locals: Vec<Ident> = (0..fields.len()).map(local).collect();

        let pops = fields.iter().zip(&locals).skip(1).rev().map(|(field, local)| pop(field, local));
        // What is left after the other fields is the first one's digit.
        let first = &locals[0];

        let values = fields.iter().zip(&locals).map(|(field, local)| {
            let pattern = self.colours(field).map_or(quote!(#local), |colours| colours.pattern());
            let value = value(field, local);
            quote!(let #pattern = #value;)
        });
        quote!({
            #(#pops)*
            let #first = __rank;
            #(#values)*
            #path { #(#members: #locals),* }
        })
    }
}
