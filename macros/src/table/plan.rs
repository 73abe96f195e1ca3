//! Checks the options against each other, and decides everything about a ranker.

use super::request::{Family, Repr, Request, STRATEGIES};
use crate::options::Options;
use crate::syntax::Word;
use permrank_runtime::__expansion::{
    Choice, MAX_BONET_N, PermShape, Strategy, Tables, arrangements, check_choice, check_multiset,
    check_permutations, combination_tables, multiset_tables, perm_tables, required_bytes,
};
use permrank_runtime::{CombinationOrder, PermOrder, SubsetOrder};
use syn::{Error, Result};

/// The most values, and the longest object. Objects are arrays, which live on the stack.
const MAX_SIZE: usize = 1 << 16;
const AUTO_BUDGET: usize = 64 << 10;
const EXPLICIT_BUDGET: usize = 4 << 20;
/// Past this the compiler would need minutes and gigabytes.
const MAX_TABLE_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Perm(PermShape),
    Combination(Choice),
    Subset { n: usize, order: SubsetOrder },
    Multiset { counts: Vec<usize> },
}

/// Two rankers with equal plans are the same ranker.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub shape: Shape,
    /// `None` past `u128`.
    pub count: Option<u128>,
    pub repr: Repr,
    /// For subsets without `k`, the type of the mask.
    pub item: Word,
    pub pattern: Option<Vec<usize>>,
    pub budget: usize,
}

impl Shape {
    /// Every value is below this.
    pub fn values(&self) -> usize {
        match self {
            Self::Perm(PermShape { n, .. })
            | Self::Combination(Choice { n, .. })
            | Self::Subset { n, .. } => *n,
            Self::Multiset { counts } => counts.len(),
        }
    }

    /// The length of an object, unless it is a mask.
    pub fn object_len(&self) -> Option<usize> {
        match self {
            Self::Perm(PermShape { k, .. }) | Self::Combination(Choice { k, .. }) => Some(*k),
            Self::Multiset { counts } => Some(counts.iter().sum()),
            Self::Subset { .. } => None,
        }
    }
}

impl Plan {
    /// All but the bit tables.
    pub fn tables(&self) -> Tables {
        match (&self.shape, self.count, self.repr) {
            (_, None, _) | (_, _, Repr::Big) | (Shape::Subset { .. }, ..) => Tables::default(),
            (Shape::Perm(shape), Some(count), _) => perm_tables(*shape, count, self.budget),
            (Shape::Combination(choice), Some(count), _) => {
                combination_tables(*choice, count, self.budget)
            }
            (Shape::Multiset { counts }, Some(count), _) => {
                multiset_tables(counts, count, self.budget)
            }
        }
    }
}

pub fn plan(request: &Request, options: &Options) -> Result<Plan> {
    let (shape, count) = match request.family {
        Family::Perm => perm(request, options)?,
        Family::Subset => subset(request, options)?,
        Family::Multiset => multiset(request, options)?,
    };
    let default_budget =
        if request.strategy == Strategy::Auto { AUTO_BUDGET } else { EXPLICIT_BUDGET };
    let plan = Plan {
        repr: repr(request, options, count)?,
        item: item(request, options, &shape)?,
        pattern: request
            .pattern
            .as_ref()
            .map(|pattern| pattern.iter().map(|value| value.0).collect()),
        budget: request.max_table_bytes.unwrap_or(default_budget).min(MAX_TABLE_BYTES),
        shape,
        count,
    };
    if let Shape::Perm(shape) = plan.shape {
        check_strategy(&plan, shape, options)?;
    }
    Ok(plan)
}

/// Fails with `message` on the first of `guilty` that is given.
fn require(
    holds: bool,
    options: &Options,
    guilty: &[&str],
    message: impl std::fmt::Display,
) -> Result<()> {
    if holds { Ok(()) } else { Err(options.blame(guilty, message)) }
}

fn size(request: &Request, options: &Options) -> Result<usize> {
    let n = request.n.ok_or_else(|| {
        options.blame(&[], "`n` is missing: give the number of values, as in `n = 8`")
    })?;
    require(
        n <= MAX_SIZE,
        options,
        &["n"],
        format!("n is {n}, over a macro's limit of {MAX_SIZE}; the run-time rankers go further"),
    )?;
    Ok(n)
}

fn perm(request: &Request, options: &Options) -> Result<(Shape, Option<u128>)> {
    let (n, order, parity) = (size(request, options)?, request.perm_order, request.parity);
    let k = request.pattern.as_ref().map(Vec::len).or(request.k).unwrap_or(n);
    let mut listed = vec![false; n];
    for (value, syntax) in request.pattern.iter().flatten() {
        let message = match listed.get_mut(*value).map(|listed| std::mem::replace(listed, true)) {
            Some(false) => continue,
            Some(true) => format!("value {value} is repeated in the pattern"),
            None => format!(
                "value {value} is out of range: values start at 0 and must be below n = {n}"
            ),
        };
        return Err(Error::new_spanned(syntax, message));
    }
    require(
        request.k.is_none_or(|given| given == k),
        options,
        &["k"],
        format!("`pattern` sets k to {k}; leave `k` out or make them agree"),
    )?;
    require(
        k <= n,
        options,
        &["k", "n"],
        format!("k is {k}, but there are only n = {n} values; k can be 0 to {n}"),
    )?;
    require(
        k == n || order == PermOrder::Lex,
        options,
        &["order"],
        format!("arrangements of k of n have no order `{order}`; they support `lex`"),
    )?;
    if parity.is_some() {
        require(
            order == PermOrder::Lex,
            options,
            &["order"],
            format!("a parity class has no order `{order}`; it supports `lex`"),
        )?;
        let whole = k == n && request.pattern.is_none();
        require(
            whole,
            options,
            &["parity"],
            "`parity` is for whole permutations; it does not go with `k` or `pattern`",
        )?;
        require(n >= 2, options, &["parity"], "`parity` needs n to be 2 or more")?;
    }
    check_permutations(n, order).map_err(|error| options.blame(&["n"], error))?;
    let m = request.m.unwrap_or(n.min(8));
    let valid_m = request.m.is_none() || (1..=n.min(16)).contains(&m);
    require(
        valid_m,
        options,
        &["m"],
        format!("m is {m}, but must be from 1 to min(n, 16) = {}", n.min(16)),
    )?;
    let count = arrangements(n, if parity.is_some() { n - 2 } else { k });
    Ok((Shape::Perm(PermShape { n, k, order, parity, strategy: request.strategy, m }), count))
}

fn check_strategy(plan: &Plan, shape: PermShape, options: &Options) -> Result<()> {
    let PermShape { n, order, strategy, .. } = shape;
    let name = STRATEGIES.iter().find(|named| named.1 == strategy).map_or("", |named| named.0);
    let require = |holds: bool, message: String| require(holds, options, &["strategy"], message);
    if matches!(strategy, Strategy::KorfSchultze | Strategy::Bonet) {
        require(
            order == PermOrder::Lex,
            format!("`{name}` is for `lex`; `{order}` supports `auto`, `scalar` and `full`"),
        )?;
    }
    let (Some(count), Repr::Word(_)) = (plan.count, plan.repr) else {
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
    let bytes = required_bytes(shape, count);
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

fn subset(request: &Request, options: &Options) -> Result<(Shape, Option<u128>)> {
    let (n, order, repeat) = (size(request, options)?, request.combination_order, request.repeat);
    let Some(k) = request.k else {
        require(
            !repeat,
            options,
            &["repeat"],
            "`repeat = true` needs `k`, the number of values to choose",
        )?;
        require(
            n <= 128,
            options,
            &["n"],
            format!(
                "n is {n}, but a mask holds at most 128 elements; give `k`, or use `permrank::Subsets`"
            ),
        )?;
        return Ok((Shape::Subset { n, order: request.subset_order }, 1u128.checked_shl(n as u32)));
    };
    require(
        k <= n || repeat && n > 0,
        options,
        &["k", "n"],
        format!("k is {k}, but there are only n = {n} values; k can be 0 to {n}"),
    )?;
    require(
        k <= MAX_SIZE,
        options,
        &["k"],
        format!(
            "k is {k}, over a macro's limit of {MAX_SIZE}; `permrank::Combinations` goes further"
        ),
    )?;
    require(
        !repeat || order == CombinationOrder::Lex,
        options,
        &["order"],
        format!("`repeat = true` has no order `{order}`; it supports `lex`"),
    )?;
    let choice = Choice { n, k, order, repeat };
    Ok((
        Shape::Combination(choice),
        check_choice(choice).map_err(|error| options.blame(&["k"], error))?,
    ))
}

fn multiset(request: &Request, options: &Options) -> Result<(Shape, Option<u128>)> {
    let missing = || {
        options.blame(&[], "`counts` is missing: give how many there are of each value, as in `counts = [4, 4, 4]`")
    };
    let counts = request.counts.clone().ok_or_else(missing)?;
    let size = counts.iter().map(|&count| count as u128).sum::<u128>().max(counts.len() as u128);
    let message = format!(
        "the multiset's size is {size}, over a macro's limit of {MAX_SIZE}; `permrank::MultisetPermutations` goes further"
    );
    require(size <= MAX_SIZE as u128, options, &["counts"], message)?;
    let count = check_multiset(&counts).map_err(|error| options.blame(&["counts"], error))?;
    Ok((Shape::Multiset { counts }, count))
}

fn repr(request: &Request, options: &Options, count: Option<u128>) -> Result<Repr> {
    let holds = |word: &Word| count.is_some_and(|count| count <= word.largest());
    let fitting = [Word::U64, Word::U128].into_iter().find(holds);
    match request.repr {
        Some(Repr::Word(word)) if !holds(&word) => {
            let count = count.map_or("2^128 or more".to_owned(), |count| count.to_string());
            let fitting = Word::ALL.into_iter().find(holds).map_or("BigUint", |word| word.name);
            Err(options.blame(
                &["repr"],
                format!("the count, {count}, is too large for `{}`: use `{fitting}`", word.name),
            ))
        }
        Some(repr) => Ok(repr),
        None => Ok(fitting.map_or(Repr::Big, Repr::Word)),
    }
}

fn item(request: &Request, options: &Options, shape: &Shape) -> Result<Word> {
    let n = shape.values();
    let (defaults, bits, what) = match shape {
        Shape::Subset { .. } => {
            ([Word::U64, Word::U128], n as u32, format!("a mask of {n} bits does"))
        }
        _ => (
            [Word::U8, Word::U16],
            n.next_power_of_two().ilog2(),
            format!("values up to {} do", n.saturating_sub(1)),
        ),
    };
    let fitting = defaults[usize::from(defaults[0].bits < bits)];
    let item = request.item.unwrap_or(fitting);
    // `usize` may be as narrow as this on the target.
    let sure_bits = if item == Word::USIZE { 32 } else { item.bits };
    require(
        bits <= sure_bits,
        options,
        &["item"],
        format!("{what} not fit `{}`: use `{}`", item.name, fitting.name),
    )?;
    Ok(item)
}
