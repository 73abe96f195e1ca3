//! What a search needs of the network between its processes.

/// The processes are numbered from 0. Each method with a buffer is *collective*: all processes call it, in the same order. Only
/// the thread that began the search calls any.
pub trait Exchange {
    /// Gives the number of this process.
    fn process(&self) -> usize;

    /// Gives how many processes there are.
    fn processes(&self) -> usize;

    /// Gives how many of them share the memory of this one's machine, itself included.
    fn processes_on_machine(&self) -> usize;

    /// Says whether this process may start threads.
    fn allows_threads(&self) -> bool;

    /// Copies the `bytes` of the process `from` into those of every other. All have one length, which may be any.
    fn broadcast(&self, from: usize, bytes: &mut [u8]);

    /// Sends a part of `sent` to each process in order, and fills a part of `received` from each. A part has a few words, and
    /// all have one length.
    fn all_to_all(&self, sent: &[u64], received: &mut [u64]);

    /// Does the same with parts of these lengths. Neither buffer has more than [`MOST_TRADED_BYTES`].
    fn trade(&self, sent: (&[u8], &[usize]), received: (&mut [u8], &[usize]));
}

/// It fits the `int` in which MPI counts.
pub const MOST_TRADED_BYTES: usize = 1 << 28;
