//! The ends of a `range`, which only the compiler can evaluate unless they are literals.

use crate::syntax::{
    Word, array_parts, located, mentions, peel_expr, signed_literal, text, type_name,
    with_precedence, without_self,
};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Error, Expr, ExprRange, RangeLimits, Result, Type};

pub struct Interval {
    ends: [End; 2],
    half_open: bool,
}

enum End {
    Literal(i128),
    Expression(TokenStream),
}

impl Interval {
    pub fn below(radix: u32) -> Self {
        Self { ends: [End::Literal(0), End::Literal(radix.into())], half_open: true }
    }

    pub fn read(range: &Expr, ty: &Type) -> Result<Self> {
        let Expr::Range(ExprRange { start: Some(start), end: Some(end), limits, .. }) =
            peel_expr(range)
        else {
            return Err(Error::new_spanned(
                range,
                "`range` takes a range with both ends, as in `range = 1..=6`",
            ));
        };
        let half_open = matches!(limits, RangeLimits::HalfOpen(_));
        let ends = [End::read(start)?, End::read(end)?];
        if let [End::Literal(start), End::Literal(end)] = ends {
            check_fits(ty, start, end.saturating_sub(half_open.into()))
                .map_err(|message| Error::new_spanned(range, message))?;
        }
        Ok(Self { ends, half_open })
    }

    /// A constant for each end that is an expression, so that a fault in it is reported once. The
    /// field has the type `ty` and this index, in `owner`.
    pub fn constants(
        &self,
        index: usize,
        ty: &Type,
        owner: &Ident,
        generics: &[&Ident],
        private: &TokenStream,
    ) -> TokenStream {
        let integer = innermost(ty);
        let constant = |(end, name): (&End, Ident)| {
            let End::Expression(expr) = end else { return None };
            // `i128` holds an end just past the field's type, but what `!0` is depends on the width.
            let as_field = type_name(integer).is_some_and(|name| name == "u128")
                || has_not(expr.clone()) && !mentions(integer.to_token_stream(), generics);
            let preferred = if as_field { quote!(#integer) } else { quote!(#private::i128) };
            let (span, expr) = (located(expr), without_self(expr.clone(), owner));
            Some(
                quote_spanned!(span=> const #name: #private::Whole = #private::whole_number!(#preferred, #expr);),
            )
        };
        self.ends.iter().zip(names(index)).filter_map(constant).collect()
    }

    pub fn codec(&self, index: usize, private: &TokenStream, span: Span) -> TokenStream {
        let ends = self.ends.iter().zip(names(index)).map(|(end, name)| match *end {
            End::Literal(value) => {
                let (bits, is_negative) = (value as u128, value < 0);
                quote!(#bits, #is_negative)
            }
            End::Expression(_) => quote!({ #name.bits }, { #name.is_negative }),
        });
        let half_open = self.half_open;
        quote_spanned!(span=> #private::Interval<#(#ends,)* #half_open>)
    }
}

impl End {
    fn read(expr: &Expr) -> Result<Self> {
        Ok(signed_literal(expr)?.map_or_else(
            || Self::Expression(with_precedence(expr.to_token_stream())),
            Self::Literal,
        ))
    }
}

fn names(index: usize) -> [Ident; 2] {
    ["START", "END"].map(|end| format_ident!("__PERMRANK_{end}{index}"))
}

fn innermost(ty: &Type) -> &Type {
    array_parts(ty).map_or(ty, |parts| innermost(parts.0))
}

/// Whether a `!` inverts something, rather than calling a macro.
fn has_not(tokens: TokenStream) -> bool {
    let mut after_name = false;
    tokens.into_iter().any(|token| {
        let follows_name = std::mem::replace(&mut after_name, matches!(token, TokenTree::Ident(_)));
        match token {
            TokenTree::Punct(punct) => punct.as_char() == '!' && !follows_name,
            TokenTree::Group(group) => has_not(group.stream()),
            _ => false,
        }
    })
}

/// The bounds of an integer type that is written by name.
pub fn integer_bounds(ty: &Type) -> Option<(i128, i128)> {
    let name = type_name(ty)?.to_string();
    let word = Word::ALL
        .into_iter()
        .find(|word| name.strip_prefix(['u', 'i']) == Some(&word.name[1..]))?;
    let half = (word.largest() / 2) as i128;
    Some(if name.starts_with('i') {
        (-half - 1, half)
    } else {
        (0, word.largest().min(i128::MAX as u128) as i128)
    })
}

pub fn check_fits(ty: &Type, start: i128, end: i128) -> std::result::Result<(), String> {
    let integer = innermost(ty);
    match integer_bounds(integer) {
        _ if start > end => Err("the range is empty".to_owned()),
        Some((min, max)) if start < min || end > max => {
            Err(format!("the values {start}..={end} do not fit `{}`", text(integer)))
        }
        _ => Ok(()),
    }
}
