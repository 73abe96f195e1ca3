//! Starting this program again under Open MPI's `mpirun`, on loopback.

use std::process::Command;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transport {
    SharedMemory,
    Tcp,
}

/// Gives a command for `processes` copies of this program, to which their arguments can be added. Each first runs the shell's
/// `setup`, in which `$OMPI_COMM_WORLD_RANK` is its number.
pub fn mpirun(processes: usize, transport: Transport, setup: &str) -> Command {
    let btl = if transport == Transport::Tcp { "self,tcp" } else { "self,vader" };
    let mut command = Command::new("mpirun");
    command.args(["--allow-run-as-root", "--oversubscribe", "--timeout", "600"]);
    command.args(["--host", &format!("localhost:{processes}"), "-n", &processes.to_string()]);
    let settings = [
        ("plm_rsh_agent", "false"),
        ("pml", "ob1"),
        ("btl", btl),
        ("btl_tcp_if_include", "lo"),
        ("oob_tcp_if_include", "lo"),
    ];
    for (name, value) in settings {
        command.args(["--mca", name, value]);
    }
    command.args(["sh", "-c", &format!("{setup}\nexec \"$0\" \"$@\"")]);
    command.arg(std::env::current_exe().unwrap());
    command
}
