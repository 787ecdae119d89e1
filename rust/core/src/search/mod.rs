//! The anytime search behind `solve`: local search, bounds and branching.
//!
//! Everything here counts the weight that is kept, so a bound is an upper `limit` on it.
//! `methods.rs` lists the methods, and `scheduler.rs` shares the cores among them.

mod bound;
mod branching;
mod buckets;
mod certificate;
mod cliques;
mod cover;
mod eliminating;
mod local;
mod merge;
mod method;
mod methods;
mod moves;
mod part;
mod portfolio;
mod program;
mod prover;
mod scheduler;
mod split;
mod start;
#[cfg(test)]
mod tests;

pub use certificate::Certificate;
pub use merge::merge;
pub use methods::method_names;
pub use part::Part;
pub use portfolio::Search;
pub use program::{Program, integer_program};
pub use prover::prove;
