//! Where the threads of one process leave parcels for other processes, and pick up those that have come from them.
//!
//! Only the thread that began the search may use the network. So any thread *queues* a parcel, that one thread sends and
//! receives them, and any thread *unloads* what has arrived.

use super::keeper::Keeper;
use super::layout::Ownership;
use crate::base::threads::locked;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::time::Duration;
use std::sync::{Condvar, Mutex, PoisonError, RwLock};

/// In the queue and on the way, a parcel follows a label: its process, the place of its shard there, and its length.
const LABEL: usize = 3;

/// Gives the words of the parcel that starts at `start`, with its label.
fn labelled_at(words: &[u32], start: usize) -> &[u32] {
    &words[start..][..LABEL + words[start + 2] as usize]
}

struct Queue {
    words: Vec<u32>,
    /// How many of the words are for each process.
    lens: Vec<usize>,
    /// The threads that may still queue a parcel in this level.
    posters: usize,
    /// Whether the level is over for this process, or has failed.
    is_closed: bool,
}

struct Arrivals {
    words: Vec<u32>,
    len: usize,
    /// Where the first parcel starts that no thread has taken.
    next: AtomicUsize,
}

pub(super) struct Depot {
    pub(super) ownership: Ownership,
    /// The most words that are queued, and the most that arrive in a round.
    pub(super) capacity: usize,
    /// The states that this process has expanded in this level.
    pub(super) expanded: AtomicUsize,
    queue: Mutex<Queue>,
    changed: Condvar,
    arrivals: RwLock<Arrivals>,
}

impl Depot {
    pub(super) fn new(ownership: Ownership, bytes: usize) -> Self {
        let capacity = bytes / size_of::<u32>();
        let words = Vec::with_capacity(capacity);
        let lens = vec![0; ownership.processes];
        let arrivals = Arrivals { words: vec![0; capacity], len: 0, next: AtomicUsize::new(0) };
        Self {
            ownership,
            capacity,
            expanded: AtomicUsize::new(0),
            queue: Mutex::new(Queue { words, lens, posters: 0, is_closed: true }),
            changed: Condvar::new(),
            arrivals: RwLock::new(arrivals),
        }
    }

    /// Begins a level.
    pub(super) fn open(&self) {
        self.expanded.store(0, Relaxed);
        let queue = &mut *locked(&self.queue);
        queue.posters = 0;
        queue.is_closed = false;
    }

    /// Ends the level, so that no thread waits any longer.
    pub(super) fn close(&self) {
        locked(&self.queue).is_closed = true;
        self.changed.notify_all();
    }

    pub(super) fn is_closed(&self) -> bool {
        locked(&self.queue).is_closed
    }

    pub(super) fn add_poster(&self) {
        locked(&self.queue).posters += 1;
    }

    pub(super) fn remove_poster(&self) {
        locked(&self.queue).posters -= 1;
        self.changed.notify_all();
    }

    /// A round is due from this many queued words on. Helpers fill the other half meanwhile.
    pub(super) fn words_worth_a_round(&self) -> usize {
        self.capacity / 2
    }

    fn is_worth_a_round(&self, queue: &Queue) -> bool {
        queue.words.len() > self.words_worth_a_round()
    }

    pub(super) fn wants_round(&self) -> bool {
        self.is_worth_a_round(&locked(&self.queue))
    }

    /// Says whether it is rid of the parcel. If there is no room and the thread `waits`, it first waits for a change.
    pub(super) fn try_queue(&self, shard: usize, parcel: &[u32], waits: bool) -> bool {
        let mut queue = locked(&self.queue);
        if queue.is_closed {
            // The level has failed, and its posts do not matter.
            return true;
        }
        if queue.words.len() + LABEL + parcel.len() > self.capacity {
            if waits {
                drop(self.changed.wait(queue));
            }
            return false;
        }

        let owner = self.ownership.owner_of(shard);
        let was_worth_a_round = self.is_worth_a_round(&queue);
        queue
            .words
            .extend([owner, self.ownership.index_of(shard), parcel.len()].map(|it| it as u32));
        queue.words.extend_from_slice(parcel);
        queue.lens[owner] += LABEL + parcel.len();
        if !was_worth_a_round && self.is_worth_a_round(&queue) {
            self.changed.notify_all();
        }
        true
    }

    /// Waits for a change, unless it is closed. Says whether it was open.
    pub(super) fn wait_if_open(&self) -> bool {
        let queue = locked(&self.queue);
        let is_open = !queue.is_closed;
        if is_open {
            drop(self.changed.wait(queue));
        }
        is_open
    }

    /// Waits up to `longest` for the threads to finish their posts or to fill a round.
    pub(super) fn wait_for_posters(&self, longest: Duration) {
        let is_quiet =
            |it: &mut Queue| it.posters > 0 && !it.is_closed && !self.is_worth_a_round(it);
        drop(self.changed.wait_timeout_while(locked(&self.queue), longest, is_quiet));
    }

    /// Gives the words that are queued for each process, and says whether they are the last of the level.
    pub(super) fn offers(&self) -> (Vec<usize>, bool) {
        let queue = locked(&self.queue);
        (queue.lens.clone(), queue.posters == 0)
    }

    /// Moves the first `lens[process]` words for each process into `sent`, in the order of the processes. Those must be
    /// whole parcels.
    pub(super) fn pack(&self, lens: &[usize], sent: &mut [u32]) {
        let mut rest = sent;
        let mut parts: Vec<&mut [u32]> =
            lens.iter().map(|&len| rest.split_off_mut(..len).expect("they were queued")).collect();

        let Queue { words, lens: queued, .. } = &mut *locked(&self.queue);
        let mut start = 0;
        let mut kept = 0;
        while start < words.len() {
            let parcel = labelled_at(words, start);
            let (owner, len) = (parcel[0] as usize, parcel.len());
            if let Some(part) = parts[owner].split_off_mut(..len) {
                part.copy_from_slice(parcel);
                queued[owner] -= len;
            } else {
                words.copy_within(start..start + len, kept);
                kept += len;
            }
            start += len;
        }
        words.truncate(kept);
        self.changed.notify_all();
    }

    /// Lets `fill` write `len` words that arrive. The last ones must have been unloaded.
    pub(super) fn receive(&self, len: usize, fill: impl FnOnce(&mut [u32])) {
        let mut arrivals = self.arrivals.write().unwrap_or_else(PoisonError::into_inner);
        assert_eq!(arrivals.next.load(Relaxed), arrivals.len, "each round's parcels are unloaded");
        fill(&mut arrivals.words[..len]);
        arrivals.len = len;
        *arrivals.next.get_mut() = 0;
        drop(arrivals);
        self.changed.notify_all();
    }

    /// Gives the keeper each parcel that has arrived, and that no other thread takes first.
    pub(super) fn unload(&self, keeper: &dyn Keeper) -> Result<(), StoreError> {
        // A helper has better things to do than to wait for the network.
        let Ok(arrivals) = self.arrivals.try_read() else { return Ok(()) };
        let words = &arrivals.words[..arrivals.len];
        let after =
            |start: usize| (start < words.len()).then(|| start + labelled_at(words, start).len());
        while let Ok(start) = arrivals.next.fetch_update(Relaxed, Relaxed, after) {
            let (label, parcel) = labelled_at(words, start).split_at(LABEL);
            keeper.deliver(self.ownership.own_shard(label[1] as usize), parcel)?;
        }
        Ok(())
    }
}
