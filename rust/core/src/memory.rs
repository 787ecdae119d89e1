//! Asks before a large allocation, because a failed one aborts the process.

use std::fs::read_to_string;
use std::hint::black_box;

/// Requests below this are not worth a look at the system.
const SMALL: u64 = 64 << 20;

/// Whether `bytes` more can be allocated and used.
pub fn has_room(bytes: u64) -> bool {
    if cfg!(fuzzing) {
        return bytes < SMALL / 16;
    }
    bytes < SMALL || (linux_limit().is_none_or(|limit| bytes <= limit) && can_reserve(bytes))
}

fn can_reserve(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let reserved = usize::try_from(bytes).is_ok_and(|len| probe.try_reserve_exact(len).is_ok());
    black_box(probe);
    reserved
}

/// Linux grants more than it has, and kills the process that then uses it.
fn linux_limit() -> Option<u64> {
    let meminfo = read_to_string("/proc/meminfo").ok()?;
    let kibibytes = |key: &str| -> Option<u64> {
        let value = meminfo.lines().find_map(|line| line.strip_prefix(key))?;
        value.split_whitespace().next()?.parse().ok()
    };
    let free = (kibibytes("MemAvailable:")? + kibibytes("SwapFree:").unwrap_or(0)) << 10;
    let container_limits = ["memory.max", "memory/memory.limit_in_bytes"].map(|file| {
        let limit = read_to_string(format!("/sys/fs/cgroup/{file}")).ok()?;
        limit.trim().parse().ok()
    });
    Some(container_limits.into_iter().flatten().fold(free, u64::min))
}
