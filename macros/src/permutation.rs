//! `#[permutation]`.

use crate::families::{PERM, Site};
use crate::options::Options;
use crate::plan::emit::hidden_ranker;
use crate::plan::{Plan, Repr, Storage};
use crate::scope::{Generics, Scope};
use crate::size::arithmetic;
use crate::syntax::{Word, allowing_deprecated, array_parts, derived_traits, missing_derives};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use std::rc::Rc;
use syn::{Data, DataStruct, DeriveInput, Error, Expr, Field, Fields, Result, Visibility};

const OPTIONS: [&str; 6] = ["order", "strategy", "m", "max_table_bytes", "repr", "crate"];
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
/// The attribute implements these itself, so that they keep the value valid.
const IMPLEMENTED: [&str; 4] = ["Rank", "Default", "Serialize", "Deserialize"];

struct Newtype<'a> {
    input: &'a DeriveInput,
    field: &'a Field,
    item: Word,
    len: &'a Expr,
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

    match newtype.expand(options, &private) {
        Ok(expansion) => expansion,
        // The type as it would be without options is the stub.
        Err(error) => {
            let plain =
                newtype.expand(Options::parse(TokenStream::new(), Span::call_site()), &private);
            TokenStream::from_iter([error.into_compile_error(), plain.unwrap_or(item)])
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

        if input.generics.params.len() > input.generics.const_params().count()
            || input.generics.where_clause.is_some()
        {
            return Err(Error::new_spanned(
                &input.generics.params,
                "`#[permutation]` may be generic over its length alone, as in `Stack<const N: usize>([u8; N])`",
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

        let Some((Some(item), len)) =
            array_parts(&field.ty).map(|(element, len)| (Word::of_type(element), len))
        else {
            return Err(Error::new_spanned(
                &field.ty,
                "expected an array of unsigned integers, as in `[u8; 10]`",
            ));
        };

        if let Some(Ok(n @ 35..)) = arithmetic(len, "") {
            let message = format!(
                "{n}! does not fit `u128`: `#[permutation]` supports up to 34 items, and `perm_table!` more"
            );
            return Err(Error::new_spanned(&field.ty, message));
        }
        Ok(Self { input, field, item, len })
    }

    fn expand(&self, options: Options, private: &TokenStream) -> Result<TokenStream> {
        let scope = Rc::new(Scope::new(private.clone(), Some(self.input)));
        self.plan(&mut options.within(&scope)).map(|plan| self.emit(&plan, &scope))
    }

    fn plan(&self, options: &mut Options) -> Result<Plan> {
        let len = options.scope.size(self.len, "the length")?;
        let request = (PERM.read)(options, &Site { is_integer: false, len: Some(len) });
        let storage = Storage { item: Some(self.item), ..Storage::read(options) };
        options.finish()?;
        if storage.repr == Some(Repr::Big) {
            return Err(options.blame(
                &["repr"],
                "a `Rank` type needs ranks that are machine words, up to `u128`",
            ));
        }
        let plan = storage.plan(request.shape(options, None)?, options)?;
        options.require(plan.repr != Repr::Big, &[], "the count does not fit `u128`").map(|()| plan)
    }

    fn emit(&self, plan: &Plan, scope: &Scope) -> TokenStream {
        let DeriveInput { attrs, vis, ident, generics, .. } = self.input;
        let private = &scope.private;
        let len = self.len;
        let field_attributes = &self.field.attrs;
        let item = self.item.path(private);
        let n = plan.shape.values();
        let rank = plan.rank_type(private);
        let ranker = format_ident!("__PermrankRanker");
        let constants = scope.definitions();
        let derives = missing_derives(attrs, &DERIVED, private);
        let definition = hidden_ranker(plan, &ranker, private);
        let Generics { declared, arguments } = scope.generics_of(generics);
        let ranker_arguments = plan.generics().arguments;
        let allowance = allowing_deprecated(self.input);
        quote! {
            #derives
            #(#attrs)*
            #vis struct #ident #generics(#(#field_attributes)* #private::Valid<#item, { #len }>);

            // A trait, since inherent methods would clash with those that users have written.
            use #private::Moves as _;

            #allowance
            const _: () = {
                #constants
                const _: () = {
                    use #private::parameters::*;
                    #definition
                    #private::permutation_impls!([#declared] #ident<#arguments>, [#item; #n], #ranker<#ranker_arguments>, #rank);
                };
            };
        }
    }
}
