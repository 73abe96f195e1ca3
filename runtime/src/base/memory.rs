//! Refusing work that would not fit in memory, before it starts.

use alloc::vec::Vec;

/// Whether this many bytes can be had now. Small allocations abort the program when they fail, so
/// work that makes many of them asks for their sum first.
pub(crate) fn has_room_for(bytes: u128) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve_exact(bytes).is_ok());
    // Or the compiler would drop the allocation, and take it to succeed.
    core::hint::black_box(&mut trial);
    granted && (bytes < 1 << 26 || available().is_none_or(|available| bytes <= available.into()))
}

/// Linux grants more than it has, and ends the program when that is used. So ask what is free, on
/// the machine and in the program's container.
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
fn available() -> Option<u64> {
    use std::fs::read_to_string;
    let number_after = |text: &str, label: &str| {
        text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let report = read_to_string("/proc/meminfo").ok()?;
    let swap = number_after(&report, "SwapFree:").unwrap_or(0) * 1024;
    let machine = number_after(&report, "MemAvailable:")? * 1024;
    let limits = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let container = limits.iter().find_map(|path| number_after(&read_to_string(path).ok()?, ""));
    Some(machine.min(container.unwrap_or(u64::MAX)) + swap)
}

#[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
fn available() -> Option<u64> {
    None
}
