//! Dense tables. Bit i of a cell's index says whether vertex i of the scope is kept.
//!
//! A *mask* picks some of those bits, and so a smaller table. The loops take eight cells at a time,
//! and are compiled for each pattern of the mask's three lowest bits, so that they use vectors.

use std::ops::{Add, Sub};

use crate::cpu::dispatched;

pub const CHUNK: usize = 8;

pub trait Number: Copy + PartialOrd + Add<Output = Self> + Sub<Output = Self> {
    const ZERO: Self;
    const IMPOSSIBLE: Self;
}

impl Number for f32 {
    const ZERO: Self = 0.0;
    const IMPOSSIBLE: Self = Self::NEG_INFINITY;
}

impl Number for f64 {
    const ZERO: Self = 0.0;
    const IMPOSSIBLE: Self = Self::NEG_INFINITY;
}

/// Unlike `max`, this is one vector instruction.
#[inline(always)]
pub fn larger<T: Number>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// As `array::from_fn`, which is not always inlined, and then keeps a loop from using vectors.
#[inline(always)]
pub fn each_lane<T: Number, const N: usize>(value: impl Fn(usize) -> T) -> [T; N] {
    let mut lanes = [T::ZERO; N];
    for (lane, cell) in lanes.iter_mut().enumerate() {
        *cell = value(lane);
    }
    lanes
}

/// The bits of `index` that `mask` picks, moved together.
#[inline(always)]
pub(super) const fn picked(index: usize, mask: usize) -> usize {
    let (mut result, mut rest, mut place) = (0, mask, 0);
    while rest != 0 {
        result |= (index >> rest.trailing_zeros() & 1) << place;
        (rest, place) = (rest & (rest - 1), place + 1);
    }
    result
}

const fn lanes(mask: usize) -> [usize; CHUNK] {
    let (mut lanes, mut lane) = ([0; CHUNK], 0);
    while lane < CHUNK {
        lanes[lane] = picked(lane, mask);
        lane += 1;
    }
    lanes
}

/// For each chunk in turn, where its cells start in the smaller table.
#[inline(always)]
fn starts(mask: u32, chunks: usize) -> impl Iterator<Item = usize> {
    // The move after a chunk whose number ends in so many ones.
    let mut moves = [0usize; 32];
    let first = 1 << (mask % 8).count_ones();
    let mut stride = first;
    for (ones, step) in moves[..chunks.ilog2() as usize].iter_mut().enumerate() {
        let rise = stride * (mask as usize >> (3 + ones) & 1);
        *step = rise.wrapping_sub(stride - first);
        stride += rise;
    }
    let mut next = 0usize;
    (0..chunks).map(move |chunk| {
        let start = next;
        next = next.wrapping_add(moves[chunk.trailing_ones() as usize % 32]);
        start
    })
}

macro_rules! by_low_bits {
    ($mask:expr, $function:ident $arguments:tt) => {
        match $mask % 8 {
            0 => $function::<T, 0, 1> $arguments,
            1 => $function::<T, 1, 2> $arguments,
            2 => $function::<T, 2, 2> $arguments,
            3 => $function::<T, 3, 4> $arguments,
            4 => $function::<T, 4, 2> $arguments,
            5 => $function::<T, 5, 4> $arguments,
            6 => $function::<T, 6, 4> $arguments,
            _ => $function::<T, 7, 8> $arguments,
        }
    };
}

/// Adds to each cell of `table` its cell of `small`.
pub fn spread<T: Number>(table: &mut [T], mask: u32, small: &[T]) {
    #[inline(always)]
    fn run<T: Number, const LOW: usize, const N: usize>(table: &mut [T], mask: u32, small: &[T]) {
        let (chunks, small) = (table.as_chunks_mut::<CHUNK>().0, small.as_chunks::<N>().0);
        for (start, chunk) in starts(mask, chunks.len()).zip(chunks) {
            let (addends, lanes) = (small[start / N], const { lanes(LOW) });
            *chunk = each_lane(|lane| chunk[lane] + addends[lanes[lane]]);
        }
    }
    dispatched(
        #[inline(always)]
        || by_low_bits!(mask, run(table, mask, small)),
    );
}

/// Makes each cell of `small` the result of `combine` on `empty` and all its cells of `table`.
#[inline(always)]
fn gather<T: Number>(
    table: &[T],
    mask: u32,
    small: &mut Vec<T>,
    empty: T,
    combine: impl Fn(T, T) -> T,
) {
    #[inline(always)]
    fn run<T: Number, const LOW: usize, const N: usize>(
        table: &[T],
        mask: u32,
        small: &mut [T],
        combine: impl Fn(T, T) -> T,
    ) {
        let (chunks, small) = (table.as_chunks::<CHUNK>().0, small.as_chunks_mut::<N>().0);
        for (start, &(mut chunk)) in starts(mask, chunks.len()).zip(chunks) {
            for bit in [4, 2, 1] {
                if LOW & bit == 0 {
                    chunk = each_lane(|lane| combine(chunk[lane & !bit], chunk[lane | bit]));
                }
            }
            let mut cells = small[start / N];
            for (lane, &value) in chunk.iter().enumerate() {
                if lane & !LOW == 0 {
                    let place = const { lanes(LOW) }[lane];
                    cells[place] = combine(cells[place], value);
                }
            }
            small[start / N] = cells;
        }
    }
    small.clear();
    small.resize(1 << mask.count_ones(), empty);
    dispatched(
        #[inline(always)]
        || by_low_bits!(mask, run(table, mask, small, combine)),
    );
}

pub fn maxima<T: Number>(table: &[T], mask: u32, small: &mut Vec<T>) {
    gather(table, mask, small, T::IMPOSSIBLE, larger);
}

pub fn sums(table: &[f32], mask: u32, small: &mut Vec<f32>) {
    gather(table, mask, small, 0.0, |a, b| a + b);
}

pub fn greatest<T: Number>(table: &[T]) -> T {
    let (chunks, rest) = table.as_chunks::<16>();
    let mut best = [T::IMPOSSIBLE; 16];
    for chunk in chunks {
        best = each_lane(|lane| larger(best[lane], chunk[lane]));
    }
    best.iter().chain(rest).copied().fold(T::IMPOSSIBLE, larger)
}

/// About 2 to the power of `x`, which must be at most 0, and never below 2⁻⁶⁰.
#[inline(always)]
pub fn rough_exp2(x: f32) -> f32 {
    // Adding this rounds to a whole number, which then stands in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let x = larger(x, -60.0);
    let rounded = x + ROUNDER;
    let part = x - (rounded - ROUNDER);
    let power = 1.000_44 + part * (0.703_45 + part * 0.238_43);
    f32::from_bits(power.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// About the binary logarithm of `x`, which must be positive.
#[inline(always)]
pub fn rough_log2(x: f32) -> f32 {
    let whole = ((x.to_bits() >> 23) as i32 - 127) as f32;
    let part = f32::from_bits(x.to_bits() & 0x007f_ffff | 0x3f80_0000) - 1.0;
    whole + part * (1.423_1 + part * (-0.584_5 + part * 0.161_4))
}
