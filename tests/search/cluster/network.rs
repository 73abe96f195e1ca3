//! A cluster whose processes are threads. It is stricter than MPI: collective calls that do not match, or that leave a process
//! waiting, fail the test.

use crate::puzzles::on_threads;
use permrank::__cluster::{Exchange, Spread};
use permrank::Sharded;
use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

/// Far longer than any test takes between two collective calls.
const PATIENCE: Duration = Duration::from_secs(120);

/// The name of a collective call, and its bytes for one process.
type Message = (&'static str, Vec<u8>);

/// One process's end of the network. It is not `Sync`, so only one thread can use it.
pub struct Node {
    pub process: usize,
    senders: Vec<Sender<Message>>,
    receivers: Vec<Receiver<Message>>,
    /// The process is killed when it has made this many more collective calls.
    pub calls_left: Cell<usize>,
    /// The most bytes that it has sent or received in one trade.
    pub largest_trade: Cell<usize>,
}

impl Node {
    pub fn run<'a, R>(&self, search: &impl Spread<'a, R>) -> Sharded<'a, R, &Self> {
        search.spread(self, |node| Ok(Box::new(*node)))
    }

    /// Gives each process its bytes, and returns those of each.
    fn call(&self, name: &'static str, bytes_for: impl Fn(usize) -> Vec<u8>) -> Vec<Vec<u8>> {
        // As under `mpirun`, all processes die with the first, and none gets to tidy up.
        let die = || -> ! { resume_unwind(Box::new("killed")) };
        self.calls_left.set(self.calls_left.get().checked_sub(1).unwrap_or_else(|| die()));
        for (to, sender) in self.senders.iter().enumerate() {
            _ = sender.send((name, bytes_for(to)));
        }
        let receive = |receiver: &Receiver<Message>| match receiver.recv_timeout(PATIENCE) {
            Ok((other, bytes)) if other == name => bytes,
            outcome => {
                self.calls_left.set(0);
                let fault = outcome.map(|(other, _)| other);
                assert_eq!(fault, Err(RecvTimeoutError::Disconnected), "in `{name}`");
                die()
            }
        };
        self.receivers.iter().map(receive).collect()
    }
}

impl Exchange for &Node {
    fn process(&self) -> usize {
        self.process
    }

    fn processes(&self) -> usize {
        self.senders.len()
    }

    fn processes_on_machine(&self) -> usize {
        self.senders.len()
    }

    fn allows_threads(&self) -> bool {
        true
    }

    fn broadcast(&self, from: usize, bytes: &mut [u8]) {
        let all = self.call("broadcast", |_| bytes.to_vec());
        bytes.copy_from_slice(&all[from]);
    }

    fn all_to_all(&self, sent: &[u64], received: &mut [u64]) {
        let len = sent.len() / self.processes();
        let part = |to: usize| sent[to * len..][..len].iter().flat_map(|it| it.to_le_bytes());
        let bytes = self.call("all_to_all", |to| part(to).collect()).concat();
        let words: Vec<u64> =
            bytes.as_chunks().0.iter().map(|&it| u64::from_le_bytes(it)).collect();
        received.copy_from_slice(&words);
    }

    fn trade(
        &self,
        (sent, sent_lens): (&[u8], &[usize]),
        (received, received_lens): (&mut [u8], &[usize]),
    ) {
        let part = |to: usize| sent[sent_lens[..to].iter().sum()..][..sent_lens[to]].to_vec();
        let parts = self.call("trade", part);
        assert!(parts.iter().map(Vec::len).eq(received_lens.iter().copied()));
        received.copy_from_slice(&parts.concat());
        self.largest_trade.update(|most| most.max(sent.len()).max(received.len()));
    }
}

/// Runs `work` in each process, and gives the results of those that were not killed.
pub fn survivors<T: Send>(
    (processes, threads): (usize, usize),
    work: impl Fn(&Node) -> T + Sync,
) -> Vec<T> {
    let node = |process| Node {
        process,
        senders: Vec::new(),
        receivers: Vec::new(),
        calls_left: Cell::new(usize::MAX),
        largest_trade: Cell::new(0),
    };
    let mut nodes: Vec<Node> = (0..processes).map(node).collect();
    for (from, to) in (0..processes).flat_map(|from| (0..processes).map(move |to| (from, to))) {
        let (sender, receiver) = channel();
        nodes[from].senders.push(sender);
        nodes[to].receivers.push(receiver);
    }

    // All processes draw their helpers from one count, so each is told of enough for all.
    let threads = 1 + (threads - 1) * processes;
    let work = &work;
    thread::scope(|scope| {
        let start = |node: Node| scope.spawn(move || on_threads(threads, move || work(&node)));
        let started: Vec<_> = nodes.into_iter().map(start).collect();
        let result = |thread: thread::ScopedJoinHandle<'_, T>| match thread.join() {
            Err(payload) if payload.downcast_ref() != Some(&"killed") => resume_unwind(payload),
            outcome => outcome.ok(),
        };
        started.into_iter().filter_map(result).collect()
    })
}
