//! k-subsets, and combinations with repetition.

use super::{Engine, MAX_SIZE, Request, Shape, Site, require_room, shown, size_assertions, values};
use crate::options::Options;
use crate::plan::AUTO_BUDGET;
use crate::plan::emit::{Emitter, variant};
use crate::size::Size;
use crate::syntax::Word;
use permrank_runtime::__expansion::{
    Choice, MASK_BUDGET, Movable, Tables, check_choice, combination_tables,
};
use permrank_runtime::CombinationOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

struct CombinationRequest {
    n: Option<Size>,
    k: Option<Size>,
    order: CombinationOrder,
    repeat: bool,
    mask: bool,
}

pub(super) fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    Box::new(CombinationRequest {
        n: options.size("n"),
        k: options.size("k").or(site.len.clone()),
        order: options.order(CombinationOrder::ALL, CombinationOrder::name),
        repeat: options.boolean("repeat"),
        mask: options.boolean("mask") || site.is_integer,
    })
}

impl Request for CombinationRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Subset{}", self.n.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, cells: Option<&Size>) -> Result<Box<dyn Shape>> {
        let n = values(cells.or(self.n.as_ref()), options)?;
        let &Self { order, repeat, mask, .. } = self;
        let k = self.k.clone().ok_or_else(|| options.blame(&[], "`k` is missing"))?;
        require_room(n.and(&k).is_none_or(|(n, k)| k <= n || repeat && n > 0), &n, &k, options)?;
        let message = format!(
            "k is {k}, over a macro's limit of {MAX_SIZE}; `permrank::Combinations` goes further"
        );
        options.require(k.may(|k| k <= MAX_SIZE), &["k"], message)?;
        let message = format!("`repeat = true` has no order `{order}`; it supports `lex`");
        options.require(!repeat || order == CombinationOrder::Lex, &["order"], message)?;
        if mask {
            options.require(!repeat, &["repeat"], "a mask cannot repeat a value; use an array")?;
            let message = format!("n is {n}, but a mask holds at most 128 elements; use an array");
            options.require(n.may(|n| n <= 128), &["n"], message)?;
        }

        let shape = Combinations { n, k, order, repeat, mask };
        shape
            .choice()
            .map(check_choice)
            .transpose()
            .map_err(|error| options.blame(&["k"], error))?;
        Ok(Box::new(shape))
    }
}

#[derive(Debug)]
struct Combinations {
    n: Size,
    k: Size,
    order: CombinationOrder,
    repeat: bool,
    mask: bool,
}

impl Combinations {
    fn choice(&self) -> Option<Choice> {
        let (n, k) = self.n.and(&self.k)?;
        Some(Choice { n, k, order: self.order, repeat: self.repeat })
    }

    fn constant_choice(&self, private: &TokenStream) -> TokenStream {
        let Self { n, k, repeat, .. } = self;
        let order = variant(self.order);
        quote!(#private::Choice { n: #n, k: #k, order: #private::CombinationOrder::#order, repeat: #repeat })
    }

    /// With n up to 128 the count fits a word, whatever the rank type.
    fn has_masks(&self, emitter: &Emitter<'_>) -> bool {
        self.mask || !self.repeat && self.n.literal().map_or(emitter.has_word_ranks(), |n| n <= 128)
    }
}

impl Shape for Combinations {
    fn values(&self) -> Size {
        self.n.clone()
    }

    fn object_len(&self) -> Option<Size> {
        (!self.mask).then(|| self.k.clone())
    }

    fn type_arguments(&self) -> Vec<Size> {
        vec![self.k.clone()]
    }

    fn is_literal(&self) -> bool {
        self.choice().is_some()
    }

    fn count(&self) -> Option<u128> {
        self.choice()?.count()
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let Self { n, k, .. } = self;
        let choice = self.constant_choice(&options.scope.private);
        let has_room = if self.repeat { quote!(#n > 0 || #k == 0) } else { quote!(#k <= #n) };
        let checks = size_assertions(n, k, &has_room, options);
        quote!({ #checks #choice.count() })
    }

    fn summary(&self) -> String {
        let n = shown(&self.n, "N");
        let k = shown(&self.k, "K");
        let form = if self.mask { ", as masks," } else { "" };
        match self.repeat {
            true => {
                format!("Ranks the choices of {k} of `0..{n}`, with repetition, in `lex` order.")
            }
            false => format!("Ranks the {k}-subsets of `0..{n}`{form} in `{}` order.", self.order),
        }
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let Self { n, k, .. } = self;
        let Emitter { private, item, rank, implementer, .. } = emitter;
        if emitter.has_word_ranks() || self.has_masks(emitter) {
            let choice = self.constant_choice(private);
            let engine = if self.mask { quote!(FixedMasks) } else { quote!(FixedCombination) };
            return emitter.word_engine(
                &quote!(#engine<Self, #item, #rank, #k>),
                &quote!(CombinationSpec),
                &quote!(const CHOICE: #private::Choice = #choice;),
                emitter.constant_budget().map(|budget| {
                    let mask = self.mask;
                    (quote!(choice_tables), quote!(ChoiceTables<#implementer, #budget, #mask>))
                }),
            );
        }

        let order = variant(self.order);
        let constructor = if self.repeat {
            quote!(with_repetition(#n, #k))
        } else {
            quote!(new(#n, #k, #private::CombinationOrder::#order))
        };
        emitter.big_engine(&quote!(Combinations), &constructor)
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let Self { n, k, .. } = self;
        let Emitter { private, item, rank, .. } = emitter;
        let mut items = emitter.sizes(n, Some(k));
        if self.has_masks(emitter) {
            let mask = match n.literal() {
                _ if self.mask => item.clone(),
                Some(n) => if n <= 64 { Word::U64 } else { Word::U128 }.path(private),
                None => quote!(#private::Either<{ #n <= 64 }, #private::u64, #private::u128>),
            };
            items.extend(quote!(#private::mask_items!(#mask, #rank, #private::FixedMasks<Self, #mask, #rank, #k>);));
        }
        items
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        self.choice()
            .map(|choice| combination_tables(choice, count, budget, self.mask))
            .unwrap_or_default()
    }

    fn default_budget(&self) -> usize {
        if self.mask { MASK_BUDGET } else { AUTO_BUDGET }
    }

    fn movable(&self) -> Option<Movable> {
        self.choice().map(Movable::Choices)
    }

    fn distinct_values(&self) -> Option<Size> {
        (!self.repeat).then(|| self.k.clone())
    }
}
