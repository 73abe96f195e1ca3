//! What a field's `#[rank(...)]` says it holds.

use super::board::Dimensions;
use super::interval::Interval;
use crate::size::Size;
use crate::syntax::{located, relocate};
use permrank_runtime::SubsetOrder;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::ext::IdentExt;
use syn::{Member, Type};

pub struct Field<'a> {
    pub member: Member,
    /// The index of its variant in the model.
    pub variant: usize,
    pub ty: &'a Type,
    /// How errors name it.
    pub label: String,
    pub codec: Codec,
    pub link: Option<Link>,
    /// The runtime's type for `codec`. Its tokens point at the field, so that an error shows there once.
    pub codec_type: TokenStream,
}

pub enum Codec {
    Own,
    Skip,
    With(Box<Type>),
    Digits {
        radix: Size,
        spec: TokenStream,
        dimensions: Dimensions,
    },
    Interval(Interval),
    Ranked(Ranked),
    /// Its error is already reported.
    Faulty,
}

pub struct Ranked {
    /// The ranker's type. With `disjoint_from`, it has only the free cells.
    pub ranker: TokenStream,
    /// The field's values, or its bits.
    pub board: Interval,
    pub form: Form,
    pub dimensions: Dimensions,
    /// How many distinct values the field holds, if they are always distinct.
    pub pieces: Option<Size>,
    pub is_permutation: bool,
    /// The order, if the field is a mask of any size.
    pub any_size: Option<SubsetOrder>,
    /// What only the compiler can check.
    pub assertions: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The field's type, or with rows its flat form, is the ranker's object.
    Direct,
    /// An array whose elements stand for their ranks.
    Labelled,
    /// An array of integers within a `range`.
    Ranged,
    /// A mask whose bits are moved.
    Shifted,
    /// A permutation in rows of generic lengths, which needs no ranker.
    Board { is_ranged: bool },
}

pub fn ranker_name(index: usize) -> Ident {
    format_ident!("__PermrankRanker{index}")
}

impl Ranked {
    pub fn runtime_type(&self, private: &TokenStream, span: Span) -> TokenStream {
        let ranker = &self.ranker;
        let ends = &self.board.ends;
        let values = match self.form {
            Form::Ranged | Form::Board { is_ranged: true } => {
                quote_spanned!(span=> #private::Interval<#ends>)
            }
            _ => quote_spanned!(span=> #private::Elements<#ends>),
        };

        let flat = match self.form {
            Form::Direct => quote_spanned!(span=> #private::With<#ranker>),
            Form::Labelled | Form::Ranged => {
                quote_spanned!(span=> #private::Mapped<#ranker, #values>)
            }
            Form::Shifted => quote_spanned!(span=> #private::Shifted<#ranker, #ends>),
            Form::Board { .. } => return quote_spanned!(span=> #private::Board<#values>),
        };
        self.dimensions.wrap(flat, private, span)
    }

    /// Whether the field is one array whose elements are numbered from 0.
    pub fn is_plain_array(&self) -> bool {
        matches!(self.form, Form::Direct | Form::Labelled) && self.dimensions.depth() <= 1
    }
}

pub enum Link {
    SameParity(Target),
    Disjoint(Target),
    /// `disjoint_from` where both fields are masks of any size.
    SecondColour(Target),
}

/// An earlier field, and the path within it.
pub struct Target {
    pub field: usize,
    pub path: Vec<Member>,
}

/// The local that holds field `index`: a reference while ranking, the value while unranking.
pub fn local(index: usize) -> Ident {
    format_ident!("__field{index}")
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

impl<'a> Field<'a> {
    /// The codec as a qualified path into one of the runtime's traits.
    pub fn as_trait(&self, name: &str, private: &TokenStream) -> TokenStream {
        let Self { ty, codec_type, .. } = self;
        let private = relocate(private, self.ty);
        let span = located(self.ty);
        let name = proc_macro2::Ident::new(name, span);
        quote_spanned!(span=> <#codec_type as #private::#name<#ty>>)
    }

    pub fn avoided(&self) -> Option<&Target> {
        if let Some(Link::Disjoint(target)) = &self.link { Some(target) } else { None }
    }
}

impl Codec {
    pub fn runtime_type(&self, private: &TokenStream, span: Span) -> TokenStream {
        match self {
            Self::Own | Self::Faulty => quote_spanned!(span=> #private::Own),
            Self::Skip => quote_spanned!(span=> #private::Skip),
            Self::With(ranker) => quote_spanned!(span=> #private::With<#ranker>),
            Self::Digits { spec, dimensions, .. } => {
                dimensions.wrap(quote_spanned!(span=> #private::Digits<#spec>), private, span)
            }
            Self::Interval(Interval { ends, .. }) => {
                quote_spanned!(span=> #private::Interval<#ends>)
            }
            Self::Ranked(ranked) => ranked.runtime_type(private, span),
        }
    }
}
