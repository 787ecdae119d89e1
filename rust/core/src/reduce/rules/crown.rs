//! Crown rule: delete a set C whose vertices x each have c(x) + 1 leaves of their own, if that makes
//! every leaf and every neighbour of a leaf safe.
//!
//! Any solution deletes a vertex of each star. Trading those for C, and keeping all the leaves,
//! costs no more and breaks no limit. C starts as a whole minimal solution and shrinks, which also
//! finds the crowns that leave no vertex unmatched, and that the paper's closure misses.

use crate::budgets::rules::CROWN_READS;
use crate::graph::{Graph, Vertex};
use crate::matching::Matching;
use crate::problem::Problem;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::step::Step;
use crate::veripb::{Constraint, Formula, Id};
use crate::watch::{Pace, Watch};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Centre,
    /// A centre that waits to be dropped.
    Doomed,
    Leaf,
    Other,
}

/// A set C with its leaves, which only shrinks.
pub struct Candidate<'a> {
    graph: &'a Graph,
    role: Vec<Role>,
    /// Capacity less neighbours outside C.
    room: Vec<i32>,
    /// For a centre, the leaves next to it beyond those that it needs.
    surplus: Vec<i32>,
    doomed: Vec<Vertex>,
    /// Leaves that were lost since the matching was last told.
    pub spoiled: Vec<Vertex>,
}

pub fn apply(instance: &mut Instance, snapshot: &Snapshot, _: &mut Scratch, watch: &Watch) {
    let graph = &*snapshot.problem.graph;
    let mut crown = Candidate::new(snapshot);
    let centres: Vec<Vertex> = crown.with_role(Role::Centre).collect();
    if centres.is_empty() {
        return;
    }
    let mut matching = Matching::new(graph.num_vertices());
    let finished = crown.match_leaves(&mut matching, &centres, &snapshot.problem, watch);
    instance.spend(matching.work);
    if finished {
        let centres: Vec<Vertex> = crown.with_role(Role::Centre).collect();
        delete_centres(instance, snapshot, &matching, &centres, |stars| {
            Step::Crown { stars }
        });
    }
}

/// Takes the step that deletes `centres`, with their stars in `matching` as its proof.
pub fn delete_centres(
    instance: &mut Instance,
    snapshot: &Snapshot,
    matching: &Matching,
    centres: &[Vertex],
    step: fn(&[Vertex]) -> Step,
) {
    if centres.is_empty() {
        return;
    }
    let mut stars = Vec::new();
    centres
        .iter()
        .for_each(|&x| matching.write_star(x, &mut stars));
    snapshot.translate(&mut stars);
    instance.log(step(&stars));
    for &x in centres {
        instance.delete(snapshot.ids[x as usize]);
    }
}

impl<'a> Candidate<'a> {
    /// Starts from a minimal solution. Each centre has more leaves next to it than its capacity.
    pub fn new(snapshot: &'a Snapshot) -> Self {
        let graph = &*snapshot.problem.graph;
        let (kept, room) = snapshot.greedy_solution();
        let role = |&kept: &bool| if kept { Role::Leaf } else { Role::Centre };
        let mut crown = Self {
            graph,
            role: kept.iter().map(role).collect(),
            // The room that a vertex has lost is its number of kept neighbours.
            surplus: room.iter().map(|&room| -room - 1).collect(),
            room,
            doomed: Vec::new(),
            spoiled: Vec::new(),
        };
        // Counting alone rules out most centres, with no matching.
        for x in graph.vertices() {
            if crown.surplus[x as usize] < 0 {
                crown.doom(x);
                crown.drop_doomed();
            }
        }
        crown
    }

    pub fn has_role(&self, v: Vertex, role: Role) -> bool {
        self.role[v as usize] == role
    }

    pub fn leaves(&self, x: Vertex) -> impl Iterator<Item = Vertex> + '_ {
        let neighbors = self.graph.neighbors(x).iter().copied();
        neighbors.filter(|&y| self.has_role(y, Role::Leaf))
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = Vertex> + '_ {
        let vertices = self.graph.vertices();
        vertices.filter(move |&v| self.role[v as usize] == role)
    }

    /// Shrinks C until each centre has its leaves. Returns false if time or the budget ran out.
    fn match_leaves(
        &mut self,
        matching: &mut Matching,
        centres: &[Vertex],
        problem: &Problem,
        watch: &Watch,
    ) -> bool {
        let graph = self.graph;
        let mut free: Vec<Vertex> = self.with_role(Role::Leaf).collect();
        free.iter().for_each(|&y| matching.add_leaf(y));
        for &x in centres {
            matching.add_centre(x, problem.capacity(x) + 1);
        }
        if !matching.maximize(graph, &mut free, watch) {
            return false;
        }
        self.spoiled.clear();
        let mut short = centres.to_vec();
        let mut pace = Pace::new(watch).within(CROWN_READS * (graph.targets().len() + 1024));
        let work_before = matching.work;
        while let Some(x) = short.pop() {
            if self.role[x as usize] != Role::Centre || matching.fill(graph, x, |_| true) {
                continue;
            }
            matching.reached().iter().for_each(|&x| self.doom(x));
            while let Some(x) = self.drop_one() {
                matching.remove_centre(x, |_| {});
            }
            short.extend(
                self.spoiled
                    .drain(..)
                    .filter_map(|y| matching.remove_leaf(y)),
            );
            if pace.reach(matching.work - work_before).is_err() {
                return false;
            }
        }
        true
    }

    #[inline]
    pub fn doom(&mut self, x: Vertex) {
        if self.role[x as usize] == Role::Centre {
            self.role[x as usize] = Role::Doomed;
            self.doomed.push(x);
        }
    }

    pub fn drop_doomed(&mut self) {
        while self.drop_one().is_some() {}
    }

    /// Takes a doomed centre out of C.
    #[inline]
    pub fn drop_one(&mut self) -> Option<Vertex> {
        let x = self.doomed.pop()?;
        self.role[x as usize] = Role::Other;
        let is_tight = self.room[x as usize] < 0;
        for &y in self.graph.neighbors(x) {
            self.room[y as usize] -= 1;
            let role = self.role[y as usize];
            let turns_tight =
                self.room[y as usize] == -1 && matches!(role, Role::Leaf | Role::Other);
            if is_tight || turns_tight {
                self.spoil(y);
            }
            if turns_tight {
                self.graph.neighbors(y).iter().for_each(|&z| self.spoil(z));
            }
        }
        Some(x)
    }

    /// `y` is, or is next to, a tight vertex outside C.
    #[inline]
    fn spoil(&mut self, y: Vertex) {
        if self.role[y as usize] != Role::Leaf {
            return;
        }
        self.role[y as usize] = Role::Other;
        self.spoiled.push(y);
        for &x in self.graph.neighbors(y) {
            self.surplus[x as usize] -= 1;
            if self.surplus[x as usize] == -1 {
                self.doom(x);
            }
        }
    }
}

/// Also for the LP rule and the paper's. Each star loses a vertex, and their sum pays for C.
pub fn prove(formula: &mut Formula, mut stars: &[u32]) {
    let (mut centres, mut leaves, mut payments) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(&x) = stars.first() {
        let star;
        (star, stars) = stars.split_at(formula.capacity(x) + 2);
        let loss = Constraint::clause(star.iter().map(|&v| formula.x(v)));
        let loss = formula.writer.rup(&loss);
        payments.push((1, formula.until_end_of_step(loss)));
        centres.push(x);
        leaves.extend(&star[1..]);
    }
    trade(formula, &centres, &leaves, &payments);
}

/// Deletes `centres`. The sum of `payments` says that they and `leaves` lose as much as they weigh.
pub fn trade(
    formula: &mut Formula,
    centres: &[Vertex],
    leaves: &[Vertex],
    payments: &[(Weight, Id)],
) {
    let paid = formula.writer.sum(payments, "");
    formula.until_end_of_step(paid);
    let all_deleted = Constraint::all(centres.iter().map(|&x| formula.x(x)));
    formula.mend(&all_deleted, (leaves, centres), &[(None, paid)]);
    formula.delete(centres);
}
