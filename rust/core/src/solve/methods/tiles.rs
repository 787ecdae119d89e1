//! The linear program by tiles, for a large component that falls into pieces with short borders.
//!
//! A solution, cut down to a tile, is one of the tile. So the bounds of the tiles add up to one for
//! the whole, which is only as much weaker as the edges between them matter. A tile stays in the
//! cache for a whole round, and tiles share nothing, so each core takes its own.

use crate::budgets::lp::MOST_COLUMNS;
use crate::budgets::tiles::*;
use crate::graph::{Graph, NONE, Vertex};
use crate::lp::Relaxation;
use crate::problem::{Problem, Weight};
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::Pace;

struct Tile {
    /// Its vertices until its first turn.
    vertices: Vec<Vertex>,
    problem: Option<Problem>,
    relaxation: Option<Relaxation>,
    bound: Weight,
    work: usize,
}

pub struct Tiles {
    tiles: Vec<Tile>,
    position: Vec<Vertex>,
    next: usize,
    passes: u32,
    /// Whether all programs fit the memory together. Otherwise each pass starts afresh, and is
    /// longer.
    remembers: bool,
    /// The bound after the last pass, and the hope that this pass gave.
    last_bound: Weight,
    hope: f64,
}

pub fn start(turn: &mut Turn) -> Started {
    let graph = &turn.problem.graph;
    (graph.num_vertices() + graph.num_edges() >= LEAST_TILES * COLUMNS).then_some(())?;
    turn.spend(turn.pass());
    Tiles::started(turn, COLUMNS, MOST_CUT_SHARE)
}

/// Balls of about so many vertices and edges together, and the number of edges between them.
fn balls(graph: &Graph, columns: usize) -> (Vec<Vec<Vertex>>, usize) {
    let (mut ball_of, mut balls) = (vec![NONE; graph.num_vertices()], Vec::new());
    let (mut roots, mut cut) = (graph.vertices(), 0);
    loop {
        let (number, mut members, mut next, mut size) = (balls.len() as u32, Vec::new(), 0, 0);
        loop {
            if next == members.len() && size < 2 * columns {
                members.extend(roots.find(|&v| ball_of[v as usize] == NONE));
                members[next..]
                    .iter()
                    .for_each(|&v| ball_of[v as usize] = number);
            }
            let Some(&v) = members.get(next) else { break };
            next += 1;
            for &u in graph.neighbors(v) {
                if ball_of[u as usize] == NONE && size < 2 * columns {
                    ball_of[u as usize] = number;
                    members.push(u);
                    size += 2 + graph.degree(u);
                }
                cut += usize::from(ball_of[u as usize] < number);
            }
        }
        if members.is_empty() {
            return (balls, cut);
        }
        balls.push(members);
    }
}

impl Tiles {
    pub fn started(turn: &Turn, columns: usize, most_cut: f64) -> Started {
        let (problem, graph) = (turn.problem, &turn.problem.graph);
        let (balls, cut) = balls(graph, columns);
        (cut as f64 <= most_cut * graph.num_edges() as f64).then_some(())?;
        let tile = |vertices: Vec<Vertex>| Tile {
            bound: vertices.iter().map(|&v| problem.weight(v).max(0)).sum(),
            vertices,
            problem: None,
            relaxation: None,
            work: 0,
        };
        let size = graph.num_vertices() + graph.num_edges();
        Some(Box::new(Self {
            tiles: balls.into_iter().map(tile).collect(),
            position: vec![NONE; graph.num_vertices()],
            next: 0,
            passes: 0,
            remembers: turn.fits(2 * size, MOST_COLUMNS) && Relaxation::suits(problem),
            last_bound: turn.bound(),
            hope: 1.0,
        }))
    }
}

impl Tile {
    fn work_on(&mut self, rounds: usize, seed: u64, pace: &mut Pace) {
        let Some(problem) = &self.problem else { return };
        let relaxation =
            (self.relaxation).get_or_insert_with(|| Relaxation::for_tile(problem, seed));
        let end = relaxation.rounds() + rounds;
        while relaxation.rounds() < end && relaxation.advance(pace).is_ok() {}
        let proved = relaxation.certificate().map(|found| found.bound);
        self.bound = proved.map_or(self.bound, |bound| bound.min(self.bound));
        self.work = pace.spent();
    }
}

impl Method for Tiles {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let end = (self.next + turn.lanes).min(self.tiles.len());
        let batch = &mut self.tiles[self.next..end];
        for tile in batch.iter_mut().filter(|tile| tile.problem.is_none()) {
            let vertices = std::mem::take(&mut tile.vertices);
            tile.problem = Some(turn.problem.restricted(&vertices, &mut self.position));
        }
        let rounds = if self.remembers {
            1
        } else {
            1 << self.passes.min(8)
        };
        let (watch, seed) = (turn.setting.watch, turn.seed ^ u64::from(self.passes));
        turn.setting.pool.each(batch, turn.lanes, |tile| {
            tile.work_on(rounds, seed, &mut Pace::new(watch));
            tile.relaxation.take_if(|_| !self.remembers);
        });
        turn.spend(batch.iter().map(|tile| tile.work).sum());
        let bound = self.tiles.iter().map(|tile| tile.bound).sum();
        turn.tighten(bound, Evidence::Tiles);
        self.next = end % self.tiles.len();
        if self.next == 0 {
            let fall = std::mem::replace(&mut self.last_bound, bound) - bound;
            self.passes += 1;
            // Another method is ahead, by more than a pass makes up.
            if self.passes > 1 && fall <= bound - turn.bound() {
                return Progress::Done;
            }
            let narrowed = fall as f64 / turn.gap().max(1) as f64;
            self.hope = (HOPE_PER_GAP * narrowed).clamp(LEAST_HOPE, 1.0);
        }
        turn.hope = self.hope;
        Progress::More
    }
}
