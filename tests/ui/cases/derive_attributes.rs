use permrank::Rank;

#[derive(Rank)]
#[rank(repr = BigUint)] //~
struct Options(bool);

#[derive(Rank)]
union Union {
    //~
    byte: u8,
}

#[derive(Rank)]
enum Variants {
    #[rank(perm)] //~
    Only,
}

#[derive(Rank)]
#[rank(const_fn)]
struct NotConst(Option<(bool, bool)>); //~

#[derive(Rank)]
struct Fields(
    #[rank(prem)] [u8; 4],                      //~
    #[rank = "perm"] [u8; 4],                   //~
    #[rank(perm, radix = 3)] [u8; 4],           //~
    #[rank(perm, sum = 0)] [u8; 4],             //~
    #[rank(perm = true)] [u8; 4],               //~
    #[rank(perm)] u8,                           //~
    #[rank(perm, n = 3)] [u8; 4],               //~
    #[rank(perm, n = 9, k = 3)] [u8; 4],        //~
    #[rank(perm, n = 300)] [u8; 4],             //~
    #[rank(perm)] [u8; 35],                     //~
    #[rank(subset)] [u8; 4],                    //~
    #[rank(subset, n = 9, k = 2)] u8,           //~
    #[rank(multiset, counts = [1, 2])] [u8; 4], //~
    #[rank(radix = 0)] [u8; 4],                 //~
    #[rank(radix = 300)] [u8; 4],               //~
    #[rank(radix = 3, sum = 3)] [u8; 4],        //~
    #[rank(radix = 3, sum = 0)] u8,             //~
    #[rank(range = 5..5)] u8,                   //~
    #[rank(range = -1..=5)] u8,                 //~
    #[rank(range = 1..)] u8,                    //~
);

#[derive(Rank)]
struct Links {
    #[rank(subset, n = 6)]
    white: [u8; 4],
    #[rank(perm, same_parity_as = later)] //~
    a: [u8; 4],
    #[rank(perm, same_parity_as = white)] //~
    b: [u8; 4],
    #[rank(subset, n = 5, disjoint_from = white)] //~
    c: [u8; 1],
    #[rank(subset, n = 6, disjoint_from = white)] //~
    d: [u8; 3],
    #[rank(perm)]
    later: [u8; 4],
}

fn main() {
    let _ = Fields::unrank(Fields::COUNT).rank() + Options::COUNT;
}
