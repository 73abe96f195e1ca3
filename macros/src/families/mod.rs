//! One file for each family, which reads its options, checks them, and says what to emit.

mod combination;
mod multiset;
mod perm;
mod subset;
mod unrolled;

use crate::options::Options;
use crate::table::emit::Emitter;
use crate::table::plan::{AUTO_BUDGET, Plan};
use permrank_runtime::__expansion::Tables;
use proc_macro2::TokenStream;
use std::fmt::Debug;
use syn::Result;

pub use perm::FAMILY as PERM;

pub const FAMILIES: [&Family; 3] = [&PERM, &subset::FAMILY, &multiset::FAMILY];

/// The most values, and the longest object. Objects are arrays, which live on the stack.
const MAX_SIZE: usize = 1 << 16;

/// A function-like macro `name_table!`, and the field attribute `name`.
pub struct Family {
    pub name: &'static str,
    own_options: &'static [&'static str],
    /// Reads each option on its own. One that is absent or in error is `None` or its default.
    pub read: fn(&mut Options, Site) -> Box<dyn Request>,
}

impl Family {
    pub fn named(name: &str) -> Option<&'static Self> {
        FAMILIES.into_iter().find(|family| family.name == name)
    }

    pub fn options(&self) -> Vec<&'static str> {
        [self.own_options, &["max_table_bytes", "repr", "item"]].concat()
    }
}

/// What the type of a field says about its ranker. A function-like macro has the default.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub is_array: bool,
    pub is_integer: bool,
    /// The array's length, if it is a literal.
    pub len: Option<usize>,
}

pub trait Request {
    fn default_name(&self) -> Option<String>;

    /// Checks the options against each other. `values`, if given, stands in for `n`.
    fn shape(&self, options: &Options, values: Option<usize>) -> Result<Box<dyn Shape>>;
}

/// A valid choice of a family's options. Two shapes are the same if `Debug` prints them alike.
pub trait Shape: Debug {
    /// Every value is below this.
    fn values(&self) -> usize;

    /// The length of an object, unless it is a mask.
    fn object_len(&self) -> Option<usize>;

    /// `None` past `u128`.
    fn count(&self) -> Option<u128>;

    /// The generated type's documentation.
    fn summary(&self) -> String;

    /// The engine and its spec, for a ranker with the tables that `emitter` holds.
    fn engine(&self, emitter: &Emitter<'_>) -> Engine;

    /// The inherent items that not every family has.
    fn items(&self, emitter: &Emitter<'_>) -> TokenStream;

    fn tables(&self, _count: u128, _budget: usize) -> Tables {
        Tables::default()
    }

    fn default_budget(&self) -> usize {
        AUTO_BUDGET
    }

    /// The rules that depend on the rank type or the budget.
    fn check(&self, _plan: &Plan, _options: &Options) -> Result<()> {
        Ok(())
    }

    /// Bodies for `const_items!`, where the engine's would be slow to evaluate.
    fn const_bodies(&self, _emitter: &Emitter<'_>) -> Option<TokenStream> {
        None
    }

    /// How many distinct values an object holds, if they are always distinct.
    fn distinct_values(&self) -> Option<usize> {
        None
    }

    fn is_permutation(&self) -> bool {
        false
    }

    /// Whether ranks 2r and 2r + 1 always differ by one swap.
    fn pairs_parities(&self) -> bool {
        false
    }
}

/// The type that does a ranker's work, and the items that it reads.
pub struct Engine {
    pub ty: TokenStream,
    pub spec: TokenStream,
    /// Beyond those of `Shape::tables`.
    pub table_bytes: usize,
}

/// The option `n`.
fn values(n: Option<usize>, options: &Options) -> Result<usize> {
    let n = n.ok_or_else(|| {
        options.blame(&[], "`n` is missing: give the number of values, as in `n = 8`")
    })?;
    let message =
        format!("n is {n}, over a macro's limit of {MAX_SIZE}; the run-time rankers go further");
    options.require(n <= MAX_SIZE, &["n"], message).map(|()| n)
}

/// Refuses a k that `holds` says is too large for n.
fn require_room(holds: bool, n: usize, k: usize, options: &Options) -> Result<()> {
    let message = format!("k is {k}, but there are only n = {n} values; k can be 0 to {n}");
    options.require(holds, &["k", "n"], message)
}
