//! Step 1: a maximal packing of (d+1)-stars, which can be mended after vertices leave.

use crate::graph::{Graph, NONE, Vertex};

/// In `star_of`: the vertex has left the graph.
const GONE: u32 = NONE - 1;

pub struct Packing {
    /// The vertices of one star: d + 2.
    width: usize,
    /// Runs of `width` vertices, centre first. A dissolved star's centre is `NONE`.
    stars: Vec<Vertex>,
    star_of: Vec<u32>,
    len: usize,
}

impl Packing {
    pub fn empty(num_vertices: usize, d: u32) -> Self {
        Self {
            width: d as usize + 2,
            stars: Vec::new(),
            star_of: vec![NONE; num_vertices],
            len: 0,
        }
    }

    pub fn maximal(graph: &Graph, d: u32) -> Self {
        let mut packing = Self::empty(graph.num_vertices(), d);
        packing.extend(graph);
        packing
    }

    pub fn num_stars(&self) -> usize {
        self.len
    }

    /// Whether `v` is in the graph and in no star.
    #[inline]
    pub fn is_spare(&self, v: Vertex) -> bool {
        self.star_of[v as usize] == NONE
    }

    #[inline]
    pub fn is_packed(&self, v: Vertex) -> bool {
        self.star_of[v as usize] < GONE
    }

    /// Adds stars until no spare vertex has d + 1 spare neighbours.
    pub fn extend(&mut self, graph: &Graph) {
        for v in graph.vertices() {
            self.try_centre(graph, v);
        }
    }

    /// Adds a star around `v` if it and enough of its neighbours are spare, and returns it.
    #[inline]
    pub fn try_centre(&mut self, graph: &Graph, v: Vertex) -> &[Vertex] {
        if !self.is_spare(v) || graph.degree(v) + 1 < self.width {
            return &[];
        }
        let start = self.stars.len();
        self.stars.push(v);
        for &u in graph.neighbors(v) {
            if self.is_spare(u) {
                self.stars.push(u);
                if self.stars.len() == start + self.width {
                    self.claim_from(start);
                    return &self.stars[start..];
                }
            }
        }
        self.stars.truncate(start);
        &[]
    }

    /// Replaces all stars by `stars`, which are runs of d + 2 vertices.
    pub fn replace(&mut self, stars: &[Vertex]) {
        for star in self.star_of.iter_mut().filter(|star| **star < GONE) {
            *star = NONE;
        }
        self.stars.clear();
        self.len = 0;
        for star in stars.chunks_exact(self.width) {
            let start = self.stars.len();
            self.stars.extend_from_slice(star);
            self.claim_from(start);
        }
    }

    #[inline]
    fn claim_from(&mut self, start: usize) {
        let star = (start / self.width) as u32;
        for &v in &self.stars[start..] {
            self.star_of[v as usize] = star;
        }
        self.len += 1;
    }

    /// Takes `v` out of the graph. The other vertices of its star become spare and join `freed`.
    pub fn remove(&mut self, v: Vertex, freed: &mut Vec<Vertex>) {
        if self.is_packed(v) {
            let start = self.star_of[v as usize] as usize * self.width;
            for &u in &self.stars[start..start + self.width] {
                self.star_of[u as usize] = NONE;
                freed.push(u);
            }
            self.stars[start] = NONE;
            self.len -= 1;
        }
        self.star_of[v as usize] = GONE;
    }

    /// Runs of d + 2 vertices, centre first.
    pub fn into_stars(self) -> Vec<Vertex> {
        if self.stars.len() == self.len * self.width {
            return self.stars;
        }
        let whole = self.stars.chunks_exact(self.width).filter(|s| s[0] != NONE);
        whole.flatten().copied().collect()
    }
}
