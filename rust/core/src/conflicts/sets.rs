//! The graph in which each of some sets is a clique.
//!
//! It is built row by row, so a pair that shares many sets takes memory once.

use crate::graph::{BuildError, Graph, MAX_EDGES, NONE, Vertex};
use crate::memory::has_room;
use crate::watch::{Pace, Stopped};

/// Set `i` holds `members[offsets[i]..offsets[i + 1]]`.
#[derive(Clone, Copy)]
pub struct Sets<'a> {
    pub offsets: &'a [u32],
    pub members: &'a [Vertex],
}

impl<'a> Sets<'a> {
    /// Whether the offsets cut `members` into sets of vertices below `num_vertices`.
    pub fn fit(self, num_vertices: usize) -> bool {
        self.offsets.is_sorted()
            && self.offsets.last().map(|&end| end as usize) == Some(self.members.len())
            && self.members.iter().all(|&v| (v as usize) < num_vertices)
    }

    fn set(self, index: u32) -> &'a [Vertex] {
        let index = index as usize;
        &self.members[self.offsets[index] as usize..self.offsets[index + 1] as usize]
    }

    pub fn graph(self, num_vertices: usize, pace: &mut Pace) -> Result<Graph, BuildError> {
        let indices = 0..self.offsets.len() as u32 - 1;
        let memberships = indices.flat_map(|i| self.set(i).iter().map(move |&v| (v, i)));
        let mut memberships: Vec<(Vertex, u32)> = memberships.collect();
        memberships.sort_unstable();
        memberships.dedup();

        let mut offsets = vec![0u32; num_vertices + 1];
        let mut arcs = 0;
        self.for_each_row(&memberships, num_vertices, pace, |v, row| {
            offsets[v as usize + 1] = row.len() as u32;
            arcs += row.len();
            (arcs <= 2 * MAX_EDGES)
                .then_some(())
                .ok_or(BuildError::TooLarge)
        })?;
        if !has_room(4 * arcs as u64) {
            return Err(BuildError::OutOfMemory);
        }
        (0..num_vertices).for_each(|v| offsets[v + 1] += offsets[v]);
        let mut targets = Vec::with_capacity(arcs);
        self.for_each_row(&memberships, num_vertices, pace, |_, row| {
            row.sort_unstable();
            targets.extend_from_slice(row);
            Ok(())
        })?;
        Ok(Graph::from_rows(offsets, targets))
    }

    /// Gives each vertex of a set its neighbours, in no order.
    fn for_each_row(
        self,
        memberships: &[(Vertex, u32)],
        num_vertices: usize,
        pace: &mut Pace,
        mut visit: impl FnMut(Vertex, &mut [Vertex]) -> Result<(), BuildError>,
    ) -> Result<(), BuildError> {
        let (mut last_seen_by, mut row) = (vec![NONE; num_vertices], Vec::new());
        for own in memberships.chunk_by(|a, b| a.0 == b.0) {
            let v = own[0].0;
            last_seen_by[v as usize] = v;
            row.clear();
            for set in own.iter().map(|&(_, index)| self.set(index)) {
                pace.spend(set.len())
                    .map_err(|Stopped| BuildError::Interrupted)?;
                let is_new = |u: &Vertex| std::mem::replace(&mut last_seen_by[*u as usize], v) != v;
                row.extend(set.iter().copied().filter(is_new));
            }
            visit(v, &mut row)?;
        }
        Ok(())
    }
}
