//! Xiao's d-bounded decomposition (arXiv 1601.00164), step by step.
//!
//! | the paper | here |
//! |---|---|
//! | `decomposition`, Step 1 | `packing` |
//! | Steps 2 to 6, and `basic` | `closure`, on top of [`crate::matching`] |
//! | Steps 7 and 8 | `repair` |
//! | `BDD` | `rounds` |
//!
//! docs/internals/algorithm.md says where this departs from the printed text, and why.

mod closure;
mod packing;
mod repair;
mod rounds;
#[cfg(test)]
mod tests;

pub use packing::Packing;
pub use rounds::decompose;

use crate::graph::{Graph, Vertex};
use crate::matching::Matching;

/// The four sets of a d-bounded decomposition.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Side {
    /// J
    Rest = 0,
    /// C
    Forced = 1,
    /// I
    Discarded = 2,
    /// T
    Boundary = 3,
}

pub struct Decomposition {
    pub side: Vec<Side>,
    /// Runs of d + 2 vertices: a centre in C, then its leaves in I.
    pub stars: Vec<Vertex>,
    /// The last packing S, in runs of d + 2 vertices. It lies in G − C − I.
    pub packing: Vec<Vertex>,
}

/// What one round leaves to the next. X is the packed vertices, which are the matching's centres;
/// Y is the spare ones, which are its leaves.
struct State<'a> {
    graph: &'a Graph,
    d: u32,
    packing: Packing,
    matching: Matching,
    /// `Forced` and `Discarded` also mark the C′ and I′ of the round under way.
    side: Vec<Side>,
    /// For each vertex of Y, its neighbours outside C, C′ and I.
    degree: Vec<u32>,
    /// C′ and I′ as Step 6 found them; `side` says who is still a member.
    crown: Vec<Vertex>,
    inner: Vec<Vertex>,
    stars: Vec<Vertex>,
}
