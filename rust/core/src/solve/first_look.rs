//! Branch and bound on a dense input, before the rules.
//!
//! The rules take tens of passes over such a graph and seldom find anything. In the complement of a
//! sparse graph, the whole search often takes fewer.

use std::time::Instant;

use super::bound::{Bound, Contradiction, Evidence};
use super::round::Search;
use super::views::INPUT;
use crate::budgets::TURN;
use crate::budgets::branching::{DENSE_DEGREE, FIRST_LOOK_PASSES, FIRST_LOOK_SHARE};
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::exact::{Matrix, Tree};
use crate::graph::Vertex;
use crate::watch::Watch;

const METHOD: &str = "branching";

impl Search {
    /// Returns whether that settles the input.
    pub fn first_look(&mut self, deleted: &[Vertex], watch: &Watch) -> Result<bool, Contradiction> {
        let (input, options) = (self.views[INPUT].problem.clone(), &self.options);
        let (size, pass) = (input.num_vertices(), input.graph.targets().len());
        let is_on = options
            .methods
            .iter()
            .any(|(entry, factor)| entry.name == METHOD && *factor > 0.0);
        let is_wanted = is_on && options.exact && !options.exported && options.rules.is_none();
        if !is_wanted
            || size > Tree::MOST_VERTICES
            || pass <= DENSE_DEGREE * size
            || watch.expired()
        {
            return Ok(false);
        }
        let (began, mut matrix) = (Instant::now(), Matrix::of(&input));
        matrix.deleted = deleted.to_vec();
        let (mut tree, mut best, mut work) = (Tree::of_matrix(&matrix), None, pass / 2);
        let [least, most] = FIRST_LOOK_PASSES.map(|passes| passes * pass);
        let is_finished = loop {
            let progress = tree.advance(self.views[INPUT].weight, TURN);
            (best, work) = (progress.kept.or(best), work + progress.work);
            let is_over = work
                > if tree.share_done() < FIRST_LOOK_SHARE {
                    least
                } else {
                    most
                };
            if progress.finished || is_over || watch.expired() {
                break progress.finished;
            }
        };
        let bound = Bound {
            weight: tree.limit(),
            method: METHOD,
            evidence: Evidence::Tree,
        };
        self.credit(INPUT, METHOD, |search| {
            best.map_or(Ok(()), |kept| search.views.offer(INPUT, &kept))?;
            search.views.tighten(INPUT, bound)
        })?;
        self.scheduler.work += work;
        let stats = self.stats.of(METHOD);
        stats.work += work as f64 / WORK_PER_SECOND;
        stats.seconds += began.elapsed().as_secs_f64();
        Ok(is_finished)
    }
}
