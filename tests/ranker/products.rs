//! Rankers that are joined or defined at run time.

use crate::common::laws::{Plain, Promise, check_all};
use crate::common::{List, assert_error};
use permrank::*;

type Orbit = (Vec<usize>, Vec<usize>);

impl Plain for (Vec<usize>, [u8; 2]) {
    fn plain(&self) -> List {
        [self.0.clone(), self.1.plain()].concat()
    }
}

impl Plain for Vec<Vec<usize>> {
    fn plain(&self) -> List {
        self.concat()
    }
}

fn digits(radices: &[usize]) -> MixedRadix<u8> {
    MixedRadix::new(radices).unwrap()
}

#[test]
fn products_obey_the_laws() {
    let listed = |radices: &[usize]| digits(radices).iter().collect::<Vec<_>>();
    let pairs = listed(&[2, 3, 3]).into_iter().filter(|digits| digits[1] != digits[2]);
    check_all(
        &Product::new((digits(&[2]), Perm::<3, 2>::new())).unwrap(),
        Promise::Nothing,
        &pairs.collect::<Vec<_>>(),
    );

    for parts in [&[&[2, 3][..], &[], &[4]][..], &[], &[&[5], &[0]]] {
        let product =
            Product::new(parts.iter().map(|part| digits(part)).collect::<Vec<_>>()).unwrap();
        check_all(&&product, Promise::Nothing, &listed(&parts.concat()));
    }

    let odd = Custom::new(
        "odd",
        4,
        |&odd: &u8| (odd % 2 == 1).then_some(u64::from(odd / 2)),
        |rank| 2 * rank as u8 + 1,
    );

    check_all(&odd, Promise::Nothing, &[1u8, 3, 5, 7].map(|odd| odd.plain()));
    assert_error(odd.try_rank(&2), ErrorKind::Excluded, &["`odd`"]);
    assert_error(odd.try_rank(&9), ErrorKind::Inconsistent, &["`odd`", "as 4"]);
}

#[test]
fn a_product_is_a_derived_struct_of_the_same_parts() {
    #[derive(Rank)]
    struct Twin(#[rank(perm)] [u8; 3], bool, #[rank(radix = 3)] [u8; 2]);
    let product = Product::new((Perm::<3>::new(), bool::ranker(), digits(&[3, 3]))).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    RankMap::from_fn(|twin: Twin| [twin.0[0], twin.1.into(), twin.2[1]]).save(&file).unwrap();
    let expected =
        Table::from_fn(&product, |(row, bit, digits)| [row[0], (*bit).into(), digits[1] as u8]);
    assert_eq!(Table::load(&product, &file).unwrap(), expected);
    assert_error(
        product.try_rank(&([0, 1, 2], true, vec![0, 3])),
        ErrorKind::ValueOutOfRange,
        &["part 2: "],
    );
}

#[test]
fn the_rank_type_is_the_widest_of_the_parts() {
    let narrow = Perm::<20>::new();
    let wide = Permutations::<u128>::new(3, PermOrder::Lex).unwrap();
    assert_error(Product::new((narrow, narrow)), ErrorKind::CountTooLarge, &["u64: use u128"]);
    assert_error(Product::new(vec![narrow; 3]), ErrorKind::CountTooLarge, &["use BigUint"]);
    assert_eq!(Product::new((narrow, narrow, digits(&[0]))).unwrap().count(), 0u64);
    assert_eq!(
        Product::new((narrow, wide, narrow)).unwrap().count(),
        6 * factorial(20).unwrap().pow(2)
    );
    let big =
        Product::new((Permutations::<BigUint>::new(40, PermOrder::Lex).unwrap(), narrow)).unwrap();
    let last: (List, _) = ((0..40).rev().collect(), Perm::<20>::unrank(Perm::<20>::COUNT - 1));
    assert_eq!(big.rank(&last) + 1u8, big_factorial(40).unwrap() * big_factorial(20).unwrap());
    assert_eq!(big.iter().next_back(), Some(last));

    let twelve = Product::new((
        narrow,
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[1]),
        digits(&[2]),
    ));
    assert_eq!(twelve.unwrap().unrank(3).11, [1]);
}

#[test]
fn many_big_parts_are_the_digits_of_one_number() {
    for len in [1, 2, 3, 7, 100] {
        let radix = |part: usize| 2 + part * part % 11;
        let parts = (0..len).map(|part| MixedRadix::<BigUint>::new(&[radix(part)]).unwrap());
        let product = Product::new(parts.collect::<Vec<_>>()).unwrap();
        let object: Vec<List> = (0..len).map(|part| vec![(5 * part + 1) % radix(part)]).collect();
        let rank = (0..len).fold(BigUint::ZERO, |rank, part| rank * radix(part) + object[part][0]);
        assert_eq!(product.count(), (0..len).map(radix).product());
        assert_eq!(product.rank(&object), rank);
        assert_eq!(product.unrank(rank), object);
    }
}

/// An orbit has a number of pieces, of sides, and whether it is even. A move lists, for each orbit, the three
/// places that it cycles and how it turns the piece in each place.
struct Puzzle {
    orbits: Vec<(usize, usize)>,
    moves: Vec<Vec<(List, List)>>,
}

/// The states at each distance, where each move may also be made twice.
fn counts_of(Puzzle { orbits, moves }: &Puzzle) -> Vec<u64> {
    let rankers = orbits.iter().map(|&(pieces, sides)| {
        let places = Permutations::<u64>::with_parity(pieces, Parity::Even).unwrap();
        Product::new((places, MixedRadix::<u64>::new(&vec![sides; pieces]).unwrap())).unwrap()
    });
    let puzzle = Product::new(rankers.collect::<Vec<_>>()).unwrap();

    let table = |(orbit, ranker): (usize, &Product<_>)| {
        let make = |(places, turns): &mut Orbit, index: usize| {
            let (cycle, added) = &moves[index / 2][orbit];
            for _ in 0..=index % 2 {
                for pair in cycle.windows(2) {
                    places.swap(pair[0], pair[1]);
                    turns.swap(pair[0], pair[1]);
                }
                turns
                    .iter_mut()
                    .zip(added)
                    .for_each(|(turn, added)| *turn = (*turn + added) % orbits[orbit].1);
            }
            true
        };
        MoveTable::new(ranker, 2 * moves.len(), make).unwrap()
    };

    let tables: Vec<MoveTable> = puzzle.parts().iter().enumerate().map(table).collect();
    let search = Search::on_tables(&puzzle, &tables.iter().collect::<Vec<_>>()).unwrap();
    search.counts(&[puzzle.unrank(0)]).unwrap()
}

/// Jaap Scherphuis's Puzzle Page has both counts of states, and both greatest distances.
#[test]
fn the_pyraminx_and_the_skewb_from_data() {
    // Each turns one corner of a tetrahedron, and cycles the three edges there. Two of those flip.
    let edges = [[0, 1, 2], [0, 4, 3], [1, 3, 5], [2, 5, 4]];
    let at = |len: usize, places: &[usize]| {
        (0..len).map(|it| places.iter().filter(|&&own| own == it).count()).collect::<List>()
    };
    // An edge is flipped where it comes to point away from the lower of its corners.
    let flipped: [&[usize]; 4] = [&[], &[0, 3], &[3, 5], &[]];
    let corner = |axis: usize| (0..4).map(move |it| (vec![], vec![usize::from(it == axis)]));
    let pyraminx = Puzzle {
        orbits: [vec![(1, 3); 4], vec![(6, 2)]].concat(),
        moves: (0..4)
            .map(|axis| {
                corner(axis).chain([(edges[axis].to_vec(), at(6, flipped[axis]))]).collect()
            })
            .collect(),
    };
    let counts = counts_of(&pyraminx);
    assert_eq!(counts.iter().sum::<u64>(), 933_120);
    assert_eq!(counts.len() - 1, 11);

    // The same corners and six faces, and four free corners, of which three cycle and turn.
    let free = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
    let turn = |axis: usize| {
        let cycles = [
            (edges[axis].to_vec(), vec![0; 6]),
            (free[axis].to_vec(), at(4, &[free[axis]; 2].concat())),
        ];
        corner(axis).chain(cycles).collect()
    };
    let skewb = Puzzle {
        orbits: [vec![(1, 3); 4], vec![(6, 1), (4, 3)]].concat(),
        moves: (0..4).map(turn).collect(),
    };
    let counts = counts_of(&skewb);
    assert_eq!(counts.iter().sum::<u64>(), 3_149_280);
    assert_eq!(counts.len() - 1, 11);
}
