//! `BDD`: decompose what is left until a round discards nothing.
//!
//! The packing and the matching outlive a round and are mended where it removed vertices. The next
//! round starts from just the vertices that this left untagged, so a long chain of small rounds stays
//! linear. The last round always starts from every untagged vertex, as the size bound needs.

use super::{Decomposition, Packing, Side, State};
use crate::graph::{Graph, Vertex};
use crate::matching::Matching;
use crate::watch::Watch;

/// Decomposes `graph` less `deleted`, which joins C with no stars.
///
/// If `watch` expires, the result is the union of the rounds finished by then.
pub fn decompose(graph: &Graph, d: u32, deleted: &[Vertex], watch: &Watch) -> Decomposition {
    let mut state = State::new(graph, d.min(graph.num_vertices() as u32), deleted);
    let mut untagged = state.split_by_packing();
    let mut from_everywhere = true;
    while state.find_closure(&mut untagged, watch) {
        if !state.repair(watch) {
            state.abandon_round();
            break;
        }
        let progressed = state.remove_crown(&mut untagged);
        if (from_everywhere && !progressed) || watch.expired() {
            break;
        }
        from_everywhere = !progressed;
        if from_everywhere {
            untagged.extend(graph.vertices().filter(|&y| state.matching.is_free(y)));
        }
    }
    state.finish()
}

impl<'a> State<'a> {
    fn new(graph: &'a Graph, d: u32, deleted: &[Vertex]) -> Self {
        let n = graph.num_vertices();
        let mut packing = Packing::empty(n, d);
        let mut side = vec![Side::Rest; n];
        let mut degree: Vec<u32> = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        for &v in deleted {
            packing.remove(v, &mut Vec::new());
            side[v as usize] = Side::Forced;
            for &u in graph.neighbors(v) {
                degree[u as usize] -= 1;
            }
        }
        packing.extend(graph);
        Self {
            graph,
            d,
            packing,
            matching: Matching::new(n),
            side,
            degree,
            crown: Vec::new(),
            inner: Vec::new(),
            stars: Vec::new(),
        }
    }

    fn abandon_round(&mut self) {
        for &v in self.crown.iter().chain(&self.inner) {
            self.side[v as usize] = Side::Rest;
        }
    }

    /// Removes C′ and I′, and sets `untagged` to the vertices that this frees. False if I′ is empty.
    fn remove_crown(&mut self, untagged: &mut Vec<Vertex>) -> bool {
        untagged.clear();
        let side = &self.side;
        self.crown.retain(|&x| side[x as usize] == Side::Forced);
        self.inner.retain(|&y| side[y as usize] == Side::Discarded);
        let mut unpacked = Vec::new();
        for &x in &self.crown {
            self.matching.write_star(x, &mut self.stars);
            self.matching.remove_centre(x, |_| ());
            self.packing.remove(x, &mut unpacked);
        }
        for &y in &self.inner {
            self.matching.remove_leaf(y);
            self.packing.remove(y, &mut unpacked);
        }
        if self.d > 0 {
            for &y in &self.inner {
                for &t in self.graph.neighbors(y) {
                    self.degree[t as usize] -= 1;
                }
            }
        }
        unpacked.retain(|&v| self.packing.is_spare(v));
        self.repack(&unpacked, untagged);
        !self.inner.is_empty()
    }

    /// Step 1 again, near the vertices whose stars broke up.
    fn repack(&mut self, unpacked: &[Vertex], untagged: &mut Vec<Vertex>) {
        let mut packed = Vec::new();
        for &v in unpacked {
            packed.extend_from_slice(self.packing.try_centre(self.graph, v));
        }
        for &v in unpacked {
            for &u in self.graph.neighbors(v) {
                if !self.packing.is_spare(v) {
                    break;
                }
                packed.extend_from_slice(self.packing.try_centre(self.graph, u));
            }
        }
        for &v in &packed {
            if self.matching.is_leaf(v) {
                self.matching.remove_leaf(v);
                self.matching.add_centre(v, self.d + 1);
            }
        }
        for &v in unpacked.iter().filter(|&&v| self.packing.is_spare(v)) {
            self.matching.remove_centre(v, |y| untagged.push(y));
            self.matching.add_leaf(v);
            untagged.push(v);
        }
    }

    fn finish(mut self) -> Decomposition {
        if self.d > 0 {
            for y in self.graph.vertices() {
                if self.side[y as usize] != Side::Discarded {
                    continue;
                }
                for &t in self.graph.neighbors(y) {
                    if self.side[t as usize] == Side::Rest {
                        self.side[t as usize] = Side::Boundary;
                    }
                }
            }
        }
        Decomposition {
            side: self.side,
            stars: self.stars,
            packing: self.packing.into_stars(),
        }
    }
}
