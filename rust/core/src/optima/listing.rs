//! Each optimum of a part in turn, and each combination of those of several.
//!
//! A *cell* is the set of optima that obey some fixings, with one of them known. If it holds
//! another, a vertex at which the two differ cuts it into two cells. So each optimum is found once,
//! for at most two searches, and the memory does not grow with their number.

use super::part::{Fixings, Part, split};
use super::solving::{Exact, Unfinished};
use super::swaps::swaps;
use crate::graph::Vertex;

struct Cell {
    fixings: Box<Fixings>,
    known: Vec<bool>,
}

/// The optima of a part, the first of which is its own.
pub struct Listing {
    pub part: Part,
    source: Source,
}

enum Source {
    Cells(Vec<Cell>),
    /// All but the first, and how many of them have been given.
    Stored(Vec<Vec<bool>>, usize),
}

impl Listing {
    pub fn new(part: Part) -> Self {
        let source = Source::Cells(Vec::new());
        let mut listing = Self { part, source };
        listing.rewind();
        listing
    }

    /// Lists `others` after the part's own solution.
    pub fn stored(part: Part, others: Vec<Vec<bool>>) -> Self {
        let source = Source::Stored(others, 0);
        Self { part, source }
    }

    fn rewind(&mut self) {
        match &mut self.source {
            Source::Stored(_, given) => *given = 0,
            Source::Cells(cells) => cells.push(Cell {
                fixings: vec![None; self.part.len()].into(),
                known: self.part.kept.clone(),
            }),
        }
    }

    /// The next optimum after the first. If the work is unfinished, it may be asked for again.
    pub fn next(&mut self, exact: &mut Exact) -> Result<Option<Vec<bool>>, Unfinished> {
        let cells = match &mut self.source {
            Source::Stored(others, given) => {
                *given += 1;
                return Ok(others.get(*given - 1).cloned());
            }
            Source::Cells(cells) => cells,
        };
        while let Some(cell) = cells.last_mut() {
            let Some((other, v)) = another(&self.part, cell, exact)? else {
                cells.pop();
                continue;
            };
            let mut fixings = cell.fixings.clone();
            cell.fixings[v as usize] = Some(cell.known[v as usize]);
            fixings[v as usize] = Some(other[v as usize]);
            let known = other.clone();
            cells.push(Cell { fixings, known });
            return Ok(Some(other));
        }
        Ok(None)
    }
}

/// A second optimum in `cell`, and a vertex at which it differs from the known one.
fn another(
    part: &Part,
    cell: &Cell,
    exact: &mut Exact,
) -> Result<Option<(Vec<bool>, Vertex)>, Unfinished> {
    let mut other = cell.known.clone();
    let pieces = split(&part.problem, &cell.fixings, &mut other);
    for piece in &pieces {
        if let Some(swap) = swaps(&piece.problem, &piece.kept).next() {
            let [u, v] = swap.map(|v| piece.vertices[v as usize]);
            other[u as usize] = !cell.known[u as usize];
            other[v as usize] = !cell.known[v as usize];
            return Ok(Some((other, u)));
        }
    }
    for piece in pieces.iter().rev() {
        let mut open: Vec<Vertex> = piece.unpinned().collect();
        while !open.is_empty() {
            let (found, asked) = exact.farthest_optimum(piece, &open, None)?;
            if let Some(at) = found.iter().zip(&piece.kept).position(|(a, b)| a != b) {
                piece.write(&found, &mut other);
                return Ok(Some((other, piece.vertices[at])));
            }
            open.drain(..asked);
        }
    }
    Ok(None)
}

/// Turns `kept` into the next combination, as an odometer does, with the first listing as its
/// fastest wheel. False after the last one.
pub fn advance(
    listings: &mut [Listing],
    kept: &mut [bool],
    exact: &mut Exact,
) -> Result<bool, Unfinished> {
    for at in 0..listings.len() {
        if let Some(next) = listings[at].next(exact)? {
            listings[at].part.write(&next, kept);
            for finished in &mut listings[..at] {
                finished.rewind();
                finished.part.write(&finished.part.kept, kept);
            }
            return Ok(true);
        }
    }
    Ok(false)
}
