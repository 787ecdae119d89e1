//! Exact methods for small or narrow problems, for the rules, the bounds and `solve` alike.
//!
//! | method | suits |
//! |---|---|
//! | [`branch`] | up to several hundred vertices, with sets as bits |
//! | [`sweep`] | any number of vertices that have a [`narrow_order`] |
//! | [`eliminate`] | any number of vertices, if the treewidth is small |

mod bits;
mod bounded;
mod clique_bound;
mod elimination;
mod independent;
mod measure;
mod order;
mod packing_bound;
mod sharing_bound;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use bits::Bits;
pub use elimination::{Plan, eliminate, eliminate_in_order};
pub use order::narrow_order;
pub use sweep::sweep;

use crate::problem::{Problem, Weight};
use crate::watch::Pace;
use packing_bound::PackingBound;
use sharing_bound::SharingBound;

pub struct Outcome {
    /// The best solution found, if any keeps more than the weight to beat.
    pub kept: Option<Vec<bool>>,
    /// Whether it is proved that no solution keeps more.
    pub finished: bool,
}

/// The most vertices that [`branch`] accepts in a problem of this kind.
pub fn branching_limit(problem: &Problem) -> usize {
    if problem.is_vertex_cover() { 1024 } else { 512 }
}

/// Searches for the best solution that keeps more than `beat`, until `pace` stops it.
///
/// It reduces, bounds and splits into components at each node. It recurses, but the limit on the
/// number of vertices bounds its depth. Only a pinned vertex may have a negative weight.
pub fn branch(problem: &Problem, beat: Weight, pace: &mut Pace) -> Outcome {
    let search = match problem.num_vertices() {
        n if n > branching_limit(problem) => {
            return Outcome {
                kept: None,
                finished: false,
            };
        }
        0..=64 => search::<1>,
        65..=128 => search::<2>,
        129..=256 => search::<4>,
        257..=512 => search::<8>,
        _ => search::<16>,
    };
    Outcome {
        kept: search(problem, beat, pace),
        finished: !pace.has_stopped(),
    }
}

fn search<const W: usize>(problem: &Problem, beat: Weight, pace: &mut Pace) -> Option<Vec<bool>> {
    let order = problem.by_pressure();
    let mut rank = vec![0; order.len()];
    for (index, &v) in order.iter().enumerate() {
        rank[v as usize] = index;
    }
    let ranks = |vertices: &[u32]| vertices.iter().map(|&u| rank[u as usize]).collect();
    let row = |&v| ranks(problem.graph.neighbors(v));
    let rows: Vec<Bits<W>> = order.iter().map(row).collect();
    let room = |&v| problem.capacity(v).min(problem.graph.degree(v) as u32) as i32;
    let rooms = || order.iter().map(room).collect();
    let pinned = ranks(&problem.pinned);
    let count = beat.clamp(-1, order.len() as Weight) as i32;
    let kept = if problem.weights.is_some() {
        let bound = SharingBound::new(order.iter().map(|&v| problem.weight(v)).collect());
        let beat = beat.clamp(Weight::MIN / 4, Weight::MAX / 4);
        bounded::best(&rows, rooms(), pinned, bound, beat, pace)
    } else if problem.is_vertex_cover() && problem.pinned.is_empty() {
        independent::largest(rows, count, pace)
    } else {
        let bound = PackingBound::new(rows.len());
        bounded::best(&rows, rooms(), pinned, bound, count, pace)
    }?;
    Some(rank.iter().map(|&index| kept.contains(index)).collect())
}
