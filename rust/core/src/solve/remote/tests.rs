use std::sync::Arc;

use fastrand::Rng;

use super::{Coordinator, Order, Task};
use crate::exact::branch;
use crate::problem::{Problem, Weight};
use crate::solve::testing::only;
use crate::solve::{Limits, Solver};
use crate::testing::{for_mixed_problems, scattered, weigh_some};
use crate::watch::{Pace, Watch};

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
    for_mixed_problems(500, 18, |problem, optimum, rng| {
        _ = check(problem, optimum, rng)
    });
}

/// Problems that brute force can take end in their first task.
#[test]
fn a_tree_that_travels_finds_what_one_that_stays_does() {
    let mut resumed = 0;
    for seed in 0..24 {
        let (rng, d) = (&mut Rng::with_seed(seed), seed as u32 % 3);
        let size = [90, 48, 40][d as usize];
        let mut problem = scattered(rng, size, 4 * size as usize, d);
        if seed % 2 == 1 {
            weigh_some(rng, &mut problem);
        }
        let kept = branch(&problem, Weight::MIN / 4, &mut Pace::unwatched()).kept;
        resumed += check(&problem, problem.worth(&kept.unwrap()), rng);
    }
    assert!(resumed > 300, "{resumed}");
}
