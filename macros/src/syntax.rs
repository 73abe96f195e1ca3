//! Reading single pieces of syntax, however a `macro_rules!` or an editor has wrapped them.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, ExprLit, Lit, Path, Result, Token, Type};

/// An unsigned machine word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub name: &'static str,
    /// For `usize`, the most on any target.
    pub bits: u32,
}

impl Word {
    pub const U8: Self = Self { name: "u8", bits: 8 };
    pub const U16: Self = Self { name: "u16", bits: 16 };
    pub const U32: Self = Self { name: "u32", bits: 32 };
    pub const U64: Self = Self { name: "u64", bits: 64 };
    pub const U128: Self = Self { name: "u128", bits: 128 };
    pub const USIZE: Self = Self { name: "usize", bits: 64 };
    pub const ALL: [Self; 6] = [Self::U8, Self::U16, Self::U32, Self::U64, Self::U128, Self::USIZE];

    pub fn largest(self) -> u128 {
        u128::MAX >> (128 - self.bits)
    }

    pub fn of_type(ty: &Type) -> Option<Self> {
        let name = type_name(ty)?;
        Self::ALL.into_iter().find(|word| name == word.name)
    }

    /// The path to the type, by way of the library's hidden module.
    pub fn path(self, private: &TokenStream) -> TokenStream {
        let name = Ident::new(self.name, Span::call_site());
        quote!(#private::#name)
    }
}

pub fn peel_expr(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

pub fn peel_type(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

/// The name of a type that is written as one word, or as `core::primitive::word`.
pub fn type_name(ty: &Type) -> Option<&Ident> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = peel_type(ty) else { return None };
    match path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
        [root, module, name] if (root == "core" || root == "std") && module == "primitive" => {
            Some(name)
        }
        _ => path.get_ident(),
    }
}

/// The element type of an array, and its length.
pub fn array_parts(ty: &Type) -> Option<(&Type, &Expr)> {
    if let Type::Array(array) = peel_type(ty) { Some((&array.elem, &array.len)) } else { None }
}

/// `what` names the number in the error.
pub fn number(expr: &Expr, what: &str) -> Result<usize> {
    let message = match peel_expr(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) => match int.base10_parse() {
            Ok(number) => match largest_with(int.suffix()) {
                Some(largest) if number as u128 <= largest => return Ok(number),
                Some(_) => format!("{what} does not fit `{}`", int.suffix()),
                None => format!("{what} must be an integer literal"),
            },
            Err(_) if int.base10_digits().starts_with('-') => format!("{what} cannot be negative"),
            Err(_) => format!("{what} is too large"),
        },
        Expr::Unary(_) => format!("{what} must be an integer literal, 0 or more"),
        Expr::Lit(_) => format!("{what} must be an integer literal"),
        _ => format!(
            "{what} must be an integer literal: it shapes a table that the macro computes, and a constant has no value yet when a macro expands"
        ),
    };
    Err(Error::new_spanned(expr, message))
}

/// The value of a literal that may be negative. Any other expression, or one with a suffix that the
/// compiler must check, gives `None`.
pub fn signed_literal(expr: &Expr) -> Result<Option<i128>> {
    Ok(match peel_expr(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) if int.suffix().is_empty() => {
            int.base10_parse().ok()
        }
        Expr::Lit(ExprLit { lit: Lit::Float(_), .. }) => {
            return Err(Error::new_spanned(expr, "this must be a whole number, but it is a float"));
        }
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
            signed_literal(expr)?.and_then(i128::checked_neg)
        }
        _ => None,
    })
}

/// The largest value of a literal with this suffix, if it is that of an integer.
fn largest_with(suffix: &str) -> Option<u128> {
    let word =
        Word::ALL.into_iter().find(|word| suffix.strip_prefix(['u', 'i']) == Some(&word.name[1..]));
    if suffix.is_empty() {
        Some(u128::MAX)
    } else {
        Some(word?.largest() >> u8::from(suffix.starts_with('i')))
    }
}

/// The tokens as the user would read them.
pub fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string()
}

/// The traits that these attributes derive, each by the last name in its path.
pub fn derived_traits(attributes: &[Attribute]) -> Vec<Ident> {
    let derives = attributes.iter().filter(|attribute| attribute.path().is_ident("derive"));
    let paths = derives.filter_map(|derive| {
        derive.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated).ok()
    });
    paths.flatten().filter_map(|path| Some(path.segments.last()?.ident.clone())).collect()
}

/// Derives those of the standard traits `wanted` that the user's attributes do not.
pub fn missing_derives(
    attributes: &[Attribute],
    wanted: &[&str],
    private: &TokenStream,
) -> TokenStream {
    let derived = derived_traits(attributes);
    let missing = wanted.iter().filter(|&name| !derived.iter().any(|derived| derived == name));
    let missing = missing.map(|name| Ident::new(name, Span::call_site()));
    quote!(#[derive(#(#private::core::prelude::v1::#missing),*)])
}

/// `#[allow(deprecated)]`, if an attribute among the tokens deprecates something or allows its use. It is not
/// always given, since a crate may forbid that lint.
pub fn allowing_deprecated(tokens: &impl ToTokens) -> Option<TokenStream> {
    fn has_attribute(tokens: TokenStream) -> bool {
        let mut follows_hash = false;
        tokens.into_iter().any(|token| {
            let is_attribute = follows_hash;
            follows_hash = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '#');
            match token {
                TokenTree::Group(group) if is_attribute => concerns_deprecation(group.stream()),
                TokenTree::Group(group) => has_attribute(group.stream()),
                _ => false,
            }
        })
    }

    fn concerns_deprecation(attribute: TokenStream) -> bool {
        let Ok(meta) = syn::parse2::<syn::Meta>(attribute) else { return false };
        let lints = ["deprecated", "warnings"].map(|lint| Ident::new(lint, Span::call_site()));
        let is_lenient = meta.path().is_ident("allow") || meta.path().is_ident("expect");
        meta.path().is_ident("deprecated")
            || is_lenient && mentions(meta.to_token_stream(), &lints.each_ref())
    }

    has_attribute(tokens.to_token_stream()).then(|| quote!(#[allow(deprecated)]))
}

/// A copy of a piece of syntax. syn's own `Clone` would lengthen every user's build.
pub fn copy_of<T: Parse + ToTokens>(syntax: &T) -> T {
    syn::parse2(syntax.to_token_stream()).expect("syntax that has been parsed before")
}

/// Points errors at the user's tokens, but resolves names and lints as generated code.
pub fn located(tokens: &impl syn::spanned::Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}

pub fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

/// Puts parentheses round each operation that a `macro_rules!` has forwarded: the compiler forgets
/// its invisible group when a procedural macro emits it again.
pub fn with_precedence(tokens: TokenStream) -> TokenStream {
    let keep = |token: TokenTree| {
        let TokenTree::Group(group) = &token else { return token };
        let is_operation = group.delimiter() == Delimiter::None
            && matches!(
                syn::parse2(group.stream()),
                Ok(Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_))
            );
        let delimiter = if is_operation { Delimiter::Parenthesis } else { group.delimiter() };
        let mut kept = Group::new(delimiter, with_precedence(group.stream()));
        kept.set_span(if is_operation { located(group) } else { group.span() });
        kept.into()
    };
    tokens.into_iter().map(keep).collect()
}

/// For an expression that is moved out of the implementations of `owner`.
pub fn without_self(tokens: TokenStream, owner: &Ident) -> TokenStream {
    let replace = |token: TokenTree| match token {
        TokenTree::Ident(name) if name == "Self" => owner.clone().into(),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), without_self(group.stream(), owner));
            replaced.set_span(group.span());
            replaced.into()
        }
        other => other,
    };
    tokens.into_iter().map(replace).collect()
}

/// A compile-time check whose error underlines `guilty`.
pub fn assertion(
    private: &TokenStream,
    guilty: &impl ToTokens,
    condition: &TokenStream,
    message: &str,
) -> TokenStream {
    let span = located(guilty);
    let private = relocate(private, guilty);
    quote_spanned!(span=> #private::require(#condition, #message);)
}

/// Moves a path to the user's tokens, so that an error about it points there and only there.
pub fn relocate(path: &TokenStream, guilty: &impl ToTokens) -> TokenStream {
    let location = located(guilty);
    let moved = path.clone().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(location));
        token
    });
    moved.collect()
}
