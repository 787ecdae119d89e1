//! Shares turns among the local searches and bounds of all open parts, by the size of each part.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Part;
use super::bound::{Merging, pack};
use super::local::{Cooling, Peeling, Weighting};
use crate::watch::Watch;

enum Method<'a> {
    Cooling(Cooling<'a>),
    Weighting(Weighting<'a>),
    Peeling(Peeling<'a>),
    Merging(Merging<'a>),
}

struct Task<'a> {
    part: &'a Part,
    method: Method<'a>,
    turns: u64,
    last_gain: u64,
}

impl Task<'_> {
    fn advance(&mut self) {
        let part = self.part;
        let before = part.size();
        self.turns += match &mut self.method {
            Method::Cooling(cooling) => cooling.advance(part),
            Method::Weighting(weighting) => weighting.advance(part),
            Method::Peeling(peeling) => peeling.advance(part),
            Method::Merging(merging) => {
                let turns = merging.advance(&part.kept());
                part.tighten(merging.limit());
                turns
            }
        };
        if part.size() > before {
            self.last_gain = self.turns;
        }
    }

    /// A local search ends after a long time without gain, to leave the processor to the proofs.
    fn is_finished(&self) -> bool {
        let patience = (self.part.vertices.len() as u64).pow(2) / 64;
        match &self.method {
            Method::Merging(merging) => merging.is_finished(),
            Method::Peeling(peeling) => peeling.idle_runs == 2,
            _ => self.turns > 4 * self.last_gain + patience,
        }
    }

    /// The task that is due first goes next.
    fn due(&self) -> u64 {
        let stride = match &self.method {
            // Its first run is either far ahead of the others or no use, so it goes early.
            Method::Peeling(peeling) if peeling.runs == 0 => 1,
            Method::Cooling(_) | Method::Weighting(_) | Method::Peeling(_) => 4,
            Method::Merging(_) => 16,
        };
        ((self.turns * stride) << 24) / self.part.vertices.len() as u64
    }
}

pub struct Rotation<'a> {
    tasks: Vec<Option<Task<'a>>>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Rotation<'a> {
    /// Also gives each part its first limit.
    pub fn new(parts: &'a [Part], watch: &Watch) -> Self {
        let mut tasks = Vec::new();
        for part in parts
            .iter()
            .filter(|part| part.is_open())
            .take_while(|_| !watch.expired())
        {
            let problem = &part.problem;
            let merging = Merging::new(problem, pack(problem, watch));
            part.tighten(merging.limit());
            let mut add = |method| {
                tasks.push(Some(Task {
                    part,
                    method,
                    turns: 0,
                    last_gain: 0,
                }))
            };
            add(Method::Cooling(Cooling::new(problem, &part.kept())));
            if Weighting::suits(problem) {
                add(Method::Weighting(Weighting::new(
                    &problem.graph,
                    &part.kept(),
                )));
            }
            if Peeling::suits(problem) {
                add(Method::Peeling(Peeling::new(problem)));
            }
            add(Method::Merging(merging));
        }
        let queue = (0..tasks.len()).map(|index| Reverse((0, index))).collect();
        Self { tasks, queue }
    }

    /// Advances the task that is due. Returns false if none is left.
    pub fn advance(&mut self) -> bool {
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let slot = &mut self.tasks[index];
            slot.take_if(|task| !task.part.is_open() || task.is_finished());
            if let Some(task) = slot {
                task.advance();
                self.queue.push(Reverse((task.due(), index)));
                return true;
            }
        }
        false
    }
}
