//! What the scheduler asks of a method, and what a method sees and may do in its turn.
//!
//! A turn starts from a copy of what is known, and its findings count only once the round is over.
//! So nothing that a method does depends on the speed of another thread.

use std::sync::Arc;

use super::bound::Evidence;
use super::component::{Component, Incumbent, Site};
use super::metering::metered;
use super::pool::Pool;
use super::views::Reduction;
use crate::budgets::scheduling::{LEAST_STEP, WORK_PER_SECOND};
use crate::graph::Vertex;
use crate::lp::Certificate;
use crate::problem::{Problem, Weight};
use crate::reduce::{self, Reduced};
use crate::watch::{Pace, Watch};

/// One way to improve the solution or the bound of one component.
pub trait Method: Send {
    /// Takes one step, of about a millisecond if it can, and counts its work in `turn`.
    fn advance(&mut self, turn: &mut Turn) -> Progress;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    More,
    /// Nothing to do until the component's solution, bound or certificate changes.
    Idle,
    Done,
}

impl Progress {
    pub fn more_if(goes_on: bool) -> Self {
        if goes_on { Self::More } else { Self::Done }
    }
}

/// A method that has been set up, or none if it does not suit the component.
pub type Started = Option<Box<dyn Method>>;

/// A line of the table of methods.
#[derive(Clone, Copy)]
pub struct Entry {
    /// That of its option and its statistics.
    pub name: &'static str,
    pub summary: &'static str,
    /// Sets it up, in its first turn.
    pub start: fn(&mut Turn) -> Started,
    /// Its share of the work while it gains nothing, and that share on a road network or a mesh.
    pub share: f64,
    pub mesh_share: f64,
    /// It starts as if it had worked for this many seconds, so that easy problems do not pay for
    /// it.
    pub delay: f64,
    /// On a large component it starts so many passes later still, so that answers come first.
    pub passes: usize,
    pub sites: &'static [Site],
    /// Whether it searches for a proof. It is left out if the caller has chosen an engine for that.
    pub is_exact: bool,
    /// Whether it can use several cores in one turn.
    pub is_parallel: bool,
    /// The copies of it for each core, which differ in their seeds. There is at least one.
    pub copies: f64,
    /// Whether it may need a thread to pause in, so that few can be under way at once.
    pub has_thread: bool,
}

impl Entry {
    pub const fn new(
        name: &'static str,
        start: fn(&mut Turn) -> Started,
        share: f64,
        summary: &'static str,
    ) -> Self {
        Self {
            name,
            summary,
            start,
            share,
            mesh_share: share,
            delay: 0.0,
            passes: 0,
            sites: &Site::MAIN,
            is_exact: false,
            is_parallel: false,
            copies: 0.0,
            has_thread: false,
        }
    }

    pub const fn on_meshes(self, mesh_share: f64) -> Self {
        Self { mesh_share, ..self }
    }

    pub const fn after(self, delay: f64) -> Self {
        Self { delay, ..self }
    }

    pub const fn after_passes(self, passes: usize) -> Self {
        Self { passes, ..self }
    }

    pub const fn on(self, sites: &'static [Site]) -> Self {
        Self { sites, ..self }
    }

    pub const fn copied(self, copies: f64) -> Self {
        Self { copies, ..self }
    }

    pub const fn exact(mut self) -> Self {
        self.is_exact = true;
        self
    }

    pub const fn parallel(mut self) -> Self {
        self.is_parallel = true;
        self
    }

    pub const fn threaded(mut self) -> Self {
        self.has_thread = true;
        self
    }
}

/// What a method may plan with.
#[derive(Clone, Copy)]
pub struct Outlook {
    /// The component's share of the work, and so of the memory for large tables.
    pub portion: f64,
    /// The seconds until the time limit, which are infinite without one.
    pub left: f64,
    /// About how many seconds of work a method with a large share can still count on.
    pub horizon: f64,
    /// Whether the component's view has the best bound of all views.
    pub leads: bool,
}

/// What all turns of a round share.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub watch: &'a Watch<'a>,
    pub pool: &'a Pool,
    /// The rules that may run, if not all.
    pub rules: Option<&'a [&'static str]>,
    /// The vertices of the input that every solution deletes.
    pub deleted: &'a [Vertex],
}

/// What a turn has found, and what it took.
#[derive(Default)]
pub struct Findings {
    pub best: Option<Incumbent>,
    pub bound: Option<(Weight, Evidence)>,
    pub certificate: Option<Arc<Certificate>>,
    pub view: Option<Reduction>,
    pub work: usize,
    /// The work of the next step, if the method has said that it is a long one.
    pub expected: usize,
}

pub struct Turn<'a> {
    pub problem: &'a Arc<Problem>,
    pub setting: Setting<'a>,
    pub outlook: Outlook,
    /// It differs between methods and components, and follows the caller's.
    pub seed: u64,
    /// The cores that it may use, and the work that each should do.
    pub lanes: usize,
    pub budget: usize,
    /// The factor on the method's share until its next turn. One that expects little lowers it from
    /// 1.
    pub hope: f64,
    pub(super) findings: Findings,
    component: &'a Component,
    cutoff: Weight,
}

impl<'a> Turn<'a> {
    pub fn new(
        component: &'a Component,
        cutoff: Weight,
        setting: Setting<'a>,
        outlook: Outlook,
    ) -> Self {
        Self {
            problem: &component.problem,
            setting,
            outlook,
            seed: 0,
            lanes: 1,
            budget: LEAST_STEP,
            hope: 1.0,
            findings: Findings::default(),
            component,
            cutoff,
        }
    }

    fn best(&self) -> &Incumbent {
        self.findings.best.as_ref().unwrap_or(&self.component.best)
    }

    /// The best solution.
    pub fn kept(&self) -> Arc<Vec<bool>> {
        self.best().kept.clone()
    }

    /// The weight of the best solution.
    pub fn weight(&self) -> Weight {
        self.best().weight
    }

    /// Only a solution that keeps more than this is of any use. It is at least [`Self::weight`].
    pub fn cutoff(&self) -> Weight {
        self.cutoff.max(self.weight())
    }

    pub fn bound(&self) -> Weight {
        (self.findings.bound).map_or(self.component.bound.weight, |(bound, _)| bound)
    }

    pub fn gap(&self) -> Weight {
        self.bound() - self.cutoff()
    }

    pub fn certificate(&self) -> Option<&'a Arc<Certificate>> {
        self.component.certificate.as_ref()
    }

    pub fn known_cliques(&self) -> &'a [Vec<Vertex>] {
        &self.component.cliques
    }

    /// The vertices and twice the edges: the work of one pass over the component.
    pub fn pass(&self) -> usize {
        self.problem.num_vertices() + self.problem.graph.targets().len()
    }

    /// Whether `need` is within the component's portion of `budget`.
    pub fn fits(&self, need: usize, budget: usize) -> bool {
        need as f64 <= budget as f64 * self.outlook.portion
    }

    /// Takes what is better in `solution`, which must be one. Returns whether anything was.
    pub fn offer(&mut self, solution: &[bool]) -> bool {
        let before = self.weight();
        let best = (self.findings.best).get_or_insert_with(|| self.component.best.clone());
        best.cross(self.problem, solution);
        self.spend(self.problem.num_vertices() + self.pass() / 2);
        self.weight() > before
    }

    /// Records a proof that no solution keeps more than `bound`.
    pub fn tighten(&mut self, bound: Weight, evidence: Evidence) {
        if bound < self.bound() {
            self.findings.bound = Some((bound, evidence));
        }
    }

    /// Passes on multipliers, with the bound that they prove.
    pub fn certify(&mut self, new: &Arc<Certificate>) {
        let best = self.findings.certificate.as_ref().or(self.certificate());
        if best.is_none_or(|old| new.beats(old)) {
            self.findings.certificate = Some(new.clone());
            self.tighten(new.bound, Evidence::Multipliers);
        }
    }

    /// Adds a view. Unless this is the input, it takes the component's place.
    pub fn add_view(&mut self, view: Reduction) {
        self.spend(16 * self.pass());
        self.findings.view = Some(view);
    }

    /// Counts work, of which about 2¹⁸ take a millisecond.
    pub fn spend(&mut self, work: usize) {
        self.findings.work += work;
    }

    /// What is left of the turn, on all of its cores together.
    pub fn work_left(&self) -> usize {
        (self.budget * self.lanes).saturating_sub(self.findings.work)
    }

    /// Gives `work` a pace that stops at the time limit, and counts what it spends.
    pub fn paced<T>(&mut self, work: impl FnOnce(&mut Pace) -> T) -> T {
        let mut pace = Pace::new(self.setting.watch);
        let result = work(&mut pace);
        self.spend(pace.spent());
        result
    }

    /// Ends the turn before a step that cannot pause, and takes about so many `seconds`. The other
    /// methods first get their share of that, and the other cores then get as long a turn.
    pub fn expect(&mut self, seconds: f64) {
        self.findings.expected = 1 + (seconds * WORK_PER_SECOND) as usize;
    }

    /// Runs the rules, and counts their work. None if the run is interrupted.
    pub fn reduce(&mut self, problem: &Problem, options: reduce::Options) -> Option<Reduced> {
        let only: Option<&[&str]> = self.setting.rules.or(options.only);
        let options = reduce::Options { only, ..options };
        let rules = |watch: &Watch| reduce::reduce(problem, options, watch);
        let (reduced, work) = metered(problem, (self.setting.watch, None), |_, _| true, rules);
        self.spend(work);
        reduced.ok()
    }

    /// Lets `method` take steps until the turn is over. Also returns the work of the last one.
    pub(super) fn run(&mut self, method: &mut dyn Method) -> (Progress, usize) {
        loop {
            let before = self.findings.work;
            let progress = method.advance(self);
            let step = (self.findings.work - before).max(LEAST_STEP);
            self.findings.work = before + step;
            // Less than half a step is not worth going over the budget for.
            let is_over = 2 * self.work_left() <= step || self.findings.expected > 0;
            if progress != Progress::More
                || is_over
                || self.gap() <= 0
                || self.setting.watch.expired()
            {
                return (progress, step);
            }
        }
    }
}
