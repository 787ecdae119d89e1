//! The degeneracy order: remove a vertex of least degree, again and again.

use crate::graph::{Graph, Vertex};
use crate::watch::{Interrupted, Watch};

pub struct Degeneracy {
    order: Vec<Vertex>,
    /// For each place in the order, the least degree in the subgraph on that place and all later.
    least_degree: Vec<u32>,
}

impl Degeneracy {
    /// A bucket sort that is kept up to date (Batagelj and Zaversnik), here with exact degrees.
    pub fn new(graph: &Graph, watch: &Watch) -> Result<Self, Interrupted> {
        let mut degree: Vec<u32> = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        let mut bucket_start = vec![0; degree.iter().max().map_or(0, |&most| most as usize + 1)];
        for &own in &degree {
            bucket_start[own as usize] += 1;
        }
        for index in 1..bucket_start.len() {
            bucket_start[index] += bucket_start[index - 1];
        }
        let mut order = vec![0; degree.len()];
        let mut place = vec![0u32; degree.len()];
        for v in graph.vertices().rev() {
            let start = &mut bucket_start[degree[v as usize] as usize];
            *start -= 1;
            place[v as usize] = *start;
            order[*start as usize] = v;
        }
        let mut least_degree = Vec::with_capacity(order.len());
        for now in 0..order.len() as u32 {
            if now % 1024 == 0 {
                watch.check()?;
            }
            let v = order[now as usize];
            least_degree.push(degree[v as usize]);
            for &u in graph.neighbors(v) {
                let from = place[u as usize];
                if from > now {
                    let start = &mut bucket_start[degree[u as usize] as usize];
                    let to = (*start).max(now + 1);
                    *start = to + 1;
                    place[order[to as usize] as usize] = from;
                    place[u as usize] = to;
                    order.swap(from as usize, to as usize);
                    degree[u as usize] -= 1;
                }
            }
        }
        Ok(Self {
            order,
            least_degree,
        })
    }

    /// For each place: the vertices from there on, and the most that their least degree allows.
    fn tails(&self, k: usize) -> impl Iterator<Item = (&[Vertex], usize)> {
        let places = self.least_degree.iter().enumerate();
        places.map(move |(place, &degree)| (&self.order[place..], degree as usize + k))
    }

    /// The longest tail of the order that is a plex.
    pub fn greedy_plex(&self, k: usize) -> &[Vertex] {
        let found = self.tails(k).find(|(tail, most)| tail.len() <= *most);
        found.map_or(&[], |(tail, _)| tail)
    }

    /// No plex has more vertices.
    pub fn most_vertices(&self, k: usize) -> usize {
        let bounds = self.tails(k).map(|(tail, most)| most.min(tail.len()));
        bounds.max().unwrap_or(0)
    }

    /// The longest tail of the order whose least degree is at least `degree`.
    pub fn core(&self, degree: usize) -> &[Vertex] {
        let found = self.tails(0).find(|&(_, least)| least >= degree);
        found.map_or(&[], |(tail, _)| tail)
    }
}
