//! A partition into cliques, and then core-guided MaxSAT on it.
//!
//! A SAT solver cannot return in the middle without losing its way, so it pauses in a coroutine.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use crate::budgets::TURN;
use crate::budgets::maxsat::*;
use crate::cliques::{Clique, Partitioning, total_price};
use crate::graph::Graph;
use crate::maxsat::{Meter, Oll};
use crate::memory::has_room;
use crate::problem::Weight;
use crate::solve::bound::Evidence;
use crate::solve::coroutine::{Coroutine, Yielder, slice_of};
use crate::solve::method::{Method, Progress, Started, Turn};

/// The work to do, and the weight to beat.
type Request = (usize, Weight);

#[derive(Default)]
struct Reply {
    work: usize,
    solutions: Vec<Vec<bool>>,
    bound: Option<Weight>,
    is_done: bool,
}

enum MaxSat {
    Partitioning(Box<Partitioning>),
    /// With a gap that cores can be expected to close.
    Solving(Coroutine<Request, Reply>, Weight),
}

pub fn start(turn: &mut Turn) -> Started {
    let begin = || Box::new(Partitioning::new(turn.problem.clone()));
    (turn.problem.pinned.is_empty()).then(|| Box::new(MaxSat::Partitioning(begin())) as _)
}

impl Method for MaxSat {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        match self {
            Self::Partitioning(partitioning) => {
                turn.hope = LEADING_HOPE;
                let Some(cliques) = turn.paced(|pace| partitioning.advance(pace)) else {
                    return Progress::More;
                };
                turn.tighten(total_price(&cliques), Evidence::Packing);
                let Some(solving) = Self::solving(cliques, turn) else {
                    return Progress::Done;
                };
                *self = solving;
                Progress::More
            }
            Self::Solving(coroutine, reach) => {
                let Some(reply) = coroutine.resume((slice_of(turn), turn.cutoff())) else {
                    return Progress::Done;
                };
                turn.spend(reply.work);
                reply.solutions.iter().for_each(|kept| _ = turn.offer(kept));
                (reply.bound.into_iter()).for_each(|bound| turn.tighten(bound, Evidence::Cores));
                turn.hope = match turn.outlook.leads {
                    _ if turn.gap() as f64 * turn.outlook.portion <= *reach as f64 => 1.0,
                    true => LEADING_HOPE,
                    false => TRAILING_HOPE,
                };
                Progress::more_if(!reply.is_done)
            }
        }
    }
}

impl MaxSat {
    fn solving(cliques: Vec<Clique>, turn: &Turn) -> Option<Self> {
        let (graph, seed) = (turn.problem.graph.clone(), turn.seed);
        let clauses = graph.num_edges() + 4 * graph.num_vertices();
        // The solver aborts the process if it is refused memory.
        let fits = turn.fits(clauses, MOST_CLAUSES) || clauses <= MOST_CLAUSES / 64;
        (fits && turn.gap() > 0 && has_room((BYTES_PER_CLAUSE * clauses) as u64)).then_some(())?;
        let mean_price = total_price(&cliques) / cliques.len().max(1) as Weight;
        let reach = mean_price.saturating_mul((REACH + cliques.len() / CLIQUES_PER_CORE) as Weight);
        let body = move |yielder, first| solve(graph, &cliques, seed, yielder, first);
        Some(Self::Solving(Coroutine::new(body)?, reach))
    }
}

/// The coroutine's side, which the callbacks of the SAT solver share.
struct Link {
    yielder: Yielder<Request, Reply>,
    /// None once it is to end.
    request: Cell<Option<Request>>,
    reply: RefCell<Reply>,
}

impl Link {
    fn spend(&self, work: usize) -> bool {
        self.reply.borrow_mut().work += work;
        let is_spent = |(budget, _): Request| self.reply.borrow().work >= budget.max(TURN / 4);
        if self.request.get().is_some_and(is_spent) {
            self.request.set(self.yielder.suspend(self.reply.take()));
        }
        self.request.get().is_some()
    }
}

fn solve(
    graph: Arc<Graph>,
    cliques: &[Clique],
    seed: u64,
    yielder: Yielder<Request, Reply>,
    first: Request,
) {
    let link = Rc::new(Link {
        yielder,
        request: Some(first).into(),
        reply: RefCell::default(),
    });
    let shared = link.clone();
    let meter: Meter = Rc::new(move |work| shared.spend(work));
    let Some(mut oll) = Oll::new(&graph, cliques, seed, meter) else {
        return;
    };
    let mut best = 0;
    while let Some((_, cutoff)) = link.request.get().filter(|_| !oll.is_done()) {
        let found = oll.step(cutoff.max(best));
        let mut reply = link.reply.borrow_mut();
        if let Some(kept) = found {
            let is_met = |clique: &&Clique| clique.members.iter().any(|&v| kept[v as usize]);
            best = best.max(cliques.iter().filter(is_met).map(|met| met.price).sum());
            reply.work += 4 * kept.len();
            reply.solutions.push(kept);
        }
        (reply.bound, reply.is_done) = (Some(oll.bound()), oll.is_done());
    }
    link.yielder.suspend(link.reply.take());
}
