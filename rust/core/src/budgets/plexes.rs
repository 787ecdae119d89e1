//! The numbers of the search for plexes.

use super::TURN;

/// A core is searched whole if it has at most so many vertices, or if one pair in so many is an
/// edge: where the other way is to cut out two steps around each root, and elsewhere. Its matrix then
/// takes no more room than its rows.
pub const SMALL_CORE: usize = 256;
pub const PAIRS_PER_EDGE: [usize; 2] = [5, 16];
/// It may be complemented if it has at most so many vertices, or one pair in so many is an edge.
pub const SMALL_COMPLEMENT: usize = 2048;
pub const PAIRS_PER_COMPLEMENTED_EDGE: usize = 5;
/// The tree has it alone for this much work, and this much more for each edge of the complement.
pub const EASY_WORK: usize = if cfg!(test) { 200 } else { 8 * TURN };
pub const EASY_WORK_PER_EDGE: usize = if cfg!(test) { 0 } else { 64 };
/// It goes on alone while it expects to end within so many times that.
pub const PATIENCE: f64 = 8.0;
/// The starts of the search by swaps, and its steps from each for each member of the plex.
pub const STARTS: usize = 32;
pub const STEPS_PER_MEMBER: usize = 16;
