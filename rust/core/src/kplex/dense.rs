//! Branch and bound on a core or a neighbourhood, as a matrix of the pairs that are not adjacent.
//!
//! The tree knows nothing of connectivity. If it finds a plex that falls apart, the search starts
//! again for each way to add a neighbour to the members. That ends by `k` connected members, since
//! every other vertex of a plex is then adjacent to one of them.

use super::complement;
use super::neighborhood::Neighborhoods;
use super::peeling::Core;
use super::problem::component;
use super::standing::Standing;
use crate::budgets::TURN;
use crate::budgets::plexes::{EASY_WORK, EASY_WORK_PER_EDGE, PATIENCE};
use crate::exact::{Matrix, Tree};
use crate::graph::Vertex;
use crate::watch::Stopped;

/// Settles the sizes from `least` up, for a core that holds all better plexes of those sizes. It may
/// give up on one that is too large for a matrix, and returns whether it has not.
pub fn settles_whole(core: &Core, least: usize, standing: &mut Standing) -> Result<bool, Stopped> {
    let (graph, size) = (&*core.problem.graph, core.names.len());
    if size > Tree::MOST_VERTICES {
        if complement::suits(core) {
            complement::search(core, least, standing)?;
        }
        return Ok(standing.is_settled_from(least));
    }
    if !core.names.is_empty() {
        standing.begin(Some("branching"));
        let all: Vec<Vertex> = graph.vertices().collect();
        let mut matrix = Matrix::new(all.len(), core.problem.k as u32 - 1);
        (graph.edges()).for_each(|[u, v]| matrix.join(u as usize, v as usize));
        matrix.pinned.clone_from(&core.problem.pinned);
        Dense::new(core, &all, matrix).search(Some(least), standing)?;
    }
    standing.tighten_from(least, standing.weight).map(|()| true)
}

/// Searches the plexes in `near` that hold its root.
pub fn search_near(
    core: &Core,
    near: &Neighborhoods,
    standing: &mut Standing,
) -> Result<(), Stopped> {
    let vertices = near.vertices();
    let mut matrix = Matrix::new(vertices.len(), core.problem.k as u32 - 1);
    let work = near.for_each_edge(|u, v| matrix.join(u, v));
    let places = (0..).zip(vertices);
    let pins = places.filter(|&(place, &v)| place == 0 || core.problem.is_pinned(v));
    matrix.pinned = pins.map(|(place, _)| place).collect();
    standing.pace.spend(work + 400)?;
    Dense::new(core, vertices, matrix).search(None, standing)
}

struct Dense<'a> {
    core: &'a Core,
    /// The name in the core of each row.
    vertices: &'a [Vertex],
    matrix: Matrix,
}

/// The ways to add a neighbour to so many members. Each is deleted once it has been tried.
struct Choice {
    members: usize,
    deleted: usize,
    options: Vec<Vertex>,
}

impl<'a> Dense<'a> {
    /// `matrix` comes with the edges and the pins.
    fn new(core: &'a Core, vertices: &'a [Vertex], mut matrix: Matrix) -> Self {
        matrix.complement();
        let weigh = |_| vertices.iter().map(|&v| core.problem.weight(v)).collect();
        matrix.weights = core.problem.weights.as_ref().map(weigh);
        Self {
            core,
            vertices,
            matrix,
        }
    }

    /// If this is a whole core, `least` says for which sizes.
    fn search(&mut self, least: Option<usize>, standing: &mut Standing) -> Result<(), Stopped> {
        let mut choices = Vec::new();
        if !self.settles(least, standing)? {
            choices.push(self.choice(standing)?);
        }
        while let Some(choice) = choices.last_mut() {
            self.matrix.deleted.truncate(choice.deleted);
            self.matrix
                .deleted
                .extend(self.matrix.pinned.get(choice.members));
            self.matrix.pinned.truncate(choice.members);
            choice.deleted = self.matrix.deleted.len();
            let Some(v) = choice.options.pop() else {
                choices.pop();
                continue;
            };
            self.matrix.pinned.push(v);
            if !self.settles(None, standing)? {
                choices.push(self.choice(standing)?);
            }
        }
        Ok(())
    }

    /// Whether the best plex with the pins is now known. It is not if a better one falls apart.
    fn settles(&self, least: Option<usize>, standing: &mut Standing) -> Result<bool, Stopped> {
        let (mut tree, size) = (Tree::of_matrix(&self.matrix), self.vertices.len());
        let missing = (size * size / 2).saturating_sub(self.core.problem.graph.num_edges());
        let easy = EASY_WORK + EASY_WORK_PER_EDGE * missing;
        let (mut spent, mut may_hand_over) = (0, true);
        loop {
            let progress = tree.advance(standing.weight, easy.min(TURN));
            if let Some(kept) = progress.kept {
                let members = (0..size as Vertex).filter(|&v| kept[v as usize]);
                if !self.offer(members, standing)? {
                    return Ok(false);
                }
            }
            spent += progress.work;
            let paced = standing.pace.spend(progress.work + size);
            if progress.finished {
                return Ok(true);
            }
            if let Some(least) = least {
                standing.tighten_from(least, tree.limit())?;
                paced?;
                let is_hard =
                    spent > easy && spent as f64 > tree.share_done() * PATIENCE * easy as f64;
                if is_hard && std::mem::take(&mut may_hand_over) && complement::suits(self.core) {
                    complement::search(self.core, least, standing)?;
                    standing.begin(Some("branching"));
                    if standing.is_settled_from(least) {
                        return Ok(true);
                    }
                }
            }
            paced?;
        }
    }

    /// Returns whether the problem admits this plex.
    fn offer(
        &self,
        rows: impl Iterator<Item = Vertex>,
        standing: &mut Standing,
    ) -> Result<bool, Stopped> {
        let plex: Vec<Vertex> = rows.map(|row| self.vertices[row as usize]).collect();
        self.core.offer(&plex, standing)
    }

    /// A connected plex with the pins is just they, or has a neighbour of the first one's component.
    fn choice(&self, standing: &mut Standing) -> Result<Choice, Stopped> {
        let Matrix {
            pinned, deleted, ..
        } = &self.matrix;
        self.offer(pinned.iter().copied(), standing)?;
        let is_joined = |u: Vertex, v: Vertex| !self.matrix.are_joined(u as usize, v as usize);
        let inner = component(pinned, is_joined);
        let mut is_free = vec![true; self.vertices.len()];
        pinned
            .iter()
            .chain(deleted)
            .for_each(|&v| is_free[v as usize] = false);
        let is_beside = |v| inner.is_empty() || inner.iter().any(|&u| is_joined(u, v));
        let rows = 0..self.vertices.len() as Vertex;
        let mut options: Vec<Vertex> = rows
            .filter(|&v| is_free[v as usize] && is_beside(v))
            .collect();
        options.sort_by_key(|&v| self.core.problem.weight(self.vertices[v as usize]));
        Ok(Choice {
            members: pinned.len(),
            deleted: deleted.len(),
            options,
        })
    }
}
