//! Memory that the rules reuse from call to call, so that their inner loops allocate nothing.

use rustc_hash::FxHashSet;

use super::instance::Instance;
use super::step::{Carried, Case, Inference, Kinds};
use crate::budgets::certifying::priced_row;
use crate::budgets::{BOLDNESS, Boldness, REACH, Reach, weighted};
use crate::graph::Vertex;
use crate::problem::Weight;

const LABELS: u32 = 256;

/// A label below 256 for each vertex. Setting them all to 0 takes constant time.
#[derive(Default)]
pub struct Marks {
    stamps: Vec<u32>,
    base: u32,
}

impl Marks {
    #[inline]
    pub fn reset(&mut self, instance: &Instance) {
        if self.stamps.len() < instance.num_ids() || self.base > u32::MAX - 2 * LABELS {
            self.renew(instance.num_ids());
        }
        self.base += LABELS;
    }

    #[cold]
    fn renew(&mut self, num_ids: usize) {
        self.stamps = vec![0; num_ids + num_ids / 8];
        self.base = 0;
    }

    /// Resets, and gives the label 1 to `vertices`.
    #[inline]
    pub fn reset_to(&mut self, instance: &Instance, vertices: &[Vertex]) {
        self.reset(instance);
        instance.spend(vertices.len());
        for &v in vertices {
            self.set(v, 1);
        }
    }

    #[inline]
    pub fn set(&mut self, v: Vertex, label: u32) {
        self.stamps[v as usize] = self.base + label;
    }

    #[inline]
    pub fn get(&self, v: Vertex) -> u32 {
        self.stamps[v as usize].saturating_sub(self.base)
    }

    #[inline]
    pub fn has(&self, v: Vertex) -> bool {
        self.stamps[v as usize] > self.base
    }

    #[inline]
    pub fn count(&self, vertices: &[Vertex]) -> u32 {
        vertices.iter().map(|&v| u32::from(self.has(v))).sum()
    }
}

/// A neighbour of the set that a probe supposes kept, where all capacities are 0.
#[derive(Clone, Copy)]
pub struct Border {
    pub vertex: Vertex,
    /// Its first neighbour in the set.
    pub parent: Vertex,
    /// Two of its neighbours that were not next to the set when it was last read, or `NONE`.
    pub outside: [Vertex; 2],
}

/// A neighbour of the vertex that an exchange would take in.
#[derive(Clone, Copy)]
pub struct Neighbor {
    pub vertex: Vertex,
    /// What it costs if it stays, and how much less that is than its weight.
    pub room: Weight,
    pub saving: Weight,
    /// Whether it is undecided, and next to the vertex that leaves.
    pub is_shared: bool,
}

/// No rule reads what another left here: a function that has a result returns it.
#[derive(Default)]
pub struct Scratch {
    pub marks: Marks,
    pub other_marks: Marks,
    pub lists: [Vec<Vertex>; 3],
    pub inferences: Vec<Inference>,
    pub border: Vec<Border>,
    pub neighbors: Vec<Neighbor>,
    pub amounts: Vec<Weight>,
    pub sets: Vec<Carried>,
    pub cases: Vec<Case>,
    /// For each vertex, two neighbours that last kept it from taking another's place.
    pub witnesses: Vec<[Vertex; 2]>,
    /// The vertices at which a step would add too many edges for this level of boldness.
    pub deferred: Vec<Vertex>,
    /// The vertices that each rule of a trial has yet to look at.
    pub waiting: [Vec<Vertex>; 4],
    /// The vertices that a struction has created, each with the places of the two it stands for.
    pub pairs: Vec<(Vertex, [usize; 2])>,
    /// Row entries read by rules that may run on several threads, and so cannot `spend`.
    pub work: usize,
    /// Which of the rules are switched on.
    pub enabled: Kinds,
    /// Whether each step must have a short pseudo-Boolean proof.
    pub provable: bool,
    /// The place in `BOLDNESS` that has been reached.
    pub level: usize,
    /// The same in `REACH`.
    pub stage: usize,
    /// The vertices of degree 2 that wait for a fold.
    pub foldable: Vec<Vertex>,
    /// The LP rule's last matching, as pairs of a leaf and its centre.
    pub matched: Vec<[Vertex; 2]>,
    /// All `NONE`, but while a piece is copied.
    pub places: Vec<u32>,
    /// Fingerprints of the pieces that were too hard to solve, or could not be shortened.
    pub hard_pieces: FxHashSet<u64>,
}

impl Scratch {
    pub fn boldness(&self, instance: &Instance) -> Boldness {
        match instance.is_unit() {
            true => BOLDNESS[self.level],
            false => weighted::BOLDNESS[self.level],
        }
    }

    /// How many entries of a row a price may read, if it would like to read `wanted`.
    #[inline]
    pub fn most_priced(&self, instance: &Instance, wanted: usize) -> usize {
        match self.provable {
            true => wanted.min(priced_row(instance.top_capacity as usize)),
            false => wanted,
        }
    }

    pub fn reach(&self) -> Reach {
        REACH[self.stage]
    }

    /// Asks for `v` to be looked at again at the next level of boldness.
    pub fn defer(&mut self, instance: &Instance, v: Vertex) {
        if !instance.is_on_trial() {
            self.deferred.push(v);
        }
    }
}
