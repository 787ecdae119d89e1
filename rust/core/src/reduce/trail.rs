//! What the rules leave behind: the proof, the undo steps and the counts.

use std::ops::Range;

use super::lifting::{Fate, rename_undo, write_undo};
use crate::graph::{NONE, Vertex};

/// The kinds of step in docs/proof.md.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Loop = 0,
    Overdrawn = 1,
    Isolated = 2,
    Idle = 3,
    Simplicial = 4,
    Domination = 5,
    Crown = 6,
    Lp = 7,
    Component = 8,
    Hanging = 9,
    Gate = 10,
    Probing = 11,
    Fold = 12,
    Path = 13,
    Forcing = 14,
    Twin = 15,
    Funnel = 16,
    Desk = 17,
    Diamond = 18,
    Struction = 19,
    Helpers = 20,
    Induced = 21,
    /// Never written: counts the trials that stood, in place of their steps.
    Growth,
    /// Never written: counts the paper's algorithm on the plain kernel.
    Paper,
}

/// The arguments of a step that are no vertices. Not for forcing, which never runs renumbered.
fn other_arguments(kind: u32) -> Range<usize> {
    const COMPONENT: u32 = Step::Component as u32;
    const HANGING: u32 = Step::Hanging as u32;
    const GATE: u32 = Step::Gate as u32;
    match kind {
        COMPONENT => 0..2,
        HANGING | GATE => 1..3,
        _ => 0..0,
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Count {
    pub applied: u32,
    pub removed: i32,
}

type Counts = [Count; Step::Paper as usize + 1];

pub struct Trail {
    pub steps: Vec<u32>,
    pub undo: Vec<u32>,
    pub deleted: Vec<Vertex>,
    /// The kept vertices that lowered the capacity of a tight one, and so can be its helpers.
    pub spare_helpers: Vec<Vertex>,
    /// Negative only inside a trial.
    pub offset: i64,
    pub counts: Counts,
    /// The last step, and the number of live vertices before it.
    open: (Step, usize),
}

pub struct Bookmark {
    lengths: [usize; 4],
    counts: Counts,
    num_live: usize,
}

impl Trail {
    pub fn new(num_vertices: usize) -> Self {
        Self {
            steps: Vec::with_capacity(4 * num_vertices),
            undo: Vec::new(),
            deleted: Vec::with_capacity(num_vertices),
            spare_helpers: Vec::new(),
            offset: 0,
            counts: Counts::default(),
            open: (Step::Loop, num_vertices),
        }
    }

    #[inline(always)]
    pub fn log(&mut self, step: Step, arguments: &[u32], num_live: usize) {
        self.close_step(num_live);
        self.open.0 = step;
        self.counts[step as usize].applied += 1;
        self.write(step, arguments);
    }

    /// Adds to the proof, and not to the counts.
    #[inline(always)]
    pub fn write(&mut self, step: Step, arguments: &[u32]) {
        if let [v] = *arguments {
            self.steps.extend_from_slice(&[step as u32, 1, v]);
        } else {
            let header = [step as u32, arguments.len() as u32];
            self.steps.extend_from_slice(&header);
            self.steps.extend_from_slice(arguments);
        }
    }

    /// Credits the last step with the vertices removed since it began.
    #[inline]
    pub fn close_step(&mut self, num_live: usize) {
        let (step, before) = self.open;
        self.counts[step as usize].removed += before as i32 - num_live as i32;
        self.open.1 = num_live;
    }

    /// When lifting, `fate` comes true if all of `conditions` are, and its opposite otherwise.
    /// Undo steps run newest first.
    #[inline]
    pub fn decide(&mut self, fate: Fate, conditions: impl IntoIterator<Item = Fate>) {
        write_undo(&mut self.undo, fate, conditions);
    }

    pub fn bookmark(&mut self, num_live: usize) -> Bookmark {
        self.close_step(num_live);
        Bookmark {
            lengths: [
                self.steps.len(),
                self.undo.len(),
                self.deleted.len(),
                self.spare_helpers.len(),
            ],
            counts: self.counts,
            num_live,
        }
    }

    pub fn rewind(&mut self, bookmark: &Bookmark) {
        let [steps, undo, deleted, spare_helpers] = bookmark.lengths;
        self.steps.truncate(steps);
        self.undo.truncate(undo);
        self.deleted.truncate(deleted);
        self.spare_helpers.truncate(spare_helpers);
        self.counts = bookmark.counts;
        self.open.1 = bookmark.num_live;
    }

    /// Replaces each vertex that was recorded since `bookmark` by its `name`.
    pub fn rename_since(&mut self, bookmark: &Bookmark, name: impl Fn(Vertex) -> Vertex) {
        let [steps, undo, deleted, spare_helpers] = bookmark.lengths;
        let mut rest = &mut self.steps[steps..];
        while let [kind, len, tail @ ..] = rest {
            let (arguments, later) = tail.split_at_mut(*len as usize);
            let others = other_arguments(*kind);
            rest = later;
            for (place, word) in arguments.iter_mut().enumerate() {
                if *word != NONE && !others.contains(&place) {
                    *word = name(*word);
                }
            }
        }
        rename_undo(&mut self.undo[undo..], &name);
        let lists = self.deleted[deleted..].iter_mut();
        for v in lists.chain(&mut self.spare_helpers[spare_helpers..]) {
            *v = name(*v);
        }
    }

    /// Counts all that happened since `bookmark` as one use of growth.
    pub fn credit_growth(&mut self, bookmark: &Bookmark, num_live: usize) {
        self.counts = bookmark.counts;
        self.counts[Step::Growth as usize].applied += 1;
        self.open = (Step::Growth, bookmark.num_live);
        self.close_step(num_live);
    }
}
