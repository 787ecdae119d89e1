//! The linear program as a method of the scheduler.

use super::Relaxation;
use crate::search::method::{Method, Started, Turn};
use crate::search::part::Part;
use crate::watch::Pace;

pub struct Linear(Relaxation);

impl Linear {
    pub fn start<'a>(part: &'a Part, _: &mut Turn) -> Started<'a> {
        let start = || Box::new(Self(Relaxation::new(&part.problem, part.seed()))) as _;
        Relaxation::suits(&part.problem).then(start)
    }
}

impl Method for Linear {
    fn advance(&mut self, turn: &mut Turn) -> bool {
        let (relaxation, pace) = (&mut self.0, &mut Pace::new(turn.watch));
        let rounds = relaxation.rounds();
        // A round that ends as the time does still counts.
        let _ = relaxation.advance(pace);
        if relaxation.rounds() > rounds
            && let Some(certificate) = relaxation.certificate()
        {
            turn.part.certify(certificate);
            turn.tighten(certificate.limit);
        }
        turn.hope = relaxation.fruitful_share();
        !relaxation.has_stalled()
    }
}
