//! Searches in files.

use crate::graphs::{COSTS, Graph, entries, numbers};
use crate::puzzles::flip;
use permrank::*;
use rand::{SeedableRng, rngs::StdRng};
use std::fs;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn a_search_that_is_stopped_on_its_last_level_ends_complete() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let light = || {
        Search::with_costs(bool::ranker(), 1, |lit, _| (!std::mem::replace(lit, true)).then_some(1))
    };
    light().up_to(1).distances_in(path("whole"), &[false]).unwrap();

    let reports = AtomicUsize::new(0);
    let counting = light().up_to(1).on_progress(|_| {
        reports.fetch_add(1, Relaxed);
        ControlFlow::Continue(())
    });
    counting.distances(&[false]).unwrap();
    let at_last = |_| {
        if reports.fetch_sub(1, Relaxed) == 1 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let error =
        light().up_to(1).on_progress(at_last).distances_in(path("pieces"), &[false]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Stopped);

    assert!(light().up_to(1).distances_in(path("pieces"), &[false]).unwrap().is_complete());
    assert_eq!(fs::read(path("pieces")).unwrap(), fs::read(path("whole")).unwrap());
}

/// The search makes no move on its last level, where a step would leave the line.
#[test]
fn a_file_opens_though_the_moves_past_its_depth_are_invalid() {
    for len in [21, 11] {
        let folder = tempfile::tempdir().unwrap();
        let steps = Search::new(numbers(len), 2, |number, index| {
            *number = number.wrapping_add_signed([1, -1][index]);
            true
        });
        for _ in 0..2 {
            let table = steps.up_to(5).distances_in(folder.path().join("line"), &[5]).unwrap();
            assert_eq!(table.counts(), [1, 2, 2, 2, 2, 2]);
        }
    }
}

#[test]
fn a_deeper_table_stays_and_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ring");
    let ring = || Search::on_ranks(numbers(9), 1, |rank, _| Some((rank + 1) % 9));
    for (other_depth, expected) in [(99, 9), (4, 5), (1, 3)] {
        let other = ring().up_to(other_depth);
        let path = &path;
        let overtaken = ring().up_to(2).on_progress(move |_| {
            other.distances_in(path, &[0]).unwrap();
            ControlFlow::Continue(())
        });
        assert_eq!(overtaken.distances_in(path, &[0]).unwrap().counts(), [1; 3]);
        assert_eq!(ring().up_to(2).distances_in(path, &[0]).unwrap().counts().len(), expected);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        fs::remove_file(path).unwrap();
    }
}

/// A grid of 400 by 400, with steps that cost 1 and 2. It has 32 moves, so that its table is too large to test whole.
#[test]
fn going_on_with_costs_unchecked_expands_only_the_states_near_the_depth() {
    const SIDE: usize = 400;
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let calls = AtomicUsize::new(0);
    let grid = Search::with_costs(numbers(SIDE * SIDE), 32, |cell, index| {
        calls.fetch_add(1, Relaxed);
        let (stride, cost) = *[(1, 1), (SIDE, 2)].get(index)?;
        let fits = *cell / stride % SIDE + 1 < SIDE;
        *cell += stride;
        fits.then_some(cost)
    })
    .unchecked();
    let deepest = 3 * (SIDE as u32 - 1);
    grid.up_to(deepest - 9).distances_in(path("grid"), &[0]).unwrap();
    let saved = fs::read(path("grid")).unwrap();
    let is_right = |table: Distances<_>| {
        table
            .iter()
            .all(|(cell, it): (usize, _)| it == Some((cell % SIDE + cell / SIDE * 2) as u32))
    };

    calls.store(0, Relaxed);
    assert!(is_right(grid.distances_in(path("grid"), &[0]).unwrap()));
    assert!(calls.load(Relaxed) < 32 * SIDE * SIDE / 8, "{calls:?}");

    // The header's checksum covers the hint and the digest of the moves.
    for (key, damaged) in [(&b"cost up to 2"[..], &b"cost up to 0"[..]), (b"sample ", b"tables ")] {
        let place = saved.windows(key.len()).position(|text| text == key).unwrap();
        fs::write(
            path("damaged"),
            [&saved[..place], damaged, &saved[place + key.len()..]].concat(),
        )
        .unwrap();
        assert_eq!(
            grid.distances_in(path("damaged"), &[0]).unwrap_err().kind(),
            ErrorKind::Damaged
        );
    }
}

#[test]
fn a_view_refuses_a_header_that_its_distances_contradict() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let free_then_dear = Search::with_costs(numbers(9), 1, |number, _| {
        *number = (*number + 1) % 9;
        Some(u32::from(*number > 1))
    });
    free_then_dear.up_to(3).distances(&[0]).unwrap().save(&file).unwrap();
    let good = fs::read(&file).unwrap();
    let (header, values) = good[8..].split_at(good.len() - 8 - 5);
    let with_notes = |notes: &str| {
        let mut json: serde_json::Value = serde_json::from_slice(header).unwrap();
        let metadata = json["__metadata__"].as_object_mut().unwrap();
        metadata["contents"] = format!("distances in 4 bits, {notes}").into();
        metadata.remove("header_crc32");
        let checksum = format!("{:08x}", crc32fast::hash(json.to_string().as_bytes()));
        json["__metadata__"]["header_crc32"] = checksum.into();
        [&good[..8], format!("{:1$}", json.to_string(), header.len()).as_bytes(), values].concat()
    };

    assert_eq!(with_notes("up to 3, from 0"), good);
    for (notes, cause) in [
        ("up to 0, from 0", "past the depth"),
        ("up to 3, from 2", "starts"),
        ("up to 3, from 9", "starts"),
    ] {
        let bytes = with_notes(notes);
        fs::write(&file, &bytes).unwrap();
        for error in [
            DistancesView::new(numbers(9), &bytes).unwrap_err(),
            Distances::load(numbers(9), &file).unwrap_err(),
        ] {
            assert_eq!(error.kind(), ErrorKind::Damaged);
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn other_moves_or_starts_are_refused_and_the_file_is_left() {
    let rng = &mut StdRng::seed_from_u64(2);
    let folder = tempfile::tempdir().unwrap();
    for (round, costs) in COSTS[..4].iter().enumerate() {
        let mut graph = Graph::random(rng, 900, costs, false);
        let path = folder.path().join(round.to_string());
        let expected = entries(&graph.search().distances_in(&path, &[5]).unwrap());
        let before = fs::read(&path).unwrap();

        let refused = |graph: &Graph, starts: &[usize]| {
            let error = graph.search().distances_in(&path, starts).unwrap_err();
            assert!(error.to_string().contains("made with other moves or starts"), "{error}");
            assert_eq!(error.kind(), ErrorKind::Inconsistent);
            assert_eq!(&fs::read(&path).unwrap(), &before);
        };

        [&[][..], &[6], &[5, 6]].iter().for_each(|starts| refused(&graph, starts));
        // One state loses its ways in, and then gains a short one.
        let deepest = (0..900).max_by_key(|&state| expected[state]).unwrap();
        graph.0.iter_mut().flatten().for_each(|edge| _ = edge.take_if(|edge| edge.0 == deepest));
        refused(&graph, &[5]);
        graph.0[5][0] = Some((deepest, 1));
        refused(&graph, &[5]);
    }

    let nowhere = Graph::random(rng, 9, &[1], true)
        .search()
        .distances_in(folder.path().join("no/table"), &[0]);
    assert_eq!(nowhere.unwrap_err().kind(), ErrorKind::NotFound);
}

/// Move 0 is free and swaps 0 with 1, and move 1 costs 300 and swaps 1 with 2 and 3 with 0.
#[test]
fn partial_distances_of_format_2_keep_opening() {
    let edges = [[(1, 0), (3, 301)], [(0, 0), (2, 300)], [(2, 0), (1, 300)], [(3, 0), (0, 301)]];
    let graph = Graph(edges.map(|edges| edges.map(Some).to_vec()).to_vec());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/table/format2/partial.safetensors");
    let loaded = Distances::load(numbers(4), path).unwrap();
    let bytes = fs::read(path).unwrap();
    assert!(entries(&loaded) == [Some(0), Some(0), Some(300), None] && !loaded.is_complete());
    assert_eq!(graph.search().path(&loaded, &2), Some(vec![1, 0]));

    let view = DistancesView::new(numbers(4), &bytes).unwrap();
    assert!(
        view.iter().eq(loaded.iter()) && view.counts() == loaded.counts() && !view.is_complete()
    );
    assert_eq!(view.get(&2), Some(300));
    assert_eq!(view.get_by_rank(3), None);
    assert_eq!(view.len(), 4);
    let damaged = [&bytes[..bytes.len() - 1], &[0]].concat();
    assert_eq!(DistancesView::new(numbers(4), &damaged).unwrap_err().kind(), ErrorKind::Damaged);
    assert!(DistancesView::new_unchecked(numbers(4), &damaged).is_ok());

    let file = tempfile::NamedTempFile::new().unwrap();
    graph.search().up_to(300).distances(&[0]).unwrap().save(&file).unwrap();
    assert_eq!(fs::read(&file).unwrap(), include_bytes!("../table/format3/partial.safetensors"));
}

/// Release 497a053 wrote the file, by `up_to(2).distances_in`.
#[test]
fn a_search_of_format_2_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("costs");
    fs::write(&path, include_bytes!("../table/format2/costs.safetensors")).unwrap();
    let flipped = |rank: usize, index: usize| {
        let mut stack = Perm::<6>::unrank(rank as u64);
        flip(&mut stack, index);
        Some((Perm::<6>::rank(&stack) as usize, index as u32 % 3))
    };
    let graph = Graph((0..720).map(|rank| (0..5).map(|it| flipped(rank, it)).collect()).collect());
    let expected = graph.dijkstra(&[0]);

    let near: Vec<_> = expected.iter().map(|it| it.filter(|&distance| distance <= 2)).collect();
    assert_eq!(entries(&Distances::load(Perm::<6>::new(), &path).unwrap()), near);
    let search = Search::with_costs(Perm::<6>::new(), 5, |stack, index| {
        flip(stack, index).then_some(index as u32 % 3)
    });
    assert_eq!(entries(&search.distances_in(&path, &[Perm::<6>::unrank(0)]).unwrap()), expected);
}

/// Release d728565 wrote the file, with a hint. From each number, a step of 1 costs 2 and a step of 2 costs 4.
#[test]
fn a_search_of_format_2_with_a_hint_goes_on() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let steps = |cost: u32| {
        Search::with_costs(numbers(400), 2, move |number, index| {
            *number += index + 1;
            (*number < 400).then_some(cost * (index as u32 + 1))
        })
    };
    let up_to = |last: u32| (0..400).map(|it| (it <= last).then_some(2 * it)).collect::<Vec<_>>();

    fs::write(&file, include_bytes!("../table/format2/hint.safetensors")).unwrap();
    assert_eq!(entries(&Distances::load(numbers(400), &file).unwrap()), up_to(300));
    assert_eq!(steps(3).distances_in(&file, &[0]).unwrap_err().kind(), ErrorKind::Inconsistent);
    assert_eq!(entries(&steps(2).distances_in(&file, &[0]).unwrap()), up_to(399));
}

/// Release d728565 wrote the file from a move table, and so without a digest.
#[test]
fn a_file_without_a_digest_is_proved_once() {
    let old = include_bytes!("../table/format1/on_tables.safetensors");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, old).unwrap();
    let open = |flips: usize| {
        let table =
            MoveTable::new(Perm::<6>::new(), flips, |stack, index| flip(stack, index)).unwrap();
        let mut is_proved = false;
        let search =
            Search::on_tables(Perm::<6>::new(), &[&table]).unwrap().on_progress(|progress| {
                is_proved |= progress.is_checking;
                ControlFlow::Continue(())
            });
        let distances = search.distances_in(&file, &[Perm::<6>::unrank(0)]);
        drop(search);
        distances.map(|distances| (distances.counts().to_vec(), is_proved))
    };

    assert_eq!(open(4).unwrap_err().kind(), ErrorKind::Inconsistent);
    assert_eq!(fs::read(&file).unwrap(), old);

    // OEIS A092113. A file that cannot take the digest is proved each time.
    let counts = vec![1, 5, 20, 79, 199, 281, 133, 2];
    let writable = fs::metadata(&file).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    fs::set_permissions(&file, read_only).unwrap();
    assert_eq!(open(5).unwrap(), (counts.clone(), true));
    assert_eq!(fs::read(&file).unwrap(), old);

    fs::set_permissions(&file, writable).unwrap();
    assert_eq!(open(5).unwrap(), (counts.clone(), true));
    assert_eq!(open(5).unwrap(), (counts, false));
    assert!(fs::read(&file).unwrap().ends_with(&old[old.len() - 360..]));
}
