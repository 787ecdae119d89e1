//! Branch and bound with sets as bits. Its frontier is a few trees, one for each core.

use crate::budgets::TURN;
use crate::budgets::branching::{MOST_BOUNDED, MOST_COVER, SMALL_COVER, SMALL_COVER_HOPE};
use crate::exact::{self, Tree};
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};

struct Branching {
    /// Together they hold every solution that is yet to be looked at.
    frontier: Vec<Tree>,
}

pub fn start(turn: &mut Turn) -> Started {
    let most = [MOST_BOUNDED, MOST_COVER][usize::from(turn.problem.is_vertex_cover())];
    (turn.problem.num_vertices() <= most).then_some(())?;
    turn.spend(turn.pass());
    let frontier = vec![Tree::new(turn.problem)];
    Some(Box::new(Branching { frontier }))
}

impl Branching {
    /// Splits trees until each of `lanes` has one, or none can be split just now.
    fn spread(&mut self, lanes: usize) {
        let mut next = 0;
        while self.frontier.len() < lanes && next < self.frontier.len() {
            match self.frontier[next].split() {
                Some(half) => self.frontier.push(half),
                None => next += 1,
            }
        }
    }
}

impl Method for Branching {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        self.spread(turn.lanes);
        let (cutoff, work) = (turn.cutoff(), (turn.work_left() / turn.lanes).min(2 * TURN));
        let trees = self.frontier.iter_mut().take(turn.lanes);
        let mut steps: Vec<(_, Option<exact::Progress>)> = trees.map(|tree| (tree, None)).collect();
        turn.setting
            .pool
            .each(&mut steps, turn.lanes, |(tree, step)| {
                *step = Some(tree.advance(cutoff, work));
            });
        let steps: Vec<_> = steps.into_iter().filter_map(|(_, step)| step).collect();
        for step in &steps {
            turn.spend(step.work);
            step.kept.iter().for_each(|kept| _ = turn.offer(kept));
        }
        let mut ended = steps.iter().map(|step| step.finished);
        self.frontier.retain(|_| ended.next() != Some(true));
        let bounds = self.frontier.iter().map(Tree::limit);
        turn.tighten(bounds.fold(turn.cutoff(), Ord::max), Evidence::Tree);
        let problem = turn.problem;
        if SMALL_COVER.contains(&problem.num_vertices())
            && problem.is_unit()
            && problem.is_vertex_cover()
        {
            turn.hope = SMALL_COVER_HOPE;
        }
        Progress::more_if(!self.frontier.is_empty())
    }
}
