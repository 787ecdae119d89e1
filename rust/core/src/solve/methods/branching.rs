//! Branch and bound on a small or dense component, with a share that follows its prospects.
//!
//! The tree can estimate how much of it is done. If that promises an end soon, and the other
//! methods have left a wide gap, it gets nearly all the work.

use crate::budgets::TURN;
use crate::budgets::branching::*;
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::exact::{Forest, Lane, Tree};
use crate::problem::Problem;
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::{Pace, Stopped};

struct Branching {
    forest: Forest,
    /// On this forest.
    work: usize,
    /// The work after which it looks for symmetries.
    orbits_after: usize,
}

pub fn suits(problem: &Problem) -> bool {
    let size = problem.num_vertices();
    let pass = size + problem.graph.targets().len();
    let is_dense = size <= Tree::MOST_VERTICES && size * size <= PAIRS_PER_EDGE * pass;
    size <= MOST_SPARSE_VERTICES || is_dense
}

pub fn start(turn: &mut Turn) -> Started {
    let (size, pass) = (turn.problem.num_vertices(), turn.pass());
    suits(turn.problem).then(|| {
        turn.spend(pass / 2);
        let orbits_after = match size <= MOST_SYMMETRIC_VERTICES {
            true => WORK_BEFORE_ORBITS + WORK_BEFORE_ORBITS_PER_END * pass,
            false => usize::MAX,
        };
        let forest = Forest::new(turn.problem);
        Box::new(Branching {
            forest,
            work: 0,
            orbits_after,
        }) as _
    })
}

/// Folds with weights add edges, and can so make a kernel harder for the tree than its input.
pub fn start_unfolded(turn: &mut Turn) -> Started {
    let problem = turn.problem;
    let is_sparse = problem.graph.targets().len() <= UNFOLDED_DEGREE * problem.num_vertices();
    (problem.weights.is_some() && is_sparse).then(|| start(turn))?
}

impl Branching {
    fn step(&mut self, turn: &Turn, pace: &mut Pace) -> Result<(), Stopped> {
        if self.work > self.orbits_after && self.forest.share_done() < 0.1 {
            self.orbits_after = usize::MAX;
            if self.forest.try_orbits(pace)? {
                self.work = 0;
            }
            return Ok(());
        }
        let (pool, lanes) = (turn.setting.pool, turn.lanes);
        let work = (turn.work_left() / lanes).clamp(TURN / 16, 2 * TURN);
        let run = |all: &mut [Lane]| pool.each(all, lanes, Lane::run);
        self.forest.advance(turn.cutoff(), work, lanes, pace, run)?;
        self.work += pace.spent();
        Ok(())
    }

    fn hope(&self, turn: &Turn) -> f64 {
        let (spent, done) = (self.work as f64 / WORK_PER_SECOND, self.forest.share_done());
        let left = (spent + 1e-4) * (1.0 - done) / done.max(1e-30);
        let nearness =
            |[seconds, multiple]: [f64; 2]| ((seconds + multiple * spent) / left).min(1.0);
        let hope = match turn.gap() as f64 > WIDE_GAP * turn.cutoff().abs() as f64 {
            true => {
                (ALONE_HOPE * nearness(ALONE_NEAR) * nearness(ALONE_NEAR)).max(LEAST_ALONE_HOPE)
            }
            false => NEAR_HOPE * nearness(NEAR),
        };
        // The estimate is seldom too high by more than half.
        let is_in_time = left < 2.0 * turn.outlook.left * turn.lanes as f64;
        hope.min(if is_in_time { f64::MAX } else { 1.0 })
            .max(LEAST_HOPE)
    }
}

impl Method for Branching {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let pace = &mut Pace::new(turn.setting.watch);
        let stepped = self.step(turn, pace);
        turn.spend(pace.spent());
        if let Some(kept) = self.forest.take_best() {
            turn.offer(&kept);
        }
        if stepped.is_ok() {
            turn.tighten(self.forest.limit().max(turn.cutoff()), Evidence::Tree);
            turn.hope = self.hope(turn);
        }
        Progress::more_if(stepped.is_ok() && !self.forest.is_finished())
    }
}
