//! Diamond rule, for d = 0: a second way for probing to end (Akiba and Iwata).
//!
//! Suppose that every optimum keeps S. If two vertices are not adjacent, and their only neighbours
//! outside N(S) are the same two vertices of S, they can take the place of those two. That is an
//! optimum without all of S, so the vertex that S grew from can be deleted.

use super::chain;
use super::unconfined::{self, IN_S, Probed, two_outside};
use crate::budgets::rules::DIAMOND_CANDIDATES;
use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::scratch::{Border, Scratch};
use crate::reduce::step::Step;
use crate::veripb::Formula;

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let probed = unconfined::probe(instance, scratch, u);
    instance.spend(std::mem::take(probed.work));
    !probed.refuted && conclude(instance, probed, u)
}

/// Goes on from a probe that met no contradiction.
pub fn conclude(instance: &mut Instance, mut probed: Probed, deleted: Vertex) -> bool {
    let pair = find_pair(instance, &mut probed);
    instance.spend(std::mem::take(probed.work));
    if let Some(pair) = pair {
        let inferences = probed.inferences;
        instance.log(Step::Diamond {
            deleted,
            inferences,
            pair,
        });
        instance.delete(deleted);
    }
    pair.is_some()
}

pub fn find_pair(instance: &Instance, probed: &mut Probed) -> Option<[Vertex; 2]> {
    let (marks, border) = (probed.labels, &mut *probed.border);
    border.retain(
        |&Border {
             vertex: v,
             outside: [first, _],
             ..
         }| {
            if marks.get(v) != 2 || first != NONE && !marks.has(first) && instance.is_live(first) {
                return false;
            }
            let ([outside, _], read) = two_outside(instance, marks, v);
            *probed.work += read;
            outside == NONE
        },
    );
    let mut parents = [[NONE; 2]; DIAMOND_CANDIDATES];
    for (index, entry) in border.iter().enumerate().take(DIAMOND_CANDIDATES) {
        let (v, s) = (entry.vertex, entry.parent);
        parents[index] = [
            s,
            instance
                .neighbors(v)
                .find(|&t| t != s && marks.get(t) == IN_S)?,
        ];
        let fits = |&earlier: &usize| {
            parents[earlier] == parents[index] && !instance.row(v).contains(&border[earlier].vertex)
        };
        if let Some(earlier) = (0..index).find(fits) {
            return Some([v, border[earlier].vertex]);
        }
    }
    None
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (probe, pair) = words.split_at(words.len() - 2);
    let mut kept = chain::supposed(probe[0], &probe[1..]);
    let case: Vec<_> = kept.iter().map(|&s| !formula.x(s)).collect();
    kept.retain(|&s| pair.iter().any(|&v| formula.adjacent(s, v)));
    formula.exchange(&case, pair, &kept);
    chain::prove(formula, probe);
}
