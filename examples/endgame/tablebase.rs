//! How far each position is from mate.

use crate::position::{Index, Piece, Position, index};
use permrank::{Error, ErrorKind, Table};
use std::path::Path;

const DRAW: u8 = u8::MAX;

/// The moves of both sides until mate, with best play.
pub struct Tablebase(Table<Index, u8>);

impl Tablebase {
    /// Works back from the mates, one move of one side at a time.
    pub fn build(piece: Piece, index: Index) -> Self {
        let moves = Table::par_from_fn(index.clone(), |position| {
            let is_draw = position.can_take_the_piece();
            let after: Vec<u64> =
                position.moves(piece).iter().map(|after| index.rank(after)).collect();
            (!is_draw && (!after.is_empty() || position.is_check(piece)))
                .then_some((position.lone_king_moves, after))
        });
        let mut table = Table::new(index, DRAW);
        let plies = table.as_mut_slice();
        for ply in 0.. {
            let mut found = false;
            for (rank, moves) in moves.as_slice().iter().enumerate() {
                let Some((lone_king_moves, after)) = moves.as_ref().filter(|_| plies[rank] == DRAW)
                else {
                    continue;
                };
                let is_sooner = |&after: &u64| plies[after as usize] < ply;
                if if *lone_king_moves {
                    after.iter().all(is_sooner)
                } else {
                    after.iter().any(is_sooner)
                } {
                    (plies[rank], found) = (ply, true);
                }
            }
            if !found {
                break;
            }
        }
        Self(table)
    }

    pub fn load_or_build(piece: Piece, folder: &Path) -> Result<Self, Error> {
        let (index, path) = (index(piece)?, folder.join(format!("{}.safetensors", name_of(piece))));
        match Table::load(index.clone(), &path) {
            Ok(table) => return Ok(Self(table)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => eprintln!("rebuilding a table: {error}"),
        }
        let built = Self::build(piece, index);
        let saved = std::fs::create_dir_all(folder).map_err(|error| error.to_string());
        if let Err(error) =
            saved.and_then(|()| built.0.save(&path).map_err(|error| error.to_string()))
        {
            eprintln!("cannot keep {} for next time: {error}", path.display());
        }
        Ok(built)
    }

    /// `None` is a draw.
    pub fn plies(&self, position: &Position) -> Option<u8> {
        Some(self.0[position]).filter(|&plies| plies != DRAW)
    }

    pub fn positions(&self) -> usize {
        self.0.len()
    }

    /// In moves of the winner.
    pub fn longest_mate(&self) -> u8 {
        self.0
            .as_slice()
            .iter()
            .filter(|&&plies| plies != DRAW)
            .max()
            .map_or(0, |plies| plies.div_ceil(2))
    }
}

pub fn name_of(piece: Piece) -> &'static str {
    match piece {
        Piece::Queen => "KQvK",
        Piece::Rook => "KRvK",
    }
}
