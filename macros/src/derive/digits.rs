//! `radix`.

use super::board::Dimensions;
use super::field::Codec;
use super::interval::{Interval, check_fits, integer_bounds};
use crate::options::Options;
use crate::plan::AUTO_BUDGET;
use crate::size::Size;
use quote::quote;
use syn::{Error, Result, Type};

pub fn read(ty: &Type, options: &mut Options) -> Result<Codec> {
    let radix = options.size("radix");
    let sum = options.size("sum");
    let budget = options.size("max_table_bytes").unwrap_or(Size::Literal(AUTO_BUDGET));
    options.finish()?;
    let scope = &options.scope;
    let private = &options.scope.private;
    let out_of_range = format!("`radix` must be from 1 to {}", u32::MAX);
    let radix = radix.filter(|radix| radix.may(|radix| radix > 0 && u32::try_from(radix).is_ok()));
    let radix = radix.ok_or_else(|| options.blame(&["radix"], &out_of_range))?;
    if let Some(radix) = radix.literal() {
        check_fits(ty, 0, radix as i128 - 1)
            .map_err(|message| options.blame(&["radix"], message))?;
    }

    if integer_bounds(ty).is_some() {
        return match sum {
            Some(_) => Err(options.blame_name("sum", "`sum` needs an array of digits")),
            None => Ok(Codec::Interval(Interval::below(&radix, scope))),
        };
    }

    let too_large = "the sum is taken modulo the radix, so it must be below";
    let mut checks = options.assertion(
        &quote!(#radix > 0 && #radix as #private::u64 >> 32 == 0),
        &["radix"],
        &out_of_range,
    );

    if let Some(sum) = &sum {
        options.require(
            sum.and(&radix).is_none_or(|(sum, radix)| sum < radix),
            &["sum"],
            format!("{too_large} {radix}"),
        )?;
        checks.extend(options.assertion(
            &quote!(#sum < #radix),
            &["sum"],
            &format!("{too_large} it"),
        ));
    }

    let dimensions = Dimensions::read(ty, radix.literal(), scope)?;
    if dimensions.is_generic() {
        return Err(Error::new_spanned(ty, Dimensions::GENERIC));
    }

    let checked =
        scope.constant(&quote!(#private::u32), quote!({ #checks #radix as #private::u32 }));
    let sum = sum.unwrap_or(radix.clone());
    let constants = quote! {
        const RADIX: #private::u32 = #checked;
        const SUM: #private::u32 = #sum as #private::u32;
        const BUDGET: #private::usize = #budget;
    };
    Ok(Codec::Digits { radix, spec: scope.marker("DigitSpec", &constants), dimensions })
}
