//! A test whose body runs in each process of a job.

use crate::launch::{Transport, mpirun};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};
use permrank::{ErrorKind, StoreError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// Only a process of a job has them.
const FOLDER: &str = "PERMRANK_TEST_FOLDER";
const JOB: &str = "PERMRANK_TEST_JOB";

#[derive(Clone, Copy, Debug)]
pub struct Job<'j> {
    pub processes: usize,
    pub transport: Transport,
    pub threading: Threading,
    /// A command for the shell of process 1 alone.
    pub setup_of_second: &'j str,
    pub is_killed: bool,
}

pub fn job(processes: usize) -> Job<'static> {
    Job {
        processes,
        transport: Transport::SharedMemory,
        threading: Threading::Funneled,
        setup_of_second: ":",
        is_killed: false,
    }
}

/// What one process of a job has.
pub struct Process {
    pub world: SimpleCommunicator,
    /// The place of its job among those of the test.
    pub job: usize,
    /// All the jobs of a test share it.
    pub folder: PathBuf,
}

/// Runs the `jobs` one after another. Each process of each is the test `name` again, and runs `body` with two threads.
pub fn run(name: &str, jobs: &[Job<'_>], body: impl FnOnce(&Process)) {
    let Some(folder) = std::env::var_os(FOLDER) else {
        let folder = tempfile::tempdir().unwrap();
        return (0..jobs.len()).for_each(|index| start(name, index, jobs[index], folder.path()));
    };
    let job: usize = std::env::var(JOB).unwrap().parse().unwrap();
    let (universe, threading) = mpi::initialize_with_threading(jobs[job].threading).unwrap();
    assert_eq!(threading, jobs[job].threading);
    let process = Process { world: universe.world(), job, folder: folder.into() };
    if catch_unwind(AssertUnwindSafe(|| body(&process))).is_err() {
        // Else the others would wait for this one.
        process.world.abort(1);
    }
}

fn start(name: &str, index: usize, job: Job<'_>, folder: &Path) {
    let setup = format!("if [ $OMPI_COMM_WORLD_RANK = 1 ]; then {}; fi", job.setup_of_second);
    let output = mpirun(job.processes, job.transport, &setup)
        .args(["--exact", name, "--nocapture", "--test-threads=1"])
        .env(FOLDER, folder)
        .env(JOB, index.to_string())
        .env("RAYON_NUM_THREADS", "2")
        // There may be more threads than cores.
        .env("OMPI_MCA_mpi_yield_when_idle", "1")
        .env("OMPI_MCA_hwloc_base_binding_policy", "none")
        .output()
        .expect("`mpirun` is installed");
    let [printed, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    let passes = if job.is_killed { 0 } else { job.processes };
    let is_as_meant =
        output.status.success() != job.is_killed && printed.matches("1 passed").count() == passes;
    assert!(is_as_meant, "{job:?}\n{printed}\n{errors}");
}

impl Process {
    pub fn number(&self) -> usize {
        self.world.rank() as usize
    }

    /// Checks that every process has this same error.
    #[track_caller]
    pub fn assert_refused<T>(
        &self,
        result: Result<T, StoreError>,
        kind: ErrorKind,
        parts: &[&str],
    ) {
        let error = result.err().expect("an error");
        let message = error.to_string();
        assert!(error.kind() == kind && parts.iter().all(|it| message.contains(it)), "{error:?}");

        let mut hasher = DefaultHasher::new();
        message.hash(&mut hasher);
        let mut hashes = vec![0u64; self.world.size() as usize];
        self.world.all_gather_into(&hasher.finish(), &mut hashes[..]);
        assert!(hashes.iter().all(|&hash| hash == hashes[0]), "{message}");
    }
}
