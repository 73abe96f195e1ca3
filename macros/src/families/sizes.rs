//! Masks with a range of sizes.

use super::{Engine, Request, Shape, Site, require_room, shown, size_assertions, values};
use crate::options::Options;
use crate::plan::emit::{Emitter, variant};
use crate::size::{Bounds, Size};
use permrank_runtime::__expansion::count_of_sizes;
use permrank_runtime::CombinationOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

struct SizesRequest {
    n: Option<Size>,
    k: Option<Bounds>,
    order: CombinationOrder,
    is_mask: bool,
    repeat: bool,
}

pub(super) fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    Box::new(SizesRequest {
        n: options.size("n"),
        k: options.bounds("k"),
        order: options.order(CombinationOrder::ALL, CombinationOrder::name),
        is_mask: options.boolean("mask") || site.is_integer,
        repeat: options.boolean("repeat"),
    })
}

impl Request for SizesRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Subset{}", self.n.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, cells: Option<&Size>) -> Result<Box<dyn Shape>> {
        let n = values(cells.or(self.n.as_ref()), options)?;
        let k = self.k.clone().ok_or_else(|| options.blame(&[], "`k` is missing"))?;
        options.require(self.is_mask, &["k"], "an array has one length, so a range of sizes needs masks: give `mask = true`, or on a field an unsigned integer")?;
        options.require(!self.repeat, &["repeat"], "a mask cannot repeat a value")?;
        options.require(
            n.may(|n| n <= 128),
            &["n"],
            format!("n is {n}, but a mask holds at most 128 elements"),
        )?;
        require_room(n.and(&k.most).is_none_or(|(n, k)| k <= n), &n, &k.most, options)?;
        let is_all = n.and(&k.most).zip(k.least.literal()) == Some(((128, 128), 0));
        options.require(
            !is_all,
            &["k"],
            "that is every subset, whose count does not fit `u128`: leave `k` out",
        )?;
        Ok(Box::new(Sizes { n, k, order: self.order }))
    }
}

#[derive(Debug)]
struct Sizes {
    n: Size,
    k: Bounds,
    order: CombinationOrder,
}

impl Shape for Sizes {
    fn values(&self) -> Size {
        self.n.clone()
    }

    fn object_len(&self) -> Option<Size> {
        None
    }

    fn is_literal(&self) -> bool {
        self.count().is_some()
    }

    fn count(&self) -> Option<u128> {
        let (least, most) = self.k.least.and(&self.k.most)?;
        count_of_sizes(self.n.literal()?, least, most + 1)
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let Self { n, k: Bounds { least, most }, .. } = self;
        let private = &options.scope.private;
        let checks = size_assertions(n, most, &quote!(#most <= #n), options);
        let is_range = options.assertion(&quote!(#least <= #most), &["k"], "the range is empty");
        quote!({ #checks #is_range #private::count_of_sizes(#n, #least, #most + 1) })
    }

    fn summary(&self) -> String {
        let n = shown(&self.n, "N");
        let least = shown(&self.k.least, "some");
        let most = shown(&self.k.most, "K");
        format!(
            "Ranks the masks of {least} to {most} of `0..{n}`, by size and then in `{}` order.",
            self.order
        )
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let Self { n, k: Bounds { least, most }, .. } = self;
        let Emitter { private, item, rank, .. } = emitter;
        let order = variant(self.order);
        let budget = emitter.budget();
        let definition = quote! {
            const CHOICE: #private::Choice = #private::Choice { n: #n, k: #most, order: #private::CombinationOrder::#order, repeat: false };
            const LEAST: #private::usize = #least;
            const BUDGET: #private::usize = #budget;
        };

        let mut engine = emitter.word_engine(
            &quote!(FixedSizes<Self, #item, #rank>),
            &quote!(SizesSpec),
            &definition,
            None,
        );

        let ty = &engine.ty;
        engine.table_bytes = quote!(+ <#ty>::BYTES);
        engine
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        emitter.sizes(&self.n, None)
    }
}
