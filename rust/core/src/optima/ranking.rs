//! Ranked preferences: keep the most of the first level, then of the second, and so on.

use std::cmp::{Ordering, Reverse};

use super::part::{Part, flagged_neighbors, split};
use super::solving::{Exact, Unfinished};
use crate::graph::Vertex;
use crate::problem::{MOST_WEIGHT, Problem, Weight};

/// The factor that packed weights leave free, for breaking their ties in turn.
const SPARE: Weight = 1 << 8;

pub struct Ranking {
    /// Each has a weight for every vertex of the input.
    pub levels: Vec<Vec<Weight>>,
    /// A strict order as the last level: the distinct place of each vertex. The first is kept if
    /// the levels allow it, then the second.
    pub places: Option<Vec<u32>>,
}

/// The first few levels as one weight.
pub struct Packed {
    /// None if each vertex weighs 1.
    pub weights: Option<Vec<Weight>>,
    pub num_levels: usize,
}

impl Ranking {
    /// Packs as many levels as fit, for a problem on `vertices` of the input.
    ///
    /// Two solutions differ in a level by at most the sum of its sizes. So if all before it is
    /// multiplied by one more than that, the level decides only between solutions that tie there.
    /// Pins weigh the same in every solution, and count as 0.
    pub fn pack(&self, problem: &Problem, vertices: &[Vertex]) -> Packed {
        // Any vertex may come to be a pin, unless its neighbours would then be deleted.
        let most_pins = match problem.is_vertex_cover() {
            true => problem.pinned.len(),
            false => vertices.len(),
        };
        let room = MOST_WEIGHT / SPARE / (most_pins as Weight + 1);
        let mut weights: Vec<Weight> = vec![0; vertices.len()];
        let (mut total, mut num_levels): (Weight, usize) = (0, 0);
        for level in &self.levels {
            let mut values: Vec<Weight> = vertices.iter().map(|&v| level[v as usize]).collect();
            problem.pinned.iter().for_each(|&v| values[v as usize] = 0);
            let divisor = values.iter().fold(0, |all, value| gcd(all, value.abs()));
            if divisor > 1 {
                values.iter_mut().for_each(|value| *value /= divisor);
            }
            let span: Weight = values.iter().map(|value| value.abs()).sum();
            let grown = total.saturating_mul(span + 1).saturating_add(span);
            if grown > room && total > 0 && span > 0 {
                break;
            }
            for (weight, value) in weights.iter_mut().zip(values) {
                *weight = *weight * (span + 1) + value;
            }
            (total, num_levels) = (grown, num_levels + 1);
        }
        let is_one = |v: Vertex| weights[v as usize] == 1 || problem.is_pinned(v);
        Packed {
            weights: (!problem.graph.vertices().all(is_one)).then_some(weights),
            num_levels,
        }
    }

    /// `Greater` if `first` ranks higher. Both are solutions of `part`.
    pub(super) fn compare(&self, part: &Part, first: &[bool], second: &[bool]) -> Ordering {
        let differing = (0..part.len()).filter(|&at| first[at] != second[at]);
        let signed = |at: usize| (part.vertices[at] as usize, if first[at] { 1 } else { -1 });
        let changes: Vec<(usize, Weight)> = differing.map(signed).collect();
        let gain = |level: &Vec<Weight>| changes.iter().map(|&(v, sign)| sign * level[v]).sum();
        let by_order = self.places.as_ref().and_then(|places| {
            let earliest = changes.iter().min_by_key(|&&(v, _)| places[v]);
            earliest.map(|&(_, sign)| sign)
        });
        let mut gains = self.levels.iter().map(gain).chain(by_order);
        gains.find(|&gain| gain != 0).unwrap_or(0).cmp(&0)
    }
}

fn gcd(mut a: Weight, mut b: Weight) -> Weight {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a
}

/// Keeps the pins, and then each vertex of `order` that still fits.
///
/// Any subset of a solution that holds the pins is a solution, so no solution keeps a vertex that
/// this one deletes without deleting an earlier one that it keeps.
pub fn keep_in_order(problem: &Problem, order: impl IntoIterator<Item = Vertex>) -> Vec<bool> {
    let mut kept = vec![false; problem.num_vertices()];
    problem.pinned.iter().for_each(|&v| kept[v as usize] = true);
    let load = |v| flagged_neighbors(problem, &kept, v);
    let mut loads: Vec<u32> = problem.graph.vertices().map(load).collect();
    for v in order {
        let neighbors = problem.graph.neighbors(v);
        let has_room = |&u: &Vertex| !kept[u as usize] || loads[u as usize] < problem.capacity(u);
        if !kept[v as usize]
            && loads[v as usize] <= problem.capacity(v)
            && neighbors.iter().all(has_room)
        {
            kept[v as usize] = true;
            neighbors.iter().for_each(|&u| loads[u as usize] += 1);
        }
    }
    kept
}

/// Decides the first vertices of `part` by `places`: up to one that its optimum deletes, which is
/// kept if another optimum keeps it beside those. Returns what is then left to decide.
pub(super) fn follow_order(
    part: &mut Part,
    places: &[u32],
    exact: &mut Exact,
) -> Result<Vec<Part>, Unfinished> {
    let place = |v: &Vertex| places[part.vertices[*v as usize] as usize];
    let mut order: Vec<Vertex> = part.unpinned().collect();
    order.sort_unstable_by_key(|v| Reverse(place(v)));
    let mut fixings = vec![None; part.len()];
    let problem = &part.problem;
    let mut leading = Vec::new();
    while let Some(v) = order.pop() {
        leading.push(v);
        fixings[v as usize] = Some(true);
        if part.kept[v as usize] {
            continue;
        }
        let rest = order.iter().copied().filter(|&u| part.kept[u as usize]);
        let mut trial = keep_in_order(problem, leading.iter().copied().chain(rest));
        if trial[v as usize] && problem.worth(&trial) < problem.worth(&part.kept) {
            for piece in split(problem, &fixings, &mut trial) {
                piece.write(
                    &exact.optimum(&piece.problem, &piece.kept, None)?,
                    &mut trial,
                );
            }
        }
        match problem.worth(&trial).cmp(&problem.worth(&part.kept)) {
            Ordering::Greater => return Err(Unfinished::Contradiction),
            Ordering::Equal if trial[v as usize] => part.kept = trial,
            _ => {}
        }
        fixings[v as usize] = Some(part.kept[v as usize]);
        break;
    }
    Ok(split(problem, &fixings, &mut part.kept))
}
