//! The move tables, and the pruning tables that are kept on disk. A pruning table says how many moves a cube needs at least.

use crate::cube::TURNS;
use crate::phase2::{CornersAndSlice, Order};
use crate::{phase1, phase2, progress};
use permrank::{Distances, ErrorKind, MoveTable, Rank, Ranker, Search, TypeRanker};
use std::error::Error;
use std::path::Path;

/// The tables stop at the greatest distance that fits four bits. Only one would go further, to 18, at twice the size.
const DEPTH: u32 = 14;

/// The ranks of a phase's three parts. The search moves these, and never a cube.
pub type Node = [usize; 3];

/// The move tables of a phase's three parts. As plain arrays, they are quicker to read than as `MoveTable`s.
pub struct Moves<const MOVES: usize>([Vec<[u16; MOVES]>; 3]);

impl<const MOVES: usize> Moves<MOVES> {
    fn new([first, second, third]: &[MoveTable; 3]) -> Result<Self, permrank::Error> {
        Ok(Self([first.to_arrays()?, second.to_arrays()?, third.to_arrays()?]))
    }

    /// Gives a closure that makes the node's child for each move. Every move applies.
    pub fn children(&self, node: Node) -> impl Fn(usize) -> Node {
        let rows: [&[u16; MOVES]; 3] = std::array::from_fn(|part| &self.0[part][node[part]]);
        move |index| rows.map(|row| row[index].into())
    }
}

pub struct Tables {
    pub phase1_moves: Moves<{ TURNS.len() }>,
    pub phase2_moves: Moves<{ phase2::MOVES.len() }>,
    cosets: Distances<phase1::Cosets>,
    corners_and_edges: Distances<phase2::Pairs>,
    corners_and_slice: Distances<TypeRanker<CornersAndSlice>>,
}

impl Tables {
    /// Opens the pruning tables in this folder, and builds those that it lacks.
    pub fn kept_in(folder: &Path) -> Result<Self, Box<dyn Error>> {
        let phase1_moves = phase1::move_tables()?;
        let path = folder.join("cosets.safetensors");
        let cosets = open(&path, phase1::classes()?, &phase1_moves.each_ref(), phase1::GOAL)?;

        let phase2_moves = phase2::move_tables()?;
        let [corners, edges, slice] = &phase2_moves;
        let path = folder.join("corners-and-edges.safetensors");
        let goal = (Order::solved(), Order::solved());
        let corners_and_edges = open(&path, phase2::classes()?, &[corners, edges], goal)?;

        let path = folder.join("corners-and-slice.safetensors");
        let goal = (Order::solved(), Order::solved());
        let corners_and_slice = open(&path, CornersAndSlice::ranker(), &[corners, slice], goal)?;

        let phase1_moves = Moves::new(&phase1_moves)?;
        let phase2_moves = Moves::new(&phase2_moves)?;
        Ok(Self { phase1_moves, phase2_moves, cosets, corners_and_edges, corners_and_slice })
    }

    /// Gives the node's rank in the table of phase 1, and starts to fetch that entry from memory.
    pub fn phase1_entry(&self, node: Node) -> u64 {
        let class = self.cosets.ranker().rank_of_inner(phase1::joined(node)).expect("a coset");
        self.cosets.prefetch(class);
        class
    }

    /// Gives the moves that phase 1 needs.
    pub fn phase1_distance(&self, entry: u64) -> usize {
        distance(&self.cosets, entry)
    }

    /// Gives the node's ranks in the two tables of phase 2, and starts to fetch those entries from memory.
    pub fn phase2_entries(&self, node: Node) -> [u64; 2] {
        let [with_edges, with_slice] = phase2::joined(node);
        let class = self.corners_and_edges.ranker().rank_of_inner(with_edges).expect("two orders");
        self.corners_and_edges.prefetch(class);
        self.corners_and_slice.prefetch(with_slice);
        [class, with_slice]
    }

    /// Gives the moves that phase 2 needs at least. It is 0 only for the solved cube.
    pub fn phase2_bound(&self, [class, with_slice]: [u64; 2]) -> usize {
        distance(&self.corners_and_edges, class).max(distance(&self.corners_and_slice, with_slice))
    }
}

fn distance(table: &Distances<impl Ranker<Rank = u64>>, rank: u64) -> usize {
    table.get_by_rank(rank).unwrap_or(DEPTH + 1) as usize
}

/// Loads a finished table, goes on with one that was interrupted, or builds it. The solver works without a cache too.
fn open<R: Ranker + Send + Sync>(
    path: &Path,
    ranker: R,
    moves: &[&MoveTable],
    goal: R::Object,
) -> Result<Distances<R>, Box<dyn Error>> {
    // `distances_in` would open it too, but a search first tests every entry of its move tables.
    match Distances::load(ranker.clone(), path) {
        Ok(table) if table.is_complete() || table.counts().len() > DEPTH as usize => {
            return Ok(table);
        }
        Ok(_) => eprintln!("finishing {}", path.display()),
        Err(error) => match error.kind() {
            ErrorKind::NotFound => eprintln!("building {}", path.display()),
            ErrorKind::SizeLimit => return Err(error.into()),
            ErrorKind::Io => eprintln!("building a table: {error}"),
            _ => {
                eprintln!("rebuilding a table: {error}");
                // Another run may have removed it. If it stays, the search below says so.
                _ = std::fs::remove_file(path);
            }
        },
    }

    let search = Search::on_tables(ranker, moves)?.up_to(DEPTH).on_progress(progress::bar("depth"));
    let goals = [goal];
    let kept = || -> Result<Distances<R>, Box<dyn Error>> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        Ok(search.distances_in(path, &goals)?)
    };
    kept().or_else(|error| {
        eprintln!("cannot keep a table for next time: {error}");
        Ok(search.distances(&goals)?)
    })
}
