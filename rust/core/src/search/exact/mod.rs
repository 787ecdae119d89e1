//! Branch and bound on bitsets, for problems of up to several hundred vertices.
//!
//! Both searches reduce, bound and split into components at each node. They recurse, but the
//! limit on the number of vertices bounds their depth.

mod bits;
mod bounded;
mod clique_bound;
mod independent;
mod packing_bound;

use super::Problem;
pub(crate) use bits::Bits;

pub struct Outcome {
    /// The best solution found, if any keeps more vertices than the number to beat.
    pub kept: Option<Vec<bool>>,
    /// Whether it is proved that no solution keeps more.
    pub finished: bool,
}

/// The most vertices that [`largest_kept`] accepts in a problem of this kind.
pub fn exact_limit(problem: &Problem) -> usize {
    if problem.is_vertex_cover() { 1024 } else { 512 }
}

/// Searches for the largest solution that keeps more than `beat` vertices.
///
/// `proceed` is asked after each fixed amount of work, about a millisecond's worth.
pub fn largest_kept(problem: &Problem, beat: usize, proceed: &mut dyn FnMut() -> bool) -> Outcome {
    let search = match problem.num_vertices() {
        n if n > exact_limit(problem) => {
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
    let mut meter = Meter {
        proceed,
        work: 0,
        stopped: false,
    };
    let kept = search(problem, beat.min(problem.num_vertices()) as i32, &mut meter);
    Outcome {
        kept,
        finished: !meter.stopped,
    }
}

fn search<const W: usize>(problem: &Problem, beat: i32, meter: &mut Meter) -> Option<Vec<bool>> {
    let order = problem.by_pressure();
    let mut rank = vec![0; order.len()];
    for (index, &v) in order.iter().enumerate() {
        rank[v as usize] = index;
    }
    let row = |&v| {
        problem
            .graph
            .neighbors(v)
            .iter()
            .map(|&u| rank[u as usize])
            .collect()
    };
    let rows: Vec<Bits<W>> = order.iter().map(row).collect();
    let kept = if problem.is_vertex_cover() {
        independent::largest(rows, beat, meter)
    } else {
        let capacities = order.iter().map(|&v| problem.capacity(v) as i32).collect();
        bounded::largest(&rows, capacities, beat, meter)
    }?;
    Some(rank.iter().map(|&index| kept.contains(index)).collect())
}

/// Counts work, so that a search that is given a number of turns always ends at the same node.
struct Meter<'a> {
    proceed: &'a mut dyn FnMut() -> bool,
    work: i32,
    stopped: bool,
}

impl Meter<'_> {
    const VERTICES_PER_TURN: i32 = 6000;

    /// Charges for a node with that many undecided vertices, and says whether to go on.
    fn visit(&mut self, vertices: i32) -> bool {
        self.work += vertices;
        if self.work >= Self::VERTICES_PER_TURN && !self.stopped {
            self.work = 0;
            self.stopped = !(self.proceed)();
        }
        !self.stopped
    }
}
