//! Branch and cut, to prove that no solution keeps more than a target a little below the bound.
//!
//! A node is closed only by an exact certificate, by the rules, by exact elimination, or because
//! its decisions contradict each other. Each attempt has a budget. The next starts from the newest
//! multipliers of the component, and knows better on which vertices branching pays.

use crate::budgets::branch_and_cut::*;
use crate::exact::eliminate;
use crate::graph::Vertex;
use crate::lp::{Relaxation, Saved};
use crate::problem::Weight;
use crate::reduce::Options;
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};

/// A decision, with the bound before it and the gain that the prices would suggest.
#[derive(Clone, Copy)]
struct Branch {
    vertex: Vertex,
    keep: bool,
    bound: f64,
    guess: f64,
    share: f64,
}

/// What branches have gained, and what was guessed for them.
#[derive(Clone, Copy, Default)]
struct Record {
    gained: f64,
    guessed: f64,
    count: f64,
}

pub struct BranchAndCut {
    relaxation: Relaxation,
    /// The root as it was before any vertex was fixed, and its bound.
    root: Option<Saved>,
    root_bound: f64,
    target: Weight,
    typical_weight: Weight,
    /// The other sides of the branches that led here.
    waiting: Vec<(Saved, Branch)>,
    last: Option<Branch>,
    /// The rounds at this node, and the bound before the last one.
    rounds: usize,
    before: f64,
    records: Vec<[Record; 2]>,
    overall: Record,
    /// The nodes of this attempt, and how many it may have.
    nodes: usize,
    most_nodes: usize,
    /// The share of the tree that is closed, if both sides of each branch were alike.
    closed: f64,
    /// The work that elimination may still do. The rules rest with it.
    credit: i64,
}

pub fn start(turn: &mut Turn) -> Started {
    let size = turn.problem.num_vertices() + turn.problem.graph.num_edges();
    let suits = size <= MOST_SIZE && turn.fits(size, TOTAL_SIZE) && Relaxation::suits(turn.problem);
    suits.then(|| Box::new(BranchAndCut::new(turn, 0)) as _)
}

impl BranchAndCut {
    /// `credit` is the work that elimination may do before the program has done any.
    pub fn new(turn: &Turn, credit: i64) -> Self {
        let mut tree = Self {
            relaxation: Relaxation::for_nodes(turn.problem, turn.seed, STEPS, THRIFT),
            root: None,
            root_bound: f64::INFINITY,
            target: 0,
            typical_weight: turn.problem.typical_weight(),
            closed: 0.0,
            waiting: Vec::new(),
            last: None,
            rounds: 0,
            before: f64::INFINITY,
            records: vec![Default::default(); turn.problem.num_vertices()],
            overall: Record::default(),
            nodes: 0,
            most_nodes: FIRST_NODES,
            credit,
        };
        tree.begin(turn);
        tree
    }

    /// Returns to the root, with the component's multipliers if they are better than those there.
    fn begin(&mut self, turn: &Turn) {
        if let Some(root) = self.root.take() {
            self.relaxation.restore(root);
        }
        if let Some(certificate) = turn
            .certificate()
            .filter(|c| c.estimate() < self.root_bound)
        {
            self.relaxation.adopt(certificate);
        }
        self.waiting.clear();
        (self.nodes, self.last, self.rounds, self.closed) = (0, None, 0, 0.0);
    }

    /// Looks at the bound that a round has given. Returns whether the node is closed.
    fn judge(&mut self, turn: &mut Turn) -> bool {
        if self.nodes == 0 {
            // Before any vertex is fixed, the target is free to follow the bound down.
            let stride = (self.typical_weight / STRIDES_PER_WEIGHT).max(1);
            self.target = turn.bound() - stride;
        }
        self.target = self.target.max(turn.cutoff());
        self.rounds += 1;
        let Some(certificate) = self.relaxation.certificate().cloned() else {
            return false;
        };
        let bound = certificate.estimate();
        let excess = bound - (self.target + 1) as f64;
        let gain = std::mem::replace(&mut self.before, bound) - bound;
        let least = if self.nodes == 0 {
            ROOT_ROUNDS
        } else {
            *ROUNDS.start()
        };
        let is_nearing = gain * ROUNDS_AHEAD > excess && self.rounds < *ROUNDS.end();
        let is_closed = certificate.bound <= self.target;
        if !is_closed && (self.rounds < least || is_nearing) {
            return false;
        }
        if self.nodes == 0 {
            (self.root, self.root_bound) = (Some(self.relaxation.save()), bound);
        }
        self.nodes += 1;
        turn.spend(8 * turn.pass());
        self.learn(bound);
        let fixed = certificate.fixed(self.target);
        let relaxation = &mut self.relaxation;
        let is_possible = !is_closed
            && fixed.kept.iter().all(|&v| relaxation.decide(v, true))
            && fixed.deleted.iter().all(|&v| relaxation.decide(v, false));
        if !is_possible || self.apply_rules(turn) || self.solve_exactly(turn) {
            return true;
        }
        turn.offer(&self.relaxation.rounded());
        let Some([first, second]) = self.choose(bound, turn) else {
            turn.offer(self.relaxation.pinned());
            return true;
        };
        self.waiting.push((self.relaxation.save(), second));
        self.enter(first);
        false
    }

    /// The share of the tree that lies below this node.
    fn share(&self) -> f64 {
        self.last.map_or(1.0, |branch| branch.share)
    }

    fn enter(&mut self, branch: Branch) {
        self.relaxation.branch(branch.vertex, branch.keep);
        self.last = Some(branch);
        (self.rounds, self.before) = (0, branch.bound);
    }

    fn learn(&mut self, bound: f64) {
        if let Some(branch) = self.last {
            let own = &mut self.records[branch.vertex as usize][usize::from(branch.keep)];
            for record in [own, &mut self.overall] {
                record.gained += (branch.bound - bound).max(0.0);
                record.guessed += branch.guess;
                record.count += 1.0;
            }
        }
    }

    /// Deletes what the rules delete, small components included. That keeps an optimum of the node.
    /// Returns whether they solve it.
    fn apply_rules(&mut self, turn: &mut Turn) -> bool {
        if self.credit <= 0 {
            return false;
        }
        let (rest, vertices) = self.relaxation.subproblem();
        let options = Options {
            induced: true,
            ..Options::default()
        };
        let Some(reduced) = turn.reduce(&rest, options) else {
            return false;
        };
        for &v in &reduced.deleted {
            self.relaxation.decide(vertices[v as usize], false);
        }
        let is_solved = reduced.problem.num_vertices() == 0;
        if is_solved {
            turn.offer(self.relaxation.allowed());
        }
        is_solved
    }

    fn solve_exactly(&mut self, turn: &mut Turn) -> bool {
        if self.credit <= 0 {
            return false;
        }
        let (rest, vertices) = self.relaxation.subproblem();
        let (outcome, work) =
            turn.paced(|pace| (eliminate(&rest, ELIMINATION_WORK, pace), pace.spent()));
        self.credit -= work as i64 * outcome.as_ref().map_or(WORK_OVER_FAILURES, |_| 1);
        let Ok(best) = outcome else {
            return false;
        };
        let mut kept = vec![false; turn.problem.num_vertices()];
        (vertices.iter().zip(best)).for_each(|(&v, flag)| kept[v as usize] = flag);
        turn.offer(&kept);
        true
    }

    /// The two sides of the free vertex at which both promise most, the likelier side first.
    fn choose(&self, bound: f64, turn: &Turn) -> Option<[Branch; 2]> {
        let (relaxation, prices) = (&self.relaxation, self.relaxation.prices());
        let rate = (self.overall.gained + 1e-9) / (self.overall.guessed + 1e-9);
        let sides = |vertex: Vertex| {
            let share = f64::from(relaxation.shares()[vertex as usize]);
            let price = f64::from(prices[vertex as usize]) + 1e-9;
            [share >= 0.5, share < 0.5].map(|keep| Branch {
                vertex,
                keep,
                bound,
                share: self.share() / 2.0,
                guess: price * (f64::from(keep) - share).abs().max(1e-4),
            })
        };
        let promise = |branch: &Branch| {
            let own = self.records[branch.vertex as usize][usize::from(branch.keep)];
            let own_rate = own.gained / (own.guessed + 1e-12);
            branch.guess * (own_rate * own.count + rate) / (own.count + 1.0)
        };
        let score = |[first, second]: &[Branch; 2]| promise(first) * promise(second);
        let vertices = turn.problem.graph.vertices();
        let free = vertices.filter(|&v| relaxation.is_free(v));
        free.map(sides).max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}

impl Method for BranchAndCut {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let rounds = self.relaxation.rounds();
        let Ok(work) = turn.paced(|pace| self.relaxation.advance(pace).map(|()| pace.spent()))
        else {
            return Progress::Done;
        };
        self.credit = self.credit.saturating_add(work as i64);
        if self.relaxation.rounds() > rounds && self.judge(turn) {
            self.closed += self.share();
            if let Some((saved, branch)) = self.waiting.pop() {
                self.relaxation.restore(saved);
                self.enter(branch);
            } else {
                turn.tighten(self.target.max(turn.cutoff()), Evidence::Tree);
                self.begin(turn);
            }
        }
        let gap = turn.gap() / self.typical_weight;
        turn.hope = (NEAR_GAP / gap.max(1) as f64).min(1.0).powi(2);
        let bytes: usize = self.waiting.iter().map(|(saved, _)| saved.bytes()).sum();
        let is_near = self.nodes as f64 <= self.closed * (GROWTH * self.most_nodes) as f64;
        if self.nodes >= self.most_nodes && !is_near || !turn.fits(bytes, MOST_BYTES) {
            self.most_nodes = (self.most_nodes * GROWTH).min(1 << 26);
            self.begin(turn);
        }
        // A node that stays so long has weights too large for a certificate.
        Progress::more_if(self.rounds <= ROOT_ROUNDS + ROUNDS.end())
    }
}
