//! Lists of `name = value`, with every mistake in them reported in one compile.

use crate::scope::Scope;
use crate::size::{Bounds, Size, Sizes, arithmetic};
use crate::syntax::{assertion, number, peel_expr, text};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::fmt::Display;
use std::rc::Rc;
use syn::parse::Parse;
use syn::{Error, Expr, Result};

#[derive(Clone)]
struct Entry {
    name: Ident,
    /// `None` for a bare name.
    value: Option<TokenStream>,
}

#[derive(Clone)]
pub struct Options {
    entries: Vec<Entry>,
    errors: Option<Error>,
    /// Where to report what no one option is guilty of.
    owner: Span,
    pub scope: Rc<Scope>,
}

/// Adds to the errors so far.
pub fn gather(errors: &mut Option<Error>, error: Error) {
    match errors {
        Some(errors) => errors.combine(error),
        None => *errors = Some(error),
    }
}

pub fn list(names: impl IntoIterator<Item = impl Display>) -> String {
    let mut list = String::new();
    for name in names {
        list += &format!("{}`{name}`", if list.is_empty() { "" } else { ", " });
    }
    list
}

/// Opens the invisible groups in which `macro_rules!` forwards a name or a whole option.
fn leading_tokens(tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    match tokens.split_first() {
        Some((TokenTree::Group(group), rest)) if group.delimiter() == Delimiter::None => {
            leading_tokens(group.stream().into_iter().chain(rest.iter().cloned()).collect())
        }
        _ => tokens,
    }
}

/// Splits at the commas, except those between generic arguments.
fn pieces(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    let mut depth = 0;
    let mut is_type = false;
    let mut before = String::new();
    tokens.split(move |token| {
        let here =
            if matches!(token, TokenTree::Group(_)) { String::new() } else { token.to_string() };
        match (before.as_str(), here.as_str()) {
            ("with", "=") => is_type = true,
            (before, "<") if is_type || depth > 0 || before == ":" => depth += 1,
            (before, ">") if depth > 0 && before != "-" => depth -= 1,
            (_, ",") if depth == 0 => is_type = false,
            _ => {}
        }
        before = here;
        before == "," && depth == 0
    })
}

impl Options {
    pub fn within(self, scope: &Rc<Scope>) -> Self {
        Self { scope: Rc::clone(scope), ..self }
    }

    pub fn parse(input: TokenStream, owner: Span) -> Self {
        let mut options = Self {
            entries: Vec::new(),
            errors: None,
            owner,
            scope: Rc::new(Scope::new(quote!(::permrank::__private), None)),
        };

        let tokens: Vec<TokenTree> = input.into_iter().collect();
        for piece in pieces(&tokens) {
            match &leading_tokens(piece.to_vec())[..] {
                [] => {}
                [TokenTree::Ident(name)] => options.add(name, None),
                [TokenTree::Ident(name), TokenTree::Punct(equals), value @ ..]
                    if equals.as_char() == '=' =>
                {
                    options.add(name, Some(value.iter().cloned().collect()));
                }
                [guilty, ..] => options
                    .report(Error::new(guilty.span(), "expected an option, as `name = value`")),
            }
        }
        options
    }

    fn add(&mut self, name: &Ident, value: Option<TokenStream>) {
        if self.has(&name.to_string()) {
            self.report(Error::new(
                name.span(),
                format!("`{name}` is given twice; each option may appear once"),
            ));
        } else {
            self.entries.push(Entry { name: name.clone(), value });
        }
    }

    /// Refuses every other name. `what` is the macro or attribute that has these options.
    pub fn allow_only(&mut self, what: &str, valid: &[&str]) {
        for Entry { name, .. } in
            std::mem::take(&mut self.entries).into_iter().filter_map(|entry| {
                if !valid.iter().any(|valid| entry.name == valid) {
                    return Some(entry);
                }
                self.entries.push(entry);
                None
            })
        {
            let message = format!("{what} has no option `{name}`; it has {}", list(valid));
            gather(&mut self.errors, Error::new(name.span(), message));
        }
    }

    pub fn report(&mut self, error: Error) {
        gather(&mut self.errors, error);
    }

    /// Ends the reading of single options. Rules between options are checked only after this, so
    /// that one mistake gives one error.
    pub fn finish(&mut self) -> Result<()> {
        self.errors.take().map_or(Ok(()), Err)
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    /// The options among `names` that are given, in the order they are written.
    pub fn given<'a>(&self, names: &[&'a str]) -> Vec<&'a str> {
        self.entries
            .iter()
            .filter_map(|entry| names.iter().copied().find(|&name| entry.name == name))
            .collect()
    }

    /// An error on the value of the first of these options that is given.
    pub fn blame(&self, names: &[&str], message: impl Display) -> Error {
        match names.iter().find_map(|name| self.entry(name)) {
            Some(Entry { value: Some(value), .. }) if !value.is_empty() => {
                Error::new_spanned(value, message)
            }
            Some(entry) => Error::new(entry.name.span(), message),
            None => Error::new(self.owner, message),
        }
    }

    /// Fails with `message` on the first of `guilty` that is given.
    pub fn require(&self, holds: bool, guilty: &[&str], message: impl Display) -> Result<()> {
        if holds { Ok(()) } else { Err(self.blame(guilty, message)) }
    }

    /// The first of these options that is given, as a token to point at.
    pub fn place_of(&self, names: &[&str]) -> Ident {
        Ident::new("_", self.blame(names, "").span())
    }

    /// `require` for a condition that only the compiler can evaluate.
    pub fn assertion(
        &self,
        condition: &TokenStream,
        guilty: &[&str],
        message: &str,
    ) -> TokenStream {
        assertion(&self.scope.private, &self.place_of(guilty), condition, message)
    }

    /// An error on an option's name.
    pub fn blame_name(&self, name: &str, message: impl Display) -> Error {
        Error::new(self.entry(name).map_or(self.owner, |entry| entry.name.span()), message)
    }

    /// Reads an option if it is given. `expected` says what its value can be.
    pub fn read<S: Parse, T>(
        &mut self,
        name: &str,
        expected: &str,
        convert: impl FnOnce(S) -> Result<T>,
    ) -> Option<T> {
        match convert(self.parsed(name, expected)?) {
            Ok(value) => Some(value),
            Err(error) => {
                self.report(error);
                None
            }
        }
    }

    fn parsed<S: Parse>(&mut self, name: &str, expected: &str) -> Option<S> {
        let value = self.entry(name)?.value.clone().unwrap_or_default();
        let parsed = syn::parse2(value).ok();
        if parsed.is_none() {
            self.report(self.blame(&[name], format!("`{name}` takes {expected}")));
        }
        parsed
    }

    /// For an option that no constant can give.
    pub fn number(&mut self, name: &str) -> Option<usize> {
        let what = format!("`{name}`");
        self.read(name, "one integer literal", |expr: Expr| match peel_expr(&expr) {
            Expr::Binary(_) if let Some(value) = arithmetic(&expr, &what) => value,
            _ => number(&expr, &what),
        })
    }

    pub fn size(&mut self, name: &str) -> Option<Size> {
        let scope = Rc::clone(&self.scope);
        self.read(name, "one whole number", |expr: Expr| scope.size(&expr, &format!("`{name}`")))
    }

    pub fn bounds(&mut self, name: &str) -> Option<Bounds> {
        let scope = Rc::clone(&self.scope);
        self.read(name, "a number or a range", |expr: Expr| {
            scope.bounds(&expr, &format!("`{name}`"))
        })
    }

    /// The option's value, if it is given and is an expression.
    pub fn expr(&self, name: &str) -> Option<Expr> {
        syn::parse2(self.entry(name)?.value.clone()?)
            .ok()
            .map(|expr| crate::syntax::copy_of(peel_expr(&expr)))
    }

    pub fn sizes(&mut self, name: &str) -> Option<Sizes> {
        let scope = Rc::clone(&self.scope);
        self.read(name, "a list, as in `[1, 2, 3]`", |expr: Expr| scope.sizes(&expr, name))
    }

    pub fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        Some(choices[self.place_among(name, &words)?].1)
    }

    fn place_among(&mut self, name: &str, words: &[&str]) -> Option<usize> {
        let expected = format!("one of {}", list(words));
        self.read(name, &expected, |expr: Expr| {
            let word = text(peel_expr(&expr));
            let found = words.iter().position(|&choice| choice == word);
            found.ok_or_else(|| {
                Error::new_spanned(
                    &expr,
                    format!("`{word}` is not valid here: `{name}` takes {expected}"),
                )
            })
        })
    }

    /// The option `order`, of a family that has these orders.
    pub fn order<O: Copy + Default>(&mut self, all: &[O], name: fn(O) -> &'static str) -> O {
        let choices: Vec<(&str, O)> = all.iter().map(|&order| (name(order), order)).collect();
        self.choice("order", &choices).unwrap_or_default()
    }

    pub fn boolean(&mut self, name: &str) -> bool {
        self.choice(name, &[("true", true), ("false", false)]).unwrap_or(false)
    }

    /// Whether a bare name is given.
    pub fn flag(&mut self, name: &str) -> bool {
        if self.entry(name).is_some_and(|entry| entry.value.is_some()) {
            self.report(self.blame(&[name], format!("`{name}` takes no value")));
        }
        self.has(name)
    }

    /// The path to the library's hidden module, by way of `crate = path` if that is given.
    pub fn private_path(&mut self) -> TokenStream {
        let path = self.read(
            "crate",
            "the path to permrank, as in `crate = engine::permrank`",
            |path: syn::Path| Ok(path.into_token_stream()),
        );
        let path = path.unwrap_or_else(|| quote!(::permrank));
        quote!(#path::__private)
    }
}
