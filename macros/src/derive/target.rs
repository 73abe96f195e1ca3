//! Code that asks an earlier field for its cells or its parity.

use super::field::{Codec, Field, Target, member_name};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;

/// Gives an expression that borrows the field with this index.
pub type Access<'a> = &'a dyn Fn(usize) -> TokenStream;

/// How the runtime's paths name a field: the 64-bit FNV-1a hash of its name.
pub fn hashed(member: &Member) -> u64 {
    permrank_runtime::__expansion::name_hash(&member_name(member))
}

impl Target {
    fn ask(
        &self,
        question: &TokenStream,
        fields: &[Field<'_>],
        access: Access<'_>,
        private: &TokenStream,
    ) -> TokenStream {
        let codec = fields[self.field].as_trait("Codec", private);
        let value = access(self.field);
        let path = self.path.iter().map(hashed);
        quote!(#codec::ask(#value, &[#(#path),*], #private::Question::#question))
    }

    /// An `Option<Area>` of the cells that it takes or avoids.
    pub fn area(&self, fields: &[Field<'_>], private: &TokenStream) -> TokenStream {
        let field = &fields[self.field];
        let path = self.path.iter().map(hashed);
        let codec = field.as_trait("Codec", private);
        match field.avoided().map(|target| target.area(fields, private)) {
            _ if !self.path.is_empty() => quote!(#private::area_at(#codec::PARTS, &[#(#path),*])),
            Some(avoided) => quote!(#private::Area::joined(#codec::AREA, #avoided)),
            None => quote!(#codec::AREA),
        }
    }

    /// The number of those cells, as a constant.
    pub fn pieces(&self, fields: &[Field<'_>], private: &TokenStream) -> TokenStream {
        let area = self.area(fields, private);
        quote!(const { #private::Area::pieces(#area) })
    }

    /// The mask of those cells.
    pub fn cells(
        &self,
        fields: &[Field<'_>],
        access: Access<'_>,
        private: &TokenStream,
    ) -> TokenStream {
        let own = self.ask(&quote!(Cells), fields, access, private);
        let avoided = fields[self.field].avoided().filter(|_| self.path.is_empty());
        let avoided = avoided.map(|target| target.cells(fields, access, private)).into_iter();
        quote!(#own.unwrap_or(0) #(| #avoided)*)
    }

    /// The number of those cells, if the macro can see it.
    pub fn literal_pieces(&self, fields: &[Field<'_>]) -> Option<usize> {
        let field = &fields[self.field];
        let own = match &field.codec {
            Codec::Own | Codec::Interval(_) if self.path.is_empty() => 1,
            Codec::Ranked(ranked) if self.path.is_empty() => ranked.pieces.as_ref()?.literal()?,
            _ => return None,
        };
        Some(own + field.avoided().map_or(Some(0), |target| target.literal_pieces(fields))?)
    }

    pub fn parity(
        &self,
        fields: &[Field<'_>],
        access: Access<'_>,
        private: &TokenStream,
    ) -> TokenStream {
        let value = access(self.field);
        let path = &self.path;
        let answer = self.ask(&quote!(Parity), fields, access, private);
        let plain = quote!(#private::parity_of(&(*#value) #(.#path)*));
        match &fields[self.field].codec {
            Codec::Ranked(ranked) if path.is_empty() && ranked.is_plain_array() => plain,
            _ => quote!(#private::parity_from(#answer, || #plain)),
        }
    }
}
