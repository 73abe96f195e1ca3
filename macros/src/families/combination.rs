//! k-subsets, and combinations with repetition.

use super::{Engine, MAX_SIZE, Request, Shape, Site, require_room, values};
use crate::options::Options;
use crate::syntax::Word;
use crate::table::emit::{Emitter, variant};
use permrank_runtime::__expansion::{Choice, Tables, check_choice, combination_tables};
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
}

pub(super) fn read(options: &mut Options, site: Site) -> Box<dyn Request> {
    Box::new(CombinationRequest {
        n: options.number("n"),
        k: options.number("k").or(site.len),
        order: options.order(CombinationOrder::ALL, CombinationOrder::name),
        repeat: options.boolean("repeat"),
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
        let choice = Choice { n, k, order, repeat };
        check_choice(choice).map_err(|error| options.blame(&["k"], error))?;
        Ok(Box::new(choice))
    }
}

impl Shape for Choice {
    fn values(&self) -> usize {
        self.n
    }

    fn object_len(&self) -> Option<usize> {
        Some(self.k)
    }

    fn count(&self) -> Option<u128> {
        Choice::count(*self)
    }

    fn summary(&self) -> String {
        let Self { n, k, order, repeat } = *self;
        match repeat {
            true => {
                format!("Ranks the choices of {k} of `0..{n}`, with repetition, in `lex` order.")
            }
            false => format!("Ranks the {k}-subsets of `0..{n}` in `{order}` order."),
        }
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let (Self { n, k, order, repeat }, Emitter { private, item, rank, .. }) = (*self, emitter);
        let order = variant(order);
        let order = quote!(#private::CombinationOrder::#order);
        if emitter.word_count().is_none() {
            let constructor =
                if repeat { quote!(with_repetition(#n, #k)) } else { quote!(new(#n, #k, #order)) };
            return emitter.big_engine(&quote!(Combinations), &constructor);
        }
        let definition = quote!(const CHOICE: #private::Choice = #private::Choice { n: #n, k: #k, order: #order, repeat: #repeat };);
        emitter.word_engine(
            &quote!(FixedCombination<Self, #item, #rank, #k>),
            &quote!(CombinationSpec),
            &definition,
        )
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let (mut items, Emitter { private, rank, .. }) =
            (emitter.sizes(self.n, Some(self.k)), emitter);
        if self.n <= 128 && !self.repeat {
            let mask = if self.n <= 64 { Word::U64 } else { Word::U128 }.path(private);
            items.extend(quote!(#private::mask_items!(#mask, #rank);));
        }
        items
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        combination_tables(*self, count, budget)
    }

    fn distinct_values(&self) -> Option<usize> {
        (!self.repeat).then_some(self.k)
    }
}
