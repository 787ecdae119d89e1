//! A solution that knows what it would gain by keeping each deleted vertex.
//!
//! A kept vertex is *full* if it has no room left. A vertex that enters evicts its full neighbours,
//! and then its lightest others until it fits. All sums are exact, in the narrowest type that holds
//! them.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use std::sync::Arc;

use fastrand::Rng;

use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// Added to the room of a deleted vertex, so that one comparison finds the full kept vertices.
pub const DELETED: i32 = i32::MIN / 2;

pub trait Gain:
    Copy
    + Ord
    + Send
    + 'static
    + From<i32>
    + Into<Weight>
    + AddAssign
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    /// Below every gain, with room to spare.
    const LEAST: Self;
    fn narrowed(weight: Weight) -> Self;
    /// Rounds down, to at most a quarter of the greatest value.
    fn rounded(value: f32) -> Self;
}

macro_rules! gain {
    ($($type:ty),*) => {$(
        impl Gain for $type {
            const LEAST: Self = Self::MIN / 2;

            fn narrowed(weight: Weight) -> Self {
                weight as Self
            }

            #[inline(always)]
            fn rounded(value: f32) -> Self {
                (value as Self).min(Self::MAX / 4)
            }
        }
    )*};
}
gain!(i32, i64, i128);

/// Calls a function that is generic in its [`Gain`], with the narrowest that suits a problem.
macro_rules! with_gain {
    ($problem:expr, $function:ident $arguments:tt) => {
        match $crate::local::gains::bits_needed($problem) {
            ..=28 => $function::<i32> $arguments,
            ..=60 => $function::<i64> $arguments,
            _ => $function::<i128> $arguments,
        }
    };
}
pub(super) use with_gain;

/// The bits of the heaviest weight times the size of the largest neighbourhood.
pub fn bits_needed(problem: &Problem) -> u32 {
    let vertices = problem.graph.vertices();
    let heaviest = vertices.clone().map(|v| free_weight(problem, v)).max();
    let degree = vertices.map(|v| problem.graph.degree(v)).max().unwrap_or(0);
    (heaviest.unwrap_or(0).saturating_mul(degree as Weight + 2) + 1).ilog2() + 1
}

/// A pin is never evicted, so its weight decides nothing.
fn free_weight(problem: &Problem, v: Vertex) -> Weight {
    problem.weight(v).max(0) * Weight::from(!problem.is_pinned(v))
}

pub struct Gains<G> {
    pub problem: Arc<Problem>,
    pub weights: Vec<G>,
    /// A vertex's weight less that of its full neighbours. Entering gains no more.
    pub slack: Vec<G>,
    /// Capacity less kept neighbours, plus [`DELETED`]: at least 0 exactly for the kept vertices.
    pub room: Vec<i32>,
    /// Empty if there are no pins.
    is_pinned: Vec<bool>,
    /// Then every kept vertex is full, and no room needs to be counted.
    is_cover: bool,
    pub weight: Weight,
    /// The vertices that have changed sides, for whoever wants to know or to undo.
    pub changed: Vec<Vertex>,
    /// Deleted vertices whose slack has become positive.
    pub freed: Vec<Vertex>,
    victims: Vec<Vertex>,
    loose: Vec<Vertex>,
    pub rng: Rng,
    pub work: usize,
}

impl<G: Gain> Gains<G> {
    pub fn new(problem: Arc<Problem>, kept: &[bool], seed: u64) -> Self {
        let vertices = problem.graph.vertices();
        let weight = |v| G::narrowed(free_weight(&problem, v));
        let weights: Vec<G> = vertices.clone().map(weight).collect();
        let pins = vertices.clone().take_while(|_| !problem.pinned.is_empty());
        let mut gains = Self {
            slack: weights.clone(),
            weights,
            room: (vertices
                .clone()
                .map(|v| problem.capacity(v) as i32 + DELETED))
            .collect(),
            is_pinned: pins.map(|v| problem.is_pinned(v)).collect(),
            is_cover: problem.is_vertex_cover(),
            weight: problem.pinned.iter().map(|&v| problem.weight(v)).sum(),
            changed: Vec::new(),
            freed: Vec::new(),
            victims: Vec::new(),
            loose: Vec::new(),
            rng: Rng::with_seed(seed),
            work: 0,
            problem,
        };
        vertices
            .filter(|&v| kept[v as usize])
            .for_each(|v| gains.keep(v));
        gains
    }

    pub fn solution(&self) -> Vec<bool> {
        self.room.iter().map(|&room| room >= 0).collect()
    }

    #[inline(always)]
    pub fn is_kept(&self, v: Vertex) -> bool {
        self.room[v as usize] >= 0
    }

    #[inline(always)]
    pub fn is_pinned(&self, v: Vertex) -> bool {
        self.is_pinned.get(v as usize) == Some(&true)
    }

    /// Tells the neighbours of `v` that it has become full, or is so no more.
    #[inline(always)]
    fn set_full<const IS_FULL: bool, const NOTES: bool>(&mut self, v: Vertex) {
        let (row, weight) = (self.problem.graph.neighbors(v), self.weights[v as usize]);
        let (slack, change) = (&mut self.slack[..], if IS_FULL { -weight } else { weight });
        self.work += row.len() / 5 + 8;
        for &u in row {
            slack[u as usize] += change;
            if NOTES && slack[u as usize] > G::from(0) && self.room[u as usize] < 0 {
                self.freed.push(u);
            }
        }
    }

    /// Changes the room of the neighbours of `v` by 1, up if it `LEAVES`.
    #[inline(always)]
    fn shift_room<const LEAVES: bool, const NOTES: bool>(&mut self, v: Vertex) {
        if self.is_cover {
            return;
        }
        let mut turned = std::mem::take(&mut self.loose);
        turned.clear();
        let (row, room) = (self.problem.graph.neighbors(v), &mut self.room[..]);
        self.work += row.len() / 5 + 8;
        for &u in row {
            room[u as usize] += if LEAVES { 1 } else { -1 };
            if room[u as usize] == i32::from(LEAVES) {
                turned.push(u);
            }
        }
        for &u in &turned {
            match LEAVES {
                true => self.set_full::<false, NOTES>(u),
                false => self.set_full::<true, false>(u),
            }
        }
        self.loose = turned;
    }

    /// `v` must fit.
    #[inline(always)]
    pub fn keep(&mut self, v: Vertex) {
        self.room[v as usize] -= DELETED;
        self.weight += self.weights[v as usize].into();
        if self.room[v as usize] == 0 {
            self.set_full::<true, false>(v);
        }
        self.shift_room::<false, false>(v);
    }

    /// If it `NOTES`, what may now gain by entering goes to `freed`.
    #[inline(always)]
    pub fn evict<const NOTES: bool>(&mut self, v: Vertex) {
        let was_full = self.room[v as usize] == 0;
        self.room[v as usize] += DELETED;
        self.weight -= self.weights[v as usize].into();
        if was_full {
            self.set_full::<false, NOTES>(v);
        }
        self.shift_room::<true, NOTES>(v);
    }

    /// Keeps the deleted vertex `v`, if that gains at least `least` and evicts no pin and not
    /// `spared`.
    #[inline(always)]
    pub fn enter<const NOTES: bool>(&mut self, v: Vertex, least: G, spared: Vertex) -> bool {
        let (mut gain, row) = (self.slack[v as usize], self.problem.graph.neighbors(v));
        if self.is_kept(v) || gain < least {
            return false;
        }
        self.work += row.len() / 4 + 16;
        self.victims.clear();
        self.loose.clear();
        for &u in row.iter().filter(|&&u| self.room[u as usize] >= 0) {
            match (self.room[u as usize] == 0, u == spared || self.is_pinned(u)) {
                (true, true) => return false,
                (true, false) => self.victims.push(u),
                (false, false) => self.loose.push(u),
                (false, true) => {}
            }
        }
        for _ in self.victims.len() as i32..DELETED - self.room[v as usize] {
            let Some(place) = lightest(&self.loose, &self.weights, &mut self.rng) else {
                return false;
            };
            self.victims.push(self.loose.swap_remove(place));
            gain = gain - self.weights[self.victims[self.victims.len() - 1] as usize];
            if gain < least {
                return false;
            }
        }
        while let Some(victim) = self.victims.pop() {
            self.evict::<NOTES>(victim);
            self.changed.push(victim);
        }
        self.keep(v);
        self.changed.push(v);
        true
    }

    /// Makes room for `v` at each full pin next to it, by evicting another neighbour of the pin.
    pub fn relieve_pins(&mut self, v: Vertex) {
        if self.is_pinned.is_empty() || self.is_cover {
            return;
        }
        let graph = self.problem.graph.clone();
        for &pin in graph.neighbors(v) {
            if self.is_pinned(pin) && self.room[pin as usize] == 0 {
                let row = graph.neighbors(pin).iter().copied();
                let others: Vec<_> = row
                    .filter(|&u| self.is_kept(u) && !self.is_pinned(u))
                    .collect();
                self.work += graph.degree(pin);
                if let Some(place) = lightest(&others, &self.weights, &mut self.rng) {
                    self.evict::<true>(others[place]);
                    self.changed.push(others[place]);
                }
            }
        }
    }

    /// Takes back all that is in `changed`.
    #[inline(always)]
    pub fn undo(&mut self) {
        while let Some(v) = self.changed.pop() {
            match self.is_kept(v) {
                true => self.evict::<false>(v),
                false => self.keep(v),
            }
        }
    }
}

/// The place of the lightest of `vertices`. Starting anywhere breaks ties evenly.
#[inline(always)]
fn lightest<G: Gain>(vertices: &[Vertex], weights: &[G], rng: &mut Rng) -> Option<usize> {
    let start = rng.usize(..vertices.len().max(1));
    let places = (start..vertices.len()).chain(0..start);
    places.min_by_key(|&place| weights[vertices[place] as usize])
}
