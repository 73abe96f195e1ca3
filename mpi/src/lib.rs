//! Runs a [`Search`] of [permrank] on a cluster, over MPI. Every process makes the same call, and gets the same result.
//!
//! ```
//! use permrank::{Perm, Search};
//! use permrank_mpi::OverMpi;
//!
//! let universe = mpi::initialize().expect("MPI is started once");
//! let world = universe.world();
//!
//! let flips = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]];
//! let search = Search::on_generators(Perm::<4>::new(), &flips)?;
//! assert_eq!(search.over(&world).counts(&[[0, 1, 2, 3]])?, [1, 3, 6, 11, 3]);
//! # Ok::<(), permrank::StoreError>(())
//! ```
//!
//! Your program depends on `mpi` 0.8 too, and is started by `mpirun` or `srun`. The page `sharded` of permrank's manual has
//! the commands, the memory and the traffic.

mod exchange;

use mpi::topology::Communicator;
use permrank::__cluster::Spread;
use permrank::{Ranker, Search, Sharded};

/// Gives [`over`](Self::over) to a [`Search`], and to the result of [`Search::on_disk`].
pub trait OverMpi<'a, R> {
    /// The same search, with its states divided among the processes of `world`. Each keeps its share in memory, or in files if this
    /// follows `on_disk`.
    ///
    /// All the processes must then call [`counts`](Sharded::counts), or all [`save_distances`](Sharded::save_distances). If one
    /// fails, is stopped or panics, all get the same error.
    ///
    /// Only the calling thread calls MPI. With permrank's feature `rayon` other threads help it, unless MPI was started for a single
    /// thread, as it is by [`mpi::initialize`]. To allow them, give [`mpi::initialize_with_threading`] at least `Threading::Funneled`.
    #[doc(alias = "distributed", alias = "cluster")]
    fn over<'w, C: Communicator + ?Sized>(&self, world: &'w C) -> Sharded<'a, R, &'w C>;
}

impl<'a, R: Ranker> OverMpi<'a, R> for Search<'a, R> {
    fn over<'w, C: Communicator + ?Sized>(&self, world: &'w C) -> Sharded<'a, R, &'w C> {
        self.spread(world, |world| exchange::connect(*world))
    }
}

impl<'a, R: Ranker> OverMpi<'a, R> for Sharded<'a, R> {
    fn over<'w, C: Communicator + ?Sized>(&self, world: &'w C) -> Sharded<'a, R, &'w C> {
        self.spread(world, |world| exchange::connect(*world))
    }
}
