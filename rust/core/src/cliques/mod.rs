//! Cliques for bounds: a solution keeps few members of each.

mod greedy;
mod partition;
mod regroup;
#[cfg(test)]
mod tests;

pub use greedy::{CliqueGrower, covering_cliques};
pub use partition::{Clique, Partitioning, total_price};
