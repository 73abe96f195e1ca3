//! The rival: a search of pancakes that is written by hand for MPI. Each process keeps three bits for each stack of its own
//! shard, and sends the neighbours that it finds to their owners in batches.

use mpi::collective::SystemOperation;
use mpi::datatype::{Partition, PartitionMut};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};
use permrank::Ranker;

/// The stacks that a process expands between two exchanges, which bounds its buffers.
const ROUND: usize = 1 << 15;
const BLOCK: usize = 512;

/// The marks of 64 stacks, a bit of each word for each.
#[derive(Clone, Copy, Default)]
struct Marks {
    seen: u64,
    level: u64,
    next: u64,
}

fn ones(bits: u64) -> impl Iterator<Item = u64> {
    let rests = std::iter::successors(Some(bits), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros().into())
}

fn sum(world: &SimpleCommunicator, own: u64) -> u64 {
    let mut total = 0;
    world.all_reduce_into(&own, &mut total, SystemOperation::sum());
    total
}

/// Empties each outbox toward its process, and returns what all have sent here.
fn exchange(world: &SimpleCommunicator, outboxes: &mut [Vec<u64>]) -> Vec<u64> {
    let starts = |lens: &[i32]| {
        lens.iter()
            .scan(0, |start, len| Some(std::mem::replace(start, *start + len)))
            .collect::<Vec<i32>>()
    };

    let lens: Vec<i32> = outboxes.iter().map(|outbox| outbox.len() as i32).collect();
    let mut incoming = vec![0; lens.len()];
    world.all_to_all_into(&lens, &mut incoming);
    let sent = outboxes.concat();
    let mut received = vec![0; incoming.iter().sum::<i32>() as usize];
    let mut inbox = PartitionMut::new(&mut received, &incoming[..], starts(&incoming));
    world.all_to_all_varcount_into(&Partition::new(&sent, &lens[..], starts(&lens)), &mut inbox);
    outboxes.iter_mut().for_each(Vec::clear);
    received
}

pub fn counts<const N: usize>(
    world: &SimpleCommunicator,
    stacks: impl Ranker<Object = [u8; N], Rank = u64>,
) -> Vec<u64> {
    let processes = world.size() as usize;
    let ends: Vec<u64> =
        (0..processes).map(|process| stacks.shard(process, processes).end).collect();
    let own = stacks.shard(world.rank() as usize, processes);
    let mut marks = vec![Marks::default(); (own.end - own.start).div_ceil(64) as usize];
    if own.contains(&0) {
        marks[0].next = 1;
    }

    let mut counts = Vec::new();
    let mut outboxes = vec![Vec::new(); processes];
    loop {
        let mut len = 0;
        for Marks { seen, level, next } in &mut marks {
            *level = std::mem::take(next) & !*seen;
            *seen |= *level;
            len += u64::from(level.count_ones());
        }

        match sum(world, len) {
            0 => return counts,
            total => counts.push(total),
        }

        let mut word = 0;
        loop {
            let mut round = Vec::new();
            while round.len() < ROUND && word < marks.len() {
                round.extend(ones(marks[word].level).map(|bit| own.start + 64 * word as u64 + bit));
                word += 1;
            }
            // A process that has finished its share still receives, until all have.
            if sum(world, round.len() as u64) == 0 {
                break;
            }
            for_each_neighbour(&stacks, &round, |rank| {
                outboxes[ends.partition_point(|&end| end <= rank)].push(rank)
            });
            for index in exchange(world, &mut outboxes).into_iter().map(|rank| rank - own.start) {
                marks[(index / 64) as usize].next |= 1 << (index % 64);
            }
        }
    }
}

fn for_each_neighbour<const N: usize>(
    stacks: &impl Ranker<Object = [u8; N], Rank = u64>,
    ranks: &[u64],
    mut f: impl FnMut(u64),
) {
    for ranks in ranks.chunks(BLOCK) {
        let mut block = vec![[0; N]; ranks.len()];
        let mut neighbours = vec![0; ranks.len()];
        stacks.unrank_batch(ranks, &mut block).expect("ranks of the shard");
        for len in 2..=N {
            let mut flipped = block.clone();
            flipped.iter_mut().for_each(|stack| stack[..len].reverse());
            stacks.rank_batch_unchecked(&flipped, &mut neighbours);
            neighbours.iter().for_each(|&rank| f(rank));
        }
    }
}
