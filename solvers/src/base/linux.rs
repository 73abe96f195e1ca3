//! The memory that Linux will let this process use, on the machine and in its control groups.
//!
//! Slurm, systemd and containers put a process in a group, and limit that group or one above it.

use alloc::string::String;
use alloc::vec::Vec;
use std::path::{Path, PathBuf};

/// Reads a file of `/proc` or `/sys`.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// What is left under each kind of limit.
struct Room {
    memory: u64,
    swap: u64,
    /// Version 1 limits memory and swap together.
    both: u64,
}

#[cfg_attr(debug_assertions, inline)]
pub(super) fn free_memory(read: Files<'_>) -> Option<u64> {
    let report = read(Path::new("/proc/meminfo"))?;
    let mut room = Room {
        memory: number_after(&report, "MemAvailable:")? * 1024,
        swap: number_after(&report, "SwapFree:").unwrap_or(0) * 1024,
        both: u64::MAX,
    };

    // Version 2 has no swappiness of its own.
    let machine_swaps = read(Path::new("/proc/sys/vm/swappiness"))
        .is_none_or(|swappiness| swappiness.trim() != "0");
    for (mount, group) in groups(read) {
        for folder in group.ancestors().take_while(|folder| folder.starts_with(&mount)) {
            room.limit_by(&|name| read(&folder.join(name)), machine_swaps);
        }
    }
    Some(room.memory.saturating_add(room.swap).min(room.both))
}

/// The bytes that this process holds. Mapped files do not count, since the kernel can drop their pages.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn own_memory(read: Files<'_>) -> u64 {
    let status = read(Path::new("/proc/self/status")).unwrap_or_default();
    ["RssAnon:", "VmSwap:"]
        .into_iter()
        .filter_map(|label| number_after(&status, label))
        .sum::<u64>()
        * 1024
}

#[cfg_attr(debug_assertions, inline)]
fn number_after(text: &str, label: &str) -> Option<u64> {
    let mut lines = text.lines().map(str::split_whitespace);
    lines.find_map(|mut words| (words.next()? == label).then(|| words.next())?)?.parse().ok()
}

impl Room {
    /// Takes the files of one group, of either version.
    #[cfg_attr(debug_assertions, inline)]
    fn limit_by(&mut self, read: &dyn Fn(&str) -> Option<String>, machine_swaps: bool) {
        let number = |name: &str| read(name)?.trim().parse::<u64>().ok();
        let statistics = read("memory.stat").unwrap_or_default();
        let statistic = |label: &str| number_after(&statistics, label);

        // The kernel drops cached files before it kills. Version 1 counts the groups below in `total_`.
        let sum = |labels: [&str; 2]| labels.into_iter().filter_map(statistic).sum::<u64>();
        let cached = sum(["active_file", "inactive_file"])
            .max(sum(["total_active_file", "total_inactive_file"]));
        let left = |limit: Option<u64>, used: &str, freeable: u64| {
            limit.map_or(u64::MAX, |limit| {
                limit.saturating_sub(number(used).unwrap_or(0).saturating_sub(freeable))
            })
        };

        // Version 1 also tells the least limit of the groups above, which may not be mounted. It writes "no
        // limit" as a number near 2^63.
        let version_1_limit = |file: &str, label: &str| {
            number(file).into_iter().chain(statistic(label)).min().filter(|&limit| limit < 1 << 62)
        };
        let version_1 = version_1_limit("memory.limit_in_bytes", "hierarchical_memory_limit");
        let with_swap = version_1_limit("memory.memsw.limit_in_bytes", "hierarchical_memsw_limit");
        let version_2 = number("memory.max");

        self.memory = self.memory.min(left(version_1, "memory.usage_in_bytes", cached));
        self.memory = self.memory.min(left(version_2, "memory.current", cached));
        self.swap = self.swap.min(left(number("memory.swap.max"), "memory.swap.current", 0));
        self.both = self.both.min(left(with_swap, "memory.memsw.usage_in_bytes", cached));

        // With a swappiness of 0, a group that reaches its limit is killed and not swapped out.
        let swaps = number("memory.swappiness").map_or(machine_swaps, |swappiness| swappiness > 0);
        if !swaps && version_1.or(version_2).is_some() {
            self.swap = 0;
        }
    }
}

/// For each mount that shows limits on this process's memory, where it is and the folder of the process's group.
#[cfg_attr(debug_assertions, inline)]
fn groups(read: Files<'_>) -> Vec<(PathBuf, PathBuf)> {
    let memberships = read(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let mounts = read(Path::new("/proc/self/mountinfo")).unwrap_or_default();
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let unescaped = |path: &str| PathBuf::from(path.replace("\\040", " "));

    let mut groups = Vec::new();
    for (kind, usual_mount) in [("cgroup2", "/sys/fs/cgroup"), ("cgroup", "/sys/fs/cgroup/memory")]
    {
        let is_version_1 = kind == "cgroup";
        let own = memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let is_ours =
                if is_version_1 { has_memory(controllers) } else { controllers.is_empty() };
            is_ours.then_some(path)
        });
        let own = Path::new(own.unwrap_or("/"));

        // A mount shows the tree from some group down. A container may have only its own part mounted.
        let root_and_mount = |line: &str| {
            let (place, system) = line.split_once(" - ")?;
            let mut place = place.split(' ').skip(3);
            let mut system = system.split(' ');
            let is_ours = system.next()? == kind && (!is_version_1 || has_memory(system.nth(1)?));
            is_ours.then_some((unescaped(place.next()?), unescaped(place.next()?)))
        };
        let mut mounted: Vec<_> = mounts.lines().filter_map(root_and_mount).collect();
        if mounted.is_empty() {
            mounted.push(("/".into(), usual_mount.into()));
        }

        // In a namespace, no root may match the group's path. The mounts then start at the group itself.
        let is_matched = mounted.iter().any(|(root, _)| own.starts_with(root));
        for (root, mount) in mounted {
            match own.strip_prefix(root) {
                Ok(below) => groups.push((mount.clone(), mount.join(below))),
                Err(_) if !is_matched => groups.push((mount.clone(), mount)),
                Err(_) => {}
            }
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    const MACHINE: (&str, &str) = ("/proc/meminfo", "MemAvailable: 1000 kB\nSwapFree: 100 kB\n");

    fn free(files: &[(&str, &str)]) -> Option<u64> {
        free_memory(&|path| {
            files
                .iter()
                .chain([&MACHINE])
                .find(|(name, _)| path == Path::new(name))
                .map(|&(_, text)| text.into())
        })
    }

    #[test]
    fn without_a_limit_the_machine_decides() {
        assert_eq!(free(&[("/sys/fs/cgroup/memory.max", "max\n")]), Some(1100 * 1024));
        assert_eq!(free(&[("/proc/meminfo", "")]), None);
    }

    #[test]
    fn slurm_limits_a_group_above_the_process_and_forbids_swap() {
        let files = [
            ("/proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("/proc/self/mountinfo", "3 2 0:9 / /mnt/c\\040g rw shared:4 - cgroup2 cgroup2 rw\n"),
            ("/mnt/c g/slurm/job_7/step_0/memory.max", "max\n"),
            ("/mnt/c g/slurm/job_7/memory.max", "5000\n"),
            ("/mnt/c g/slurm/job_7/memory.current", "1000\n"),
            ("/mnt/c g/slurm/job_8/memory.max", "1\n"),
            ("/mnt/c g/slurm/memory.swap.max", "0\n"),
        ];
        assert_eq!(free(&files), Some(4000));
        assert_eq!(free(&files[..6]), Some(4000 + 100 * 1024));
    }

    #[test]
    fn a_container_has_used_most_of_its_limit_but_its_cache_is_free() {
        let files = [
            ("/proc/self/cgroup", "0::/\n"),
            ("/sys/fs/cgroup/memory.max", "9000\n"),
            ("/sys/fs/cgroup/memory.current", "8900\n"),
            ("/sys/fs/cgroup/memory.swap.max", "50\n"),
            ("/sys/fs/cgroup/memory.swap.current", "30\n"),
            ("/sys/fs/cgroup/memory.stat", "anon 8000\ninactive_file 600\nactive_file 300\n"),
        ];
        assert_eq!([free(&files[..5]), free(&files)], [Some(120), Some(1020)]);
    }

    #[test]
    fn version_1_tells_the_limit_of_a_group_that_is_not_mounted() {
        let files = |statistics: &'static str| {
            [
                ("/proc/self/cgroup", "4:memory:/pods/one\n"),
                ("/proc/self/mountinfo", "3 2 0:9 /pods/one /cg ro - cgroup cgroup rw,memory\n"),
                ("/cg/memory.limit_in_bytes", "9223372036854771712\n"),
                ("/cg/memory.usage_in_bytes", "1000\n"),
                ("/cg/memory.memsw.usage_in_bytes", "1100\n"),
                ("/cg/memory.stat", statistics),
            ]
        };

        assert_eq!(free(&files("hierarchical_memory_limit 5000\n")), Some(4000 + 100 * 1024));
        let both = "hierarchical_memory_limit 5000\nhierarchical_memsw_limit 6000\n";
        assert_eq!(free(&files(both)), Some(4900));
    }

    #[test]
    fn version_2_takes_the_swappiness_of_the_machine() {
        let never_swaps = ("/proc/sys/vm/swappiness", "0\n");
        assert_eq!(free(&[never_swaps, ("/sys/fs/cgroup/memory.max", "5000\n")]), Some(5000));
        assert_eq!(free(&[never_swaps]), Some(1100 * 1024));
    }

    #[test]
    fn a_mount_that_does_not_hold_the_process_is_passed_over() {
        let mounts =
            "3 2 0:9 /other /a rw - cgroup2 cgroup2 rw\n4 2 0:9 / /b rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("/proc/self/cgroup", "0::/job\n"),
            ("/proc/self/mountinfo", mounts),
            ("/a/memory.max", "1\n"),
            ("/b/job/memory.max", "5000\n"),
            ("/b/job/memory.swap.max", "0\n"),
        ];
        assert_eq!(free(&files), Some(5000));
    }

    #[test]
    fn version_1_limits_memory_and_swap_together() {
        let files = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc/job\n0::/\n"),
            ("/proc/self/mountinfo", "3 2 0:9 /docker/abc /cg ro - cgroup cgroup rw,memory\n"),
            ("/cg/job/memory.limit_in_bytes", "7000\n"),
            ("/cg/job/memory.usage_in_bytes", "3000\n"),
            ("/cg/job/memory.stat", "inactive_file 1\ntotal_inactive_file 500\n"),
            ("/cg/memory.memsw.limit_in_bytes", "8000\n"),
            ("/cg/memory.memsw.usage_in_bytes", "3200\n"),
            ("/cg/job/memory.swappiness", "0\n"),
        ];
        let free_with = |len: usize| free(&files[..len]).unwrap();
        assert_eq!([5, 7, 8].map(free_with), [4500 + 100 * 1024, 4800, 4500]);
    }
}
