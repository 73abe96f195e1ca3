//! A type as the derive sees it: a list of variants, each a list of fields.

use super::context::rank_options;
use super::field::Field;
use crate::options::gather;
use crate::plan::Plan;
use crate::scope::Scope;
use crate::syntax::Word;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Meta, Type};

/// The options on the type itself.
pub struct Settings {
    pub private: TokenStream,
    pub repr: Word,
    /// Whether `const_rank` and `const_unrank` are demanded.
    pub const_fn: bool,
    /// A ranker whose object is the whole type.
    pub with: Option<Type>,
}

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    pub settings: &'a Settings,
    /// A struct has one.
    pub variants: Vec<Variant<'a>>,
    /// The path and the name of each variant that has no rank.
    pub skipped: Vec<(TokenStream, String)>,
    pub scope: Rc<Scope>,
    /// Each distinct ranker once, so that fields of one shape share their tables.
    pub rankers: Vec<Plan>,
    /// Whether fields may be unaligned, and so cannot be borrowed.
    pub packed: bool,
}

pub struct Variant<'a> {
    /// `Self` or `Self::Name`.
    pub path: TokenStream,
    /// `None` in a struct.
    pub name: Option<String>,
    pub fields: Vec<Field<'a>>,
}

impl Settings {
    pub fn read(input: &DeriveInput, errors: &mut Option<Error>) -> Self {
        let mut options = rank_options(&input.attrs, input.ident.span());
        options.allow_only("`#[rank]` on a type", &["repr", "crate", "const_fn", "with"]);
        let settings = Self {
            private: options.private_path(),
            repr: options
                .choice("repr", &Word::ALL.map(|word| (word.name, word)))
                .unwrap_or(Word::U64),
            const_fn: options.flag("const_fn"),
            with: options.read("with", "the type of a ranker, as in `with = Triangle`; for a ranker that is a value, use `permrank::Custom::new`", Ok),
        };

        if let Err(error) = options.finish() {
            gather(errors, error);
        }
        settings
    }
}

impl<'a> Model<'a> {
    pub fn read(
        input: &'a DeriveInput,
        settings: &'a Settings,
        errors: &mut Option<Error>,
    ) -> Self {
        let mut scope = Scope::new(settings.private.clone(), Some(input));
        scope.is_wide = settings.repr == Word::U128;
        let mut model = Self {
            skipped: Vec::new(),
            scope: Rc::new(scope),
            input,
            settings,
            variants: Vec::new(),
            rankers: Vec::new(),
            packed: input.attrs.iter().any(is_packed),
        };

        let name = input.ident.unraw();
        match &input.data {
            _ if settings.with.is_some() => refuse_inner_attributes(&input.data, errors),
            Data::Struct(data) => {
                model.add_variant(quote!(Self), &name.to_string(), &data.fields, errors)
            }
            Data::Enum(data) => {
                for syn::Variant { attrs, ident, fields, .. } in &data.variants {
                    let mut options = rank_options(attrs, ident.span());
                    options.allow_only("`#[rank]` on a variant", &["skip"]);
                    let is_skipped = options.flag("skip");
                    options.finish().unwrap_or_else(|error| gather(errors, error));
                    let mut variant: Ident = ident.clone();
                    // As generated code, naming a deprecated variant draws no warning.
                    variant.set_span(Span::call_site());
                    let path = quote!(Self::#variant);
                    let label = format!("{name}::{}", ident.unraw());
                    if is_skipped {
                        model.skipped.push((path, label));
                    } else {
                        model.add_variant(path, &label, fields, errors);
                    }
                }
            }
            Data::Union(data) => gather(
                errors,
                Error::new(
                    data.union_token.span,
                    "`Rank` can be derived for a struct or an enum, not for a union",
                ),
            ),
        }
        model
    }

    fn add_variant(
        &mut self,
        path: TokenStream,
        label: &str,
        syntax: &'a Fields,
        errors: &mut Option<Error>,
    ) {
        let mut fields = Vec::new();
        for (member, field) in syntax.members().zip(syntax) {
            let owner = (self.variants.len(), label);
            let (field, outcome) =
                Field::read(member, field, owner, &fields, &mut self.rankers, &self.scope);
            outcome.unwrap_or_else(|error| gather(errors, error));
            fields.push(field);
        }

        self.variants.push(Variant {
            path,
            name: label.split_once("::").map(|names| names.1.to_owned()),
            fields,
        });
    }
}

/// Under `with` on the type they would have no effect.
fn refuse_inner_attributes(data: &Data, errors: &mut Option<Error>) {
    let attributes: Vec<&Attribute> = match data {
        Data::Struct(data) => data.fields.iter().flat_map(|field| &field.attrs).collect(),
        Data::Union(data) => data.fields.named.iter().flat_map(|field| &field.attrs).collect(),
        Data::Enum(data) => data
            .variants
            .iter()
            .flat_map(|variant| {
                variant.fields.iter().flat_map(|field| &field.attrs).chain(&variant.attrs)
            })
            .collect(),
    };

    for attribute in attributes.into_iter().filter(|attribute| attribute.path().is_ident("rank")) {
        gather(
            errors,
            Error::new_spanned(
                &attribute.meta,
                "remove this: the ranker that `with` names ranks the whole type",
            ),
        );
    }
}

fn is_packed(attribute: &Attribute) -> bool {
    let Meta::List(list) = &attribute.meta else { return false };
    list.path.is_ident("repr")
        && list.tokens.clone().into_iter().any(|token| token.to_string() == "packed")
}
