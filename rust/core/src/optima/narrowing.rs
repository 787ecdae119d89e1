//! Narrows the solutions of a problem down to those that rank highest, level by level.
//!
//! As many levels as fit in one weight are solved at once. Their backbone is then fixed, and the
//! parts that remain are smaller, so more levels fit. If no more do, the optima of that part are
//! listed and compared. Smaller parts come first, so that a hard one holds up no others.

use std::cmp::Ordering;

use super::backbone::{fixings, mark_varying};
use super::listing::{Listing, advance};
use super::part::{Part, split};
use super::ranking::{Ranking, follow_order};
use super::solving::{Exact, Unfinished};
use crate::graph::Vertex;
use crate::problem::Problem;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// A solution that ranks highest.
    One,
    /// Also the backbone of all such solutions, and a way to list them.
    All,
}

pub struct Optima {
    /// A solution, which ranks highest unless a vertex is `undecided`.
    pub kept: Vec<bool>,
    /// For [`Goal::All`], the vertices that one best solution keeps and another deletes.
    pub varies: Vec<bool>,
    /// The vertices on which a limit ended the work.
    pub undecided: Vec<bool>,
    listings: Vec<Listing>,
}

struct Task {
    part: Part,
    /// The number of levels for which the part's solution is known to be optimal.
    solved: usize,
    /// Whether the backbone of those levels has been fixed.
    is_narrowed: bool,
}

impl Optima {
    /// `start` is a solution that deletes `deleted`, as all must. If `is_solved`, it is optimal for
    /// the levels that [`Ranking::pack`] packs. The weights of `problem` are not read.
    ///
    /// The only error is a contradiction: what a limit leaves open is `undecided`.
    pub fn find(
        problem: &Problem,
        deleted: &[Vertex],
        ranking: &Ranking,
        (start, is_solved): (Vec<bool>, bool),
        goal: Goal,
        exact: &mut Exact,
    ) -> Result<Self, Unfinished> {
        let mut whole = Part::whole(problem.clone(), start);
        let packed = ranking.pack(problem, &whole.vertices);
        whole.problem.weights = packed.weights;
        let mut given = vec![None; whole.len()];
        deleted
            .iter()
            .for_each(|&v| given[v as usize] = Some(false));
        let task = |part| Task {
            part,
            solved: packed.num_levels * usize::from(is_solved),
            is_narrowed: false,
        };
        let parts = split(&whole.problem, &given, &mut whole.kept);
        let mut tasks: Vec<Task> = parts.into_iter().map(task).collect();
        let mut optima = Self {
            varies: vec![false; whole.len()],
            undecided: vec![false; whole.len()],
            kept: whole.kept,
            listings: Vec::new(),
        };
        while let Some(mut task) = tasks.pop() {
            let outcome = optima.work_on(&mut task, ranking, goal, exact);
            let part = &task.part;
            part.write(&part.kept, &mut optima.kept);
            match outcome {
                Ok(further) => tasks.extend(further),
                Err(Unfinished::Stopped | Unfinished::OverBudget) => {
                    for v in part.unpinned().map(|v| part.vertices[v as usize] as usize) {
                        optima.undecided[v] = !optima.varies[v];
                    }
                }
                Err(contradiction) => return Err(contradiction),
            }
        }
        optima.listings.sort_by_key(|listing| listing.part.len());
        Ok(optima)
    }

    /// Turns `kept` into a best solution that it has not been yet, or answers that none is left.
    pub fn advance(&mut self, exact: &mut Exact) -> Result<bool, Unfinished> {
        advance(&mut self.listings, &mut self.kept, exact)
    }

    fn work_on(
        &mut self,
        task: &mut Task,
        ranking: &Ranking,
        goal: Goal,
        exact: &mut Exact,
    ) -> Result<Vec<Task>, Unfinished> {
        let (part, all_levels) = (&mut task.part, ranking.levels.len());
        let packed = ranking.pack(&part.problem, &part.vertices);
        let solved = packed.num_levels.max(task.solved);
        let is_new = packed.num_levels > task.solved;
        if packed.num_levels == solved {
            part.problem.weights = packed.weights;
        }
        if is_new {
            part.kept = exact.optimum(&part.problem, &part.kept, None)?;
        }
        let is_last = solved == all_levels && ranking.places.is_none();
        let pieces = if is_last && goal == Goal::One {
            Vec::new()
        } else if is_new || !task.is_narrowed {
            let mut varies = vec![false; part.len()];
            let outcome = mark_varying(part, &mut varies, exact);
            if is_last {
                part.write(&varies, &mut self.varies);
            }
            outcome?;
            split(&part.problem, &fixings(part, &varies), &mut part.kept)
        } else if let (true, Some(places)) = (solved == all_levels, &ranking.places) {
            follow_order(part, places, exact)?
        } else {
            self.compare_all(part, ranking, goal, exact)?;
            Vec::new()
        };
        let pieces = pieces.into_iter().map(|piece| part.adopt(piece));
        if is_last {
            self.listings.extend(pieces.map(Listing::new));
            return Ok(Vec::new());
        }
        let task = |part| Task {
            part,
            solved,
            is_narrowed: true,
        };
        Ok(pieces.map(task).collect())
    }

    /// Goes through the optima of the levels that are packed, and keeps those that rank highest.
    fn compare_all(
        &mut self,
        part: &mut Part,
        ranking: &Ranking,
        goal: Goal,
        exact: &mut Exact,
    ) -> Result<(), Unfinished> {
        let (mut listing, mut ties) = (Listing::new(part.clone()), Vec::new());
        while let Some(other) = listing.next(exact)? {
            if exact.watch.expired() {
                return Err(Unfinished::Stopped);
            }
            match ranking.compare(part, &other, &part.kept) {
                Ordering::Greater => (part.kept, ties) = (other, Vec::new()),
                Ordering::Equal if goal == Goal::All => ties.push(other),
                _ => {}
            }
        }
        for (at, &v) in part.vertices.iter().enumerate() {
            self.varies[v as usize] = ties.iter().any(|tie| tie[at] != part.kept[at]);
        }
        if !ties.is_empty() {
            self.listings.push(Listing::stored(part.clone(), ties));
        }
        Ok(())
    }
}
