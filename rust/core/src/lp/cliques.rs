//! Clique rows: j x(Q) - y(Q) ≤ j (j + 1) / 2, for a clique Q and a whole number j ≥ 1.
//!
//! If k members are kept, so are k (k - 1) / 2 of its edges, and the row says (k - j)(k - j - 1) ≥
//! 0, which holds for whole numbers. Through y, a vertex shares its capacity among all its cliques.

use fastrand::Rng;

use super::cuts::{Cuts, Entry, Family};
use super::model::Model;
use crate::budgets::lp::LEAST_VIOLATION;
use crate::graph::Vertex;

/// The largest j, which keeps the right side small.
const MOST_LEVEL: u32 = 1 << 10;

/// The largest j that is of use in a clique with `member`.
pub fn top_level(model: &Model, member: Vertex) -> u32 {
    model.problem.capacity(member).clamp(1, MOST_LEVEL)
}

/// `entries` is scratch space.
pub fn add_row(
    model: &Model,
    clique: &[Vertex],
    j: u32,
    entries: &mut Vec<Entry>,
    cuts: &mut Cuts,
) {
    entries.clear();
    entries.extend(clique.iter().map(|&v| (v, j as i32)));
    let with_room = clique.iter().filter(|&&v| model.problem.capacity(v) > 0);
    for (rank, &v) in with_room.clone().enumerate() {
        let earlier = with_room.clone().take(rank);
        let edges = earlier.filter_map(|&u| model.column_between(v, u));
        entries.extend(edges.map(|column| (column, -1)));
    }
    cuts.add(Family::Clique, entries, (j * (j + 1) / 2) as i32);
}

#[derive(Default)]
pub struct Cliques {
    members: Vec<Vertex>,
    /// The common neighbours of the members, in ascending order, with what each would add.
    candidates: Vec<(Vertex, f32)>,
    entries: Vec<Entry>,
}

impl Cliques {
    /// Grows a clique from `seed` greedily, and adds its row if `z` breaks it. Returns the work.
    pub fn separate(
        &mut self,
        (model, z): (&Model, &[f32]),
        seed: Vertex,
        rng: &mut Rng,
        cuts: &mut Cuts,
    ) -> usize {
        let level = rng.u32(1..=top_level(model, seed));
        let worth = |v: Vertex| level as f32 * z[v as usize];
        let right_side = (level * (level + 1) / 2) as i32;
        self.members.clear();
        self.members.push(seed);
        self.candidates.clear();
        let gains = model
            .links(seed)
            .map(|(u, e)| (u, worth(u) - z[e as usize]));
        // A vertex that adds nothing now makes the row stronger, at the price of its edges.
        let least = if model.problem.capacity(seed) == 0 {
            -1e-3
        } else {
            1e-3
        };
        self.candidates
            .extend(gains.filter(|&(_, gain)| gain > least));
        let (mut left_side, mut work) = (worth(seed), 8 + model.columns_at(seed).len());
        while !self.candidates.is_empty() {
            let noise = if self.members.len() == 1 { 2.0 } else { 0.3 };
            let (mut best, mut top, mut within_reach) = (self.candidates[0], -1.0, left_side);
            for &(u, gain) in &self.candidates {
                let score = gain * (1.0 + noise * rng.f32());
                within_reach += gain;
                if score > top {
                    (best, top) = ((u, gain), score);
                }
            }
            if within_reach < right_side as f32 + LEAST_VIOLATION {
                return work;
            }
            left_side += best.1;
            self.members.push(best.0);
            work += 2 * self.candidates.len() + self.narrow(model, z, best.0, least);
        }
        if self.members.len() < 3 || left_side < right_side as f32 + LEAST_VIOLATION {
            return work;
        }
        add_row(model, &self.members, level, &mut self.entries, cuts);
        work + 8 * self.entries.len()
    }

    /// Leaves the candidates next to `member` that would still add more than `least`.
    fn narrow(&mut self, model: &Model, z: &[f32], member: Vertex, least: f32) -> usize {
        let (row, columns) = (
            model.problem.graph.neighbors(member),
            model.columns_at(member),
        );
        let is_long = row.len() > 16 * self.candidates.len();
        let work = row.len().min(16 * self.candidates.len());
        let mut at = 0;
        self.candidates.retain_mut(|(u, gain)| {
            if is_long {
                at = row.partition_point(|v| v < u);
            }
            while row.get(at).is_some_and(|v| v < u) {
                at += 1;
            }
            row.get(at) == Some(u) && {
                *gain -= z[columns[at] as usize];
                *gain > least
            }
        });
        work
    }
}
