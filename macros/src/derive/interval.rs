//! The ends of a `range`, which only the compiler can evaluate unless they are literals.

use crate::scope::Scope;
use crate::size::Size;
use crate::syntax::{
    Word, array_parts, located, peel_expr, signed_literal, text, type_name, with_precedence,
};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Expr, ExprRange, RangeLimits, Result, Type};

pub struct Interval {
    /// A type that implements the runtime's `Ends`.
    pub ends: TokenStream,
    /// The start and the length, if the ends are literals.
    pub literal: Option<(i128, u128)>,
}

impl Interval {
    pub fn below(end: &Size, scope: &Scope) -> Self {
        let private = &scope.private;
        let ends = marker(
            &quote!(#private::Whole::of(0)),
            &quote!(#private::Whole::of(#end)),
            true,
            scope,
        );
        Self { ends, literal: end.literal().map(|end| (0, end as u128)) }
    }

    /// For a field whose integers have the type `integer`. If `is_mask`, the range is of its bits.
    pub fn read(range: &Expr, integer: &Type, is_mask: bool, scope: &Scope) -> Result<Self> {
        let Expr::Range(ExprRange { start: Some(start), end: Some(end), limits, .. }) =
            peel_expr(range)
        else {
            return Err(Error::new_spanned(
                range,
                "`range` takes a range with both ends, as in `range = 1..=6`",
            ));
        };

        let half_open = matches!(limits, RangeLimits::HalfOpen(_));
        let mut literal = None;
        if let (Some(start), Some(end)) = (signed_literal(start)?, signed_literal(end)?) {
            let last = end.saturating_sub(half_open.into());
            let bits = Word::of_type(integer).filter(|_| is_mask).map(|word| i128::from(word.bits));
            match bits {
                Some(bits) if start <= last && (start < 0 || last >= bits) => {
                    Err(format!("the mask has no bits {start}..={last}"))
                }
                _ => check_fits(integer, start, last),
            }
            .map_err(|message| Error::new_spanned(range, message))?;
            literal = Some((start, last.abs_diff(start).saturating_add(1)));
        }

        Ok(Self {
            ends: marker(
                &whole(start, integer, scope)?,
                &whole(end, integer, scope)?,
                half_open,
                scope,
            ),
            literal,
        })
    }

    pub fn len(&self, scope: &Scope) -> Size {
        let private = &scope.private;
        let ends = &self.ends;
        match self.literal {
            Some((_, len)) => Size::Literal(len.try_into().unwrap_or(usize::MAX)),
            None => scope.computed(quote!(<#private::Interval<#ends>>::LEN)),
        }
    }
}

fn marker(start: &TokenStream, end: &TokenStream, half_open: bool, scope: &Scope) -> TokenStream {
    let private = &scope.private;
    let constants = quote! {
        const START: #private::Whole = #start;
        const END: #private::Whole = #end;
        const HALF_OPEN: #private::bool = #half_open;
    };
    scope.marker("Ends", &constants)
}

/// An end as the runtime's `Whole`.
fn whole(end: &Expr, integer: &Type, scope: &Scope) -> Result<TokenStream> {
    let private = &scope.private;
    let expr = with_precedence(end.to_token_stream());
    if let Some(value) = signed_literal(end)? {
        let bits = value as u128;
        let is_negative = value < 0;
        return Ok(quote!(#private::Whole { bits: #bits, is_negative: #is_negative }));
    }

    // `i128` holds an end just past the field's type, but what `!0` is depends on the width.
    let as_field = type_name(integer).is_some_and(|name| name == "u128")
        || has_not(expr.clone()) && !scope.has_type_parameter(integer);
    let preferred = if as_field { quote!(#integer) } else { quote!(#private::i128) };
    Ok(scope.constant(
        &quote!(#private::Whole),
        quote_spanned!(located(&expr)=> #private::whole_number!(#preferred, #expr)),
    ))
}

pub fn innermost(ty: &Type) -> &Type {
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
