//! Sending the queued parcels of all processes to their owners.
//!
//! In a *round*, each process offers each other what it has queued for that one. A process accepts as many offers as its buffer
//! holds, and any other is made again in the next round. So a round's size is bounded, even if all posts go to one shard.
//!
//! A round needs every process, and one that has little to send would keep the others waiting. So each also says how soon it
//! expects to have a round's worth again, and all come back by the earliest of those times.

use super::depot::Depot;
use super::team::{Team, Words};
use crate::search::progress::Reporter;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};
use core::sync::atomic::Ordering::Relaxed;
use core::time::Duration;
use std::time::Instant;

/// Rounds are at most this many microseconds apart, so that all soon learn of an error.
const LONGEST_PAUSE: u64 = 50_000;
/// It stands in place of a pause once a process has made all its posts for the level.
const FINISHED: u64 = u64::MAX;

/// What one process tells another at the start of a round.
#[derive(Clone, Copy)]
struct Offer {
    /// The words that it has for the other, and for all together.
    len: usize,
    queued: usize,
    /// The states that it has expanded in this level.
    expanded: usize,
    /// The microseconds after which it wants the next round.
    pause: u64,
}

impl Offer {
    fn to_words(self) -> Words {
        [self.len as u64, self.queued as u64, self.expanded as u64, self.pause]
    }

    fn from_words([len, queued, expanded, pause]: Words) -> Self {
        Self { len: len as usize, queued: queued as usize, expanded: expanded as usize, pause }
    }
}

pub(super) struct Rounds<'r> {
    team: &'r Team<'r>,
    depot: &'r Depot,
    sent: Vec<u32>,
    last_ended: Instant,
    pause: Duration,
    /// The process whose offer is considered first. It changes, so that none is refused for ever.
    favoured: usize,
    /// The states that the other processes are known to have expanded in this level.
    expanded_elsewhere: usize,
}

impl<'r> Rounds<'r> {
    pub(super) fn new(team: &'r Team<'r>, depot: &'r Depot) -> Self {
        Self {
            team,
            depot,
            sent: vec![0; depot.capacity],
            last_ended: Instant::now(),
            pause: Duration::ZERO,
            favoured: depot.ownership.process,
            expanded_elsewhere: 0,
        }
    }

    pub(super) fn begin_level(&mut self) {
        self.depot.open();
        self.last_ended = Instant::now();
        self.pause = Duration::from_micros(LONGEST_PAUSE);
        self.expanded_elsewhere = 0;
    }

    pub(super) fn time_left(&self) -> Duration {
        self.pause.saturating_sub(self.last_ended.elapsed())
    }

    pub(super) fn is_due(&self) -> bool {
        self.time_left().is_zero() || self.depot.wants_round()
    }

    /// Gives the microseconds in which this process would queue a round's worth, at the rate of its last `queued` words.
    fn own_pause(&self, queued: usize) -> u64 {
        let scaled =
            self.last_ended.elapsed().as_micros() * self.depot.words_worth_a_round() as u128;
        let pause = scaled.checked_div(queued as u128).unwrap_or(u128::MAX);
        pause.min(LONGEST_PAUSE.into()) as u64
    }

    /// Makes one round, and says whether all the posts of the level have now arrived, in every process.
    pub(super) fn make(&mut self, reporter: &Reporter<'_, '_>) -> Result<bool, StoreError> {
        let depot = self.depot;
        let (mut sent_lens, is_finished) = depot.offers();
        let queued = sent_lens.iter().sum();
        let expanded = depot.expanded.load(Relaxed);
        let pause = if is_finished { FINISHED } else { self.own_pause(queued) };
        let offer_to = |to: usize| Offer { len: sent_lens[to], queued, expanded, pause }.to_words();
        let offers: Vec<Offer> =
            self.team.meet(&offer_to)?.into_iter().map(Offer::from_words).collect();

        let mut received_lens: Vec<usize> = offers.iter().map(|offer| offer.len).collect();
        let all_queued: u64 = offers.iter().map(|offer| offer.queued as u64).sum();
        let are_all_accepted = all_queued <= depot.capacity as u64
            || self.drop_refused(&mut sent_lens, &mut received_lens)?;
        if all_queued > 0 {
            self.transfer(&sent_lens, &received_lens);
        }

        let pause = offers.iter().fold(FINISHED, |least, offer| least.min(offer.pause));
        self.pause = Duration::from_micros(pause.min(LONGEST_PAUSE));
        self.last_ended = Instant::now();

        let elsewhere = offers.iter().map(|offer| offer.expanded).sum::<usize>() - expanded;
        let news = elsewhere - core::mem::replace(&mut self.expanded_elsewhere, elsewhere);
        if news > 0 {
            reporter.add(news, 0)?;
        }
        Ok(pause == FINISHED && are_all_accepted)
    }

    /// Answers the offers, and sets the length of each that is refused to 0. Says whether no process has refused any.
    fn drop_refused(
        &mut self,
        sent_lens: &mut [usize],
        received_lens: &mut [usize],
    ) -> Result<bool, StoreError> {
        self.favoured = (self.favoured + 1) % received_lens.len();
        let (later, sooner) = received_lens.split_at_mut(self.favoured);
        let mut room = self.depot.capacity;
        let mut refusals = 0;
        for len in sooner.iter_mut().chain(later) {
            if *len > room {
                *len = 0;
                refusals += 1;
            }
            room -= *len;
        }

        let answers = self.team.meet(&|to| [received_lens[to] as u64, refusals, 0, 0])?;
        for (len, &[accepted, ..]) in sent_lens.iter_mut().zip(&answers) {
            *len = accepted as usize;
        }
        Ok(answers.iter().all(|&[_, refusals, ..]| refusals == 0))
    }

    fn transfer(&mut self, sent_lens: &[usize], received_lens: &[usize]) {
        let in_bytes =
            |lens: &[usize]| lens.iter().map(|len| len * size_of::<u32>()).collect::<Vec<_>>();
        let sent = &mut self.sent[..sent_lens.iter().sum()];
        self.depot.pack(sent_lens, sent);
        self.depot.receive(received_lens.iter().sum(), |received| {
            self.team.trade(
                (bytemuck::cast_slice(sent), &in_bytes(sent_lens)),
                (bytemuck::cast_slice_mut(received), &in_bytes(received_lens)),
            );
        });
    }
}
