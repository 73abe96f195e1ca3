//! Timing contestants side by side. They take turns, so a slow spell of the machine hits them all.

use rand::{SeedableRng, rngs::StdRng};
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Enough inputs that no branch predictor learns them.
pub const INPUTS: usize = 4096;
const ROUNDS: usize = 31;
const FEWEST_ROUNDS: usize = 5;
const TURN: Duration = Duration::from_millis(2);
const BUDGET: Duration = Duration::from_secs(8);

pub fn rng() -> StdRng {
    StdRng::seed_from_u64(1)
}

/// Runs its work that many times, checks the results, and returns the time of the work alone.
type Turn<'a> = Box<dyn FnMut(u32) -> Duration + 'a>;

#[derive(Default)]
pub struct Race<'a> {
    contestants: Vec<(String, usize, Turn<'a>)>,
}

impl<'a> Race<'a> {
    /// Times `f` on each input.
    pub fn each<I, O: Clone + PartialEq + Debug>(
        &mut self,
        name: &str,
        inputs: &'a [I],
        expected: &'a [O],
        f: impl Fn(&I) -> O + 'a,
    ) {
        self.batch(name, inputs, expected, move |inputs, outputs| {
            one_at_a_time(inputs, outputs, &f)
        });
    }

    /// `each` with every instruction that the CPU has. `f` must be `inline(always)` to gain.
    pub fn native<I, O: Clone + PartialEq + Debug>(
        &mut self,
        name: &str,
        inputs: &'a [I],
        expected: &'a [O],
        f: impl Fn(&I) -> O + 'a,
    ) {
        self.batch(name, inputs, expected, move |inputs, outputs| {
            crate::native::run(
                #[inline(always)]
                || one_at_a_time(inputs, outputs, &f),
            )
        });
    }

    /// Times `f` on all inputs at once.
    pub fn batch<I, O: Clone + PartialEq + Debug>(
        &mut self,
        name: &str,
        inputs: &'a [I],
        expected: &'a [O],
        mut f: impl FnMut(&[I], &mut [O]) + 'a,
    ) {
        let label = name.to_owned();
        let turn = move |repeats| {
            let mut outputs: Vec<O> = expected.iter().rev().cloned().collect();
            let start = Instant::now();
            (0..repeats).for_each(|_| call(&mut f, black_box(inputs), black_box(&mut outputs)));
            let elapsed = start.elapsed();
            assert!(outputs == expected, "{label} gave a wrong result");
            elapsed
        };
        self.contestants.push((name.to_owned(), inputs.len(), Box::new(turn)));
    }

    /// Times work on `items` things that sums up in one result.
    pub fn whole<O: PartialEq + Debug + 'a>(
        &mut self,
        name: &str,
        items: usize,
        expected: O,
        mut f: impl FnMut() -> O + 'a,
    ) {
        let label = name.to_owned();
        let turn = move |repeats| {
            let start = Instant::now();
            (0..repeats).for_each(|_| {
                assert!(black_box(&mut f)() == expected, "{label} gave a wrong result")
            });
            start.elapsed()
        };
        self.contestants.push((name.to_owned(), items, Box::new(turn)));
    }

    pub fn run(mut self) -> Times {
        let warm_up: Vec<Duration> =
            self.contestants.iter_mut().map(|contestant| contestant.2(1)).collect();
        let rounds =
            (BUDGET.div_duration_f64(warm_up.iter().sum()) as usize).clamp(FEWEST_ROUNDS, ROUNDS);

        let mut samples = vec![Vec::new(); warm_up.len()];
        for _ in 0..rounds {
            for (((_, items, turn), once), samples) in
                self.contestants.iter_mut().zip(&warm_up).zip(&mut samples)
            {
                let repeats = TURN.div_duration_f64(*once).ceil() as u32;
                samples
                    .push(turn(repeats).as_secs_f64() * 1e9 / f64::from(repeats) / *items as f64);
            }
        }

        Times(
            self.contestants
                .into_iter()
                .zip(samples)
                .map(|(contestant, samples)| (contestant.0, median(samples)))
                .collect(),
        )
    }
}

/// The barrier keeps the compiler from turning single calls into a batch.
#[inline(always)]
fn one_at_a_time<I, O>(inputs: &[I], outputs: &mut [O], f: &impl Fn(&I) -> O) {
    for (input, output) in inputs.iter().zip(outputs) {
        *output = f(input);
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
    }
}

/// Gives each contestant's loop a function of its own.
#[inline(never)]
fn call<I, O>(f: &mut impl FnMut(&[I], &mut [O]), inputs: &[I], outputs: &mut [O]) {
    f(inputs, outputs);
}

/// A line of Linux's report on this process.
pub fn megabytes(label: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let figure =
        status.split_once(label).and_then(|it| it.1.split_whitespace().next()?.parse().ok());
    figure.unwrap_or(f64::NAN) / 1000.0
}

/// The most memory that `work` adds to the process.
pub fn peak_megabytes_of<T>(work: impl FnOnce() -> T) -> f64 {
    // This sets the peak back to what is in use.
    _ = std::fs::write("/proc/self/clear_refs", "5");
    let before = megabytes("VmRSS:");
    black_box(work());
    megabytes("VmHWM:") - before
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Nanoseconds per item for each contestant.
pub struct Times(pub Vec<(String, f64)>);

impl Times {
    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|time| time.0 == name).map(|time| time.1)
    }

    /// The fastest of those whose name starts with `prefix`.
    pub fn best(&self, prefix: &str) -> f64 {
        self.0
            .iter()
            .filter(|time| time.0.starts_with(prefix))
            .map(|time| time.1)
            .min_by(f64::total_cmp)
            .expect("a contestant of that name")
    }
}

/// Three significant digits.
pub fn figure(value: f64) -> String {
    format!(
        "{value:.*}",
        if value >= 100.0 {
            0
        } else if value >= 10.0 {
            1
        } else {
            2
        }
    )
}

/// A time, and how many times faster than `rival` it is.
pub fn versus(time: f64, rival: f64) -> String {
    format!("{} (**{}×**)", figure(time), figure(rival / time))
}

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String = rows.into_iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("| {} |\n|---|{}\n{rows}", header.join(" | "), "--:|".repeat(header.len() - 1))
}

/// A row for each contestant and a column for each race. `rival` gives the prefix of the names
/// that a contestant is compared with, if any.
pub fn table_of_races(
    races: &[(String, Times)],
    rival: impl Fn(&str) -> Option<&'static str>,
) -> String {
    let mut names: Vec<&str> = Vec::new();
    for (_, times) in races {
        let mut next = 0;
        for (name, _) in &times.0 {
            next = names.iter().position(|known| known == name).unwrap_or_else(|| {
                names.insert(next, name);
                next
            }) + 1;
        }
    }

    let cell = |name: &str, times: &Times| match (times.get(name), rival(name)) {
        (None, _) => String::new(),
        (Some(time), None) => figure(time),
        (Some(time), Some(rival)) => versus(time, times.best(rival)),
    };

    let header: Vec<&str> =
        ["ns each"].into_iter().chain(races.iter().map(|race| race.0.as_str())).collect();
    table(
        &header,
        names.iter().map(|&name| {
            [name.to_owned()]
                .into_iter()
                .chain(races.iter().map(|race| cell(name, &race.1)))
                .collect()
        }),
    )
}
