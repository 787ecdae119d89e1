//! Iterated local search: force one vertex in, take every gain that this opens, and undo on a loss.
//!
//! Each spot is judged by itself, so a large graph improves everywhere from the first sweep on
//! (Andrade, Resende and Werneck 2012). A small loss is accepted by chance, as in annealing. With
//! weights this is far ahead of single moves, which must climb the whole loss before they see the
//! gain.

use std::ops::Range;
use std::sync::Arc;

use super::annealer::Annealer;
use super::gains::{Gain, Gains, with_gain};
use crate::budgets::iterated::{BOLDNESS, COLD, HOT, TIER};
use crate::cpu::dispatched;
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, Weight};

/// The number of losses that are drawn from.
const DRAWS: usize = 1024;

struct Iterated<G> {
    gains: Gains<G>,
    /// Exponentially distributed, with a mean of 1.
    losses: Vec<f32>,
    /// The weight that temperatures are measured in, at each vertex: a typical one of its tier.
    scales: Vec<f32>,
}

/// Starts from the solution `kept`.
pub fn iterated(problem: &Arc<Problem>, kept: &[bool], seed: u64) -> Box<dyn Annealer> {
    fn new<G: Gain>(problem: &Arc<Problem>, kept: &[bool], seed: u64) -> Box<dyn Annealer> {
        let typical = problem.typical_weight() as f32;
        let scale = |v| match problem.weight(v) as f32 {
            own if own < typical / TIER || own > typical * TIER => own,
            _ => typical,
        };
        let draws = DRAWS.min(16 * kept.len()).next_power_of_two();
        let loss = |rank| -((rank as f32 + 0.5) / draws as f32).ln();
        Box::new(Iterated {
            gains: Gains::<G>::new(problem.clone(), kept, seed),
            losses: (0..draws).map(loss).collect(),
            scales: problem.graph.vertices().map(scale).collect(),
        })
    }
    with_gain!(problem, new(problem, kept, seed))
}

impl<G: Gain> Iterated<G> {
    #[inline(always)]
    fn sweep_inlined(&mut self, vertices: Range<Vertex>, temperature: f32) {
        let (gains, mask) = (&mut self.gains, self.losses.len() - 1);
        gains.work += 2 * vertices.len();
        for v in vertices {
            if gains.is_kept(v) {
                continue;
            }
            let (draw, scale) = (gains.rng.u32(..) as usize, self.scales[v as usize]);
            let least = -G::rounded(BOLDNESS * scale * self.losses[draw & mask]);
            // Always swapping would move a chain of vertices back and forth in step.
            let rests = draw >> 24 & 3 == 0 && gains.slack[v as usize] <= G::from(0);
            if rests || gains.slack[v as usize] < least {
                continue;
            }
            let before = gains.weight;
            gains.relieve_pins(v);
            let has_entered = gains.enter::<true>(v, least, NONE);
            while let Some(next) = gains.freed.pop() {
                gains.work += 4;
                _ = has_entered && gains.enter::<true>(next, G::from(1), v);
            }
            let allowed = G::rounded(temperature * scale * self.losses[draw >> 12 & mask]);
            match gains.weight + allowed.into() < before {
                true => gains.undo(),
                false => gains.changed.clear(),
            }
        }
    }
}

impl<G: Gain> Annealer for Iterated<G> {
    fn sweep(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) -> usize {
        let temperature = cooled.map_or(0.0, |cooled| HOT * (COLD / HOT).powf(cooled));
        dispatched(
            #[inline(always)]
            || self.sweep_inlined(vertices, temperature as f32),
        );
        std::mem::take(&mut self.gains.work)
    }

    fn weight(&self) -> Weight {
        self.gains.weight
    }

    fn solution(&self) -> Vec<bool> {
        self.gains.solution()
    }
}
