//! The tables of the endings, each loaded or else built from the smaller ones.

use crate::chess::{Chess, Man, Position, TAKEN};
use crate::material::{Material, arrange};
use crate::rules::{self, EndingRules};
use crate::{plies, progress};
use permrank::{Error, ErrorKind, Filtered, Game, Rank, Ranker, Verdict, Verdicts};
use std::path::{Path, PathBuf};

pub trait Table: Sync {
    fn verdict(&self, men: &[(Man, u8)], black_moves: bool) -> Verdict;

    /// How many positions have each verdict, up to symmetry.
    fn counts(&self) -> Vec<(Verdict, u64)>;
}

impl<const N: usize, R: Ranker<Object = Position<N>> + Sync> Table for Verdicts<R> {
    fn verdict(&self, men: &[(Man, u8)], black_moves: bool) -> Verdict {
        self.get(&Position { squares: std::array::from_fn(|man| men[man].1), black_moves })
    }

    fn counts(&self) -> Vec<(Verdict, u64)> {
        self.counts().to_vec()
    }
}

/// The legal positions, up to symmetry.
fn index<const N: usize>(
    chess: Chess<N>,
) -> Result<impl Ranker<Object = Position<N>> + Sync, Error> {
    rules::classes(Filtered::new(Position::ranker(), |position| chess.is_legal(position))?)
}

pub struct Tablebase {
    folder: PathBuf,
    /// Whether the tables that it builds are proved.
    pub is_checked: bool,
    tables: Vec<(Material, Box<dyn Table>)>,
}

impl Tablebase {
    pub fn kept_in(folder: &Path) -> Self {
        Self { folder: folder.into(), is_checked: true, tables: Vec::new() }
    }

    /// Gets the table of an ending, and those that its captures lead to.
    pub fn prepare(&mut self, material: &Material) -> Result<(), Error> {
        if self.table(material.0.iter().copied()).is_some() {
            return Ok(());
        }
        material.smaller().try_for_each(|smaller| self.prepare(&smaller))?;
        let table = match material.0[..] {
            [a, b] => self.load_or_build(material, [a, b])?,
            [a, b, c] => self.load_or_build(material, [a, b, c])?,
            [a, b, c, d] => self.load_or_build(material, [a, b, c, d])?,
            _ => unreachable!("an ending has two to four men"),
        };
        self.tables.push((material.clone(), table));
        Ok(())
    }

    pub fn table(&self, men: impl Iterator<Item = Man> + Clone) -> Option<&dyn Table> {
        let has_men = |(material, _): &&(Material, _)| material.0.iter().copied().eq(men.clone());
        self.tables.iter().find(has_men).map(|(_, table)| &**table)
    }

    /// For men, in any order, whose ending has been prepared.
    pub fn verdict(&self, men: &mut [(Man, u8)], black_moves: bool) -> Verdict {
        let is_swapped = arrange(men);
        let table = self.table(men.iter().map(|&(man, _)| man)).expect("a prepared ending");
        table.verdict(men, black_moves != is_swapped)
    }

    fn load_or_build<const N: usize>(
        &self,
        name: &Material,
        men: [Man; N],
    ) -> Result<Box<dyn Table>, Error> {
        let index = index(Chess::new(men))?;
        let path = self.folder.join(format!("{name}.safetensors"));
        match Verdicts::load(index.clone(), &path) {
            Ok(verdicts) => return Ok(Box::new(verdicts)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(_) if let Some(table) = plies::load(&men, &path) => return Ok(table),
            Err(error) => eprintln!("rebuilding a table: {error}"),
        }

        let verdicts = self.build(index, men)?;
        let keep = || -> Result<(), Box<dyn std::error::Error>> {
            std::fs::create_dir_all(&self.folder)?;
            Ok(verdicts.save(&path)?)
        };

        // Bare kings are solved at once.
        if N > 2
            && let Err(error) = keep()
        {
            eprintln!("cannot keep {} for next time: {error}", path.display());
        }
        Ok(Box::new(verdicts))
    }

    fn build<const N: usize, R>(&self, index: R, men: [Man; N]) -> Result<Verdicts<R>, Error>
    where
        R: Ranker<Object = Position<N>> + Sync,
    {
        let after_capture = |position: &Position<N>| {
            let taken =
                position.squares.iter().position(|&square| square == TAKEN).expect("a capture");
            let mut left: [_; N] = std::array::from_fn(|man| (men[man], position.squares[man]));
            left.swap(taken, N - 1);
            self.verdict(&mut left[..N - 1], position.black_moves)
        };
        let rules = EndingRules { chess: Chess::new(men), after_capture };
        let game = Game::on_rules(index, rules).on_progress(progress::bar("ply"));
        if self.is_checked { game.solve() } else { game.unchecked().solve() }
    }
}
