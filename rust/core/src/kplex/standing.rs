//! The best plex and the bounds so far, the work spent, and the reasons to stop.

use std::time::{Duration, Instant};

use super::{Listener, Plex, PlexProblem, greedy};
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::solve::{Limits, MethodStats, Options, SolveError, Stats, Status};
use crate::watch::{Pace, Stopped, Watch};

/// Less than any plex weighs.
pub const NOTHING: Weight = Weight::MIN / 4;

pub struct Standing<'a> {
    pub best: Option<Vec<Vertex>>,
    pub weight: Weight,
    /// On the plexes below `2k - 1` vertices and on the others, unless they weigh at most `weight`.
    bounds: [Weight; 2],
    /// The names in the input of the vertices that are searched, if they are not all.
    names: Option<Vec<Vertex>>,
    pub options: &'a Options,
    pub limits: &'a Limits,
    listener: Option<&'a Listener<'a>>,
    pub watch: &'a Watch<'a>,
    pub pace: Pace<'a>,
    /// Why the solver of a core has ended the search, if it has.
    pub ending: Option<Result<Status, SolveError>>,
    pub stats: Stats,
    /// The method at work, and the time and the work at which it began.
    stage: (Option<&'static str>, Instant, usize),
}

impl<'a> Standing<'a> {
    pub fn new(
        names: Option<Vec<Vertex>>,
        options: &'a Options,
        limits: &'a Limits,
        listener: Option<&'a Listener<'a>>,
        watch: &'a Watch<'a>,
    ) -> Self {
        let budget = limits
            .work
            .map_or(usize::MAX, |work| (work * WORK_PER_SECOND) as usize);
        Self {
            best: None,
            weight: NOTHING,
            bounds: [Weight::MAX / 4; 2],
            names,
            options,
            limits,
            listener,
            watch,
            pace: Pace::new(watch).within(budget),
            ending: None,
            stats: Stats::default(),
            stage: (Some("peeling"), Instant::now(), 0),
        }
    }

    /// From now on, the work and the gains are those of `method`. A solver counts its own.
    pub fn begin(&mut self, method: Option<&'static str>) {
        let now = (method, Instant::now(), self.pace.spent());
        if let (Some(name), began, spent) = std::mem::replace(&mut self.stage, now) {
            let row = self.stats.of(name);
            row.seconds += (now.1 - began).as_secs_f64();
            row.work += (now.2 - spent) as f64 / WORK_PER_SECOND;
        }
    }

    fn credit(&mut self, count: fn(&mut MethodStats)) -> Result<(), Stopped> {
        let is_closed = self.upper_bound() == self.weight;
        if let Some(row) = self.stage.0.map(|name| self.stats.of(name)) {
            count(row);
            row.closed += usize::from(is_closed);
        }
        self.verdict().map_or(Ok(()), |_| Err(Stopped))
    }

    /// Takes a plex that the problem admits, if it is the best. Stops the search if that will do.
    pub fn offer(
        &mut self,
        plex: impl Iterator<Item = Vertex>,
        weight: Weight,
    ) -> Result<(), Stopped> {
        if weight <= self.weight {
            return Ok(());
        }
        let plex: Vec<Vertex> = plex.collect();
        self.weight = weight;
        if let Some(listener) = self.listener {
            listener(&self.in_input(&plex), self.upper_bound());
        }
        self.best = Some(plex);
        self.credit(|row| row.solutions += 1)
    }

    /// No better plex weighs more than `small` below `2k - 1` vertices, or than `large` from there.
    pub fn tighten(&mut self, small: Weight, large: Weight) -> Result<(), Stopped> {
        let before = self.upper_bound();
        self.bounds = [self.bounds[0].min(small), self.bounds[1].min(large)];
        match self.upper_bound() < before {
            true => self.credit(|row| row.bounds += 1),
            false => Ok(()),
        }
    }

    /// The same for the plexes of at least `least` vertices, which is 0 or `2k - 1`.
    pub fn tighten_from(&mut self, least: usize, bound: Weight) -> Result<(), Stopped> {
        self.tighten(if least == 0 { bound } else { Weight::MAX }, bound)
    }

    pub fn is_settled_from(&self, least: usize) -> bool {
        self.weight
            >= if least == 0 {
                self.upper_bound()
            } else {
                self.bounds[1]
            }
    }

    fn upper_bound(&self) -> Weight {
        self.weight.max(self.bounds[0]).max(self.bounds[1])
    }

    fn verdict(&self) -> Option<Status> {
        // With this total, the gap is over the weight of the plex.
        let met = (self.limits).met_by(self.weight, self.upper_bound(), 2 * self.weight);
        met.filter(|&status| self.best.is_some() || status == Status::Optimal)
    }

    fn in_input(&self, plex: &[Vertex]) -> Vec<Vertex> {
        let name = |&v: &Vertex| self.names.as_ref().map_or(v, |names| names[v as usize]);
        plex.iter().map(name).collect()
    }

    pub fn finish(mut self, problem: &PlexProblem) -> Result<Plex, SolveError> {
        let may_grow = self.weight < self.upper_bound() || problem.weights.is_some();
        if let Some(plex) = self.best.as_mut().filter(|_| may_grow) {
            greedy::fill(problem, plex, problem.graph.vertices());
            self.weight = problem.worth(plex);
        }
        self.begin(None);
        let is_spent = |limit| self.pace.spent() as f64 >= limit * WORK_PER_SECOND;
        let status = match (self.ending.transpose()?, self.verdict()) {
            (_, Some(status)) | (Some(status), _) => status,
            _ if self.watch.ran_short() => Status::Memory,
            _ if self.limits.work.is_some_and(is_spent) => Status::Work,
            _ if self.watch.left() == Some(Duration::ZERO) => Status::Time,
            _ => Status::Stopped,
        };
        let mut vertices = self.best.as_deref().map(|plex| self.in_input(plex));
        vertices.iter_mut().for_each(|plex| plex.sort_unstable());
        Ok(Plex {
            vertices,
            upper_bound: self.upper_bound(),
            status,
            stats: self.stats.0,
        })
    }
}
