//! Every number that trades time against the size of a kernel or the quality of an answer.
//!
//! None of them decides whether a result is right. Work is counted in row entries read, or the
//! like, and never in seconds, so that results repeat.

pub mod branching;
pub mod certifying;
pub mod plexes;
mod reducing;
pub mod remote;
mod searching;

pub use reducing::*;
pub use searching::*;

/// The work between two looks at the clock: about a millisecond's.
pub const TURN: usize = 1 << 18;
/// A component with this many vertices outgrows the cache.
pub const LEAST_RENUMBERED: usize = 1 << 15;
