use permrank::{Classes, Perm, Permutations, Rank, Search, Table, perm_table};

#[derive(Rank, Clone)]
struct State(bool);

perm_table!(n = 3);

fn a_value_in_place_of_its_ranker() {
    let _ = Search::new(State(true), 1, |_, _| true); //~
}

fn a_tuple_in_place_of_a_product() {
    let _ = Table::new((Perm3, Perm::<2>::new()), 0); //~
}

fn a_reference(stacks: Permutations) {
    let _ = Search::new(&stacks, 1, |_, _| true); //~
}

#[derive(Rank)]
struct WithCall {
    #[rank(with = Perm::<3>::new())] //~
    stack: [u8; 3],
}

const STACKS: Perm3 = Perm3;

#[derive(Rank)]
struct WithConstant {
    #[rank(with = STACKS)] //~
    stack: [u8; 3],
}

#[derive(Rank)]
struct WithRunTimeRanker {
    #[rank(with = Permutations)] //~
    stack: Vec<usize>,
}

fn a_closure_that_captures(last: u8) -> Classes<Perm3> {
    Classes::new(Perm3, 2, move |stack, s| stack.map(|item| [item, last - item][s])).unwrap() //~
}

fn main() {}
