//! Tabu search as a method, for dense components.

use crate::budgets::TURN;
use crate::budgets::tabu::*;
use crate::local::{TabuSearch, tabu_search};
use crate::solve::method::{Method, Progress, Started, Turn};

struct Tabu {
    /// One for each core that it has been given.
    searches: Vec<Box<dyn TabuSearch>>,
    work: usize,
    last_gain: usize,
}

pub fn start(turn: &mut Turn) -> Started {
    let n = turn.problem.num_vertices();
    let degree = turn.problem.graph.targets().len() / n;
    // Each step looks at every vertex.
    (degree >= LEAST_DEGREE && n <= VERTICES_PER_DEGREE * degree).then(|| {
        Box::new(Tabu {
            searches: Vec::new(),
            work: 0,
            last_gain: 0,
        }) as _
    })
}

impl Method for Tabu {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        while self.searches.len() < turn.lanes {
            let seed = turn.seed.wrapping_add(self.searches.len() as u64);
            self.searches
                .push(tabu_search(turn.problem, &turn.kept(), seed));
            turn.spend(turn.pass() / 2);
        }
        let (beat, work) = (
            turn.weight(),
            (turn.work_left() / turn.lanes).clamp(1, 2 * TURN),
        );
        let searches = self.searches.iter_mut().take(turn.lanes);
        let mut steps: Vec<_> = searches.map(|search| (search, (None, 0))).collect();
        (turn.setting.pool).each(&mut steps, turn.lanes, |step| {
            step.1 = step.0.search(beat, work)
        });
        for (_, (found, work)) in steps {
            turn.spend(work);
            self.work += work;
            if found.is_some_and(|kept| turn.offer(&kept)) {
                self.last_gain = self.work;
            }
        }
        // Far from any proof, a better solution is all that there is to gain.
        let pairs = turn.problem.num_vertices().pow(2);
        let is_far = turn.gap() as f64 > FAR_GAP * turn.cutoff() as f64
            && pairs <= DENSE_PAIRS * turn.pass();
        let freshness = (FRESH_WORK * (self.last_gain + TURN)) as f64 / self.work as f64;
        turn.hope = freshness.clamp(STALE_HOPE, 1.0) * if is_far { 1.0 } else { NEAR_HOPE };
        Progress::more_if((self.work - self.last_gain) / PATIENCE_PER_PAIR <= pairs)
    }
}
