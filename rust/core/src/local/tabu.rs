//! Tabu search for dense graphs: always let the best vertex enter that is not tabu, even at a loss.
//!
//! That one move is an addition, a swap or a push, by how many it evicts. They may not return for a
//! few steps. After a long time without gain it drops some of the solution or all, and starts
//! again from a vertex that it has seldom seen. No one setting suits all graphs, so each start
//! draws its own. After Wu, Hao and Glover (2012) and Zhou and Hao (2017).

use std::sync::Arc;

use super::gains::{DELETED, Gain, Gains, with_gain};
use crate::budgets::tabu::{DEPTHS, KEPT_SHARES, NOISES, TENURES};
use crate::cpu::dispatched;
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, Weight};

pub trait TabuSearch: Send {
    /// Takes steps for about `work`, or until a solution keeps more than `beat`. Returns the work.
    fn search(&mut self, beat: Weight, work: usize) -> (Option<Vec<bool>>, usize);
}

struct Tabu<G> {
    gains: Gains<G>,
    /// The step from which each vertex may enter. It is never for a kept one.
    free_at: Vec<u32>,
    /// What each vertex would gain by entering, at a guess.
    promises: Vec<G>,
    candidates: Vec<Vertex>,
    entries: Vec<u32>,
    /// What a neighbour that is not full is taken to weigh.
    light: G,
    step: u32,
    /// The best weight since the last start, and the step at which to start again.
    record: Weight,
    restart_at: u32,
    depth: u32,
    tenure: u32,
    noise: f32,
}

/// Starts from the solution `kept`.
pub fn tabu_search(problem: &Arc<Problem>, kept: &[bool], seed: u64) -> Box<dyn TabuSearch> {
    fn new<G: Gain>(problem: &Arc<Problem>, kept: &[bool], seed: u64) -> Box<dyn TabuSearch> {
        let gains = Gains::<G>::new(problem.clone(), kept, seed);
        let heaviest = gains.weights.iter().copied().max().map_or(0, Into::into);
        Box::new(Tabu {
            free_at: kept
                .iter()
                .map(|&is_kept| u32::MAX * u32::from(is_kept))
                .collect(),
            promises: gains.slack.clone(),
            candidates: Vec::new(),
            entries: vec![0; kept.len()],
            light: G::narrowed(problem.typical_weight().min(heaviest)),
            step: 0,
            record: gains.weight,
            restart_at: 1 << DEPTHS.end(),
            depth: 1 << DEPTHS.end(),
            tenure: *TENURES.end(),
            noise: 0.0,
            gains,
        })
    }
    with_gain!(problem, new(problem, kept, seed))
}

impl<G: Gain> Tabu<G> {
    /// Puts the vertices that promise most in `candidates`, and returns what that is.
    #[inline(always)]
    fn survey(&mut self) -> G {
        let (gains, n, mut best) = (&self.gains, self.promises.len(), G::LEAST);
        let (weights, slack, room) = (&gains.weights[..n], &gains.slack[..n], &gains.room[..n]);
        let (free_at, step, light) = (&self.free_at[..n], self.step, self.light);
        for (v, promise) in self.promises.iter_mut().enumerate() {
            let is_free = free_at[v] <= step;
            let excess = if is_free { DELETED - room[v] } else { 0 };
            let gain = slack[v].min(weights[v] - light * G::from(excess.max(0)));
            *promise = if is_free { gain } else { G::LEAST };
            best = best.max(*promise);
        }
        self.candidates.clear();
        for (chunk, first) in self.promises.chunks(32).zip((0..).step_by(32)) {
            let bits = chunk.iter().enumerate();
            let mut bits = bits.fold(0u32, |bits, (at, &it)| bits | u32::from(it == best) << at);
            while bits != 0 {
                self.candidates.push(first + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        self.gains.work += 24 + n * size_of::<G>() / 40;
        best
    }

    #[inline(always)]
    fn enter(&mut self, v: Vertex) {
        self.gains.relieve_pins(v);
        self.gains.freed.clear();
        let tenure = self.tenure + self.gains.rng.u32(..=self.candidates.len() as u32);
        self.free_at[v as usize] = self.step + tenure;
        self.gains.enter::<false>(v, G::LEAST, NONE);
        self.entries[v as usize] += 1;
        while let Some(u) = self.gains.changed.pop() {
            self.free_at[u as usize] = if self.gains.is_kept(u) {
                u32::MAX
            } else {
                self.step + tenure
            };
        }
    }

    /// The least seen of a few deleted vertices.
    fn rare_vertex(&mut self) -> Option<Vertex> {
        let n = self.entries.len() as Vertex;
        let sample = [(); 4].map(|()| self.gains.rng.u32(..n)).into_iter();
        sample
            .filter(|&v| !self.gains.is_kept(v))
            .min_by_key(|&v| self.entries[v as usize])
    }

    fn restart(&mut self) {
        let rng = &mut self.gains.rng;
        let kept_share = KEPT_SHARES[rng.usize(..KEPT_SHARES.len())];
        (self.depth, self.tenure) = (1 << rng.u32(DEPTHS), rng.u32(TENURES));
        self.noise = NOISES[rng.usize(..NOISES.len())];
        self.gains.work += self.free_at.len();
        for v in self.gains.problem.graph.vertices() {
            if self.gains.is_kept(v)
                && !self.gains.is_pinned(v)
                && self.gains.rng.f32() >= kept_share
            {
                self.gains.evict::<false>(v);
            }
            self.free_at[v as usize] = u32::MAX * u32::from(self.gains.is_kept(v));
        }
        (self.step, self.record, self.restart_at) = (0, Weight::MIN, self.depth);
        self.rare_vertex().into_iter().for_each(|v| self.enter(v));
    }

    #[inline(always)]
    fn search_inlined(&mut self, beat: Weight, work: usize) -> Option<Vec<bool>> {
        while self.gains.work < work {
            self.step += 1;
            let best = self.survey();
            if self.step > self.restart_at || best == G::LEAST {
                self.restart();
            } else if best <= G::from(0)
                && self.gains.rng.f32() < self.noise
                && let Some(v) = self.rare_vertex()
            {
                self.enter(v);
            } else {
                let v = self.candidates[self.gains.rng.usize(..self.candidates.len())];
                self.enter(v);
            }
            if self.gains.weight > self.record {
                (self.record, self.restart_at) = (self.gains.weight, self.step + self.depth);
            }
            if self.gains.weight > beat {
                return Some(self.gains.solution());
            }
        }
        None
    }
}

impl<G: Gain> TabuSearch for Tabu<G> {
    fn search(&mut self, beat: Weight, work: usize) -> (Option<Vec<bool>>, usize) {
        let found = dispatched(
            #[inline(always)]
            || self.search_inlined(beat, work),
        );
        (found, std::mem::take(&mut self.gains.work))
    }
}
