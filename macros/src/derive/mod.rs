//! `#[derive(Rank)]`.

mod attribute;
mod batch;
mod board;
mod body;
mod colours;
mod const_fns;
mod const_plain;
mod context;
mod description;
mod digits;
mod emit;
mod field;
mod interval;
mod links;
mod model;
mod ranked;
mod steps;
mod target;
mod variants;

use model::{Model, Settings};
use proc_macro2::TokenStream;
use syn::DeriveInput;

pub fn expand(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = None;
    let settings = Settings::read(&input, &mut errors);
    let model = Model::read(&input, &settings, &mut errors);

    match errors.map_or_else(|| emit::implementation(&model), Err) {
        Ok(implementation) => implementation,
        Err(error) => emit::stub(&input, &settings, error),
    }
}
