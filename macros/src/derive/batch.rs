//! Batches of a struct, ranked one field at a time.

use super::field::local;
use super::model::{Model, Variant};
use crate::syntax::located;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Model<'_> {
    /// The batch items of `Rank`, unless the fields differ between values or cannot be borrowed.
    pub fn batch_items(&self) -> Option<TokenStream> {
        let ([Variant { name: None, fields, .. }], false) = (&self.variants[..], self.packed)
        else {
            return None;
        };
        let private = &self.settings.private;
        let mut batches = Vec::new();
        let mut pushes = Vec::new();
        let mapped = |closure: TokenStream| quote!(#private::Iterator::map(#private::Clone::clone(&__values), #closure));
        for (index, field) in fields.iter().enumerate() {
            let codec = self.codec(field);
            let member = &field.member;
            let span = located(field.ty);
            if field.link.is_some() || self.colours(field).is_some() {
                let members = fields[..=index].iter().map(|field| &field.member);
                let locals = (0..=index).map(local);
                let size = self.field_size(field);
                let digit = self.encode(field, &local(index));
                let digits = mapped(
                    quote!(|__value: &Self| { #(let #locals = &__value.#members;)* #digit }),
                );
                pushes.push(quote!(#private::push_each::<__M>(#digits, __ranks, #size)));
            } else {
                let values = mapped(quote!(|__value: &'__a Self| &__value.#member));
                batches.push(quote_spanned!(span=> #codec::BATCHES));
                pushes.push(quote_spanned!(span=> #codec::push_many::<__M>(#values, __ranks)));
            }
        }
        (!batches.is_empty()).then(|| quote! {
            const __BATCHES: #private::bool = #(#batches)|*;

            #[inline(always)]
            fn __push_many<'__a, __M: #private::Mode>(__values: impl #private::Iterator<Item = &'__a Self> + #private::Clone, __ranks: &mut [#private::u64]) -> #private::bool
            where Self: '__a {
                #(#pushes)&&*
            }
        })
    }
}
