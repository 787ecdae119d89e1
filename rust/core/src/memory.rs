//! Asks before memory is taken, because an allocation that fails aborts the process.
//!
//! Each stage first asks for its [`Need`]. What grows later is caught by the `Watch`, which looks
//! for some spare room whenever it polls.

use std::fs::read_to_string;
use std::hint::black_box;

/// Requests below this are not worth a look at the system.
const SMALL: u64 = 4 << 20;
/// Is always left over: for small requests, and for what is taken between two polls.
const SPARE: u64 = 48 << 20;
/// The C library gives each thread 64 MiB of addresses. With this much room, the sixth that is
/// added to each request covers those of eight.
const ROOM_FOR_THREADS: u64 = 4 << 30;

/// The bytes that a stage may take: somewhat over the highest peak seen on paths, grids, cliques
/// and random graphs. tests/test_memory.py fails if one is far too low.
#[derive(Clone, Copy)]
pub struct Need {
    vertex: u64,
    edge: u64,
    component: u64,
}

impl Need {
    /// A copy of a graph, or a few words for each of its vertices.
    pub const COPY: Self = Self::new(16, 16, 0);
    pub const BUILD: Self = Self::new(4, 14, 0);
    /// The decomposition, a matching or a packing.
    pub const MATCH: Self = Self::new(56, 8, 0);
    pub const PLEX: Self = Self::new(48, 20, 0);
    /// An instance, and the rules that take constant time.
    pub const SETTLE: Self = Self::new(100, 8, 0);
    /// The same, with weights or capacities that differ.
    pub const SETTLE_UNEVEN: Self = Self::new(180, 8, 0);
    /// All other rules and the export, for what is then left.
    pub const REDUCE: Self = Self::new(280, 56, 0);
    /// The model of a proof, and its kernel.
    pub const PROVE: Self = Self::new(400, 120, 0);
    pub const SPLIT: Self = Self::new(100, 12, 400);
    pub const SEARCH: Self = Self::new(260, 16, 800);

    const fn new(vertex: u64, edge: u64, component: u64) -> Self {
        Self {
            vertex,
            edge,
            component,
        }
    }

    pub fn of_size(self, vertices: usize, edges: usize) -> u64 {
        (self.vertex.saturating_mul(vertices as u64)).saturating_add(self.edge * edges as u64)
    }

    /// What a vertex pays at most for its component, which has more vertices than it has neighbours.
    pub fn share(self, degree: usize) -> u64 {
        self.component.div_ceil(degree as u64 + 1)
    }
}

/// Whether `bytes` more, an exact figure, can be allocated and used.
pub fn has_room(bytes: u64) -> bool {
    if cfg!(fuzzing) {
        return bytes < SMALL;
    }
    // Linux grants more than it has, and kills the process that then uses it.
    bytes < SMALL || (linux_free().is_none_or(|free| bytes <= free) && can_allocate(bytes))
}

/// Whether an estimate of `bytes` can be allocated. It may well be more than the machine has.
pub fn allows(bytes: u64) -> bool {
    bytes < SMALL || can_allocate(bytes)
}

/// As [`allows`], but it always looks.
pub fn can_allocate(bytes: u64) -> bool {
    let bytes = bytes.saturating_add(bytes / 6 + SPARE);
    match below_limits() {
        Some(room) => bytes <= room,
        None => can_reserve(bytes) || linux_overcommits(),
    }
}

pub fn allows_threads() -> bool {
    below_limits().is_none_or(|room| room >= ROOM_FOR_THREADS)
}

fn can_reserve(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let reserved = usize::try_from(bytes).is_ok_and(|len| probe.try_reserve_exact(len).is_ok());
    black_box(probe);
    reserved
}

fn number_after(key: &str, text: &str) -> Option<u64> {
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    value.split_whitespace().next()?.parse().ok()
}

/// What `ulimit -v` and `-d` leave on Linux. Probing so near a limit would starve other threads.
fn below_limits() -> Option<u64> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let room = |(limit, used)| {
        let limit = number_after(limit, &limits)?;
        let used = number_after(used, &read_to_string("/proc/self/status").ok()?)?;
        Some(limit.saturating_sub(used << 10))
    };
    let kinds = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ];
    kinds.into_iter().filter_map(room).min()
}

/// Then it refuses only a single request for more than the machine has.
fn linux_overcommits() -> bool {
    read_to_string("/proc/sys/vm/overcommit_memory").is_ok_and(|mode| mode.trim() != "2")
}

fn linux_free() -> Option<u64> {
    let meminfo = read_to_string("/proc/meminfo").ok()?;
    let kibibytes = |key| number_after(key, &meminfo);
    let free = (kibibytes("MemAvailable:")? + kibibytes("SwapFree:").unwrap_or(0)) << 10;
    let container_limits = ["memory.max", "memory/memory.limit_in_bytes"].map(|file| {
        let limit = read_to_string(format!("/sys/fs/cgroup/{file}")).ok()?;
        limit.trim().parse().ok()
    });
    Some(container_limits.into_iter().flatten().fold(free, u64::min))
}
