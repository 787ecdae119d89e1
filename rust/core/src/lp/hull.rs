//! The convex hull of the solutions of a small block, and the way from it to a point outside.

use crate::budgets::lp::MOVES_PER_CORNER;
use crate::graph::NONE;

/// The most coordinates, which are the vertices of a block and its edges that are not barred.
pub const MOST_COORDINATES: usize = 256;

/// The coordinates in which a solution is 1.
type Corner = [u64; MOST_COORDINATES / 64];

/// A solution is its `parent` and one later vertex. Its `uncle` has the same last vertex, and lacks
/// the one before. So that vertex gains here what it gains there, and the coordinate `extra`.
#[derive(Clone, Copy, Default)]
struct Solution {
    parent: u32,
    uncle: u32,
    extra: u32,
}

/// Each solution's vertices, and those among them that have no room left.
#[derive(Clone, Copy, Default)]
struct Members {
    kept: u32,
    full: u32,
}

#[derive(Default)]
pub struct Hull {
    solutions: Vec<Solution>,
    members: Vec<Members>,
    /// For each vertex: its neighbours as bits, its capacity, and its coordinate.
    vertices: Vec<(u32, u32, u32)>,
    /// The ends of each coordinate as bits.
    ends: Vec<u32>,
    children: Vec<u32>,
    /// For each solution, what its last vertex gains, and its whole value.
    values: Vec<(i32, i32)>,
}

impl Hull {
    pub fn clear(&mut self) {
        self.solutions.clear();
        self.solutions.push(Solution::default());
        self.members.clear();
        self.members.push(Members::default());
        self.vertices.clear();
        self.ends.clear();
    }

    pub fn num_solutions(&self) -> usize {
        self.solutions.len()
    }

    /// Adds a vertex, of at most 32, next to the earlier ones in `neighbors`. Its coordinate is the
    /// next one, and those of its edges to `partners` follow in ascending order.
    pub fn push(&mut self, capacity: u32, neighbors: u32, partners: u32) {
        let (bit, own) = (1 << self.vertices.len(), self.ends.len() as u32);
        self.ends.push(bit);
        let mut coordinates = [MOST_COORDINATES as u32; 32];
        for u in bits(partners) {
            coordinates[u] = self.ends.len() as u32;
            self.ends.push(bit | 1 << u);
        }
        bits(neighbors).for_each(|u| self.vertices[u].0 |= bit);
        self.vertices.push((neighbors, capacity, own));
        self.children.clear();
        for parent in 0..self.solutions.len() {
            let Members { kept, mut full } = self.members[parent];
            if full & neighbors != 0 || (kept & neighbors).count_ones() > capacity {
                self.children.push(NONE);
                continue;
            }
            let (uncle, extra) = match kept.checked_ilog2() {
                None => (0, own),
                Some(last) => (
                    self.children[self.solutions[parent].parent as usize],
                    coordinates[last as usize],
                ),
            };
            let (kept, parent) = (kept | bit, parent as u32);
            for u in bits(kept & neighbors | bit) {
                let (around, room, _) = self.vertices[u];
                full |= u32::from((around & kept).count_ones() == room) << u;
            }
            self.children.push(self.solutions.len() as u32);
            self.solutions.push(Solution {
                parent,
                uncle,
                extra,
            });
            self.members.push(Members { kept, full });
        }
    }

    /// The greatest value of a solution under `prices`, and one that has it.
    pub fn maximum(&mut self, prices: &[i32]) -> (i32, Corner) {
        let mut padded = [0; 2 * MOST_COORDINATES];
        padded[..prices.len()].copy_from_slice(prices);
        self.values.resize(self.solutions.len(), (0, 0));
        let (mut top, mut best) = (0, 0);
        for (index, solution) in self.solutions.iter().enumerate().skip(1) {
            let extra = padded[solution.extra as usize % padded.len()];
            let gain = self.values[solution.uncle as usize].0 + extra;
            let value = self.values[solution.parent as usize].1 + gain;
            self.values[index] = (gain, value);
            if value > top {
                (top, best) = (value, index);
            }
        }
        let mut corner = Corner::default();
        for (at, &ends) in self.ends.iter().enumerate() {
            corner[at / 64] |= u64::from(ends & !self.members[best].kept == 0) << (at % 64);
        }
        (top, corner)
    }

    /// The direction in which `target` lies furthest outside, if that is by more than `least`.
    /// Also counts the calls of [`Self::maximum`], which are at most `tries`.
    ///
    /// It approaches the nearest point of the hull as a mix of corners: each try finds the corner
    /// that lies furthest towards the target, and then weight moves between pairs of corners.
    pub fn way_out(
        &mut self,
        target: &[f32],
        least: f32,
        tries: usize,
    ) -> (Option<Vec<f32>>, usize) {
        let mut mix = Mix::new(tries);
        let mut way: Vec<f32> = target.iter().map(|value| value - 0.5).collect();
        let (mut deepest, mut found) = (least, None);
        for tried in 1..=tries {
            let length = way.iter().map(|part| part * part).sum::<f32>().sqrt();
            if tried > 1 && (length < least || 0.85 * length < deepest && found.is_some()) {
                return (found, tried);
            }
            let scale = 65536.0 / length.max(1e-6);
            let prices: Vec<i32> = way.iter().map(|part| (part * scale) as i32).collect();
            let (top, corner) = self.maximum(&prices);
            let reached = prices
                .iter()
                .zip(target)
                .map(|(&price, z)| price as f32 * z);
            let depth = (reached.sum::<f32>() - top as f32) / 65536.0;
            if depth > deepest {
                (deepest, found) = (depth, Some(way.clone()));
            }
            mix.add(corner, target);
            way.copy_from_slice(target);
            for (corner, &share) in mix.corners.iter().zip(&mix.shares).filter(|x| *x.1 > 0.0) {
                ones(corner).for_each(|at| way[at] -= share);
            }
        }
        (found, tries)
    }
}

/// A convex combination of corners.
struct Mix {
    corners: Vec<Corner>,
    shares: Vec<f32>,
    /// The product of each corner with the way from the mix to the target.
    pulls: Vec<f32>,
    /// The products of the corners with each other, in rows of `stride`.
    products: Vec<f32>,
    stride: usize,
}

impl Mix {
    fn new(stride: usize) -> Self {
        Self {
            corners: Vec::new(),
            shares: Vec::new(),
            pulls: Vec::new(),
            products: vec![0.0; stride * stride],
            stride,
        }
    }

    fn add(&mut self, corner: Corner, target: &[f32]) {
        let (new, stride) = (self.corners.len(), self.stride);
        self.corners.push(corner);
        self.shares.push(f32::from(new == 0));
        let mut pull: f32 = ones(&corner).map(|at| target[at]).sum();
        for (old, other) in self.corners.iter().enumerate() {
            let shared = corner.iter().zip(other).map(|(a, b)| (a & b).count_ones());
            let product = shared.sum::<u32>() as f32;
            self.products[new * stride + old] = product;
            self.products[old * stride + new] = product;
            pull -= self.shares[old] * product;
        }
        self.pulls.push(pull);
        for _ in 0..new.min(MOVES_PER_CORNER) {
            let (mut to, mut from, mut high, mut low) = (0, 0, f32::MIN, f32::MAX);
            for (at, (&pull, &share)) in self.pulls.iter().zip(&self.shares).enumerate() {
                if pull > high {
                    (to, high) = (at, pull);
                }
                if pull < low && share > 0.0 {
                    (from, low) = (at, pull);
                }
            }
            let [gains, losses] = [to, from].map(|at| &self.products[at * stride..][..=new]);
            let apart = (gains[to] + losses[from] - 2.0 * gains[from]).max(1.0);
            let moved = ((high - low) / apart).min(self.shares[from]);
            self.shares[to] += moved;
            self.shares[from] -= moved;
            for ((pull, gain), loss) in self.pulls.iter_mut().zip(gains).zip(losses) {
                *pull -= moved * (gain - loss);
            }
        }
    }
}

pub fn bits(set: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut rest: u64 = set.into();
    std::iter::from_fn(move || {
        let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize);
        rest &= rest.wrapping_sub(1);
        lowest
    })
}

fn ones(corner: &Corner) -> impl Iterator<Item = usize> + '_ {
    let words = corner.iter().enumerate();
    words.flat_map(|(word, &set)| bits(set).map(move |at| 64 * word + at))
}
