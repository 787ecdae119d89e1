//! One round: the planned slices run side by side, and then their findings count in a fixed order.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxBuildHasher;

use super::bound::{Bound, Contradiction};
use super::component::Site;
use super::method::{Entry, Findings, Outlook, Progress, Setting, Turn};
use super::methods::is_mesh;
use super::options::Options;
use super::outlook::Time;
use super::scheduler::{Report, Scheduler, Slice};
use super::stats::Stats;
use super::views::{Reduction, Views};
use crate::budgets::scheduling::{CACHED_PASS, SURE_SHARE, WORK_PER_SECOND};
use crate::problem::Weight;

/// The state of a search between two rounds.
pub struct Search {
    pub options: Options,
    pub threads: usize,
    pub views: Views,
    pub scheduler: Scheduler,
    pub stats: Stats,
    /// The importance of the components of the kernel that are still open.
    open: f64,
    /// The vertices of the components whose tasks are yet to be freed.
    unswept: usize,
}

struct Run {
    slice: Slice,
    /// The solution that the turn started from.
    basis: Arc<Vec<bool>>,
    findings: Findings,
    progress: Progress,
    step: usize,
    hope: f64,
    seconds: f64,
}

impl Search {
    pub fn new(views: Views, options: Options, threads: usize) -> Self {
        Self {
            threads,
            options,
            views,
            scheduler: Scheduler::default(),
            stats: Stats::default(),
            open: 0.0,
            unswept: 0,
        }
    }

    /// Joins a view, and gives its open components their tasks.
    pub fn add_view(
        &mut self,
        parent: usize,
        view: Reduction,
        method: &'static str,
    ) -> Result<(), Contradiction> {
        let components = self.views.add(parent, view, method)?;
        self.add_tasks(components);
        Ok(())
    }

    pub fn add_tasks(&mut self, components: Range<usize>) {
        let open = components.filter(|&id| self.views.is_open(id));
        let open: Vec<_> = (open.map(|id| (id, is_mesh(&self.views[id].problem)))).collect();
        self.open += open.iter().map(|&(id, _)| self.counted(id)).sum::<f64>();
        for &(entry, factor) in &self.options.methods {
            for &(id, is_mesh) in &open {
                let component = &self.views[id];
                let share = factor * [entry.share, entry.mesh_share][usize::from(is_mesh)];
                let is_wanted = share > 0.0 && (self.options.exact || !entry.is_exact);
                if is_wanted && entry.sites.contains(&component.site) {
                    let graph = &component.problem.graph;
                    let pass =
                        (graph.num_vertices() + graph.targets().len()).saturating_sub(CACHED_PASS);
                    let delay = entry.delay + (entry.passes * pass) as f64 / WORK_PER_SECOND;
                    let entry = Entry { delay, ..entry };
                    let copies = (entry.copies * self.threads as f64 * component.importance) as u64;
                    for copy in 0..copies.max(1) {
                        self.scheduler
                            .add(entry, (id, copy), share, component.importance);
                    }
                }
            }
        }
    }

    /// What a component adds to `open`.
    fn counted(&self, id: usize) -> f64 {
        let component = &self.views[id];
        f64::from(Site::MAIN.contains(&component.site)) * component.importance
    }

    /// Returns false if no method had anything to do.
    pub fn round(
        &mut self,
        cores: usize,
        setting: Setting,
        time: Time,
    ) -> Result<bool, Contradiction> {
        let views = &self.views;
        let slices = self.scheduler.plan(cores, |id| views.is_active(id));
        let prepare = |slice: Slice| Run {
            basis: views[slice.task.component].best.kept.clone(),
            slice,
            findings: Findings::default(),
            progress: Progress::Done,
            step: 0,
            hope: 1.0,
            seconds: 0.0,
        };
        let mut runs: Vec<Run> = slices.into_iter().map(prepare).collect();
        let (seed, open) = (self.options.seed, self.open);
        setting.pool.each(&mut runs, cores, |run| {
            let (began, task) = (Instant::now(), &mut run.slice.task);
            let (component, cutoff) = (&views[task.component], views.cutoff(task.component));
            let portion = (component.importance / open.max(1e-9)).min(1.0);
            let outlook = Outlook {
                portion,
                left: time.left,
                horizon: SURE_SHARE * time.work_left * (portion * cores as f64 / 2.0).min(1.0),
                leads: views.leads(task.component),
            };
            let mut turn = Turn::new(component, cutoff, setting, outlook);
            // It does not depend on which other methods are switched on.
            turn.seed =
                FxBuildHasher.hash_one((seed, task.entry.name, task.component as u64, task.copy));
            (turn.lanes, turn.budget) = (run.slice.lanes, run.slice.budget);
            if task.method.is_none() {
                task.method = (task.entry.start)(&mut turn);
            }
            if let Some(method) = &mut task.method {
                (run.progress, run.step) = match turn.findings.expected {
                    0 => turn.run(method.as_mut()),
                    _ => (Progress::More, 0),
                };
            }
            (run.findings, run.hope) = (turn.findings, turn.hope);
            run.seconds = began.elapsed().as_secs_f64();
        });
        let longest = runs.iter().map(|run| run.findings.work / run.slice.lanes);
        let all = runs.iter().map(|run| run.findings.work).sum::<usize>();
        self.scheduler.span += longest.fold(all / cores, usize::max);
        let has_run = !runs.is_empty();
        runs.into_iter().try_for_each(|run| self.commit(run))?;
        if 16 * self.unswept > self.scheduler.num_due() {
            self.unswept = 0;
            self.scheduler.sweep(|id| self.views.is_active(id));
        }
        self.views.debug_check();
        Ok(has_run)
    }

    fn commit(&mut self, run: Run) -> Result<(), Contradiction> {
        let (task, findings) = (run.slice.task, run.findings);
        let (id, method) = (task.component, task.entry.name);
        let mut gain = 0;
        if task.method.is_some() {
            let is_certified = findings.certificate.is_some();
            gain = self.credit(id, method, |search| {
                let views = &mut search.views;
                match findings.best {
                    Some(best) if Arc::ptr_eq(&run.basis, &views[id].best.kept) => {
                        views.replace_best(id, best)?;
                    }
                    Some(best) => views.offer(id, &best.kept)?,
                    None => {}
                }
                (findings.certificate.into_iter()).for_each(|new| views.certify(id, new));
                if let Some((weight, evidence)) = findings.bound {
                    let bound = Bound {
                        weight,
                        method,
                        evidence,
                    };
                    views.tighten(id, bound)?;
                }
                let view = findings.view.filter(|_| views.is_active(id));
                view.map_or(Ok(()), |view| search.add_view(id, view, method))
            })?;
            if is_certified {
                self.scheduler.wake(id);
            }
            let stats = self.stats.of(method);
            stats.seconds += run.seconds;
            stats.work += findings.work as f64 / WORK_PER_SECOND;
        }
        let report = Report {
            progress: run.progress,
            work: findings.work,
            step: run.step / run.slice.lanes,
            expected: findings.expected,
            hope: run.hope,
            gain: gain as f64,
            gap: (self.views[id].bound.weight - self.views[id].weight) as f64,
        };
        self.scheduler.settle(task, report);
        Ok(())
    }

    /// Makes a `change` to a component in the name of `method`, and returns how far its gap fell.
    pub fn credit(
        &mut self,
        id: usize,
        method: &'static str,
        change: impl FnOnce(&mut Self) -> Result<(), Contradiction>,
    ) -> Result<Weight, Contradiction> {
        let (weight, bound) = (self.views[id].weight, self.views[id].bound.weight);
        let (was_open, was_active) = (self.views.is_open(id), self.views.is_active(id));
        change(self)?;
        let (rise, fall) = (
            self.views[id].weight - weight,
            bound - self.views[id].bound.weight,
        );
        let stats = self.stats.of(method);
        stats.solutions += usize::from(rise > 0);
        stats.bounds += usize::from(fall > 0);
        stats.closed += usize::from(was_open && !self.views.is_open(id));
        if was_active && !self.views.is_active(id) {
            self.open -= self.counted(id);
            self.unswept += self.views[id].vertices.len();
        }
        if rise + fall > 0 {
            self.scheduler.wake(id);
        }
        Ok(rise + fall)
    }
}
