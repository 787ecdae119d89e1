//! Edge-weighting search for vertex cover, after NuMVC (Cai, Su, Luo and Sattar).
//!
//! It keeps one vertex more than its best solution and repairs the edges inside the kept set.
//! An edge that stays broken grows heavier, which leads out of basins that annealing falls into.

use fastrand::Rng;

use super::minima::Minima;
use super::patience::Patience;
const MAX_MEAN_WEIGHT: u64 = 300;
use crate::graph::{Graph, Vertex};
use crate::solve::method::{Method, Progress, Started, Turn};

/// A key holds the cost above this many bits, and the time of the last move in them.
const TIME_BITS: u32 = 32;

#[derive(Clone, Copy)]
struct State {
    /// The weight of the edges to kept vertices.
    cost: u32,
    moved_at: u32,
    kept: bool,
    /// Configuration checking: a vertex stays kept until one of its neighbours has moved.
    may_leave: bool,
}

impl State {
    /// The deleted vertex with the least key is kept next: the cheapest, then the longest idle.
    fn key(self) -> u64 {
        u64::from(self.cost) << TIME_BITS | u64::from(self.moved_at)
    }
}

struct Edge {
    ends: [Vertex; 2],
    weight: u32,
    place_in_broken: u32,
}

pub struct Weighting {
    graph: std::sync::Arc<Graph>,
    states: Vec<State>,
    edges: Vec<Edge>,
    /// For each place in the graph's rows, the number of its edge.
    edge_at: Vec<u32>,
    broken: Vec<u32>,
    deleted: Minima,
    num_kept: usize,
    last_left: Vertex,
    added_weight: u64,
    time: u32,
    rng: Rng,
    work: u64,
    next_offer: u64,
    patience: Patience,
}

pub fn start(turn: &mut Turn) -> Started {
    let (problem, graph) = (turn.problem, &turn.problem.graph);
    let is_sparse = graph.num_edges() <= 16 * graph.num_vertices();
    (problem.is_unit() && problem.is_vertex_cover() && is_sparse)
        .then(|| Box::new(Weighting::new(graph.clone(), &turn.kept(), turn.seed)) as _)
}

impl Weighting {
    /// Starts from the independent set `kept`.
    fn new(graph: std::sync::Arc<Graph>, kept: &[bool], seed: u64) -> Self {
        let mut edges = Vec::with_capacity(graph.num_edges());
        let mut edge_at = vec![0; graph.targets().len()];
        let mut next_place = graph.offsets().to_vec();
        for ends in graph.edges() {
            for v in ends {
                edge_at[next_place[v as usize] as usize] = edges.len() as u32;
                next_place[v as usize] += 1;
            }
            edges.push(Edge {
                ends,
                weight: 1,
                place_in_broken: 0,
            });
        }
        let state = |&kept| State {
            cost: 0,
            moved_at: 0,
            kept,
            may_leave: true,
        };
        let mut search = Self {
            graph,
            states: kept.iter().map(state).collect(),
            edges,
            edge_at,
            broken: Vec::new(),
            deleted: Minima::new(kept.len()),
            num_kept: kept.iter().filter(|&&flag| flag).count(),
            last_left: 0,
            added_weight: 0,
            time: 0,
            rng: Rng::with_seed(seed),
            work: 0,
            next_offer: 0,
            patience: Patience::default(),
        };
        search.count_costs();
        search
    }

    /// The kept vertices, less one end of each broken edge.
    fn solution(&self) -> Vec<bool> {
        let mut kept: Vec<bool> = self.states.iter().map(|state| state.kept).collect();
        for &edge in &self.broken {
            let [u, v] = self.edges[edge as usize].ends;
            kept[v as usize] &= !kept[u as usize];
        }
        kept
    }

    fn step(&mut self) {
        self.time = self.time.wrapping_add(1);
        self.work += 60;
        let growing = self.broken.is_empty();
        self.keep_cheapest();
        if growing {
            self.num_kept += 1;
            return;
        }
        let edge = &self.edges[self.broken[self.rng.usize(..self.broken.len())] as usize];
        let [u, v] = edge.ends;
        let rank = |v: Vertex| {
            let state = self.states[v as usize];
            (state.may_leave, state.cost, !state.moved_at)
        };
        self.last_left = if rank(u) > rank(v) { u } else { v };
        self.flip(self.last_left);
        self.raise_weights();
    }

    /// Keeps the cheapest vertex but the one that has just left, if there is another.
    fn keep_cheapest(&mut self) {
        let last = self.last_left as usize;
        if !self.states[last].kept {
            self.deleted.set(last, u64::MAX - 1);
        }
        let v = self.deleted.least();
        if !self.states[last].kept {
            self.deleted.set(last, self.states[last].key());
        }
        if self.states.get(v).is_some_and(|state| !state.kept) {
            self.deleted.set(v, u64::MAX);
            self.flip(v as Vertex);
            self.states[v].may_leave = false;
        }
    }

    fn raise_weights(&mut self) {
        for &edge in &self.broken {
            let edge = &mut self.edges[edge as usize];
            edge.weight += 1;
            edge.ends
                .iter()
                .for_each(|&v| self.states[v as usize].cost += 1);
        }
        self.work += 2 * self.broken.len() as u64;
        self.added_weight += self.broken.len() as u64;
        if self.added_weight > (self.edges.len() as u64 * MAX_MEAN_WEIGHT).min(1 << 30) {
            self.added_weight = 0;
            self.edges
                .iter_mut()
                .for_each(|edge| edge.weight = edge.weight / 3 + 1);
            self.count_costs();
        }
    }

    fn count_costs(&mut self) {
        self.states.iter_mut().for_each(|state| state.cost = 0);
        for edge in &self.edges {
            let [u, v] = edge.ends.map(|end| end as usize);
            self.states[u].cost += edge.weight * u32::from(self.states[v].kept);
            self.states[v].cost += edge.weight * u32::from(self.states[u].kept);
        }
        for (v, state) in self
            .states
            .iter()
            .enumerate()
            .filter(|(_, state)| !state.kept)
        {
            self.deleted.set(v, state.key());
        }
    }

    #[inline]
    fn flip(&mut self, v: Vertex) {
        let state = &mut self.states[v as usize];
        let keeping = !state.kept;
        (state.kept, state.moved_at) = (keeping, self.time);
        let start = self.graph.offsets()[v as usize] as usize;
        self.work += 4 * self.graph.degree(v) as u64;
        for (&u, &number) in self.graph.neighbors(v).iter().zip(&self.edge_at[start..]) {
            let (other, edge) = (
                &mut self.states[u as usize],
                &mut self.edges[number as usize],
            );
            other.may_leave = true;
            other.cost = if keeping {
                other.cost + edge.weight
            } else {
                other.cost - edge.weight
            };
            if !other.kept {
                self.deleted.set(u as usize, other.key());
            } else if keeping {
                edge.place_in_broken = self.broken.len() as u32;
                self.broken.push(number);
            } else {
                let place = edge.place_in_broken;
                self.broken.swap_remove(place as usize);
                if let Some(&moved) = self.broken.get(place as usize) {
                    self.edges[moved as usize].place_in_broken = place;
                }
            }
        }
    }
}

impl Method for Weighting {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (before, mut has_gained) = (self.work, false);
        while self.work < before + 300_000 {
            self.step();
            if self.broken.is_empty() && self.num_kept > turn.weight() as usize {
                has_gained |= turn.offer(&self.solution());
            }
        }
        if self.work > self.next_offer {
            self.next_offer = self.work + 15 * self.graph.num_edges() as u64;
            has_gained |= turn.offer(&self.solution());
        }
        self.patience
            .after((self.work - before) as usize, has_gained, turn)
    }
}
