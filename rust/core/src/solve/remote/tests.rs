use std::sync::Arc;

use fastrand::Rng;

use super::{Coordinator, Order, Task};
use crate::problem::{Problem, Weight};
use crate::solve::testing::only;
use crate::solve::{Limits, Solver};
use crate::testing::for_mixed_problems;
use crate::watch::Watch;

/// Tasks end in any order, and one in four is lost. Returns how many went on with a subproblem.
fn check(problem: &Problem, optimum: Weight, rng: &mut Rng) -> usize {
    let (mut options, watch) = (only(&["branching"]), Watch::unlimited());
    options.rules = Some(Vec::new());
    let mut solver = Solver::new(problem.clone(), options.clone()).unwrap();
    solver.step(&Limits::default(), &watch).unwrap();
    options.set("branching", 0.0).unwrap();
    let (mut coordinator, mut out, mut resumed) = (Coordinator::default(), Vec::<Order>::new(), 0);
    while solver.standing() != (optimum, optimum) {
        assert!(solver.standing().1 >= optimum);
        out.extend(coordinator.orders(&solver, f64::INFINITY));
        let Order {
            ticket,
            component,
            task,
            ..
        } = out.swap_remove(rng.usize(..out.len()));
        if rng.usize(..4) == 0 {
            coordinator.give_back(ticket);
            continue;
        }
        let problem = solver.task(component).unwrap().problem.clone();
        let answer = match task {
            Task::Branching(task) => {
                resumed += task.subproblems.len();
                task.run(&Arc::new(problem), &watch).unwrap()
            }
            Task::Searching(task, _) => {
                let mut own = Solver::new(problem, options.clone()).unwrap();
                task.run(&mut own, &watch).unwrap()
            }
        };
        let settled = coordinator.settle(&mut solver, ticket, rng.u64(..5), component, answer);
        assert_eq!(settled, Ok(true));
    }
    resumed
}

#[test]
fn lost_and_late_tasks_leave_the_optimum_and_the_bound_right() {
    let resumed = std::cell::Cell::new(0);
    for_mixed_problems(3000, 18, |problem, optimum, rng| {
        resumed.set(resumed.get() + check(problem, optimum, rng));
    });
    assert!(resumed.get() > 300, "{resumed:?}");
}
