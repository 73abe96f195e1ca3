//! One file for each family, which reads its options, checks them, and says what to emit.

mod combination;
mod composition;
mod multiset;
mod perm;
mod rows;
mod sizes;
mod subset;
mod unrolled;
mod words;

use crate::options::Options;
use crate::plan::{Engine, Shape};
use crate::size::Size;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

pub use perm::FAMILY as PERM;

pub const FAMILIES: [&Family; 4] =
    [&PERM, &subset::FAMILY, &multiset::FAMILY, &composition::FAMILY];

/// The most values, and the longest object. Objects are arrays, which live on the stack.
const MAX_SIZE: usize = 1 << 16;

/// A function-like macro `name_table!`, and a field attribute.
pub struct Family {
    pub name: &'static str,
    /// The option that asks for it on a field: its name, or one of its own options.
    pub attribute: &'static str,
    own_options: &'static [&'static str],
    /// Whether its macro has the option `generators`, which no field has.
    pub takes_generators: bool,
    /// Reads each option on its own. One that is absent or in error is `None` or its default.
    pub read: fn(&mut Options, &Site) -> Box<dyn Request>,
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
#[derive(Default)]
pub struct Site {
    pub is_integer: bool,
    /// For an array.
    pub len: Option<Size>,
}

pub trait Request {
    fn default_name(&self) -> Option<String>;

    /// Checks the options against each other. `values`, if given, stands in for `n`.
    fn shape(&self, options: &Options, values: Option<&Size>) -> Result<Box<dyn Shape>>;
}

/// The option `n`.
fn values(n: Option<&Size>, options: &Options) -> Result<Size> {
    let n = n.ok_or_else(|| {
        options.blame(&[], "`n` is missing: give the number of values, as in `n = 8`")
    })?;
    let message =
        format!("n is {n}, over a macro's limit of {MAX_SIZE}; the run-time rankers go further");
    options.require(n.may(|n| n <= MAX_SIZE), &["n", "range"], message).map(|()| n.clone())
}

/// Refuses a k that `holds` says is too large for n.
fn require_room(holds: bool, n: &Size, k: &Size, options: &Options) -> Result<()> {
    let message = match options.has("disjoint_from") {
        true => format!("this field needs {k} cells, but only {n} are free"),
        false => format!("k is {k}, but there are only n = {n} values; k can be 0 to {n}"),
    };
    options.require(holds, &["disjoint_from", "k", "n", "range"], message)
}

/// `values` and `require_room` for the compiler.
fn size_assertions(n: &Size, k: &Size, has_room: &TokenStream, options: &Options) -> TokenStream {
    let message =
        format!("a size is over a macro's limit of {MAX_SIZE}; the run-time rankers go further");
    let lacks_room = match options.has("disjoint_from") {
        true => "this field needs more cells than are free",
        false => "k is above n, the number of values",
    };

    TokenStream::from_iter([
        options.assertion(
            &quote!(#n <= #MAX_SIZE && #k <= #MAX_SIZE),
            &["n", "k", "counts"],
            &message,
        ),
        options.assertion(has_room, &["disjoint_from", "k", "n"], lacks_room),
    ])
}

/// How documentation shows a size.
fn shown(size: &Size, name: &str) -> String {
    size.literal().map_or(name.to_owned(), |size| size.to_string())
}
