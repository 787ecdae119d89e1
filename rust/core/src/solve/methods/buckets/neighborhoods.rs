//! A search in very large neighbourhoods: hold just enough vertices as they are in the best
//! solution for the rest to be narrow, and solve the rest exactly.
//!
//! Noise on the weights makes each pass pick another of the solutions that are equally good.

use fastrand::Rng;

use super::building::{Builder, Overflow};
use super::cells::{greatest, maxima, spread};
use super::suits;
use crate::budgets::buckets::{IDLE_PASSES, MOST_CELLS, NOISE, RESOLVED_CELLS, RESOLVING_WIDTHS};
use crate::graph::Vertex;
use crate::memory::has_room;
use crate::problem::Problem;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::{Pace, Stopped};

struct Neighborhoods {
    width: usize,
    idle: usize,
    rng: Rng,
}

pub fn start(turn: &mut Turn) -> Started {
    // Without weights, annealing does as well in the same time.
    (!turn.problem.is_unit() && suits(turn)).then(|| {
        Box::new(Neighborhoods {
            width: *RESOLVING_WIDTHS.start(),
            idle: 0,
            rng: Rng::with_seed(turn.seed),
        }) as _
    })
}

impl Method for Neighborhoods {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (problem, kept, width) = (turn.problem, turn.kept(), self.width);
        let Ok(better) = turn.paced(|pace| resolve(problem, &kept, width, &mut self.rng, pace))
        else {
            return Progress::Done;
        };
        self.idle = (self.idle + 1) * usize::from(!turn.offer(&better));
        let may_widen =
            width < *RESOLVING_WIDTHS.end() && turn.fits(kept.len() << width, RESOLVED_CELLS);
        if self.idle > IDLE_PASSES && may_widen {
            (self.width, self.idle) = (width + 1, 0);
        }
        Progress::more_if(self.idle < 8 * IDLE_PASSES)
    }
}

/// A solution that agrees with the solution `kept` on a random few vertices, and is about the best
/// such.
pub fn resolve(
    problem: &Problem,
    kept: &[bool],
    width: usize,
    rng: &mut Rng,
    pace: &mut Pace,
) -> Result<Vec<bool>, Stopped> {
    let (tree, mut choices) =
        Builder::new(problem, width, Overflow::Hold(kept), rng).build(pace)?;
    if tree.cells() > MOST_CELLS || !has_room(4 * tree.cells() as u64) {
        return Err(Stopped);
    }
    let unit = problem.typical_weight() as f64;
    let noise = NOISE.min(0.1 / unit as f32);
    let noisy = |v| (problem.weight(v) as f64 / unit).min(1e6) as f32 + noise * (rng.f32() - 0.5);
    let weights: Vec<f32> = problem.graph.vertices().map(noisy).collect();
    let (mut tables, mut sent) = (Vec::<Vec<f32>>::new(), Vec::new());
    for cluster in &tree.clusters {
        let mut table = Vec::new();
        cluster.fill(&mut table, |v: Vertex, _| weights[v as usize]);
        for &child in &cluster.children {
            let up = tree.clusters[child as usize].up;
            maxima(&tables[child as usize], up.ours, &mut sent);
            let top = greatest(&sent);
            sent.iter_mut().for_each(|cell| *cell -= top);
            spread(&mut table, up.theirs, &sent);
        }
        pace.spend(table.len() / 2 + 64)?;
        tables.push(table);
    }
    for (cluster, table) in tree.clusters.iter().zip(&tables).rev() {
        cluster.decide(table, &mut choices);
    }
    Ok(choices.iter().map(|&choice| choice == Some(true)).collect())
}
