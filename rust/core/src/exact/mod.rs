//! Exact methods for small or narrow problems, for the rules, the bounds and `solve` alike.
//!
//! | method | suits |
//! |---|---|
//! | [`Tree`], or [`branch`] in one call | small problems, and dense ones of thousands of vertices |
//! | [`Forest`] | the same, by orbits and on several threads |
//! | [`sweep`] | any number of vertices that have a [`narrow_order`] |
//! | [`eliminate`] | any number of vertices, if the treewidth is small |

mod bits;
mod elimination;
mod forest;
mod orbital;
mod order;
mod packing;
mod sweep;
mod symmetry;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use bits::Bits;
pub use elimination::{Plan, eliminate, eliminate_in_order};
pub use forest::{Forest, Lane};
pub use order::narrow_order;
pub use packing::Subproblem;
pub use sweep::sweep;
pub use tree::{Matrix, Progress, Tree};

use crate::problem::{Problem, Weight};
use crate::watch::Pace;

/// About the work of one node of a [`Tree`] on a small sparse problem, for each of its vertices.
pub const NODE_WORK: usize = 16;

pub struct Outcome {
    /// The best solution found, if any keeps more than the weight to beat.
    pub kept: Option<Vec<bool>>,
    /// Whether it is proved that no solution keeps more.
    pub finished: bool,
}

/// Runs a [`Tree`] for the best solution that keeps more than `beat`, until `pace` stops it.
pub fn branch(problem: &Problem, beat: Weight, pace: &mut Pace) -> Outcome {
    /// Short, since a pace may have a budget of a few nodes.
    const SLICE: usize = 1 << 10;

    let (mut kept, mut finished) = (None, false);
    if problem.num_vertices() <= Tree::MOST_VERTICES {
        let mut tree = Tree::new(problem);
        while !finished && !pace.has_stopped() {
            let progress = tree.advance(beat, SLICE);
            (kept, finished) = (progress.kept.or(kept), progress.finished);
            _ = pace.spend(progress.work);
        }
    }
    Outcome { kept, finished }
}
