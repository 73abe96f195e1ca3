//! Prints a plan. The work is done by the runtime's engines, so this is constants and tables.

use super::generators::MovePlan;
use super::{Engine, Plan, Repr};
use crate::scope::{Generics, Scope};
use crate::size::Size;
use crate::syntax::{Word, allowing_deprecated, missing_derives};
use permrank_runtime::__expansion::{Constant, LONG, Tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::fmt::Debug;
use syn::{Attribute, Visibility};

/// The optional first argument of a function-like macro.
pub struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
}

/// The type that a function-like macro defines.
pub fn public_ranker(plan: &Plan, header: &Header, scope: &Scope) -> TokenStream {
    let private = &scope.private;
    let constants = scope.definitions();
    let Header { attributes, visibility, name } = header;
    let emitter = Emitter::new(plan, name, private, true);
    let engine = plan.shape.engine(&emitter);
    let implementation = emitter.implementation(&engine);
    let items = emitter.inherent_items(&engine);
    let documented = attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let summary = (!documented).then(|| plan.shape.summary()).into_iter();
    let derives = missing_derives(attributes, &["Clone", "Copy", "Debug", "Default"], private);
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    let allowance = allowing_deprecated(&quote!(#(#attributes)*));
    let definition = quote! {
        #(#[doc = #summary])*
        #derives
        #(#attributes)*
        #visibility struct #name;

        #(#conditions)*
        #allowance
        const _: () = {
            #constants
            // Apart from the user's expressions, in which the import would hide a constant.
            const _: () = {
                use #private::parameters::*;
                #implementation
                impl #name {
                    #items
                }
            };
        };
    };
    if plan.repr == Repr::Big { quote!(#private::if_bigint! { #definition }) } else { definition }
}

/// A ranker for use inside other generated code.
pub fn hidden_ranker(plan: &Plan, name: &Ident, private: &TokenStream) -> TokenStream {
    let emitter = Emitter::new(plan, name, private, false);
    let engine = plan.shape.engine(&emitter);
    let implementation = emitter.implementation(&engine);
    let const_items = emitter.const_items(&engine);
    let derives = missing_derives(&[], &["Clone", "Copy", "Default"], private);
    let Emitter { declared, implementer, .. } = &emitter;

    quote! {
        #derives
        struct #name<#declared>;
        const _: () = {
            use #private::parameters::*;
            #implementation
            impl<#declared> #implementer {
                #const_items
            }
        };
    }
}

/// The name of an enum's variant.
pub fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub struct Emitter<'a> {
    plan: &'a Plan,
    tables: Tables,
    /// The ranker's type, and the generic parameters that its `impl`s declare.
    pub implementer: TokenStream,
    pub declared: TokenStream,
    pub private: &'a TokenStream,
    /// Whether the type has inherent items for users.
    pub is_public: bool,
    pub item: TokenStream,
    pub rank: TokenStream,
    pub object: TokenStream,
}

impl<'a> Emitter<'a> {
    fn new(plan: &'a Plan, name: &Ident, private: &'a TokenStream, is_public: bool) -> Self {
        let item = plan
            .deferred
            .as_ref()
            .map_or_else(|| plan.item.path(private), |deferred| deferred.item.clone());
        let object =
            plan.shape.object_len().map_or_else(|| item.clone(), |len| quote!([#item; #len]));
        let Generics { declared, arguments } = plan.generics();
        let rank = plan.rank_type(private);
        let implementer = quote!(#name<#arguments>);

        Self {
            plan,
            tables: plan.tables(),
            implementer,
            declared,
            private,
            is_public,
            item,
            rank,
            object,
        }
    }

    pub fn has_word_ranks(&self) -> bool {
        self.plan.repr != Repr::Big
    }

    pub fn budget(&self) -> &Size {
        &self.plan.budget
    }

    /// The budget, where the compiler must compute the tables.
    pub fn constant_budget(&self) -> Option<&Size> {
        self.plan.deferred.as_ref().map(|_| &self.plan.budget)
    }

    /// A `u128`, for a count that fits one.
    fn count(&self) -> TokenStream {
        match &self.plan.deferred {
            Some(deferred) => deferred.count.clone(),
            None => self.plan.shape.count().into_token_stream(),
        }
    }

    /// The tables and the trait implementations.
    fn implementation(&self, Engine { ty, spec, .. }: &Engine) -> TokenStream {
        let Self { plan, implementer, declared, private, .. } = self;
        let ty = match plan
            .shape
            .object_len()
            .filter(|_| self.has_word_ranks() && declared.is_empty())
        {
            Some(Size::Literal(len)) if len > LONG => quote!(#private::Long<#ty>),
            Some(Size::Named(len)) => {
                quote!(#private::Either<{ #len > #LONG }, #private::Long<#ty>, #ty>)
            }
            _ => ty.clone(),
        };

        let counted = self.has_word_ranks().then(|| {
            let count = self.count();
            let n = plan.shape.values();
            let pieces = plan.shape.distinct_values().into_iter();
            quote! {
                #[automatically_derived]
                impl<#declared> #private::Counted for #implementer {
                    const SIZE: #private::u128 = #count;
                    #(const AREA: #private::Option<#private::Area> = #private::Area::new(0, #n, #pieces, false);)*
                }
            }
        });

        let fits_target = plan.word_count().filter(|_| plan.repr == Repr::Word(Word::USIZE)).map(|count| {
            let message = format!("the count, {count}, is too large for `usize` on this target: use `repr = u64`");
            quote!(#private::core::assert!(#count <= #private::usize::MAX as #private::u128, #message);)
        });

        quote! {
            #fits_target
            #spec
            #[automatically_derived]
            impl<#declared> #private::Fixed for #implementer {
                type Engine = #ty;
            }
            #counted
        }
    }

    /// The static `__PERMRANK_NAME`. One byte string compiles far faster than a list, and a `static`
    /// is never copied.
    pub fn table(&self, name: &str, bytes: &[u8]) -> TokenStream {
        let private = self.private;
        let len = bytes.len();
        let bytes = Literal::byte_string(bytes);
        let name = format_ident!("__PERMRANK_{name}");
        quote!(static #name: #private::Aligned<[#private::u8; #len]> = #private::Aligned(*#bytes);)
    }

    /// An engine for machine-word ranks, whose `spec` has the count, `definition` and the tables.
    /// `computed` names the runtime's macro and type for tables that the compiler computes.
    pub fn word_engine(
        &self,
        engine: &TokenStream,
        spec: &TokenStream,
        definition: &TokenStream,
        computed: Option<(TokenStream, TokenStream)>,
    ) -> Engine {
        let Self { implementer, declared, private, .. } = self;
        let count = self.count();
        let mut statics = TokenStream::new();
        let mut constants = TokenStream::new();
        for (label, value) in &self.tables.0 {
            let constant = format_ident!("{label}");
            constants.extend(match value {
                Constant::Number(number) => quote!(const #constant: #private::usize = #number;),
                Constant::Numbers(numbers) => {
                    quote!(const #constant: &'static [#private::u32] = &[#(#numbers),*];)
                }
                Constant::Bytes(bytes) => {
                    statics.extend(self.table(label, bytes));
                    let table = format_ident!("__PERMRANK_{label}");
                    quote!(const #constant: &'static [#private::u8] = &#table.0;)
                }
            });
        }

        let table_bytes = computed.map(|(items, tables)| {
            constants.extend(quote!(#private::#items!(#private::#tables);));
            quote!(+ <#private::#tables>::BYTES)
        });

        let spec = quote! {
            #statics
            #[automatically_derived]
            impl<#declared> #private::#spec for #implementer {
                const SIZE: #private::u128 = #count;
                #definition
                #constants
            }
        };
        Engine { ty: quote!(#private::#engine), spec, table_bytes: table_bytes.unwrap_or_default() }
    }

    /// The engine that hands over to the run-time ranker `family::constructor`.
    pub fn big_engine(&self, family: &TokenStream, constructor: &TokenStream) -> Engine {
        let Self { implementer, private, item, rank, .. } = self;
        let len = self.plan.shape.object_len();
        let spec = quote! {
            #[automatically_derived]
            impl #private::BigSpec for #implementer {
                type Family = #private::#family<#rank>;

                fn with_family<__O>(__f: impl #private::FnOnce(&Self::Family) -> __O) -> __O {
                    static __FAMILY: #private::Lazy<#private::#family<#rank>> = #private::Lazy::new(|| #private::#family::#constructor);
                    __FAMILY.with(__f)
                }
            }
        };
        Engine {
            ty: quote!(#private::FixedBig<Self, #item, #len>),
            spec,
            table_bytes: TokenStream::new(),
        }
    }

    /// The constant `N`, where values repeat.
    pub fn length(&self, len: &Size) -> TokenStream {
        let private = self.private;
        quote! {
            /// The length of an object.
            pub const N: #private::usize = #len;
        }
    }

    /// The constants `N` and `K`.
    pub fn sizes(&self, n: &Size, k: Option<&Size>) -> TokenStream {
        let private = self.private;
        let k = k.into_iter();
        quote! {
            /// The number of values.
            pub const N: #private::usize = #n;
            #(
                /// The length of an object.
                pub const K: #private::usize = #k;
            )*
        }
    }

    fn const_items(&self, Engine { ty, .. }: &Engine) -> Option<TokenStream> {
        let Self { plan, private, rank, object, .. } = self;
        if !self.has_word_ranks() {
            return None;
        } else if plan.deferred.is_none()
            && let Some(bodies) = plan.shape.const_bodies(self)
        {
            return Some(quote!(#private::const_items!(with #object, #rank, #bodies);));
        }
        let mask = plan.shape.object_len().is_none().then(|| quote!(mask));
        Some(quote!(#private::const_items!(#mask #object, #rank, #ty);))
    }

    fn inherent_items(&self, engine: &Engine) -> TokenStream {
        let moves = self.plan.moves.as_ref();
        let table_bytes = self.tables.bytes() + moves.map_or(0, MovePlan::bytes);
        let more_bytes = &engine.table_bytes;
        let Self { plan, private, rank, object, .. } = self;
        let count = self.has_word_ranks().then(|| self.count()).into_iter().map(|count| match plan
            .word_count()
        {
            // A literal too large for the target's `usize` would add a second error.
            Some(count) if plan.repr != Repr::Word(Word::USIZE) => {
                Literal::u128_unsuffixed(count).into_token_stream()
            }
            _ => quote!(#count as #rank),
        });
        let const_items = self.const_items(engine);
        let family_items = plan.shape.items(self);
        let move_items = moves.map(|moves| moves.items(self));
        quote! {
            #(
                /// The number of objects.
                pub const COUNT: #rank = #count;
            )*
            /// The bytes of the tables that ranking, unranking, listing and any moves use.
            pub const TABLE_BYTES: #private::usize = #table_bytes #more_bytes;

            /// The number of objects.
            #[inline]
            #[must_use]
            pub fn count() -> #rank {
                #private::Ranker::count(&Self)
            }

            #private::ranker_items!([], [&Self], #object, #rank);
            #const_items
            #family_items
            #move_items
        }
    }
}
