//! `#[lookup]`.
//!
//! Only the compiler can run the user's function, and its evaluator stops a constant that takes too
//! many steps. So the table is many small constants, joined. A call costs the evaluator as much as
//! a dozen operations, so the code for an entry makes as few as it can.

use crate::options::Options;
use crate::syntax::{allowing_deprecated, located, peel_type};
use permrank_runtime::__expansion::{LOOKUP_CUTS, LOOKUP_PIECES};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, FnArg, ItemFn, Result, ReturnType, Token, Type};

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let function = syn::parse2::<ItemFn>(item.clone())
        .map_err(|_| Error::new(Span::call_site(), "`#[lookup]` goes on a `const fn`"));
    let table = function.map_or_else(Error::into_compile_error, |function| {
        table(arguments, &function).unwrap_or_else(|error| {
            // A static with the error inside its type keeps its uses quiet.
            let visibility = &function.vis;
            let name = table_name(&function);
            let mut errors = error.into_iter().map(Error::into_compile_error);
            let first = errors.next();
            quote!(#visibility static #name: [(); #first] = []; #(#errors)*)
        })
    });
    quote!(#item #table)
}

fn table_name(function: &ItemFn) -> Ident {
    let name = &function.sig.ident;
    let upper = name.unraw().to_string().to_uppercase();
    Ident::new(&if *name == upper { format!("{upper}_TABLE") } else { upper }, name.span())
}

fn read_arguments(input: ParseStream<'_>) -> Result<(Type, TokenStream)> {
    let ranker = input.parse().map_err(|error: Error| {
        Error::new(error.span(), "`#[lookup]` needs a ranker, as in `#[lookup(Perm8)]`")
    })?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    let mut options = Options::parse(input.parse()?, Span::call_site());
    options.allow_only("`#[lookup]`", &["crate"]);
    let private = options.private_path();
    options.finish().map(|()| (ranker, private))
}

fn table(arguments: TokenStream, function: &ItemFn) -> Result<TokenStream> {
    let (ranker, private) = read_arguments.parse2(arguments)?;
    let signature = &function.sig;
    let visibility = &function.vis;
    let table = table_name(function);
    let name = &signature.ident;
    if signature.constness.is_none() {
        return Err(Error::new(
            signature.fn_token.span,
            "`#[lookup]` runs the function while compiling, so it must be a `const fn`",
        ));
    }
    if let Some(generic) = signature
        .generics
        .params
        .iter()
        .find(|param| !matches!(param, syn::GenericParam::Lifetime(_)))
    {
        return Err(Error::new_spanned(
            generic,
            "`#[lookup]` builds one table, so the function cannot be generic",
        ));
    }
    let (1, Some(FnArg::Typed(parameter))) = (signature.inputs.len(), signature.inputs.first())
    else {
        return Err(Error::new(
            signature.paren_token.span.join(),
            "`#[lookup]` needs a free function of exactly one parameter, the object",
        ));
    };
    let ReturnType::Type(_, value) = &signature.output else {
        return Err(Error::new(
            name.span(),
            "`#[lookup]` needs a function that returns the table's entry",
        ));
    };

    let borrow = matches!(peel_type(&parameter.ty), Type::Reference(_)).then(|| quote!(&));
    let rank = quote!(__rank as _);
    let object = quote_spanned!(located(&parameter.ty)=> #borrow <#ranker>::const_unrank(#rank));
    let count = quote!({ use #private::Rank as _; <#ranker>::COUNT as #private::u128 });
    let check = quote_spanned!(located(&ranker)=> const _: () = #private::check_lookup(#count););
    let doc = format!("The value of `{}` for every rank.", name.unraw());
    let pieces = 0..LOOKUP_PIECES;
    let cuts = LOOKUP_CUTS.map(|cuts| {
        let parts = 0..cuts;
        quote! {
            impl<const __INDEX: #private::usize> __Piece<#cuts, __INDEX> {
                const ENTRIES: [#value; __PART * __CUTS] = #private::join_pieces(&[#(__Part::<__INDEX, #parts>::ENTRIES),*]);
            }
        }
    });
    let allowance = allowing_deprecated(function);
    Ok(quote! {
        #allowance
        #check

        #allowance
        #[doc = #doc]
        #visibility static #table: [#value; #private::lookup_len(#count)] = {
            use #private::Lacking as _;
            const __LEN: #private::usize = #private::lookup_len(#count);
            const __CUTS: #private::usize = #private::lookup_cuts(__LEN);
            const __PART: #private::usize = __LEN.div_ceil(#private::LOOKUP_PIECES * __CUTS);
            const fn __part(__start: #private::usize) -> [#value; __PART] {
                let mut __rank = __start % __LEN;
                let mut __entries = [#name(#object); __PART];
                let __end = if __start + __PART < __LEN { __start + __PART } else { __LEN };
                __rank = __start + 1;
                while __rank < __end {
                    __entries[__rank - __start] = #name(#object);
                    __rank += 1;
                }
                __entries
            }
            struct __Part<const __INDEX: #private::usize, const __CUT: #private::usize>;
            impl<const __INDEX: #private::usize, const __CUT: #private::usize> __Part<__INDEX, __CUT> {
                const ENTRIES: [#value; __PART] = __part((__INDEX * __CUTS + __CUT) * __PART);
            }
            struct __Piece<const __CUT_COUNT: #private::usize, const __INDEX: #private::usize>;
            #(#cuts)*
            #private::join_pieces(&[#(__Piece::<__CUTS, #pieces>::ENTRIES),*])
        };
    })
}
