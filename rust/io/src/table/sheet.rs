//! The cells of a matrix of any layout, as they become edges.
//!
//! A symmetric matrix is often given by one half. The other is then empty, marked as missing, or
//! filled with zeros, which are no scores.

use std::ops::Range;

use super::collector::{Collector, note_if_complete};
use super::grid::cell;
use super::vocabulary::{Sense, is_missing};
use crate::edges::{DIAGONAL_IGNORED, WEIGHTS_IGNORED, grow};
use crate::error::{ReadError, Result, quote};
use crate::line::Line;
use crate::scores::{SKIP_ADVICE, Scores};
use crate::{Options, Parsed};
use starcrown_core::Watch;

/// More rows or columns would take gigabytes to name.
pub const MAX_SIDE: usize = 1 << 22;

/// The cells below the diagonal, or those above it.
#[derive(Default)]
struct Half {
    filled: usize,
    /// The line and the column of the first cell without a value, and how many there are.
    first_gap: Option<(u64, usize)>,
    gaps: u64,
    has_nonzero: bool,
    /// Until then, the runs of zeros in each row.
    zeros: Vec<(u32, Range<u32>)>,
}

pub struct Sheet {
    scores: Scores,
    bipartite: bool,
    /// Its edges are a row and a column, until the reader names them.
    pub found: Collector,
    halves: [Half; 2],
    /// Whether some gap is more than an empty field.
    has_marked_gap: bool,
    has_zero: bool,
}

impl Sheet {
    pub fn new(options: &Options, bipartite: bool) -> Result<Self> {
        options.refuse_conditions()?;
        let sense = options.matrix.map_or(Sense::Unknown, |known| known.sense);
        Ok(Self {
            scores: Scores::new(options, sense).of_all_pairs(),
            bipartite,
            found: Collector::default(),
            halves: Default::default(),
            has_marked_gap: false,
            has_zero: false,
        })
    }

    /// `field` is `None` beyond the end of a short row.
    pub fn add(
        &mut self,
        line: Line,
        [row, column]: [usize; 2],
        field: Option<&[u8]>,
    ) -> Result<()> {
        let side = usize::from(column > row && !self.bipartite);
        match (field.and_then(cell), field) {
            (None, Some(field)) if !field.is_empty() && !is_missing(field) => {
                return Err(line.error(format!("the cell {} is no number", quote(field))));
            }
            (value, _) if column == row && !self.bipartite => {
                value.into_iter().for_each(|x| self.scores.add_diagonal(x));
            }
            (Some(value), field) => {
                if self.scores.threshold.is_some() {
                    self.scores.watch_marks(0, line, field.unwrap_or_default());
                }
                self.add_value(side, [row as u32, column as u32], value)?;
            }
            (None, field) => {
                self.has_marked_gap |= field.is_none_or(|field| !field.is_empty());
                self.halves[side].gaps += 1;
                let first_gap = &mut self.halves[side].first_gap;
                first_gap.get_or_insert((line.number, column));
            }
        }
        Ok(())
    }

    fn add_value(&mut self, side: usize, [row, column]: [u32; 2], value: f64) -> Result<()> {
        let half = &mut self.halves[side];
        half.filled += 1;
        self.has_zero |= value == 0.0;
        if value == 0.0 && !half.has_nonzero {
            match half.zeros.last_mut() {
                Some((last, run)) if (*last, run.end) == (row, column) => run.end += 1,
                _ => {
                    grow(&mut half.zeros, 1)?;
                    half.zeros.push((row, column..column + 1));
                }
            }
            return Ok(());
        } else if !std::mem::replace(&mut half.has_nonzero, true) {
            self.judge_zeros(side)?;
        }
        match self.scores.admits(value) {
            true => self.found.edges.push([row, column]),
            false => Ok(()),
        }
    }

    fn judge_zeros(&mut self, side: usize) -> Result<()> {
        let zeros = std::mem::take(&mut self.halves[side].zeros);
        if !zeros.is_empty() && self.scores.admits(0.0) {
            for (row, mut run) in zeros {
                run.try_for_each(|column| self.found.edges.push([row, column]))?;
            }
        }
        Ok(())
    }

    /// Whether the half above the diagonal is empty, and the diagonal varies as the cells do.
    pub fn may_lack_diagonal(&self) -> bool {
        let varies = |[least, most]: [f64; 2]| least != most;
        self.halves[1].filled == 0 && self.scores.survey.diagonal.is_some_and(varies)
    }

    /// Settles the zeros and the gaps, once all cells are in. `titles` name the columns.
    pub fn close(&mut self, titles: &[Vec<u8>]) -> Result<()> {
        let is_unused = |side: usize| {
            let (half, other) = (&self.halves[side], &self.halves[1 - side]);
            let is_zero = !half.has_nonzero && half.gaps == 0 && other.has_nonzero;
            !self.bipartite && other.filled > 0 && (half.filled == 0 || is_zero)
        };
        let used: Vec<_> = (0..2).filter(|&side| !is_unused(side)).collect();
        used.iter().try_for_each(|&side| self.judge_zeros(side))?;
        let halves = used.iter().map(|&side| &self.halves[side]);
        let has_threshold = self.scores.threshold.is_some();
        match halves.clone().filter_map(|half| half.first_gap).min() {
            None => {}
            Some(_) if self.scores.skips_missing => {
                self.scores.skipped = halves.map(|half| half.gaps).sum();
            }
            Some((line, column)) if self.has_marked_gap || self.has_zero || has_threshold => {
                let title = titles.get(column).map(|title| quote(title));
                let column = title.unwrap_or_else(|| (column + 1).to_string());
                let cause = format!("the value in column {column} of the matrix is missing");
                return Err(ReadError::at(line, cause).advise(SKIP_ADVICE));
            }
            Some(_) => {
                let note = "took the empty cells of the matrix as 0";
                self.found.notes.push(note.into());
            }
        }
        if !has_threshold
            && self
                .scores
                .survey
                .diagonal
                .is_some_and(|all| all != [0.0; 2])
        {
            self.found.remarks.push(DIAGONAL_IGNORED.into());
        }
        Ok(())
    }

    /// Makes each name a vertex, with or without an edge.
    pub fn vertices(&mut self, line: u64, names: &[Vec<u8>]) -> Result<Vec<u32>> {
        let id = |name: &Vec<u8>| {
            let id = self.found.vertex(Line::new(line, b""), name)?;
            self.found.keep(id).map(|_| id)
        };
        names.iter().map(id).collect()
    }

    /// The graph, given the vertex of each row and of each column.
    pub fn finish(mut self, rows: &[u32], columns: &[u32], watch: &Watch) -> Result<Parsed> {
        for pair in &mut self.found.edges.pairs {
            *pair = [rows[pair[0] as usize], columns[pair[1] as usize]];
        }
        let mut parsed = self.found.finish(watch)?;
        if let Some(threshold) = self.scores.threshold {
            let test = threshold.describe("the cell");
            parsed.remarks.push(format!("took an edge where {test}"));
        } else if self.scores.survey.is_graded && !note_if_complete(&mut parsed) {
            parsed.notes.push(format!(
                "{WEIGHTS_IGNORED}, and took every cell but 0 as one; to keep only those above a \
                 value, pass --threshold, or for distances --below"
            ));
        }
        self.scores.report(&mut parsed.notes, &mut parsed.remarks);
        Ok(parsed)
    }
}

/// The names of `count` vertices that have only their numbers.
pub fn numbers(first: usize, count: usize) -> Vec<Vec<u8>> {
    let all = first..first + count;
    all.map(|number| number.to_string().into_bytes()).collect()
}
