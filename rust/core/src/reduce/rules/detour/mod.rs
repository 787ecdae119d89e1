//! Detour rule: shorten a small piece that only two vertices, its ends, join to the rest.
//!
//! The rest of a solution leaves each end some room for neighbours in the piece, or has it deleted.
//! A table gives the most that the piece and its ends can keep for each pair of rooms. Take out some
//! of the piece and add edges, so that the table changes by a constant. Then any solution of either
//! graph becomes one of the other by a look at the table, and the optima differ by that constant.

mod shape;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::budgets::detour::{MOST_BORDER, MOST_DEGREE, MOST_VERTICES};
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{self, Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use shape::{Shape, members, subsets};

/// Where all capacities are 0, the folds and structions do this and more.
pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    if instance.is_cover() || instance.degree(v) > MOST_DEGREE {
        return false;
    }
    for vertices in pieces_around(instance, v).iter().rev() {
        let (long, mut work) = (Shape::new(instance, vertices), 0);
        // Each member of a piece finds it again, and small shapes repeat all over a graph.
        let fingerprint = FxBuildHasher.hash_one(long);
        if scratch.hard_pieces.contains(&fingerprint) {
            continue;
        }
        let short = long.shortened(&mut work);
        instance.spend(work);
        if let Some((short, gain)) = short {
            replace(instance, vertices, &long, &short, gain);
            return true;
        }
        scratch.hard_pieces.insert(fingerprint);
    }
    false
}

/// Ever larger pieces that hold `v`, each after its ends. They grow where the border grows least.
fn pieces_around(instance: &Instance, v: Vertex) -> Vec<Vec<Vertex>> {
    let (mut piece, mut border, mut found) = (Vec::new(), vec![v], Vec::new());
    while piece.len() < MOST_VERTICES && border.len() <= MOST_BORDER {
        let strangers = |x: Vertex| {
            instance.spend(instance.row(x).len());
            (instance.neighbors(x)).filter(|u| !piece.contains(u) && !border.contains(u))
        };
        let places = (0..border.len()).filter(|&at| instance.degree(border[at]) <= MOST_DEGREE);
        let Some(place) = places.min_by_key(|&at| strangers(border[at]).count()) else {
            break;
        };
        let new: Vec<Vertex> = strangers(border[place]).collect();
        piece.push(border.remove(place));
        border.extend(new);
        if border.len() == 2 {
            let mut vertices = [&border[..], &piece[..]].concat();
            vertices[..2].sort_unstable();
            vertices[2..].sort_unstable();
            found.push(vertices);
        }
    }
    found
}

fn replace(
    instance: &mut Instance,
    vertices: &[Vertex],
    long: &Shape,
    short: &Shape,
    gain: Weight,
) {
    let named = |set| members(set).map(|x| vertices[x]).collect::<Vec<_>>();
    let edges: Vec<_> = (short
        .edges_beyond(long)
        .map(|edge| edge.map(|x| vertices[x])))
    .collect();
    let gone = named(long.present & !short.present);
    let step = Step::Detour {
        vertices,
        gone: &gone,
        edges: &edges,
    };
    instance.log_fold(step, gain);
    let registers: Vec<Vertex> = (0..=short.present.count_ones())
        .map(|_| instance.create(0))
        .collect();
    registers
        .iter()
        .for_each(|&register| instance.remove(register));
    for (fate, conditions) in undo_steps(vertices, &registers, long, short)
        .into_iter()
        .rev()
    {
        instance.decide(fate, conditions);
    }
    gone.iter().for_each(|&v| instance.remove(v));
    edges.iter().for_each(|&[u, w]| instance.link(u, w));
}

/// In the order in which they run. They copy the fates in `short` to the `registers`, and keep the
/// best set of `long` that needs no more room. The first register says whether a case applies.
fn undo_steps(
    vertices: &[Vertex],
    registers: &[Vertex],
    long: &Shape,
    short: &Shape,
) -> Vec<(Fate, Vec<Fate>)> {
    let (applies, copies) = (registers[0], || members(short.present).zip(&registers[1..]));
    let mut steps = Vec::new();
    steps.extend(copies().map(|(x, &copy)| (Kept(copy), vec![Kept(vertices[x])])));
    steps.extend(vertices.iter().map(|&v| (Deleted(v), Vec::new())));
    let table = long.table();
    for set in subsets(short.present).filter(|&set| short.is_solution(set)) {
        let fate = |(x, &copy): (usize, &Vertex)| match set >> x & 1 {
            1 => Kept(copy),
            _ => Deleted(copy),
        };
        steps.push((Kept(applies), copies().map(fate).collect()));
        for v in members(table[short.cell(set)]).map(|x| vertices[x]) {
            steps.push((Deleted(v), vec![Deleted(v), Deleted(applies)]));
        }
    }
    steps
}
