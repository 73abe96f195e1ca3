//! `#[permutation]`.

use crate::families::{PERM, Site};
use crate::options::Options;
use crate::syntax::{Word, array_parts, derived_traits, missing_derives};
use crate::table::emit::hidden_ranker;
use crate::table::plan::{Plan, Repr, Storage};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Data, DataStruct, DeriveInput, Error, Field, Fields, Result, Visibility};

const OPTIONS: [&str; 6] = ["order", "strategy", "m", "max_table_bytes", "repr", "crate"];
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
/// The attribute implements these itself, so that they keep the value valid.
const IMPLEMENTED: [&str; 4] = ["Rank", "Default", "Serialize", "Deserialize"];

struct Newtype<'a> {
    input: &'a DeriveInput,
    field: &'a Field,
    item: Word,
    n: usize,
}

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let input = syn::parse2(item.clone()).map_err(|_| Error::new(Span::call_site(), NOT_A_NEWTYPE));
    let newtype = match input.as_ref().map_err(Error::clone).and_then(Newtype::read) {
        Ok(newtype) => newtype,
        Err(error) => return TokenStream::from_iter([error.into_compile_error(), item]),
    };
    let mut options = Options::parse(arguments, Span::call_site());
    options.allow_only("`#[permutation]`", &OPTIONS);
    let private = options.private_path();
    match newtype.plan(&mut options) {
        Ok(plan) => newtype.emit(&plan, &private),
        // The type as it would be without options is the stub.
        Err(error) => {
            let plain = newtype.plan(&mut Options::parse(TokenStream::new(), Span::call_site()));
            TokenStream::from_iter([
                error.into_compile_error(),
                plain.map_or(item, |plan| newtype.emit(&plan, &private)),
            ])
        }
    }
}

const NOT_A_NEWTYPE: &str =
    "`#[permutation]` needs a newtype over an array, as in `struct Stack([u8; 10]);`";

impl<'a> Newtype<'a> {
    fn read(input: &'a DeriveInput) -> Result<Self> {
        let field = match &input.data {
            Data::Struct(DataStruct { fields: Fields::Unnamed(fields), .. })
                if fields.unnamed.len() == 1 =>
            {
                &fields.unnamed[0]
            }
            _ => return Err(Error::new(input.ident.span(), NOT_A_NEWTYPE)),
        };
        if !input.generics.params.is_empty() {
            return Err(Error::new_spanned(
                &input.generics.params,
                "`#[permutation]` needs one size, so it takes no generic parameters",
            ));
        }
        if !matches!(field.vis, Visibility::Inherited) {
            return Err(Error::new_spanned(
                &field.vis,
                "the array must be private, so that it stays a permutation; `as_array()` reads it",
            ));
        }
        if let Some(derived) = derived_traits(&input.attrs)
            .into_iter()
            .find(|derived| IMPLEMENTED.iter().any(|name| derived == name))
        {
            let feature = if derived == "Rank" || derived == "Default" {
                ""
            } else {
                ", with permrank's feature `serde`"
            };
            return Err(Error::new(
                derived.span(),
                format!("remove this: `#[permutation]` implements `{derived}` itself{feature}"),
            ));
        }
        match array_parts(&field.ty).map(|(element, len)| (Word::of_type(element), len)) {
            Some((Some(item), Some(n @ ..=34))) => Ok(Self { input, field, item, n }),
            Some((Some(_), Some(n))) => Err(Error::new_spanned(
                &field.ty,
                format!(
                    "{n}! does not fit `u128`: `#[permutation]` supports up to 34 items, and `perm_table!` more"
                ),
            )),
            _ => Err(Error::new_spanned(
                &field.ty,
                "expected an array of unsigned integers with a literal length, as in `[u8; 10]`",
            )),
        }
    }

    fn plan(&self, options: &mut Options) -> Result<Plan> {
        let request =
            (PERM.read)(options, Site { is_array: true, is_integer: false, len: Some(self.n) });
        let storage = Storage { item: Some(self.item), ..Storage::read(options) };
        options.finish()?;
        if storage.repr == Some(Repr::Big) {
            return Err(options.blame(
                &["repr"],
                "a `Rank` type needs ranks that are machine words, up to `u128`",
            ));
        }
        storage.plan(request.shape(options, None)?, options)
    }

    fn emit(&self, plan: &Plan, private: &TokenStream) -> TokenStream {
        let DeriveInput { attrs, vis, ident, .. } = self.input;
        let (field_attributes, item, n) = (&self.field.attrs, self.item.path(private), self.n);
        let rank = if let Repr::Word(word) = plan.repr { word } else { Word::U128 }.path(private);
        let ranker = format_ident!("__PermrankRanker");
        let (derives, definition) =
            (missing_derives(attrs, &DERIVED, private), hidden_ranker(plan, &ranker, private));
        let identity = (0..n).map(Literal::usize_unsuffixed);
        quote! {
            #derives
            #(#attrs)*
            #vis struct #ident(#(#field_attributes)* #private::Valid<#item, #n>);

            // A trait, since inherent methods would clash with those that users have written.
            use #private::Moves as _;

            const _: () = {
                use #private::parameters::*;
                #definition
                #private::permutation_impls!(#ident, [#item; #n], [#(#identity),*], #ranker, #rank);
            };
        }
    }
}
