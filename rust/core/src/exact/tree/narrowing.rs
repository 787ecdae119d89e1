//! Copies what is left of a node to a matrix of its own, in a new order.
//!
//! The copy has fewer words in a row. More important, greedy classes follow the numbering, and one
//! that is made for the subproblem gives far fewer of them. The vertex with the most conflicts goes
//! last, again and again: the degeneracy order of the complement.

use multiversion::multiversion;

use super::matrix::Matrix;
use super::node::{Amount, Conflicts, Node};
use crate::exact::Bits;

/// The open vertices and guards of `node` that are in `part`, and their names in `graph`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub fn narrowed<const W: usize, A: Amount>(
    graph: &Conflicts<W, A>,
    node: &Node<W, A>,
    part: Bits<W>,
) -> (Matrix, Vec<u32>) {
    let mut names = Vec::with_capacity(part.count() as usize);
    for v in part {
        names.push(v as u32);
    }
    let mut matrix = Matrix::new(names.len(), 0);
    let mut place = vec![0; graph.rows.len()];
    order(graph, node.open & part, &mut names, &mut place);
    let mut block = [0; 64];
    let width = matrix.width;
    // The matrix is symmetric, so picking rows, transposing, and picking rows again permutes it.
    for (column, group) in names.chunks(64).enumerate() {
        for index in (0..W).filter(|&index| part.0[index] != 0) {
            for (word, &v) in block.iter_mut().zip(group) {
                *word = graph.rows[v as usize].0[index];
            }
            block[group.len()..].fill(0);
            transpose(&mut block);
            for bit in Bits([part.0[index]]) {
                matrix.rows[place[64 * index + bit] as usize * width + column] = block[bit];
            }
        }
    }
    let gone = node.kept - part;
    for (own, &v) in (0..).zip(&names) {
        let v = v as usize;
        if !graph.capacities.is_empty() {
            // A vertex that is not tight has room for all its open neighbours.
            let room = graph.capacities[v] - (graph.rows[v] & gone).count();
            matrix.capacities[own as usize] = room as u32;
        }
        if node.kept.contains(v) {
            matrix.pinned.push(own);
        }
    }
    if !graph.is_unit {
        let weight = |&v: &u32| graph.weights[v as usize].into();
        matrix.weights = Some(names.iter().map(weight).collect());
    }
    (matrix, names)
}

/// Sorts `names`, and notes the place of each.
#[inline(always)]
fn order<const W: usize, A: Amount>(
    graph: &Conflicts<W, A>,
    open: Bits<W>,
    names: &mut [u32],
    place: &mut [u32],
) {
    // The degree above the name, so that the largest key says both.
    let mut keys = Vec::with_capacity(names.len());
    let mut rest = Bits::EMPTY;
    for (own, &v) in (0..).zip(names.iter()) {
        keys.push(((graph.rows[v as usize] & open).count() as u32) << 16 | v);
        place[v as usize] = own;
        rest.insert(v as usize);
    }
    while let Some(&last) = keys.last() {
        let mut top = 0;
        for &key in &keys {
            top = top.max(key);
        }
        let v = (top & 0xffff) as usize;
        keys.swap_remove(place[v] as usize);
        place[(last & 0xffff) as usize] = place[v];
        (names[keys.len()], place[v]) = (v as u32, keys.len() as u32);
        rest.remove(v);
        if open.contains(v) {
            for u in graph.rows[v] & rest {
                keys[place[u] as usize] -= 1 << 16;
            }
        }
    }
}

/// Swaps ever smaller squares across the diagonal.
#[multiversion(targets("x86_64+avx2"))]
fn transpose(block: &mut [u64; 64]) {
    swap_squares::<32>(block, 0x0000_0000_ffff_ffff);
    swap_squares::<16>(block, 0x0000_ffff_0000_ffff);
    swap_squares::<8>(block, 0x00ff_00ff_00ff_00ff);
    swap_squares::<4>(block, 0x0f0f_0f0f_0f0f_0f0f);
    swap_squares::<2>(block, 0x3333_3333_3333_3333);
    swap_squares::<1>(block, 0x5555_5555_5555_5555);
}

#[inline(always)]
fn swap_squares<const SIDE: usize>(block: &mut [u64; 64], low: u64) {
    for pair in block.chunks_exact_mut(2 * SIDE) {
        for row in 0..SIDE {
            let differing = (pair[row] >> SIDE ^ pair[row + SIDE]) & low;
            pair[row] ^= differing << SIDE;
            pair[row + SIDE] ^= differing;
        }
    }
}
