//! `multiset_table!` with ranges of counts, and a length.

use super::words::{NEEDS_LITERALS, WordShape, refuse_early};
use super::{MAX_SIZE, Request, Shape, Site, multiset};
use crate::options::Options;
use crate::size::{Bounds, Size};
use crate::syntax::peel_expr;
use permrank_runtime::__expansion::CountRanges;
use quote::quote;
use std::rc::Rc;
use syn::{Error, Expr, Result};

struct RowsRequest {
    /// The least and the most of each value.
    counts: Option<Vec<(usize, usize)>>,
    len: Option<Size>,
}

pub(super) fn is_wanted(options: &Options) -> bool {
    let is_range = |expr: &Expr| matches!(peel_expr(expr), Expr::Range(_));
    options.has("len")
        || match options.expr("counts") {
            Some(Expr::Array(array)) => array.elems.iter().any(is_range),
            Some(Expr::Repeat(repeat)) => is_range(&repeat.expr),
            _ => false,
        }
}

pub(super) fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    let scope = Rc::clone(&options.scope);
    let item = |expr: &Expr| {
        let Bounds { least, most } = scope.bounds(expr, "each item of `counts`")?;
        least.and(&most).ok_or_else(|| Error::new_spanned(expr, NEEDS_LITERALS))
    };

    let counts = options.read("counts", "a list, as in `[0..=9, 2, 1..=4]`", |expr: Expr| {
        match peel_expr(&expr) {
            Expr::Array(array) => array.elems.iter().map(item).collect(),
            Expr::Repeat(repeat) => match scope.size(&repeat.len, "the length")? {
                Size::Literal(len @ ..=MAX_SIZE) => Ok(vec![item(&repeat.expr)?; len]),
                Size::Literal(_) => Err(Error::new_spanned(
                    &repeat.len,
                    format!("the length is over the limit of {MAX_SIZE}"),
                )),
                _ => Err(Error::new_spanned(&repeat.len, NEEDS_LITERALS)),
            },
            _ => Err(Error::new_spanned(&expr, NEEDS_LITERALS)),
        }
    });
    Box::new(RowsRequest { counts, len: options.size("len").or(site.len.clone()) })
}

impl Request for RowsRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Multiset{}", self.len.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, _: Option<&Size>) -> Result<Box<dyn Shape>> {
        let counts = self.counts.as_ref().ok_or_else(|| options.blame(&[], multiset::MISSING))?;
        let len = self.len.as_ref().ok_or_else(|| {
            options.blame(&["counts"], "counts that vary need `len`, the length of a row")
        })?;
        let len = len.literal().ok_or_else(|| options.blame(&["len", "counts"], NEEDS_LITERALS))?;
        options.require(
            len <= MAX_SIZE,
            &["len"],
            format!("the length is {len}, over a macro's limit of {MAX_SIZE}"),
        )?;
        let (minima, maxima): (Vec<usize>, Vec<usize>) = counts.iter().copied().unzip();
        let least = multiset::total(&minima);
        let most = multiset::total(&maxima);
        let message = format!(
            "a row has {len} items, but the counts allow only {least}..={most}; a count that may be less is a range, as in `0..=4`"
        );
        options.require((least..=most).contains(&(len as u128)), &["len", "counts"], message)?;
        if most == len as u128 {
            return multiset::exactly(&maxima, options);
        }

        let least = quote!(&[#(#minima),*]);
        let most = quote!(&[#(#maxima),*]);
        let rows = CountRanges { minima: &minima, maxima: &maxima, len };
        refuse_early(options, rows.fewest_states(), (len, maxima.len()), "MultisetPermutations")?;
        let graph = rows.graph().map_err(|error| options.blame(&["counts"], error))?;

        let shape = WordShape {
            len,
            radix: maxima.len(),
            summary: format!(
                "Ranks the rows of {len} items, with counts from `{minima:?}` to `{maxima:?}`, in `lex` order."
            ),
            rule: (quote!(CountRanges), quote!(minima: #least, maxima: #most, len: #len)),
            fallback: (quote!(MultisetPermutations), quote!(__varying(#least, #most, #len))),
            count: graph.count(),
            graph,
        };
        Ok(Box::new(shape))
    }
}
