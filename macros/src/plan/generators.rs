//! The option `generators`, which gives a ranker a move table.

use super::emit::Emitter;
use super::{MAX_TABLE_BYTES, NEEDED_BUDGET, Plan, Repr, Shape, Storage};
use crate::options::Options;
use crate::size::{Size, Sizes, require_distinct};
use crate::syntax::peel_expr;
use permrank_runtime::__expansion::Movable;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::rc::Rc;
use syn::{Error, Expr, Result};

/// Sorting an image of k cells takes up to k² steps. This many steps in all take the macro several seconds.
const MAX_WORK: u128 = 1 << 32;

const NEEDS_LITERALS: &str = "`generators` needs literals, here and for the sizes: the macro computes the table, and a constant has no value yet when a macro expands";
const EXPECTED: &str = "a list of permutations of the cells, as in `[[1, 0, 2], [1, 2, 0]]`";

/// A generator as the user wrote it. Its syntax, and that of each cell, is kept for errors.
struct Written {
    syntax: TokenStream,
    cells: Vec<(usize, TokenStream)>,
}

/// The option's value, before it is checked against the ranker.
pub struct Generators(Vec<Written>);

/// A move table that fits its budget.
pub struct MovePlan {
    objects: Movable,
    count: usize,
    generators: Vec<Vec<u32>>,
}

impl Generators {
    pub fn read(options: &mut Options) -> Option<Self> {
        let scope = Rc::clone(&options.scope);
        let misshapen =
            |expr: &Expr| Error::new_spanned(expr, format!("`generators` takes {EXPECTED}"));
        let generator = |expr: &Expr| match peel_expr(expr) {
            Expr::Lit(_) | Expr::Range(_) => Err(misshapen(expr)),
            _ => match scope.sizes(expr, "generators")? {
                Sizes::Literals(cells) => Ok(Written { syntax: expr.to_token_stream(), cells }),
                Sizes::Constant(_) => Err(Error::new_spanned(expr, NEEDS_LITERALS)),
            },
        };

        options.read("generators", EXPECTED, |expr: Expr| match peel_expr(&expr) {
            Expr::Array(list) if !list.elems.is_empty() => {
                list.elems.iter().map(generator).collect::<Result<_>>().map(Self)
            }
            Expr::Path(_) => Err(Error::new_spanned(&expr, NEEDS_LITERALS)),
            _ => Err(misshapen(&expr)),
        })
    }

    /// Plans a ranker with a move table. Its other tables get what the move table leaves of the budget.
    pub fn plan(self, shape: Box<dyn Shape>, storage: &Storage, options: &Options) -> Result<Plan> {
        options.require(shape.is_literal(), &["generators"], NEEDS_LITERALS)?;
        let objects = shape.movable().ok_or_else(|| {
            options.blame_name(
                "generators",
                "`generators` needs a single `k`, the size of the subsets",
            )
        })?;
        let message = "`generators` needs ranks that are machine words";
        options.require(storage.repr != Some(Repr::Big), &["repr"], message)?;

        let (n, k) = objects.sizes();
        let cells = self.0.iter().map(|generator| generator.checked(n));
        let generators = cells.collect::<Result<Vec<_>>>()?;

        let count = shape.count().unwrap_or(u128::MAX);
        let entries = count.saturating_mul(generators.len() as u128);
        let left = budget_left(entries.saturating_mul(width_for(count) as u128), storage, options)?;
        if entries * (k as u128).pow(2) > MAX_WORK {
            let message = format!(
                "the move table's {entries} entries times k² are over the limit of 2^32: use `permrank::MoveTable`"
            );
            return Err(options.blame_name("generators", message));
        }
        if let Some(odd) = generators.iter().position(|cells| objects.is_left_by(cells)) {
            let message = "this generator is odd, so it leaves the permutations of one `parity`";
            return Err(Error::new_spanned(&self.0[odd].syntax, message));
        }

        // By default the other tables are as large as they are without generators.
        let own = if storage.max_table_bytes.is_some() { left } else { shape.default_budget() };
        let storage = Storage { max_table_bytes: Some(Size::Literal(left.min(own))), ..*storage };
        let moves = Some(MovePlan { objects, count: count as usize, generators });
        Ok(Plan { moves, ..storage.plan(shape, options)? })
    }
}

/// Gives the bytes of the budget that a move table of `bytes` leaves, or refuses that table.
fn budget_left(bytes: u128, storage: &Storage, options: &Options) -> Result<usize> {
    let budget = match &storage.max_table_bytes {
        None => NEEDED_BUDGET,
        Some(Size::Literal(budget)) => MAX_TABLE_BYTES.min(*budget),
        Some(_) => return Err(options.blame(&["max_table_bytes"], NEEDS_LITERALS)),
    };
    if bytes <= budget as u128 {
        return Ok(budget - bytes as usize);
    }

    let remedy =
        if bytes <= MAX_TABLE_BYTES as u128 { "raise `max_table_bytes`, or use" } else { "use" };
    let over = if bytes == u128::MAX { "over " } else { "" };
    let message = format!(
        "the move table needs {over}{bytes} bytes, over the limit of {budget}: {remedy} `permrank::MoveTable`"
    );
    Err(match options.has("max_table_bytes") {
        true => options.blame(&["max_table_bytes"], message),
        false => options.blame_name("generators", message),
    })
}

/// Gives the bytes of an entry. They do not depend on `repr`, since narrow entries take less cache.
fn width_for(count: u128) -> usize {
    match count {
        ..=0x100 => 1,
        0x101..=0x1_0000 => 2,
        _ => 4,
    }
}

impl Written {
    /// Gives its cells, if they are a permutation of `0..n`.
    fn checked(&self, n: usize) -> Result<Vec<u32>> {
        if self.cells.len() != n {
            let message = format!(
                "a generator lists where each of the n = {n} cells goes, but this one has {}",
                self.cells.len()
            );
            return Err(Error::new_spanned(&self.syntax, message));
        }
        require_distinct(&self.cells, n, "this generator")?;
        Ok(self.cells.iter().map(|&(cell, _)| cell as u32).collect())
    }
}

impl MovePlan {
    pub fn bytes(&self) -> usize {
        self.count * self.generators.len() * width_for(self.count as u128)
    }

    /// Gives the inherent items `GENERATORS` and `after`.
    pub fn items(&self, emitter: &Emitter<'_>) -> TokenStream {
        let Emitter { private, rank, .. } = emitter;
        let &Self { objects, count, ref generators } = self;
        let width = width_for(count as u128);
        let table = emitter.table("MOVES", &objects.move_table(count, generators, width));
        let (n, _) = objects.sizes();
        let moves = generators.len();
        let lists = generators.iter().map(|cells| {
            let cells = cells.iter().map(|&cell| cell as usize);
            quote!([#(#cells),*])
        });

        quote! {
            /// For each move, where each cell goes.
            pub const GENERATORS: [[#private::usize; #n]; #moves] = [#(#lists),*];

            /// The rank after move number `index`, from a table that the macro computed.
            ///
            /// # Panics
            /// If `rank` is not below the count, or `index` is not below the number of generators.
            #[inline]
            #[must_use]
            #[track_caller]
            pub const fn after(rank: #rank, index: #private::usize) -> #rank {
                #table
                #private::rank_after::<#count, #moves, #width>(&__PERMRANK_MOVES.0, rank as _, index) as _
            }
        }
    }
}
