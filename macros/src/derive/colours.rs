//! Two masks of any size on one board. The second field's digit holds both, and the first has none.

use super::field::{Codec, Field, Link, Ranked, local};
use super::links::OTHER_CELLS;
use super::target::Access;
use permrank_runtime::SubsetOrder;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

pub struct Colours<'f, 'a> {
    fields: &'f [Field<'a>],
    /// The indices of the two masks.
    first: usize,
    second: usize,
    /// Whether it was found from the first mask.
    is_first: bool,
    private: &'f TokenStream,
}

impl<'f, 'a> Colours<'f, 'a> {
    /// The pair that the field at `index` belongs to.
    pub fn around(fields: &'f [Field<'a>], index: usize, private: &'f TokenStream) -> Option<Self> {
        fields.iter().enumerate().find_map(|(second, field)| match &field.link {
            Some(Link::SecondColour(target)) if index == second || index == target.field => {
                Some(Self {
                    fields,
                    first: target.field,
                    second,
                    is_first: index != second,
                    private,
                })
            }
            _ => None,
        })
    }

    /// The type for a mask's cells, and whether its bit 0 counts most.
    fn mask(&self, index: usize) -> (Option<&TokenStream>, bool) {
        match &self.fields[index].codec {
            Codec::Ranked(Ranked { board, any_size, .. }) => {
                (Some(&board.ends), *any_size == Some(SubsetOrder::Lex))
            }
            _ => (None, false),
        }
    }

    fn codec(&self) -> TokenStream {
        let (_, is_first_mirrored) = self.mask(self.first);
        let (cells, is_second_mirrored) = self.mask(self.second);
        let private = self.private;
        quote!(<#private::Colours<#cells, #is_first_mirrored, #is_second_mirrored>>)
    }

    /// The number of cells that both masks avoid.
    fn pieces(&self) -> TokenStream {
        let avoided = self.fields[self.first].avoided();
        avoided.map_or(quote!(0), |target| target.pieces(self.fields, self.private))
    }

    /// The mask of those cells.
    fn taken(&self, access: Access<'_>) -> TokenStream {
        let avoided = self.fields[self.first].avoided();
        avoided.map_or(quote!(0), |target| target.cells(self.fields, access, self.private))
    }

    pub fn size(&self) -> TokenStream {
        let codec = self.codec();
        let pieces = self.pieces();
        let own = self.fields[if self.is_first { self.first } else { self.second }]
            .as_trait("Codec", self.private);
        // A field's own size is where its type is checked.
        let size = if self.is_first { quote!(1) } else { quote!(#codec::size(#pieces)) };
        quote!(const { let _ = #own::SIZE; #size })
    }

    pub fn check(&self) -> Option<TokenStream> {
        let codec = self.codec();
        let (cells, _) = self.mask(self.first);
        let span = crate::syntax::located(self.fields[self.second].ty);
        (!self.is_first).then(|| quote_spanned!(span=> #codec::check::<#cells>(#OTHER_CELLS);))
    }

    /// `alone` is the field's digit if it had no partner, which checks the first mask.
    pub fn encode(&self, alone: &TokenStream, access: Access<'_>) -> TokenStream {
        if self.is_first {
            return quote!(#alone.map(|_| 0u128));
        }
        let codec = self.codec();
        let taken = self.taken(access);
        let pieces = self.pieces();
        let [first, second] = [self.first, self.second].map(access);
        quote!(#codec::encode::<__M>(#first, #second, #taken, #pieces))
    }

    /// What `decode` is bound to. The first field's value comes with the second's mask, in place of its digit.
    pub fn pattern(&self) -> TokenStream {
        let first = local(self.first);
        let second = local(self.second);
        if self.is_first { quote!((#first, #second)) } else { quote!(#second) }
    }

    pub fn decode(&self, access: Access<'_>) -> TokenStream {
        let codec = self.codec();
        let second = local(self.second);
        if !self.is_first {
            return quote!(#codec::narrowed(#second));
        }

        let unused = local(self.first);
        let taken = self.taken(access);
        let pieces = self.pieces();
        quote!({ let _ = #unused; #codec::decode(#second, #taken, #pieces) })
    }
}
