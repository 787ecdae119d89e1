//! A local search that always picks one vertex in each clique, and repairs the conflicts.
//!
//! It suits a graph whose partition is nearly tight. A step takes a random conflict, and moves the
//! pick that has stood longer to the best other vertex of its clique. The other pick is considered
//! only if that would add conflicts. This follows Rosin's ULSA (2014).

use fastrand::Rng;

use crate::cliques::Clique;
use crate::cpu::dispatched;
use crate::graph::{Graph, Vertex};

/// A vertex has at most one conflict with each clique, so its count fits a byte.
pub const MOST_CLIQUES: usize = 255;

pub struct Ulsa {
    /// The vertices clique by clique. All else goes by places in this list.
    vertices: Vec<Vertex>,
    starts: Vec<usize>,
    /// 1 where two vertices of different cliques are adjacent, in rows of `counts.len()`.
    matrix: Vec<u8>,
    /// For each vertex, the picks next to it.
    counts: Vec<u8>,
    picks: Vec<usize>,
    moved_at: Vec<u64>,
    conflicts: Vec<[u8; 2]>,
    steps: u64,
    rng: Rng,
}

impl Ulsa {
    pub fn new(graph: &Graph, cliques: &[Clique], seed: u64) -> Self {
        let (mut vertices, mut starts) = (Vec::new(), vec![0]);
        let mut places = vec![(0, 0); graph.num_vertices()];
        for (index, clique) in cliques.iter().enumerate() {
            for &v in &clique.members {
                places[v as usize] = (index, vertices.len());
                vertices.push(v);
            }
            starts.push(vertices.len());
        }
        let stride = vertices.len().next_multiple_of(64);
        let mut matrix = vec![0; vertices.len() * stride];
        for edge in graph.edges() {
            let [(one, u), (other, v)] = edge.map(|v| places[v as usize]);
            matrix[u * stride + v] = u8::from(one != other);
            matrix[v * stride + u] = u8::from(one != other);
        }
        let mut rng = Rng::with_seed(seed);
        let picks: Vec<usize> = starts
            .windows(2)
            .map(|at| rng.usize(at[0]..at[1]))
            .collect();
        let count = |v| picks.iter().map(|&pick| matrix[pick * stride + v]).sum();
        let pairs = (0..picks.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        let clashing =
            pairs.filter(|&[one, other]| matrix[picks[one] * stride + picks[other]] == 1);
        Self {
            conflicts: clashing
                .map(|pair| pair.map(|clique| clique as u8))
                .collect(),
            counts: (0..stride).map(count).collect(),
            moved_at: vec![0; picks.len()],
            vertices,
            starts,
            matrix,
            picks,
            steps: 0,
            rng,
        }
    }

    pub fn num_cliques(&self) -> usize {
        self.picks.len()
    }

    pub fn work_per_step(&self) -> usize {
        24 + self.counts.len() / 64
    }

    /// Takes up to `steps`, and stops at an independent set with more than `beat` vertices.
    pub fn search(&mut self, beat: usize, steps: usize) -> Option<Vec<bool>> {
        let spare = self.picks.len().checked_sub(beat + 1)?;
        dispatched(
            #[inline(always)]
            || {
                for _ in 0..steps {
                    // Many conflicts seldom meet in a few picks.
                    if self.conflicts.len() <= 2 * spare
                        && let Some(kept) = self.without_conflicts(spare)
                    {
                        return Some(kept);
                    }
                    self.step();
                }
                None
            },
        )
    }

    /// The picks, less at most `spare` that are chosen greedily to end all conflicts.
    fn without_conflicts(&self, spare: usize) -> Option<Vec<bool>> {
        let (mut is_dropped, mut dropped) = ([false; 256], 0);
        for pair in &self.conflicts {
            let [one, other] = pair.map(usize::from);
            if !is_dropped[one] && !is_dropped[other] {
                let is_worse = self.counts[self.picks[one]] > self.counts[self.picks[other]];
                is_dropped[if is_worse { one } else { other }] = true;
                dropped += 1;
            }
        }
        (dropped <= spare).then(|| {
            let mut kept = vec![false; self.vertices.len()];
            for (&pick, is_dropped) in self.picks.iter().zip(is_dropped) {
                kept[self.vertices[pick] as usize] = !is_dropped;
            }
            kept
        })
    }

    #[inline(always)]
    fn step(&mut self) {
        let conflict = self.conflicts[self.rng.usize(..self.conflicts.len())];
        let [mut older, mut newer] = conflict.map(usize::from);
        if self.moved_at[newer] < self.moved_at[older] {
            (older, newer) = (newer, older);
        }
        let mut best = self.best_move(older);
        if best.0 > 0 && self.moved_at[newer] != self.steps {
            let other = self.best_move(newer);
            if other.0 < best.0 || other.0 == best.0 && self.rng.bool() {
                best = other;
            }
        }
        self.steps += 1;
        self.pick(best.1, best.2);
    }

    /// The change in conflicts, the clique, and the vertex to pick. A lone vertex picks itself.
    #[inline(always)]
    fn best_move(&mut self, clique: usize) -> (i32, usize, usize) {
        let (start, end, pick) = (
            self.starts[clique],
            self.starts[clique + 1],
            self.picks[clique],
        );
        let now = std::mem::replace(&mut self.counts[pick], u8::MAX);
        // The low bits are the place in the clique, scrambled so that ties break at random.
        let mask = (end - start).next_power_of_two() as u32 - 1;
        let noise = self.rng.u32(..) & mask;
        let keys = self.counts[start..end].iter().zip(0..);
        let best = keys.fold(u32::MAX, |best, (&count, at)| {
            best.min(u32::from(count) << 16 | at ^ noise)
        });
        self.counts[pick] = now;
        let change = (best >> 16) as i32 - i32::from(now);
        (change, clique, start + ((best & 0xFFFF) ^ noise) as usize)
    }

    #[inline(always)]
    fn pick(&mut self, clique: usize, v: usize) {
        let stride = self.counts.len();
        let old = std::mem::replace(&mut self.picks[clique], v);
        let [gone, come] = [old, v].map(|at| &self.matrix[at * stride..][..stride]);
        for ((count, gone), come) in self.counts.iter_mut().zip(gone).zip(come) {
            *count = count.wrapping_add(*come).wrapping_sub(*gone);
        }
        self.moved_at[clique] = self.steps;
        self.conflicts
            .retain(|pair| !pair.contains(&(clique as u8)));
        let clashing = self
            .picks
            .iter()
            .enumerate()
            .filter(|&(_, &pick)| come[pick] == 1);
        for (other, _) in clashing.take(self.counts[v].into()) {
            self.conflicts.push([clique as u8, other as u8]);
        }
    }
}
