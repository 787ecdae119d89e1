use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;

use super::Oll;
use crate::exact;
use crate::problem::{Problem, Weight};
use crate::testing::{cliques_of, optimum, random_cover};
use crate::watch::Pace;

fn by_branching(problem: &Problem) -> Weight {
    let outcome = exact::branch(problem, -1, &mut Pace::unwatched());
    problem.worth(&outcome.kept.unwrap())
}

/// The solver is stopped at growing intervals, and is told of weights that it has not found.
fn check_cores(problem: &Problem, best: Weight, rng: &mut Rng) {
    let (left, period) = (Cell::new(1), Cell::new(1u64 << rng.u32(..12)));
    let go_on = move |_| {
        if left.get() == 0 {
            left.set(period.replace(period.get() * 3 / 2 + 1));
            return false;
        }
        left.replace(left.get() - 1) > 0
    };
    let mut cores = Oll::new(
        &problem.graph,
        &cliques_of(problem),
        rng.u64(..),
        Rc::new(go_on),
    )
    .unwrap();
    let mut beat = [0, 0, best - 1, best][rng.usize(..4)];
    while !cores.is_done() {
        if let Some(kept) = cores.step(beat) {
            assert!(problem.is_solution(&kept), "{problem:?}");
            beat = beat.max(problem.worth(&kept));
        }
        assert!(cores.bound() >= best, "{problem:?}");
    }
    assert_eq!((beat, cores.bound()), (best, best), "{problem:?}");
}

#[test]
fn cores_end_at_the_optimum_of_brute_force() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_cover(rng, 18);
        check_cores(&problem, optimum(&problem), rng);
    }
}

#[test]
fn cores_end_at_the_optimum_of_branching() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_cover(rng, 44);
        check_cores(&problem, by_branching(&problem), rng);
    }
}
