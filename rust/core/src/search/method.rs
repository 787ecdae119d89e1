//! What the scheduler asks of a method, and what a method may do in its turn.

use super::part::Part;
use crate::budgets::search::WAITING_HOPE;
use crate::problem::Weight;
use crate::watch::Watch;

/// One way to improve the solution or the limit of one part.
pub trait Method: Send {
    /// Works for a few milliseconds, or for one pass over a large part. Returns whether there is
    /// more to do.
    fn advance(&mut self, turn: &mut Turn) -> bool;
}

/// A method that has been set up, or none if it does not suit the part.
pub type Started<'a> = Option<Box<dyn Method + 'a>>;

/// Findings go through the turn, so that the scheduler learns who is gaining.
pub struct Turn<'a> {
    pub part: &'a Part,
    /// Also expires once the part is closed or the search is halted.
    pub watch: &'a Watch<'a>,
    /// How much this turn has narrowed the gap.
    pub gain: Weight,
    /// The part's share of all open vertices, and so of the memory for large tables.
    pub portion: f64,
    /// About how many seconds of work a method with a large share can still count on.
    pub horizon: f64,
    /// A method that expects little lowers this from 1, and its next turn comes that much later.
    pub hope: f64,
    pause: Option<&'a mut dyn FnMut() -> bool>,
}

impl<'a> Turn<'a> {
    pub fn new(part: &'a Part, watch: &'a Watch<'a>) -> Self {
        Self {
            part,
            watch,
            gain: 0,
            portion: 1.0,
            horizon: f64::INFINITY,
            hope: 1.0,
            pause: None,
        }
    }

    pub fn pausing(mut self, pause: &'a mut dyn FnMut() -> bool) -> Self {
        self.pause = Some(pause);
        self
    }

    /// Ends a turn in which there was nothing to do yet.
    pub fn wait(&mut self) {
        self.hope = WAITING_HOPE;
    }

    /// Whether `need` is within the part's portion of `budget`.
    pub fn fits(&self, need: usize, budget: usize) -> bool {
        need as f64 <= budget as f64 * self.portion
    }

    /// Takes what is better in `solution`, which must be one. Returns whether anything was.
    pub fn offer(&mut self, solution: &[bool]) -> bool {
        let gain = self.part.offer(solution);
        self.gain += gain;
        gain > 0
    }

    /// Records a proof that no solution keeps more than `limit`.
    pub fn tighten(&mut self, limit: Weight) {
        self.gain += self.part.tighten(limit);
    }

    /// A method that cannot be resumed calls this every millisecond or so, and other methods have
    /// their turns within the call. If the answer is no, it gives up, and is allowed longer next time.
    pub fn may_go_on(&mut self) -> bool {
        !self.watch.expired() && self.pause.as_mut().is_none_or(|pause| pause())
    }
}
