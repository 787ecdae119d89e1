//! Moves where every vertex weighs 1 and none is pinned.
//!
//! One eviction is a free swap. Two are allowed with a small chance, which is the temperature.

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;

use super::annealer::Annealer;
use crate::budgets::annealing::{COLD, COOLING_CAPACITY, HOT};
use crate::cpu::dispatched;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// With more full neighbours than this, a vertex is hardly ever freed by two evictions.
const MAX_BLOCKERS: usize = 4;

/// Added to the room of a deleted vertex, so that one comparison finds the full kept vertices.
const DELETED: i32 = i32::MIN / 2;

pub struct Counted {
    problem: Arc<Problem>,
    /// Capacity less kept neighbours, plus [`DELETED`]: at least 0 exactly for the kept vertices.
    room: Vec<i32>,
    size: usize,
    cold: f64,
    rng: Rng,
    work: usize,
}

impl Counted {
    pub fn new(problem: Arc<Problem>, kept: &[bool], seed: u64) -> Self {
        let vertices = problem.graph.vertices();
        let room = vertices
            .map(|v| problem.capacity(v) as i32 + DELETED)
            .collect();
        let counted = |v| f64::from(problem.capacity(v).min(COOLING_CAPACITY));
        let capacities: f64 = problem.graph.vertices().map(counted).sum();
        let mean = capacities / problem.num_vertices().max(1) as f64;
        let mut annealer = Self {
            problem: problem.clone(),
            room,
            size: 0,
            cold: COLD / (1.0 + mean / 2.0),
            rng: Rng::with_seed(seed),
            work: 0,
        };
        for v in problem.graph.vertices().filter(|&v| kept[v as usize]) {
            annealer.keep(v);
        }
        annealer
    }

    /// Keeps the deleted vertex `v` if at most `evictions` others can make way for it.
    #[inline(always)]
    fn try_keep(&mut self, v: Vertex, evictions: i32) {
        let mut excess = DELETED - self.room[v as usize];
        if excess > evictions {
            return;
        }
        let mut blockers = [0; MAX_BLOCKERS];
        let mut count = 0;
        self.work += self.problem.graph.degree(v) / 4 + 4;
        for &u in self.problem.graph.neighbors(v) {
            if self.room[u as usize] == 0 {
                if count == MAX_BLOCKERS {
                    return;
                }
                blockers[count] = u;
                count += 1;
            }
        }
        let mut victims = [v; 2];
        let mut used = 0;
        while count > 0 || excess > 0 {
            if used as i32 + excess.max(1) > evictions {
                return;
            }
            let victim = if count == 0 {
                self.kept_neighbor(v, victims[0])
            } else {
                let blocker = blockers[self.rng.usize(..count)];
                let capacity = self.problem.capacity(blocker);
                let must_border_v = used as i32 + excess == evictions;
                if capacity == 0 || must_border_v || self.rng.u32(..=capacity) == 0 {
                    blocker
                } else {
                    self.kept_neighbor(blocker, victims[0])
                }
            };
            let graph = &self.problem.graph;
            victims[used] = victim;
            used += 1;
            if blockers[..count].contains(&victim) || graph.has_edge(v, victim) {
                excess -= 1;
            }
            let shared = self.problem.capacity(victim) > 0;
            for index in (0..count).rev() {
                if blockers[index] == victim || shared && graph.has_edge(victim, blockers[index]) {
                    count -= 1;
                    blockers[index] = blockers[count];
                }
            }
        }
        victims[..used]
            .iter()
            .for_each(|&victim| self.evict(victim));
        self.keep(v);
    }

    /// A random kept neighbour of `v` other than `except`. There must be one.
    fn kept_neighbor(&mut self, v: Vertex, except: Vertex) -> Vertex {
        let row = self.problem.graph.neighbors(v);
        self.work += row.len() / 8 + 8;
        let (before, after) = row.split_at(self.rng.usize(..row.len()));
        let mut around = after.iter().chain(before).copied();
        around
            .find(|&u| u != except && self.room[u as usize] >= 0)
            .expect("a vertex without room has a kept neighbour")
    }

    #[inline]
    fn keep(&mut self, v: Vertex) {
        self.size += 1;
        self.room[v as usize] -= DELETED;
        self.shift_room_around(v, -1);
    }

    #[inline]
    fn evict(&mut self, v: Vertex) {
        self.size -= 1;
        self.room[v as usize] += DELETED;
        self.shift_room_around(v, 1);
    }

    #[inline]
    fn shift_room_around(&mut self, v: Vertex, change: i32) {
        let row = self.problem.graph.neighbors(v);
        self.work += row.len() / 6 + 16;
        for &u in row {
            self.room[u as usize] += change;
        }
    }

    #[inline(always)]
    fn sweep_inlined(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) {
        let heat = cooled.map_or(0.0, |cooled| HOT * (self.cold / HOT).powf(cooled));
        let threshold = (heat * f64::from(u32::MAX)) as u32;
        self.work += 8 + vertices.len() / 8;
        for v in vertices {
            let room = self.room[v as usize];
            if (DELETED - 2..0).contains(&room) {
                self.work += 2;
                let draw = self.rng.u32(..);
                // Always swapping would move a chain of vertices back and forth in step.
                let evictions = if draw < threshold {
                    2
                } else {
                    i32::from(draw & 3 != 0)
                };
                self.try_keep(v, evictions);
            }
        }
    }
}

impl Annealer for Counted {
    fn sweep(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) -> usize {
        let before = self.work;
        dispatched(
            #[inline(always)]
            || self.sweep_inlined(vertices, cooled),
        );
        self.work - before
    }

    fn weight(&self) -> Weight {
        self.size as Weight
    }

    fn solution(&self) -> Vec<bool> {
        self.room.iter().map(|&room| room >= 0).collect()
    }
}
