//! Which men an ending has, as in KQvKR.

use crate::chess::{Kind, Man};
use std::fmt;

const MOST_MEN: usize = 4;
const LETTERS: [(char, Kind); 5] = [
    ('K', Kind::King),
    ('Q', Kind::Queen),
    ('R', Kind::Rook),
    ('B', Kind::Bishop),
    ('N', Kind::Knight),
];

/// The men in the order of a position's squares. Without pawns the colours can be swapped, so White is the stronger.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Material(pub Vec<Man>);

/// Sorts men and their squares into that order. Says whether it has swapped the colours.
pub fn arrange(men: &mut [(Man, u8)]) -> bool {
    let sort = |men: &mut [(Man, u8)]| men.sort_by_key(|(man, _)| (man.kind != Kind::King, *man));
    sort(men);
    let (white, black) = men[2..].split_at(men[2..].partition_point(|(man, _)| !man.is_black));
    let kind = |(man, _): &(Man, u8)| man.kind;
    let order =
        black.len().cmp(&white.len()).then(white.iter().map(kind).cmp(black.iter().map(kind)));
    if order.is_gt() {
        men.iter_mut().for_each(|(man, _)| man.is_black = !man.is_black);
        sort(men);
    }
    order.is_gt()
}

impl Material {
    pub fn of(men: impl IntoIterator<Item = Man>) -> Self {
        let mut men: Vec<(Man, u8)> = men.into_iter().map(|man| (man, 0)).collect();
        arrange(&mut men);
        Self(men.into_iter().map(|(man, _)| man).collect())
    }

    pub fn named(name: &str) -> Result<Self, String> {
        let upper = name.to_uppercase();
        let has_one_king = |side: &str| side.matches('K').count() == 1;
        let is_side =
            |side: &str| has_one_king(side) && side.chars().all(|it| "KQRBNP".contains(it));

        let Some((white, black)) =
            upper.split_once('V').filter(|it| is_side(it.0) && is_side(it.1))
        else {
            return Err(format!(
                "`{name}` names no ending: give each side's king and other men, as in KQvKR"
            ));
        };

        if upper.contains('P') || white.len() + black.len() > MOST_MEN {
            return Err(format!(
                "there is no table for {white}v{black}, only for up to {MOST_MEN} men without pawns"
            ));
        }

        let men = |side: &str, is_black: bool| -> Vec<Man> {
            let kinds = side.chars().flat_map(|letter| LETTERS.iter().find(|it| it.0 == letter));
            kinds.map(|&(_, kind)| Man { is_black, kind }).collect()
        };
        Ok(Self::of([men(white, false), men(black, true)].concat()))
    }

    /// What each capture leaves.
    pub fn smaller(&self) -> impl Iterator<Item = Self> {
        (2..self.0.len()).map(|taken| Self::of([&self.0[..taken], &self.0[taken + 1..]].concat()))
    }
}

impl fmt::Display for Material {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |is_black: bool| -> String {
            let men = self.0.iter().filter(|man| man.is_black == is_black);
            men.map(|man| LETTERS[man.kind as usize].0).collect()
        };
        write!(f, "{}v{}", side(false), side(true))
    }
}
