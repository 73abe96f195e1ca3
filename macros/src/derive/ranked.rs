//! `perm`, `subset`, `multiset` and `total`: fields that a hidden ranker numbers.

use super::board::Dimensions;
use super::context::Context;
use super::field::{Codec, Form, Link, Ranked, Target, ranker_name};
use super::interval::{Interval, innermost, integer_bounds};
use super::links;
use crate::families::{Family, Site};
use crate::options::Options;
use crate::plan::{Plan, Repr, Shape, Storage};
use crate::size::Size;
use crate::syntax::{Word, array_parts, type_name};
use proc_macro2::TokenStream;
use quote::quote;
use std::rc::Rc;
use syn::{Error, Result, Type};

/// The number of values there would be if the outer array's items were the elements, where that is possible.
fn values_if_flat(family: &Family, ty: &Type, options: &Options) -> Option<usize> {
    let (element, len) = array_parts(ty).filter(|_| !options.has("range"))?;
    array_parts(element)?;
    let len = options.scope.size(len, "").ok()?;
    let mut options = options.clone();
    let shape = (family.read)(&mut options, &Site { is_integer: false, len: Some(len.clone()) })
        .shape(&options, None)
        .ok()?;
    let is_same = shape.object_len()?.and(&len).is_none_or(|(expected, len)| expected == len);
    shape.values().literal().filter(|_| is_same)
}

pub fn read(family: &Family, mut context: Context<'_, '_>) -> Result<(Codec, Option<Link>)> {
    let ty = context.ty;
    let scope = Rc::clone(&context.options.scope);
    let options = &mut context.options;
    let dimensions = Dimensions::read(ty, values_if_flat(family, ty, options), &scope)?;
    let mask = Word::of_type(ty);
    let is_mask =
        family.name == "subset" && dimensions.depth() == 0 && (mask.is_some() || !options.has("k"));
    let range = options.read("range", "a range, as in `range = 1..=9`", |range| {
        Interval::read(&range, innermost(ty), is_mask, &scope)
    });
    if dimensions.is_generic() {
        return generic_board(family, dimensions, range, context);
    }
    let request =
        (family.read)(options, &Site { is_integer: mask.is_some(), len: dimensions.len() });
    let mut storage = Storage::read(options);
    let mut link = Link::read(&mut context)?;
    let options = &context.options;
    if options.has("n") && range.is_some() {
        return Err(
            options.blame_name("n", "`n` conflicts with `range`, which gives the values too")
        );
    }
    if dimensions.depth() == 0
        && (integer_bounds(ty).is_some() || type_name(ty).is_some_and(|name| name == "bool"))
        && !(is_mask && mask.is_some())
    {
        let or_mask =
            if family.name == "subset" { ", or an unsigned integer for a mask" } else { "" };
        return Err(Error::new_spanned(
            ty,
            format!("`{}` needs an array{or_mask}", family.attribute),
        ));
    }

    let mut assertions = TokenStream::new();
    let mut n = range.as_ref().map(|range| range.len(&scope));
    if let (Some(formula @ Size::Formula(_)), Some(len), "perm") =
        (&mut n, dimensions.len(), family.name)
    {
        let message = "a `range` with generic ends must have as many values as the array has items";
        assertions = options.assertion(&quote!(#formula == #len), &["range"], message);
        *formula = len;
    }
    let mut shape = request.shape(options, n.as_ref())?;
    if let Some((len, expected)) =
        dimensions.len().zip(shape.object_len()).and_then(|(len, expected)| len.and(&expected))
        && len != expected
    {
        return Err(options.blame(
            &["k", "len", "parts", "counts"],
            format!("this makes {expected} items, but the array has {len}"),
        ));
    }
    let word = dimensions.element(ty).and_then(Word::of_type).or(mask);
    let is_moved = range.is_some() || matches!(link, Some(Link::Disjoint(_)));
    let form = match () {
        () if is_mask && is_moved => Form::Shifted,
        () if range.is_some() => Form::Ranged,
        () if !is_moved && (word.is_some() || is_mask) => Form::Direct,
        () => Form::Labelled,
    };
    storage.item = word.filter(|_| matches!(form, Form::Direct | Form::Shifted));
    let board = range.unwrap_or_else(|| Interval::below(&shape.values(), &scope));
    let is_permutation = shape.is_permutation();
    let any_size = shape.order_of_any_size();
    if let (Some(order), Some(Link::Disjoint(target))) = (any_size, &link)
        && links::is_second_colour(order, &board, target, &context)?
    {
        link = Some(Link::SecondColour(Target { field: target.field, path: Vec::new() }));
    }
    match &link {
        Some(Link::SameParity(target)) => {
            assertions.extend(links::check_parity(&*shape, target, &context)?)
        }
        Some(Link::Disjoint(target)) => match free_cells(&*shape, &board, target, &context)? {
            Some(free) => shape = request.shape(options, Some(&free))?,
            None => return Ok((Codec::Faulty, None)),
        },
        Some(Link::SecondColour(_)) | None => {}
    }
    let pieces = shape.distinct_values();
    let plan = storage.plan(shape, options)?;
    if plan.repr == Repr::Big {
        let message = "this field alone has 2^128 values or more, which no `Rank` type can hold; the function-like macros rank such sizes with `BigUint`";
        return Err(Error::new_spanned(ty, message));
    }
    let ranker = share(plan, context.rankers);
    Ok((
        Codec::Ranked(Ranked {
            ranker,
            board,
            form,
            dimensions,
            pieces,
            is_permutation,
            any_size,
            assertions,
        }),
        link,
    ))
}

/// The type of the ranker for this plan, which fields of one shape share.
fn share(plan: Plan, rankers: &mut Vec<Plan>) -> TokenStream {
    let arguments = plan.generics().arguments;
    let name = ranker_name(
        rankers.iter().position(|known| known.is_same_ranker(&plan)).unwrap_or_else(|| {
            rankers.push(plan);
            rankers.len() - 1
        }),
    );
    quote!(#name<#arguments>)
}

/// `None` if the earlier field has an error.
fn free_cells(
    shape: &dyn Shape,
    board: &Interval,
    target: &Target,
    context: &Context<'_, '_>,
) -> Result<Option<Size>> {
    let is_distinct = shape.distinct_values().is_some() || shape.object_len().is_none();
    context.options.require(
        is_distinct,
        &["disjoint_from"],
        "`disjoint_from` needs a field of distinct values",
    )?;
    let has_fixed_size = shape.distinct_values().is_some();
    let Some(taken) = links::check_disjoint(Some(board), has_fixed_size, target, context)? else {
        return Ok(None);
    };
    Ok(Some(match (shape.values(), taken) {
        (Size::Literal(n), Size::Literal(taken)) => Size::Literal(n.saturating_sub(taken)),
        (n, taken) => context.options.scope.computed(quote!(#n.saturating_sub(#taken))),
    }))
}

fn generic_board(
    family: &Family,
    dimensions: Dimensions,
    range: Option<Interval>,
    mut context: Context<'_, '_>,
) -> Result<(Codec, Option<Link>)> {
    context.options.finish()?;
    let others = [family.options(), vec!["same_parity_as", "disjoint_from"]].concat();
    let (Some(len), "perm", 2, []) =
        (dimensions.len(), family.name, dimensions.depth(), &context.options.given(&others)[..])
    else {
        return Err(Error::new_spanned(context.ty, Dimensions::GENERIC));
    };

    let form = Form::Board { is_ranged: range.is_some() };
    let nothing = TokenStream::new;
    let board = range.unwrap_or_else(|| Interval::below(&len, &context.options.scope));
    let ranked = Ranked {
        ranker: nothing(),
        board,
        form,
        dimensions,
        pieces: None,
        is_permutation: true,
        any_size: None,
        assertions: nothing(),
    };
    Ok((Codec::Ranked(ranked), None))
}
