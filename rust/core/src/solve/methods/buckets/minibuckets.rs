//! Mini-buckets with cost shifting as a method: rounds of cooling, each with wider tables.

use fastrand::Rng;

use super::beliefs::Beliefs;
use super::building::{Builder, Overflow};
use super::evaluation::{Evaluation, MOST_TERMS};
use super::suits;
use crate::budgets::TURN;
use crate::budgets::buckets::*;
use crate::graph::Vertex;
use crate::local::{annealer, filled};
use crate::memory::has_room;
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};

struct MiniBuckets {
    /// That of the last round, and the cells that it had for each vertex, over 2 to that power.
    width: usize,
    fullness: f64,
    widest_rounds: usize,
    has_ended_a_round: bool,
    /// Below 1 once it has turned out to get less work than was guessed.
    speed: f64,
    round: Option<Round>,
    rng: Rng,
}

pub(super) struct Round {
    beliefs: Beliefs,
    pins: Vec<Option<bool>>,
    sweeps: usize,
    /// From 0 to 1, and beyond once the last sweep has begun.
    cooled: f64,
    /// The seconds that were left when the filling or the last sweep began.
    left: Option<f64>,
    /// The seconds before the deadline at which it means to be done.
    reserve: f64,
    /// The sweeps that the time allows, if they are too few.
    too_few: Option<f64>,
    stage: Stage,
    /// The clusters that the stage has done.
    done: usize,
}

enum Stage {
    Filling,
    Up,
    Down,
    Evaluating(Evaluation),
}

pub fn start(turn: &mut Turn) -> Started {
    let (n, m) = (turn.problem.num_vertices(), turn.problem.graph.num_edges());
    let seconds = LEAST_SECONDS * m as f64 * (2.0 * m as f64 / n as f64);
    (seconds <= turn.outlook.horizon && suits(turn)).then(|| {
        Box::new(MiniBuckets {
            width: *WIDTHS.start(),
            fullness: FIRST_FULLNESS,
            widest_rounds: 0,
            has_ended_a_round: false,
            speed: 1.0,
            round: None,
            rng: Rng::with_seed(turn.seed),
        }) as _
    })
}

impl MiniBuckets {
    /// The greatest width that fits the time and memory, since a round proves nothing until it
    /// ends.
    fn widest(&self, turn: &Turn) -> usize {
        let affordable =
            self.speed * turn.outlook.horizon / (SECONDS_PER_CELL * *SWEEPS.start() as f64);
        let cells = affordable.min(MOST_CELLS as f64 * turn.outlook.portion);
        let widest = (cells / (self.fullness * turn.problem.num_vertices() as f64)).log2() as usize;
        widest.clamp(*WIDTHS.start() + 1, *WIDTHS.end())
    }
}

impl Method for MiniBuckets {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        if !self.has_ended_a_round && turn.pass() <= MOST_HURRIED_PASS {
            turn.hope = FIRST_HOPE;
        }
        if let Some(round) = &mut self.round {
            let goes_on = round.advance(turn);
            if round.cooled > 1.0 {
                turn.hope = LAST_HOPE;
            }
            if let Some(sweeps) = round.too_few.filter(|_| self.width > WIDTHS.start() + 1) {
                self.speed *= sweeps / *SWEEPS.start() as f64;
                (self.width, self.round, self.widest_rounds) = (*WIDTHS.start(), None, 0);
                return Progress::More;
            }
            let is_exact = round.beliefs.tree.ties.is_empty();
            self.has_ended_a_round |= self.round.take_if(|_| !goes_on).is_some();
            return Progress::more_if(goes_on || !is_exact);
        }
        let widest = self.widest(turn);
        if widest < self.width || self.widest_rounds == WIDEST_ROUNDS {
            return Progress::Done;
        }
        let is_widest = widest < self.width + 2 * WIDENING;
        let width = if is_widest {
            widest
        } else {
            self.width + WIDENING
        };
        self.round = Round::new(width, &mut self.rng, turn);
        let Some(round) = &mut self.round else {
            return Progress::Done;
        };
        if is_widest {
            self.widest_rounds += 1;
            let seconds = SECONDS_PER_CELL * round.beliefs.tree.cells() as f64;
            round.sweeps = ((self.speed * turn.outlook.horizon / seconds / 2.0) as usize)
                .clamp(*SWEEPS.start(), *SWEEPS.end());
        }
        // The time of the filling must be told from that of building, so it gets a turn of its own.
        turn.expect(0.0);
        let full = turn.problem.num_vertices() << width;
        (self.width, self.fullness) = (width, round.beliefs.tree.cells() as f64 / full as f64);
        Progress::More
    }
}

impl Round {
    pub(super) fn new(width: usize, rng: &mut Rng, turn: &mut Turn) -> Option<Self> {
        let problem = turn.problem;
        let builder = Builder::new(problem, width, Overflow::Split, rng);
        let (tree, pins) = turn.paced(|pace| builder.build(pace)).ok()?;
        let cells = tree.cells().max(1);
        let fits = cells <= 2 * MOST_CELLS && tree.clusters.len() + tree.ties.len() <= MOST_TERMS;
        let left = Some(turn.outlook.left).filter(|left| left.is_finite());
        (fits && has_room(BYTES_PER_CELL * cells as u64)).then(|| Self {
            beliefs: Beliefs::new(tree, problem),
            pins,
            sweeps: *SWEEPS.start(),
            cooled: 0.0,
            left: None,
            reserve: (1.0 - SHARE_OF_TIME) * left.unwrap_or(0.0),
            too_few: None,
            stage: Stage::Filling,
            done: 0,
        })
    }

    /// Returns whether the round goes on.
    pub(super) fn advance(&mut self, turn: &mut Turn) -> bool {
        let (problem, beliefs) = (turn.problem, &mut self.beliefs);
        if matches!(self.stage, Stage::Filling) && self.done == 0 {
            self.left = Some(turn.outlook.left).filter(|left| left.is_finite());
        }
        let (count, mut work) = (beliefs.tree.clusters.len(), 0);
        while self.done < count && work < TURN {
            work += match &mut self.stage {
                Stage::Filling => beliefs.fill_next(problem),
                Stage::Up => beliefs.go_up(self.done),
                Stage::Down => beliefs.go_down(count - 1 - self.done),
                Stage::Evaluating(sum) => sum.step(&beliefs.tree, &beliefs.shifts, beliefs.unit),
            };
            self.done += 1;
        }
        turn.spend(work);
        if self.done < count {
            return true;
        }
        self.done = 0;
        self.stage = match &self.stage {
            Stage::Up => Stage::Down,
            Stage::Evaluating(sum) => {
                turn.tighten(sum.bound(problem), Evidence::Tables);
                self.round_off(turn);
                return false;
            }
            _ if self.cooled > 1.0 || beliefs.tree.ties.is_empty() => {
                Stage::Evaluating(Evaluation::new(problem))
            }
            _ => {
                self.cool(turn);
                Stage::Up
            }
        };
        true
    }

    fn cool(&mut self, turn: &Turn) {
        let left = Some(turn.outlook.left).filter(|left| left.is_finite());
        let mut step = 1.0 / self.sweeps as f64;
        if let (Some(before), Some(left)) = (self.left, left) {
            let sweeps = (left - self.reserve).max(0.0) / (before - left).max(1e-9);
            if self.cooled == 0.0 {
                self.too_few = Some(sweeps / 2.0).filter(|&sweeps| sweeps < FEWEST_SWEEPS);
            } else {
                // Evaluating and rounding take about as long as two sweeps.
                let affordable = sweeps - 2.0;
                step = step.max((1.001 - self.cooled) / affordable.max(1.0));
            }
        }
        (self.left, self.cooled) = (left, self.cooled + step);
        (self.beliefs).set_temperature(HOT * (COLD / HOT).powf(self.cooled.min(1.0) as f32));
    }

    /// Offers what the beliefs would keep, repaired.
    fn round_off(&self, turn: &mut Turn) {
        let problem = turn.problem;
        let watch = turn.setting.watch;
        let wanted = self.beliefs.decide(self.pins.clone());
        let order = (0..)
            .zip(wanted)
            .filter_map(|(v, is_kept): (Vertex, _)| is_kept.then_some(v));
        let mut annealer = annealer(problem, &filled(problem, order), turn.seed);
        for _ in (0..REPAIR_SWEEPS).take_while(|_| !watch.expired()) {
            turn.spend(annealer.sweep(problem.graph.vertices(), None));
        }
        turn.offer(&annealer.solution());
    }
}
