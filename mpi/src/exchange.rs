//! The search's exchange, as collective calls of MPI.
//!
//! Collective calls never match a program's own messages, so the user's communicator serves as it is. A failure of MPI itself,
//! such as a lost process, goes to that communicator's error handler, which by default ends the whole job.

use mpi::datatype::{Partition, PartitionMut};
use mpi::environment::threading_support;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use mpi::{Count, Threading};
use permrank::__cluster::{Exchange, MOST_TRADED_BYTES};

const _: () = assert!(MOST_TRADED_BYTES <= Count::MAX as usize);

struct Collectives<'w, C: ?Sized> {
    world: &'w C,
    processes_on_machine: usize,
}

pub(crate) fn connect<C: Communicator + ?Sized>(
    world: &C,
) -> Result<Box<dyn Exchange + '_>, &'static str> {
    if world.test_inter() {
        return Err(
            "a search needs one group of processes, but this is an intercommunicator: merge it first",
        );
    }
    let processes_on_machine = world.split_shared(world.rank()).size() as usize;
    Ok(Box::new(Collectives { world, processes_on_machine }))
}

/// Gives the counts and the displacements of parts that follow each other.
fn partition(lens: &[usize]) -> (Vec<Count>, Vec<Count>) {
    assert!(lens.iter().sum::<usize>() <= MOST_TRADED_BYTES, "a round's size is bounded");
    let mut end = 0;
    let place = |&len: &usize| {
        end += len as Count;
        (len as Count, end - len as Count)
    };
    lens.iter().map(place).unzip()
}

impl<C: Communicator + ?Sized> Exchange for Collectives<'_, C> {
    fn process(&self) -> usize {
        self.world.rank() as usize
    }

    fn processes(&self) -> usize {
        self.world.size() as usize
    }

    fn processes_on_machine(&self) -> usize {
        self.processes_on_machine
    }

    fn allows_threads(&self) -> bool {
        threading_support() >= Threading::Funneled
    }

    fn broadcast(&self, from: usize, bytes: &mut [u8]) {
        let root = self.world.process_at_rank(from as mpi::Rank);
        bytes.chunks_mut(MOST_TRADED_BYTES).for_each(|part| root.broadcast_into(part));
    }

    fn all_to_all(&self, sent: &[u64], received: &mut [u64]) {
        self.world.all_to_all_into(sent, received);
    }

    fn trade(
        &self,
        (sent, sent_lens): (&[u8], &[usize]),
        (received, received_lens): (&mut [u8], &[usize]),
    ) {
        // An empty slice of bytes may have the address 1, which Open MPI takes for `MPI_IN_PLACE`.
        let [unsent, unreceived] = &mut [[0u8]; 2];
        let sent = if sent.is_empty() { unsent } else { sent };
        let received = if received.is_empty() { unreceived } else { received };

        let (counts, starts) = partition(sent_lens);
        let sent = Partition::new(sent, counts, starts);
        let (counts, starts) = partition(received_lens);
        self.world
            .all_to_all_varcount_into(&sent, &mut PartitionMut::new(received, counts, starts));
    }
}
