//! What a family tells a plan about the ranker that was asked for.

use super::emit::Emitter;
use super::{AUTO_BUDGET, Plan};
use crate::options::Options;
use crate::size::Size;
use permrank_runtime::__expansion::{Movable, Tables};
use permrank_runtime::SubsetOrder;
use proc_macro2::TokenStream;
use std::fmt::Debug;
use syn::Result;

/// A valid choice of a family's options. Two shapes are the same if `Debug` prints them alike.
pub trait Shape: Debug {
    /// Every value is below this.
    fn values(&self) -> Size;

    /// The length of an object, unless it is a mask.
    fn object_len(&self) -> Option<Size>;

    /// Whether the macro can read every size. Otherwise `count` and `tables` are not called.
    fn is_literal(&self) -> bool;

    /// `None` past `u128`.
    fn count(&self) -> Option<u128>;

    /// `count` for the compiler, after the checks that `Request::shape` has had to leave to it.
    fn constant_count(&self, options: &Options) -> TokenStream;

    /// The sizes that are arguments of the engine's type.
    fn type_arguments(&self) -> Vec<Size> {
        self.object_len().into_iter().collect()
    }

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

    /// Describes the objects, if every size is a literal and generators can move them.
    fn movable(&self) -> Option<Movable> {
        None
    }

    /// How many distinct values an object holds, if they are always distinct.
    fn distinct_values(&self) -> Option<Size> {
        None
    }

    /// The order, if the objects are the masks of every size.
    fn order_of_any_size(&self) -> Option<SubsetOrder> {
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
    /// Beyond those of `Shape::tables`, as terms that each start with `+`.
    pub table_bytes: TokenStream,
}
