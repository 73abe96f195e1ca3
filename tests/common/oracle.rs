//! Each family and order as its source defines it, with no regard for speed.

use super::List;
use permrank::{BigUint, CombinationOrder, PermOrder, SubsetOrder};

pub fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

/// All tuples below `radices`, in dictionary order.
pub fn tuples(radices: &[usize]) -> Vec<List> {
    words(radices.len(), &|prefix| (0..radices[prefix.len()]).collect())
}

/// All words of `len` letters in which `next` gives the letters that may follow a prefix.
fn words(len: usize, next: &dyn Fn(&[usize]) -> List) -> Vec<List> {
    (0..len).fold(vec![vec![]], |prefixes, _| {
        let longer = |prefix: &List| {
            next(prefix)
                .into_iter()
                .map(|letter| [&prefix[..], &[letter]].concat())
                .collect::<Vec<_>>()
        };
        prefixes.iter().flat_map(longer).collect()
    })
}

pub fn arrangements(n: usize, k: usize) -> Vec<List> {
    words(k, &|prefix| (0..n).filter(|value| !prefix.contains(value)).collect())
}

pub fn multisets(counts: &[usize]) -> Vec<List> {
    let left = |prefix: &[usize], value: usize| {
        counts[value] > prefix.iter().filter(|&&used| used == value).count()
    };
    words(counts.iter().sum(), &|prefix| {
        (0..counts.len()).filter(|&value| left(prefix, value)).collect()
    })
}

pub fn with_repetition(n: usize, k: usize) -> Vec<List> {
    words(k, &|prefix| (prefix.last().copied().unwrap_or(0)..n).collect())
}

pub fn is_odd(perm: &[usize]) -> bool {
    (0..perm.len()).flat_map(|j| (0..j).filter(move |&i| perm[i] > perm[j])).count() % 2 == 1
}

pub fn combinations(n: usize, k: usize, order: CombinationOrder) -> Vec<List> {
    if order == CombinationOrder::RevolvingDoor && 0 < k && k < n {
        let with_last = combinations(n - 1, k - 1, order)
            .into_iter()
            .rev()
            .map(|subset| [subset, vec![n - 1]].concat());
        return combinations(n - 1, k, order).into_iter().chain(with_last).collect();
    }

    let mut all = words(k, &|prefix| {
        (prefix.last().map_or(0, |last| last + 1)..(n + prefix.len() + 1).saturating_sub(k))
            .collect()
    });
    if order == CombinationOrder::Colex {
        all.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
    }
    all
}

pub fn subsets(n: usize, order: SubsetOrder) -> Vec<List> {
    let mut all: Vec<List> = vec![vec![]];
    for bit in 0..n {
        let element =
            if matches!(order, SubsetOrder::Lex | SubsetOrder::Gray) { n - 1 - bit } else { bit };
        let mut second_half = all.clone();
        if matches!(order, SubsetOrder::Gray | SubsetOrder::ColexGray) {
            second_half.reverse();
        }
        all.extend(second_half.into_iter().map(|subset| [subset, vec![element]].concat()));
    }
    all.iter_mut().for_each(|subset| subset.sort_unstable());
    all
}

fn pop_digit(rank: &mut BigUint, radix: usize) -> usize {
    let digit = usize::try_from(&*rank % radix).unwrap();
    *rank /= radix;
    digit
}

pub fn lex_unrank(n: usize, k: usize, rank: &BigUint) -> List {
    let mut rank = rank.clone();
    let mut free = (0..n).collect::<List>();
    let digits: List = (n - k + 1..=n).map(|radix| pop_digit(&mut rank, radix)).collect();
    digits.into_iter().rev().map(|digit| free.remove(digit)).collect()
}

fn trotter_johnson_unrank(n: usize, mut rank: BigUint) -> List {
    if n == 0 {
        return vec![];
    }
    let digit = pop_digit(&mut rank, n);
    let position = if rank.bit(0) { digit } else { n - 1 - digit };
    let mut perm = trotter_johnson_unrank(n - 1, rank);
    perm.insert(position, n - 1);
    perm
}

/// The permutation with this rank, in the orders that their sources define by unranking.
pub fn unrank(order: PermOrder, n: usize, rank: &BigUint) -> Option<List> {
    match order {
        PermOrder::Lex => Some(lex_unrank(n, n, rank)),
        PermOrder::TrotterJohnson => Some(trotter_johnson_unrank(n, rank.clone())),
        PermOrder::MyrvoldRuskey => {
            let mut perm: List = (0..n).collect();
            let mut rank = rank.clone();
            (1..=n).rev().for_each(|m| perm.swap(m - 1, pop_digit(&mut rank, m)));
            Some(perm)
        }
        _ => None,
    }
}

/// Table 7 of Chowdhury and Ganapathi, counting from 1, with rule 11 as they print it.
pub fn printed_partner(rule: usize, k: usize, j: usize) -> usize {
    let even = k.is_multiple_of(2);
    let k = k as isize;
    let j = j as isize;
    let pick =
        |condition: bool, then: isize, otherwise: isize| if condition { then } else { otherwise };

    (match rule {
        1 => pick(even && j < k - 1 || k == 2, j, 2),
        2 => pick(even && k > 2, pick(j < k - 1, j, k - 2), k - 1),
        3 => pick(even && k > 2, pick(j > 1, k - j, k - 2), k - 1),
        4 => pick(even, pick(j < k - 3 || k == 2, j, 2 * k - 4 - j), k - 2),
        5 => pick(even, pick(j > 3 || k == 2, k - j, k - 4 + j), k - 2),
        6 => pick(even, pick(j == 1 || j == k - 1, k - j, j), 1),
        7 => pick(even, pick(j == 1 || j == k - 1, j, k - j), 1),
        8 => pick(even && j > 2, k - j, k - 1),
        9 => pick(even, j, 1),
        10 => pick(even, j, k - 2),
        11 => pick(even, (k - 3 + j) % (k - 1) + 1, 1),
        12 => pick(even, (2 * k - j - 3) % (k - 1) + 1, k - 1),
        13 => pick(even && j < k - 2, j, k - 1),
        14 => pick(even && j > 2, j - 1, 1),
        15 => pick(even && j > 1, j - 1, k - 1),
        _ => pick(even, k - j, 1),
    }) as usize
}

/// The step of an order that only moves positions.
pub fn move_positions<T>(order: PermOrder, items: &mut [T], k: usize, j: usize) {
    let n = items.len();
    let rule = match order {
        PermOrder::Zaks => return items[n - k..].reverse(),
        PermOrder::Tompkins => return (2..=k).for_each(|len| items[n - len..].rotate_left(1)),
        PermOrder::Langdon => return (k..=n).rev().for_each(|len| items[n - len..].rotate_left(1)),
        PermOrder::Heap => 9,
        PermOrder::Wells => 8,
        _ => order.name().strip_prefix("lipski").unwrap().parse().unwrap(),
    };
    items.swap(k - 1, if rule == 11 && k % 2 == 1 { 2 } else { printed_partner(rule, k, j) } - 1);
}

/// Takes `perm` to the permutation of rank `next` from the one before.
fn step(order: PermOrder, perm: &mut [usize], next: &BigUint) {
    let n = perm.len();
    let mut rank = next.clone();
    let right = matches!(order, PermOrder::Langdon | PermOrder::SortedRight);
    let levels = (2..=n).map(|depth| if right { n + 2 - depth } else { depth });
    let (k, j) = levels.map(|k| (k, pop_digit(&mut rank, k))).find(|&(_, j)| j > 0).unwrap();
    if !matches!(order, PermOrder::SortedLeft | PermOrder::SortedRight) {
        return move_positions(order, perm, k, j);
    }

    let mut sorted = perm[n - k..].to_vec();
    sorted.sort_unstable();
    perm[n - k..]
        .iter_mut()
        .for_each(|value| *value = sorted[(sorted.binary_search(value).unwrap() + 1) % k]);
}

/// `len` permutations from rank `start`. Orders defined by a step go on from `first`.
pub fn window(order: PermOrder, start: &BigUint, mut first: List, len: usize) -> Vec<List> {
    let at = |offset: usize| {
        unrank(order, first.len(), &(start + offset)).unwrap_or_else(|| {
            if offset > 0 {
                step(order, &mut first, &(start + offset));
            }
            first.clone()
        })
    };
    (0..len).map(at).collect()
}

pub fn permutations(order: PermOrder, n: usize) -> Vec<List> {
    window(order, &BigUint::ZERO, (0..n).collect(), (1..=n).product())
}

pub fn choose(n: usize, k: usize) -> BigUint {
    if k > n {
        BigUint::ZERO
    } else {
        (0..k.min(n - k)).fold(BigUint::ONE, |count, i| count * (n - i) / (i + 1))
    }
}

/// Orderings of `items` whose ranks lie at, or very near, the edges of large blocks.
pub fn roughly_shuffled(items: &[usize]) -> Vec<List> {
    use rand::{RngExt, SeedableRng, rngs::StdRng, seq::SliceRandom};
    let mut rng = StdRng::seed_from_u64(7);
    let len = items.len();
    let shuffle = |round: usize| {
        let mut items = items.to_vec();
        items.shuffle(&mut rng);
        for _ in 0..round / 2 {
            // The least or the greatest items go first from here on, for a stretch or to the end.
            let start = rng.random_range(0..len) * (round % 3).min(1);
            items[start..].sort_by_key(|&item| if round.is_multiple_of(2) { item } else { !item });
            items[rng.random_range(start..len + len / 3).min(len)..].shuffle(&mut rng);
        }
        items
    };
    (0..10).map(shuffle).collect()
}

/// The formulas of Moura's lectures, with every binomial computed afresh.
pub fn combination_rank(n: usize, order: CombinationOrder, subset: &[usize]) -> BigUint {
    let k = subset.len();
    match order {
        CombinationOrder::Lex => {
            choose(n, k)
                - 1u32
                - subset
                    .iter()
                    .enumerate()
                    .map(|(i, value)| choose(n - 1 - value, k - i))
                    .sum::<BigUint>()
        }
        CombinationOrder::Colex => {
            subset.iter().enumerate().map(|(i, &value)| choose(value, i + 1)).sum()
        }
        _ => subset
            .iter()
            .enumerate()
            .fold(BigUint::ZERO, |below, (i, value)| choose(value + 1, i + 1) - 1u32 - below),
    }
}

/// The words of `len` digits below `radix` that `keep` accepts, in dictionary order.
pub fn kept(len: usize, radix: usize, keep: impl Fn(&[usize]) -> bool) -> Vec<List> {
    tuples(&vec![radix; len]).into_iter().filter(|word| keep(word)).collect()
}

/// The number of words before `word`, from the ways to finish each prefix.
pub fn rank_by_prefixes(word: &[usize], ways: impl Fn(&[usize]) -> BigUint) -> BigUint {
    let smaller = (0..word.len())
        .flat_map(|i| (0..word[i]).map(move |digit| [&word[..i], &[digit]].concat()));
    smaller.map(|prefix| ways(&prefix)).sum()
}
