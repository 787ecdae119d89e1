//! Exact search, local search and lower bounds on graphs with capacities.
//!
//! Everything here counts the vertices that are kept, so a bound is an upper `limit` on them.
//! Long work is cut into turns of about a millisecond, counted in steps and not by the clock.

mod bound;
mod cliques;
mod exact;
mod local;
mod part;
mod portfolio;
mod problem;
mod program;
mod rotation;
#[cfg(test)]
mod tests;

pub(crate) use exact::Bits;
pub use exact::{Outcome, exact_limit, largest_kept};
pub use part::Part;
pub use portfolio::Search;
pub use problem::{Problem, size};
pub use program::{Program, integer_program};
