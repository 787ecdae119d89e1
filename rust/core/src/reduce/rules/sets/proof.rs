//! The proof of the sets rule. Exchanges leave only v or a listed set as what N[v] keeps. A
//! carrier is then kept exactly if its set is.

use rustc_hash::FxHashSet;

use crate::graph::{NONE, Vertex};
use crate::problem::Weight;
use crate::veripb::{Cases, Constraint, Formula, Literal, Set, members};

/// N[v]: first v, and then its neighbours from the heaviest down, as the rule lists sets.
struct Closed {
    vertices: Vec<Vertex>,
    weights: Vec<Weight>,
    deleted: Vec<Literal>,
}

impl Closed {
    fn new(formula: &Formula, v: Vertex) -> Self {
        let mut vertices: Vec<Vertex> = formula.neighbors(v).chain([v]).collect();
        vertices.sort_unstable_by_key(|&a| (a != v, -formula.weight(a), a));
        Self {
            weights: vertices.iter().map(|&a| formula.weight(a)).collect(),
            deleted: vertices.iter().map(|&a| formula.x(a)).collect(),
            vertices,
        }
    }

    fn set_of(&self, vertices: &[Vertex]) -> Set {
        let places = (0..).zip(&self.vertices);
        let within = places.filter(|(_, a)| vertices.contains(a));
        within.map(|(place, _)| 1 << place).sum()
    }

    /// By how much `set` outweighs v.
    fn lead(&self, set: Set) -> Weight {
        members(set).map(|a| self.weights[a]).sum::<Weight>() - self.weights[0]
    }

    fn is_light(&self, kept: Set, open: Set) -> bool {
        open & 1 == 0 && self.lead(kept | open) <= 0
    }

    /// The case that just `set` is kept.
    fn case(&self, set: Set) -> Vec<Literal> {
        let fate = |(a, &x): (usize, &Literal)| if set >> a & 1 == 1 { !x } else { x };
        self.deleted.iter().enumerate().map(fate).collect()
    }

    fn outside(&self, formula: &Formula, set: Set) -> FxHashSet<Vertex> {
        let around = members(set).flat_map(|a| formula.neighbors(self.vertices[a]));
        around.filter(|x| !self.vertices.contains(x)).collect()
    }

    /// Lets a listed set take the place of each heavy one that is not listed.
    fn rule_out_unlisted(&self, formula: &mut Formula, listed: &[(Vertex, Set)]) {
        let mut unlisted = Vec::new();
        let is_light = |kept, open| self.is_light(kept, open);
        Cases::new(formula, &self.vertices).visit(&is_light, &mut |set| {
            if self.lead(set) > 0 && listed.iter().all(|other| other.1 != set) {
                unlisted.push(set);
            }
        });
        if unlisted.is_empty() {
            return;
        }
        let with_outside = |&(_, set): &(Vertex, Set)| (set, self.outside(formula, set));
        let listed: Vec<_> = listed.iter().map(with_outside).collect();
        for set in unlisted {
            let own = self.outside(formula, set);
            let gain = |(other, theirs): &&(Set, FxHashSet<Vertex>)| {
                let lost = theirs.difference(&own).map(|&x| formula.weight(x));
                self.lead(*other) - lost.sum::<Weight>()
            };
            if let Some((better, theirs)) = listed.iter().max_by_key(gain) {
                let vertices = |set| members(set).map(|a| self.vertices[a]);
                let leaving = vertices(set & !better).chain(theirs.difference(&own).copied());
                let (entering, leaving) =
                    (Vec::from_iter(vertices(*better)), Vec::from_iter(leaving));
                formula.exchange(&self.case(set), &entering, &leaving);
            }
        }
    }

    /// Lets v take the place of each set that is no heavier.
    fn rule_out_light(&self, formula: &mut Formula) {
        let kept = (self.weights.iter().zip(&self.deleted)).map(|(&weight, &x)| (weight, !x));
        let heavy = Constraint::new(kept.skip(1), self.weights[0] + 1).unless([!self.deleted[0]]);
        let negation = formula.writer.next_id();
        formula.mend(&heavy, self.vertices.split_at(1), &[(None, negation)]);
    }
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (closed, mut rest) = (Closed::new(formula, words[0]), &words[1..]);
    let mut listed = Vec::new();
    while let [carrier, size, tail @ ..] = rest {
        listed.push((*carrier, closed.set_of(&tail[..*size as usize])));
        rest = &tail[*size as usize..];
    }
    closed.rule_out_unlisted(formula, &listed);
    closed.rule_out_light(formula);

    // A carrier that is in no other set keeps its variable, and with it the clauses of its edges.
    let is_light = |kept, open| closed.is_light(kept, open);
    let old = closed.weights.iter().zip(&closed.deleted);
    let mut zero = Constraint::new(old.map(|(&weight, &x)| (-weight, x)), 0);
    zero.degree = -closed.weights[1..].iter().sum::<Weight>();
    let (mut carriers, mut staying) = (Vec::new(), 0);
    for &(carrier, set) in &listed {
        let (own, case) = (closed.set_of(&[carrier]), closed.case(set));
        let stays = listed.iter().filter(|other| other.1 & own != 0).count() == 1;
        let x = if stays {
            let x = formula.x(carrier);
            let others = Constraint::all(case.into_iter().filter(|&each| each != !x));
            let lemma = formula.by_cases(&others.unless([x]), &closed.vertices, &is_light);
            formula.until_end_of_step(lemma);
            staying |= own;
            x
        } else {
            formula.define(&case)
        };
        zero.terms.push((closed.lead(set), x));
        zero.degree += closed.lead(set);
        let gained = closed.outside(formula, if stays { set & !own } else { set });
        carriers.push((carrier, (!stays).then_some(x), gained));
    }
    formula.rebalance(&zero, &closed.vertices, &is_light);

    let all = closed.set_of(&closed.vertices);
    members(all & !staying).for_each(|a| formula.remove(closed.vertices[a]));
    let mut earlier = Vec::new();
    for (carrier, x, gained) in carriers {
        let named = Some(carrier).filter(|&carrier| carrier != NONE);
        let carrier = x.map_or(carrier, |x| formula.create(x, named));
        (gained.iter().chain(&earlier)).for_each(|&other| formula.join(carrier, other));
        earlier.push(carrier);
    }
}
