//! Vertex cover as MaxSAT: a kept vertex in each clique of a partition.
//! docs/internals/cover.md describes it.

mod oll;
mod record;
mod sat;
#[cfg(test)]
mod tests;
mod totalizer;

pub use oll::Oll;
pub use record::{Literal, Record};
pub use sat::Meter;
