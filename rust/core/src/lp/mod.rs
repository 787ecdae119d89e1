//! A bound from a linear program, which a first-order method solves roughly while rows are added.
//!
//! Each round takes some steps, turns its multipliers into an exact [`Certificate`], drops the cuts
//! that were idle, and looks for violated ones. docs/internals/bounds.md has the model.

mod blocks;
mod certificate;
mod cliques;
mod cuts;
mod cycles;
mod descent;
mod evaluation;
mod hull;
mod matrix;
mod model;
mod node;
mod prover;
mod separation;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use fastrand::Rng;

use descent::{Descent, Point};
use evaluation::evaluate;
use model::Model;
pub use node::Saved;
pub use prover::close_gap;
use separation::Separation;

use crate::budgets::TURN;
use crate::budgets::branch_and_cut::MOST_SIZE;
use crate::budgets::lp::{
    FIRST_SEPARATION, IDLE_ROUNDS, MOST_COLUMNS, MOST_CUT_ENTRIES, PATIENCE, STEPS,
};
use crate::graph::Vertex;
use crate::local::rounded;
use crate::memory::has_room;
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};
pub use certificate::{Certificate, Fixed};
use cuts::Cuts;
pub use cuts::{Entry, Family};

const BYTES_PER_COLUMN: usize = 240;

pub struct Relaxation {
    model: Model,
    cuts: Cuts,
    /// For each cut, the rounds since it last had a multiplier.
    idle: Vec<u8>,
    point: Point,
    /// The point's weights and multipliers are in units of 2 to this power.
    scale: i32,
    descent: Option<Descent>,
    separation: Separation,
    best: Option<Arc<Certificate>>,
    rng: Rng,
    rounds: usize,
    /// The steps of each round, if they are not to grow.
    steps: Option<usize>,
    /// Separation gets its usual work divided by this.
    thrift: usize,
    /// The last round in which the bound fell.
    last_gain: usize,
    /// The work of the steps of the last round, for separation to match.
    round_work: usize,
}

impl Relaxation {
    /// Whether it stays within its memory budget, and the system has that much to give.
    pub fn suits(problem: &Problem) -> bool {
        let columns = problem.num_vertices() + problem.graph.num_edges();
        columns <= MOST_COLUMNS && has_room((BYTES_PER_COLUMN * columns) as u64)
    }

    pub fn new(problem: &Problem, seed: u64) -> Self {
        let model = Model::new(problem);
        let vertices = || problem.graph.vertices();
        // The weight of a pinned vertex decides nothing, and may be of any size.
        let weight = |v: Vertex| match model.pinned[v as usize] {
            true => 0.0,
            false => problem.weight(v) as f64,
        };
        let free = (problem.num_vertices() - problem.pinned.len()).max(1);
        let mean = vertices().map(|v| weight(v).abs()).sum::<f64>() / free as f64;
        let scale = mean.max(1.0).log2().round() as i32;
        let unit = f64::from(scale).exp2();
        let scaled = |v: Vertex| match model.pinned[v as usize] {
            true => 1.0,
            false => (weight(v) / unit) as f32,
        };
        // The start is too high, so that it breaks the rows of many cliques at once.
        let share = |v| (problem.capacity(v) as f32 + 1.0) / (problem.graph.degree(v) as f32 + 1.0);
        let mut primal: Vec<f32> = vertices().map(|v| (10.0 * share(v)).min(0.5)).collect();
        primal.resize(model.num_columns(), 0.0);
        let point = Point {
            weights: vertices().map(scaled).collect(),
            dual: vec![0.0; primal.len()],
            primal,
        };
        let mut rng = Rng::with_seed(seed);
        let mut separation = Separation::new(&model, &mut rng);
        separation.allow(FIRST_SEPARATION * model.num_columns(), 0);
        Self {
            separation,
            model,
            cuts: Cuts::default(),
            idle: Vec::new(),
            point,
            scale,
            descent: None,
            best: None,
            rng,
            rounds: 0,
            steps: None,
            thrift: 1,
            last_gain: 0,
            round_work: 0,
        }
    }

    /// Starts with the rows of these cliques.
    pub fn add_cliques(&mut self, cliques: &[Vec<Vertex>]) {
        let mut entries = Vec::new();
        for members in cliques {
            if self.cuts.num_entries() < MOST_CUT_ENTRIES / 2 {
                let level = cliques::top_level(&self.model, members[0]);
                cliques::add_row(&self.model, members, level, &mut entries, &mut self.cuts);
            }
        }
    }

    /// The best bound so far.
    pub fn certificate(&self) -> Option<&Arc<Certificate>> {
        self.best.as_ref()
    }

    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// Whether the bound has stood still for so long that more rounds are unlikely to move it.
    pub fn has_stalled(&self) -> bool {
        self.rounds > 4 * self.last_gain + PATIENCE
    }

    /// The share of all rounds that it took to reach the present bound.
    pub fn fruitful_share(&self) -> f64 {
        (self.last_gain + 1) as f64 / (self.rounds + 1) as f64
    }

    /// Does about a turn's work, or one pass over the model if that is more.
    pub fn advance(&mut self, pace: &mut Pace) -> Result<(), Stopped> {
        let Some(descent) = &mut self.descent else {
            return self.begin_round(pace);
        };
        let (work, until) = (descent.work_per_step(), pace.spent() + TURN);
        while !descent.is_over() {
            if pace.spent() >= until {
                return Ok(());
            }
            descent.step();
            self.round_work += work;
            pace.spend(work)?;
        }
        descent.finish(&mut self.point);
        self.descent = None;
        self.end_round(pace);
        pace.spend(2 * (self.model.num_columns() + self.cuts.num_entries()))
    }

    fn begin_round(&mut self, pace: &mut Pace) -> Result<(), Stopped> {
        if self.separation.is_due() {
            let at = (&self.model, &self.point.primal[..]);
            let outcome = self
                .separation
                .advance(at, &mut self.cuts, &mut self.rng, pace);
            self.idle.resize(self.cuts.count(), 0);
            (self.point.dual).resize(self.model.num_columns() + self.cuts.count(), 0.0);
            return outcome;
        }
        // The very first rounds are shorter still, so that a large problem soon has some bound.
        let length = (STEPS.start() + self.rounds).min(10 * (self.rounds + 1));
        let length = self.steps.unwrap_or(length.min(*STEPS.end()));
        let descent = Descent::new(&self.model, &self.cuts, &self.point, length, pace)?;
        self.descent = Some(descent);
        Ok(())
    }

    fn end_round(&mut self, pace: &mut Pace) {
        self.rounds += 1;
        let duals = (&self.point.dual[..], self.scale);
        if let Some(mut new) = evaluate(&self.model, &self.cuts, duals, pace) {
            new.point = match self.model.num_columns() <= MOST_SIZE {
                true => self.point.primal.clone(),
                false => self.shares().to_vec(),
            };
            let old = self.best.as_deref();
            if old.is_none_or(|old| new.bound < old.bound) {
                self.last_gain = self.rounds;
            }
            if old.is_none_or(|old| new.beats(old)) {
                self.best = Some(new.into());
            }
        }
        self.drop_idle_cuts();
        let work = std::mem::take(&mut self.round_work);
        self.separation.allow(work / self.thrift, self.cuts.count());
    }

    fn drop_idle_cuts(&mut self) {
        let mut duals = self.point.dual.split_off(self.model.num_columns());
        for (idle, &dual) in self.idle.iter_mut().zip(&duals) {
            *idle = if dual > 0.0 { 0 } else { *idle + 1 };
        }
        let stays: Vec<bool> = self.idle.iter().map(|&idle| idle < IDLE_ROUNDS).collect();
        self.cuts.retain(&stays);
        self.idle.retain(|&idle| idle < IDLE_ROUNDS);
        let mut flags = stays.iter();
        duals.retain(|_| flags.next() == Some(&true));
        self.point.dual.append(&mut duals);
    }

    /// For each vertex, roughly how much of it the program keeps.
    pub fn shares(&self) -> &[f32] {
        &self.point.primal[..self.model.num_vertices()]
    }

    /// A solution that follows the fractional point, with some noise.
    pub fn rounded(&mut self) -> Vec<bool> {
        rounded(&self.model.problem, &self.point.primal, &mut self.rng)
    }
}
