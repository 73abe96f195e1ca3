//! Nested arrays, which are either a board's rows or an array of elements that are arrays.

use super::interval::{innermost, integer_bounds};
use crate::scope::Scope;
use crate::size::Size;
use crate::syntax::{array_parts, type_name};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Result, Type};

/// The lengths of the arrays that are ranked as one flat array.
#[derive(Default)]
pub struct Dimensions {
    /// The outermost length, and then the total as each further level is joined. Empty unless it is an array.
    totals: Vec<Size>,
}

/// Whether `values` could be the count of an array of `len` of these.
fn is_count_of(values: usize, element: &Type, len: Option<usize>) -> bool {
    let own = match integer_bounds(innermost(element)) {
        Some((min, max)) => Some(max.abs_diff(min).saturating_add(1)),
        None => type_name(innermost(element)).filter(|name| *name == "bool").map(|_| 2),
    };
    let is_power = |exponent: usize| {
        let root = (values as f64).powf(1.0 / exponent as f64).round() as u128;
        let base = own.filter(|_| array_parts(element).is_none()).unwrap_or(root);
        own.is_none_or(|own| base >= own)
            && u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent))
                == Some(values as u128)
    };
    len.map_or_else(|| (2..32).any(is_power), is_power)
}

impl Dimensions {
    pub const GENERIC: &str = "Rust cannot multiply generic lengths within a type, so nested arrays of such lengths take only `#[rank(perm)]` and its `range`: use one flat array";

    /// An inner array is an element if it could have exactly `values` values, and otherwise a row.
    pub fn read(mut ty: &Type, values: Option<usize>, scope: &Scope) -> Result<Self> {
        let mut totals: Vec<Size> = Vec::new();
        while let Some((element, len)) = array_parts(ty) {
            let len = scope.size(len, "the length")?;
            totals.push(match totals.last() {
                None => len,
                Some(_)
                    if values.is_some_and(|values| is_count_of(values, element, len.literal())) =>
                {
                    break;
                }
                Some(rows) => match rows.and(&len) {
                    Some((rows, len)) => Size::Literal(rows.saturating_mul(len)),
                    None => scope.computed(quote!(#rows * #len)),
                },
            });
            ty = element;
        }
        Ok(Self { totals })
    }

    /// The number of elements.
    pub fn len(&self) -> Option<Size> {
        self.totals.last().cloned()
    }

    pub fn depth(&self) -> usize {
        self.totals.len()
    }

    pub fn is_generic(&self) -> bool {
        self.totals.iter().skip(1).any(|total| matches!(total, Size::Formula(_)))
    }

    pub fn element<'a>(&self, ty: &'a Type) -> Option<&'a Type> {
        let element = self.totals.iter().try_fold(ty, |ty, _| Some(array_parts(ty)?.0));
        element.filter(|_| self.depth() > 0)
    }

    /// The codec of the whole, from that of one flat array.
    pub fn wrap(&self, flat: TokenStream, private: &TokenStream, span: Span) -> TokenStream {
        self.totals
            .iter()
            .skip(1)
            .rev()
            .fold(flat, |codec, total| quote_spanned!(span=> #private::Flat<#codec, #total>))
    }
}
