//! The methods that the tables of packed numbers share.

/// The methods that read a field `table`, a `Packed`, by a field `ranker`. `$decode` gives an entry from its number, and `$code`
/// tells the user how.
macro_rules! packed_readers {
    ($entry:ty, $decode:expr, $object:ident, $what:literal, $code:literal) => {
        #[doc = concat!($what, ".")]
        ///
        /// # Panics
        /// If the argument is not valid.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        #[track_caller]
        pub fn get(&self, $object: &R::Object) -> $entry {
            use permrank_runtime::__solvers::Arithmetic;
            $decode(self.table.get(self.ranker.rank($object).to_word() as usize))
        }

        /// [`get`](Self::get) for the object with this rank.
        ///
        /// # Panics
        /// If `rank` is not below the count.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        #[track_caller]
        pub fn get_by_rank(&self, rank: R::Rank) -> $entry {
            use permrank_runtime::__solvers::{Arithmetic, rank_out_of_range};
            match rank.to_usize() {
                Some(rank) if rank < self.table.len => $decode(self.table.get(rank)),
                _ => {
                    permrank_runtime::__solvers::fail(rank_out_of_range(rank, self.ranker.count()))
                }
            }
        }

        /// Starts to bring the entry with this rank into the cache, and returns at once. Any rank is safe.
        ///
        /// A search of your own can call it for all the children of a node before it reads the first. Their waits for memory then overlap.
        #[inline(always)]
        pub fn prefetch(&self, rank: R::Rank) {
            use permrank_runtime::__solvers::Arithmetic;
            self.table.prefetch(rank.to_word() as usize);
        }

        /// The number of bits in each entry of [`as_bytes`](Self::as_bytes).
        #[must_use]
        pub fn bits(&self) -> u32 {
            self.table.width as u32
        }

        /// The entries in order of rank, laid out as in the file. Each is a little-endian number of [`bits`](Self::bits) bits.
        ///
        #[doc = $code]
        #[must_use]
        pub fn as_bytes(&self) -> &[u8] {
            self.table.bytes.as_ref()
        }

        /// Each object with what [`get`](Self::get) gives for it, in order of rank.
        pub fn iter(
            &self,
        ) -> impl DoubleEndedIterator<Item = (R::Object, $entry)> + ExactSizeIterator {
            let table = self.table.borrowed();
            self.ranker.iter().zip((0..table.len).map(move |rank| $decode(table.get(rank))))
        }

        /// The ranker that indexes it.
        #[must_use]
        pub fn ranker(&self) -> &R {
            &self.ranker
        }

        /// The number of entries, which is the ranker's count.
        #[must_use]
        pub fn len(&self) -> usize {
            self.table.len
        }

        /// Whether the ranker has no objects.
        #[must_use]
        pub fn is_empty(&self) -> bool {
            self.table.len == 0
        }
    };
}
pub(crate) use packed_readers;
