//! Kernels and solvers for Bounded-Degree Vertex Deletion: delete the fewest vertices so that no
//! degree exceeds `d`.

mod budgets;
pub mod conflicts;
pub mod decomposition;
pub mod exact;
pub mod graph;
pub mod kplex;
pub mod matching;
pub mod memory;
pub mod optima;
pub mod problem;
pub mod reduce;
pub mod search;
#[cfg(test)]
mod testing;
pub mod threads;
pub mod watch;

pub use graph::{Graph, NONE, Vertex};
pub use problem::{Capacities, Problem, Weight};
pub use watch::{Interrupted, Watch};
