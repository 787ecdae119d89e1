//! The later vertices that can share a plex of at least `2k - 1` vertices with a root.
//!
//! Two members of a plex of `size` vertices have at least `size - 2k` common neighbours in it if
//! they are adjacent, and two more if they are not.

use super::heaviest::Heaviest;
use super::{Goal, PlexProblem};
use crate::graph::{Graph, NONE, Vertex};
use crate::watch::{Pace, Stopped};

/// Holds the neighbourhood of one root at a time, in a graph numbered by degeneracy.
pub struct Neighborhoods<'a> {
    problem: &'a PlexProblem,
    graph: &'a Graph,
    top: &'a Heaviest,
    /// Where each row's later neighbours begin.
    splits: Vec<u32>,
    vertices: Vec<Vertex>,
    /// The place of each vertex in `vertices`, or [`NONE`].
    place: Vec<u32>,
    /// Neighbours in common with the root. All 0 between calls.
    common: Vec<u32>,
    reached: Vec<Vertex>,
}

impl<'a> Neighborhoods<'a> {
    pub fn new(problem: &'a PlexProblem, top: &'a Heaviest) -> Self {
        let graph = &*problem.graph;
        let split = |v| graph.neighbors(v).partition_point(|&u| u < v) as u32;
        Self {
            problem,
            graph,
            top,
            splits: graph.vertices().map(split).collect(),
            vertices: Vec::new(),
            place: vec![NONE; graph.num_vertices()],
            common: vec![0; graph.num_vertices()],
            reached: Vec::new(),
        }
    }

    /// The root and then the others; or nothing, if they cannot reach the goal.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Calls `visit` with each edge, as two places in [`Self::vertices`]. Returns the work.
    pub fn for_each_edge(&self, mut visit: impl FnMut(usize, usize)) -> usize {
        let mut work = 0;
        for (own, &v) in self.vertices.iter().enumerate() {
            work += 1 + self.later(v).len();
            for &u in self.later(v) {
                if self.place[u as usize] != NONE {
                    visit(own, self.place[u as usize] as usize);
                }
            }
        }
        work
    }

    /// At most as many as the degeneracy, even at a hub.
    fn later(&self, v: Vertex) -> &'a [Vertex] {
        &self.graph.neighbors(v)[self.splits[v as usize] as usize..]
    }

    pub fn around(
        &mut self,
        root: Vertex,
        mut goal: Goal,
        pace: &mut Pace,
    ) -> Result<&Self, Stopped> {
        self.retain(|_| false);
        pace.spend(4)?;
        if self.later(root).len() < goal.min_degree() {
            return Ok(self);
        }
        self.vertices.push(root);
        self.vertices.extend(self.later(root));
        self.retain(|_| true);
        let heaviest = self.prune_neighbors(&mut goal, pace)?;
        if goal.k > 1 && !self.vertices.is_empty() {
            self.add_second_step(goal, heaviest, pace)?;
        }
        if (self.problem.pinned.iter()).any(|&v| self.place[v as usize] == NONE) {
            self.retain(|_| false);
        }
        Ok(self)
    }

    /// Keeps the vertices at the places that pass `test`, and numbers them again.
    fn retain(&mut self, test: impl Fn(usize) -> bool) {
        let mut count = 0;
        for old in 0..self.vertices.len() {
            let v = self.vertices[old];
            self.place[v as usize] = if test(old) { count as u32 } else { NONE };
            self.vertices[count] = v;
            count += usize::from(test(old));
        }
        self.vertices.truncate(count);
    }

    /// With weights, it raises the goal's size, and returns the heaviest of the root's neighbours.
    fn prune_neighbors(
        &mut self,
        goal: &mut Goal,
        pace: &mut Pace,
    ) -> Result<Option<Heaviest>, Stopped> {
        while let Some((&root, neighbors)) = self.vertices.split_first() {
            let gains = neighbors.iter().map(|&v| self.problem.gain(v));
            let heaviest =
                (self.problem.weights.as_ref()).map(|_| Heaviest::new(gains, usize::MAX));
            if let Some(heaviest) = &heaviest {
                // All but `k - 1` of the other members are neighbours of the root.
                let rest = goal.beat - self.problem.weight(root) - self.top.of(goal.k - 1);
                let fewest = heaviest.fewest_above(rest);
                goal.size = goal.size.max(if fewest > 0 { fewest + goal.k } else { 0 });
            }
            let count = self.vertices.len();
            if count <= goal.min_degree() {
                break;
            }
            // The root counts as one neighbour.
            let needed = goal.size + 1 - 2 * goal.k;
            let mut degree = vec![0; count];
            let work = self.for_each_edge(|u, v| {
                degree[u] += 1;
                degree[v] += 1;
            });
            pace.spend(work)?;
            self.retain(|place| place == 0 || degree[place] >= needed);
            if self.vertices.len() == count {
                return Ok(heaviest);
            }
        }
        self.retain(|_| false);
        Ok(None)
    }

    /// Adds the later vertices that see enough of the root's neighbours.
    fn add_second_step(
        &mut self,
        goal: Goal,
        heaviest: Option<Heaviest>,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (root, needed) = (self.vertices[0], goal.size + 2 - 2 * goal.k);
        let after_root = |&v: &Vertex| {
            let row = self.graph.neighbors(v);
            &row[row.partition_point(|&u| u <= root)..]
        };
        let mut rows: Vec<&[Vertex]> = self.vertices[1..].iter().map(after_root).collect();
        rows.sort_unstable_by_key(|row| row.len());
        // Each vertex sought is in some row other than the `needed - 1` longest, so a hub's row
        // need not be read.
        let (short, long) = rows.split_at((rows.len() + 1).saturating_sub(needed));
        for row in short {
            pace.spend(row.len())?;
            for &u in *row {
                if self.common[u as usize] == 0 {
                    self.reached.push(u);
                }
                self.common[u as usize] += 1;
            }
        }
        for row in long {
            pace.spend(self.reached.len())?;
            if row.len() < 8 * self.reached.len() {
                for &u in *row {
                    self.common[u as usize] += u32::from(self.common[u as usize] > 0);
                }
            } else {
                for &u in &self.reached {
                    self.common[u as usize] += u32::from(row.binary_search(&u).is_ok());
                }
            }
        }
        // Beside these two and their common neighbours, each misses at most `k - 2` members.
        let rest = goal.beat - self.problem.weight(root) - self.top.of(goal.k - 2);
        for u in self.reached.drain(..) {
            let common = std::mem::take(&mut self.common[u as usize]) as usize;
            let is_heavy = |heaviest: &Heaviest| {
                self.problem.weight(u) + heaviest.of(common + goal.k - 2) > rest
            };
            if common >= needed
                && heaviest.as_ref().is_none_or(is_heavy)
                && !self.graph.has_edge(root, u)
            {
                self.place[u as usize] = self.vertices.len() as u32;
                self.vertices.push(u);
            }
        }
        Ok(())
    }
}
