//! What a field's `#[rank(...)]` says it holds.

use super::interval::{Interval, check_fits, integer_bounds};
use super::model::rank_options;
use crate::families::{Family, Site};
use crate::options::Options;
use crate::syntax::{Word, array_parts, peel_expr, text, type_name};
use crate::table::plan::{AUTO_BUDGET, MAX_TABLE_BYTES, Plan, Storage};
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Expr, Member, Result, Type};

const KINDS: [&str; 7] = ["perm", "subset", "multiset", "radix", "range", "with", "skip"];

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    /// How errors name it.
    pub label: String,
    pub codec: Codec,
}

pub enum Codec {
    Own,
    Skip,
    With(Box<Type>),
    /// `sum` is the radix if there is none.
    Digits {
        radix: u32,
        sum: u32,
        budget: usize,
    },
    Interval(Interval),
    Ranked(Ranked),
    /// Its error is already reported.
    Faulty,
}

/// `perm`, `subset` or `multiset`.
pub struct Ranked {
    /// An index into the model's rankers.
    pub ranker: usize,
    /// Every value in the field is below this.
    pub values: usize,
    pub form: Form,
    pub link: Option<Link>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The field's type is the ranker's object.
    Direct,
    /// An array whose elements must be converted.
    Labelled,
}

pub enum Link {
    /// An earlier field, and the path within it.
    SameParity { field: usize, path: Vec<Member> },
    /// Earlier fields, which are disjoint from each other.
    Disjoint { fields: Vec<usize> },
}

impl<'a> Field<'a> {
    pub fn new(mut member: Member, ty: &'a Type, owner: &str, codec: Codec) -> Self {
        let label = format!("{owner}.{}", member_name(&member));
        if let Member::Named(name) = &mut member {
            name.set_span(Span::call_site());
        }
        Self { member, ty, label, codec }
    }
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

impl Codec {
    pub fn read(
        field: &syn::Field,
        earlier: &[Field<'_>],
        rankers: &mut Vec<Plan>,
    ) -> Result<Self> {
        let (ty, mut options) = (&field.ty, rank_options(&field.attrs, field.ty.span()));
        let kind = match options.given(&KINDS)[..] {
            [] => {
                options.allow_only("`#[rank]` on a field", &KINDS);
                return options.finish().map(|()| Self::Own);
            }
            [kind] => kind,
            [first, second, ..] => {
                return Err(options.blame_name(
                    second,
                    format!("`{second}` conflicts with `{first}`: a field holds one kind of thing"),
                ));
            }
        };
        let family = Family::named(kind);
        let mut valid = vec![kind];
        valid.extend(
            family
                .iter()
                .flat_map(|family| family.options())
                .filter(|name| !["pattern", "repr", "item", "mask"].contains(name)),
        );
        valid.extend(match kind {
            "perm" => &["same_parity_as", "disjoint_from"][..],
            "subset" => &["disjoint_from"],
            "radix" => &["sum", "max_table_bytes"],
            _ => &[],
        });
        options.allow_only(&format!("`#[rank({kind})]`"), &valid);
        if let Some(family) = family {
            options.flag(kind);
            return ranked(family, ty, options, earlier, rankers);
        }
        let codec = match kind {
            "with" => options.read("with", "a ranker, as in `with = Perm8`", |ranker| {
                Ok(Self::With(Box::new(ranker)))
            }),
            "range" => options.read("range", "a range, as in `range = 1..=6`", |range| {
                Interval::read(&range, ty).map(Self::Interval)
            }),
            "radix" => return digits(ty, options),
            _ => options.flag("skip").then_some(Self::Skip),
        };
        options.finish().map(|()| codec.unwrap_or(Self::Faulty))
    }
}

fn digits(ty: &Type, mut options: Options) -> Result<Codec> {
    let (radix, sum) = (options.number("radix"), options.number("sum"));
    let budget = options.number("max_table_bytes").unwrap_or(AUTO_BUDGET).min(MAX_TABLE_BYTES);
    options.finish()?;
    let Some(radix @ 1..) = radix.and_then(|radix| u32::try_from(radix).ok()) else {
        return Err(options.blame(&["radix"], format!("`radix` must be from 1 to {}", u32::MAX)));
    };
    check_fits(ty, 0, i128::from(radix) - 1)
        .map_err(|message| options.blame(&["radix"], message))?;
    match (sum, integer_bounds(ty)) {
        (Some(_), Some(_)) => Err(options.blame_name("sum", "`sum` needs an array of digits")),
        (Some(sum), _) if sum >= radix as usize => Err(options.blame(
            &["sum"],
            format!("the sum is taken modulo the radix, so it must be below {radix}"),
        )),
        (None, Some(_)) => Ok(Codec::Interval(Interval::below(radix))),
        _ => Ok(Codec::Digits { radix, sum: sum.map_or(radix, |sum| sum as u32), budget }),
    }
}

fn ranked(
    family: &Family,
    ty: &Type,
    mut options: Options,
    earlier: &[Field<'_>],
    rankers: &mut Vec<Plan>,
) -> Result<Codec> {
    let (array, mask) = (array_parts(ty), Word::of_type(ty));
    let (is_subset, len) = (family.name == "subset", array.and_then(|parts| parts.1));
    let has_k = options.has("k") || array.is_some();
    let request = (family.read)(
        &mut options,
        Site { is_array: array.is_some(), is_integer: mask.is_some(), len },
    );
    let mut storage = Storage::read(&mut options);
    let parity_of = options.read("same_parity_as", "the name of an earlier field", |path| {
        earlier_field(&path, earlier)
    });
    let disjoint_from = options.read("disjoint_from", "the name of an earlier field", |path| {
        earlier_field(&path, earlier)
    });
    options.finish()?;

    if array.is_none()
        && (integer_bounds(ty).is_some() || type_name(ty).is_some_and(|name| name == "bool"))
        && (!is_subset || mask.is_none())
    {
        let or_mask = if is_subset { ", or an unsigned integer for a mask" } else { "" };
        return Err(Error::new_spanned(ty, format!("`{}` needs an array{or_mask}", family.name)));
    }
    let element = array.and_then(|parts| Word::of_type(parts.0));
    let is_direct = element.or(mask).is_some() || is_subset && !has_k;
    storage.item = element.or(mask).filter(|_| is_direct);

    let mut whole = storage.plan(request.shape(&options, None)?, &options)?;
    let form = if is_direct { Form::Direct } else { Form::Labelled };
    let values = whole.shape.values();
    if let (Some(len), Some(expected)) = (len, whole.shape.object_len())
        && len != expected
    {
        return Err(options.blame(
            &["k", "counts"],
            format!("this makes {expected} items, but the array has {len}"),
        ));
    }
    let link = match (parity_of, disjoint_from) {
        (Some(_), Some(_)) => {
            return Err(options
                .blame_name("disjoint_from", "`disjoint_from` conflicts with `same_parity_as`"));
        }
        (Some((field, path)), None) => {
            check_parity_link(&whole, path.is_empty().then(|| &earlier[field]), rankers)
                .map_err(|message| options.blame(&["same_parity_as"], message))?;
            Some(Link::SameParity { field, path })
        }
        (None, Some((field, _))) if matches!(earlier[field].codec, Codec::Faulty) => {
            return Ok(Codec::Faulty);
        }
        (None, Some((field, path))) => {
            let other = path.is_empty().then(|| &earlier[field]);
            let (mut fields, free) = disjoint_link(&whole, other, rankers)
                .map_err(|message| options.blame(&["disjoint_from"], message))?;
            fields.push(field);
            whole = storage.plan(request.shape(&options, Some(free))?, &options)?;
            Some(Link::Disjoint { fields })
        }
        (None, None) => None,
    };
    if whole.shape.count().is_none() {
        return Err(Error::new_spanned(
            ty,
            "this field alone has 2^128 values or more, which no `Rank` type can hold; the function-like macros rank such sizes with `BigUint`",
        ));
    }
    let ranker =
        rankers.iter().position(|known| known.is_same_ranker(&whole)).unwrap_or_else(|| {
            rankers.push(whole);
            rankers.len() - 1
        });
    Ok(Codec::Ranked(Ranked { ranker, values, form, link }))
}

/// Splits `a.b.c` into the index of the field `a` and the rest.
fn earlier_field(path: &Expr, earlier: &[Field<'_>]) -> Result<(usize, Vec<Member>)> {
    if let Expr::Field(access) = peel_expr(path) {
        let (field, mut rest) = earlier_field(&access.base, earlier)?;
        rest.push(access.member.clone());
        return Ok((field, rest));
    }
    let name = text(peel_expr(path));
    let field = earlier
        .iter()
        .position(|field| member_name(&field.member) == name.trim_start_matches("r#"));
    let message = || format!("`{name}` is not a field that is declared before this one");
    Ok((field.ok_or_else(|| Error::new_spanned(path, message()))?, Vec::new()))
}

/// `other` is `None` for a field of a field, whose attributes are not in view.
fn check_parity_link(
    own: &Plan,
    other: Option<&Field<'_>>,
    rankers: &[Plan],
) -> std::result::Result<(), &'static str> {
    if !own.shape.pairs_parities() {
        return Err(
            "`same_parity_as` needs a whole permutation of 2 or more values in `lex` order, without `parity`",
        );
    }
    match other.map(|field| (&field.codec, array_parts(field.ty))) {
        None | Some((Codec::With(_) | Codec::Faulty, _) | (Codec::Own, None)) => Ok(()),
        Some((Codec::Ranked(ranked), _)) if rankers[ranked.ranker].shape.is_permutation() => Ok(()),
        _ => Err("this field is not a whole permutation, so it has no parity"),
    }
}

/// The fields that `other` itself avoids, and the cells that it and they leave free.
fn disjoint_link(
    own: &Plan,
    other: Option<&Field<'_>>,
    rankers: &[Plan],
) -> std::result::Result<(Vec<usize>, usize), String> {
    let n = own.shape.values();
    let pieces = |plan: &Plan| plan.shape.object_len().and(plan.shape.distinct_values());
    let Some(k) = pieces(own).filter(|_| n <= 128) else {
        return Err(
            "`disjoint_from` needs an array of distinct values, with n up to 128".to_owned()
        );
    };
    let Some((other, shape, taken)) = other.and_then(|field| {
        let Codec::Ranked(other) = &field.codec else { return None };
        let plan = &rankers[other.ranker];
        Some((other, &plan.shape, pieces(plan)?))
    }) else {
        return Err("`disjoint_from` must name an array field of this type with `#[rank(perm)]` or `#[rank(subset)]`".to_owned());
    };
    if other.values != n {
        return Err(format!(
            "the two fields must be on one board, but this has n = {n} and that has n = {}",
            other.values
        ));
    }
    let free = shape.values() - taken;
    if k > free {
        return Err(format!("this field needs {k} cells, but only {free} are free"));
    }
    Ok((
        if let Some(Link::Disjoint { fields }) = &other.link { fields.clone() } else { Vec::new() },
        free,
    ))
}
