//! For each chunk, the least of its numbers that has yet to be worked back from. So a ply costs only its own chunks.

use crate::base::memory;
use alloc::vec::Vec;

const NEVER: u64 = u64::MAX;

/// A binary tree in which node i has the children 2i and 2i + 1, and the lesser of their numbers. The root is node 1, and
/// the chunks are the second half.
pub(super) struct Agenda(Vec<u64>);

impl Agenda {
    /// `None` if there is no memory for it.
    #[inline]
    pub(super) fn new(chunks: usize) -> Option<Self> {
        memory::filled(2 * chunks.max(1), NEVER).map(Self)
    }

    #[inline]
    fn first_leaf(&self) -> usize {
        self.0.len() / 2
    }

    #[inline]
    pub(super) fn least(&self) -> Option<u64> {
        Some(self.0[1]).filter(|&number| number != NEVER)
    }

    #[inline]
    pub(super) fn schedule(&mut self, chunk: usize, number: u64) {
        let mut node = self.first_leaf() + chunk;
        while node > 0 && number < self.0[node] {
            self.0[node] = number;
            node /= 2;
        }
    }

    /// The chunks that are due at this number, ascending. None may be due earlier. The caller schedules them again.
    #[inline]
    pub(super) fn take(&mut self, number: u64) -> Vec<usize> {
        debug_assert!(number <= self.0[1]);
        let mut chunks = Vec::new();
        self.take_below(1, number, &mut chunks);

        // Unless the chunks are a power of two, the first of them hang higher, and so come last.
        let later = chunks.partition_point(|chunk| chunk >= &chunks[0]);
        chunks.rotate_left(later);
        chunks
    }

    #[inline]
    fn take_below(&mut self, node: usize, number: u64, chunks: &mut Vec<usize>) {
        if self.0[node] != number {
            return;
        }
        if let Some(chunk) = node.checked_sub(self.first_leaf()) {
            chunks.push(chunk);
            self.0[node] = NEVER;
            return;
        }

        self.take_below(2 * node, number, chunks);
        self.take_below(2 * node + 1, number, chunks);
        self.0[node] = self.0[2 * node].min(self.0[2 * node + 1]);
    }
}

#[cfg(test)]
mod tests {
    use super::Agenda;

    #[test]
    fn chunks_come_by_their_least_number_and_in_order() {
        for chunks in 0..40 {
            let due = |chunk: usize| (chunk * chunk % 5) as u64;
            let mut agenda = Agenda::new(chunks).unwrap();
            for chunk in 0..chunks {
                for later in [7, 0, 3] {
                    agenda.schedule(chunk, due(chunk) + later);
                }
            }
            for number in 0..5 {
                let expected: Vec<usize> =
                    (0..chunks).filter(|&chunk| due(chunk) == number).collect();
                assert_eq!(agenda.least() == Some(number), !expected.is_empty());
                assert_eq!(agenda.take(number), expected);
            }
            assert_eq!(agenda.least(), None);
        }
    }
}
