//! Permutations and arrangements.

use super::{
    Engine, Family, MAX_SIZE, Request, Shape, Site, require_room, shown, size_assertions, values,
};
use crate::options::Options;
use crate::plan::emit::{Emitter, variant};
use crate::plan::{AUTO_BUDGET, MAX_TABLE_BYTES, NEEDED_BUDGET, Plan, Repr};
use crate::size::{Size, Sizes, require_distinct};
use permrank_runtime::__expansion::{
    MAX_BONET_N, Movable, PermShape, Strategy, Tables, arrangements, bit_tables,
    check_permutations, perm_tables, required_bytes,
};
use permrank_runtime::{Parity, PermOrder};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub const FAMILY: Family = Family {
    name: "perm",
    attribute: "perm",
    own_options: &["n", "k", "order", "pattern", "parity", "strategy", "m"],
    takes_generators: true,
    read,
};

const STRATEGIES: [(&str, Strategy); 5] = [
    ("auto", Strategy::Auto),
    ("scalar", Strategy::Scalar),
    ("korf_schultze", Strategy::KorfSchultze),
    ("bonet", Strategy::Bonet),
    ("full", Strategy::Full),
];

struct PermRequest {
    n: Option<Size>,
    k: Option<Size>,
    pattern: Option<Sizes>,
    order: PermOrder,
    parity: Option<Parity>,
    strategy: Strategy,
    m: Option<usize>,
}

fn read(options: &mut Options, site: &Site) -> Box<dyn Request> {
    let mut request = PermRequest {
        n: options.size("n").or(site.len.clone()),
        k: options.size("k"),
        pattern: options.sizes("pattern"),
        order: options.order(PermOrder::ALL, PermOrder::name),
        parity: options.choice("parity", &[("even", Parity::Even), ("odd", Parity::Odd)]),
        strategy: options.choice("strategy", &STRATEGIES).unwrap_or(Strategy::Auto),
        m: options.number("m"),
    };

    // Where the options suit only a whole permutation, k is n, and the array's type confirms that.
    let is_whole = request.order != PermOrder::Lex
        || request.parity.is_some()
        || request.strategy == Strategy::Full;
    let is_implied = is_whole && !options.has("range");
    request.k = request.k.or(site.len.clone().filter(|len| len.literal().is_some() || !is_implied));
    Box::new(request)
}

fn check_pattern(pattern: &Sizes, n: &Size) -> Result<()> {
    let (Sizes::Literals(pattern), Some(n)) = (pattern, n.literal()) else { return Ok(()) };
    require_distinct(pattern, n, "the pattern")
}

const WHOLE_ONLY: &str = "`parity` is for whole permutations; it does not go with `k` or `pattern`";
const TWO_OR_MORE: &str = "`parity` needs n to be 2 or more";

impl Request for PermRequest {
    fn default_name(&self) -> Option<String> {
        Some(format!("Perm{}", self.n.as_ref()?.literal()?))
    }

    fn shape(&self, options: &Options, cells: Option<&Size>) -> Result<Box<dyn Shape>> {
        let n = values(cells.or(self.n.as_ref()), options)?;
        let &Self { order, parity, strategy, .. } = self;
        let listed = self.pattern.as_ref().map(|pattern| match pattern {
            Sizes::Literals(values) => Size::Literal(values.len()),
            Sizes::Constant(values) => options.scope.computed(quote!(#values.len())),
        });
        let k = listed.or(self.k.clone()).unwrap_or(n.clone());
        self.pattern.iter().try_for_each(|pattern| check_pattern(pattern, &n))?;
        let agree = self.k.as_ref().is_none_or(|given| given.is_spelt_as(&k));
        let message = format!(
            "`pattern` sets k{}; leave `k` out or make them agree",
            k.literal().map_or(String::new(), |k| format!(" to {k}"))
        );
        options.require(agree, &["k"], message)?;
        require_room(n.and(&k).is_none_or(|(n, k)| k <= n), &n, &k, options)?;
        let may_be_whole = n.and(&k).is_none_or(|(n, k)| k == n);
        options.require(may_be_whole || order == PermOrder::Lex, &["order"], lex_only(order))?;

        if parity.is_some() {
            options.require(
                order == PermOrder::Lex,
                &["order"],
                format!("a parity class has no order `{order}`; it supports `lex`"),
            )?;
            options.require(may_be_whole && self.pattern.is_none(), &["parity"], WHOLE_ONLY)?;
            options.require(n.may(|n| n >= 2), &["parity"], TWO_OR_MORE)?;
        }

        check_permutations(n.literal().unwrap_or(0), k.literal().unwrap_or(0), order)
            .map_err(|error| options.blame(&["n"], error))?;
        let most_bits = n.literal().unwrap_or(16).min(16);
        let m = self.m.unwrap_or(most_bits.min(8));
        let valid_m = self.m.is_none() || (1..=most_bits).contains(&m);
        options.require(
            valid_m,
            &["m"],
            format!("m is {m}, but must be from 1 to min(n, 16) = {most_bits}"),
        )?;
        Ok(Box::new(Perms { n, k, order, parity, strategy, m, pattern: self.pattern.clone() }))
    }
}

fn lex_only(order: PermOrder) -> String {
    format!("arrangements of k of n have no order `{order}`; they support `lex`")
}

#[derive(Debug)]
struct Perms {
    n: Size,
    k: Size,
    order: PermOrder,
    parity: Option<Parity>,
    strategy: Strategy,
    m: usize,
    pattern: Option<Sizes>,
}

impl Perms {
    fn literal(&self) -> Option<PermShape> {
        let (n, k) = self.n.and(&self.k)?;
        let &Self { order, parity, strategy, m, .. } = self;
        Some(PermShape { n, k, order, parity, strategy, m })
    }

    fn strategy_name(&self) -> &'static str {
        STRATEGIES.iter().find(|named| named.1 == self.strategy).map_or("", |named| named.0)
    }

    /// The largest n that the strategy takes, and the error for more.
    fn strategy_limit(&self) -> (usize, String) {
        let most = match self.strategy {
            Strategy::KorfSchultze => 64,
            Strategy::Bonet => MAX_BONET_N,
            _ => MAX_SIZE,
        };
        (
            most,
            format!(
                "`{}` supports n up to {most}; `auto` and `scalar` go further",
                self.strategy_name()
            ),
        )
    }
}

impl Shape for Perms {
    fn values(&self) -> Size {
        self.n.clone()
    }

    fn object_len(&self) -> Option<Size> {
        Some(self.k.clone())
    }

    fn type_arguments(&self) -> Vec<Size> {
        vec![self.n.clone(), self.k.clone()]
    }

    fn is_literal(&self) -> bool {
        self.literal().is_some() && !matches!(self.pattern, Some(Sizes::Constant(_)))
    }

    fn count(&self) -> Option<u128> {
        let PermShape { n, k, parity, .. } = self.literal()?;
        arrangements(n, if parity.is_some() { n - 2 } else { k })
    }

    fn constant_count(&self, options: &Options) -> TokenStream {
        let Self { n, k, .. } = self;
        let private = &options.scope.private;
        let (most, too_long) = self.strategy_limit();
        let mut checks = size_assertions(n, k, &quote!(#k <= #n), options);
        checks.extend(options.assertion(&quote!(#n <= #most), &["strategy"], &too_long));
        if self.order != PermOrder::Lex {
            checks.extend(options.assertion(&quote!(#k == #n), &["order"], &lex_only(self.order)));
        }

        if let Some(pattern) = &self.pattern {
            let message = "a value of the pattern is repeated, or is not below n";
            checks.extend(options.assertion(
                &quote!(#private::is_pattern(#pattern, #n)),
                &["pattern"],
                message,
            ));
        }

        if self.parity.is_none() {
            return quote!({ #checks #private::arrangements(#n, #k) });
        }

        checks.extend(options.assertion(&quote!(#k == #n), &["parity"], WHOLE_ONLY));
        checks.extend(options.assertion(&quote!(#n >= 2), &["parity"], TWO_OR_MORE));
        quote!({ #checks #private::arrangements(#n, #n.saturating_sub(2)) })
    }

    fn summary(&self) -> String {
        let n = shown(&self.n, "N");
        let k = shown(&self.k, "K");
        let &Self { order, parity, .. } = self;
        let objects = match parity {
            Some(Parity::Even) => "even permutations".to_owned(),
            Some(Parity::Odd) => "odd permutations".to_owned(),
            None if self.n.is_spelt_as(&self.k) => "permutations".to_owned(),
            None => format!("arrangements of {k}"),
        };
        format!("Ranks the {objects} of `0..{n}` in `{order}` order.")
    }

    fn engine(&self, emitter: &Emitter<'_>) -> Engine {
        let &Self { ref n, ref k, order, parity, strategy, m, .. } = self;
        let Emitter { private, item, rank, .. } = emitter;
        let order = variant(order);
        let parity = parity.map(variant);
        let reads_bits = strategy == Strategy::KorfSchultze;

        let mut engine = if !emitter.has_word_ranks() {
            emitter.big_engine(
                &quote!(Permutations),
                &match parity {
                    Some(parity) => quote!(with_parity(#n, #private::Parity::#parity)),
                    None if self.order == PermOrder::Lex && !n.is_spelt_as(k) => {
                        quote!(partial(#n, #k))
                    }
                    None => quote!(new(#n, #private::PermOrder::#order)),
                },
            )
        } else {
            let strategy = variant(strategy);
            let parity = parity.into_iter();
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
            let has_tables = self.strategy == Strategy::Auto && self.order == PermOrder::Lex;
            let lists = self.parity.is_none();
            let computed = emitter
                .constant_budget()
                .filter(|_| has_tables)
                .map(|budget| (quote!(lex_tables), quote!(LexTables<#n, #k, #budget, #lists>)));
            emitter.word_engine(
                &quote!(FixedPerm<Self, #item, #rank, #n, #k>),
                &quote!(PermSpec),
                &definition,
                computed,
            )
        };

        if emitter.is_public || reads_bits {
            let (popcount, zero_position) = bit_tables(m);
            engine.spec.extend([
                emitter.table("POPCOUNT", &popcount),
                emitter.table("ZERO_POSITION", &zero_position),
            ]);
            let bytes = popcount.len() + zero_position.len();
            engine.table_bytes.extend(reads_bits.then(|| quote!(+ #bytes)));
        }
        engine
    }

    fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let &Self { ref n, ref k, order, parity, m, .. } = self;
        let Emitter { private, item, rank, object, .. } = emitter;
        let mut items = emitter.sizes(n, Some(k));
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
        if !n.is_spelt_as(k) && order == PermOrder::Lex && parity.is_none() {
            items.extend(quote!(#private::incremental_items!(move #object, #rank, #item);));
        }
        if let Some(pattern) = &self.pattern {
            items.extend(quote!(#private::pattern_items!([#item; #n], #rank, const { *<[#private::usize]>::first_chunk::<#k>(#pattern).expect("k values") });));
        }
        items
    }

    fn tables(&self, count: u128, budget: usize) -> Tables {
        self.literal().map(|shape| perm_tables(shape, count, budget)).unwrap_or_default()
    }

    fn default_budget(&self) -> usize {
        if self.strategy == Strategy::Auto { AUTO_BUDGET } else { NEEDED_BUDGET }
    }

    fn check(&self, plan: &Plan, options: &Options) -> Result<()> {
        let &Self { order, strategy, .. } = self;
        let name = self.strategy_name();
        let require = |holds: bool, message: String| options.require(holds, &["strategy"], message);
        if matches!(strategy, Strategy::KorfSchultze | Strategy::Bonet) {
            require(
                order == PermOrder::Lex,
                format!("`{name}` is for `lex`; `{order}` supports `auto`, `scalar` and `full`"),
            )?;
        }

        if plan.repr == Repr::Big {
            let supported = matches!(strategy, Strategy::Auto | Strategy::Scalar | Strategy::Bonet);
            return require(
                supported,
                format!(
                    "`{name}` needs ranks that are machine words; `BigUint` supports `auto`, `scalar` and `bonet`"
                ),
            );
        }

        let (most, too_long) = self.strategy_limit();
        require(self.n.may(|n| n <= most), too_long)?;
        let (Some(shape), Some(count), Some(budget)) =
            (self.literal(), plan.word_count(), plan.budget.literal())
        else {
            let why = "`full` needs literal sizes: the macro lists every object, and a constant has no value yet when a macro expands";
            return require(strategy != Strategy::Full, why.to_owned());
        };

        let bytes = required_bytes(shape, count);
        let remedy = if bytes <= MAX_TABLE_BYTES as u128 {
            "raise `max_table_bytes`, or use `strategy = auto`".to_owned()
        } else {
            format!("no table may exceed {MAX_TABLE_BYTES} bytes, so use `strategy = auto`")
        };

        let at_least = if bytes == u128::MAX { "over " } else { "" };
        require(
            bytes <= budget as u128,
            format!(
                "`{name}` needs {at_least}{bytes} bytes of tables, over the limit of {budget}: {remedy}"
            ),
        )
    }

    fn const_bodies(&self, emitter: &Emitter<'_>) -> Option<TokenStream> {
        super::unrolled::const_bodies(self.literal()?, &emitter.item, emitter.private)
    }

    fn movable(&self) -> Option<Movable> {
        self.literal().map(Movable::Arrangements)
    }

    fn distinct_values(&self) -> Option<Size> {
        Some(self.k.clone())
    }

    fn is_permutation(&self) -> bool {
        self.n.and(&self.k).is_none_or(|(n, k)| n == k)
    }

    fn pairs_parities(&self) -> bool {
        self.is_permutation()
            && self.n.may(|n| n >= 2)
            && self.order == PermOrder::Lex
            && self.parity.is_none()
    }
}
