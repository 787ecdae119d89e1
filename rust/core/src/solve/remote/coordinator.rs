//! Gives out the tasks for the open components of a solver, and brings their answers back to it.
//!
//! It needs no list of the workers. It counts those that have answered and keeps more tasks out
//! than that, so the count grows until all are busy. Nothing here reads the time.

use std::collections::BTreeMap;

use super::frontier::Frontier;
use super::worker::{Answer, Branching, Searching};
use crate::budgets::branching::WIDE_GAP;
use crate::budgets::remote::*;
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::solve::methods::suits_branching;
use crate::solve::{Contradiction, Solver};

/// The name of the workers in the statistics.
const ENGINE: &str = "executor";

pub enum Task {
    Branching(Branching),
    /// A solver cannot move, and a task cannot pick its worker. So a worker that holds one for any
    /// of the components in the list goes on with that instead.
    Searching(Searching, Vec<usize>),
}

pub struct Order {
    pub ticket: u64,
    pub component: usize,
    pub task: Task,
    /// Whether it is likely to reach a worker that lacks the component's problem.
    pub brings_problem: bool,
}

#[derive(Default)]
struct Account {
    frontier: Option<Frontier>,
    /// The work of its tree and of all other methods, with that of the tasks that are out.
    tree_work: f64,
    search_work: f64,
    /// Whether the other methods have nothing left to try.
    is_spent: bool,
    /// The tasks that are out, the most that were, and those that a worker could not begin.
    out: usize,
    most_out: usize,
    missed: usize,
}

struct Ticket {
    component: usize,
    is_tree: bool,
    work: f64,
}

#[derive(Default)]
pub struct Coordinator {
    accounts: BTreeMap<usize, Account>,
    out: BTreeMap<u64, Ticket>,
    tickets: u64,
    /// For each worker, the number of its last answer among all.
    workers: BTreeMap<u64, usize>,
    answers: usize,
    /// Whether trees that will soon end hold all that is open.
    is_near: bool,
}

impl Account {
    /// The work that its tree should get for each unit of the other methods'.
    fn ratio(&self, solver: &Solver, id: usize, workers: usize, seconds: f64) -> f64 {
        let Some(frontier) = &self.frontier else {
            return 0.0;
        };
        let views = &solver.search.views;
        let (cutoff, bound) = (views.cutoff(id) as f64, views[id].bound.weight as f64);
        let is_alone = bound - cutoff > WIDE_GAP * cutoff.abs();
        let near = NEAR_TREE_RATIO * workers as f64 * if is_alone { WIDE_GAP_FACTOR } else { 1.0 };
        // The estimate is seldom too high by more than half.
        let is_in_time = frontier.work_left() < 2.0 * seconds * workers as f64;
        (f64::from(is_in_time) * near * frontier.nearness(workers)).max(LEAST_TREE_RATIO)
    }
}

impl Coordinator {
    pub fn num_workers(&self) -> usize {
        self.workers.len().max(1)
    }

    /// Whether the last orders went to trees that will soon end, so that nothing else needs work.
    pub fn is_near(&self) -> bool {
        self.is_near
    }

    /// The tasks to send now, with `seconds` to go. Each must be settled or given back in the end.
    pub fn orders(&mut self, solver: &Solver, seconds: f64) -> Vec<Order> {
        let workers = self.num_workers();
        self.open_accounts(solver);
        let rated =
            |(&id, account): (_, &Account)| (id, account.ratio(solver, id, workers, seconds));
        let mut ready: Vec<_> = self.accounts.iter().map(rated).collect();
        let near = NEAR_TREE_RATIO * workers as f64;
        self.is_near = ready.iter().all(|&(_, ratio)| ratio >= near);
        let mut orders = Vec::new();
        while self.out.len() < TASKS_PER_WORKER * workers.max(2) {
            let served = |&at: &usize| {
                let account = &self.accounts[&ready[at].0];
                (
                    account.out,
                    (account.tree_work + account.search_work).to_bits(),
                )
            };
            let Some(at) = (0..ready.len()).min_by_key(served) else {
                break;
            };
            match self.order(solver, ready[at].0, ready[at].1) {
                Some(order) => orders.push(order),
                None => _ = ready.swap_remove(at),
            }
        }
        orders
    }

    /// A tree that will soon end goes on in place of what further rules have left of its component.
    fn open_accounts(&mut self, solver: &Solver) {
        let (views, workers) = (&solver.search.views, self.num_workers());
        let is_near = |frontier: &Frontier| frontier.nearness(workers) == 1.0;
        self.accounts.retain(|&id, account| {
            views.is_active(id)
                || views.is_open(id) && account.frontier.as_ref().is_some_and(is_near)
        });
        let has_replaced = self.accounts.keys().any(|&id| views[id].is_replaced());
        let is_on = solver.search.options.runs("branching");
        for id in solver
            .open_components()
            .into_iter()
            .filter(|_| !has_replaced)
        {
            let has_tree = is_on && suits_branching(&views[id].problem);
            self.accounts.entry(id).or_insert_with(|| Account {
                frontier: has_tree.then(|| Frontier::new(views[id].bound.weight)),
                ..Account::default()
            });
        }
    }

    fn order(&mut self, solver: &Solver, component: usize, ratio: f64) -> Option<Order> {
        let (views, workers, ticket) = (&solver.search.views, self.num_workers(), self.tickets);
        let cutoff = views.cutoff(component);
        let account = self.accounts.get_mut(&component)?;
        let slice = account
            .search_work
            .clamp(SEARCH_SLICES[0], SEARCH_SLICES[1]);
        let is_due = ratio * (account.search_work + slice) < account.tree_work;
        let frontier = (account.frontier.as_mut())
            .filter(|frontier| frontier.has_waiting() && (account.is_spent || !is_due));
        let (task, work) = if let Some(frontier) = frontier {
            let task = frontier.take(ticket, cutoff, workers)?;
            let work = task.work;
            account.tree_work += work;
            (Task::Branching(task), work)
        } else if !account.is_spent && (is_due || ratio < 1.0) {
            let is_first = account.search_work == 0.0;
            account.search_work += slice;
            let task = Searching {
                kept: Some(views[component].best.kept.to_vec()),
                cutoff: Some(cutoff),
                work: slice,
            };
            let wanted = self
                .accounts
                .iter()
                .filter(|(_, it)| !is_first && !it.is_spent);
            (
                Task::Searching(task, wanted.map(|(&id, _)| id).collect()),
                slice,
            )
        } else {
            return None;
        };
        let account = self.accounts.get_mut(&component)?;
        account.out += 1;
        let brings_problem = account.out > account.most_out || account.missed > 0;
        account.most_out = account.most_out.max(account.out);
        account.missed = account.missed.saturating_sub(1);
        let is_tree = matches!(task, Task::Branching(_));
        self.out.insert(
            ticket,
            Ticket {
                component,
                is_tree,
                work,
            },
        );
        self.tickets += 1;
        Some(Order {
            ticket,
            component,
            task,
            brings_problem,
        })
    }

    /// Takes the ticket's work off its account.
    fn redeem(&mut self, ticket: u64) -> Option<Ticket> {
        let found = self.out.remove(&ticket)?;
        if let Some(account) = self.accounts.get_mut(&found.component) {
            account.out -= 1;
            let work = if found.is_tree {
                &mut account.tree_work
            } else {
                &mut account.search_work
            };
            *work = (*work - found.work).max(0.0);
        }
        Some(found)
    }

    /// For a task that was lost, or whose worker lacked the problem. Its subproblems wait again.
    pub fn give_back(&mut self, ticket: u64) {
        if let Some(found) = self.redeem(ticket)
            && let Some(account) = self.accounts.get_mut(&found.component)
        {
            account.missed += 1;
            account
                .frontier
                .iter_mut()
                .for_each(|frontier| frontier.give_back(ticket));
        }
    }

    /// Takes the answer of `worker` about the component `id`. Returns false, and takes nothing, if
    /// its set is no solution.
    pub fn settle(
        &mut self,
        solver: &mut Solver,
        ticket: u64,
        worker: u64,
        id: usize,
        answer: Answer,
    ) -> Result<bool, Contradiction> {
        if let Some(kept) = &answer.kept
            && !solver.offer(id, kept, ENGINE)?
        {
            return Ok(false);
        }
        let Some(found) = self.redeem(ticket) else {
            return Ok(true);
        };
        self.hear(worker);
        solver.search.stats.of(ENGINE).work += answer.work;
        solver.search.scheduler.work += (answer.work * WORK_PER_SECOND) as usize;
        let account = self.accounts.get_mut(&id);
        if !found.is_tree {
            if let Some(account) = account {
                account.search_work += answer.work;
                account.is_spent |= answer.done > 0.0;
            }
            solver.claim(id, answer.limit, ENGINE)?;
        } else if let Some(account) = account
            && let Some(frontier) = &mut account.frontier
        {
            account.tree_work += answer.work;
            frontier.settle(ticket, answer);
            solver.claim(id, frontier.limit(), ENGINE)?;
        }
        Ok(true)
    }

    fn hear(&mut self, worker: u64) {
        self.answers += 1;
        self.workers.insert(worker, self.answers);
        let since = (self.answers).saturating_sub(SILENT_ROUNDS * self.workers.len());
        self.workers.retain(|_, last| *last > since);
    }
}
