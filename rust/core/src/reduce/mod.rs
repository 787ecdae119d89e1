//! The reduction engine: from a graph to a kernel, its proof and the way back.

mod agenda;
mod bound;
mod effort;
mod instance;
mod leaves;
mod lifting;
mod plain;
mod rule;
mod rules;
mod schedule;
mod scratch;
mod screening;
mod settle;
mod snapshot;
#[cfg(test)]
mod tests;
mod trail;

use std::fmt;
use std::time::Instant;

pub use lifting::{LiftError, lift};
pub use rule::{UnknownRule, rule_names};
pub use rules::lp::fractional_matching;

use crate::decomposition::Packing;
use crate::graph::{Graph, Vertex};
use crate::watch::{Interrupted, Watch};
use instance::Instance;
use plain::Plain;
use rule::{Enabled, place_of};
use rules::{RULES, forcing, idle, lp};
use schedule::Scheduler;
use trail::Step;

#[derive(Debug, Clone, Copy, Default)]
pub struct Options<'a> {
    pub d: u32,
    /// Vertices that the solution must hold, because they have loops.
    pub looped: &'a [Vertex],
    /// Leaves out the rules that fold, and makes the kernel an induced subgraph.
    pub induced: bool,
    /// Runs only the rules with these names.
    pub only: Option<&'a [String]>,
}

#[derive(Debug, Clone)]
pub struct RuleStats {
    pub name: &'static str,
    pub applied: usize,
    pub removed: usize,
    pub seconds: f64,
}

pub struct Reduction {
    pub graph: Graph,
    /// The last vertices of `graph` are helpers.
    pub num_helpers: usize,
    pub offset: usize,
    /// For each kernel vertex, the input vertex that names it.
    pub vertices: Vec<Vertex>,
    /// For each kernel vertex, its number in `steps`.
    pub ids: Vec<Vertex>,
    /// The proof, as docs/proof.md describes it.
    pub steps: Vec<u32>,
    /// What [`lift`] needs.
    pub lifting: Vec<u32>,
    /// For an induced kernel, the deleted vertices in ascending order.
    pub forced: Vec<Vertex>,
    /// Disjoint stars of `graph`, in runs of d + 2 vertices.
    pub packing: Vec<Vertex>,
    pub stats: Vec<RuleStats>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum KernelError {
    UnknownRule(UnknownRule),
    Interrupted,
}

impl From<Interrupted> for KernelError {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl fmt::Display for KernelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownRule(cause) => cause.fmt(f),
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl std::error::Error for KernelError {}

/// Reduces `graph` until no rule applies. At the deadline of `watch`, returns the kernel reached by
/// then. An interrupt is an error instead, since writing out a large kernel takes seconds.
pub fn kernelize(graph: &Graph, options: Options, watch: &Watch) -> Result<Reduction, KernelError> {
    let d = options.d.min(graph.num_vertices() as u32);
    let enabled =
        Enabled::new(d, options.induced, options.only).map_err(KernelError::UnknownRule)?;
    let mut instance = Instance::new(graph, d);
    for &v in options.looped {
        instance.log(Step::Loop, &[v]);
        instance.delete(v);
    }
    let mut scheduler = Scheduler::start(instance, enabled, watch);
    let (mut plain, mut packing) = reduce(&mut scheduler, enabled, options.induced)?;

    // Naming the forcing rule asks for it even where the bound holds.
    if enabled.has(Step::Forcing)
        && (options.only.is_some() || !bound::is_proved(&plain, d, &packing))
    {
        while !watch.expired() && force(&mut scheduler) {
            (plain, packing) = reduce(&mut scheduler, enabled, options.induced)?;
            if bound::is_proved(&plain, d, &packing) {
                break;
            }
        }
    }

    let instance = &mut scheduler.instance;
    instance.trail.close_step(instance.num_live());
    let last_step = if options.induced {
        Step::Induced
    } else {
        Step::Helpers
    };
    instance.trail.write(last_step, &plain.helpers);
    if enabled.has(Step::Paper) && !bound::is_proved(&plain, d, &packing) && !watch.expired() {
        let began = Instant::now();
        packing = bound::run_paper(&mut plain, d, &mut instance.trail, watch);
        scheduler.charge(place_of(Step::Paper), began.elapsed());
    }
    Ok(finish(scheduler, enabled, plain, packing, options.induced))
}

/// Runs the rules, and returns the plain kernel with a star packing of it.
fn reduce(
    scheduler: &mut Scheduler,
    enabled: Enabled,
    induced: bool,
) -> Result<(Plain, Vec<Vertex>), Interrupted> {
    scheduler.run()?;
    // The 2k bound needs the LP rule to have the last word, whatever its budget.
    let place = place_of(Step::Lp);
    if enabled.has(Step::Lp)
        && scheduler.instance.num_live() > 0
        && scheduler.is_stale(place)
        && !scheduler.watch.expired()
    {
        scheduler.run_whole(place, lp::apply);
        if enabled.has(Step::Idle) {
            idle::keep_isolated(&mut scheduler.instance);
        }
    }
    scheduler.watch.check()?;
    let plain = if induced {
        plain::induced(&scheduler.instance)
    } else {
        let core = scheduler.take_snapshot();
        plain::with_helpers(&scheduler.instance, core, scheduler.watch)?
    };
    scheduler.watch.check()?;
    let packing = Packing::maximal(&plain.graph, scheduler.instance.d).into_stars();
    scheduler.watch.check()?;
    Ok((plain, packing))
}

/// Whether the forcing rule deleted anything.
fn force(scheduler: &mut Scheduler) -> bool {
    let before = scheduler.instance.num_live();
    scheduler.run_whole(place_of(Step::Forcing), forcing::apply);
    let forced = scheduler.instance.num_live() < before;
    scheduler.settle();
    forced
}

fn finish(
    scheduler: Scheduler,
    enabled: Enabled,
    plain: Plain,
    packing: Vec<Vertex>,
    induced: bool,
) -> Reduction {
    let stats = stats(&scheduler, enabled);
    let instance = scheduler.instance;
    let vertices = name_vertices(&instance, &plain.ids);
    let num_ids = instance.num_ids();
    let trail = instance.trail;
    let sections = [&plain.ids[..], &trail.deleted, &plain.helpers];
    let lifting = lifting::assemble(num_ids, sections, &trail.undo);
    let mut forced = if induced { trail.deleted } else { Vec::new() };
    forced.sort_unstable();
    Reduction {
        graph: plain.graph,
        num_helpers: plain.num_helpers,
        offset: trail.offset as usize,
        vertices,
        ids: plain.ids,
        steps: trail.steps,
        lifting,
        forced,
        packing,
        stats,
    }
}

/// Gives each created vertex the name of a removed one. There are no helpers beside them.
fn name_vertices(instance: &Instance, ids: &[Vertex]) -> Vec<Vertex> {
    let input = instance.input.vertices();
    let mut unused = input.clone().filter(|&v| !instance.is_live(v));
    let name = |&id: &Vertex| match input.contains(&id) {
        true => id,
        false => unused.next().unwrap_or(id),
    };
    ids.iter().map(name).collect()
}

/// The constant-time rules are too quick to time one by one. They share the time of their first run
/// by the vertices that they removed; their later runs count for the rule that set them off.
fn stats(scheduler: &Scheduler, enabled: Enabled) -> Vec<RuleStats> {
    let counts = &scheduler.instance.trail.counts;
    let (settling, times) = scheduler.times();
    let mut stats = Vec::new();
    let mut sharing = Vec::new();
    for (rule, time) in RULES.iter().zip(times) {
        let counts = rule.steps.iter().map(|&step| counts[step as usize]);
        let applied = counts.clone().map(|count| count.applied as usize).sum();
        if enabled.has(rule.steps[0]) || applied > 0 {
            sharing.extend(rule.settles.then_some(stats.len()));
            stats.push(RuleStats {
                name: rule.name,
                applied,
                removed: counts.map(|count| count.removed as usize).sum(),
                seconds: time.as_secs_f64(),
            });
        }
    }
    let total: usize = sharing.iter().map(|&row| stats[row].removed).sum();
    for row in sharing {
        stats[row].seconds +=
            settling.as_secs_f64() * stats[row].removed as f64 / total.max(1) as f64;
    }
    stats
}
