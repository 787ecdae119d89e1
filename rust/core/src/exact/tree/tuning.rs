//! The numbers that choose between the tree's ways. None decides whether a result is right.

use crate::exact::packing::packable;

#[derive(Clone, Copy)]
pub struct Tuning {
    /// The highest mean degree of a sparse layer: at capacity 0, and otherwise.
    pub sparse_degree: [usize; 2],
    /// Within a dense layer, a sparse one also has at most one pair in so many in conflict.
    pub sparse_pairs: usize,
    /// With weights, propagation pays if at most one pair in so many conflicts.
    pub propagating_pairs: usize,
    /// A node is narrowed if its subtree is likely to take so many times the work of that.
    pub narrowing_gain: usize,
}

packable!([] Tuning { sparse_degree, sparse_pairs, propagating_pairs, narrowing_gain });

impl Default for Tuning {
    fn default() -> Self {
        Self {
            sparse_degree: [7, 12],
            sparse_pairs: 12,
            propagating_pairs: 8,
            narrowing_gain: 5,
        }
    }
}

/// With weights, propagation at a node ends once it has failed for so many vertices.
pub const WEIGHTED_FAILURES: i32 = 2;
/// In a sparse layer it is tried while the unspent prices are so many times the excess: without
/// weights, and with them.
pub const PRICES_OVER_EXCESS: [i32; 2] = [6, 60];
/// The root is planned again, for a better bound, after so much work for each word of its matrix.
pub const WORK_BETWEEN_BOUNDS: usize = 512;

pub fn narrowing_work(size: usize) -> usize {
    400 + 16 * size + size * size / 16
}

/// The words of a row. Each width takes time to compile, so the rare wide integers get fewer.
pub fn width_for(size: usize, has_narrow_integers: bool) -> usize {
    match (size.div_ceil(64), has_narrow_integers) {
        (..=1, true) => 1,
        (..=2, _) => 2,
        (..=4, true) => 4,
        (..=16, _) => 16,
        _ => 128,
    }
}
