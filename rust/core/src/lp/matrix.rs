//! A sparse matrix that is laid out for one job, the product with a vector.
//!
//! Lines of about equal length are interleaved in groups of [`LANES`], so that the inner loop has
//! independent sums, and no branch that depends on one line. Long lines are cut into pieces, so
//! that a hub pads no other line. The layout is SELL-C-σ, of Kreutzer et al. (2014).

const LANES: usize = 8;
/// The most entries in a piece.
const PIECE: usize = 64;
/// Pieces are sorted within runs of this many, which keeps neighbours near each other.
const RUN: usize = 2048;

#[derive(Clone, Copy, Default)]
struct Slice {
    indices: [u32; LANES],
    values: [f32; LANES],
}

#[derive(Default)]
pub struct Matrix {
    /// The line of each piece in a group, and the length of the longest.
    groups: Vec<([u32; LANES], u32)>,
    slices: Vec<Slice>,
}

/// Takes the entries of a matrix in any order, once the length of each line is known.
pub struct Filling {
    matrix: Matrix,
    /// For each line: its first piece, and the entries that it has so far.
    lines: Vec<(u32, u32)>,
    /// For each piece: its first slice times [`LANES`], plus its lane.
    places: Vec<u32>,
}

impl Filling {
    pub fn new(lengths: &[u32]) -> Self {
        let mut lines = Vec::with_capacity(lengths.len());
        let mut pieces = Vec::with_capacity(lengths.len());
        for (line, &length) in (0u32..).zip(lengths) {
            lines.push((pieces.len() as u32, 0));
            for start in (0..length).step_by(PIECE) {
                let size = (length - start).min(PIECE as u32) as u8;
                pieces.push((size, line, pieces.len() as u32));
            }
        }
        let mut places = vec![0; pieces.len()];
        let (mut groups, mut total) = (Vec::new(), 0);
        for run in pieces.chunks_mut(RUN) {
            run.sort_unstable_by_key(|piece| piece.0);
            for group in run.rchunks(LANES) {
                let mut owners = [0; LANES];
                for (lane, &(_, line, piece)) in group.iter().enumerate() {
                    owners[lane] = line;
                    places[piece as usize] = (total * LANES + lane) as u32;
                }
                let longest = group[group.len() - 1].0;
                groups.push((owners, longest.into()));
                total += usize::from(longest);
            }
        }
        let slices = vec![Slice::default(); total];
        Self {
            matrix: Matrix { groups, slices },
            lines,
            places,
        }
    }

    #[inline]
    pub fn push(&mut self, line: u32, index: u32, value: f32) {
        let (first, filled) = &mut self.lines[line as usize];
        let (piece, depth) = (*filled as usize / PIECE, *filled as usize % PIECE);
        *filled += 1;
        let place = self.places[*first as usize + piece] as usize;
        let slice = &mut self.matrix.slices[place / LANES + depth];
        slice.indices[place % LANES] = index;
        slice.values[place % LANES] = value;
    }

    pub fn finish(self) -> Matrix {
        self.matrix
    }
}

impl Matrix {
    /// The entries, with their padding.
    pub fn size(&self) -> usize {
        self.slices.len() * LANES
    }

    /// Subtracts the product with `vector` from `result`. The length of `vector` is a power of two,
    /// so that a mask can stand in for the check of each index.
    #[inline(always)]
    pub fn subtract_product(&self, vector: &[f32], result: &mut [f32]) {
        debug_assert!(vector.len().is_power_of_two());
        let Some(mask) = vector.len().checked_sub(1) else {
            return;
        };
        let mut rest = &self.slices[..];
        for (owners, length) in &self.groups {
            let (group, later) = rest.split_at(*length as usize);
            rest = later;
            let mut sums = [0f32; LANES];
            for slice in group {
                for lane in 0..LANES {
                    sums[lane] += slice.values[lane] * vector[slice.indices[lane] as usize & mask];
                }
            }
            for (&line, sum) in owners.iter().zip(sums) {
                result[line as usize] -= sum;
            }
        }
    }
}
