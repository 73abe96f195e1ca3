//! Ranks up to symmetry: a chess ending against the usual hand-written index, poker's hands, and tables with a long last part.

use crate::harness::{INPUTS, Race, figure, rng, table, versus};
use permrank::{Classes, Filtered, MixedRadix, MoveTable, Perm, Rank};
use std::time::Instant;

#[derive(Rank, Clone, Copy, Debug, PartialEq)]
struct Men(#[rank(range = 0..64)] u8, #[rank(range = 0..64)] u8, #[rank(range = 0..64)] u8);

fn turned(square: u8, symmetry: usize) -> u8 {
    let square = square ^ [0, 7, 56, 63][symmetry % 4];
    if symmetry < 4 { square } else { square % 8 * 8 + square / 8 }
}

fn touch(a: u8, b: u8) -> bool {
    (a / 8).abs_diff(b / 8) <= 1 && (a % 8).abs_diff(b % 8) <= 1
}

/// One load gives the kings' pair and a row, and a second the third man's square. Where the kings have a
/// symmetry of their own, the row folds the board. It checks nothing, and leaves gaps.
struct KingPairs {
    pairs: [[u16; 2]; 4096],
    rows: [[u8; 64]; 256],
}

impl KingPairs {
    fn new() -> Box<Self> {
        let mut index = Box::new(Self { pairs: [[0; 2]; 4096], rows: [[0; 64]; 256] });
        let mut count = 0;
        for (a, b) in (0..4096)
            .map(|pair| ((pair / 64) as u8, (pair % 64) as u8))
            .filter(|&(a, b)| !touch(a, b))
        {
            let image = |symmetry: usize| {
                usize::from(turned(a, symmetry)) * 64 + usize::from(turned(b, symmetry))
            };
            let least = (0..8).map(image).min().unwrap();
            let symmetries = || (0..8).filter(|&symmetry| image(symmetry) == least);
            let row: usize = symmetries().map(|symmetry| 1 << symmetry).sum();
            index.rows[row] = std::array::from_fn(|square| {
                symmetries().map(|symmetry| turned(square as u8, symmetry)).min().unwrap()
            });
            if least == image(0) {
                index.pairs[least][0] = count * 64;
                count += 1;
            }
            index.pairs[image(0)] = [index.pairs[least][0], row as u16];
        }

        assert_eq!(count, 462);
        index
    }

    #[inline(always)]
    #[allow(unsafe_code, reason = "the rival checks nothing")]
    fn rank(&self, &Men(a, b, third): &Men) -> u64 {
        // SAFETY: squares are below 64, and rows below 256.
        unsafe {
            let [first, row] = *self.pairs.get_unchecked(usize::from(a) * 64 + usize::from(b));
            u64::from(first)
                + u64::from(
                    *self.rows.get_unchecked(usize::from(row)).get_unchecked(usize::from(third)),
                )
        }
    }
}

fn timed<T>(build: impl FnOnce() -> T) -> (T, String) {
    let start = Instant::now();
    (build(), figure(start.elapsed().as_secs_f64() * 1e3))
}

fn chess() -> Vec<Vec<String>> {
    let is_legal = |&Men(a, b, third): &Men| !touch(a, b) && third != a && third != b;
    let image = |&Men(a, b, third): &Men, symmetry: usize| {
        Men(turned(a, symmetry), turned(b, symmetry), turned(third, symmetry))
    };
    let (legal, filtering) = timed(|| Filtered::new(Men::ranker(), is_legal).unwrap());
    let (hand, by_hand) = timed(KingPairs::new);
    let (direct, visiting) = timed(|| Classes::new(legal.clone(), 8, image).unwrap());
    let (led, leading) = timed(|| Classes::with_lead(legal.clone(), 3612, 8, image).unwrap());

    // Enough positions to touch every line of the direct table, as building a tablebase does.
    let mut rng = rng();
    let men: Vec<Men> = (0..16 * INPUTS).map(|_| legal.sample(&mut rng)).collect();
    let ranks = |rank: &dyn Fn(&Men) -> u64| men.iter().map(rank).collect::<Vec<u64>>();
    let kept = ranks(&|men| legal.rank(men));
    let classes = ranks(&|men| direct.rank(men));
    let gappy = ranks(&|men| hand.rank(&direct.unrank(direct.rank(men))));
    let mut race = Race::default();
    race.native(
        "hand",
        &men,
        &gappy,
        #[inline(always)]
        |men| hand.rank(men),
    );
    race.each("filtered", &men, &kept, |men| legal.rank(men));
    race.each("direct", &men, &classes, |men| direct.rank(men));
    race.each("led", &men, &classes, |men| led.rank(men));
    let times = race.run();
    let against_hand = |name: &str| versus(times.best(name), times.best("hand"));
    vec![
        vec![
            "three men, by hand over 462 king pairs".into(),
            (462 * 64).to_string(),
            by_hand,
            figure(times.best("hand")),
        ],
        vec![
            "the same, `Classes::new`".into(),
            direct.count().to_string(),
            visiting,
            against_hand("direct"),
        ],
        vec![
            "the same, `with_lead` on the kings".into(),
            led.count().to_string(),
            leading,
            against_hand("led"),
        ],
        vec![
            "their `Filtered` alone".into(),
            legal.count().to_string(),
            filtering,
            figure(times.best("filtered")),
        ],
    ]
}

#[derive(Rank)]
struct Deal {
    #[rank(subset, n = 52, k = 2, order = colex)]
    hole: u64,
    #[rank(subset, n = 52, k = 5, order = colex, disjoint_from = hole)]
    board: u64,
}

fn poker() -> [Vec<String>; 2] {
    let names: Vec<[u8; 4]> = Perm::<4>::iter().collect();
    let image = |deal: &Deal, index: usize| {
        let suited = |cards: u64| {
            (0..4).map(|suit| (cards >> (13 * suit) & 0x1FFF) << (13 * names[index][suit])).sum()
        };
        Deal { hole: suited(deal.hole), board: suited(deal.board) }
    };

    let (classes, building) =
        timed(|| Classes::with_lead(Deal::ranker(), 1326, 24, image).unwrap());
    let mut rng = rng();

    // Too many for the cache to keep their part of the index.
    let deals: Vec<Deal> = (0..256 * INPUTS).map(|_| Deal::sample(&mut rng)).collect();
    let ranks: Vec<u64> = deals.iter().map(|deal| classes.rank(deal)).collect();
    let mut race = Race::default();
    race.each("rank", &deals, &ranks, |deal| classes.rank(deal));
    race.batch("batch", &deals, &ranks, |deals, ranks| classes.rank_batch(deals, ranks).unwrap());
    let times = race.run();

    [
        vec![
            "poker's 2 + 5 cards, `with_lead` on the two".into(),
            classes.count().to_string(),
            building,
            figure(times.best("rank")),
        ],
        vec![
            "the same, by `rank_batch`".into(),
            String::new(),
            String::new(),
            figure(times.best("batch")),
        ],
    ]
}

/// Two digits, of which a mirror moves only the last. Its radix is on either side of where the index changes its form.
fn long_last_part() -> [Vec<String>; 4] {
    [65_535, 65_536, 3_000_000, 20_000_000].map(|radix: usize| {
        let table = |radix: usize, image: &(dyn Fn(u64) -> u64 + Sync)| {
            let digits = MixedRadix::<u64>::new(&[radix]).unwrap();
            MoveTable::on_ranks(digits, 2, |digit, s| Some([digit, image(digit)][s])).unwrap()
        };
        let tables = [&table(2000, &|digit| digit), &table(radix, &|it| radix as u64 - 1 - it)];
        let pairs = MixedRadix::<u64>::new(&[2000, radix]).unwrap();
        let (classes, building) = timed(|| Classes::on_tables(pairs.clone(), &tables).unwrap());

        let mut rng = rng();
        let objects: Vec<Vec<usize>> = (0..INPUTS).map(|_| pairs.sample(&mut rng)).collect();
        let class_of = |pair: &Vec<usize>| {
            pair[0] as u64 * radix.div_ceil(2) as u64 + pair[1].min(radix - 1 - pair[1]) as u64
        };
        let ranks: Vec<u64> = objects.iter().map(class_of).collect();
        let mut race = Race::default();
        race.each("rank", &objects, &ranks, |pair| classes.rank(pair));
        let name = format!("2000 × {radix} with a mirror of the last, `on_tables`");
        vec![name, classes.count().to_string(), building, figure(race.run().best("rank"))]
    })
}

fn four_men() -> String {
    let times = crate::jobs::single_ranks();
    let by_hand = times.best("by hand");
    let row = |(name, time): &(String, f64)| {
        let is_rival = name.starts_with("by hand");
        vec![name.clone(), if is_rival { figure(*time) } else { versus(*time, by_hand) }]
    };
    table(&["four men", "`rank`, ns"], times.0.iter().map(row))
}

pub fn section() -> String {
    let others = chess().into_iter().chain(poker()).chain(long_last_part());
    four_men() + "\n" + &table(&["index", "ranks", "building, ms", "`rank`, ns"], others)
}
