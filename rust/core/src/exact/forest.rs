//! One search as several trees: those of orbital branching, and those that threads or workers share.

use std::io;
use std::sync::Arc;

use super::orbital::Orbital;
use super::packing::Subproblem;
use super::tree::{Matrix, Tree};
use crate::budgets::branching::{TREES_PER_LANE, WORK_BETWEEN_SPLITS};
use crate::problem::{Problem, Weight};
use crate::watch::{Pace, Stopped};

pub struct Forest {
    problem: Arc<Problem>,
    /// Each with the share of the whole that its first tree had.
    trees: Vec<(Tree, f64)>,
    /// Makes further trees. Until it has made the last, only `limit` bounds them.
    orbital: Option<Orbital>,
    limit: Weight,
    beat: Weight,
    best: Option<Vec<bool>>,
    done: f64,
}

/// The work of one thread in one step.
pub struct Lane {
    trees: Vec<(Tree, f64)>,
    beat: Weight,
    work_left: usize,
    work: usize,
    best: Option<Vec<bool>>,
    done: f64,
}

impl Lane {
    pub fn run(&mut self) {
        while self.work < self.work_left
            && let Some((tree, share)) = self.trees.last_mut()
        {
            let before = tree.share_done();
            let progress = tree.advance(self.beat, self.work_left - self.work);
            self.work += progress.work;
            self.done += *share * (tree.share_done() - before);
            if progress.kept.is_some() {
                (self.best, self.beat) = (progress.kept, tree.beat());
            }
            self.trees.pop_if(|_| progress.finished);
        }
    }
}

impl Forest {
    /// As for [`Tree::new`].
    pub fn new(problem: &Arc<Problem>) -> Self {
        let tree = Tree::new(problem);
        Self {
            problem: problem.clone(),
            limit: tree.limit(),
            beat: tree.beat(),
            trees: vec![(tree, 1.0)],
            orbital: None,
            best: None,
            done: 0.0,
        }
    }

    /// Starts again with orbital branching if there is enough symmetry, and says whether it did.
    pub fn try_orbits(&mut self, pace: &mut Pace) -> Result<bool, Stopped> {
        let Some(orbital) = Orbital::new(&self.problem, pace)? else {
            return Ok(false);
        };
        (self.limit, self.done) = (self.limit(), 0.0);
        self.orbital = Some(orbital);
        self.trees.clear();
        Ok(true)
    }

    /// Searches for about `work` on each of `lanes`, which `run` may run at the same time. The result
    /// does not depend on their timing. After a failure, the forest proves nothing.
    pub fn advance(
        &mut self,
        beat: Weight,
        work: usize,
        lanes: usize,
        pace: &mut Pace,
        run: impl FnOnce(&mut [Lane]),
    ) -> Result<(), Stopped> {
        self.beat = self.beat.max(beat);
        let wanted = if lanes == 1 {
            1
        } else {
            TREES_PER_LANE * lanes
        };
        if self.grow(wanted, work, pace)? {
            self.search(work, lanes, pace, run);
        }
        Ok(())
    }

    /// Makes trees, up to `wanted`, the largest first. False if orbits have taken all the `work`.
    fn grow(&mut self, wanted: usize, work: usize, pace: &mut Pace) -> Result<bool, Stopped> {
        let began = pace.spent();
        while self.trees.len() < wanted
            && let Some(orbital) = &mut self.orbital
        {
            if pace.spent() - began > work {
                return Ok(false);
            }
            let visit = orbital.visit(self.beat, pace)?;
            self.orbital.take_if(|orbital| orbital.is_finished());
            self.take(visit.kept);
            match visit.tree {
                Some(tree) => self.trees.push((tree, visit.share)),
                None => self.done += visit.share,
            }
        }
        let share_left = |(tree, share): &(Tree, f64)| share * tree.share_left();
        self.trees
            .sort_by(|a, b| share_left(b).total_cmp(&share_left(a)));
        for index in 0..wanted {
            if self.trees.len() < wanted
                && let Some((tree, share)) = self.trees.get_mut(index)
                && let Some(given) = tree.split().zip(Some(*share))
            {
                self.trees.push(given);
            }
        }
        Ok(true)
    }

    fn search(
        &mut self,
        work: usize,
        lanes: usize,
        pace: &mut Pace,
        run: impl FnOnce(&mut [Lane]),
    ) {
        let lane = |_| Lane {
            trees: Vec::new(),
            beat: self.beat,
            work_left: work,
            work: 0,
            best: None,
            done: 0.0,
        };
        let mut lanes: Vec<Lane> = (0..lanes).map(lane).collect();
        for (tree, index) in self.trees.drain(..).zip((0..lanes.len()).cycle()) {
            lanes[index].trees.push(tree);
        }
        run(&mut lanes);
        for lane in lanes {
            self.trees.extend(lane.trees);
            self.done += lane.done;
            self.take(lane.best);
            // Nothing is lost yet, so the next call may find that it has to stop.
            _ = pace.spend(lane.work);
        }
    }

    /// Tries to have `wanted` trees. A new one has to search a little before it can split again.
    pub fn divide(&mut self, wanted: usize, pace: &mut Pace) -> Result<(), Stopped> {
        for _ in 0..4 * wanted {
            if self.trees.len() >= wanted || self.is_finished() {
                break;
            }
            self.grow(self.trees.len() + 1, WORK_BETWEEN_SPLITS, pace)?;
            let run = |all: &mut [Lane]| all.iter_mut().for_each(Lane::run);
            self.search(WORK_BETWEEN_SPLITS, self.trees.len().max(1), pace, run);
        }
        Ok(())
    }

    /// All that is open. `matrix` is that of the problem.
    pub fn pack(&self, matrix: &Matrix) -> io::Result<Vec<Subproblem>> {
        let subproblem = |bytes, scale: Option<f64>, limit: Weight, share: f64| {
            let limit = limit.min(self.limit);
            let bytes = borsh::to_vec(&(bytes, scale, limit, self.beat))?;
            Ok(Subproblem {
                bytes,
                limit,
                share: share.max(f64::MIN_POSITIVE),
            })
        };
        let trees = self.trees.iter().map(|(tree, scale)| {
            subproblem(
                tree.pack(matrix)?,
                Some(*scale),
                tree.limit(),
                scale * tree.share_left(),
            )
        });
        let orbital = (self.orbital.iter())
            .map(|orbital| subproblem(orbital.pack()?, None, self.limit, orbital.share_left()));
        trees.chain(orbital).collect()
    }

    /// Joins subproblems of one search. Its share that is done starts at 0.
    pub fn unpack(problem: &Arc<Problem>, matrix: &Matrix, packed: &[Vec<u8>]) -> io::Result<Self> {
        let mut forest = Self {
            problem: problem.clone(),
            trees: Vec::new(),
            orbital: None,
            limit: Weight::MIN / 2,
            beat: Weight::MIN / 2,
            best: None,
            done: 0.0,
        };
        for bytes in packed {
            let (bytes, scale, limit, beat): (Vec<u8>, Option<f64>, _, _) =
                borsh::from_slice(bytes)?;
            (forest.limit, forest.beat) = (forest.limit.max(limit), forest.beat.max(beat));
            match scale {
                Some(scale) => forest.trees.push((Tree::unpack(matrix, &bytes)?, scale)),
                None => forest.orbital = Some(Orbital::unpack(problem, matrix, &bytes)?),
            }
        }
        Ok(forest)
    }

    /// Solutions that keep no more than this may have been passed over.
    pub fn beat(&self) -> Weight {
        self.beat
    }

    fn take(&mut self, kept: Option<Vec<bool>>) {
        let weighed = kept.map(|kept| (self.problem.worth(&kept), kept));
        if let Some((weight, kept)) = weighed.filter(|found| found.0 > self.beat) {
            (self.beat, self.best) = (weight, Some(kept));
        }
    }

    /// The best solution since the last call, if any kept more than was to beat.
    pub fn take_best(&mut self) -> Option<Vec<bool>> {
        self.best.take()
    }

    pub fn is_finished(&self) -> bool {
        self.trees.is_empty() && self.orbital.is_none()
    }

    /// No solution keeps more. It is at least what was to beat.
    pub fn limit(&self) -> Weight {
        let open = self.trees.iter().map(|(tree, _)| tree.limit());
        let to_come = self.orbital.as_ref().map(|_| self.limit);
        let most = open.chain(to_come).max().unwrap_or(Weight::MIN);
        most.min(self.limit).max(self.beat)
    }

    /// A rough estimate of the share of the work that is done.
    pub fn share_done(&self) -> f64 {
        self.done.min(1.0)
    }
}
