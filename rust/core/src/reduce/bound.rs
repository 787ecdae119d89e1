//! The size bound of the paper's theorem, and the paper's algorithm as the last way to prove it.

use super::plain::Plain;
use super::trail::{Step, Trail};
use crate::decomposition::{Side, decompose};
use crate::graph::{NONE, Vertex};
use crate::watch::Watch;

/// Whether `packing`, in runs of d + 2, proves that `plain` is no larger than the paper promises.
pub fn is_proved(plain: &Plain, d: u32, packing: &[Vertex]) -> bool {
    let stars = (packing.len() / (d as usize + 2)) as u128;
    let d = u128::from(d);
    plain.ids.len() as u128 <= (d * d * d + 4 * d * d + 5 * d + 3).saturating_mul(stars)
}

/// Removes the paper's C and I from `plain`, and returns the paper's last packing.
pub fn run_paper(plain: &mut Plain, d: u32, trail: &mut Trail, watch: &Watch) -> Vec<Vertex> {
    let parts = decompose(&plain.graph, d, &[], watch);
    let id = |&v: &Vertex| plain.ids[v as usize];
    if !parts.stars.is_empty() {
        trail.write(Step::Crown, &parts.stars.iter().map(id).collect::<Vec<_>>());
    }
    let mut rest = Vec::new();
    let mut position = vec![NONE; plain.ids.len()];
    for v in plain.graph.vertices() {
        match parts.side[v as usize] {
            Side::Forced => {
                trail.deleted.push(id(&v));
                trail.offset += 1;
            }
            Side::Discarded => trail.write(Step::Isolated, &[id(&v)]),
            Side::Boundary | Side::Rest => {
                position[v as usize] = rest.len() as Vertex;
                rest.push(v);
            }
        }
    }
    let count = &mut trail.counts[Step::Paper as usize];
    count.removed = (plain.ids.len() - rest.len()) as i32;
    count.applied = u32::from(count.removed > 0);
    let first_helper = (plain.ids.len() - plain.num_helpers) as Vertex;
    plain.num_helpers = rest.len() - rest.partition_point(|&v| v < first_helper);
    plain.ids = rest.iter().map(id).collect();
    plain.graph = plain.graph.subgraph(&rest);
    parts
        .packing
        .iter()
        .map(|&v| position[v as usize])
        .collect()
}
