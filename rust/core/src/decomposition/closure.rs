//! Steps 2 to 6: match X into Y, improve the packing while the matching beats it, and take as C′
//! and I′ what alternating paths reach from the untagged vertices.

use super::{Side, State};
use crate::graph::Vertex;
use crate::watch::Watch;

impl State<'_> {
    /// Steps 2 and 3. Returns Y, all of it untagged.
    pub(super) fn split_by_packing(&mut self) -> Vec<Vertex> {
        let mut untagged = Vec::new();
        for v in self.graph.vertices() {
            if self.packing.is_packed(v) {
                self.matching.add_centre(v, self.d + 1);
            } else if self.packing.is_spare(v) {
                self.matching.add_leaf(v);
                untagged.push(v);
            }
        }
        untagged
    }

    /// Steps 4 to 6, from the given vertices of Y. Returns false if `watch` expired.
    pub(super) fn find_closure(&mut self, untagged: &mut Vec<Vertex>, watch: &Watch) -> bool {
        loop {
            if !self.matching.maximize(self.graph, untagged, watch) {
                return false;
            }
            if self.matching.num_full() <= self.packing.num_stars() {
                break;
            }
            self.adopt_full_stars();
            *untagged = self.split_by_packing();
        }
        self.crown.clear();
        self.crown.extend_from_slice(self.matching.reached());
        self.inner.clone_from(untagged);
        for &x in &self.crown {
            self.side[x as usize] = Side::Forced;
            self.inner.extend(self.matching.leaves(x));
        }
        let side = &mut self.side;
        self.inner.retain(|&y| {
            std::mem::replace(&mut side[y as usize], Side::Discarded) != Side::Discarded
        });
        true
    }

    /// Step 5.
    fn adopt_full_stars(&mut self) {
        let mut stars = Vec::new();
        for x in self.graph.vertices() {
            if self.matching.is_centre(x) && !self.matching.is_short(x) {
                self.matching.write_star(x, &mut stars);
            }
        }
        self.packing.replace(&stars);
        // The paper omits this. Without it Y can hold a vertex of degree above d, and the answer
        // is wrong.
        self.packing.extend(self.graph);
        self.matching.clear();
    }
}
