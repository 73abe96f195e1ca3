//! `perm_table!` and its siblings.

use crate::families::{Family, Site};
use crate::options::Options;
use crate::plan::emit::{self, Header};
use crate::plan::{Generators, Storage};
use crate::scope::Scope;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::rc::Rc;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Result, Token, Visibility};

/// What the library's wrapper passes: `(path to permrank) family the user's tokens`.
struct Invocation {
    private: TokenStream,
    family: &'static Family,
    header: Option<Header>,
    options: TokenStream,
}

impl Parse for Invocation {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let path = input.parse::<proc_macro2::Group>()?.stream();
        let family = Family::named(&input.parse::<Ident>()?.to_string())
            .ok_or_else(|| input.error("expected a family"))?;
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let named = input.peek(Token![struct])
            || !attributes.is_empty()
            || !matches!(visibility, Visibility::Inherited);
        let mut header = None;

        if named {
            input.parse::<Token![struct]>()?;
            header = Some(Header { attributes, visibility, name: input.parse()? });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(Self { private: quote!(#path::__private), family, header, options: input.parse()? })
    }
}

pub fn expand(input: TokenStream) -> TokenStream {
    let Invocation { private, family, header, options } = match syn::parse2(input) {
        Ok(invocation) => invocation,
        Err(error) => return error.into_compile_error(),
    };
    let scope = Rc::new(Scope::new(private, None));
    let mut options = Options::parse(options, Span::call_site()).within(&scope);
    let mut names = family.options();
    names.extend(family.takes_generators.then_some("generators"));
    options.allow_only(&format!("`{}_table!`", family.name), &names);
    let request = (family.read)(&mut options, &Site::default());
    let storage = Storage::read(&mut options);
    let generators = Generators::read(&mut options);
    let header = header.or_else(|| {
        let name = format_ident!("{}", request.default_name()?);
        Some(Header { attributes: Vec::new(), visibility: syn::parse_quote!(pub), name })
    });

    let shape = options.finish().and_then(|()| request.shape(&options, None));
    let plan = shape.and_then(|shape| match generators {
        Some(generators) => generators.plan(shape, &storage, &options),
        None => storage.plan(shape, &options),
    });
    match (plan, header) {
        (Ok(plan), Some(header)) => emit::public_ranker(&plan, &header, &scope),
        (Ok(_), None) => {
            Error::new(Span::call_site(), "name the type, as in `struct Name, n = N`: a default name holds the size, and a constant has no value yet when a macro expands").into_compile_error()
        }
        (Err(error), header) => stub(error, header),
    }
}

/// A type with the error inside it: the compiler then says nothing about its uses.
fn stub(error: Error, header: Option<Header>) -> TokenStream {
    let Some(Header { visibility, name, .. }) = header else { return error.into_compile_error() };
    let mut errors = error.into_iter().map(Error::into_compile_error);
    let first = errors.next();
    quote! {
        #visibility type #name = [(); #first];
        #visibility const #name: #name = [];
        #(#errors)*
    }
}
