//! The decisions that every family makes alike: the rank type, the element type and the budget.

pub mod emit;
mod generators;
mod shape;

pub use generators::Generators;
pub use shape::{Engine, Shape};

use crate::options::Options;
use crate::scope::Generics;
use crate::size::Size;
use crate::syntax::{Word, located, relocate};
use permrank_runtime::__expansion::Tables;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Result;

pub const AUTO_BUDGET: usize = 64 << 10;
/// The default budget of a ranker that cannot do without its tables.
pub const NEEDED_BUDGET: usize = 4 << 20;
/// Past this the compiler would need minutes and gigabytes.
pub const MAX_TABLE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    Word(Word),
    Big,
}

/// The options that every family has.
pub struct Storage {
    pub max_table_bytes: Option<Size>,
    pub repr: Option<Repr>,
    pub item: Option<Word>,
}

pub struct Plan {
    pub shape: Box<dyn Shape>,
    /// Where sizes are constants and no type is given, this and `item` are the narrowest they may be.
    pub repr: Repr,
    /// Where objects are masks, their type.
    pub item: Word,
    pub budget: Size,
    /// `None` if every size is a literal.
    pub deferred: Option<Deferred>,
    moves: Option<generators::MovePlan>,
}

/// What the compiler works out.
pub struct Deferred {
    pub count: TokenStream,
    pub rank: TokenStream,
    pub item: TokenStream,
    pub generics: Generics,
}

impl Storage {
    pub fn read(options: &mut Options) -> Self {
        let words = Word::ALL.map(|word| (word.name, word));
        let reprs = words.iter().map(|&(name, word)| (name, Repr::Word(word)));
        let reprs: Vec<(&str, Repr)> = reprs.chain([("BigUint", Repr::Big)]).collect();
        Self {
            max_table_bytes: options.size("max_table_bytes"),
            repr: options.choice("repr", &reprs),
            item: options.choice("item", &words),
        }
    }

    pub fn plan(&self, shape: Box<dyn Shape>, options: &Options) -> Result<Plan> {
        let budget =
            match self.max_table_bytes.clone().unwrap_or(Size::Literal(shape.default_budget())) {
                Size::Literal(bytes) => Size::Literal(bytes.min(MAX_TABLE_BYTES)),
                constant => constant,
            };

        let is_literal = shape.is_literal() && budget.literal().is_some();
        let mut plan = Plan {
            repr: if shape.is_literal() {
                repr(self.repr, options, shape.count())?
            } else {
                self.repr.unwrap_or(Repr::Word(Word::U64))
            },
            item: item(self.item, options, &*shape)?,
            deferred: None,
            moves: None,
            budget,
            shape,
        };

        if !is_literal {
            plan.deferred = Some(self.defer(&plan, options)?);
        }
        plan.shape.check(&plan, options).map(|()| plan)
    }

    fn defer(
        &self,
        Plan { shape, repr, item, budget, .. }: &Plan,
        options: &Options,
    ) -> Result<Deferred> {
        let scope = &options.scope;
        let private = &options.scope.private;
        let n = shape.values();
        let is_formula = |size: &Size| matches!(size, Size::Formula(_));
        options.require(
            !shape.type_arguments().iter().chain([budget]).any(is_formula),
            &["disjoint_from", "n", "k", "range", "counts", "max_table_bytes"],
            "this size is part of a type, where Rust allows no arithmetic on generic parameters: give it a `usize` parameter of its own",
        )?;
        let count = shape.constant_count(options);
        let generics = scope.generics_of(&quote!(#count #budget));

        // No type can depend on a value that is computed from generic parameters.
        let is_generic = !generics.arguments.is_empty();
        let is_mask = shape.object_len().is_none();
        let narrow = item.path(private);
        let holds = |word: &TokenStream| match is_mask {
            true => quote!(#n <= #word::BITS as #private::usize),
            false => quote!(#n.saturating_sub(1) as #private::u128 <= #word::MAX as #private::u128),
        };
        let wide = if is_mask { Word::U128 } else { Word::U16 }.path(private);
        let fits_narrow = holds(&narrow);
        let (item, widest) = match self.item.is_some() || is_generic || n.literal().is_some() {
            true => (narrow.clone(), narrow),
            false => (quote!(#private::Either<{ #fits_narrow }, #narrow, #wide>), wide),
        };
        let message = if is_mask {
            "n is above the bits of the mask's type"
        } else {
            "the values up to n do not fit the element type"
        };

        let fits = options.assertion(&holds(&widest), &["item", "n"], message);
        let place = options.place_of(&["repr", "n", "counts"]);
        let count = scope.constant(
            &quote!(#private::Option<#private::u128>),
            quote!({ let __count = #count; #fits __count }),
        );
        let fitting = |largest: TokenStream| {
            let private = relocate(private, &place);
            quote_spanned!(located(&place)=> #private::fitting_count(#count, #largest))
        };

        let fitting_word = |word: Word| {
            let word = word.path(private);
            scope.constant(
                &quote!(#private::u128),
                fitting(quote!(#private::Some(#word::MAX as #private::u128))),
            )
        };

        let (count, rank) = match *repr {
            Repr::Big => (fitting(quote!(#private::None)), quote!(#private::BigUint)),
            Repr::Word(word) if self.repr.is_some() => (fitting_word(word), word.path(private)),
            _ if is_generic => {
                let word = if scope.is_wide { Word::U128 } else { Word::U64 };
                (fitting_word(word), word.path(private))
            }
            _ => {
                let count = fitting_word(Word::U128);
                let rank =
                    quote!(#private::Either<{ #count >> 64 == 0 }, #private::u64, #private::u128>);
                (count, rank)
            }
        };
        Ok(Deferred { count, rank, item, generics })
    }
}

impl Plan {
    /// The count, if ranks are machine words and every size is a literal.
    pub fn word_count(&self) -> Option<u128> {
        if self.repr == Repr::Big || self.deferred.is_some() { None } else { self.shape.count() }
    }

    pub fn tables(&self) -> Tables {
        let sizes = self.word_count().zip(self.budget.literal());
        sizes.map(|(count, budget)| self.shape.tables(count, budget)).unwrap_or_default()
    }

    pub fn rank_type(&self, private: &TokenStream) -> TokenStream {
        match (&self.deferred, self.repr) {
            (Some(deferred), _) => deferred.rank.clone(),
            (None, Repr::Word(word)) => word.path(private),
            (None, Repr::Big) => quote!(#private::BigUint),
        }
    }

    pub fn generics(&self) -> Generics {
        self.deferred.as_ref().map(|deferred| deferred.generics.clone()).unwrap_or_default()
    }

    pub fn is_same_ranker(&self, other: &Self) -> bool {
        let key = |Self { shape, repr, item, budget, deferred, .. }: &Self| {
            format!(
                "{shape:?} {repr:?} {item:?} {budget} {:?}",
                deferred.as_ref().map(|deferred| deferred.item.to_string())
            )
        };
        key(self) == key(other)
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
    let n = shape.values().literal().unwrap_or(0);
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
