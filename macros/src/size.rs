//! Sizes, which a macro can read only if they are made of literals.

use crate::syntax::{peel_expr, text};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::fmt;
use syn::{BinOp, Error, Expr, ExprLit, Lit, Result};

/// As tokens, each is an expression of type `usize`.
#[derive(Clone)]
pub enum Size {
    Literal(usize),
    /// The name of a constant, or of a generic parameter.
    Named(TokenStream),
    /// Depends on generic parameters, so it cannot be an array's length.
    Formula(TokenStream),
}

/// As tokens, each is an expression of type `&'static [usize]`.
#[derive(Clone)]
pub enum Sizes {
    /// Each number comes with its syntax, for errors.
    Literals(Vec<(usize, TokenStream)>),
    Constant(TokenStream),
}

/// A number, or a range of them with both ends included.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub least: Size,
    pub most: Size,
}

impl Size {
    pub fn literal(&self) -> Option<usize> {
        if let Self::Literal(size) = *self { Some(size) } else { None }
    }

    /// Whether a rule is kept, or is for the compiler to check.
    pub fn may(&self, rule: impl FnOnce(usize) -> bool) -> bool {
        self.literal().is_none_or(rule)
    }

    /// Both, if both are literals.
    pub fn and(&self, other: &Self) -> Option<(usize, usize)> {
        self.literal().zip(other.literal())
    }

    pub fn is_spelt_as(&self, other: &Self) -> bool {
        text(self) == text(other)
    }
}

impl Sizes {
    pub fn literals(&self) -> Option<Vec<usize>> {
        let Self::Literals(sizes) = self else { return None };
        Some(sizes.iter().map(|size| size.0).collect())
    }
}

impl ToTokens for Size {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Literal(size) => size.to_tokens(tokens),
            Self::Named(size) | Self::Formula(size) => size.to_tokens(tokens),
        }
    }
}

impl ToTokens for Sizes {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Literals(sizes) => {
                let sizes = sizes.iter().map(|size| size.0);
                tokens.extend(quote!(&[#(#sizes),*]));
            }
            Self::Constant(sizes) => sizes.to_tokens(tokens),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.literal().map_or_else(|| text(self), |size| size.to_string()))
    }
}

impl fmt::Debug for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text(self))
    }
}

/// Refuses the first of these literals that is repeated, or is not below `n`. `what` names their list.
pub fn require_distinct(values: &[(usize, TokenStream)], n: usize, what: &str) -> Result<()> {
    let mut listed = vec![false; n];
    for (value, syntax) in values {
        let message = match listed.get_mut(*value).map(|listed| std::mem::replace(listed, true)) {
            Some(false) => continue,
            Some(true) => format!("value {value} is repeated in {what}"),
            None => format!(
                "value {value} is out of range: values start at 0 and must be below n = {n}"
            ),
        };
        return Err(Error::new_spanned(syntax, message));
    }
    Ok(())
}

/// The value of plain arithmetic on literals, if that is what `expr` is. `what` names it in errors.
pub fn arithmetic(expr: &Expr, what: &str) -> Option<Result<usize>> {
    /// The inner `None` is an overflow or a division by 0.
    fn value(expr: &Expr) -> Option<Option<i128>> {
        let binary = match peel_expr(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) if int.suffix().is_empty() => {
                return Some(int.base10_parse().ok());
            }
            Expr::Binary(binary) => binary,
            _ => return None,
        };

        let operation: fn(i128, i128) -> Option<i128> = match binary.op {
            BinOp::Add(_) => i128::checked_add,
            BinOp::Sub(_) => i128::checked_sub,
            BinOp::Mul(_) => i128::checked_mul,
            BinOp::Div(_) => i128::checked_div,
            BinOp::Rem(_) => i128::checked_rem,
            BinOp::Shl(_) => {
                |left, right| left.checked_mul(2i128.checked_pow(right.try_into().ok()?)?)
            }
            _ => return None,
        };

        Some(
            value(&binary.left)?
                .zip(value(&binary.right)?)
                .and_then(|(left, right)| operation(left, right)),
        )
    }

    let fault = match value(expr)? {
        Some(..0) => "cannot be negative",
        Some(value) => match usize::try_from(value) {
            Ok(size) => return Some(Ok(size)),
            Err(_) => "is too large",
        },
        None => "overflows, or divides by 0",
    };
    Some(Err(Error::new_spanned(expr, format!("{what} {fault}"))))
}
