//! Large rankers never wait for rayon's pool, whose threads may be waiting for them.

use permrank::{BigUint, MixedRadix, PermOrder, Permutations, Rank, perm_table};
use std::sync::{LazyLock, Mutex, mpsc};
use std::time::Duration;

/// Runs `work` while every thread of the pool is blocked, as it would be on a lock that `work` holds.
fn beside_a_blocked_pool(work: fn()) {
    static GATE: Mutex<()> = Mutex::new(());
    let closed = GATE.lock();
    let (entered, blocked) = mpsc::channel();
    rayon::spawn_broadcast(move |_| {
        entered.send(()).unwrap();
        drop(GATE.lock());
    });
    blocked.iter().take(rayon::current_num_threads()).for_each(drop);
    let (done, finished) = mpsc::channel();
    std::thread::spawn(move || {
        work();
        done.send(())
    });
    let outcome = finished.recv_timeout(Duration::from_secs(120));
    drop(closed);
    outcome.expect("the work waited for the pool");
}

#[test]
fn building_and_ranking_need_no_thread_of_the_pool() {
    beside_a_blocked_pool(|| {
        perm_table!(n = 20000);
        static OWN: LazyLock<(Permutations<BigUint>, Vec<usize>)> = LazyLock::new(|| {
            let perms = Permutations::<BigUint>::new(20_000, PermOrder::Lex).unwrap();
            let last = perms.unrank(perms.count() - 1u32);
            (perms, last)
        });
        assert!(OWN.1.iter().copied().eq((0..20_000).rev()));
        assert_eq!(OWN.0.rank(&OWN.1) + 1u32, Perm20000::count());
        let search = permrank::Search::on_ranks(u16::ranker(), 4, |rank, digit| {
            Some((4 * rank + digit as u64) % 65_536)
        });
        assert_eq!(search.counts(&[0]).unwrap().iter().sum::<u64>(), 65_536);
        assert_eq!(permrank::Table::par_from_fn(u16::ranker(), |&value| value)[&999], 999);
        let tuples = MixedRadix::<BigUint>::new(&[4; 100_000]).unwrap();
        assert_eq!(tuples.count(), BigUint::ONE << 200_000);
    });
}
