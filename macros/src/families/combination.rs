//! k-subsets, and combinations with repetition.

use super::{Engine, MAX_SIZE, Request, Shape, Site, require_room, values};
use crate::options::Options;
use crate::syntax::Word;
use crate::table::emit::{Emitter, variant};
use crate::table::plan::AUTO_BUDGET;
use permrank_runtime::__expansion::{
    Choice, MASK_BUDGET, Tables, check_choice, combination_tables,
};
use permrank_runtime::CombinationOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

#[derive(Clone, Copy)]
struct CombinationRequest {
    n: Option<usize>,
    k: Option<usize>,
    order: CombinationOrder,
    repeat: bool,
    mask: bool,
}

pub(super) fn read(options: &mut Options, site: Site) -> Box<dyn Request> {
    Box::new(CombinationRequest {
        n: options.number("n"),
        k: options.number("k").or(site.len),
        order: options.order(CombinationOrder::ALL, CombinationOrder::name),
        repeat: options.boolean("repeat"),
        mask: options.boolean("mask") || site.is_integer,
    })
}

impl Request for CombinationRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Subset{}", self.n?))
    }

    fn shape(&self, options: &Options, cells: Option<usize>) -> Result<Box<dyn Shape>> {
        let (n, Self { order, repeat, .. }) = (values(cells.or(self.n), options)?, *self);
        let k = self.k.ok_or_else(|| {
            options.blame(&[], "the length is not a literal, so give it as `k = ...`")
        })?;
        require_room(k <= n || repeat && n > 0, n, k, options)?;
        let message = format!(
            "k is {k}, over a macro's limit of {MAX_SIZE}; `permrank::Combinations` goes further"
        );
        options.require(k <= MAX_SIZE, &["k"], message)?;
        let message = format!("`repeat = true` has no order `{order}`; it supports `lex`");
        options.require(!repeat || order == CombinationOrder::Lex, &["order"], message)?;
        if self.mask {
            options.require(!repeat, &["repeat"], "a mask cannot repeat a value; use an array")?;
            options.require(
                n <= 128,
                &["n"],
                format!("n is {n}, but a mask holds at most 128 elements; use an array"),
            )?;
        }
        let choice = Choice { n, k, order, repeat };
        check_choice(choice).map_err(|error| options.blame(&["k"], error))?;
        Ok(Box::new(Combinations { choice, mask: self.mask }))
    }
}

#[derive(Debug)]
struct Combinations {
    choice: Choice,
    mask: bool,
}

impl Shape for Combinations {
    fn values(&self) -> usize {
        self.choice.n
    }

    fn object_len(&self) -> Option<usize> {
        (!self.mask).then_some(self.choice.k)
    }

    fn count(&self) -> Option<u128> {
        self.choice.count()
    }

    fn summary(&self) -> String {
        let (Choice { n, k, order, repeat }, form) =
            (self.choice, if self.mask { ", as masks," } else { "" });
        match repeat {
            true => {
                format!("Ranks the choices of {k} of `0..{n}`, with repetition, in `lex` order.")
            }
            false => format!("Ranks the {k}-subsets of `0..{n}`{form} in `{order}` order."),
        }
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let (Choice { n, k, order, repeat }, Emitter { private, item, rank, .. }) =
            (self.choice, emitter);
        let order = variant(order);
        let order = quote!(#private::CombinationOrder::#order);
        let definition = quote!(const CHOICE: #private::Choice = #private::Choice { n: #n, k: #k, order: #order, repeat: #repeat };);
        let engine = if self.mask { quote!(FixedMasks) } else { quote!(FixedCombination) };
        let words = || {
            emitter.word_engine(
                &quote!(#engine<Self, #item, #rank, #k>),
                &quote!(CombinationSpec),
                &definition,
            )
        };
        // With n up to 128 the count fits a word, whatever the rank type.
        if emitter.word_count().is_some() || n <= 128 && !repeat {
            return words();
        }
        let constructor =
            if repeat { quote!(with_repetition(#n, #k)) } else { quote!(new(#n, #k, #order)) };
        emitter.big_engine(&quote!(Combinations), &constructor)
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let (Choice { n, k, repeat, .. }, Emitter { private, item, rank, .. }) =
            (self.choice, emitter);
        let mut items = emitter.sizes(n, Some(k));
        if n <= 128 && !repeat {
            let mask = if self.mask {
                item.clone()
            } else {
                if n <= 64 { Word::U64 } else { Word::U128 }.path(private)
            };
            items.extend(quote!(#private::mask_items!(#mask, #rank, #private::FixedMasks<Self, #mask, #rank, #k>);));
        }
        items
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        combination_tables(self.choice, count, budget, self.mask)
    }

    fn default_budget(&self) -> usize {
        if self.mask { MASK_BUDGET } else { AUTO_BUDGET }
    }

    fn distinct_values(&self) -> Option<usize> {
        (!self.choice.repeat).then_some(self.choice.k)
    }
}
