//! The two kinds of task: a slice of a tree, and a slice of all methods.

use std::io;
use std::sync::Arc;

use crate::budgets::TURN;
use crate::budgets::branching::MOST_SYMMETRIC_VERTICES;
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::exact::{Forest, Lane, Matrix, Subproblem};
use crate::problem::{Problem, Weight};
use crate::solve::views::INPUT;
use crate::solve::{Limits, SolveError, Solver, Status};
use crate::watch::{Pace, Stopped, Watch};

/// What a task has found.
#[derive(Clone)]
pub struct Answer {
    /// A solution of the component.
    pub kept: Option<Vec<bool>>,
    /// No solution that the task was to search keeps more, except in `open`.
    pub limit: Weight,
    pub open: Vec<Subproblem>,
    /// The estimated share that it has closed of its tree. Of all methods, 1 once they are spent.
    pub done: f64,
    pub work: f64,
}

/// Searches some subproblems for a while, and returns what is left of them.
#[derive(Clone)]
pub struct Branching {
    /// With none, the tree begins.
    pub subproblems: Vec<Vec<u8>>,
    pub cutoff: Weight,
    pub work: f64,
    /// How many subproblems to return, if any.
    pub parts: usize,
}

impl Branching {
    pub fn run(&self, problem: &Arc<Problem>, watch: &Watch) -> io::Result<Answer> {
        let matrix = Matrix::of(problem);
        let mut forest = match self.subproblems.is_empty() {
            true => Forest::new(problem),
            false => Forest::unpack(problem, &matrix, &self.subproblems)?,
        };
        // A forest that is stopped within a step proves nothing, so only whole steps are watched.
        let pace = &mut Pace::unwatched();
        let searched = self.search(&mut forest, problem, watch, pace);
        searched.map_err(|Stopped| io::ErrorKind::OutOfMemory)?;
        Ok(Answer {
            kept: forest.take_best(),
            limit: forest.beat(),
            open: forest.pack(&matrix)?,
            done: forest.share_done(),
            work: pace.spent() as f64 / WORK_PER_SECOND,
        })
    }

    fn search(
        &self,
        forest: &mut Forest,
        problem: &Problem,
        watch: &Watch,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let work = (self.work * WORK_PER_SECOND) as usize;
        loop {
            let step = work.saturating_sub(pace.spent()).clamp(1, TURN);
            let run = |all: &mut [Lane]| all.iter_mut().for_each(Lane::run);
            forest.advance(self.cutoff, step, 1, pace, run)?;
            if forest.is_finished() || watch.expired() {
                return Ok(());
            }
            if pace.spent() >= work {
                break;
            }
        }
        let is_small = problem.num_vertices() <= MOST_SYMMETRIC_VERTICES;
        if self.subproblems.is_empty() && is_small && forest.share_done() < 0.1 {
            forest.try_orbits(pace)?;
        }
        forest.divide(self.parts, pace)
    }
}

/// Lets a solver that the worker keeps for a component go on for a while.
#[derive(Clone)]
pub struct Searching {
    /// The best solution that is known elsewhere.
    pub kept: Option<Vec<bool>>,
    pub cutoff: Option<Weight>,
    pub work: f64,
}

impl Searching {
    pub fn run(&self, solver: &mut Solver, watch: &Watch) -> Result<Answer, SolveError> {
        let (began, time) = (solver.work(), watch.left());
        let limits = Limits {
            time,
            ..Limits::default()
        };
        let views = &mut solver.search.views;
        views.known = views.known.max(self.cutoff.unwrap_or(Weight::MIN));
        if let Some(kept) = &self.kept
            && views[INPUT].problem.is_solution(kept)
        {
            views.offer(INPUT, kept)?;
            views.pass_down(INPUT)?;
        }
        let mut ended = solver.step(&limits, watch)?;
        while ended.is_none() && solver.work() - began < self.work {
            ended = solver.step(&limits, watch)?;
        }
        solver.lift()?;
        let is_spent = matches!(ended, Some(Status::Stopped | Status::Memory));
        Ok(Answer {
            kept: solver.best().map(|(kept, _)| kept.to_vec()),
            limit: solver.standing().1,
            open: Vec::new(),
            done: f64::from(is_spent),
            work: solver.work() - began,
        })
    }
}
