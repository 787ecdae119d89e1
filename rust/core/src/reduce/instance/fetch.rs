//! Reading ahead in a large instance.
//!
//! A loop that branches on what it reads waits for one cache miss at a time. These loops do not
//! branch on it, so their misses overlap, and the real work then finds its data in the cache.

use std::hint::black_box;

use super::Instance;
use crate::graph::Vertex;

/// How many vertices to fetch for at a time.
pub const BATCH: usize = 64;
/// A longer row is read without help.
const ENTRIES: usize = 16;

impl Instance<'_> {
    #[inline]
    pub fn fetch_vertices(&self, vertices: impl Iterator<Item = Vertex>) {
        fetch(vertices.map(|v| self.degree(v) + u32::from(self.is_live(v))));
    }

    /// Fetches the rows of `vertices`, and what `read` reads for their entries.
    #[inline]
    pub(super) fn fetch_rows(&self, vertices: &[Vertex], read: impl Fn(Vertex) -> u32) {
        self.fetch_vertices(vertices.iter().copied());
        fetch(vertices.iter().map(|&v| *self.row(v).first().unwrap_or(&0)));
        let row = |&v: &Vertex| self.row(v).iter().take(ENTRIES);
        fetch(vertices.iter().flat_map(row).map(|&u| read(u)));
    }
}

#[inline]
fn fetch(words: impl Iterator<Item = u32>) {
    black_box(words.fold(0, u32::wrapping_add));
}
