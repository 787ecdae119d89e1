//! A graph with a capacity for each vertex: what is left of an instance after reducing it.

use crate::graph::{Graph, NONE, Vertex};

/// Keep as many vertices as possible, each with at most its capacity of kept neighbours.
///
/// A solution is a slice of flags, true for the vertices that are kept.
#[derive(Debug, Clone)]
pub struct Problem {
    pub graph: Graph,
    /// At most the degree, since more would mean the same.
    capacities: Vec<u32>,
}

/// The number of vertices that a solution keeps.
pub fn size(kept: &[bool]) -> usize {
    kept.iter().filter(|&&flag| flag).count()
}

impl Problem {
    /// Takes one capacity for each vertex.
    pub fn new(graph: Graph, mut capacities: Vec<u32>) -> Self {
        assert_eq!(capacities.len(), graph.num_vertices());
        for (v, capacity) in graph.vertices().zip(&mut capacities) {
            *capacity = (*capacity).min(graph.degree(v) as u32);
        }
        Self { graph, capacities }
    }

    #[inline]
    pub fn num_vertices(&self) -> usize {
        self.capacities.len()
    }

    #[inline]
    pub fn capacity(&self, v: Vertex) -> u32 {
        self.capacities[v as usize]
    }

    pub fn capacities(&self) -> &[u32] {
        &self.capacities
    }

    /// Whether the solutions are the independent sets, and their complements the vertex covers.
    pub fn is_vertex_cover(&self) -> bool {
        self.capacities.iter().all(|&capacity| capacity == 0)
    }

    pub fn is_solution(&self, kept: &[bool]) -> bool {
        let fits = |v: Vertex| {
            let neighbors = self.graph.neighbors(v).iter();
            neighbors.filter(|&&u| kept[u as usize]).count() <= self.capacity(v) as usize
        };
        kept.len() == self.num_vertices()
            && self.graph.vertices().all(|v| !kept[v as usize] || fits(v))
    }

    /// The most members of `clique` that a solution can keep: `t` of them need capacity `t - 1`.
    pub fn clique_limit(&self, clique: &[Vertex]) -> usize {
        let mut capacities: Vec<u32> = clique.iter().map(|&v| self.capacity(v)).collect();
        capacities.sort_unstable_by(|a, b| b.cmp(a));
        let ranked = capacities.iter().zip(0..);
        ranked.take_while(|&(&room, rank)| room >= rank).count()
    }

    /// The problem on `vertices`, which must ascend, in time that depends on them alone.
    ///
    /// `position` is scratch space, all [`NONE`] before and after.
    pub fn restricted(&self, vertices: &[Vertex], position: &mut [Vertex]) -> Self {
        for (index, &v) in vertices.iter().enumerate() {
            position[v as usize] = index as Vertex;
        }
        let mut offsets = vec![0];
        let mut targets = Vec::new();
        for &v in vertices {
            let row = self.graph.neighbors(v).iter();
            targets.extend(row.map(|&u| position[u as usize]).filter(|&u| u != NONE));
            offsets.push(targets.len() as u32);
        }
        for &v in vertices {
            position[v as usize] = NONE;
        }
        let capacities = vertices.iter().map(|&v| self.capacity(v)).collect();
        Self::new(Graph::from_rows(offsets, targets), capacities)
    }

    /// The vertices of each connected component in ascending order, the smallest component first.
    pub fn components(&self) -> Vec<Vec<Vertex>> {
        let mut seen = vec![false; self.num_vertices()];
        let mut components = Vec::new();
        for root in self.graph.vertices() {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            let mut members = vec![root];
            let mut next = 0;
            while let Some(&v) = members.get(next) {
                next += 1;
                for &u in self.graph.neighbors(v) {
                    if !std::mem::replace(&mut seen[u as usize], true) {
                        members.push(u);
                    }
                }
            }
            members.sort_unstable();
            components.push(members);
        }
        components.sort_by_key(Vec::len);
        components
    }

    /// The vertices by how far their degree exceeds their capacity, the least first.
    pub fn by_pressure(&self) -> Vec<Vertex> {
        let mut order: Vec<Vertex> = self.graph.vertices().collect();
        order.sort_by_key(|&v| self.graph.degree(v) as u32 - self.capacity(v));
        order
    }
}
