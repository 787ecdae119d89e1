//! How much of a time limit is left, for the methods that fit their last round to it.
//!
//! In the first half, counted work stands in for the clock, so that a run that ends there repeats.
//! After that the clock takes over, scaled so that what is left does not jump: a method would take a
//! jump for a slow step, and cool at once.

use std::time::Duration;

/// The seconds until the time limit, and the seconds of work that one core will do in them.
#[derive(Clone, Copy)]
pub struct Time {
    pub left: f64,
    pub work_left: f64,
}

#[derive(Default)]
pub struct Countdown {
    /// The work of the first step, in seconds, and the time that all rounds have taken.
    pub first_work: f64,
    pub seconds: f64,
    /// What a second on the clock counts for, once that has taken over.
    scale: Option<f64>,
}

impl Countdown {
    /// `span` is the work of the busiest core in each round so far, in seconds.
    pub fn time(&mut self, limit: Option<Duration>, left: Option<Duration>, span: f64) -> Time {
        let seconds = |span: Option<Duration>| span.map_or(f64::INFINITY, |it| it.as_secs_f64());
        let (limit, left) = (seconds(limit), seconds(left));
        let counted = (limit - self.first_work - span).max(limit / 8.0);
        if left > limit / 2.0 || limit.is_infinite() {
            return Time {
                left: counted,
                work_left: counted,
            };
        }
        let scale = *self.scale.get_or_insert(counted / left.max(1e-9));
        Time {
            left: scale * left,
            work_left: left * (span + 0.01) / (self.seconds + 0.01),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_has_no_say_in_the_first_half_and_then_leads_to_zero_without_a_jump() {
        let (mut countdown, seconds) = (Countdown::default(), |it| Some(Duration::from_secs(it)));
        let mut left = |clock, span| countdown.time(seconds(10), seconds(clock), span).left;
        assert_eq!([left(9, 1.0), left(6, 1.0)], [9.0, 9.0]);
        assert_eq!([left(4, 2.0), left(2, 2.5), left(0, 3.0)], [8.0, 4.0, 0.0]);
    }
}
