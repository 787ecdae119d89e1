//! How bold the rules that add edges may be.
//!
//! Each added edge makes later steps rarer, and a solver slower. So the cheap steps are used up
//! first, and the costlier ones are let in level by level.

#[derive(Clone, Copy)]
pub struct Effort {
    /// The edges that may be added for each vertex that goes.
    pub edges_per_vertex: usize,
    /// The most vertices by which a trial may first grow the graph.
    pub growth: usize,
    /// Row entries that one trial may read. With none there are no trials.
    pub trial_work: usize,
    /// Whether a trial may go on with structions that leave as many vertices as before.
    pub sideways: bool,
}

#[rustfmt::skip]
pub const LEVELS: [Effort; 4] = [
    Effort { edges_per_vertex: 0, growth: 0, trial_work: 0, sideways: false },
    Effort { edges_per_vertex: 4, growth: 2, trial_work: 4_000, sideways: false },
    Effort { edges_per_vertex: 32, growth: 9, trial_work: 20_000, sideways: false },
    Effort { edges_per_vertex: 512, growth: 39, trial_work: 200_000, sideways: true },
];
