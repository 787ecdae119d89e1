//! A short tabu search for a plex of a given size.
//!
//! For large `k`, plexes are loose unions of pieces, and an exact search that starts badly takes
//! exponential time to recover. This finds most of them first, and proves nothing.

use fastrand::Rng;

use super::Goal;
use super::peeling::Core;
use super::standing::Standing;
use crate::budgets::plexes::{STARTS, STEPS_PER_MEMBER};
use crate::graph::{Graph, Vertex};
use crate::watch::Stopped;

/// Offers the plex if it finds one. For a core with no weights and no pins.
pub fn find(core: &Core, goal: Goal, standing: &mut Standing) -> Result<(), Stopped> {
    let graph = &*core.problem.graph;
    let count = graph.num_vertices();
    let mut walk = Walk {
        graph,
        goal,
        members: Vec::new(),
        is_member: vec![false; count],
        degree: vec![0; count],
        frozen_until: vec![0; count],
        step: 0,
        rng: Rng::with_seed(standing.options.seed),
    };
    for _ in 0..STARTS {
        for _ in 0..STEPS_PER_MEMBER * goal.size {
            walk.step += 1;
            let lacking = walk.pick_lacking();
            if lacking.is_none() && walk.members.len() == goal.size {
                return core.offer(&walk.members, standing).map(drop);
            }
            let v = walk.newcomer(lacking);
            standing
                .pace
                .spend(goal.size + graph.degree(v) + lacking.map_or(0, |u| graph.degree(u)))?;
            if !walk.is_member[v as usize] {
                walk.swap_in(v);
            }
        }
        while let Some(v) = walk.members.pop() {
            walk.flip(v);
        }
    }
    Ok(())
}

struct Walk<'a> {
    graph: &'a Graph,
    goal: Goal,
    members: Vec<Vertex>,
    is_member: Vec<bool>,
    /// Neighbours among the members.
    degree: Vec<u32>,
    frozen_until: Vec<usize>,
    step: usize,
    rng: Rng,
}

impl Walk<'_> {
    /// A member with too few neighbours, looking from a random place.
    fn pick_lacking(&mut self) -> Option<Vertex> {
        let (front, back) = self.members.split_at(self.rng.usize(..=self.members.len()));
        let lacks = |&v: &Vertex| (self.degree[v as usize] as usize) < self.goal.min_degree();
        back.iter().chain(front).copied().find(lacks)
    }

    /// The best neighbour of `lacking`; failing that, any vertex.
    fn newcomer(&mut self, lacking: Option<Vertex>) -> Vertex {
        let row = lacking.map_or(&[][..], |v| self.graph.neighbors(v));
        let outside = row.iter().copied().filter(|&v| !self.is_member[v as usize]);
        let best = outside.max_by_key(|&v| {
            let is_free = self.frozen_until[v as usize] <= self.step;
            (is_free, self.degree[v as usize], self.rng.u16(..))
        });
        best.unwrap_or_else(|| self.rng.u32(self.graph.vertices()))
    }

    /// Adds `v` and, if that makes too many, removes the member with the fewest neighbours.
    fn swap_in(&mut self, v: Vertex) {
        self.flip(v);
        self.members.push(v);
        if self.members.len() > self.goal.size {
            let worst = (0..self.members.len()).min_by_key(|&place| {
                let v = self.members[place] as usize;
                (
                    self.frozen_until[v] > self.step,
                    self.degree[v],
                    self.rng.u16(..),
                )
            });
            let v = self.members.swap_remove(worst.unwrap_or(0));
            self.flip(v);
        }
    }

    fn flip(&mut self, v: Vertex) {
        self.is_member[v as usize] ^= true;
        self.frozen_until[v as usize] = self.step + self.rng.usize(2..8);
        let change = if self.is_member[v as usize] { 1 } else { -1 };
        for &u in self.graph.neighbors(v) {
            self.degree[u as usize] = self.degree[u as usize].wrapping_add_signed(change);
        }
    }
}
