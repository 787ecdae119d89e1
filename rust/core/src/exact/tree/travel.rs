//! A paused tree as bytes, so that it goes on in another process and loses no work.
//!
//! The matrices stay behind. That of a layer is a part of the one below it, and the lowest is the
//! problem's, so only the words that folds have changed are written.

use std::io::{ErrorKind, Result};

use super::layer::{Ledger, Search};
use super::{Level, Matrix, Tree};
use crate::exact::packing::packable;
use crate::problem::Weight;

struct PackedLevel {
    /// The words of a row, and the bytes of an amount.
    kind: (usize, usize),
    state: Vec<u8>,
    /// The place of each word that differs, and its value.
    changes: Vec<(usize, u64)>,
    names: Vec<u32>,
    is_apart: bool,
}

packable!([] PackedLevel { kind, state, changes, names, is_apart });

type Packed = (Vec<PackedLevel>, Vec<(Vec<u32>, Weight)>, Ledger, f64);

impl Tree {
    /// `input` is the matrix that the first tree was made of.
    pub fn pack(&self, input: &Matrix) -> Result<Vec<u8>> {
        let (mut below, mut levels) = (None, Vec::new());
        for level in &self.stack {
            let (expected, actual) = (expected(input, below, &level.names), level.layer.matrix());
            let words = actual.rows.iter().copied().enumerate();
            levels.push(PackedLevel {
                kind: level.layer.kind(),
                state: level.layer.pack()?,
                changes: (words.filter(|&(at, word)| word != expected.rows[at])).collect(),
                names: level.names.clone(),
                is_apart: level.is_apart,
            });
            below = Some(actual);
        }
        borsh::to_vec(&(levels, &self.apart, &self.ledger, self.share))
    }

    /// The next [`Self::advance`] must be given at least what the tree had to beat.
    pub fn unpack(input: &Matrix, bytes: &[u8]) -> Result<Self> {
        let (levels, apart, ledger, share): Packed = borsh::from_slice(bytes)?;
        let (mut below, mut stack) = (None, Vec::new());
        for level in levels {
            let mut matrix = expected(input, below, &level.names);
            (level.changes.iter()).for_each(|&(at, word)| matrix.rows[at] = word);
            let layer = match level.kind {
                (1, 8) => Search::<1, i64>::unpack,
                (2, 8) => Search::<2, i64>::unpack,
                (2, 16) => Search::<2, i128>::unpack,
                (4, 8) => Search::<4, i64>::unpack,
                (16, 8) => Search::<16, i64>::unpack,
                (16, 16) => Search::<16, i128>::unpack,
                (128, 16) => Search::<128, i128>::unpack,
                _ => return Err(ErrorKind::InvalidData.into()),
            };
            stack.push(Level {
                layer: layer(&matrix, &level.state)?,
                names: level.names,
                is_apart: level.is_apart,
            });
            below = Some(matrix);
        }
        Ok(Self {
            size: input.size,
            stack,
            apart,
            beat: Weight::MIN / 2,
            ledger,
            share,
        })
    }
}

/// The rows of a layer that has folded nothing.
fn expected(input: &Matrix, below: Option<Matrix>, names: &[u32]) -> Matrix {
    let Some(below) = below else {
        return input.clone();
    };
    let mut matrix = Matrix::new(names.len(), 0);
    for (row, &u) in matrix.rows.chunks_exact_mut(matrix.width).zip(names) {
        let from = &below.rows[u as usize * below.width..][..below.width];
        let bit = |v: u32| from[v as usize / 64] >> (v % 64) & 1;
        for (word, group) in row.iter_mut().zip(names.chunks(64)) {
            *word = group.iter().rev().fold(0, |word, &v| word << 1 | bit(v));
        }
    }
    matrix
}
