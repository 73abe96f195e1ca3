//! All subsets, as masks. With `k`, the same macro gives combinations.

use super::{Engine, Family, Request, Shape, Site, combination, shown, values};
use crate::options::Options;
use crate::plan::emit::{Emitter, variant};
use crate::size::Size;
use permrank_runtime::SubsetOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub const FAMILY: Family = Family {
    name: "subset",
    attribute: "subset",
    own_options: &["n", "k", "order", "repeat", "mask"],
    takes_generators: true,
    read,
};

struct SubsetRequest {
    n: Option<Size>,
    order: SubsetOrder,
    repeat: bool,
    mask: bool,
}

fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    if let Some(syn::Expr::Range(_)) = options.expr("k") {
        return super::sizes::read(options, site);
    } else if options.has("k") || site.len.is_some() {
        return combination::read(options, site);
    }
    Box::new(SubsetRequest {
        n: options.size("n"),
        order: options.order(SubsetOrder::ALL, SubsetOrder::name),
        repeat: options.boolean("repeat"),
        mask: options.boolean("mask") || !options.has("mask"),
    })
}

impl Request for SubsetRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Subset{}", self.n.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, cells: Option<&Size>) -> Result<Box<dyn Shape>> {
        let n = values(cells.or(self.n.as_ref()), options)?;
        options.require(
            !self.repeat,
            &["repeat"],
            "`repeat = true` needs `k`, the number of values to choose",
        )?;
        options.require(self.mask, &["mask"], "without `k` an object is always a mask")?;
        let message = format!(
            "n is {n}, but a mask holds at most 128 elements; give `k`, or use `permrank::Subsets`"
        );
        options.require(n.may(|n| n <= 128), &["n"], message)?;
        Ok(Box::new(Subsets { n, order: self.order }))
    }
}

#[derive(Debug)]
struct Subsets {
    n: Size,
    order: SubsetOrder,
}

impl Shape for Subsets {
    fn values(&self) -> Size {
        self.n.clone()
    }

    fn object_len(&self) -> Option<Size> {
        None
    }

    fn order_of_any_size(&self) -> Option<SubsetOrder> {
        Some(self.order)
    }

    fn type_arguments(&self) -> Vec<Size> {
        vec![self.n.clone()]
    }

    fn is_literal(&self) -> bool {
        self.n.literal().is_some()
    }

    fn count(&self) -> Option<u128> {
        1u128.checked_shl(self.n.literal()? as u32)
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let n = &self.n;
        let check = options.assertion(
            &quote!(#n <= 128),
            &["n"],
            "a mask holds at most 128 elements; give `k`, or use `permrank::Subsets`",
        );
        quote!({ #check 1u128.checked_shl(#n as _) })
    }

    fn summary(&self) -> String {
        format!(
            "Ranks the subsets of `0..{}`, as masks, in `{}` order.",
            shown(&self.n, "N"),
            self.order
        )
    }

    fn engine(
        &self,
        Emitter { implementer, declared, private, item, rank, .. }: &Emitter<'_>,
    ) -> Engine {
        let n = &self.n;
        let order = variant(self.order);
        let spec = quote! {
            #[automatically_derived]
            impl<#declared> #private::SubsetSpec for #implementer {
                const ORDER: #private::SubsetOrder = #private::SubsetOrder::#order;
            }
        };

        Engine {
            ty: quote!(#private::FixedSubset<Self, #item, #rank, #n>),
            spec,
            table_bytes: TokenStream::new(),
        }
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.sizes(&self.n, None)
    }
}
