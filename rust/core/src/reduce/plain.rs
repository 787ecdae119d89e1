//! From an instance with capacities back to an ordinary graph for the same d.

use super::instance::Instance;
use super::snapshot::Snapshot;
use crate::graph::{Graph, Vertex};
use crate::threads;
use crate::watch::{Interrupted, Watch};

/// How many of a vertex's neighbours are tried as further members of its helper's clique.
const CANDIDATES: usize = 128;
const HELPERS_PER_JOB: usize = 1 << 16;

pub struct Plain {
    pub graph: Graph,
    /// For each vertex here, the instance's. The helpers come last.
    pub ids: Vec<Vertex>,
    pub num_helpers: usize,
    /// For each helper: itself, its degree and its neighbours, in the instance's numbers.
    pub helpers: Vec<u32>,
}

/// The input less the deleted vertices, less those whose closed neighbourhood is then safe.
pub fn induced(instance: &Instance) -> Plain {
    let input = instance.input;
    let mut ids = Vec::new();
    if instance.num_live() > 0 {
        let mut present = vec![true; input.num_vertices()];
        for &v in &instance.trail.deleted {
            present[v as usize] = false;
        }
        let left = |v: Vertex| input.neighbors(v).iter().filter(|&&u| present[u as usize]);
        let mut needed = vec![false; present.len()];
        for v in input.vertices().filter(|&v| present[v as usize]) {
            if input.degree(v) > instance.d as usize && left(v).count() > instance.d as usize {
                needed[v as usize] = true;
                left(v).for_each(|&u| needed[u as usize] = true);
            }
        }
        ids.extend(input.vertices().filter(|&v| needed[v as usize]));
    }
    Plain {
        graph: input.subgraph(&ids),
        ids,
        num_helpers: 0,
        helpers: Vec::new(),
    }
}

/// The live vertices, with d − c(v) helpers at each tight vertex v.
///
/// A helper joined to a clique is simplicial, and keeping it lowers just those capacities. Any
/// clique will do, so each kept vertex that is needed for its own also serves their neighbours.
pub fn with_helpers(
    instance: &Instance,
    core: Snapshot,
    watch: &Watch,
) -> Result<Plain, Interrupted> {
    let graph = &core.graph;
    let wanted = |v: Vertex| match core.capacity[v as usize] {
        capacity if graph.degree(v) > capacity as usize => instance.d - capacity,
        _ => 0,
    };
    let mut wanted: Vec<u32> = graph.vertices().map(wanted).collect();
    let (mut helpers, mut names) = (Vec::new(), Vec::new());
    let mut edges = Vec::new();
    let mut clique = Vec::new();
    let useful = useful_helpers(instance, &core, &wanted, watch)?;
    for (index, helper) in useful.into_iter().enumerate() {
        if index.is_multiple_of(HELPERS_PER_JOB) {
            watch.check()?;
        }
        // A safe vertex never turns tight, so those tight now were a clique when it was kept.
        let members = instance
            .neighbors(helper)
            .map(|u| core.position[u as usize]);
        clique.clear();
        clique.extend(members.filter(|&v| wanted[v as usize] > 0));
        let Some(&seed) = clique.iter().min_by_key(|&&v| graph.degree(v)) else {
            continue;
        };
        for &u in graph.neighbors(seed).iter().take(CANDIDATES) {
            if wanted[u as usize] > 0 && clique.iter().all(|&v| v == seed || graph.has_edge(u, v)) {
                clique.push(u);
            }
        }
        clique.sort_unstable();
        helpers.extend([helper, clique.len() as u32]);
        for &v in &clique {
            wanted[v as usize] -= 1;
            helpers.push(core.ids[v as usize]);
            edges.push([v, (core.ids.len() + names.len()) as Vertex]);
        }
        names.push(helper);
    }
    let mut ids = core.ids;
    ids.extend_from_slice(&names);
    Ok(Plain {
        graph: attach(core.graph.into_owned(), &edges),
        ids,
        num_helpers: names.len(),
        helpers,
    })
}

/// The spare helpers next to a vertex that wants one. Most have no neighbour left.
fn useful_helpers(
    instance: &Instance,
    core: &Snapshot,
    wanted: &[u32],
    watch: &Watch,
) -> Result<Vec<Vertex>, Interrupted> {
    if core.ids.is_empty() {
        return Ok(Vec::new());
    }
    let wants = |u: Vertex| wanted[core.position[u as usize] as usize] > 0;
    let select = |helpers: &[Vertex]| {
        watch.check()?;
        let is_useful = |&helper: &Vertex| instance.neighbors(helper).any(wants);
        Ok(helpers.iter().copied().filter(is_useful).collect())
    };
    let jobs = instance.trail.spare_helpers.chunks(HELPERS_PER_JOB);
    let parts: Result<Vec<Vec<_>>, _> = threads::map(jobs.collect(), select).into_iter().collect();
    Ok(parts?.concat())
}

/// Adds edges from vertices of `core` to new ones, sorted by the new end and then by the old.
fn attach(core: Graph, edges: &[[Vertex; 2]]) -> Graph {
    if edges.is_empty() {
        return core;
    }
    let mut next = vec![0u32; core.num_vertices()];
    for &[v, _] in edges {
        next[v as usize] += 1;
    }
    let mut offsets = vec![0];
    let mut targets = Vec::with_capacity(core.targets().len() + 2 * edges.len());
    for v in core.vertices() {
        targets.extend_from_slice(core.neighbors(v));
        let extra = std::mem::replace(&mut next[v as usize], targets.len() as u32);
        targets.resize(targets.len() + extra as usize, 0);
        offsets.push(targets.len() as u32);
    }
    for row in edges.chunk_by(|a, b| a[1] == b[1]) {
        for &[v, helper] in row {
            targets[next[v as usize] as usize] = helper;
            next[v as usize] += 1;
            targets.push(v);
        }
        offsets.push(targets.len() as u32);
    }
    Graph::from_rows(offsets, targets)
}
