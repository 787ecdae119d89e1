//! The numbers of a search on many workers. Seconds are those of counted work.

/// The slice of a task while workers are short of subproblems, and otherwise.
pub const SHORT_SLICE: f64 = if cfg!(test) { 1e-7 } else { 0.02 };
pub const LONG_SLICE: f64 = 25.0 * SHORT_SLICE;
/// A slice is at most this share of the work so far of each worker.
pub const SLICE_PER_WORK: f64 = 0.25;
/// About what the caller takes to send a task.
pub const SECONDS_PER_TASK: f64 = SHORT_SLICE / 20.0;
/// The first slice of all methods on a component. They double, up to the second.
pub const SEARCH_SLICES: [f64; 2] = [5.0 * SHORT_SLICE, 50.0 * SHORT_SLICE];

/// So many tasks are out for each worker, so that none waits for its next.
pub const TASKS_PER_WORKER: usize = 2;
/// A worker is taken to be gone if others have given so many answers each since its last.
pub const SILENT_ROUNDS: usize = 64;
/// What is left of a tree is cut into so many subproblems for each worker.
pub const SUBPROBLEMS_PER_WORKER: f64 = 8.0;
/// The most subproblems that a task makes, and the most small ones that it takes.
pub const MOST_PARTS: usize = 32;

/// The work of a tree for each unit of the other methods': the least, and while its end is near,
/// for each worker. As in one process, a wide gap multiplies that.
pub const LEAST_TREE_RATIO: f64 = 0.25;
pub const NEAR_TREE_RATIO: f64 = 4.0;
pub const WIDE_GAP_FACTOR: f64 = 8.0;
