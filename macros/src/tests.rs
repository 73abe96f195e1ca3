use crate::families::{Family, Site};
use crate::options::Options;
use crate::plan::{Plan, Repr, Storage};
use crate::syntax::Word;
use proc_macro2::{Span, TokenStream, TokenTree};

fn plan_of(family: &str, options: &str) -> Plan {
    let mut options = Options::parse(options.parse().unwrap(), Span::call_site());
    let request = (Family::named(family).unwrap().read)(&mut options, &Site::default());
    let storage = Storage::read(&mut options);
    options.finish().and_then(|()| storage.plan(request.shape(&options, None)?, &options)).unwrap()
}

fn expansion(input: &str) -> TokenStream {
    crate::table::expand(format!("(permrank) {input}").parse().unwrap())
}

fn flatten(tokens: TokenStream) -> Vec<String> {
    let open = |token: TokenTree| {
        if let TokenTree::Group(group) = token {
            flatten(group.stream())
        } else {
            vec![token.to_string()]
        }
    };
    tokens.into_iter().flat_map(open).collect()
}

#[test]
fn types_are_the_narrowest_that_fit() {
    let types = |family, options| (plan_of(family, options).repr, plan_of(family, options).item);
    assert_eq!(types("perm", "n = 20"), (Repr::Word(Word::U64), Word::U8));
    assert_eq!(types("perm", "n = 21"), (Repr::Word(Word::U128), Word::U8));
    assert_eq!(types("perm", "n = 256"), (Repr::Big, Word::U8));
    assert_eq!(types("perm", "n = 257, k = 2"), (Repr::Word(Word::U64), Word::U16));
    assert_eq!(types("subset", "n = 64"), (Repr::Word(Word::U128), Word::U64));
    assert_eq!(types("subset", "n = 65"), (Repr::Word(Word::U128), Word::U128));
}

#[test]
fn auto_stays_within_any_budget() {
    let shapes = [
        ("perm", "n = 16, order = heap"),
        ("perm", "n = 20, order = trotter_johnson"),
        ("perm", "n = 34, order = wells"),
        ("subset", "n = 52, k = 7"),
        ("subset", "n = 131, k = 65"),
        ("multiset", "counts = [4, 4, 4]"),
    ];

    for (family, shape) in shapes {
        for budget in [0, 100, 1500, 3000, 5000, 20_000, 65_536] {
            let bytes =
                plan_of(family, &format!("{shape}, max_table_bytes = {budget}")).tables().bytes();
            assert!(bytes <= budget, "{shape}: {bytes} of {budget}");
        }
    }
}

#[test]
fn expansions_are_small_repeatable_and_plain() {
    let inputs = [
        "perm n = 20",
        "perm n = 16, m = 16",
        "perm n = 8, strategy = full",
        "perm n = 1000",
        "perm n = 8, generators = [[1, 2, 3, 4, 5, 6, 7, 0]]",
        "subset n = 52, k = 7",
        "multiset counts = [4, 4, 4]",
    ];

    for input in inputs {
        let tokens = flatten(expansion(input));
        assert!(tokens.len() < 3000, "{input}: {} tokens", tokens.len());
        assert_eq!(tokens, flatten(expansion(input)));
        for word in ["compile_error", "unsafe", "cfg", "allow", "permrank_runtime"] {
            assert!(!tokens.iter().any(|token| token == word), "{input}: {word}");
        }
    }
}

/// Pairs of odd options in every macro: an error or a ranker, never a panic or a long wait.
#[test]
fn no_input_panics() {
    let options = "n = 0|n = 1|n = 5|n = 65536|n = 99999999999999999999999|n = -1|total = 2..=5|total = 0|max = 1|k = 0..3|counts = [0..3; 2]|len = 3|n = N|k = K * 2|n = 1 / 0|counts = [N; 2]|max_table_bytes = N|n|n =|k = 0|k = 5|k = 65536|\
        k = 18446744073709551615|m = 0|m = 64|pattern = []|pattern = [0; 3]|counts = []|counts = [0; 300]|\
        counts = [1; 9]|counts = [18446744073709551615, 9]|parity = odd|repeat = true|order = heap|order = gray|\
        strategy = full|strategy = bonet|strategy = korf_schultze|repr = u8|repr = BigUint|item = usize|\
        generators = [[]]|generators = [[1, 2, 0]]|generators = [[0; 3]]|generators = [0]|\
        max_table_bytes = 0|= 3|struct|pub";

    let options: Vec<&str> = options.split('|').collect();
    for start in [
        "perm",
        "perm n = 0,",
        "perm n = 3,",
        "subset",
        "subset n = 3,",
        "multiset",
        "composition parts = 3,",
    ] {
        for (i, first) in options.iter().enumerate() {
            for second in &options[..i] {
                assert!(!expansion(&format!("{start} {first}, {second}")).is_empty());
            }
        }
    }
}

#[test]
fn fields_of_one_shape_share_their_tables() {
    let tables = |fields: &str| {
        let tokens =
            flatten(crate::derive::expand(format!("struct S {{ {fields} }}").parse().unwrap()));
        tokens.iter().filter(|token| token.starts_with("b\"")).count()
    };

    let one = tables("#[rank(perm)] a: [u8; 8]");
    assert!(one > 0);
    assert_eq!(
        tables(
            "#[rank(perm)] a: [u8; 8], #[rank(perm, n = 8, order = lex)] b: [u8; 8], #[rank(perm)] c: [Piece; 8]"
        ),
        one
    );
    assert_eq!(tables("#[rank(perm)] a: [u8; 8], #[rank(perm)] b: [u8; 7]"), 2 * one);
}

#[test]
fn a_graph_far_over_the_budget_is_not_built() {
    for input in [
        "multiset counts = [0..=4; 13], len = 13",
        "composition parts = 9, total = 4000, max = 999",
    ] {
        assert!(expansion(input).to_string().contains("this needs over"), "{input}");
    }
}
