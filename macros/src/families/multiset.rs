//! The orderings of a multiset.

use super::{Engine, Family, MAX_SIZE, Request, Shape, Site, size_assertions};
use crate::options::Options;
use crate::plan::emit::Emitter;
use crate::size::{Size, Sizes};
use permrank_runtime::__expansion::{Tables, check_multiset, multiset_tables};
use permrank_runtime::multinomial;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub const FAMILY: Family = Family {
    name: "multiset",
    attribute: "multiset",
    own_options: &["counts", "len", "order"],
    takes_generators: false,
    read,
};

struct MultisetRequest {
    counts: Option<Sizes>,
    len: Option<Size>,
}

fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    options.choice("order", &[("lex", ())]);
    if super::rows::is_wanted(options) {
        return super::rows::read(options, site);
    }
    Box::new(MultisetRequest { counts: options.sizes("counts"), len: site.len.clone() })
}

pub(super) const MISSING: &str =
    "`counts` is missing: give how many there are of each value, as in `counts = [4, 4, 4]`";

pub(super) fn exactly(counts: &[usize], options: &Options) -> Result<Box<dyn Shape>> {
    let counts = Sizes::Literals(counts.iter().map(|&count| (count, quote!(#count))).collect());
    MultisetRequest { counts: Some(counts), len: None }.shape(options, None)
}

pub(super) fn total(counts: &[usize]) -> u128 {
    counts.iter().map(|&count| count as u128).sum()
}

impl Request for MultisetRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Multiset{}", total(&self.counts.as_ref()?.literals()?)))
    }

    fn shape(&self, options: &Options, _: Option<&Size>) -> Result<Box<dyn Shape>> {
        let counts = self.counts.clone().ok_or_else(|| options.blame(&[], MISSING))?;
        let Some(numbers) = counts.literals() else {
            let scope = &options.scope;
            let private = &options.scope.private;
            let len = self
                .len
                .clone()
                .unwrap_or_else(|| scope.computed(quote!(#private::total_of(#counts))));
            return Ok(Box::new(Multiset {
                kinds: scope.computed(quote!((#counts).len())),
                counts,
                len,
            }));
        };

        let size = total(&numbers).max(numbers.len() as u128);
        let message = format!(
            "the multiset's size is {size}, over a macro's limit of {MAX_SIZE}; `permrank::MultisetPermutations` goes further"
        );
        options.require(size <= MAX_SIZE as u128, &["counts"], message)?;
        check_multiset(&numbers).map_err(|error| options.blame(&["counts"], error))?;
        Ok(Box::new(Multiset {
            counts,
            kinds: Size::Literal(numbers.len()),
            len: Size::Literal(numbers.iter().sum()),
        }))
    }
}

#[derive(Debug)]
struct Multiset {
    counts: Sizes,
    kinds: Size,
    len: Size,
}

impl Shape for Multiset {
    fn values(&self) -> Size {
        self.kinds.clone()
    }

    fn object_len(&self) -> Option<Size> {
        Some(self.len.clone())
    }

    fn is_literal(&self) -> bool {
        matches!(self.counts, Sizes::Literals(_))
    }

    fn count(&self) -> Option<u128> {
        multinomial(&self.counts.literals()?)
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let Self { counts, kinds, len } = self;
        let private = &options.scope.private;
        let limits = size_assertions(kinds, len, &quote!(true), options);
        let fills = options.assertion(
            &quote!(#private::total_of(#counts) == #len),
            &["counts"],
            "the counts do not add up to the array's length",
        );
        quote!({ #limits #fills #private::multinomial(#counts) })
    }

    fn summary(&self) -> String {
        let counts = self
            .counts
            .literals()
            .map_or(String::new(), |counts| format!(" with counts `{counts:?}`"));
        format!("Ranks the orderings of the multiset{counts} in `lex` order.")
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let counts = &self.counts;
        let len = self.object_len();
        let Emitter { private, item, rank, .. } = emitter;
        if !emitter.has_word_ranks() {
            return emitter.big_engine(&quote!(MultisetPermutations), &quote!(new(#counts)));
        }

        let definition = quote!(const COUNTS: &'static [#private::usize] = #counts;);
        emitter.word_engine(
            &quote!(FixedMultiset<Self, #item, #rank, #len>),
            &quote!(MultisetSpec),
            &definition,
            None,
        )
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.length(&self.len)
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        self.counts
            .literals()
            .map(|counts| multiset_tables(&counts, count, budget))
            .unwrap_or_default()
    }
}
