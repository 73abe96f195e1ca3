//! The orderings of a multiset.

use super::{Engine, Family, MAX_SIZE, Request, Shape, Site};
use crate::options::Options;
use crate::table::emit::Emitter;
use permrank_runtime::__expansion::{Tables, check_multiset, multiset_tables};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub const FAMILY: Family = Family { name: "multiset", own_options: &["counts", "order"], read };

struct MultisetRequest {
    counts: Option<Vec<usize>>,
}

fn read(options: &mut Options, _: Site) -> Box<dyn Request> {
    let counts =
        options.numbers("counts").map(|counts| counts.into_iter().map(|count| count.0).collect());
    options.choice("order", &[("lex", ())]);
    Box::new(MultisetRequest { counts })
}

fn total(counts: &[usize]) -> u128 {
    counts.iter().map(|&count| count as u128).sum()
}

impl Request for MultisetRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Multiset{}", total(self.counts.as_ref()?)))
    }

    fn shape(&self, options: &Options, _: Option<usize>) -> Result<Box<dyn Shape>> {
        let missing = "`counts` is missing: give how many there are of each value, as in `counts = [4, 4, 4]`";
        let counts = self.counts.clone().ok_or_else(|| options.blame(&[], missing))?;
        let size = total(&counts).max(counts.len() as u128);
        let message = format!(
            "the multiset's size is {size}, over a macro's limit of {MAX_SIZE}; `permrank::MultisetPermutations` goes further"
        );
        options.require(size <= MAX_SIZE as u128, &["counts"], message)?;
        let count = check_multiset(&counts).map_err(|error| options.blame(&["counts"], error))?;
        Ok(Box::new(Multiset { counts, count }))
    }
}

#[derive(Debug)]
struct Multiset {
    counts: Vec<usize>,
    count: Option<u128>,
}

impl Shape for Multiset {
    fn values(&self) -> usize {
        self.counts.len()
    }

    fn object_len(&self) -> Option<usize> {
        Some(self.counts.iter().sum())
    }

    fn count(&self) -> Option<u128> {
        self.count
    }

    fn summary(&self) -> String {
        format!(
            "Ranks the orderings of the multiset with counts `{:?}` in `lex` order.",
            self.counts
        )
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let (counts, len, Emitter { private, item, rank, .. }) =
            (&self.counts, self.object_len(), emitter);
        if emitter.word_count().is_none() {
            return emitter
                .big_engine(&quote!(MultisetPermutations), &quote!(new(&[#(#counts),*])));
        }
        let definition = quote!(const COUNTS: &'static [#private::usize] = &[#(#counts),*];);
        emitter.word_engine(
            &quote!(FixedMultiset<Self, #item, #rank, #len>),
            &quote!(MultisetSpec),
            &definition,
        )
    }

    fn items(&self, Emitter { private, .. }: &Emitter<'_>) -> TokenStream {
        let len = self.object_len();
        quote! {
            /// The length of an object.
            pub const N: #private::usize = #len;
        }
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        multiset_tables(&self.counts, count, budget)
    }
}
