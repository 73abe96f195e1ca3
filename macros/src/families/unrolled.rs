//! `const_rank` and `const_unrank` as straight-line code, for the sizes that `#[lookup]` meets.
//!
//! These are the runtime's methods: 4-bit counters in lex, and its table in the swap orders. The const evaluator pays for every call and
//! every turn of a loop, and runs this form ten times as fast, which move tables depend on.

use permrank_runtime::__expansion::{PermShape, arrangements, level_start, sifts};
use permrank_runtime::PermOrder;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The two bodies, as closures for `const_items!`.
pub fn const_bodies(
    shape: PermShape,
    item: &TokenStream,
    private: &TokenStream,
) -> Option<TokenStream> {
    let PermShape { n: n @ ..=16, k: k @ 1.., order, parity: None, .. } = shape else {
        return None;
    };
    let items: Vec<Ident> = (0..k).map(|position| format_ident!("__item{position}")).collect();
    let weights: Vec<u64> = (1..=k)
        .map(|used| arrangements(n - used, k - used).map(|weight| weight as u64))
        .collect::<Option<_>>()?;

    // Clippy refuses `% 1` even in generated code.
    let digit = |(weight, radix): (&u64, u64)| {
        if radix == 1 { quote!(0u64) } else { quote!(__rank / #weight % #radix) }
    };
    let digits: Vec<TokenStream> = weights.iter().zip((1..=n as u64).rev()).map(digit).collect();

    let [rank, unrank] = match order {
        PermOrder::Lex => by_counters(&items, &weights, &digits, item),
        _ if sifts(order) && (2..=9).contains(&n) => {
            by_sifting(&items, &weights, &digits, item, private)
        }
        _ => return None,
    };

    let count = arrangements(n, k)?;
    let n = n as u32;
    let k = k as u32;
    Some(quote! {
        |object| {
            let [#(#items),*] = *object;
            let __seen = if (#(#items)|*) < 16 { #(1u32 << #items)|* } else { 0 };
            if __seen >> #n != 0 || __seen.count_ones() != #k {
                #private::not_an_arrangement();
            }
            let __rank = 0u64;
            #rank
            __rank
        },
        |rank| {
            #private::require_rank(rank as #private::u128, #count);
            let __rank = rank as #private::u64;
            #unrank
        }
    })
}

fn by_counters(
    items: &[Ident],
    weights: &[u64],
    digits: &[TokenStream],
    item: &TokenStream,
) -> [TokenStream; 2] {
    let rank = quote! {
        let __counters = 0xFEDC_BA98_7654_3210u64;
        #(
            let __shift = #items * 4;
            let __rank = __rank + (__counters >> __shift & 15) * #weights;
            let __counters = __counters - (0x1111_1111_1111_1110 << __shift);
        )*
    };

    let unrank = quote! {
        let __free = 0xFEDC_BA98_7654_3210u64;
        #(
            let __shift = (#digits) << 2;
            let #items = (__free >> __shift & 15) as #item;
            let __free = __free ^ (__free ^ __free >> 4) & !0 << __shift;
        )*
        [#(#items),*]
    };
    [rank, unrank]
}

/// `sift::encode` and `sift::decode`.
fn by_sifting(
    items: &[Ident],
    weights: &[u64],
    digits: &[TokenStream],
    item: &TokenStream,
    private: &TokenStream,
) -> [TokenStream; 2] {
    let n = items.len();
    let usize = quote!(#private::usize);
    let mut rank = quote!(let __table = <Self as #private::PermSpec>::CONST_SIFT;);
    let mut unrank = quote!(#rank let __inverse = [0usize];);
    for k in (2..=n).rev() {
        let start = level_start(k);
        let last = &items[k - 1];
        let inner = &items[..k - 1];
        let weight = weights[n - k];
        let rows = start + k;
        rank.extend(quote! {
            let __digit = __table[#start + #last as #usize];
            let __rank = __rank + __digit as #private::u64 * #weight;
            let __undo = #rows + __digit as #usize * #k;
            #(let #inner = __table[__undo + #inner as #usize];)*
        });
    }

    for k in 2..=n {
        let last = k - 1;
        let digit = &digits[n - k];
        let earlier = 0..k - 1;
        let places = level_start(k) + k..level_start(k) + 2 * k;
        unrank.extend(quote! {
            let __inner = [#(__inverse[#earlier],)* #last];
            let __undo = (#digit) as #usize * #k;
            let __inverse = [#(__inner[__table[__undo + #places] as #usize]),*];
        });
    }

    let values = (0..n).map(|value| {
        let literal = Literal::usize_unsuffixed(value);
        quote!(__items[__inverse[#value]] = #literal;)
    });
    unrank.extend(quote!(let mut __items: [#item; #n] = [0; #n]; #(#values)* __items));
    [rank, unrank]
}
