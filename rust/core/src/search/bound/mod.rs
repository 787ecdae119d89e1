//! Limits on the kept vertices from a partition: no solution keeps more of a block than the block
//! could keep alone.

mod merging;
mod packing;

pub use merging::Merging;
pub use packing::pack;

use crate::graph::Vertex;

/// Vertices of which no solution keeps more than `limit`.
#[derive(Default)]
pub struct Block {
    pub vertices: Vec<Vertex>,
    pub limit: usize,
}
