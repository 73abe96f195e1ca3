//! Prints a plan. The work is done by the runtime's engines, so this is constants and tables.

use super::Header;
use super::plan::{Plan, Shape};
use super::request::Repr;
use crate::syntax::{Word, missing_derives};
use permrank_runtime::__expansion::{Choice, Constant, PermShape, Strategy, bit_tables};
use permrank_runtime::PermOrder;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Debug;

/// The type that a function-like macro defines.
pub fn public_ranker(plan: &Plan, header: &Header, private: &TokenStream) -> TokenStream {
    let Header { attributes, visibility, name } = header;
    let emitter = Emitter::new(plan, name, private);
    let (implementation, table_bytes) = emitter.implementation(true);
    let items = emitter.inherent_items(table_bytes);
    let documented = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let summary = (!documented).then(|| describe(&plan.shape)).into_iter();
    let derives = missing_derives(attributes, &["Clone", "Copy", "Debug", "Default"], private);
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let definition = quote! {
        #(#[doc = #summary])*
        #derives
        #(#attributes)*
        #visibility struct #name;

        #(#conditions)*
        const _: () = {
            #implementation
            impl #name {
                #items
            }
        };
    };
    if plan.repr == Repr::Big { quote!(#private::if_bigint! { #definition }) } else { definition }
}

/// A ranker for use inside other generated code.
pub fn hidden_ranker(plan: &Plan, name: &Ident, private: &TokenStream) -> TokenStream {
    let emitter = Emitter::new(plan, name, private);
    let (implementation, _) = emitter.implementation(false);
    let (const_items, derives) =
        (emitter.const_items(), missing_derives(&[], &["Clone", "Copy", "Default"], private));
    quote! {
        #derives
        struct #name;
        const _: () = {
            #implementation
            impl #name {
                #const_items
            }
        };
    }
}

fn describe(shape: &Shape) -> String {
    match shape {
        Shape::Perm(PermShape { n, parity: Some(parity), .. }) => format!(
            "Ranks the {} permutations of `0..{n}` in `lex` order.",
            format!("{parity:?}").to_lowercase()
        ),
        Shape::Perm(PermShape { n, k, order, .. }) if n == k => {
            format!("Ranks the permutations of `0..{n}` in `{order}` order.")
        }
        Shape::Perm(PermShape { n, k, .. }) => {
            format!("Ranks the arrangements of {k} of `0..{n}` in `lex` order.")
        }
        Shape::Combination(Choice { n, k, repeat: true, .. }) => {
            format!("Ranks the choices of {k} of `0..{n}`, with repetition, in `lex` order.")
        }
        Shape::Combination(Choice { n, k, order, .. }) => {
            format!("Ranks the {k}-subsets of `0..{n}` in `{order}` order.")
        }
        Shape::Subset { n, order } => {
            format!("Ranks the subsets of `0..{n}`, as masks, in `{order}` order.")
        }
        Shape::Multiset { counts } => {
            format!("Ranks the orderings of the multiset with counts `{counts:?}` in `lex` order.")
        }
    }
}

/// The name of an enum's variant.
fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

struct Emitter<'a> {
    plan: &'a Plan,
    name: &'a Ident,
    private: &'a TokenStream,
    item: TokenStream,
    rank: TokenStream,
    object: TokenStream,
}

impl<'a> Emitter<'a> {
    fn new(plan: &'a Plan, name: &'a Ident, private: &'a TokenStream) -> Self {
        let item = plan.item.path(private);
        let rank = match plan.repr {
            Repr::Word(word) => word.path(private),
            Repr::Big => quote!(#private::BigUint),
        };
        let object =
            plan.shape.object_len().map_or_else(|| item.clone(), |len| quote!([#item; #len]));
        Self { plan, name, private, item, rank, object }
    }

    /// The count, if ranks are machine words.
    fn word_count(&self) -> Option<u128> {
        self.plan.count.filter(|_| self.plan.repr != Repr::Big)
    }

    /// The tables and the trait implementations, and the bytes of the tables in use.
    fn implementation(&self, public: bool) -> (TokenStream, usize) {
        let Self { plan, name, private, item, rank, .. } = self;
        let tables = plan.tables();
        let mut table_bytes = tables.bytes();
        let (mut statics, mut constants) = (TokenStream::new(), TokenStream::new());
        for (constant, value) in &tables.0 {
            let constant = format_ident!("{constant}");
            constants.extend(match value {
                Constant::Number(number) => quote!(const #constant: #private::usize = #number;),
                Constant::Numbers(numbers) => {
                    quote!(const #constant: &'static [#private::u32] = &[#(#numbers),*];)
                }
                Constant::Bytes(bytes) => {
                    let table = format_ident!("__PERMRANK_{constant}");
                    statics.extend(self.table(&table, bytes));
                    quote!(const #constant: &'static [#private::u8] = &#table.0;)
                }
            });
        }
        if let Shape::Perm(PermShape { m, strategy, .. }) = plan.shape {
            let (popcount, zero_position) = bit_tables(m);
            if public || strategy == Strategy::KorfSchultze {
                statics.extend(self.table(&format_ident!("__PERMRANK_POPCOUNT"), &popcount));
                statics
                    .extend(self.table(&format_ident!("__PERMRANK_ZERO_POSITION"), &zero_position));
            }
            if strategy == Strategy::KorfSchultze {
                table_bytes += popcount.len() + zero_position.len();
                constants.extend(quote! {
                    const BIT_TABLES: #private::BitTables =
                        #private::BitTables { m: #m, popcount: &__PERMRANK_POPCOUNT.0, zero_position: &__PERMRANK_ZERO_POSITION.0 };
                });
            }
        }

        let (n, len) = (plan.shape.values(), plan.shape.object_len());
        let (spec, engine) = match (&plan.shape, self.word_count()) {
            (Shape::Subset { order, .. }, _) => {
                let order = variant(order);
                let spec = quote!(SubsetSpec for #name { const ORDER: #private::SubsetOrder = #private::SubsetOrder::#order; });
                (spec, quote!(FixedSubset<Self, #item, #rank, #n>))
            }
            (_, None) => (self.big_spec(), quote!(FixedBig<Self, #item, #len>)),
            (shape, Some(count)) => {
                let (spec, engine, definition) = self.word_spec(shape);
                let sizes =
                    if matches!(shape, Shape::Perm(_)) { quote!(#n, #len) } else { quote!(#len) };
                let spec = quote!(#spec for #name { const SIZE: #private::u128 = #count; #definition #constants });
                (spec, quote!(#engine<Self, #item, #rank, #sizes>))
            }
        };
        let counted = self.word_count().into_iter();
        let fits_target = self.word_count().filter(|_| plan.repr == Repr::Word(Word::USIZE)).map(|count| {
            let message = format!("the count, {count}, is too large for `usize` on this target: use `repr = u64`");
            quote!(#private::core::assert!(#count <= #private::usize::MAX as #private::u128, #message);)
        });
        let implementation = quote! {
            #fits_target
            #statics
            #[automatically_derived]
            impl #private::#spec
            #[automatically_derived]
            impl #private::Fixed for #name {
                type Engine = #private::#engine;
                const ENGINE: Self::Engine = <Self::Engine>::NEW;
            }
            #(
                #[automatically_derived]
                impl #private::Counted for #name {
                    const SIZE: #private::u128 = #counted;
                }
            )*
        };
        (implementation, table_bytes)
    }

    /// One byte string compiles far faster than a list, and a `static` is never copied.
    fn table(&self, name: &Ident, bytes: &[u8]) -> TokenStream {
        let (private, len, bytes) = (self.private, bytes.len(), Literal::byte_string(bytes));
        quote!(static #name: #private::Aligned<[#private::u8; #len]> = #private::Aligned(*#bytes);)
    }

    /// The spec trait, the engine, and the constants that define the family.
    fn word_spec(&self, shape: &Shape) -> (TokenStream, TokenStream, TokenStream) {
        let private = self.private;
        match shape {
            Shape::Perm(PermShape { order, parity, strategy, .. }) => {
                let (order, strategy, parity) =
                    (variant(order), variant(strategy), parity.map(variant).into_iter());
                let definition = quote! {
                    const ORDER: #private::PermOrder = #private::PermOrder::#order;
                    const STRATEGY: #private::Strategy = #private::Strategy::#strategy;
                    #(const PARITY: #private::Option<#private::Parity> = #private::Some(#private::Parity::#parity);)*
                };
                (quote!(PermSpec), quote!(FixedPerm), definition)
            }
            Shape::Combination(Choice { n, k, order, repeat }) => {
                let order = variant(order);
                let choice = quote!(#private::Choice { n: #n, k: #k, order: #private::CombinationOrder::#order, repeat: #repeat });
                (
                    quote!(CombinationSpec),
                    quote!(FixedCombination),
                    quote!(const CHOICE: #private::Choice = #choice;),
                )
            }
            _ => {
                let counts = self.counts();
                (
                    quote!(MultisetSpec),
                    quote!(FixedMultiset),
                    quote!(const COUNTS: &'static [#private::usize] = &[#(#counts),*];),
                )
            }
        }
    }

    fn counts(&self) -> &[usize] {
        if let Shape::Multiset { counts } = &self.plan.shape { counts } else { &[] }
    }

    fn big_spec(&self) -> TokenStream {
        let Self { name, private, rank, .. } = self;
        let counts = self.counts();
        let (family, constructor) = match self.plan.shape {
            Shape::Perm(PermShape { n, parity: Some(parity), .. }) => {
                let parity = variant(parity);
                (quote!(Permutations), quote!(with_parity(#n, #private::Parity::#parity)))
            }
            Shape::Perm(PermShape { n, k, .. }) if k < n => {
                (quote!(Permutations), quote!(partial(#n, #k)))
            }
            Shape::Perm(PermShape { n, order, .. }) => {
                let order = variant(order);
                (quote!(Permutations), quote!(new(#n, #private::PermOrder::#order)))
            }
            Shape::Combination(Choice { n, k, repeat: true, .. }) => {
                (quote!(Combinations), quote!(with_repetition(#n, #k)))
            }
            Shape::Combination(Choice { n, k, order, .. }) => {
                let order = variant(order);
                (quote!(Combinations), quote!(new(#n, #k, #private::CombinationOrder::#order)))
            }
            _ => (quote!(MultisetPermutations), quote!(new(&[#(#counts),*]))),
        };
        quote! {
            BigSpec for #name {
                type Family = #private::#family<#rank>;

                fn with_family<__O>(__f: impl #private::FnOnce(&Self::Family) -> __O) -> __O {
                    static __FAMILY: #private::Lazy<#private::#family<#rank>> = #private::Lazy::new(|| #private::#family::#constructor);
                    __FAMILY.with(__f)
                }
            }
        }
    }

    fn const_items(&self) -> Option<TokenStream> {
        let Self { plan, private, item, rank, object, .. } = self;
        self.word_count()?;
        if let Shape::Perm(shape) = plan.shape
            && let Some(bodies) = super::unrolled::const_bodies(shape, item, private)
        {
            return Some(quote!(#private::const_items!(with #object, #rank, #bodies);));
        }
        let mask = plan.shape.object_len().is_none().then(|| quote!(mask));
        Some(quote!(#private::const_items!(#mask #object, #rank);))
    }

    fn inherent_items(&self, table_bytes: usize) -> TokenStream {
        let Self { plan, private, rank, object, .. } = self;
        let (n, n_doc) = match plan.shape {
            Shape::Multiset { .. } => (plan.shape.object_len(), "The length of an object."),
            _ => (Some(plan.shape.values()), "The number of values."),
        };
        let count = self.word_count().into_iter().map(|count| match plan.repr {
            // A literal too large for the target's `usize` would add a second error.
            Repr::Word(Word::USIZE) => quote!(#count as #rank),
            _ => quote::ToTokens::into_token_stream(Literal::u128_unsuffixed(count)),
        });
        let (const_items, family_items) = (self.const_items(), self.family_items());
        quote! {
            #(
                /// The number of objects.
                pub const COUNT: #rank = #count;
            )*
            #[doc = #n_doc]
            pub const N: #private::usize = #n;
            /// The bytes of the tables that ranking, unranking and listing use.
            pub const TABLE_BYTES: #private::usize = #table_bytes;

            /// The number of objects.
            #[inline]
            #[must_use]
            pub fn count() -> #rank {
                #private::Ranker::count(&Self)
            }

            #private::ranker_items!(#object, #rank);
            #const_items
            #family_items
        }
    }

    fn family_items(&self) -> TokenStream {
        let Self { plan, private, item, rank, object, .. } = self;
        let mut items = TokenStream::new();
        if let Shape::Perm(PermShape { k, .. }) | Shape::Combination(Choice { k, .. }) = plan.shape
        {
            items.extend(quote! {
                /// The length of an object.
                pub const K: #private::usize = #k;
            });
        }
        match plan.shape {
            Shape::Perm(PermShape { n, k, order, parity, m, .. }) => {
                let masks = 1usize << m;
                items.extend(quote! {
                    /// The number of ones in each mask of m bits.
                    pub const POPCOUNT: &'static [#private::u8; #masks] = &__PERMRANK_POPCOUNT.0;
                    /// `[mask][p]` is the position of the p-th zero of a mask of m bits, or m if it has none.
                    pub const ZERO_POSITION: &'static [[#private::u8; #m]; #masks] = #private::rows(&__PERMRANK_ZERO_POSITION.0);
                });
                if order == PermOrder::Lex && parity.is_none() {
                    items.extend(quote!(#private::incremental_items!(swap #object, #rank);));
                }
                if k < n {
                    items.extend(quote!(#private::incremental_items!(move #object, #rank, #item);));
                }
                if let Some(pattern) = &plan.pattern {
                    items.extend(
                        quote!(#private::pattern_items!([#item; #n], #rank, [#(#pattern),*]);),
                    );
                }
            }
            Shape::Combination(Choice { n: n @ ..=128, repeat: false, .. }) => {
                let mask = if n <= 64 { Word::U64 } else { Word::U128 }.path(private);
                items.extend(quote!(#private::mask_items!(#mask, #rank);));
            }
            _ => {}
        }
        items
    }
}
