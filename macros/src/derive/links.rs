//! `same_parity_as` and `disjoint_from`: fields that depend on earlier ones.

use super::context::Context;
use super::field::{Codec, Field, Link, Ranked, Target, member_name};
use super::interval::Interval;
use crate::plan::Shape;
use crate::size::Size;
use crate::syntax::{Word, array_parts, peel_expr, peel_type, text};
use permrank_runtime::SubsetOrder;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Expr, Result, Type};

impl Link {
    /// The last thing to be read, since it ends the reading of single options.
    pub fn read(Context { options, earlier, .. }: &mut Context<'_, '_>) -> Result<Option<Self>> {
        let mut target = |name| {
            options.read(name, "the name of an earlier field", |path| Target::read(&path, earlier))
        };
        let links = (target("same_parity_as"), target("disjoint_from"));
        options.finish()?;
        match links {
            (Some(_), Some(_)) => Err(options
                .blame_name("disjoint_from", "`disjoint_from` conflicts with `same_parity_as`")),
            (parity, cells) => Ok(parity.map(Self::SameParity).or(cells.map(Self::Disjoint))),
        }
    }
}

impl Target {
    fn read(path: &Expr, earlier: &[Field<'_>]) -> Result<Self> {
        if let Expr::Field(access) = peel_expr(path) {
            let mut target = Self::read(&access.base, earlier)?;
            target.path.push(crate::syntax::copy_of(&access.member));
            return Ok(target);
        }

        let name = text(peel_expr(path));
        let field = earlier
            .iter()
            .position(|field| member_name(&field.member) == name.trim_start_matches("r#"));

        let message = match peel_expr(path) {
            Expr::Array(_) | Expr::Tuple(_) => {
                "name one field: this one then avoids whatever that one avoids, too".to_owned()
            }
            _ => format!("`{name}` is not a field that is declared before this one"),
        };

        Ok(Self {
            field: field.ok_or_else(|| Error::new_spanned(path, message))?,
            path: Vec::new(),
        })
    }
}

/// Reads the link of a field that has no ranker, and so can be only one cell.
pub fn single_cell(codec: Codec, mut context: Context<'_, '_>) -> Result<(Codec, Option<Link>)> {
    let link = Link::read(&mut context)?;
    if let Some(Link::Disjoint(target)) = &link {
        context.options.require(is_one_value(context.ty), &["disjoint_from"], NOT_CELLS)?;
        let board = if let Codec::Interval(board) = &codec { Some(board) } else { None };
        if check_disjoint(board, true, target, &context)?.is_none() {
            return Ok((Codec::Faulty, None));
        }
    }
    Ok((codec, link))
}

const NOT_CELLS: &str = "`disjoint_from` is for fields that always hold the same number of distinct cells: one cell, an array with `perm` or `subset`, or a mask with a single `k`. A mask of any size can be avoided only by one more mask of any size";

// Where the cells are given by constants, only the generated code can find these two faults.
pub const OTHER_CELLS: &str = "two masks of any size must have the same cells: otherwise remove `disjoint_from`, and leave out the states in which they collide with `Filtered`";
pub const OVERLAPPING_CELLS: &str = "the cells of the earlier field overlap this one's, but must lie within them: remove `disjoint_from`, and leave out the states in which they collide with `Filtered`";

/// Whether a mask of any size avoids another such mask, with which it then makes one digit.
pub fn is_second_colour(
    order: SubsetOrder,
    board: &Interval,
    target: &Target,
    Context { options, earlier, .. }: &Context<'_, '_>,
) -> Result<bool> {
    let first = &earlier[target.field];
    let between = &earlier[target.field + 1..];
    let (Codec::Ranked(Ranked { any_size: Some(first_order), board: cells, .. }), []) =
        (&first.codec, &target.path[..])
    else {
        return Ok(false);
    };

    let require = |holds: bool, message: &str| options.require(holds, &["disjoint_from"], message);
    require(
        !matches!(first.link, Some(Link::SecondColour(_))),
        "only two masks of any size can share a board: for more colours, use an array with `radix`",
    )?;
    require(
        between.iter().all(|field| matches!(field.codec, Codec::Skip)),
        "two masks of any size are ranked together: declare this one right after the one that it avoids",
    )?;

    require(
        [order, *first_order]
            .iter()
            .all(|order| matches!(order, SubsetOrder::Lex | SubsetOrder::Colex)),
        "two masks of any size can share a board only in the orders `lex` and `colex`",
    )?;
    require(board.literal.zip(cells.literal).is_none_or(|(own, cells)| own == cells), OTHER_CELLS)?;
    Ok(true)
}

fn is_one_value(ty: &Type) -> bool {
    let is_option = matches!(peel_type(ty), Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Option"));
    !is_option && array_parts(ty).is_none()
}

/// Checks what the macro can see, and returns the number of cells that are taken, or `None` if the
/// earlier field has an error. `Area::check` does the rest.
pub fn check_disjoint(
    board: Option<&Interval>,
    has_fixed_size: bool,
    target: &Target,
    Context { options, earlier, .. }: &Context<'_, '_>,
) -> Result<Option<Size>> {
    let other = &earlier[target.field];
    let scope = &options.scope;
    let private = &options.scope.private;
    let require = |holds: bool, message: &str| options.require(holds, &["disjoint_from"], message);
    let own = board.and_then(|board| board.literal);
    require(
        own.is_none_or(|(start, len)| start >= 0 && len.saturating_add(start as u128) <= 128),
        "`disjoint_from` needs cells from 0 to 127",
    )?;

    let (holds_cells, cells) = match &other.codec {
        Codec::Faulty => return Ok(None),
        Codec::Own => (!target.path.is_empty() || is_one_value(other.ty), None),
        Codec::With(_) => (true, None),
        Codec::Interval(board) => (is_one_value(other.ty), board.literal),
        Codec::Ranked(Ranked { pieces, board, .. }) => (pieces.is_some(), board.literal),
        Codec::Skip | Codec::Digits { .. } => (false, None),
    };

    let has_range_of_sizes = matches!(&other.codec, Codec::Ranked(Ranked { pieces: None, any_size: None, dimensions, .. }) if dimensions.depth() == 0 && Word::of_type(other.ty).is_some());
    require(
        !has_range_of_sizes,
        "that field needs a single `k`, since with a range of sizes the number of free cells would vary. To keep the range, remove `disjoint_from`, and leave out the states in which they collide with `Filtered`",
    )?;
    require(holds_cells, NOT_CELLS)?;
    if let Some([own, cells]) = own.zip(cells).map(|both| {
        <[_; 2]>::from(both).map(|(start, len)| start..start.saturating_add_unsigned(len))
    }) {
        let is_inside = cells.start <= own.start && own.end <= cells.end;
        let fault = if own.end <= cells.start || cells.end <= own.start {
            "have none in common, so the two cannot collide: remove `disjoint_from`"
        } else if is_inside && has_fixed_size {
            "are nested the wrong way round: declare the field with the smaller range first"
        } else {
            "overlap, but the earlier ones must lie within the later ones: remove `disjoint_from`, and leave out the states in which they collide with `Filtered`"
        };
        let message = format!("that field's cells, {cells:?}, and this one's, {own:?}, {fault}");
        require(own.start <= cells.start && cells.end <= own.end, &message)?;
    }

    if let Some(pieces) = target.literal_pieces(earlier) {
        return Ok(Some(Size::Literal(pieces)));
    }

    let area = target.area(earlier, private);
    require(
        !scope.has_type_parameter(&area),
        "the number of cells that this field takes depends on a type parameter, so no ranker can be sized for it",
    )?;
    Ok(Some(scope.computed(quote!(#private::Area::pieces(#area)))))
}

/// Returns the assertions for what only the compiler can see.
pub fn check_parity(
    own: &dyn Shape,
    target: &Target,
    Context { options, earlier, .. }: &Context<'_, '_>,
) -> Result<TokenStream> {
    let guilty = &["same_parity_as"];
    let other = &earlier[target.field];
    let message = "`same_parity_as` needs a whole permutation of 2 or more values in `lex` order, without `parity`";
    options.require(own.pairs_parities(), guilty, message)?;
    let n = own.values();
    let k = own.object_len();
    let private = &options.scope.private;
    let mut assertions = options.assertion(&quote!(#n == #k && #n >= 2), guilty, message);
    let message = "this field is not a whole permutation, so it has no parity";

    match (&other.codec, array_parts(other.ty)) {
        _ if !target.path.is_empty() => {}
        (Codec::With(_) | Codec::Faulty, _) | (Codec::Own, None) => {}
        (
            Codec::Ranked(Ranked {
                is_permutation: true,
                board: Interval { ends, .. },
                pieces,
                ..
            }),
            _,
        ) => {
            let is_whole = |k| quote!(#k == 0 || #k == <#private::Interval<#ends>>::LEN);
            assertions.extend(
                pieces
                    .iter()
                    .filter(|k| k.may(|k| k > 0))
                    .map(|k| options.assertion(&is_whole(k), guilty, message)),
            );
        }
        _ => return Err(options.blame(guilty, message)),
    }
    Ok(assertions)
}
