//! All subsets, as masks. With `k`, the same macro gives combinations.

use super::{Engine, Family, Request, Shape, Site, combination, values};
use crate::options::Options;
use crate::table::emit::{Emitter, variant};
use permrank_runtime::SubsetOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub const FAMILY: Family =
    Family { name: "subset", own_options: &["n", "k", "order", "repeat", "mask"], read };

struct SubsetRequest {
    n: Option<usize>,
    order: SubsetOrder,
    repeat: bool,
    mask: bool,
}

fn read(options: &mut Options, site: Site) -> Box<dyn Request> {
    if options.has("k") || site.is_array {
        return combination::read(options, site);
    }
    Box::new(SubsetRequest {
        n: options.number("n"),
        order: options.order(SubsetOrder::ALL, SubsetOrder::name),
        repeat: options.boolean("repeat"),
        mask: options.boolean("mask") || !options.has("mask"),
    })
}

impl Request for SubsetRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Subset{}", self.n?))
    }

    fn shape(&self, options: &Options, cells: Option<usize>) -> Result<Box<dyn Shape>> {
        let n = values(cells.or(self.n), options)?;
        options.require(
            !self.repeat,
            &["repeat"],
            "`repeat = true` needs `k`, the number of values to choose",
        )?;
        options.require(self.mask, &["mask"], "without `k` an object is always a mask")?;
        let message = format!(
            "n is {n}, but a mask holds at most 128 elements; give `k`, or use `permrank::Subsets`"
        );
        options.require(n <= 128, &["n"], message)?;
        Ok(Box::new(Subsets { n, order: self.order }))
    }
}

#[derive(Debug)]
struct Subsets {
    n: usize,
    order: SubsetOrder,
}

impl Shape for Subsets {
    fn values(&self) -> usize {
        self.n
    }

    fn object_len(&self) -> Option<usize> {
        None
    }

    fn count(&self) -> Option<u128> {
        1u128.checked_shl(self.n as u32)
    }

    fn summary(&self) -> String {
        format!("Ranks the subsets of `0..{}`, as masks, in `{}` order.", self.n, self.order)
    }

    fn engine(&self, Emitter { name, private, item, rank, .. }: &Emitter<'_>) -> Engine {
        let (n, order) = (self.n, variant(self.order));
        let spec = quote! {
            #[automatically_derived]
            impl #private::SubsetSpec for #name {
                const ORDER: #private::SubsetOrder = #private::SubsetOrder::#order;
            }
        };
        Engine { ty: quote!(#private::FixedSubset<Self, #item, #rank, #n>), spec, table_bytes: 0 }
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.sizes(self.n, None)
    }
}
