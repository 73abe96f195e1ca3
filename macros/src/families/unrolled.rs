//! `const_rank` and `const_unrank` as straight-line code, for lex order and n up to 16.
//!
//! This is the runtime's method of 4-bit counters. The const evaluator pays for every call and
//! every turn of a loop, and runs this form ten times as fast, which move tables depend on.

use permrank_runtime::__expansion::{PermShape, arrangements};
use permrank_runtime::PermOrder;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The two bodies, as closures for `const_items!`.
pub fn const_bodies(
    shape: PermShape,
    item: &TokenStream,
    private: &TokenStream,
) -> Option<TokenStream> {
    let PermShape { n: n @ ..=16, k: k @ 1.., order: PermOrder::Lex, parity: None, .. } = shape
    else {
        return None;
    };
    let items: Vec<Ident> = (0..k).map(|position| format_ident!("__item{position}")).collect();
    let weights: Vec<u64> = (1..=k)
        .map(|used| arrangements(n - used, k - used).map(|weight| weight as u64))
        .collect::<Option<_>>()?;
    // Clippy refuses `% 1` even in generated code.
    let shifts = weights.iter().zip((1..=n as u64).rev()).map(|(weight, radix)| match radix {
        1 => quote!(0u64),
        _ => quote!(__rank / #weight % #radix * 4),
    });
    let count = arrangements(n, k)?;
    let (n, k) = (n as u32, k as u32);
    Some(quote! {
        |object| {
            let [#(#items),*] = *object;
            let __seen = if (#(#items)|*) < 16 { #(1u32 << #items)|* } else { 0 };
            if __seen >> #n != 0 || __seen.count_ones() != #k {
                #private::not_an_arrangement();
            }
            let (__counters, __rank) = (0xFEDC_BA98_7654_3210u64, 0u64);
            #(
                let __shift = #items * 4;
                let __rank = __rank + (__counters >> __shift & 15) * #weights;
                let __counters = __counters - (0x1111_1111_1111_1110 << __shift);
            )*
            __rank
        },
        |rank| {
            #private::require_rank(rank as #private::u128, #count);
            let (__free, __rank) = (0xFEDC_BA98_7654_3210u64, rank as #private::u64);
            #(
                let __shift = #shifts;
                let #items = (__free >> __shift & 15) as #item;
                let __free = __free ^ (__free ^ __free >> 4) & !0 << __shift;
            )*
            [#(#items),*]
        }
    })
}
