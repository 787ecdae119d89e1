//! Branch and bound with sets as bits, which can pause, be bounded, and give work away.
//!
//! | at a node | many conflicts, as for cliques and plexes | few conflicts, as in kernels |
//! |---|---|---|
//! | capacity 0 | `coloring.rs` and `classes.rs` | also the rules of `folding.rs`, and components |
//! | any capacities | `partition.rs` | also the rules of `rooms.rs`, and components |
//!
//! The frontier is a stack of *layers*, each with a matrix and a stack of frames. A node gets a
//! layer of its own where subtrees at its depth have been large enough to pay for the copy.

mod classes;
mod coloring;
mod folding;
mod layer;
mod matrix;
mod narrowing;
mod node;
mod partition;
mod planner;
mod rooms;
#[cfg(test)]
mod tests;
mod travel;
mod tuning;

pub use matrix::Matrix;

use crate::problem::{Problem, Weight};
use layer::{Event, Layer, Ledger, Place, Search};
use tuning::{Tuning, width_for};

/// A search for the best solution of one problem. The same calls give the same results.
pub struct Tree {
    size: usize,
    stack: Vec<Level>,
    /// The best solution so far of each component that is being solved apart, and its weight.
    apart: Vec<(Vec<u32>, Weight)>,
    beat: Weight,
    ledger: Ledger,
    /// The share of the first tree that this one has to search.
    share: f64,
}

struct Level {
    layer: Box<dyn Layer>,
    /// The names that its vertices have in the layer below.
    names: Vec<u32>,
    is_apart: bool,
}

pub struct Progress {
    /// The best solution of this call, if any keeps more than was to beat.
    pub kept: Option<Vec<bool>>,
    /// Whether the tree holds no better one.
    pub finished: bool,
    pub work: usize,
}

impl Tree {
    /// The matrix of so many vertices takes 8 MB.
    pub const MOST_VERTICES: usize = 64 * 128;

    /// `problem` must have at most [`Self::MOST_VERTICES`].
    pub fn new(problem: &Problem) -> Self {
        Self::of_matrix(&Matrix::of(problem))
    }

    pub fn of_matrix(matrix: &Matrix) -> Self {
        Self::tuned(matrix, Tuning::default())
    }

    fn tuned(matrix: &Matrix, tuning: Tuning) -> Self {
        assert!(matrix.size <= Self::MOST_VERTICES);
        let base = matrix.pinned.iter().map(|&v| matrix.weight(v as usize));
        let place = Place {
            depth: 0,
            share: 1.0,
            base: base.sum(),
            is_in_sparse: None,
        };
        let ledger = Ledger {
            bound: positive_total(matrix),
            tuning,
            ..Ledger::default()
        };
        let root = Level {
            layer: layer_of(matrix, place, &ledger),
            names: Vec::new(),
            is_apart: false,
        };
        Self {
            size: matrix.size,
            stack: vec![root],
            apart: Vec::new(),
            beat: Weight::MIN / 2,
            ledger,
            share: 1.0,
        }
    }

    /// Searches on for about `work`, for solutions that keep more than `beat`, than every earlier
    /// `beat`, and than the tree's own earlier solutions.
    pub fn advance(&mut self, beat: Weight, work: usize) -> Progress {
        let (began, mut best) = (self.ledger.work, None);
        self.beat = self.beat.max(beat.min(Weight::MAX / 2));
        self.ledger.until = began.saturating_add(work.max(1));
        while let Some(top) = self.stack.last_mut() {
            let beat = self.apart.last().map_or(self.beat, |best| best.1);
            match top.layer.advance(beat, &mut self.ledger) {
                Event::Paused => break,
                Event::Exhausted => self.pop(),
                Event::Found(kept, weight) => {
                    let kept = self.lift(kept);
                    match self.apart.last_mut() {
                        Some(best) => *best = (kept, weight),
                        None => (best, self.beat) = (Some(kept), weight),
                    }
                }
                Event::Inner {
                    matrix,
                    names,
                    place,
                    is_apart,
                } => {
                    let layer = layer_of(&matrix, place, &self.ledger);
                    self.stack.push(Level {
                        layer,
                        names,
                        is_apart,
                    });
                    if is_apart {
                        self.apart.push((Vec::new(), 0));
                    }
                }
            }
        }
        let flags = |members: Vec<u32>| {
            let mut kept = vec![false; self.size];
            members.iter().for_each(|&v| kept[v as usize] = true);
            kept
        };
        Progress {
            kept: best.map(flags),
            finished: self.stack.is_empty(),
            work: self.ledger.work - began,
        }
    }

    /// No solution keeps more, except in the parts that were split off. It is at least `beat`.
    pub fn limit(&self) -> Weight {
        match self.stack.is_empty() {
            true => self.beat,
            false => self.beat.max(self.ledger.bound),
        }
    }

    /// What a solution must now keep more than.
    pub fn beat(&self) -> Weight {
        self.beat
    }

    /// A rough estimate of the share of the work that this tree has done. The whole is that of the
    /// tree from which all were split.
    pub fn share_done(&self) -> f64 {
        self.ledger.done.min(1.0)
    }

    pub fn share_left(&self) -> f64 {
        self.share - self.ledger.done
    }

    /// Gives away about half of the shallowest open node. The two trees together search what this
    /// one would have. `None` if nothing can be given at this moment.
    pub fn split(&mut self) -> Option<Self> {
        let count = self.stack.len();
        let shared = self.stack.iter_mut().take_while(|level| !level.is_apart);
        let (index, (layer, share)) = shared
            .enumerate()
            .find_map(|(index, level)| Some((index, level.layer.split(index + 1 == count)?)))?;
        let below = self.stack[..index].iter().map(|level| level.layer.copy());
        let levels = below.chain([layer]).zip(&self.stack);
        let level = |(layer, own): (_, &Level)| Level {
            layer,
            names: own.names.clone(),
            is_apart: false,
        };
        self.share -= share;
        Some(Self {
            size: self.size,
            stack: levels.map(level).collect(),
            apart: Vec::new(),
            beat: self.beat,
            ledger: Ledger {
                done: 0.0,
                ..self.ledger.clone()
            },
            share,
        })
    }

    /// A solution of the top layer in the names of the input, or else in those of the layer that
    /// waits for a component.
    fn lift(&self, mut kept: Vec<u32>) -> Vec<u32> {
        for pair in self.stack.windows(2).rev() {
            kept.iter_mut()
                .for_each(|v| *v = pair[1].names[*v as usize]);
            if pair[1].is_apart {
                break;
            }
            kept = pair[0].layer.lift(&kept);
        }
        kept
    }

    fn pop(&mut self) {
        if self.stack.pop().is_some_and(|level| level.is_apart)
            && let (Some(below), Some((best, _))) = (self.stack.last_mut(), self.apart.pop())
        {
            below.layer.absorb(&best);
        }
    }
}

fn positive_total(matrix: &Matrix) -> Weight {
    (0..matrix.size).map(|v| matrix.weight(v).max(0)).sum()
}

/// In the fewest words and the narrowest integers that hold it.
fn layer_of(matrix: &Matrix, place: Place, ledger: &Ledger) -> Box<dyn Layer> {
    let is_narrow = matrix.weights.is_none() || positive_total(matrix) < 1 << 61;
    let layer = match (width_for(matrix.size, is_narrow), is_narrow) {
        (1, _) => Search::<1, i64>::boxed,
        (2, true) => Search::<2, i64>::boxed,
        (2, false) => Search::<2, i128>::boxed,
        (4, _) => Search::<4, i64>::boxed,
        (16, true) => Search::<16, i64>::boxed,
        (16, false) => Search::<16, i128>::boxed,
        _ => Search::<128, i128>::boxed,
    };
    layer(matrix, place, ledger)
}
