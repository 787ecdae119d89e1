//! Vertex cover as MaxSAT: a kept vertex in each clique of a partition.
//! docs/internals/cover.md describes it.

mod oll;
mod sat;
#[cfg(test)]
mod tests;
mod totalizer;

pub use oll::Oll;
pub use sat::Meter;
