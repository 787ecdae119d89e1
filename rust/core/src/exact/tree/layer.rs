//! The search of one matrix: a stack of frames, each a node with the branches that it has left.

use std::io;

use multiversion::multiversion;

use super::matrix::Matrix;
use super::narrowing::narrowed;
use super::node::{Amount, Conflicts, Node, Plan};
use super::planner::Planner;
use super::tuning::{Tuning, WORK_BETWEEN_BOUNDS, narrowing_work, width_for};
use crate::exact::bits::{Bits, count_ones};
use crate::exact::packing::packable;
use crate::problem::Weight;

/// What all layers of a tree add to.
#[derive(Clone, Default)]
pub struct Ledger {
    pub work: usize,
    pub tuning: Tuning,
    /// The work at which to pause.
    pub until: usize,
    /// The estimated share of the tree that is closed.
    pub done: f64,
    /// No open node keeps more.
    pub bound: Weight,
    /// For each depth, the recent work on the subtree of a node that the bound did not close.
    pub subtree_work: Vec<usize>,
}

packable!([] Ledger { work, tuning, until, done, bound, subtree_work });

/// Where a layer stands in its tree.
#[derive(Clone, Copy)]
pub struct Place {
    pub depth: usize,
    pub share: f64,
    /// What the layers below have kept, back to one that is solved apart.
    pub base: Weight,
    /// Whether the layer below is sparse, if there is one.
    pub is_in_sparse: Option<bool>,
}

pub enum Event {
    Paused,
    Exhausted,
    /// The kept vertices of a better solution, and its weight with the base.
    Found(Vec<u32>, Weight),
    /// A subproblem for a layer of its own, and the names that its vertices have here.
    Inner {
        matrix: Matrix,
        names: Vec<u32>,
        place: Place,
        is_apart: bool,
    },
}

/// A [`Search`] of any width.
pub trait Layer: Send {
    fn advance(&mut self, beat: Weight, ledger: &mut Ledger) -> Event;

    /// Completes a solution of the inner layer, given in the names of this one.
    fn lift(&self, inner: &[u32]) -> Vec<u32>;

    /// Takes the best solution of an inner layer that was solved apart.
    fn absorb(&mut self, inner: &[u32]);

    /// A copy that has what this one gives up of its lowest open frame, and the share of that.
    fn split(&mut self, is_last: bool) -> Option<(Box<dyn Layer>, f64)>;

    fn copy(&self) -> Box<dyn Layer>;

    /// The words of a row, and the bytes of an amount.
    fn kind(&self) -> (usize, usize);

    /// Only the rows, as they are folded now.
    fn matrix(&self) -> Matrix;

    /// All but the rows.
    fn pack(&self) -> io::Result<Vec<u8>>;
}

#[derive(Clone, Copy)]
struct Frame<const W: usize, A> {
    node: Node<W, A>,
    /// What is left of the plan. With `Close`, only what `goes_on` says.
    plan: Plan<W>,
    /// Whether the node is planned again after its branches.
    goes_on: bool,
    /// Whether all that is open in the node is still this frame's to search.
    is_whole: bool,
    /// What the plan had to beat.
    beat: A,
    folds: usize,
    depth: usize,
    share: f64,
    /// The work at its first plan, and at its last.
    began: usize,
    planned: usize,
}

packable!([const W: usize, A: Amount] Frame<W, A> {
    node, plan, goes_on, is_whole, beat, folds, depth, share, began, planned
});

#[derive(Clone)]
pub struct Search<const W: usize, A> {
    planner: Planner<W, A>,
    frames: Vec<Frame<W, A>>,
    base: Weight,
    total: Weight,
    /// The depth of the node that the numbering was made for. The input's was made for none.
    ordered_at: Option<usize>,
}

impl<const W: usize, A: Amount> Search<W, A> {
    /// The weights of the pins must be in `place.base`.
    pub fn boxed(matrix: &Matrix, place: Place, ledger: &Ledger) -> Box<dyn Layer> {
        let rows = matrix.rows_of_width();
        let kept: Bits<W> = matrix.pinned.iter().map(|&v| v as usize).collect();
        let mut open = Bits::below(matrix.size) - kept;
        (matrix.deleted.iter()).for_each(|&v| open.remove(v as usize));
        let mut weights = vec![A::ZERO; matrix.size];
        for v in open {
            weights[v] = A::of(matrix.weight(v).max(0));
            if weights[v] == A::ZERO {
                open.remove(v);
            }
        }
        let (mut capacities, mut has_solution) = (Vec::new(), true);
        if matrix.capacities.iter().any(|&capacity| capacity > 0) {
            let fitted = |&capacity: &u32| capacity.min(matrix.size as u32) as i32;
            capacities = matrix.capacities.iter().map(fitted).collect();
        } else {
            for v in kept {
                open -= rows[v];
                has_solution &= (kept & rows[v]).is_empty();
            }
        }
        let ends = count_ones(&matrix.rows);
        let is_cover = capacities.is_empty();
        let (tuning, pairs) = (&ledger.tuning, matrix.size * matrix.size);
        let may_be_sparse =
            place.is_in_sparse != Some(false) || ends * tuning.sparse_pairs <= pairs;
        let graph = Conflicts {
            rows,
            weights,
            is_unit: matrix.weights.is_none(),
            is_sparse: may_be_sparse
                && ends < tuning.sparse_degree[usize::from(!is_cover)] * matrix.size,
            has_small_classes: ends * tuning.propagating_pairs <= pairs,
            capacities,
        };
        let node = Node {
            open,
            kept,
            tight: if is_cover { Bits::EMPTY } else { open | kept },
            changed: open | kept,
            weight: A::ZERO,
        };
        let root = Frame {
            node,
            plan: Plan::Close,
            goes_on: has_solution,
            is_whole: true,
            beat: A::ZERO,
            folds: 0,
            depth: place.depth,
            share: place.share,
            began: ledger.work,
            planned: ledger.work,
        };
        Box::new(Self {
            total: graph.worth(open).into(),
            planner: Planner::new(graph),
            frames: vec![root],
            base: place.base,
            ordered_at: place.is_in_sparse.map(|_| place.depth),
        })
    }

    pub fn unpack(matrix: &Matrix, bytes: &[u8]) -> io::Result<Box<dyn Layer>> {
        let (graph, folds, frames, base, total, ordered_at) = borsh::from_slice(bytes)?;
        let rows = matrix.rows_of_width();
        let mut planner = Planner::new(Conflicts { rows, ..graph });
        planner.folds = folds;
        Ok(Box::new(Self {
            planner,
            frames,
            base,
            total,
            ordered_at,
        }))
    }

    /// Takes the next node off the stack: a child of the top frame, or that frame once more.
    #[inline(always)]
    fn next(&mut self, beat: A, ledger: &mut Ledger) -> Option<Frame<W, A>> {
        loop {
            let top = self.frames.last_mut()?;
            let planner = &mut self.planner;
            planner.folds.truncate(top.folds, &mut planner.graph.rows);
            let is_due = top.depth == 0
                && ledger.work - top.planned > WORK_BETWEEN_BOUNDS * W * planner.graph.rows.len();
            let is_stale = top.is_whole && (top.beat != beat || is_due);
            let mut child = *top;
            let (v, part) = match &mut top.plan {
                Plan::AnyOf(branches) if !is_stale => {
                    let left = f64::from(branches.count());
                    let v = branches.last()?;
                    branches.remove(v);
                    if branches.is_empty() {
                        top.plan = Plan::Close;
                    }
                    planner.keep(&mut child.node, v);
                    (v, (2.0 * left - 1.0) / (left * left))
                }
                &mut Plan::AllOrNot(all, v) => {
                    top.plan = Plan::Close;
                    for u in all {
                        planner.keep(&mut child.node, u);
                    }
                    (v, if top.goes_on { 0.25 } else { 1.0 })
                }
                plan => {
                    let goes_on = top.goes_on || matches!(plan, Plan::AnyOf(_));
                    self.frames.pop();
                    if goes_on {
                        return Some(child);
                    }
                    close(&child, ledger);
                    continue;
                }
            };
            top.node.delete(&planner.graph, Bits::EMPTY.with(v));
            child.share *= part;
            top.share -= child.share;
            (child.depth, child.began, child.is_whole) = (child.depth + 1, ledger.work, true);
            return Some(child);
        }
    }

    #[inline(always)]
    fn run(&mut self, beat: Weight, ledger: &mut Ledger) -> Event {
        let beat = A::of((beat - self.base).clamp(-1, self.total));
        while ledger.work < ledger.until {
            let Some(mut frame) = self.next(beat, ledger) else {
                return Event::Exhausted;
            };
            let is_new = frame.began == ledger.work;
            let plan = self.planner.plan(&mut frame.node, beat);
            ledger.work += (self.planner.take_steps() + 40) * (8 + W) / 32;
            let node = frame.node;
            let Some(plan) = plan.filter(|plan| !matches!(plan, Plan::Close)) else {
                if is_new {
                    ledger.done += frame.share
                } else {
                    close(&frame, ledger)
                }
                if plan.is_some() && node.weight > beat {
                    let kept = members(self.planner.folds.unfold(node.kept));
                    return Event::Found(kept, self.base + node.weight.into());
                }
                continue;
            };
            if frame.depth == 0 {
                let bound = self.base + self.planner.bound(&node, beat).into();
                ledger.bound = ledger.bound.min(bound);
            }
            frame.plan = plan;
            frame.goes_on = !matches!(plan, Plan::AnyOf(_));
            (frame.beat, frame.planned) = (beat, ledger.work);
            frame.folds = self.planner.folds.len();
            let inner = match plan {
                Plan::Apart(side) => Some(side),
                _ => self
                    .is_worth_narrowing(&frame, is_new, ledger)
                    .then(|| node.open | node.tight),
            };
            let event = inner.map(|part| self.cut_out(&mut frame, part, ledger));
            self.frames.push(frame);
            if let Some(event) = event {
                return event;
            }
        }
        Event::Paused
    }

    #[inline(always)]
    fn is_worth_narrowing(&self, frame: &Frame<W, A>, is_new: bool, ledger: &Ledger) -> bool {
        let size = (frame.node.open | frame.node.tight).count() as usize;
        let is_narrower = width_for(size, size_of::<A>() == size_of::<i64>()) < W;
        if W > 4 && is_narrower {
            return true;
        }
        let expected = ledger.subtree_work.get(frame.depth).copied().unwrap_or(0);
        let pays = expected >= ledger.tuning.narrowing_gain * narrowing_work(size);
        if self.planner.graph.is_sparse {
            return pays && is_narrower;
        }
        self.ordered_at.is_none() || pays && is_new && self.ordered_at != Some(frame.depth)
    }

    #[inline(always)]
    fn cut_out(&mut self, frame: &mut Frame<W, A>, part: Bits<W>, ledger: &mut Ledger) -> Event {
        let (matrix, names) = narrowed(&self.planner.graph, &frame.node, part);
        ledger.work += narrowing_work(names.len());
        let is_apart = matches!(frame.plan, Plan::Apart(_));
        let mut place = Place {
            depth: frame.depth + 1,
            share: 0.0,
            base: 0,
            is_in_sparse: Some(self.planner.graph.is_sparse),
        };
        frame.node.open -= part;
        frame.node.tight -= part;
        if !is_apart {
            place.depth = frame.depth;
            place.share = std::mem::take(&mut frame.share);
            place.base = self.base + frame.node.weight.into();
            (frame.plan, frame.goes_on) = (Plan::Close, false);
        }
        Event::Inner {
            matrix,
            names,
            place,
            is_apart,
        }
    }
}

#[inline(always)]
fn close<const W: usize, A>(frame: &Frame<W, A>, ledger: &mut Ledger) {
    ledger.done += frame.share;
    if ledger.subtree_work.len() <= frame.depth {
        ledger.subtree_work.resize(frame.depth + 1, 0);
    }
    let recent = &mut ledger.subtree_work[frame.depth];
    *recent = (3 * *recent + (ledger.work - frame.began)) / 4;
}

fn members<const W: usize>(set: Bits<W>) -> Vec<u32> {
    set.into_iter().map(|v| v as u32).collect()
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn run<const W: usize, A: Amount>(
    search: &mut Search<W, A>,
    beat: Weight,
    ledger: &mut Ledger,
) -> Event {
    search.run(beat, ledger)
}

impl<const W: usize, A: Amount> Layer for Search<W, A> {
    fn advance(&mut self, beat: Weight, ledger: &mut Ledger) -> Event {
        run(self, beat, ledger)
    }

    fn lift(&self, inner: &[u32]) -> Vec<u32> {
        let mut kept = self.frames.last().map_or(Bits::EMPTY, |top| top.node.kept);
        inner.iter().for_each(|&v| kept.insert(v as usize));
        members(self.planner.folds.unfold(kept))
    }

    fn absorb(&mut self, inner: &[u32]) {
        if let Some(Frame { node, .. }) = self.frames.last_mut() {
            let gained = inner.iter().map(|&v| v as usize).collect::<Bits<W>>() - node.kept;
            node.weight += self.planner.graph.worth(gained);
            node.kept |= gained;
        }
    }

    fn split(&mut self, is_last: bool) -> Option<(Box<dyn Layer>, f64)> {
        let count = self.frames.len();
        let can_give = |(index, frame): &(usize, &Frame<W, A>)| {
            // The top frame of the last layer keeps a branch, or it would be left with nothing.
            let is_top = is_last && index + 1 == count;
            match frame.plan {
                Plan::AnyOf(branches) => branches.count() > i32::from(is_top),
                Plan::AllOrNot(..) => frame.goes_on,
                Plan::Close => frame.goes_on && !is_top,
                Plan::Apart(_) => false,
            }
        };
        let (index, _) = self.frames.iter().enumerate().find(can_give)?;
        let (own, graph) = (&mut self.frames[index], &self.planner.graph);
        let mut given = *own;
        let mut first = Bits::EMPTY;
        let mut part = 1.0;
        match (&mut own.plan, &mut given.plan) {
            (Plan::AnyOf(own), Plan::AnyOf(rest)) if rest.count() > 1 => {
                // The first branches are the largest.
                for _ in 0..(rest.count() + 2) / 3 {
                    let v = rest.last()?;
                    rest.remove(v);
                    first.insert(v);
                }
                (*own, part) = (first, 0.5);
            }
            (&mut Plan::AllOrNot(_, v), rest) => {
                (first, *rest, part) = (first.with(v), Plan::Close, 0.75);
            }
            (own, _) => *own = Plan::Close,
        }
        given.node.delete(graph, first);
        // The rows may have been folded further since this frame.
        given.node.changed = given.node.open | given.node.tight;
        given.share *= part;
        own.share -= given.share;
        (own.goes_on, own.is_whole) = (false, false);
        let mut other = self.clone();
        other.frames = vec![given];
        Some((Box::new(other), given.share))
    }

    fn copy(&self) -> Box<dyn Layer> {
        Box::new(self.clone())
    }

    fn kind(&self) -> (usize, usize) {
        (W, size_of::<A>())
    }

    fn matrix(&self) -> Matrix {
        Matrix::of_rows(&self.planner.graph.rows)
    }

    fn pack(&self) -> io::Result<Vec<u8>> {
        let (mut graph, folds) = (self.planner.graph.clone(), &self.planner.folds);
        graph.rows.clear();
        borsh::to_vec(&(
            graph,
            folds,
            &self.frames,
            self.base,
            self.total,
            self.ordered_at,
        ))
    }
}
