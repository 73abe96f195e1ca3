//! The options of a ranker, each read on its own.

use crate::options::Options;
use crate::syntax::Word;
use permrank_runtime::__expansion::Strategy;
use permrank_runtime::{CombinationOrder, Parity, PermOrder, SubsetOrder};
use syn::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Perm,
    Subset,
    Multiset,
}

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Perm => "perm",
            Self::Subset => "subset",
            Self::Multiset => "multiset",
        }
    }

    pub fn options(self) -> Vec<&'static str> {
        let own: &[&str] = match self {
            Self::Perm => &["n", "k", "order", "pattern", "parity", "strategy", "m"],
            Self::Subset => &["n", "k", "order", "repeat"],
            Self::Multiset => &["counts", "order"],
        };
        [own, &["max_table_bytes", "repr", "item"]].concat()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    Word(Word),
    Big,
}

pub const STRATEGIES: [(&str, Strategy); 5] = [
    ("auto", Strategy::Auto),
    ("scalar", Strategy::Scalar),
    ("korf_schultze", Strategy::KorfSchultze),
    ("bonet", Strategy::Bonet),
    ("full", Strategy::Full),
];

/// An option that is absent or in error is `None` or its default.
pub struct Request {
    pub family: Family,
    pub n: Option<usize>,
    pub k: Option<usize>,
    pub counts: Option<Vec<usize>>,
    pub pattern: Option<Vec<(usize, Expr)>>,
    pub perm_order: PermOrder,
    pub subset_order: SubsetOrder,
    pub combination_order: CombinationOrder,
    pub parity: Option<Parity>,
    pub repeat: bool,
    pub strategy: Strategy,
    pub m: Option<usize>,
    pub max_table_bytes: Option<usize>,
    pub repr: Option<Repr>,
    pub item: Option<Word>,
}

impl Request {
    pub fn read(family: Family, options: &mut Options) -> Self {
        let has_k = options.has("k");
        Self::read_with(family, options, has_k)
    }

    /// `has_k` says whether a subset has a fixed size, which decides its orders.
    pub fn read_with(family: Family, options: &mut Options, has_k: bool) -> Self {
        fn order<O: Copy + Default>(
            options: &mut Options,
            applies: bool,
            all: &[O],
            name: fn(O) -> &'static str,
        ) -> O {
            let choices: Vec<(&str, O)> = all.iter().map(|&order| (name(order), order)).collect();
            applies.then(|| options.choice("order", &choices)).flatten().unwrap_or_default()
        }
        let words = Word::ALL.map(|word| (word.name, word));
        let reprs: Vec<(&str, Repr)> = words
            .iter()
            .map(|&(name, word)| (name, Repr::Word(word)))
            .chain([("BigUint", Repr::Big)])
            .collect();
        let perm_orders = if family == Family::Perm { PermOrder::ALL } else { &[PermOrder::Lex] };
        Self {
            family,
            n: options.number("n"),
            k: options.number("k"),
            counts: options
                .numbers("counts")
                .map(|counts| counts.into_iter().map(|count| count.0).collect()),
            pattern: options.numbers("pattern"),
            perm_order: order(options, family != Family::Subset, perm_orders, PermOrder::name),
            subset_order: order(
                options,
                family == Family::Subset && !has_k,
                SubsetOrder::ALL,
                SubsetOrder::name,
            ),
            combination_order: order(
                options,
                family == Family::Subset && has_k,
                CombinationOrder::ALL,
                CombinationOrder::name,
            ),
            parity: options.choice("parity", &[("even", Parity::Even), ("odd", Parity::Odd)]),
            repeat: options.choice("repeat", &[("true", true), ("false", false)]).unwrap_or(false),
            strategy: options.choice("strategy", &STRATEGIES).unwrap_or(Strategy::Auto),
            m: options.number("m"),
            max_table_bytes: options.number("max_table_bytes"),
            repr: options.choice("repr", &reprs),
            item: options.choice("item", &words),
        }
    }

    pub fn default_name(&self) -> Option<String> {
        Some(match self.family {
            Family::Perm => format!("Perm{}", self.n?),
            Family::Subset => format!("Subset{}", self.n?),
            Family::Multiset => format!(
                "Multiset{}",
                self.counts.as_ref()?.iter().map(|&count| count as u128).sum::<u128>()
            ),
        })
    }
}
