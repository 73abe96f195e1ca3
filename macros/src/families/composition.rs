//! Counts with a total.

use super::words::{NEEDS_LITERALS, WordShape, refuse_early};
use super::{Engine, Family, MAX_SIZE, Request, Shape, Site, shown, size_assertions};
use crate::options::Options;
use crate::plan::emit::Emitter;
use crate::size::{Bounds, Size, Sizes};
use permrank_runtime::__expansion::{Choice, Tables, Totals, composition_tables, tightened};
use permrank_runtime::CombinationOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Result};

pub const FAMILY: Family = Family {
    name: "composition",
    attribute: "total",
    own_options: &["parts", "total", "max", "order"],
    takes_generators: false,
    read,
};

enum Maxima {
    All(Size),
    Each(Sizes),
}

struct CompositionRequest {
    parts: Option<Size>,
    total: Option<Bounds>,
    max: Option<Maxima>,
}

fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    options.choice("order", &[("lex", ())]);
    let max = match options.expr("max") {
        Some(Expr::Array(_) | Expr::Repeat(_)) => options.sizes("max").map(Maxima::Each),
        _ => options.size("max").map(Maxima::All),
    };
    let listed = if let Some(Maxima::Each(Sizes::Literals(maxima))) = &max {
        Some(Size::Literal(maxima.len()))
    } else {
        None
    };

    Box::new(CompositionRequest {
        parts: options.size("parts").or(site.len.clone()).or(listed),
        total: options.bounds("total"),
        max,
    })
}

impl Request for CompositionRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Composition{}", self.parts.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, _: Option<&Size>) -> Result<Box<dyn Shape>> {
        let parts = self.parts.clone().ok_or_else(|| {
            options.blame(&[], "`parts` is missing: give the number of counts, as in `parts = 6`")
        })?;
        let total = self.total.clone().ok_or_else(|| {
            options
                .blame(&[], "`total` is missing: give a number or a range, as in `total = 0..=15`")
        })?;
        options.require(
            parts.may(|parts| (1..=MAX_SIZE).contains(&parts)),
            &["parts", "total"],
            format!("there must be from 1 to {MAX_SIZE} parts"),
        )?;
        let is_exact = total.least.is_spelt_as(&total.most);
        let is_plain = is_exact || total.least.literal() == Some(0);
        let is_free = |max: &Size| {
            max.is_spelt_as(&total.most)
                || max.and(&total.most).is_some_and(|(max, most)| max >= most)
        };
        if is_plain
            && self.max.as_ref().is_none_or(|max| matches!(max, Maxima::All(max) if is_free(max)))
        {
            return Uncapped::checked(parts, total, is_exact, options);
        }

        let literals = parts.literal().zip(total.least.and(&total.most));
        let (parts, (least, most)) =
            literals.ok_or_else(|| options.blame(&["max", "total"], NEEDS_LITERALS))?;
        let maxima = match &self.max {
            None => Some(vec![most; parts]),
            Some(Maxima::All(max)) => max.literal().map(|max| vec![max; parts]),
            Some(Maxima::Each(maxima)) => maxima.literals(),
        };
        let (maxima, most) =
            tightened(&maxima.ok_or_else(|| options.blame(&["max"], NEEDS_LITERALS))?, most);
        options.require(
            maxima.len() == parts,
            &["max"],
            format!("there are {parts} parts, but {} maxima", maxima.len()),
        )?;
        options.require(
            least <= most,
            &["total"],
            format!("the total is at least {least}, but the maxima add up to only {most}"),
        )?;
        options.require(most < MAX_SIZE, &["total"], TOO_LARGE)?;
        let listed = quote!(&[#(#maxima),*]);
        let totals = Totals { maxima: &maxima, least, most };
        let radix = maxima.iter().max().map_or(1, |largest| largest + 1);
        refuse_early(options, totals.live_states(), (parts, radix), "Compositions")?;
        let graph = totals.graph().map_err(|error| options.blame(&["total"], error))?;
        let shape = WordShape {
            len: parts,
            radix,
            summary: format!(
                "Ranks {parts} counts up to `{maxima:?}`, with a total in `{least}..={most}`, in `lex` order."
            ),
            rule: (quote!(Totals), quote!(maxima: #listed, least: #least, most: #most)),
            fallback: (quote!(Compositions), quote!(new(#listed, #least..=#most))),
            count: graph.count(),
            graph,
        };
        Ok(Box::new(shape))
    }
}

const TOO_LARGE: &str =
    "a macro's total must be below 65536; `permrank::Compositions` goes further";

/// No part has a maximum of its own, and the total is exact or starts at 0.
#[derive(Debug)]
struct Uncapped {
    parts: Size,
    total: Bounds,
    /// The parts that the total does not decide.
    free: Size,
    values: Size,
}

impl Uncapped {
    fn checked(
        parts: Size,
        total: Bounds,
        is_exact: bool,
        options: &Options,
    ) -> Result<Box<dyn Shape>> {
        options.require(total.most.may(|most| most < MAX_SIZE), &["total"], TOO_LARGE)?;
        let free = match &parts {
            _ if !is_exact => parts.clone(),
            Size::Literal(parts) => Size::Literal(parts - 1),
            parts => options.scope.computed(quote!(#parts.saturating_sub(1))),
        };
        let values = match &total.most {
            Size::Literal(most) => Size::Literal(most + 1),
            most => options.scope.computed(quote!(#most.saturating_add(1))),
        };
        Ok(Box::new(Self { parts, total, free, values }))
    }

    fn choice(&self) -> Option<Choice> {
        let (k, most) = self.free.and(&self.total.most)?;
        Some(Choice { n: most + k, k, order: CombinationOrder::Lex, repeat: false })
    }

    fn constant_choice(&self, private: &TokenStream) -> TokenStream {
        let Self { free, total: Bounds { most, .. }, .. } = self;
        quote!(#private::Choice { n: #most + #free, k: #free, order: #private::CombinationOrder::Lex, repeat: false })
    }
}

impl Shape for Uncapped {
    fn values(&self) -> Size {
        self.values.clone()
    }

    fn object_len(&self) -> Option<Size> {
        Some(self.parts.clone())
    }

    fn type_arguments(&self) -> Vec<Size> {
        vec![self.parts.clone(), self.free.clone()]
    }

    fn is_literal(&self) -> bool {
        self.choice().is_some()
    }

    fn count(&self) -> Option<u128> {
        self.choice()?.count()
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let parts = &self.parts;
        let choice = self.constant_choice(&options.scope.private);
        let limits = size_assertions(&self.values, parts, &quote!(true), options);
        let has_parts = options.assertion(
            &quote!(#parts > 0),
            &["parts", "total"],
            "there must be at least one part",
        );
        quote!({ #limits #has_parts #choice.count() })
    }

    fn summary(&self) -> String {
        let total = if self.parts.is_spelt_as(&self.free) { "up to" } else { "of" };
        format!(
            "Ranks {} counts with a total {total} {}, in `lex` order.",
            shown(&self.parts, "N"),
            shown(&self.total.most, "a constant")
        )
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let Self { parts, free, total: Bounds { least, most }, .. } = self;
        let Emitter { private, item, rank, implementer, declared, .. } = emitter;
        if !emitter.has_word_ranks() {
            return emitter
                .big_engine(&quote!(Compositions), &quote!(new(&[#most; #parts], #least..=#most)));
        }

        let choice = self.constant_choice(private);
        let mut engine = emitter.word_engine(
            &quote!(FixedComposition<Self, #item, #rank, #parts, #free>),
            &quote!(CombinationSpec),
            &quote!(const CHOICE: #private::Choice = #choice;),
            emitter.constant_budget().map(|budget| {
                (quote!(choice_tables), quote!(ChoiceTables<#implementer, #budget, false>))
            }),
        );

        engine.spec.extend(quote! {
            #[automatically_derived]
            impl<#declared> #private::CompositionSpec for #implementer {
                const TOTALS: #private::Totals<'static> = #private::Totals { maxima: &[#most; #parts], least: #least, most: #most };
            }
        });
        engine
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.length(&self.parts)
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        self.choice().map(|choice| composition_tables(choice, count, budget)).unwrap_or_default()
    }
}
