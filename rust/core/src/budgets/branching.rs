//! The numbers of branch and bound as a method of the solver.

use super::TURN;

/// It takes a larger component only if one pair in so many is an edge.
pub const MOST_SPARSE_VERTICES: usize = 1024;
pub const PAIRS_PER_EDGE: usize = 8;
/// With a higher mean degree, the rules cost much and seldom apply.
pub const DENSE_DEGREE: usize = 128;
/// It then has a first look before them, of so many passes: the fewer, unless this share is done.
pub const FIRST_LOOK_PASSES: [usize; 2] = [16, 64];
pub const FIRST_LOOK_SHARE: f64 = 1e-3;
/// Up to this mean degree, a weighted vertex cover also gets a tree that no rule has folded.
pub const UNFOLDED_DEGREE: usize = 6;
/// Threads that share a search each get so many trees, so that they seldom run out.
pub const TREES_PER_LANE: usize = 4;
/// The work of each tree between two splits, where many are wanted at once.
pub const WORK_BETWEEN_SPLITS: usize = if cfg!(test) { 1 } else { TURN / 128 };

/// The factor on its share while it expects to end within so many seconds, plus so many times its
/// work so far. The factor falls as the end moves away, down to the least.
pub const NEAR_HOPE: f64 = 16.0;
pub const NEAR: [f64; 2] = [1.0, 30.0];
pub const LEAST_HOPE: f64 = 0.25;
/// A gap of this part of the solution shows that the other bounds are of no use, and the factor is
/// then as follows. It starts low, since a better solution from local search may save most of the tree.
pub const WIDE_GAP: f64 = 0.25;
pub const ALONE_HOPE: f64 = 128.0;
pub const ALONE_NEAR: [f64; 2] = [0.1, 3.0];
pub const LEAST_ALONE_HOPE: f64 = 1.0;

/// Symmetries are sought up to this size, after this much work and this much for each end of an edge.
pub const MOST_SYMMETRIC_VERTICES: usize = 2048;
pub const WORK_BEFORE_ORBITS: usize = 4 * TURN;
pub const WORK_BEFORE_ORBITS_PER_END: usize = 16;
/// Branching goes by orbits if they have this mean size, and down to so many members.
pub const LEAST_MEAN_ORBIT: f64 = 1.4;
pub const ORBITAL_DEPTH: usize = 5;
/// The work on a subproblem before its symmetries are sought.
pub const BRIEF_WORK: usize = if cfg!(test) { 16 } else { TURN };
/// The most passes over a graph in which they are sought, and the most work.
pub const SYMMETRY_PASSES: usize = 4000;
pub const SYMMETRY_WORK: usize = 128 * TURN;
