//! The constants and marker types of one expansion, through which the compiler evaluates what a macro cannot.
//!
//! Each is defined once, so that a fault in it is reported once.

use crate::size::{Bounds, Size, Sizes, arithmetic};
use crate::syntax::{
    copy_of, located, mentions, number, peel_expr, relocate, text, type_name, with_precedence,
    without_self,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::cell::RefCell;
use syn::{ConstParam, DeriveInput, Error, Expr, GenericParam, RangeLimits, Result};

pub struct Scope {
    /// The path to the library's hidden module.
    pub private: TokenStream,
    /// Whether ranks of a generic size are `u128`, rather than `u64`.
    pub is_wide: bool,
    owner: Option<Ident>,
    parameters: Vec<ConstParam>,
    type_parameters: Vec<Ident>,
    /// Each item's definition, after the text that identifies it.
    items: RefCell<Vec<(String, TokenStream)>>,
}

/// The const parameters as an `impl` declares them and as a type takes them, each with its comma.
#[derive(Clone, Default)]
pub struct Generics {
    pub declared: TokenStream,
    pub arguments: TokenStream,
}

impl Scope {
    /// For a function-like macro, or for an attribute on `owner`.
    pub fn new(private: TokenStream, owner: Option<&DeriveInput>) -> Self {
        let mut parameters = Vec::new();
        let mut type_parameters = Vec::new();
        if let Some(owner) = owner {
            for parameter in &owner.generics.params {
                match parameter {
                    GenericParam::Const(parameter) => parameters.push(copy_of(parameter)),
                    GenericParam::Type(parameter) => type_parameters.push(parameter.ident.clone()),
                    GenericParam::Lifetime(_) => {}
                }
            }
        }

        let owner = owner.map(|owner| owner.ident.clone());
        Self {
            private,
            is_wide: false,
            owner,
            parameters,
            type_parameters,
            items: RefCell::default(),
        }
    }

    pub fn is_generic(&self, tokens: &impl ToTokens) -> bool {
        let names: Vec<&Ident> = self.parameters.iter().map(|parameter| &parameter.ident).collect();
        mentions(tokens.to_token_stream(), &names)
    }

    /// Constants and markers cannot name these.
    pub fn has_type_parameter(&self, tokens: &impl ToTokens) -> bool {
        mentions(tokens.to_token_stream(), &self.type_parameters.iter().collect::<Vec<_>>())
    }

    /// All the parameters, or none if the tokens need none.
    pub fn generics_of(&self, tokens: &impl ToTokens) -> Generics {
        let parameters = self.parameters.iter().filter(|_| self.is_generic(tokens));
        let (names, types): (Vec<_>, Vec<_>) =
            parameters.map(|parameter| (&parameter.ident, &parameter.ty)).unzip();
        Generics { declared: quote!(#(const #names: #types,)*), arguments: quote!(#(#names,)*) }
    }

    pub fn definitions(&self) -> TokenStream {
        self.items.borrow().iter().map(|item| item.1.clone()).collect()
    }

    fn item(&self, prefix: &str, key: String, define: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        let mut items = self.items.borrow_mut();
        let index = items.iter().position(|item| item.0 == key).unwrap_or(items.len());
        let name = format_ident!("{prefix}{index}");
        if index == items.len() {
            items.push((key, define(&name)));
        }
        name
    }

    /// A name for the value, or if it is generic the value itself.
    pub fn constant(&self, ty: &TokenStream, value: TokenStream) -> TokenStream {
        if self.is_generic(&value) {
            return quote!({ let __constant: #ty = #value; __constant });
        }
        let value = self.owner.as_ref().map_or(value.clone(), |owner| without_self(value, owner));
        let define = |name: &Ident| quote_spanned!(located(&value)=> const #name: #ty = #value;);
        self.item("__PERMRANK_CONSTANT", format!("{ty} = {value}"), define).into_token_stream()
    }

    /// A type that implements the library's trait `spec` with these constants.
    pub fn marker(&self, spec: &str, constants: &TokenStream) -> TokenStream {
        let private = &self.private;
        let spec = format_ident!("{spec}");
        let Generics { declared, arguments } = self.generics_of(constants);
        let define = |name: &Ident| {
            quote! {
                struct #name<#declared>;
                #[automatically_derived]
                impl<#declared> #private::#spec for #name<#arguments> { #constants }
            }
        };
        let name = self.item("__PermrankMarker", text(constants), define);
        quote!(#name<#arguments>)
    }

    /// The size that generated code works out.
    pub fn computed(&self, value: TokenStream) -> Size {
        let private = &self.private;
        match self.is_generic(&value) {
            true => Size::Formula(quote!((#value))),
            false => Size::Named(self.constant(&quote!(#private::usize), value)),
        }
    }

    /// The size that a user has written. `what` names it in errors.
    pub fn size(&self, expr: &Expr, what: &str) -> Result<Size> {
        let is_parameter = |parameter: &ConstParam| {
            parameter.ident == text(peel_expr(expr))
                && type_name(&parameter.ty).is_some_and(|name| name == "usize")
        };

        match peel_expr(expr) {
            Expr::Lit(_) => number(expr, what).map(Size::Literal),
            Expr::Unary(unary) if matches!(peel_expr(&unary.expr), Expr::Lit(_)) => {
                number(expr, what).map(Size::Literal)
            }
            Expr::Array(_) | Expr::Repeat(_) | Expr::Range(_) => {
                Err(Error::new_spanned(expr, format!("{what} must be one whole number")))
            }
            _ if let Some(value) = arithmetic(expr, what) => value.map(Size::Literal),
            name if self.parameters.iter().any(is_parameter) => {
                Ok(Size::Named(name.into_token_stream()))
            }
            _ => {
                let private = relocate(&self.private, expr);
                let value = with_precedence(expr.to_token_stream());
                Ok(self.computed(quote_spanned!(located(expr)=> #private::Whole::size(#private::whole_number!(#private::i128, #value)))))
            }
        }
    }

    /// A number or a range that a user has written.
    pub fn bounds(&self, expr: &Expr, what: &str) -> Result<Bounds> {
        let Expr::Range(range) = peel_expr(expr) else {
            return self.size(expr, what).map(|size| Bounds { least: size.clone(), most: size });
        };
        let end = range
            .end
            .as_ref()
            .ok_or_else(|| Error::new_spanned(expr, format!("{what} needs an upper end")))?;
        let least =
            range.start.as_ref().map_or(Ok(Size::Literal(0)), |start| self.size(start, what))?;

        let most = match (self.size(end, what)?, &range.limits) {
            (most, RangeLimits::Closed(_)) => Some(most),
            (Size::Literal(end), _) => end.checked_sub(1).map(Size::Literal),
            (end, _) => {
                Some(self.computed(quote!(#end.checked_sub(1).expect("the range is empty"))))
            }
        };

        let most = most.filter(|most| least.and(most).is_none_or(|(least, most)| least <= most));
        Ok(Bounds {
            least,
            most: most.ok_or_else(|| Error::new_spanned(expr, "the range is empty"))?,
        })
    }

    /// A list that a user has written.
    pub fn sizes(&self, expr: &Expr, name: &str) -> Result<Sizes> {
        let private = &self.private;
        let item = |expr: &Expr| self.size(expr, &format!("each item of `{name}`"));
        let listed = |items: Vec<(Size, &Expr)>| {
            let literals =
                items.iter().map(|(size, expr)| Some((size.literal()?, expr.to_token_stream())));
            let sizes = items.iter().map(|item| &item.0);
            literals
                .collect::<Option<_>>()
                .map(Sizes::Literals)
                .ok_or_else(|| quote!([#(#sizes),*]))
        };

        let sizes = match peel_expr(expr) {
            Expr::Array(array) => listed(
                array.elems.iter().map(|expr| Ok((item(expr)?, expr))).collect::<Result<_>>()?,
            ),
            Expr::Repeat(repeat) => {
                match (item(&repeat.expr)?, self.size(&repeat.len, "the length")?) {
                    (size, Size::Literal(len @ ..=0x1_0000)) => {
                        listed(vec![(size, &repeat.expr); len])
                    }
                    (_, Size::Literal(_)) => {
                        return Err(Error::new_spanned(
                            &repeat.len,
                            "the length is over the limit of 65536",
                        ));
                    }
                    (size, len) => Err(quote!([#size; #len])),
                }
            }
            Expr::Lit(_) | Expr::Range(_) => {
                return Err(Error::new_spanned(
                    expr,
                    format!("`{name}` takes a list, as in `[1, 2, 3]`"),
                ));
            }
            _ => Err(quote!((#expr))),
        };

        Ok(sizes.unwrap_or_else(|array| {
            Sizes::Constant(
                self.constant(&quote!(&'static [#private::usize]), quote!(const { &#array })),
            )
        }))
    }
}
