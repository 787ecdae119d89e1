//! Orbital branching, for a problem with symmetries (Ostrowski et al. 2011).
//!
//! If an automorphism that keeps the members takes u to v, it takes each solution with u to one with
//! v. So once all solutions with v have been searched, its whole orbit can go. What is left is a
//! union of orbits, and so has the same automorphisms.

use std::io;
use std::sync::Arc;

use super::packing::packable;
use super::symmetry;
use super::tree::{Matrix, Tree};
use crate::budgets::branching::{BRIEF_WORK, LEAST_MEAN_ORBIT, ORBITAL_DEPTH};
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, Weight};
use crate::watch::{Pace, Stopped};

/// Cuts a problem into subproblems, of which no two are images of each other.
pub struct Orbital {
    problem: Arc<Problem>,
    matrix: Matrix,
    frames: Vec<Frame>,
}

struct Frame {
    members: Vec<Vertex>,
    /// Each vertex that could still join them, with the name of its orbit.
    left: Vec<(Vertex, Vertex)>,
    share: f64,
}

packable!([] Frame { members, left, share });

/// What became of one subproblem.
pub struct Visit {
    pub kept: Option<Vec<bool>>,
    /// Its tree, if that is hard and has no further symmetry.
    pub tree: Option<Tree>,
    /// The estimated share of the whole that is closed, or in the tree.
    pub share: f64,
}

impl Orbital {
    /// `None` without enough symmetry. It searches only the solutions with more than the pins.
    pub fn new(problem: &Arc<Problem>, pace: &mut Pace) -> Result<Option<Self>, Stopped> {
        let useful = problem.graph.vertices().filter(|&v| problem.weight(v) > 0);
        let candidates = fitting(problem, &problem.pinned, useful);
        let frame = frame(problem, problem.pinned.clone(), &candidates, 1.0, pace)?;
        Ok(frame.map(|frame| Self {
            problem: problem.clone(),
            matrix: Matrix::of(problem),
            frames: vec![frame],
        }))
    }

    pub fn pack(&self) -> io::Result<Vec<u8>> {
        borsh::to_vec(&self.frames)
    }

    pub fn unpack(problem: &Arc<Problem>, matrix: &Matrix, bytes: &[u8]) -> io::Result<Self> {
        Ok(Self {
            problem: problem.clone(),
            matrix: matrix.clone(),
            frames: borsh::from_slice(bytes)?,
        })
    }

    pub fn share_left(&self) -> f64 {
        let open = self.frames.iter().filter(|frame| !frame.left.is_empty());
        open.map(|frame| frame.share).sum()
    }

    pub fn is_finished(&self) -> bool {
        self.frames.iter().all(|frame| frame.left.is_empty())
    }

    /// Takes on the next subproblem. After a failure, the rest proves nothing.
    pub fn visit(&mut self, beat: Weight, pace: &mut Pace) -> Result<Visit, Stopped> {
        while self.frames.pop_if(|frame| frame.left.is_empty()).is_some() {}
        let (problem, depth) = (&*self.problem, self.frames.len());
        let top = self.frames.last_mut().ok_or(Stopped)?;
        let mut is_left = vec![false; problem.num_vertices()];
        top.left
            .iter()
            .for_each(|&(v, _)| is_left[v as usize] = true);
        let conflicts = |v| {
            problem
                .graph
                .neighbors(v)
                .iter()
                .filter(|&&u| is_left[u as usize])
                .count()
        };
        let leaders = top.left.iter().filter(|(v, orbit)| v == orbit);
        let &(v, _) = leaders
            .max_by_key(|leader| conflicts(leader.0))
            .ok_or(Stopped)?;
        let members = [&top.members[..], &[v]].concat();
        let candidates = fitting(problem, &members, top.left.iter().map(|left| left.0));
        let before = top.left.len();
        top.left.retain(|&(_, orbit)| orbit != v);
        let rest = top.left.len() as f64 / before as f64;
        let share = top.share * (1.0 - rest * rest * rest);
        top.share -= share;

        let is_out = |v: &Vertex| !members.contains(v) && candidates.binary_search(v).is_err();
        self.matrix.deleted = problem.graph.vertices().filter(is_out).collect();
        self.matrix.pinned.clone_from(&members);
        let mut tree = Tree::of_matrix(&self.matrix);
        // Most subproblems end sooner than their symmetries would be found.
        let progress = tree.advance(beat, BRIEF_WORK);
        pace.spend(progress.work + 32 * problem.num_vertices())?;
        let tree = (!progress.finished).then_some(tree);
        let mut visit = Visit {
            kept: progress.kept,
            tree,
            share,
        };
        if visit.tree.is_some()
            && depth < ORBITAL_DEPTH
            && let Some(frame) = frame(problem, members, &candidates, share, pace)?
        {
            self.frames.push(frame);
            (visit.tree, visit.share) = (None, 0.0);
        }
        Ok(visit)
    }
}

/// Those of `vertices` that could join `members`.
fn fitting(
    problem: &Problem,
    members: &[Vertex],
    vertices: impl Iterator<Item = Vertex>,
) -> Vec<Vertex> {
    let mut load = vec![0; problem.num_vertices()];
    for &u in members.iter().flat_map(|&v| problem.graph.neighbors(v)) {
        load[u as usize] += 1;
    }
    let mut is_barred = vec![false; problem.num_vertices()];
    for &v in members {
        is_barred[v as usize] = true;
        if load[v as usize] == problem.capacity(v) {
            (problem.graph.neighbors(v).iter()).for_each(|&u| is_barred[u as usize] = true);
        }
    }
    let fits = |&v: &Vertex| !is_barred[v as usize] && load[v as usize] <= problem.capacity(v);
    vertices.filter(fits).collect()
}

/// `None` unless there are candidates, and their orbits are large.
fn frame(
    problem: &Problem,
    members: Vec<Vertex>,
    candidates: &[Vertex],
    share: f64,
    pace: &mut Pace,
) -> Result<Option<Frame>, Stopped> {
    let mut names = [&members, candidates].concat();
    names.sort_unstable();
    let mut within = problem.restricted(&names, &mut vec![NONE; problem.num_vertices()]);
    let places = within.graph.vertices();
    within.pinned = places
        .filter(|&v| members.contains(&names[v as usize]))
        .collect();
    pace.spend(2 * within.graph.targets().len())?;
    let orbits = symmetry::orbits(&within, pace)?;
    let free = within.graph.vertices().filter(|&v| !within.is_pinned(v));
    let named = free.map(|v| (names[v as usize], names[orbits[v as usize] as usize]));
    let left: Vec<_> = named.collect();
    let count = left.iter().filter(|(v, orbit)| v == orbit).count();
    let are_large = count > 0 && count as f64 * LEAST_MEAN_ORBIT <= left.len() as f64;
    Ok(are_large.then_some(Frame {
        members,
        left,
        share,
    }))
}
