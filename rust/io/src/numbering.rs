//! From a file's ids, which may have gaps, to the vertices 0..n-1.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use super::Labels;
use super::error::Result;
use starcrown_core::graph::BuildError;
use starcrown_core::{Vertex, Watch, threads};

const PIECE: usize = 1 << 20;

/// Replaces each id by its rank. Returns their number, and as labels the ids plus `base`.
pub fn number_integers(
    pairs: &mut [[u32; 2]],
    base: i64,
    watch: &Watch,
) -> Result<(usize, Labels)> {
    let ids = pairs.as_flattened_mut();
    let highest = threads::map(ids.chunks(PIECE).collect(), |piece| {
        piece.iter().fold(0, |highest, &id| id.max(highest))
    });
    let words = highest.into_iter().max().unwrap_or(0) as usize / 64 + 1;
    // A bit for each possible id is quickest, where that is no more memory than the edges take.
    let labels = if words <= ids.len() {
        rank_by_bits(ids, words, base, watch)?
    } else {
        let distinct = number_by_appearance(ids, watch)?;
        let values: Vec<_> = distinct
            .into_iter()
            .map(|id| base + i64::from(id))
            .collect();
        sort_labels(ids, &values, watch)?
    };
    Ok((labels.len(), integer_labels(labels)))
}

/// Replaces each id by its place in the order of first appearance, and returns that order.
pub fn number_by_appearance(ids: &mut [u32], watch: &Watch) -> Result<Vec<u32>> {
    let (mut places, mut order) = (FxHashMap::default(), Vec::new());
    for piece in ids.chunks_mut(1 << 16) {
        watch.check()?;
        if places.try_reserve(piece.len()).is_err() || order.try_reserve(piece.len()).is_err() {
            return Err(BuildError::OutOfMemory.into());
        }
        for id in piece {
            *id = *places.entry(*id).or_insert_with(|| {
                order.push(*id);
                order.len() as Vertex - 1
            });
        }
    }
    Ok(order)
}

/// Replaces each index into `values` by the rank of its value, and returns the distinct values.
pub fn sort_labels(ids: &mut [u32], values: &[i64], watch: &Watch) -> Result<Vec<i64>> {
    let mut order: Vec<_> = values.iter().copied().zip(0..).collect();
    order.sort_unstable();
    let (mut labels, mut ranks) = (Vec::new(), vec![0; values.len()]);
    for (value, index) in order {
        if labels.last() != Some(&value) {
            labels.push(value);
        }
        ranks[index] = labels.len() as Vertex - 1;
    }
    replace(ids, |id| ranks[id as usize], watch)?;
    Ok(labels)
}

pub fn integer_labels(ascending: Vec<i64>) -> Labels {
    match ascending[..] {
        [] => Labels::From(1),
        [first @ (0 | 1), .., last] if (last - first) as usize == ascending.len() - 1 => {
            Labels::From(first)
        }
        _ => Labels::Integers(ascending),
    }
}

fn rank_by_bits(ids: &mut [u32], words: usize, base: i64, watch: &Watch) -> Result<Vec<i64>> {
    let seen: Vec<_> = (0..words).map(|_| AtomicU64::new(0)).collect();
    threads::map(ids.chunks(PIECE).collect(), |piece| {
        for &id in watch.check().map_or(&[][..], |()| piece) {
            let (word, bit) = (&seen[id as usize / 64], 1 << (id % 64));
            if word.load(Relaxed) & bit == 0 {
                word.fetch_or(bit, Relaxed);
            }
        }
    });
    let (mut labels, mut ranked) = (Vec::new(), Vec::with_capacity(words));
    for (index, word) in (0..).zip(seen) {
        let mut bits = word.into_inner();
        ranked.push((bits, labels.len() as Vertex));
        while bits != 0 {
            labels.push(base + 64 * index + i64::from(bits.trailing_zeros()));
            bits &= bits - 1;
        }
    }
    match labels[..] {
        [first, .., last] if (last - first) as usize == labels.len() - 1 => {
            replace(ids, |id| id - (first - base) as u32, watch)?;
        }
        _ => {
            let rank = |id: u32| {
                let (bits, before) = ranked[id as usize / 64];
                before + (bits & ((1 << (id % 64)) - 1)).count_ones()
            };
            replace(ids, rank, watch)?;
        }
    }
    Ok(labels)
}

fn replace(ids: &mut [u32], by: impl Fn(u32) -> Vertex + Sync, watch: &Watch) -> Result<()> {
    threads::map(ids.chunks_mut(PIECE).collect(), |piece: &mut [u32]| {
        if watch.check().is_ok() {
            piece.iter_mut().for_each(|id| *id = by(*id));
        }
    });
    Ok(watch.check()?)
}
