//! The processes of one search, and how they end it together.
//!
//! All that the processes tell each other starts with a *meeting*, in which each gives each other a few words. Meetings are
//! all alike. So a process that fails, at whatever point, comes to one more to say so, and there finds the others, whichever
//! they meant to hold. Nothing may fail between a meeting and the transfer that it announces.

use super::exchange::Exchange;
use super::layout::Ownership;
use crate::base::scatter::{fingerprint, words_of};
use crate::table::store::StoreError;
use alloc::string::String;
use alloc::{boxed::Box, format, vec, vec::Vec};
use core::any::Any;
use core::cell::RefCell;
use core::panic::AssertUnwindSafe;
use permrank_runtime::ErrorKind;

/// What one process tells another in a meeting.
pub(in crate::search) type Words = [u64; 4];

struct Greeting {
    /// It is 0, or else a hash of the error with which the process has failed.
    failure: u64,
    words: Words,
}

pub(in crate::search) struct Team<'e> {
    /// It is `None` for a search on one machine.
    exchange: Option<&'e dyn Exchange>,
    pub(in crate::search) ownership: Ownership,
    /// The error that all have agreed on, as bytes. No meeting is held from then until `together` returns.
    failure: RefCell<Option<Vec<u8>>>,
}

/// Says whether the user's moves or symmetries are to blame.
pub(in crate::search) fn is_fault_of_moves(kind: ErrorKind) -> bool {
    [ErrorKind::InvalidMove, ErrorKind::NotReversible, ErrorKind::InvalidSymmetry].contains(&kind)
}

fn error_of_panic(payload: Box<dyn Any + Send>) -> StoreError {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| payload.downcast_ref().copied()).unwrap_or("it gave no message");
    StoreError::new(ErrorKind::Panicked, format_args!("a panic has ended the search: {text}"))
}

impl<'e> Team<'e> {
    pub(in crate::search) fn new(exchange: Option<&'e dyn Exchange>) -> Self {
        let ownership = exchange.map_or(Ownership::ALONE, |exchange| Ownership {
            process: exchange.process(),
            processes: exchange.processes(),
        });
        Self { exchange, ownership, failure: RefCell::new(None) }
    }

    /// Says whether the search was given a cluster, even of one process.
    pub(in crate::search) fn is_cluster(&self) -> bool {
        self.exchange.is_some()
    }

    /// The first process writes the files of which a search has only one.
    pub(in crate::search) fn is_first(&self) -> bool {
        self.ownership.process == 0
    }

    pub(in crate::search) fn processes_on_machine(&self) -> usize {
        self.exchange.map_or(1, Exchange::processes_on_machine)
    }

    pub(in crate::search) fn allows_threads(&self) -> bool {
        self.exchange.is_none_or(Exchange::allows_threads)
    }

    /// Runs `work` in every process. It succeeds in all, or gives all the same error.
    ///
    /// Whatever can fail must be inside such a call, and one call must not be inside another.
    pub(in crate::search) fn together<T>(
        &self,
        work: impl FnOnce() -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        if !self.is_cluster() {
            return work();
        }
        let outcome = std::panic::catch_unwind(AssertUnwindSafe(work));
        let outcome = outcome.unwrap_or_else(|payload| Err(error_of_panic(payload)));
        let agreed = self.greet(outcome.as_ref().err(), &|_| Words::default());
        self.failure.take();
        agreed.and(outcome)
    }

    /// Gives each process its `words_for`, and returns the words that each has for this one.
    pub(in crate::search) fn meet(
        &self,
        words_for: &dyn Fn(usize) -> Words,
    ) -> Result<Vec<Words>, StoreError> {
        self.greet(None, words_for)
    }

    fn greet(
        &self,
        own_error: Option<&StoreError>,
        words_for: &dyn Fn(usize) -> Words,
    ) -> Result<Vec<Words>, StoreError> {
        let Some(exchange) = self.exchange else { return Ok(vec![words_for(0)]) };
        if let Some(bytes) = &*self.failure.borrow() {
            return Err(StoreError::from_bytes(bytes));
        }

        let failure = own_error.map_or(0, |error| fingerprint(words_of(&error.to_bytes())) | 1);
        let greetings = all_to_all(exchange, &|to| Greeting { failure, words: words_for(to) });
        let Some(first) = greetings.iter().position(|it| it.failure != 0) else {
            return Ok(greetings.iter().map(|it| it.words).collect());
        };

        let is_everywhere = greetings.iter().all(|it| it.failure == failure);
        let own_bytes = own_error.map_or_else(Vec::new, |error| {
            let kind = error.kind();
            let is_of_search = is_fault_of_moves(kind) || kind == ErrorKind::Stopped;
            if is_everywhere || is_of_search {
                error.to_bytes()
            } else {
                error.reworded(format!("in process {first}: {error}")).to_bytes()
            }
        });
        let bytes = broadcast(exchange, first, own_bytes);
        let error = StoreError::from_bytes(&bytes);
        self.failure.replace(Some(bytes));
        Err(error)
    }

    /// Returns once every process has come this far.
    pub(in crate::search) fn wait(&self) -> Result<(), StoreError> {
        self.meet(&|_| Words::default()).map(drop)
    }

    /// Gives the `own` number of each process.
    pub(in crate::search) fn gather(&self, own: u64) -> Result<Vec<u64>, StoreError> {
        Ok(self.meet(&|_| [own, 0, 0, 0])?.iter().map(|words| words[0]).collect())
    }

    pub(in crate::search) fn least(&self, own: usize) -> Result<usize, StoreError> {
        Ok(self.gather(own as u64)?.into_iter().fold(own as u64, u64::min) as usize)
    }

    /// It wraps around, as a sum of hashes must.
    pub(in crate::search) fn sum(&self, own: u64) -> Result<u64, StoreError> {
        Ok(self.gather(own)?.into_iter().fold(0, u64::wrapping_add))
    }

    /// Gives every process the `bytes` of the first.
    pub(in crate::search) fn of_first(&self, bytes: Vec<u8>) -> Result<Vec<u8>, StoreError> {
        let Some(exchange) = self.exchange else { return Ok(bytes) };
        self.wait()?;
        Ok(broadcast(exchange, 0, bytes))
    }

    /// Makes the transfer that the last meeting has announced. The buffers are as for [`Exchange::trade`].
    pub(in crate::search) fn trade(
        &self,
        sent: (&[u8], &[usize]),
        received: (&mut [u8], &[usize]),
    ) {
        self.exchange.expect("a process alone has nothing to send").trade(sent, received);
    }
}

fn all_to_all(exchange: &dyn Exchange, greeting_for: &dyn Fn(usize) -> Greeting) -> Vec<Greeting> {
    let flat = |Greeting { failure, words: [a, b, c, d] }| [failure, a, b, c, d];
    let sent: Vec<[u64; 5]> = (0..exchange.processes()).map(greeting_for).map(flat).collect();
    let mut received = sent.clone();
    exchange.all_to_all(sent.as_flattened(), received.as_flattened_mut());
    received.into_iter().map(|[failure, words @ ..]| Greeting { failure, words }).collect()
}

/// Gives every process the `bytes` of the process `from`.
fn broadcast(exchange: &dyn Exchange, from: usize, mut bytes: Vec<u8>) -> Vec<u8> {
    let mut len = (bytes.len() as u64).to_le_bytes();
    exchange.broadcast(from, &mut len);
    bytes.resize(u64::from_le_bytes(len) as usize, 0);
    exchange.broadcast(from, &mut bytes);
    bytes
}
