//! The solver: it reduces, and then one scheduler gives slices of counted work to the methods.
//!
//! Everything here counts the weight that is kept, so a bound is an upper one.
//!
//! | file | job |
//! |---|---|
//! | `solver.rs` | the whole job, a round at a time |
//! | `views.rs` | the input, its kernels and their components, each with a solution and a bound |
//! | `scheduler.rs` | which method works next, and for how long |
//! | `method.rs`, `methods/` | what a method sees and may do; the table of methods |
//! | `certify.rs` | a run that ends in a proof for VeriPB |
//! | `external.rs` | the port for outside engines |
//! | `remote/` | one search on many workers, in tasks of plain data |

mod bound;
mod certify;
mod component;
mod coroutine;
mod external;
mod first_look;
mod limits;
mod metering;
mod method;
mod methods;
mod options;
mod outlook;
mod pool;
mod program;
pub mod remote;
mod round;
mod scheduler;
mod solver;
mod stats;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod views;

pub use bound::{Bound, Contradiction, Evidence};
pub use certify::Certify;
pub use external::Task;
pub use limits::{Limits, Status};
pub use options::{OptionError, OptionInfo, Options};
pub use program::{Program, integer_program};
pub use solver::{Observer, Outcome, SolveError, Solver};
pub use stats::MethodStats;
pub(crate) use stats::Stats;
