//! Reduces, exports, and proves the size bound where it can.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::export::{self, Export};
use super::instance::Instance;
use super::lifting::Fate::Kept;
use super::lifting::Lifting;
use super::rules::{forcing, place_of};
use super::schedule::{Options, RuleStats, Scheduler};
use super::size_bound;
use super::step::{Kind, Step, Writer};
use crate::decomposition::Packing;
use crate::graph::Vertex;
use crate::problem::{Capacities, Problem, Weight};
use crate::watch::{Interrupted, Watch};

/// A smaller instance for any solver, and the way back.
#[derive(Clone)]
pub struct Kernel {
    /// An instance of the same kind as the input.
    pub problem: Problem,
    /// The first vertices of `problem` are its core, and the others helpers. Without those, the
    /// core has these capacities, and the same optimum.
    pub core_capacities: Vec<u32>,
    /// The least weight that the input must delete, less the least that `problem` must.
    pub offset: Weight,
    /// For each kernel vertex, the input vertex that names it.
    pub vertices: Vec<Vertex>,
    /// For each kernel vertex, its number in `steps`.
    #[doc(hidden)]
    pub ids: Vec<Vertex>,
    /// The proof, as docs/internals/proof.md describes it.
    #[doc(hidden)]
    pub steps: Vec<u32>,
    pub lifting: Arc<Lifting>,
    /// For an induced kernel, the deleted vertices in ascending order.
    pub forced: Vec<Vertex>,
    /// Disjoint stars of `problem`, in runs of d + 2 vertices. None unless it is plain.
    pub packing: Vec<Vertex>,
    pub stats: Vec<RuleStats>,
}

impl Kernel {
    /// The problem with capacities in place of helpers.
    pub fn core(&self) -> Problem {
        let (whole, count) = (&self.problem, self.core_capacities.len());
        if count == whole.num_vertices() {
            return whole.clone();
        }
        let first: Vec<Vertex> = (0..count as Vertex).collect();
        let pinned = whole.pinned.iter().filter(|&&v| (v as usize) < count);
        Problem {
            graph: whole.graph.subgraph(&first).into(),
            capacities: Capacities::Each(self.core_capacities.clone()),
            weights: whole.weights.as_ref().map(|all| all[..count].to_vec()),
            pinned: pinned.copied().collect(),
        }
    }
}

/// Reduces `problem` until no rule applies. At the deadline of `watch`, returns the kernel reached
/// by then. An interrupt is an error instead, since writing out a large kernel takes seconds.
pub fn kernelize(
    problem: &Problem,
    options: Options,
    watch: &Watch,
) -> Result<Kernel, Interrupted> {
    let d = problem.top_capacity();
    let mut scheduler = Scheduler::start(problem, options, watch)?;
    let enabled = scheduler.enabled();
    let (mut export, mut packing) = reduce_and_export(&mut scheduler, options.induced)?;

    // Naming the forcing rule asks for it even where the bound holds.
    let mut is_proved = options.only.is_none() && size_bound::is_proved(&export, d, &packing);
    while enabled.has(Kind::Forcing) && !is_proved && !watch.expired() && force(&mut scheduler) {
        (export, packing) = reduce_and_export(&mut scheduler, options.induced)?;
        is_proved = size_bound::is_proved(&export, d, &packing);
    }

    let mut offset = scheduler.instance.offset();
    let trail = scheduler.instance.finish();
    let edges = &export.helper_edges;
    trail.write(match problem.capacities {
        _ if options.induced => Step::Induced,
        Capacities::Same(_) => Step::Helpers { edges },
        Capacities::Each(_) => Step::Bounds,
    });
    if enabled.has(Kind::Paper) && !size_bound::is_proved(&export, d, &packing) && !watch.expired()
    {
        let (began, before) = (Instant::now(), trail.deleted.len());
        packing = size_bound::run_paper(&mut export, d, trail, watch);
        offset += (trail.deleted.len() - before) as Weight;
        scheduler.charge(place_of(Kind::Paper), began.elapsed());
    }

    let (stats, num_ids) = (scheduler.stats(), scheduler.instance.num_ids());
    let vertices = name_vertices(&scheduler.instance, &export.ids);
    let mut trail = scheduler.instance.into_trail();
    let mut helpers = Vec::new();
    if problem.is_plain() {
        let (words, name) = (&mut helpers, |v| v);
        Writer { words, name }.rows(&export.helper_edges);
    } else if problem.pinned.is_empty() {
        // A deleted helper comes back, in place of all its neighbours.
        for row in export.helper_edges.chunk_by(|a, b| a[0] == b[0]) {
            trail.decide(Kept(row[0][0]), []);
            row.iter()
                .for_each(|&[helper, v]| trail.decide(Kept(v), [Kept(v), Kept(helper)]));
        }
    }
    let sections = [&export.ids[..], &trail.deleted, &helpers];
    let lifting = Lifting::new(problem.num_vertices(), num_ids, sections, &trail.undo);
    let mut forced = if options.induced {
        trail.deleted
    } else {
        Vec::new()
    };
    forced.sort_unstable();
    Ok(Kernel {
        problem: export.problem,
        core_capacities: export.core_capacities,
        offset,
        vertices,
        ids: export.ids,
        steps: trail.steps,
        lifting: lifting.into(),
        forced,
        packing,
        stats,
    })
}

/// Also returns a star packing.
fn reduce_and_export(
    scheduler: &mut Scheduler,
    induced: bool,
) -> Result<(Export, Vec<Vertex>), Interrupted> {
    scheduler.run()?;
    let export = if induced {
        export::induced(&scheduler.instance)
    } else {
        let core = scheduler.take_snapshot();
        match scheduler.instance.input.capacities {
            Capacities::Same(_) => {
                export::with_helpers(&scheduler.instance, core, scheduler.watch)?
            }
            Capacities::Each(_) => export::with_capacities(&scheduler.instance, core),
        }
    };
    scheduler.watch.check()?;
    if !scheduler.instance.input.is_plain() {
        return Ok((export, Vec::new()));
    }
    let packing = Packing::maximal(&export.problem.graph, scheduler.instance.top_capacity);
    scheduler.watch.check()?;
    Ok((export, packing.into_stars()))
}

/// Whether the forcing rule deleted anything.
fn force(scheduler: &mut Scheduler) -> bool {
    let before = scheduler.instance.num_live();
    scheduler.run_whole(place_of(Kind::Forcing), forcing::apply);
    let forced = scheduler.instance.num_live() < before;
    scheduler.settle();
    forced
}

/// Gives each created vertex the name of a removed one.
fn name_vertices(instance: &Instance, ids: &[Vertex]) -> Vec<Vertex> {
    let input = instance.input.graph.vertices();
    let helpers = ids
        .iter()
        .filter(|&&v| !instance.is_unit() && !instance.is_live(v));
    let helpers: FxHashSet<_> = helpers.collect();
    let mut unused = input
        .clone()
        .filter(|v| !instance.is_live(*v) && !helpers.contains(v));
    let name = |&id: &Vertex| match input.contains(&id) {
        true => id,
        false => unused.next().unwrap_or(id),
    };
    ids.iter().map(name).collect()
}
