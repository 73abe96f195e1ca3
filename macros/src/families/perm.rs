//! Permutations and arrangements.

use super::{Engine, Family, MAX_SIZE, Request, Shape, Site, require_room, values};
use crate::options::Options;
use crate::table::emit::{Emitter, variant};
use crate::table::plan::{AUTO_BUDGET, MAX_TABLE_BYTES, Plan, Repr};
use permrank_runtime::__expansion::{
    MAX_BONET_N, PermShape, Strategy, Tables, arrangements, bit_tables, check_permutations,
    perm_tables, required_bytes,
};
use permrank_runtime::{Parity, PermOrder};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Result};

pub const FAMILY: Family = Family {
    name: "perm",
    own_options: &["n", "k", "order", "pattern", "parity", "strategy", "m"],
    read,
};

/// The default budget of a strategy other than `auto`.
const EXPLICIT_BUDGET: usize = 4 << 20;

const STRATEGIES: [(&str, Strategy); 5] = [
    ("auto", Strategy::Auto),
    ("scalar", Strategy::Scalar),
    ("korf_schultze", Strategy::KorfSchultze),
    ("bonet", Strategy::Bonet),
    ("full", Strategy::Full),
];

struct PermRequest {
    n: Option<usize>,
    k: Option<usize>,
    pattern: Option<Vec<(usize, Expr)>>,
    order: PermOrder,
    parity: Option<Parity>,
    strategy: Strategy,
    m: Option<usize>,
}

fn read(options: &mut Options, site: Site) -> Box<dyn Request> {
    Box::new(PermRequest {
        n: options.number("n").or(site.len),
        k: options.number("k").or(site.len),
        pattern: options.numbers("pattern"),
        order: options.order(PermOrder::ALL, PermOrder::name),
        parity: options.choice("parity", &[("even", Parity::Even), ("odd", Parity::Odd)]),
        strategy: options.choice("strategy", &STRATEGIES).unwrap_or(Strategy::Auto),
        m: options.number("m"),
    })
}

impl Request for PermRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Perm{}", self.n?))
    }

    fn shape(&self, options: &Options, cells: Option<usize>) -> Result<Box<dyn Shape>> {
        let (n, order, parity) = (values(cells.or(self.n), options)?, self.order, self.parity);
        let k = self.pattern.as_ref().map(Vec::len).or(self.k).unwrap_or(n);
        let mut listed = vec![false; n];
        for (value, syntax) in self.pattern.iter().flatten() {
            let message = match listed.get_mut(*value).map(|listed| std::mem::replace(listed, true))
            {
                Some(false) => continue,
                Some(true) => format!("value {value} is repeated in the pattern"),
                None => format!(
                    "value {value} is out of range: values start at 0 and must be below n = {n}"
                ),
            };
            return Err(Error::new_spanned(syntax, message));
        }
        options.require(
            self.k.is_none_or(|given| given == k),
            &["k"],
            format!("`pattern` sets k to {k}; leave `k` out or make them agree"),
        )?;
        require_room(k <= n, n, k, options)?;
        options.require(
            k == n || order == PermOrder::Lex,
            &["order"],
            format!("arrangements of k of n have no order `{order}`; they support `lex`"),
        )?;
        if parity.is_some() {
            options.require(
                order == PermOrder::Lex,
                &["order"],
                format!("a parity class has no order `{order}`; it supports `lex`"),
            )?;
            let whole = k == n && self.pattern.is_none();
            options.require(
                whole,
                &["parity"],
                "`parity` is for whole permutations; it does not go with `k` or `pattern`",
            )?;
            options.require(n >= 2, &["parity"], "`parity` needs n to be 2 or more")?;
        }
        check_permutations(n, order).map_err(|error| options.blame(&["n"], error))?;
        let m = self.m.unwrap_or(n.min(8));
        let valid_m = self.m.is_none() || (1..=n.min(16)).contains(&m);
        options.require(
            valid_m,
            &["m"],
            format!("m is {m}, but must be from 1 to min(n, 16) = {}", n.min(16)),
        )?;
        Ok(Box::new(Perms {
            shape: PermShape { n, k, order, parity, strategy: self.strategy, m },
            pattern: self
                .pattern
                .as_ref()
                .map(|pattern| pattern.iter().map(|value| value.0).collect()),
        }))
    }
}

#[derive(Debug)]
struct Perms {
    shape: PermShape,
    pattern: Option<Vec<usize>>,
}

impl Shape for Perms {
    fn values(&self) -> usize {
        self.shape.n
    }

    fn object_len(&self) -> Option<usize> {
        Some(self.shape.k)
    }

    fn count(&self) -> Option<u128> {
        let PermShape { n, k, parity, .. } = self.shape;
        arrangements(n, if parity.is_some() { n - 2 } else { k })
    }

    fn summary(&self) -> String {
        let PermShape { n, k, order, parity, .. } = self.shape;
        let objects = match parity {
            Some(Parity::Even) => "even permutations".to_owned(),
            Some(Parity::Odd) => "odd permutations".to_owned(),
            None if n == k => "permutations".to_owned(),
            None => format!("arrangements of {k}"),
        };
        format!("Ranks the {objects} of `0..{n}` in `{order}` order.")
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let (PermShape { n, k, order, parity, strategy, m }, Emitter { private, item, rank, .. }) =
            (self.shape, emitter);
        let (order, parity) = (variant(order), parity.map(variant));
        let reads_bits = strategy == Strategy::KorfSchultze;
        let mut engine = if emitter.word_count().is_none() {
            emitter.big_engine(
                &quote!(Permutations),
                &match parity {
                    Some(parity) => quote!(with_parity(#n, #private::Parity::#parity)),
                    None if k < n => quote!(partial(#n, #k)),
                    None => quote!(new(#n, #private::PermOrder::#order)),
                },
            )
        } else {
            let (strategy, parity) = (variant(strategy), parity.into_iter());
            let bits = reads_bits.then(|| quote! {
                const BIT_TABLES: #private::BitTables =
                    #private::BitTables { m: #m, popcount: &__PERMRANK_POPCOUNT.0, zero_position: &__PERMRANK_ZERO_POSITION.0 };
            });
            let definition = quote! {
                const ORDER: #private::PermOrder = #private::PermOrder::#order;
                const STRATEGY: #private::Strategy = #private::Strategy::#strategy;
                #(const PARITY: #private::Option<#private::Parity> = #private::Some(#private::Parity::#parity);)*
                #bits
            };
            emitter.word_engine(
                &quote!(FixedPerm<Self, #item, #rank, #n, #k>),
                &quote!(PermSpec),
                &definition,
            )
        };
        if emitter.is_public || reads_bits {
            let (popcount, zero_position) = bit_tables(m);
            engine.spec.extend([
                emitter.table("POPCOUNT", &popcount),
                emitter.table("ZERO_POSITION", &zero_position),
            ]);
            engine.table_bytes = if reads_bits { popcount.len() + zero_position.len() } else { 0 };
        }
        engine
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let (PermShape { n, k, order, parity, m, .. }, Emitter { private, item, rank, object, .. }) =
            (self.shape, emitter);
        let (mut items, masks) = (emitter.sizes(n, Some(k)), 1usize << m);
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
        if let Some(pattern) = &self.pattern {
            items.extend(quote!(#private::pattern_items!([#item; #n], #rank, [#(#pattern),*]);));
        }
        items
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        perm_tables(self.shape, count, budget)
    }

    fn default_budget(&self) -> usize {
        if self.shape.strategy == Strategy::Auto { AUTO_BUDGET } else { EXPLICIT_BUDGET }
    }

    fn check(&self, plan: &Plan, options: &Options) -> Result<()> {
        let PermShape { n, order, strategy, .. } = self.shape;
        let name = STRATEGIES.iter().find(|named| named.1 == strategy).map_or("", |named| named.0);
        let require = |holds: bool, message: String| options.require(holds, &["strategy"], message);
        if matches!(strategy, Strategy::KorfSchultze | Strategy::Bonet) {
            require(
                order == PermOrder::Lex,
                format!("`{name}` is for `lex`; `{order}` supports `auto`, `scalar` and `full`"),
            )?;
        }
        let (Some(count), Repr::Word(_)) = (self.count(), plan.repr) else {
            let supported = matches!(strategy, Strategy::Auto | Strategy::Scalar | Strategy::Bonet);
            return require(
                supported,
                format!(
                    "`{name}` needs ranks that are machine words; `BigUint` supports `auto`, `scalar` and `bonet`"
                ),
            );
        };
        let most = match strategy {
            Strategy::KorfSchultze => 64,
            Strategy::Bonet => MAX_BONET_N,
            _ => MAX_SIZE,
        };
        require(
            n <= most,
            format!("`{name}` supports n up to {most}; `auto` and `scalar` go further"),
        )?;
        let bytes = required_bytes(self.shape, count);
        let remedy = if bytes <= MAX_TABLE_BYTES as u128 {
            "raise `max_table_bytes`, or use `strategy = auto`".to_owned()
        } else {
            format!("no table may exceed {MAX_TABLE_BYTES} bytes, so use `strategy = auto`")
        };
        let at_least = if bytes == u128::MAX { "over " } else { "" };
        require(
            bytes <= plan.budget as u128,
            format!(
                "`{name}` needs {at_least}{bytes} bytes of tables, over the limit of {}: {remedy}",
                plan.budget
            ),
        )
    }

    fn const_bodies(&self, emitter: &Emitter<'_>) -> Option<TokenStream> {
        super::unrolled::const_bodies(self.shape, &emitter.item, emitter.private)
    }

    fn distinct_values(&self) -> Option<usize> {
        Some(self.shape.k)
    }

    fn is_permutation(&self) -> bool {
        self.shape.n == self.shape.k
    }

    fn pairs_parities(&self) -> bool {
        self.is_permutation()
            && matches!(self.shape, PermShape { n: 2.., order: PermOrder::Lex, parity: None, .. })
    }
}
