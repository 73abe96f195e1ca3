//! A slice that is kept together with the owner of its memory.

use alloc::sync::Arc;
use core::fmt;
use core::ptr::NonNull;

/// The storage of a table that owns the bytes of its file, such as a memory map. Cloning is cheap. Needs the feature `store`.
///
/// A table's `from_bytes` makes one. The name serves only to write the table's type, as in `Distances<R, Mapping>` or
/// `Table<R, u16, Mapping<u16>>`.
#[doc(alias = "mmap")]
pub struct Mapping<V = u8> {
    /// Points into `owner`, so that a look-up need not ask the owner for its bytes, nor test them again.
    values: NonNull<[V]>,
    owner: Arc<dyn Send + Sync>,
}

/// Keeps `owner`, and the values that `find` borrows from it.
pub fn mapping_of<O: Send + Sync + 'static, V: 'static, E>(
    owner: O,
    find: impl FnOnce(&O) -> Result<&[V], E>,
) -> Result<Mapping<V>, E> {
    let owner = Arc::new(owner);
    Ok(Mapping { values: NonNull::from(find(&owner)?), owner })
}

impl<V> AsRef<[V]> for Mapping<V> {
    #[inline(always)]
    fn as_ref(&self) -> &[V] {
        // SAFETY: the values were borrowed from the owner, which is alive, has not moved, and is never borrowed mutably.
        unsafe { self.values.as_ref() }
    }
}

// SAFETY: it acts as a `&[V]` beside an owner that is `Send` and `Sync`.
unsafe impl<V: Sync> Send for Mapping<V> {}
// SAFETY: as for `Send`.
unsafe impl<V: Sync> Sync for Mapping<V> {}

// The owner is not touched again until it is dropped, so a panic cannot leave it half changed.
impl<V: core::panic::RefUnwindSafe> core::panic::UnwindSafe for Mapping<V> {}
impl<V: core::panic::RefUnwindSafe> core::panic::RefUnwindSafe for Mapping<V> {}

impl<V> Clone for Mapping<V> {
    fn clone(&self) -> Self {
        Self { values: self.values, owner: Arc::clone(&self.owner) }
    }
}

impl<V> fmt::Debug for Mapping<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mapping").field("len", &self.values.len()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::mapping_of;

    /// The bytes of an array lie in the owner itself, so that must neither move nor be dropped.
    #[test]
    fn the_values_outlive_the_first_mapping() {
        let Ok(first) =
            mapping_of([1u8, 2, 3], |bytes| Ok::<_, core::convert::Infallible>(&bytes[1..]));
        let second = Box::new(first.clone());
        drop(first);
        let sum = std::thread::spawn(move || (*second).as_ref().iter().sum::<u8>());
        assert_eq!(sum.join().unwrap(), 5);
    }
}
