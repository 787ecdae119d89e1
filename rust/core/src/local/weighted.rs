//! Moves with weights and pins.
//!
//! A move may evict any number of vertices. It draws what it may lose first, so that most moves
//! are turned down before a row is read.

use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;

use super::annealer::Annealer;
use crate::budgets::annealing::{WEIGHTED_COLD, WEIGHTED_HOT};
use crate::cpu::dispatched;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// The number of losses that are drawn from, at each temperature.
const DRAWS: usize = 1024;

#[derive(Clone, Copy)]
struct State {
    /// What evicting it loses: infinite for a pin.
    price: f64,
    /// The weight of the kept neighbours. It drifts, so it only screens moves.
    load: f64,
    /// Capacity less kept neighbours.
    room: i32,
    kept: bool,
    is_victim: bool,
}

pub struct Weighted {
    problem: Arc<Problem>,
    states: Vec<State>,
    size: Weight,
    /// Exponentially distributed, with a typical weight as their mean.
    losses: Vec<f64>,
    around: Vec<Vertex>,
    victims: Vec<Vertex>,
    rng: Rng,
    work: usize,
}

impl Weighted {
    pub fn new(problem: Arc<Problem>, kept: &[bool], seed: u64) -> Self {
        let state = |v| State {
            price: problem.weight(v) as f64,
            load: 0.0,
            room: problem.capacity(v) as i32,
            kept: false,
            is_victim: false,
        };
        let unit = problem.typical_weight() as f64;
        let draws = DRAWS.min(16 * kept.len()).next_power_of_two();
        let loss = |rank| -unit * ((rank as f64 + 0.5) / draws as f64).ln();
        let mut annealer = Self {
            problem: problem.clone(),
            states: problem.graph.vertices().map(state).collect(),
            size: 0,
            losses: (0..draws).map(loss).collect(),
            around: Vec::new(),
            victims: Vec::new(),
            rng: Rng::with_seed(seed),
            work: 0,
        };
        for &v in &problem.pinned {
            annealer.states[v as usize].price = f64::INFINITY;
        }
        for v in problem.graph.vertices().filter(|&v| kept[v as usize]) {
            annealer.flip(v);
        }
        annealer
    }

    /// Keeps the deleted vertex `v` if those that must make way weigh at most `budget`.
    fn try_keep(&mut self, v: Vertex, budget: f64) {
        let row = self.problem.graph.neighbors(v);
        self.work += 2 * row.len() + 10;
        self.around.clear();
        (self.around).extend(row.iter().filter(|&&u| self.states[u as usize].kept));
        self.victims.clear();
        let is_affordable = self.choose_victims(v, budget);
        for index in 0..self.victims.len() {
            let victim = self.victims[index];
            self.states[victim as usize].is_victim = false;
            if is_affordable {
                self.flip(victim);
            }
        }
        if is_affordable {
            self.flip(v);
        }
    }

    fn choose_victims(&mut self, v: Vertex, mut budget: f64) -> bool {
        let mut excess = -self.states[v as usize].room;
        for index in 0..self.around.len() {
            let u = self.around[index];
            let State { price, room, .. } = self.states[u as usize];
            if room > 0 || self.states[u as usize].is_victim {
                continue;
            }
            let mut victim = u;
            if self.problem.capacity(u) > 0 {
                let graph = &self.problem.graph;
                self.work += 2 * graph.degree(u);
                let Some(other) = self.lightest(graph.neighbors(u), true) else {
                    continue;
                };
                // Where `v` needs room too, evicting `u` serves both.
                let spared = if excess > 0 { self.rng.f64() } else { 1.0 };
                if price * spared >= self.states[other as usize].price || price.is_infinite() {
                    victim = other;
                }
            }
            excess -= i32::from(victim == u || self.around.contains(&victim));
            if !self.condemn(victim, &mut budget) {
                return false;
            }
        }
        (0..excess).all(|_| {
            self.work += self.around.len();
            let victim = self.lightest(&self.around, false);
            victim.is_some_and(|victim| self.condemn(victim, &mut budget))
        })
    }

    /// The lightest of `row` that is kept and no victim. With `unless_relieved`, none if any is
    /// one.
    fn lightest(&self, row: &[Vertex], unless_relieved: bool) -> Option<Vertex> {
        // Starting anywhere breaks ties evenly.
        let (before, after) = row.split_at(self.work % row.len().max(1));
        let mut best: Option<(f64, Vertex)> = None;
        for &u in after.iter().chain(before) {
            let state = &self.states[u as usize];
            if state.is_victim && unless_relieved {
                return None;
            }
            if state.kept && !state.is_victim && best.is_none_or(|(least, _)| state.price < least) {
                best = Some((state.price, u));
            }
        }
        best.map(|(_, u)| u)
    }

    fn condemn(&mut self, victim: Vertex, budget: &mut f64) -> bool {
        let state = &mut self.states[victim as usize];
        state.is_victim = true;
        self.victims.push(victim);
        *budget -= state.price;
        *budget >= 0.0
    }

    fn flip(&mut self, v: Vertex) {
        let state = &mut self.states[v as usize];
        state.kept = !state.kept;
        let sign = if state.kept { 1 } else { -1 };
        let load = match state.price.is_finite() {
            true => f64::from(sign) * state.price,
            false => 0.0,
        };
        self.size += Weight::from(sign) * self.problem.weight(v);
        let row = self.problem.graph.neighbors(v);
        self.work += 2 * row.len() + 20;
        for &u in row {
            let other = &mut self.states[u as usize];
            other.room -= sign;
            other.load += load;
        }
    }

    #[inline(always)]
    fn sweep_inlined(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) {
        let fall = WEIGHTED_COLD / WEIGHTED_HOT;
        let temperature = cooled.map_or(0.0, |cooled| WEIGHTED_HOT * fall.powf(cooled));
        self.work += 3 * vertices.len();
        for v in vertices {
            let state = self.states[v as usize];
            if state.kept {
                continue;
            }
            let draw = self.rng.usize(..);
            let budget = state.price + temperature * self.losses[draw & (self.losses.len() - 1)];
            // The lightest neighbours go, so the mean overstates the loss, the more so the more
            // stay.
            let (excess, capacity) = (f64::from(-state.room), f64::from(self.problem.capacity(v)));
            let is_hopeless = state.load * excess * excess > budget * (excess + capacity).powi(2);
            // Always swapping would move a chain of vertices back and forth in step.
            if (excess <= 0.0 || !is_hopeless) && draw >> 16 & 7 != 0 {
                self.try_keep(v, budget);
            }
        }
    }
}

impl Annealer for Weighted {
    fn sweep(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) -> usize {
        let before = self.work;
        dispatched(
            #[inline(always)]
            || self.sweep_inlined(vertices, cooled),
        );
        self.work - before
    }

    fn weight(&self) -> Weight {
        self.size
    }

    fn solution(&self) -> Vec<bool> {
        self.states.iter().map(|state| state.kept).collect()
    }
}
