//! Kernels and solvers for Bounded-Degree Vertex Deletion: delete the fewest vertices so that no
//! degree exceeds `d`.

mod budgets;
mod cliques;
pub mod conflicts;
mod cpu;
pub mod decomposition;
pub mod exact;
pub mod graph;
pub mod kplex;
mod local;
pub mod lp;
pub mod matching;
mod maxsat;
pub mod memory;
pub mod optima;
pub mod problem;
pub mod reduce;
pub mod solve;
#[cfg(test)]
mod testing;
pub mod threads;
pub mod watch;

pub use graph::{Graph, NONE, Vertex};
pub use problem::{Capacities, Problem, ProblemError, Weight};
pub use reduce::kernelize;
pub use solve::{Limits, Observer, Options, Outcome, Solver, Status};
pub use watch::{Interrupted, Watch};
