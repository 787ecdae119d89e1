//! Block rows: any whole coefficients on a few vertices and the edges among them, with the greatest
//! value that a solution of the block alone gives them as the right side.
//!
//! A solution of the problem, cut down to the block, is one of the block, so the row holds. The
//! right side comes from a list of all those solutions, in integers. Floats only choose the
//! coefficients, which point from the block's convex hull to the fractional point.

use fastrand::Rng;

use super::cuts::{Column, Cuts, Entry, Family};
use super::hull::{Hull, MOST_COORDINATES, bits};
use super::model::Model;
use crate::budgets::lp::{BLOCK_TRIES, LEAST_DEPTH};
use crate::graph::Vertex;

/// The most vertices in a block. The checker holds them as bits too.
const MOST_MEMBERS: usize = 32;

/// The sizes that are tried for the largest coefficient.
const GRAINS: [f32; 7] = [1.0, 2.0, 3.0, 4.0, 6.0, 12.0, 40.0];

#[derive(Default)]
pub struct Blocks {
    hull: Hull,
    members: Vec<Vertex>,
    /// The column of each coordinate of the hull.
    columns: Vec<Column>,
    /// For each vertex, the members next to it as bits, and how strongly it is tied to them.
    ties: Vec<(u32, f32)>,
    border: Vec<Vertex>,
}

impl Blocks {
    /// Grows a block from `seed` until it has `solutions`, and adds a row if `z` is outside its
    /// hull. Returns the work.
    pub fn separate(
        &mut self,
        (model, z): (&Model, &[f32]),
        (seed, solutions): (Vertex, usize),
        rng: &mut Rng,
        cuts: &mut Cuts,
    ) -> usize {
        let work = self.grow((model, z), seed, solutions, rng);
        let target: Vec<f32> = self.columns.iter().map(|&at| z[at as usize]).collect();
        let (way, tries) = self.hull.way_out(&target, LEAST_DEPTH, BLOCK_TRIES);
        if let Some((prices, top)) = way.and_then(|way| self.made_whole(&way, &target)) {
            self.add_row(model, &prices, top, cuts);
        }
        work + (tries + 8) * (self.hull.num_solutions() / 2 + 12 * tries + 2 * target.len())
    }

    /// Whole coefficients near `way` that cut `target` off, and their right side.
    fn made_whole(&mut self, way: &[f32], target: &[f32]) -> Option<(Vec<i32>, i32)> {
        let largest = way.iter().fold(0f32, |top, part| top.max(part.abs()));
        let (mut deepest, mut best) = (LEAST_DEPTH / 2.0, None);
        for grain in GRAINS {
            let whole = |part: &f32| (part * grain / largest).round() as i32;
            let prices: Vec<i32> = way.iter().map(whole).collect();
            let (top, _) = self.hull.maximum(&prices);
            let terms = prices.iter().zip(target);
            let reached: f32 = terms.map(|(&price, z)| price as f32 * z).sum();
            let squares: i32 = prices.iter().map(|price| price * price).sum();
            let depth = (reached - top as f32) / (squares as f32).sqrt();
            // Coarse coefficients make sparse rows, and often land on a facet.
            if depth > 1.05 * deepest {
                (deepest, best) = (depth, Some((prices, top)));
            }
        }
        best
    }

    /// Takes the vertex with the strongest ties to the block, again and again.
    fn grow(
        &mut self,
        (model, z): (&Model, &[f32]),
        seed: Vertex,
        solutions: usize,
        rng: &mut Rng,
    ) -> usize {
        self.ties.resize(model.num_vertices(), (0, 0.0));
        self.hull.clear();
        self.members.clear();
        self.columns.clear();
        let (mut v, mut work) = (seed, 0);
        let strength = |v: Vertex| z[v as usize].min(1.25 - z[v as usize]).sqrt();
        loop {
            let (neighbors, mut partners) = (self.ties[v as usize].0, 0);
            self.columns.push(v);
            for rank in bits(neighbors) {
                let edge = model.column_between(v, self.members[rank]);
                if let Some(column) = edge.filter(|&column| model.allowed[column as usize]) {
                    self.columns.push(column);
                    partners |= 1 << rank;
                }
            }
            self.hull
                .push(model.problem.capacity(v), neighbors, partners);
            for (u, _) in model.links(v).filter(|&(u, _)| z[u as usize] > 0.02) {
                let tie = &mut self.ties[u as usize];
                if tie.0 == 0 && u != seed {
                    self.border.push(u);
                }
                tie.0 |= 1 << self.members.len();
                tie.1 += strength(v) * strength(u);
            }
            self.members.push(v);
            work += 4 * model.columns_at(v).len() + 2 * self.border.len();
            let score = |&u: &Vertex| self.ties[u as usize].1 * (1.0 + 0.3 * rng.f32());
            let scores = self.border.iter().map(score);
            let best = scores.enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            let has_room = self.members.len() < MOST_MEMBERS
                && self.columns.len() + self.members.len() < MOST_COORDINATES
                && self.hull.num_solutions() < solutions;
            match best {
                Some((at, _)) if has_room => v = self.border.swap_remove(at),
                _ => break,
            }
        }
        for u in self.border.drain(..).chain(self.members.iter().copied()) {
            self.ties[u as usize] = (0, 0.0);
        }
        work + 4 * self.hull.num_solutions()
    }

    /// A member that is in no term can be deleted for free, so the row holds without it.
    fn add_row(&self, model: &Model, prices: &[i32], right_side: i32, cuts: &mut Cuts) {
        let n = model.num_vertices() as Column;
        let terms = self.columns.iter().copied().zip(prices.iter().copied());
        let edges: Vec<Entry> = terms
            .clone()
            .filter(|&(at, price)| at >= n && price != 0)
            .collect();
        let is_end = |v| {
            edges
                .iter()
                .any(|&(at, _)| model.ends[(at - n) as usize].contains(&v))
        };
        let vertices = terms.filter(|&(at, price)| at < n && (price != 0 || is_end(at)));
        let entries: Vec<Entry> = vertices.chain(edges.iter().copied()).collect();
        cuts.add(Family::Block, &entries, right_side);
    }
}
