//! The decisions that every family makes alike: the rank type, the element type and the budget.

use crate::families::Shape;
use crate::options::Options;
use crate::syntax::Word;
use permrank_runtime::__expansion::Tables;
use syn::Result;

pub const AUTO_BUDGET: usize = 64 << 10;
/// Past this the compiler would need minutes and gigabytes.
pub const MAX_TABLE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    Word(Word),
    Big,
}

/// The options that every family has.
#[derive(Clone, Copy)]
pub struct Storage {
    pub max_table_bytes: Option<usize>,
    pub repr: Option<Repr>,
    pub item: Option<Word>,
}

#[derive(Debug)]
pub struct Plan {
    pub shape: Box<dyn Shape>,
    pub repr: Repr,
    /// Where objects are masks, their type.
    pub item: Word,
    pub budget: usize,
}

impl Storage {
    pub fn read(options: &mut Options) -> Self {
        let words = Word::ALL.map(|word| (word.name, word));
        let reprs = words.iter().map(|&(name, word)| (name, Repr::Word(word)));
        let reprs: Vec<(&str, Repr)> = reprs.chain([("BigUint", Repr::Big)]).collect();
        Self {
            max_table_bytes: options.number("max_table_bytes"),
            repr: options.choice("repr", &reprs),
            item: options.choice("item", &words),
        }
    }

    pub fn plan(self, shape: Box<dyn Shape>, options: &Options) -> Result<Plan> {
        let plan = Plan {
            repr: repr(self.repr, options, shape.count())?,
            item: item(self.item, options, &*shape)?,
            budget: self.max_table_bytes.unwrap_or(shape.default_budget()).min(MAX_TABLE_BYTES),
            shape,
        };
        plan.shape.check(&plan, options).map(|()| plan)
    }
}

impl Plan {
    /// The count, if ranks are machine words.
    pub fn word_count(&self) -> Option<u128> {
        self.shape.count().filter(|_| self.repr != Repr::Big)
    }

    pub fn tables(&self) -> Tables {
        self.word_count()
            .map_or_else(Tables::default, |count| self.shape.tables(count, self.budget))
    }

    pub fn is_same_ranker(&self, other: &Self) -> bool {
        format!("{self:?}") == format!("{other:?}")
    }
}

fn repr(wanted: Option<Repr>, options: &Options, count: Option<u128>) -> Result<Repr> {
    let holds = |word: &Word| count.is_some_and(|count| count <= word.largest());
    let fitting = [Word::U64, Word::U128].into_iter().find(holds);
    match wanted {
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

fn item(wanted: Option<Word>, options: &Options, shape: &dyn Shape) -> Result<Word> {
    let n = shape.values();
    let (defaults, bits, what) = match shape.object_len() {
        None => ([Word::U64, Word::U128], n as u32, format!("a mask of {n} bits does")),
        _ => (
            [Word::U8, Word::U16],
            n.next_power_of_two().ilog2(),
            format!("values up to {} do", n.saturating_sub(1)),
        ),
    };
    let fitting = defaults[usize::from(defaults[0].bits < bits)];
    let item = wanted.unwrap_or(fitting);
    // `usize` may be as narrow as this on the target.
    let sure_bits = if item == Word::USIZE { 32 } else { item.bits };
    options.require(
        bits <= sure_bits,
        &["item"],
        format!("{what} not fit `{}`: use `{}`", item.name, fitting.name),
    )?;
    Ok(item)
}
