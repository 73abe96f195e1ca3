//! The options of `#[rank(...)]`, and what stands around them.

use super::field::Field;
use crate::options::Options;
use crate::plan::Plan;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Attribute, Error, Meta, Type};

/// What the reader of an attribute has to go on.
pub struct Context<'a, 'f> {
    pub ty: &'a Type,
    pub options: Options,
    pub earlier: &'a [Field<'f>],
    /// Each distinct ranker of the type so far.
    pub rankers: &'a mut Vec<Plan>,
}

/// The options of all `#[rank(...)]` attributes. `owner` is what they are on.
pub fn rank_options(attributes: &[Attribute], owner: Span) -> Options {
    let mut tokens = TokenStream::new();
    let mut malformed = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("rank")) {
        match &attribute.meta {
            Meta::List(syn::MetaList { tokens: list, .. }) => tokens.extend(quote!(#list,)),
            other => malformed.push(Error::new_spanned(
                other,
                "expected options in parentheses, as in `#[rank(perm)]`",
            )),
        }
    }

    let mut options = Options::parse(tokens, owner);
    malformed.into_iter().for_each(|error| options.report(error));
    options
}
