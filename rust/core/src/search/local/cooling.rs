//! The schedule of annealing: cool again and again, each time more slowly.
//!
//! The time that the caller will allow is unknown, so short rounds come first. Whatever a round
//! finds is merged into the best solution, and none is wasted.

use super::WORK_PER_TURN;
use super::anneal::Annealer;
use crate::graph::Vertex;
use crate::search::{Part, Problem};

/// The chance that a move may lose a vertex, at the start and at the end of a round.
const HOT: f64 = 0.01;
const COLD: f64 = 0.0005;
const FIRST_SWEEPS: u64 = 16;
const SWEEPS_PER_MERGE: u64 = 16;
/// A sweep is cut into stretches of this many vertices, so that a turn stays short.
const STRETCH: Vertex = 4096;

pub struct Cooling<'a> {
    annealer: Annealer<'a>,
    /// The length of this round, and how much of it is done.
    sweeps: u64,
    sweep: u64,
    next_vertex: Vertex,
}

impl<'a> Cooling<'a> {
    pub fn new(problem: &'a Problem, kept: &[bool]) -> Self {
        Self {
            annealer: Annealer::new(problem, kept),
            sweeps: FIRST_SWEEPS,
            sweep: 0,
            next_vertex: 0,
        }
    }

    /// Works for one turn, and returns 1.
    pub fn advance(&mut self, part: &Part) -> u64 {
        let n = part.vertices.len() as Vertex;
        let end = self.annealer.work + WORK_PER_TURN;
        while self.annealer.work < end {
            let progress = self.sweep as f64 / self.sweeps as f64;
            let stretch = self.next_vertex..n.min(self.next_vertex + STRETCH);
            self.next_vertex = stretch.end % n;
            self.annealer
                .sweep(stretch, HOT * (COLD / HOT).powf(progress));
            if self.next_vertex > 0 {
                continue;
            }
            self.sweep += 1;
            let merge_due = progress > 0.5 && self.sweep.is_multiple_of(SWEEPS_PER_MERGE);
            if merge_due || self.annealer.size() > part.size() {
                part.offer(&self.annealer.solution());
                self.annealer.work += 4 * u64::from(n);
            }
            if self.sweep == self.sweeps {
                self.sweep = 0;
                self.sweeps = (self.sweeps * 3 / 2).next_multiple_of(SWEEPS_PER_MERGE);
            }
        }
        1
    }
}
