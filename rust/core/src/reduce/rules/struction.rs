//! Struction, for d = 0 (Ebenegger, Hammer and de Werra): replace N[v] by one vertex for each
//! missing edge within N(v).
//!
//! Some optimum keeps v, or at least two of its neighbours. Keeping aᵢ and later neighbours aⱼ is
//! the same as keeping each new vertex vᵢⱼ, which is one vertex fewer; keeping v is the same as
//! keeping no new vertex, again one fewer. The edges among the new vertices allow just those sets.

use crate::budgets::rules::STRUCTION_ROW;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::{Constraint, Formula};

const MOST_NEIGHBORS: usize = 32;

/// The neighbourhood of a vertex, as the struction would find it.
pub struct Plan {
    /// The vertex, then its neighbours.
    closed: [Vertex; MOST_NEIGHBORS + 1],
    degree: usize,
    /// For each neighbour, the set of those that are not adjacent to it.
    missing: [u32; MOST_NEIGHBORS],
    pub num_created: usize,
    /// An upper bound on the edges gained, less those lost.
    pub added_edges: isize,
}

/// The struction of `v`, where it removes vertices and adds few edges.
pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let degree = instance.degree(v) as usize;
    let Some(plan) = plan(instance, scratch, v, degree) else {
        return false;
    };
    let removed = degree + 1 - plan.num_created;
    let pays = plan.added_edges <= (removed * scratch.boldness(instance).edges_per_vertex) as isize;
    if pays {
        carry_out(instance, scratch, &plan);
    } else {
        scratch.defer(instance, v);
    }
    pays
}

/// `None` if the struction of `v` would create more than `most` vertices, or involves a hub.
pub fn plan(instance: &Instance, scratch: &mut Scratch, v: Vertex, most: usize) -> Option<Plan> {
    let degree = instance.degree(v) as usize;
    if degree > MOST_NEIGHBORS {
        return None;
    }
    let mut plan = Plan {
        closed: [v; MOST_NEIGHBORS + 1],
        degree,
        missing: [0; MOST_NEIGHBORS],
        num_created: 0,
        added_edges: -(degree as isize),
    };
    let marks = &mut scratch.marks;
    marks.reset(instance);
    for (index, a) in instance.neighbors(v).enumerate() {
        if instance.degree(a) > STRUCTION_ROW {
            return None;
        }
        plan.closed[index + 1] = a;
    }
    let neighbors = &mut plan.closed[1..=degree];
    // The first neighbours are in the most pairs as aᵢ, and this order was found to leave least.
    neighbors.sort_unstable_by_key(|&a| (instance.degree(a), a));
    (1..)
        .zip(neighbors)
        .for_each(|(label, a)| marks.set(*a, label));
    let all = (1u64 << degree) - 1;
    for index in 0..degree {
        let a = plan.closed[index + 1];
        let row = instance.row(a);
        instance.spend(row.len());
        let present = row.iter().fold(0u64, |set, &x| set | 1 << marks.get(x)) >> 1;
        let missing = all & !present & !(1 << index);
        plan.missing[index] = missing as u32;
        let later = (missing >> index).count_ones();
        plan.num_created += later as usize;
        if plan.num_created > most {
            return None;
        }
        let outside = (instance.degree(a) - 1 - present.count_ones()) as isize;
        plan.added_edges += outside * (missing.count_ones() as isize - 1);
        plan.added_edges -= (present >> index).count_ones() as isize;
    }
    plan.added_edges += (plan.num_created * plan.num_created.saturating_sub(1) / 2) as isize;
    Some(plan)
}

pub fn carry_out(instance: &mut Instance, scratch: &mut Scratch, plan: &Plan) {
    let closed = &plan.closed[..=plan.degree];
    let (v, neighbors) = (closed[0], &closed[1..]);
    instance.log_fold(
        Step::Struction {
            vertex: v,
            neighbors,
        },
        1,
    );
    closed.iter().for_each(|&x| instance.remove(x));

    let (pairs, outside) = (&mut scratch.pairs, &mut scratch.lists[0]);
    pairs.clear();
    for i in 0..plan.degree {
        for j in (i + 1..plan.degree).filter(|j| plan.missing[i] >> j & 1 == 1) {
            scratch.marks.reset(instance);
            outside.clear();
            for x in instance
                .neighbors(neighbors[i])
                .chain(instance.neighbors(neighbors[j]))
            {
                if !scratch.marks.has(x) {
                    scratch.marks.set(x, 1);
                    outside.push(x);
                }
            }
            let clashes =
                |&&(_, [k, l]): &&(Vertex, [usize; 2])| k != i || plan.missing[j] >> l & 1 == 0;
            outside.extend(pairs.iter().filter(clashes).map(|pair| pair.0));
            let created = instance.create(outside.len() + plan.num_created - pairs.len());
            outside.iter().for_each(|&x| instance.link(created, x));
            pairs.push((created, [i, j]));
        }
    }

    instance.decide(Kept(v), neighbors.iter().map(|&a| Deleted(a)));
    for (k, &a) in (0..).zip(neighbors) {
        let with_a = pairs.iter().filter(|pair| pair.1.contains(&k));
        instance.decide(Deleted(a), with_a.map(|pair| Deleted(pair.0)));
    }
}

/// vᵢⱼ is defined as kept if aᵢ is the first kept neighbour, and aⱼ is kept too.
pub fn prove(formula: &mut Formula, closed: &[u32]) {
    let (v, neighbors) = (closed[0], &closed[1..]);
    let none_kept: Vec<_> = closed.iter().map(|&a| formula.x(a)).collect();
    formula.exchange(&none_kept, &[v], &[]);
    let mut pairs = Vec::new();
    for (i, &first) in neighbors.iter().enumerate() {
        for &second in &neighbors[i + 1..] {
            if !formula.adjacent(first, second) {
                let both = [!formula.x(first), !formula.x(second)];
                let x = formula.define(&[&none_kept[1..=i], &both].concat());
                pairs.push((formula.create(x, None), [first, second]));
            }
        }
    }
    let new = pairs.iter().map(|pair| (1, formula.x(pair.0)));
    let terms = new.chain(none_kept.iter().map(|&x| (-1, x)));
    let zero = Constraint::new(terms, pairs.len() as Weight - neighbors.len() as Weight);
    formula.rebalance(&zero, closed, &|_, _| false);
    let mut edges = Vec::new();
    for (count, &(created, [i, j])) in pairs.iter().enumerate() {
        let around = formula.neighbors(i).chain(formula.neighbors(j));
        let earlier = pairs[..count].iter();
        let clashing = earlier.filter(|&&(_, [k, l])| k != i || formula.adjacent(j, l));
        let others = around.filter(|x| !closed.contains(x));
        edges.extend(
            others
                .chain(clashing.map(|pair| pair.0))
                .map(|x| [created, x]),
        );
    }
    closed.iter().for_each(|&a| formula.remove(a));
    edges.into_iter().for_each(|[u, w]| formula.join(u, w));
}
