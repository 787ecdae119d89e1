//! The whole job: reduce, search, lift.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::bound::{Bound, Contradiction, Evidence};
use super::component::{Incumbent, Site};
use super::limits::{Limits, Status};
use super::metering::metered;
use super::method::Setting;
use super::options::Options;
use super::outlook::Countdown;
use super::pool::Pool;
use super::round::Search;
use super::scheduler::Scheduler;
use super::stats::MethodStats;
use super::views::{INPUT, Reduction, Views};
use crate::budgets::reducing_work::{FIRST_PASSES, FIRST_SECONDS, FIRST_SHARE, WORK_PER_REMOVED};
use crate::budgets::scheduling::{PASSES_BETWEEN_LIFTS, WORK_BETWEEN_LOOKS, WORK_PER_SECOND};
use crate::graph::Vertex;
use crate::local::fill;
use crate::memory::Need;
use crate::problem::{Problem, ProblemError, Weight};
use crate::reduce::{self, Kernel};
use crate::threads;
use crate::watch::Watch;

/// The best solution of a run, and how far from the optimum it can be.
#[derive(Debug, Clone)]
pub struct Outcome {
    /// True for each vertex that stays. No other could be added, unless its weight is negative.
    pub kept: Vec<bool>,
    /// The weight that stays.
    pub weight: Weight,
    pub bound: Bound,
    pub status: Status,
    pub stats: Vec<MethodStats>,
}

/// Why a run has no outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SolveError {
    /// Memory ran short, or the run was interrupted, before there was any solution.
    Interrupted,
    Contradiction(Contradiction),
}

impl From<Contradiction> for SolveError {
    fn from(contradiction: Contradiction) -> Self {
        Self::Contradiction(contradiction)
    }
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => write!(f, "memory ran short before there was a solution"),
            Self::Contradiction(contradiction) => contradiction.fmt(f),
        }
    }
}

impl std::error::Error for SolveError {}

/// Follows a run. It is called on the thread that called [`Solver::run`]. `()` does nothing.
pub trait Observer: Sync {
    /// Is asked about twenty times a second.
    fn must_stop(&self) -> bool {
        false
    }

    /// Whether to lift solutions on the way for [`Self::improved`], which takes some time.
    fn follows(&self) -> bool {
        false
    }

    fn improved(&self, _kept: &[bool], _weight: Weight, _bound: Weight) {}
}

impl Observer for () {}

/// One run on one problem. [`Self::run`] does all of it, and [`Self::step`] a round at a time.
pub struct Solver {
    pub(super) search: Search,
    pub(super) deleted: Vec<Vertex>,
    total: Weight,
    /// The cores that an outside engine is using.
    pub(super) lent: usize,
    pool: Pool,
    kernel: Option<Kernel>,
    /// Whether solutions are lifted on the way, and the work at which that is next allowed.
    follows: bool,
    next_lift: usize,
    /// The work at which the views next pass their best solution to each other.
    next_exchange: usize,
    countdown: Countdown,
    /// The bytes that must stay free, and the work at which that is next looked at.
    headroom: u64,
    next_look: usize,
}

impl Solver {
    pub fn new(problem: Problem, options: Options) -> Result<Self, ProblemError> {
        let problem = problem.checked()?;
        let threads = options.threads.unwrap_or_else(threads::available).max(1);
        Ok(Self {
            total: problem.total_weight(),
            search: Search::new(Views::new(problem), options, threads),
            deleted: Vec::new(),
            lent: 0,
            pool: Pool::new(threads),
            kernel: None,
            follows: false,
            next_lift: 0,
            next_exchange: 0,
            countdown: Countdown::default(),
            headroom: 0,
            next_look: WORK_BETWEEN_LOOKS,
        })
    }

    pub(super) fn input(&self) -> &Arc<Problem> {
        &self.search.views[INPUT].problem
    }

    /// Names the vertices, in ascending order, that every solution must delete.
    pub fn deleting(mut self, deleted: Vec<Vertex>) -> Result<Self, ProblemError> {
        self.input().validate_deleted(&deleted)?;
        self.deleted = deleted;
        Ok(self)
    }

    /// Names cliques of the graph, which make good bounds. A set that is none is passed over.
    pub fn with_cliques(mut self, cliques: Vec<Vec<Vertex>>) -> Self {
        self.search.views.set_cliques(cliques);
        self
    }

    /// Gives a solution to improve on. Call it after [`Self::deleting`].
    pub fn starting_from(mut self, kept: &[bool]) -> Result<Self, ProblemError> {
        let is_sound =
            self.input().is_solution(kept) && !self.deleted.iter().any(|&v| kept[v as usize]);
        let is_taken = is_sound && self.search.views.offer(INPUT, kept).is_ok();
        is_taken.then_some(self).ok_or(ProblemError::NoSolution)
    }

    /// Seeks only solutions that keep more than `weight`. A bound of at most that meets the target.
    pub fn beating(mut self, weight: Weight) -> Self {
        self.search.views.known = weight.clamp(Weight::MIN / 4, Weight::MAX / 4);
        self
    }

    /// Has [`Self::step`] keep [`Self::best`] up to date.
    pub fn follow(&mut self) {
        self.follows = true;
    }

    /// Works until a limit is met or the optimum is proved.
    pub fn run(&mut self, limits: &Limits, observer: &dyn Observer) -> Result<Outcome, SolveError> {
        let is_stopped = AtomicBool::new(false);
        let poll = |_, _| {
            is_stopped.fetch_or(observer.must_stop(), Relaxed);
            false
        };
        let watch = Watch::new(limits.time, Some(&poll)).cut_short_by(&is_stopped);
        self.follows |= observer.follows();
        let mut told = None;
        loop {
            let ended = self.step(limits, &watch)?;
            let outcome = ended.map(|status| self.finish(status)).transpose()?;
            if let Some((kept, weight)) = self.best()
                && told.replace(weight) != Some(weight)
            {
                observer.improved(kept, weight, self.standing().1);
            }
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }

    /// The first call reduces, and each later one runs a round. Returns a status once the run is
    /// over.
    ///
    /// `watch` has the deadline. The time in `limits` is only for planning.
    pub fn step(&mut self, limits: &Limits, watch: &Watch) -> Result<Option<Status>, SolveError> {
        let mut has_run = true;
        if self.kernel.is_none() {
            self.reduce(limits, watch)?;
        } else if self.has_room(watch) && !watch.expired() {
            let (began, rules) = (Instant::now(), self.search.options.rules.clone());
            let setting = Setting {
                watch,
                pool: &self.pool,
                rules: rules.as_deref(),
                deleted: &self.deleted,
            };
            let cores = self.search.threads.saturating_sub(self.lent).max(1);
            let span = self.search.scheduler.span as f64 / WORK_PER_SECOND;
            let time = self.countdown.time(limits.time, watch.left(), span);
            has_run = (self.search).round(cores, setting, time)?;
            self.countdown.seconds += began.elapsed().as_secs_f64();
        }
        let (input, work) = (&self.search.views[INPUT], self.search.scheduler.work);
        // Lifting may gain a little, by luck. So that more work never gives less, a work limit ends
        // a run only at points where a longer run would lift too.
        let is_due = work >= self.next_lift;
        let pass = input.problem.num_vertices() + input.problem.graph.targets().len();
        if work >= self.next_exchange && input.views.len() > 1 {
            self.next_exchange = work + work / 2 + PASSES_BETWEEN_LIFTS * pass;
            self.lift()?;
            self.search.views.pass_down(INPUT)?;
        }
        if is_due && (self.follows || limits.work.is_some()) {
            self.next_lift = work + PASSES_BETWEEN_LIFTS * pass;
            self.lift()?;
        }
        let is_spent = |limit| is_due && work as f64 >= limit * WORK_PER_SECOND;
        Ok(match self.verdict(limits) {
            Some(status) => Some(status),
            None if watch.ran_short() => Some(Status::Memory),
            None if limits.work.is_some_and(is_spent) => Some(Status::Work),
            None if watch.left() == Some(Duration::ZERO) => Some(Status::Time),
            None => (watch.expired() || !has_run).then_some(Status::Stopped),
        })
    }

    /// A caller may bring a new watch for each step, which is then too young to look by itself.
    fn has_room(&mut self, watch: &Watch) -> bool {
        let span = self.search.scheduler.span;
        let is_due = span >= self.next_look;
        if is_due {
            self.next_look = span + WORK_BETWEEN_LOOKS;
        }
        !is_due || watch.keep_room(self.headroom).is_ok()
    }

    /// The rules go on for as long as they pay, and for at most half of a time limit.
    fn reduce(&mut self, limits: &Limits, watch: &Watch) -> Result<(), SolveError> {
        // The first row of the statistics is that of the rules.
        self.search.stats.of("rules");
        let quarter = watch.left().map(|left| left / 4);
        let is_settled =
            (self.search).first_look(&self.deleted, &watch.metered(quarter, &|_, _| true))?;
        let (began, input) = (Instant::now(), self.input().clone());
        let options = reduce::Options {
            deleted: &self.deleted,
            only: (is_settled.then_some(&[][..])).or(self.search.options.rules.as_deref()),
            ..reduce::Options::default()
        };
        let most = limits
            .time
            .map_or(f64::INFINITY, |limit| FIRST_SHARE * limit.as_secs_f64());
        let pass = input.num_vertices() + input.graph.targets().len();
        let free = (most.min(FIRST_SECONDS) * WORK_PER_SECOND) as usize + FIRST_PASSES * pass;
        // Other people's solvers get the kernel once, so theirs is not cut short.
        let (is_exported, mut site) = (self.search.options.exported, Site::Kernel);
        let pays = |work, removed| {
            if !is_exported && work > free + WORK_PER_REMOVED * removed {
                site = Site::Draft;
            }
            site == Site::Kernel
        };
        let rules = |watch: &Watch| {
            threads::at_most(self.search.threads, || {
                reduce::kernelize(&input, options, watch)
            })
        };
        let (kernel, work) = metered(
            &input,
            (watch, watch.left().map(|left| left / 2)),
            pays,
            rules,
        );
        let kernel = kernel.map_err(|_| SolveError::Interrupted)?;
        let room = watch.make_room(Need::SPLIT.of(&kernel.problem.graph));
        room.map_err(|_| SolveError::Interrupted)?;
        let problem = match self.search.options.exported {
            true => kernel.problem.clone(),
            false => kernel.core(),
        };
        let gain = self.total - kernel.offset - problem.total_weight();
        let view = Reduction::new(&problem, kernel.lifting.clone(), gain, site);
        let stars = kernel.packing.len() / (input.top_capacity() as usize + 2);
        let packed = Bound {
            weight: self.total - kernel.offset - stars as Weight,
            method: "rules",
            evidence: Evidence::Packing,
        };
        let search = &mut self.search;
        search.credit(INPUT, "rules", |search| {
            search.add_view(INPUT, view, "rules")?;
            (stars > 0)
                .then_some(packed)
                .map_or(Ok(()), |bound| search.views.tighten(INPUT, bound))
        })?;
        search.add_tasks(INPUT..INPUT + 1);
        search.scheduler.work += work;
        let stats = search.stats.of("rules");
        stats.work = work as f64 / WORK_PER_SECOND;
        stats.seconds = began.elapsed().as_secs_f64();
        // A lack of room ends the run, which by now has a solution.
        let need = Need::SEARCH.of(&problem.graph);
        (_, self.headroom) = (watch.make_room(need), need / 4);
        (self.kernel, self.countdown.first_work) = (Some(kernel), self.work());
        Ok(())
    }

    /// Writes the best solution out for the input. Returns whether there was a better one to lift.
    pub fn lift(&mut self) -> Result<bool, Contradiction> {
        let (input, views) = (self.input().clone(), &mut self.search.views);
        let is_behind = views[INPUT].best.weight < views[INPUT].weight;
        if is_behind {
            views.offer(INPUT, &views.solution(INPUT))?;
            self.fill(&input)?;
        }
        Ok(is_behind)
    }

    /// Brings back each vertex that fits, last those that weigh nothing.
    fn fill(&mut self, input: &Problem) -> Result<(), Contradiction> {
        let (best, bound) = (&self.search.views[INPUT].best, self.standing().1);
        let with = |is_wanted: fn(Weight) -> bool| {
            let is_free = |v: &Vertex| self.deleted.binary_search(v).is_err();
            let deleted = input.graph.vertices().filter(|&v| !best.kept[v as usize]);
            deleted
                .filter(move |&v| is_wanted(input.weight(v)))
                .filter(is_free)
        };
        let has_zeros = input.weights.as_ref().is_some_and(|all| all.contains(&0));
        if best.weight < bound || has_zeros {
            let mut kept = best.kept.to_vec();
            fill(
                input,
                &mut kept,
                with(|weight| weight > 0).chain(with(|weight| weight == 0)),
            );
            (self.search.views).replace_best(INPUT, Incumbent::new(input, kept))?;
        }
        Ok(())
    }

    /// The weight of the best solution, which lifting may raise a little, and the bound.
    pub fn standing(&self) -> (Weight, Weight) {
        let input = &self.search.views[INPUT];
        (input.weight, input.bound.weight)
    }

    /// Why the best solution is good enough for `limits`, if it is.
    pub fn verdict(&self, limits: &Limits) -> Option<Status> {
        let (weight, bound) = self.standing();
        let is_beaten = bound <= self.search.views.known;
        limits
            .met_by(weight, bound, self.total)
            .or(is_beaten.then_some(Status::Target))
    }

    /// The best solution that has been lifted, with its weight.
    pub fn best(&self) -> Option<(&[bool], Weight)> {
        let Incumbent { kept, weight } = &self.search.views[INPUT].best;
        (kept.len() == self.input().num_vertices() && self.kernel.is_some())
            .then_some((kept, *weight))
    }

    /// What the first step has left of the input.
    pub fn kernel(&self) -> Option<&Kernel> {
        self.kernel.as_ref()
    }

    /// The work so far, in the units of a work limit.
    pub fn work(&self) -> f64 {
        self.search.scheduler.work as f64 / WORK_PER_SECOND
    }

    /// Ends the run after at least one step, and frees the methods.
    pub fn finish(&mut self, status: Status) -> Result<Outcome, SolveError> {
        self.kernel.as_ref().ok_or(SolveError::Interrupted)?;
        let (work, span) = (self.search.scheduler.work, self.search.scheduler.span);
        self.search.scheduler = Scheduler::default();
        (self.search.scheduler.work, self.search.scheduler.span) = (work, span);
        if !self.lift()? {
            self.fill(&self.input().clone())?;
        }
        let input = &self.search.views[INPUT];
        debug_assert!(input.problem.is_solution(&input.best.kept));
        let is_optimal = input.best.weight == input.bound.weight;
        Ok(Outcome {
            kept: input.best.kept.to_vec(),
            weight: input.best.weight,
            bound: input.bound,
            status: if is_optimal { Status::Optimal } else { status },
            stats: self.search.stats.0.clone(),
        })
    }
}
