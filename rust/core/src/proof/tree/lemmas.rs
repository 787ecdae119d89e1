//! The lemmas of a tree, as they wait in memory. Only those that the root rests on are written.
//!
//! Each has the form Σ w(v)·x(v) + M·Σ x(k) ≥ bound, over open vertices v and kept ones k.

use crate::graph::Vertex;
use crate::problem::Weight;
use crate::proof::component::{Group, Scope};
use crate::veripb::Id;

#[derive(Clone, Copy)]
pub struct Lemma {
    index: u32,
    pub bound: Weight,
}

impl Lemma {
    pub const TRIVIAL: Self = Self { index: 0, bound: 0 };
}

enum Reason {
    Group(Box<Group>),
    /// With a factor for each premise, unless all are 1.
    Sum(Box<[Weight]>),
    /// The premises are the side that keeps a vertex of weight 1, and then perhaps the other.
    Branch,
    /// The same for a heavier vertex, with the bound, and the open and the kept vertices.
    HeavyBranch(Box<(Weight, [Vec<Vertex>; 2])>),
}

#[derive(Default)]
pub struct Lemmas {
    /// Each with its premises, which come before it.
    all: Vec<(Reason, Box<[u32]>)>,
    pub bytes: usize,
}

impl Lemmas {
    fn add(&mut self, reason: Reason, premises: Box<[u32]>, bound: Weight) -> Lemma {
        self.bytes += 96 + 4 * premises.len();
        self.all.push((reason, premises));
        let index = self.all.len() as u32 - 1;
        Lemma { index, bound }
    }

    pub fn group(&mut self, group: Group) -> Lemma {
        let bound = group.loss as Weight;
        self.add(Reason::Group(group.into()), [].into(), bound)
    }

    pub fn sum(&mut self, terms: &[(Weight, Lemma)]) -> Lemma {
        let terms = || terms.iter().filter(|term| term.1.bound > 0);
        let is_plain = terms().all(|term| term.0 == 1);
        if is_plain && terms().count() < 2 {
            return terms().next().map_or(Lemma::TRIVIAL, |term| term.1);
        }
        let factors: Box<[Weight]> = terms().filter(|_| !is_plain).map(|term| term.0).collect();
        self.bytes += 16 * factors.len();
        let bound = terms().map(|(factor, lemma)| factor * lemma.bound).sum();
        let premises = terms().map(|term| term.1.index).collect();
        self.add(Reason::Sum(factors), premises, bound)
    }

    /// `sets` are the open and the kept vertices, if the vertex branched on weighs more than 1.
    pub fn branch(
        &mut self,
        [deleted, kept]: [Lemma; 2],
        bound: Weight,
        sets: Option<[Vec<Vertex>; 2]>,
    ) -> Lemma {
        self.bytes += sets
            .iter()
            .flatten()
            .map(|set| 64 + 8 * set.len())
            .sum::<usize>();
        let sides = [kept, deleted].into_iter().filter(|side| side.bound > 0);
        let reason = sets.map_or(Reason::Branch, |sets| {
            Reason::HeavyBranch((bound, sets).into())
        });
        self.add(reason, sides.map(|side| side.index).collect(), bound)
    }

    /// Each lemma is deleted after its last use, or the checker would run out of memory.
    pub fn write(&self, root: Lemma, scope: &mut Scope) -> Id {
        let all = &self.all[..=root.index as usize];
        let mut uses = vec![0u32; all.len()];
        uses[all.len() - 1] = 1;
        for (index, (_, premises)) in all.iter().enumerate().rev() {
            if uses[index] > 0 {
                premises.iter().for_each(|&each| uses[each as usize] += 1);
            }
        }
        // The groups are first: they make the checker propagate all that it holds.
        let mut ids: Vec<Id> = vec![0; all.len()];
        for (index, (reason, _)) in all.iter().enumerate() {
            if let Reason::Group(group) = reason
                && uses[index] > 0
            {
                (ids[index], uses[index]) = (scope.group(group), u32::MAX);
            }
        }
        for (index, (reason, premises)) in all.iter().enumerate() {
            if uses[index] == 0 || ids[index] != 0 {
                continue;
            }
            let given: Vec<Id> = premises.iter().map(|&each| ids[each as usize]).collect();
            ids[index] = derive(reason, &given, scope);
            let is_spent = |&&each: &&u32| {
                uses[each as usize] -= 1;
                uses[each as usize] == 0
            };
            let spent = premises
                .iter()
                .filter(is_spent)
                .map(|&each| ids[each as usize]);
            scope.writer().delete(&Vec::from_iter(spent));
        }
        let root = ids[all.len() - 1];
        match all[all.len() - 1].0 {
            Reason::Group(_) => root,
            _ => scope.formula.until_end_of_step(root),
        }
    }
}

fn derive(reason: &Reason, premises: &[Id], scope: &mut Scope) -> Id {
    // No bound is larger, and so no coefficient after saturation.
    let most = scope.problem.total_weight() + 1;
    match (reason, premises) {
        (Reason::HeavyBranch(claim), _) => {
            let (bound, [open, kept]) = &**claim;
            let loss = scope
                .loss(open.iter().copied(), *bound)
                .unless(scope.literals(kept));
            scope.writer().follow(&loss, premises)
        }
        // Division rounds the coefficient of the vertex up to 1, and the lesser bound up by 1.
        (Reason::Branch, [kept, deleted]) => {
            let rest = most - 1;
            (scope.writer()).pol(format_args!("{kept} s {deleted} {rest} * + {most} d"))
        }
        (Reason::Branch, [kept]) => scope.writer().pol(format_args!("{kept} s {most} d")),
        (Reason::Sum(factors), _) if !factors.is_empty() => {
            let terms = factors.iter().copied().zip(premises);
            scope.writer().sum(&Vec::from_iter(terms), "")
        }
        _ => scope
            .writer()
            .sum(&Vec::from_iter(premises.iter().map(|id| (1, id))), ""),
    }
}
