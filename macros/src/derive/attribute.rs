//! Reads a field's `#[rank(...)]`, by way of the reader for its kind.

use super::context::{Context, rank_options};
use super::field::{Codec, Field, Link, member_name};
use super::interval::{Interval, innermost};
use super::{digits, links, ranked};
use crate::families::FAMILIES;
use crate::plan::Plan;
use crate::scope::Scope;
use crate::syntax::{located, relocate};
use proc_macro2::Span;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{Member, Result};

/// `range` is last, since it is also an option of `perm` and `subset`.
const KINDS: [&str; 8] = ["perm", "subset", "multiset", "total", "radix", "with", "skip", "range"];

impl<'a> Field<'a> {
    /// The owner is the index and the name of its variant. A field with an error comes with it, and is `Faulty`.
    pub fn read(
        mut member: Member,
        syntax: &'a syn::Field,
        (variant, owner): (usize, &str),
        earlier: &[Self],
        rankers: &mut Vec<Plan>,
        scope: &Rc<Scope>,
    ) -> (Self, Result<()>) {
        let ty = &syntax.ty;
        let label = format!("{owner}.{}", member_name(&member));
        if let Member::Named(name) = &mut member {
            name.set_span(Span::call_site());
        }

        let options = rank_options(&syntax.attrs, ty.span()).within(scope);
        let ((codec, link), outcome) =
            match read_attribute(Context { ty, options, earlier, rankers }) {
                Ok(read) => (read, Ok(())),
                Err(error) => ((Codec::Faulty, None), Err(error)),
            };
        let codec_type = codec.runtime_type(&relocate(&scope.private, ty), located(ty));
        (Self { member, variant, ty, label, codec, link, codec_type }, outcome)
    }
}

fn read_attribute(mut context: Context<'_, '_>) -> Result<(Codec, Option<Link>)> {
    let options = &mut context.options;
    let mut kinds = options.given(&KINDS);
    if kinds.iter().any(|kind| ["perm", "subset"].contains(kind)) {
        kinds.retain(|&kind| kind != "range");
    }

    if let [first, second, ..] = kinds[..] {
        let message =
            format!("`{second}` conflicts with `{first}`: a field holds one kind of thing");
        return Err(options.blame_name(second, message));
    }

    let Some(&kind) = kinds.first() else {
        options.allow_only("`#[rank]` on a field", &[&KINDS[..], &["disjoint_from"]].concat());
        return links::single_cell(Codec::Own, context);
    };
    let family = FAMILIES.into_iter().find(|family| family.attribute == kind);
    let mut valid = vec![kind];
    let shared = family.iter().flat_map(|family| family.options());
    valid.extend(shared.filter(|name| !["pattern", "repr", "item", "mask", kind].contains(name)));

    valid.extend(match kind {
        "perm" => &["range", "same_parity_as", "disjoint_from"][..],
        "subset" => &["range", "disjoint_from"],
        "radix" => &["sum", "max_table_bytes", "disjoint_from"],
        "range" => &["disjoint_from"],
        _ => &[],
    });
    options.allow_only(&format!("`#[rank({kind})]`"), &valid);

    if let Some(family) = family {
        if kind == family.name {
            options.flag(kind);
        }
        return ranked::read(family, context);
    }

    let scope = Rc::clone(&options.scope);
    let codec = match kind {
        "with" => options.read("with", "the type of a ranker, as in `with = Perm8`; to join rankers that are values, use `permrank::Product::new`", |ranker| {
            Ok(Codec::With(Box::new(ranker)))
        }),
        "range" => options.read("range", "a range, as in `range = 1..=6`", |range| {
            Interval::read(&range, innermost(context.ty), false, &scope).map(Codec::Interval)
        }),
        "radix" => Some(digits::read(context.ty, options)?),
        _ => options.flag("skip").then_some(Codec::Skip),
    };
    links::single_cell(codec.unwrap_or(Codec::Faulty), context)
}
