//! Memory that the rules reuse from call to call, so that their inner loops allocate nothing.

use rustc_hash::FxHashSet;

use super::instance::Instance;
use crate::graph::Vertex;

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

#[derive(Default)]
pub struct Scratch {
    pub marks: Marks,
    pub other_marks: Marks,
    pub lists: [Vec<Vertex>; 4],
    pub records: Vec<[Vertex; 4]>,
    /// Which of the rules are switched on.
    pub enabled: super::rule::Enabled,
    /// The vertices of degree 2 that wait for a fold.
    pub foldable: Vec<Vertex>,
    /// The LP rule's last matching, as pairs of a leaf and its centre.
    pub matched: Vec<[Vertex; 2]>,
    /// Fingerprints of the pieces that were too hard to solve.
    pub hard_pieces: FxHashSet<u64>,
}
