//! From a solution of the kernel to one of the input.
//!
//! Lifting is a list of words that names no rule, so that a saved kernel outlives changes to the
//! rules. In order:
//!
//! 1. the number of vertices, input and created;
//! 2. a length, then the vertex that each kernel vertex stands for;
//! 3. a length, then the deleted vertices;
//! 4. a length, then for each helper: itself, its degree, its neighbours;
//! 5. undo steps, each read from its end: conditions, their number, a fate. A condition or a fate
//!    is twice a vertex, plus 1 for "deleted".

use std::fmt;

use crate::graph::Vertex;

#[derive(Debug, Clone, Copy)]
pub enum Fate {
    Kept(Vertex),
    Deleted(Vertex),
}

impl Fate {
    #[inline]
    fn word(self, name: impl Fn(Vertex) -> Vertex) -> u32 {
        match self {
            Self::Kept(v) => 2 * name(v),
            Self::Deleted(v) => 2 * name(v) + 1,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LiftError {
    Damaged,
    UnknownVertex(Vertex),
}

impl fmt::Display for LiftError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged => write!(f, "the kernel's lifting steps are damaged"),
            Self::UnknownVertex(v) => write!(f, "the kernel has no vertex at position {v}"),
        }
    }
}

impl std::error::Error for LiftError {}

#[inline]
pub(super) fn write_undo(
    words: &mut Vec<u32>,
    fate: Fate,
    conditions: impl IntoIterator<Item = Fate>,
    name: impl Fn(Vertex) -> Vertex,
) {
    let start = words.len();
    words.extend(conditions.into_iter().map(|fate| fate.word(&name)));
    let count = (words.len() - start) as u32;
    words.extend_from_slice(&[count, fate.word(name)]);
}

/// The way back from a reduced problem to its input.
#[derive(Clone)]
pub struct Lifting {
    #[doc(hidden)]
    pub words: Vec<u32>,
    num_vertices: usize,
}

impl Lifting {
    /// `sections` are parts 2 to 4, without their lengths.
    pub(super) fn new(
        num_vertices: usize,
        num_ids: usize,
        sections: [&[u32]; 3],
        undo: &[u32],
    ) -> Self {
        let length: usize = sections.iter().map(|section| section.len() + 1).sum();
        let mut words = Vec::with_capacity(1 + length + undo.len());
        words.push(num_ids as u32);
        for section in sections {
            words.push(section.len() as u32);
            words.extend_from_slice(section);
        }
        words.extend_from_slice(undo);
        Self {
            words,
            num_vertices,
        }
    }

    /// For each vertex that is left, the one of the input that it is, or a higher number if it is
    /// new.
    pub fn ids(&self) -> &[Vertex] {
        &self.words[2..][..self.words[1] as usize]
    }

    /// A solution of the input, from one of what it was reduced to.
    pub fn lift(&self, kept: &[bool]) -> Vec<bool> {
        let deleted: Vec<Vertex> = (0..).zip(kept).filter(|x| !x.1).map(|x| x.0).collect();
        let deleted = lift(&self.words, self.num_vertices, &deleted);
        let mut kept = vec![true; self.num_vertices];
        for v in deleted.expect("the words come straight from the reduction") {
            kept[v as usize] = false;
        }
        kept
    }
}

fn take_counted<'a>(words: &mut &'a [u32]) -> Option<&'a [u32]> {
    let length = *words.split_off_first()?;
    words.split_off(..length as usize)
}

/// Turns positions in the kernel into ascending vertices of an input with `num_vertices` vertices.
pub fn lift(
    mut words: &[u32],
    num_vertices: usize,
    solution: &[Vertex],
) -> Result<Vec<Vertex>, LiftError> {
    let num_ids = *words.split_off_first().ok_or(LiftError::Damaged)? as usize;
    // An undo step names each created vertex, so the words bound the memory that they ask for.
    if num_ids < num_vertices || num_ids - num_vertices > words.len() {
        return Err(LiftError::Damaged);
    }
    let ids = take_counted(&mut words).ok_or(LiftError::Damaged)?;
    let mut deleted = vec![false; num_ids];
    for &v in solution {
        let id = *ids.get(v as usize).ok_or(LiftError::UnknownVertex(v))?;
        *deleted.get_mut(id as usize).ok_or(LiftError::Damaged)? = true;
    }
    replay(words, &mut deleted).ok_or(LiftError::Damaged)?;
    let input = 0..num_vertices as Vertex;
    Ok(input.filter(|&v| deleted[v as usize]).collect())
}

fn replay(mut words: &[u32], deleted: &mut [bool]) -> Option<()> {
    for &v in take_counted(&mut words)? {
        *deleted.get_mut(v as usize)? = true;
    }
    let mut helpers = take_counted(&mut words)?;
    while let Some(&helper) = helpers.split_off_first() {
        let clique = take_counted(&mut helpers)?;
        // Any kept neighbour sees all that the helper sees, so the swap raises no degree.
        if std::mem::take(deleted.get_mut(helper as usize)?) {
            for &v in clique {
                if !std::mem::replace(deleted.get_mut(v as usize)?, true) {
                    break;
                }
            }
        }
    }
    while let Some(&fate) = words.split_off_last() {
        let count = *words.split_off_last()? as usize;
        let mut holds = true;
        for &condition in words.split_off(words.len().checked_sub(count)?..)? {
            holds &= *deleted.get(condition as usize / 2)? == (condition % 2 == 1);
        }
        *deleted.get_mut(fate as usize / 2)? = holds == (fate % 2 == 1);
    }
    Some(())
}
