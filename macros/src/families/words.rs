//! What the families on the runtime's `FixedWords` share.

use super::{Engine, Shape};
use crate::options::Options;
use crate::plan::emit::Emitter;
use crate::plan::{MAX_TABLE_BYTES, NEEDED_BUDGET, Plan};
use crate::size::Size;
use crate::syntax::text;
use permrank_runtime::__expansion::{Graph, Tables};
use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::{self, Debug};
use syn::Result;

pub const NEEDS_LITERALS: &str = "this needs literal sizes: the macro counts the objects from each state, and a constant has no value yet when a macro expands";

/// Refuses, before a graph is built, one that is slow to build and whose tables cannot fit.
pub fn refuse_early(
    options: &Options,
    fewest_states: usize,
    (len, radix): (usize, usize),
    fallback: &str,
) -> Result<()> {
    const QUICK_ENTRIES: u128 = 1 << 17;
    let entries = fewest_states as u128 * (radix as u128 + 1);
    // Each entry has a target, and an offset that tells at least a position's states apart.
    let bytes = entries * if fewest_states / len.max(1) > 256 { 6 } else { 5 };
    let has_tables = !options.expr("repr").is_some_and(|repr| text(&repr).contains("Big"))
        && (radix as u128).checked_pow(len as u32).is_some();
    let budget = if options.has("max_table_bytes") { MAX_TABLE_BYTES } else { NEEDED_BUDGET };
    let fits = !has_tables || entries <= QUICK_ENTRIES || bytes <= budget as u128;
    let message = format!(
        "this needs over {bytes} bytes of tables, and the limit is {budget}: use `permrank::{fallback}`"
    );
    options.require(fits, &["max_table_bytes", "total", "counts"], message)
}

pub struct WordShape {
    pub len: usize,
    pub radix: usize,
    pub summary: String,
    /// The runtime's type that implements `Rule`, and its fields.
    pub rule: (TokenStream, TokenStream),
    /// The run-time ranker and its constructor.
    pub fallback: (TokenStream, TokenStream),
    pub graph: Graph,
    /// `None` past `u128`.
    pub count: Option<u128>,
}

impl Debug for WordShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.rule.0, self.rule.1)
    }
}

impl Shape for WordShape {
    fn values(&self) -> Size {
        Size::Literal(self.radix)
    }

    fn object_len(&self) -> Option<Size> {
        Some(Size::Literal(self.len))
    }

    fn is_literal(&self) -> bool {
        true
    }

    fn count(&self) -> Option<u128> {
        self.count
    }

    /// Only a constant budget leads here, which `check` refuses.
    fn constant_count(&self, options: &Options) -> TokenStream {
        let private = &options.scope.private;
        quote!(#private::None)
    }

    fn summary(&self) -> String {
        self.summary.clone()
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let Emitter { private, item, rank, .. } = emitter;
        let (rule, fields) = &self.rule;
        let len = self.len;
        if !emitter.has_word_ranks() {
            return emitter.big_engine(&self.fallback.0, &self.fallback.1);
        }

        let definition = quote! {
            type Rule = #private::#rule<'static>;
            const RULE: Self::Rule = #private::#rule { #fields };
        };

        emitter.word_engine(
            &quote!(FixedWords<Self, #item, #rank, #len>),
            &quote!(WordSpec),
            &definition,
            None,
        )
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.length(&Size::Literal(self.len))
    }

    fn tables(&self, _: u128, _: usize) -> Tables {
        self.graph.clone().tables(self.radix)
    }

    fn default_budget(&self) -> usize {
        NEEDED_BUDGET
    }

    fn check(&self, plan: &Plan, options: &Options) -> Result<()> {
        let budget = plan
            .budget
            .literal()
            .ok_or_else(|| options.blame(&["max_table_bytes"], NEEDS_LITERALS))?;
        let Some(count) = plan.word_count() else { return Ok(()) };
        let bytes = self.graph.table_bytes(self.radix, count);
        let remedy = if bytes <= MAX_TABLE_BYTES as u128 {
            "raise `max_table_bytes`, or use"
        } else {
            "use"
        };

        let message = format!(
            "this needs {bytes} bytes of tables, over the limit of {budget}: {remedy} `permrank::{}`",
            self.fallback.0
        );
        options.require(bytes <= budget as u128, &["max_table_bytes", "total", "counts"], message)
    }
}
