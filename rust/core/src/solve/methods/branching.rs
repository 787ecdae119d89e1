//! Branch and bound on a component that is small enough for sets as bits.

use crate::budgets::cover::SMALL_COVER;
use crate::exact::{self, Outcome};
use crate::problem::{Problem, Weight};
use crate::solve::bound::Evidence;
use crate::solve::coroutine::Sliced;
use crate::solve::method::{Method, Progress, Started, Turn};

/// The search under way, with the weight that it must beat.
#[derive(Default)]
struct Branching(Option<(Weight, Sliced<Outcome>)>);

pub fn start(turn: &mut Turn) -> Started {
    let fits = turn.problem.num_vertices() <= exact::branching_limit(turn.problem);
    (fits && !is_small_cover(turn.problem)).then(|| Box::new(Branching::default()) as _)
}

/// There it usually ends before any other method, so it has an entry with a larger share.
pub fn start_on_small_cover(turn: &mut Turn) -> Started {
    is_small_cover(turn.problem).then(|| Box::new(Branching::default()) as _)
}

fn is_small_cover(problem: &Problem) -> bool {
    SMALL_COVER.contains(&problem.num_vertices()) && problem.is_unit() && problem.is_vertex_cover()
}

impl Method for Branching {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (problem, beat) = (turn.problem.clone(), turn.cutoff());
        self.0.take_if(|search| search.0 < beat);
        let begin = || {
            (
                beat,
                Sliced::new(move |pace| exact::branch(&problem, beat, pace)),
            )
        };
        let Some(outcome) = self.0.get_or_insert_with(begin).1.advance(turn) else {
            return Progress::More;
        };
        outcome.kept.iter().for_each(|kept| _ = turn.offer(kept));
        turn.tighten(turn.cutoff(), Evidence::Tree);
        Progress::Done
    }
}
