//! Grows a plex of a given size along the edges of a sparse graph, in linear memory.
//!
//! A member that has too few neighbours among the members needs one more of its own, which leaves
//! few choices. Once none does, the members are a *piece*, and the plex may go on anywhere. That is
//! tried only if some piece of the missing size is heavy enough, which is found out beforehand;
//! otherwise a graph with many pieces and no plex would take quadratic time.

use std::ops::Range;

use super::Goal;
use super::heaviest::Heaviest;
use super::peeling::Core;
use super::standing::{NOTHING, Standing};
use crate::graph::{Graph, Vertex};
use crate::problem::Weight;
use crate::watch::Stopped;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Free,
    Member,
    Excluded,
}

/// The ways to add the next member. Each is excluded once it has been tried.
struct Choice<'a> {
    row: &'a [Vertex],
    /// After `row` come the rows of the members at these places.
    members: Range<usize>,
    /// And then these vertices.
    anywhere: Range<Vertex>,
    excluded_before: usize,
    /// No earlier vertex is free.
    first_free: Vertex,
}

/// Sets of `size` vertices that each have `degree` neighbours among them, and beat `beat`.
#[derive(Clone, Copy)]
struct Wanted {
    size: usize,
    degree: usize,
    beat: Weight,
    /// Whether they are offered, or only weighed as pieces.
    is_plex: bool,
}

pub struct SparseSearch<'a> {
    core: &'a Core,
    graph: &'a Graph,
    top: &'a Heaviest,
    /// Whether the vertices are numbered by falling weight, and so tried from the first. Those that
    /// are numbered by degeneracy are tried from the last.
    is_sorted: bool,
    status: Vec<Status>,
    members: Vec<Vertex>,
    weight: Weight,
    /// Only the vertices from this one on are added.
    floor: Vertex,
    /// For each member, its neighbours among the members.
    degree: Vec<u32>,
    excluded: Vec<Vertex>,
    /// For each size, what the heaviest piece weighs, unless it is of no use. Empty where plexes
    /// are connected.
    pieces: Vec<Weight>,
}

impl<'a> SparseSearch<'a> {
    pub fn new(core: &'a Core, top: &'a Heaviest) -> Self {
        let (graph, weights) = (&*core.problem.graph, core.problem.weights.as_ref());
        Self {
            core,
            graph,
            top,
            is_sorted: weights.is_some_and(|all| all.is_sorted_by(|a, b| a >= b)),
            status: vec![Status::Free; graph.num_vertices()],
            members: Vec::new(),
            weight: 0,
            floor: 0,
            degree: vec![0; graph.num_vertices()],
            excluded: Vec::new(),
            pieces: Vec::new(),
        }
    }

    /// Offers the heaviest plex of exactly the goal's size.
    pub fn search(mut self, goal: Goal, standing: &mut Standing) -> Result<(), Stopped> {
        let (degree, pins) = (goal.min_degree(), &self.core.problem.pinned);
        if !self.core.problem.connected {
            self.pieces = vec![NOTHING; goal.size];
            for size in degree + 1..goal.size - degree {
                let beat = standing.weight - self.top.of(goal.size - size);
                let mut wanted = Wanted {
                    size,
                    degree,
                    beat,
                    is_plex: false,
                };
                self.grow_from_each(&mut wanted, standing)?;
                if wanted.beat > beat {
                    self.pieces[size] = wanted.beat;
                }
            }
        }
        let wanted = &mut Wanted {
            size: goal.size,
            degree,
            beat: standing.weight,
            is_plex: true,
        };
        match pins.is_empty() {
            true => self.grow_from_each(wanted, standing),
            false => self.grow(pins, 0, wanted, standing),
        }
    }

    /// Offers the heaviest plex with this root, for a goal of at least `2k - 1` vertices.
    pub fn search_from(
        &mut self,
        root: Vertex,
        goal: Goal,
        standing: &mut Standing,
    ) -> Result<(), Stopped> {
        let first = [&[root], &self.core.problem.pinned[..]].concat();
        self.floor = root + 1;
        for size in goal.size.max(first.len())..=self.later(root).len() + goal.k {
            let (degree, beat) = (size - goal.k, standing.weight);
            self.grow(
                &first,
                root + 1,
                &mut Wanted {
                    size,
                    degree,
                    beat,
                    is_plex: true,
                },
                standing,
            )?;
            if self.core.problem.weights.is_none() && standing.weight == beat {
                break;
            }
        }
        Ok(())
    }

    fn grow_from_each(
        &mut self,
        wanted: &mut Wanted,
        standing: &mut Standing,
    ) -> Result<(), Stopped> {
        let mut roots = self.graph.vertices();
        while self.top.of(wanted.size) > wanted.beat
            && let Some(root) = if self.is_sorted {
                roots.next()
            } else {
                roots.next_back()
            }
        {
            self.grow(&[root], root + 1, wanted, standing)?;
        }
        Ok(())
    }

    fn grow(
        &mut self,
        first: &[Vertex],
        floor: Vertex,
        wanted: &mut Wanted,
        standing: &mut Standing,
    ) -> Result<(), Stopped> {
        first.iter().for_each(|&v| self.add(v));
        self.floor = floor;
        let mut choices = vec![self.choice(*wanted, floor)];
        while let Some(choice) = choices.last_mut() {
            standing
                .pace
                .spend(8 + self.members.len() * (2 + wanted.degree))?;
            if let Some(least) = self
                .least_useful(*wanted, choice)
                .filter(|_| self.is_viable(*wanted))
            {
                if self.members.len() < wanted.size {
                    if let Some(v) = self.next(choice, least) {
                        let first_free = choice.first_free;
                        self.add(v);
                        choices.push(self.choice(*wanted, first_free));
                        continue;
                    }
                } else if !wanted.is_plex || self.core.offer(&self.members, standing)? {
                    wanted.beat = self.weight;
                }
            }
            for v in self.excluded.drain(choice.excluded_before..) {
                self.status[v as usize] = Status::Free;
            }
            choices.pop();
            self.exclude_last();
        }
        while !self.members.is_empty() {
            self.exclude_last();
        }
        for v in self.excluded.drain(..) {
            self.status[v as usize] = Status::Free;
        }
        Ok(())
    }

    /// What the next member must weigh. `None` if no free vertices can make up what is missing.
    fn least_useful(&self, wanted: Wanted, choice: &mut Choice) -> Option<Weight> {
        let (missing, end) = (wanted.size - self.members.len(), self.graph.vertices().end);
        let short = wanted.beat - self.weight;
        if !self.is_sorted {
            return (self.top.of(missing) > short).then_some(NOTHING);
        }
        choice.first_free = (choice.first_free..end)
            .find(|&v| self.is_free(v))
            .unwrap_or(end);
        let mut free = (choice.first_free..end).filter(|&v| self.is_free(v));
        let (mut sum, mut lightest) = (0, 0);
        for _ in 0..missing {
            lightest = self.core.problem.weight(free.next()?);
            sum += lightest;
        }
        (sum > short).then_some(short - (sum - lightest) + 1)
    }

    fn lack(&self, v: Vertex, wanted: Wanted) -> usize {
        wanted
            .degree
            .saturating_sub(self.degree[v as usize] as usize)
    }

    fn later(&self, v: Vertex) -> &'a [Vertex] {
        let row = self.graph.neighbors(v);
        &row[row.partition_point(|&u| u < self.floor)..]
    }

    /// Whether each member, taken alone, can still get the neighbours that it lacks.
    fn is_viable(&self, wanted: Wanted) -> bool {
        self.members.iter().all(|&v| {
            let lack = self.lack(v, wanted);
            // The free ones are at the end of a row that is tried last.
            let free = || self.later(v).iter().filter(|&&u| self.is_free(u));
            let has = |lack| {
                if self.is_sorted {
                    free().nth_back(lack)
                } else {
                    free().nth(lack)
                }
            };
            lack == 0 || lack <= wanted.size - self.members.len() && has(lack - 1).is_some()
        })
    }

    fn is_free(&self, v: Vertex) -> bool {
        self.status[v as usize] == Status::Free
    }

    fn choice(&self, wanted: Wanted, first_free: Vertex) -> Choice<'a> {
        let mut choice = Choice {
            row: &[],
            members: 0..0,
            anywhere: 0..0,
            excluded_before: self.excluded.len(),
            first_free,
        };
        let options = |&&v: &&Vertex| {
            let spare = (self.later(v).len()).saturating_sub(self.degree[v as usize] as usize);
            spare.saturating_sub(self.lack(v, wanted))
        };
        let lacking = self.members.iter().filter(|&&v| self.lack(v, wanted) > 0);
        if let Some(&v) = lacking.min_by_key(options) {
            choice.row = self.later(v);
            return choice;
        }
        choice.members = 0..self.members.len();
        let piece = self.pieces.get(wanted.size - self.members.len());
        if piece.is_some_and(|&piece| piece > NOTHING && self.weight + piece > wanted.beat) {
            choice.anywhere = first_free..self.graph.vertices().end;
        }
        choice
    }

    fn next(&self, choice: &mut Choice<'a>, least: Weight) -> Option<Vertex> {
        let is_useful = |&v: &Vertex| self.core.problem.weight(v) >= least;
        loop {
            let take = if self.is_sorted {
                <[_]>::split_off_first
            } else {
                <[_]>::split_off_last
            };
            while let Some(v) = take(&mut choice.row).copied().filter(is_useful) {
                if self.is_free(v) {
                    return Some(v);
                }
            }
            match choice.members.next() {
                Some(place) => choice.row = self.later(self.members[place]),
                None if self.is_sorted => {
                    choice.row = &[];
                    return choice.anywhere.find(|&v| self.is_free(v)).filter(is_useful);
                }
                None => return choice.anywhere.rfind(|&v| self.is_free(v)),
            }
        }
    }

    fn add(&mut self, v: Vertex) {
        self.degree[v as usize] = self.shift_degrees(v, 1);
        self.status[v as usize] = Status::Member;
        self.members.push(v);
        self.weight += self.core.problem.weight(v);
    }

    fn exclude_last(&mut self) {
        if let Some(v) = self.members.pop() {
            self.status[v as usize] = Status::Excluded;
            self.excluded.push(v);
            self.shift_degrees(v, -1);
            self.weight -= self.core.problem.weight(v);
        }
    }

    /// Changes the degree of each member beside `v`, and counts them. A hub's row is not read.
    fn shift_degrees(&mut self, v: Vertex, change: i32) -> u32 {
        let row = self.graph.neighbors(v);
        let mut count = 0;
        let mut shift = |&u: &Vertex| {
            self.degree[u as usize] = self.degree[u as usize].wrapping_add_signed(change);
            count += 1;
        };
        if row.len() < 4 * self.members.len() {
            let is_member = |&&u: &&Vertex| self.status[u as usize] == Status::Member;
            row.iter().filter(is_member).for_each(&mut shift);
        } else {
            let is_beside = |u: &&Vertex| row.binary_search(u).is_ok();
            self.members.iter().filter(is_beside).for_each(&mut shift);
        }
        count
    }
}
