//! Reduced-cost fixing: what the multipliers decide for every better solution is applied, and the
//! rest is reduced and split again.
//!
//! The view then holds every solution that beats the cutoff, or one as good. All methods start
//! afresh on it, so that pays only if a good share of the vertices goes.

use crate::budgets::fixing::LEAST_SHARE;
use crate::lp::Fixed;
use crate::problem::ProblemError;
use crate::reduce::Options;
use crate::solve::bound::Evidence;
use crate::solve::component::Site;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::solve::views::Reduction;

pub struct Fixing {
    /// The share of the vertices that must be fixed as deleted.
    pub least_share: f64,
}

pub fn start(_: &mut Turn) -> Started {
    Some(Box::new(Fixing {
        least_share: LEAST_SHARE,
    }))
}

impl Method for Fixing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (problem, cutoff) = (turn.problem, turn.cutoff());
        let Some(certificate) = turn.certificate() else {
            return Progress::Idle;
        };
        let Fixed { mut kept, deleted } = certificate.fixed(cutoff);
        turn.spend(problem.num_vertices());
        // A pin that stays would switch off the rules and the moves for unit weights.
        if problem.is_unit() && !problem.is_vertex_cover() {
            kept.clear();
        }
        if (deleted.len() as f64) < self.least_share * problem.num_vertices() as f64 {
            return Progress::Idle;
        }
        let mut pinned = (**problem).clone();
        pinned.pinned.extend(kept);
        pinned.pinned.sort_unstable();
        match pinned.validate() {
            Err(ProblemError::OverdrawnPin(_)) => {
                turn.tighten(cutoff, Evidence::Tree);
                return Progress::Done;
            }
            Err(_) => pinned.pinned.clone_from(&problem.pinned),
            Ok(()) => {}
        }
        let options = Options {
            deleted: &deleted,
            ..Options::default()
        };
        if let Some(reduced) = turn.reduce(&pinned, options) {
            turn.add_view(Reduction::of(reduced, Site::Rest).above(cutoff));
        }
        Progress::Done
    }
}
