//! The linear program as a method.

use crate::budgets::lp::{FIRST_HOPE, FIRST_ROUNDS};
use crate::budgets::scheduling::CACHED_PASS;
use crate::lp::Relaxation;
use crate::solve::method::{Method, Progress, Started, Turn};

struct Lp(Relaxation);

pub fn start(turn: &mut Turn) -> Started {
    Relaxation::suits(turn.problem).then_some(())?;
    let mut relaxation = Relaxation::new(turn.problem, turn.seed);
    relaxation.add_cliques(turn.known_cliques());
    turn.spend(4 * turn.pass());
    Some(Box::new(Lp(relaxation)))
}

impl Method for Lp {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let rounds = self.0.rounds();
        // A round that ends as the time does still counts.
        _ = turn.paced(|pace| self.0.advance(pace));
        let relaxation = &self.0;
        if let Some(certificate) = relaxation
            .certificate()
            .filter(|_| relaxation.rounds() > rounds)
        {
            turn.certify(certificate);
        }
        // The first rounds give most, also where other bounds end up better.
        let is_new = relaxation.rounds() < FIRST_ROUNDS && turn.pass() <= CACHED_PASS;
        turn.hope = if is_new {
            FIRST_HOPE
        } else {
            relaxation.fruitful_share()
        };
        Progress::more_if(!relaxation.has_stalled())
    }
}
