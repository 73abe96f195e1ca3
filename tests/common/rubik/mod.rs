//! Rubik's cube as the example `two_phase` has it, for the tests and the benchmark.

#[allow(dead_code, reason = "the example uses the rest")]
#[path = "../../../examples/two_phase/cube.rs"]
mod cube;
#[path = "../../../examples/common/edges.rs"]
mod edges;
#[path = "../../../examples/common/cube.rs"]
pub mod geometry;
#[path = "../../../examples/two_phase/parts.rs"]
pub mod parts;
#[allow(dead_code, reason = "the example uses the rest")]
#[path = "../../../examples/two_phase/phase1.rs"]
pub mod phase1;

pub use cube::{Cube, SOLVED, TURNS, carried};
pub use edges::EDGES;
use permrank::{Distances, Search};

impl Cube {
    #[inline(always)]
    pub fn turn(&mut self, index: usize) -> bool {
        *self = self.then(&TURNS[index]);
        true
    }
}

/// That of Kociemba's phase 1.
pub fn pruning_table() -> Distances<phase1::Cosets> {
    let moves = phase1::move_tables().unwrap();
    let search = Search::on_tables(phase1::classes().unwrap(), &moves.each_ref()).unwrap();
    search.distances(&[phase1::GOAL]).unwrap()
}
