//! Each method alone against brute force, on seeded random problems.

use std::cell::Cell;
use std::time::Duration;

use fastrand::Rng;

use super::METHODS;
use super::branch_and_cut::BranchAndCut;
use super::fixing::Fixing;
use super::tiles::Tiles;
use crate::problem::{Problem, Weight};
use crate::solve::method::{Entry, Turn};
use crate::solve::testing::{only, options_with, run, stats_of, work};
use crate::solve::{Limits, Options, Outcome, Solver, Status};
use crate::testing::{
    for_mixed_problems, for_random_problems, pin_some, planted, scattered, weigh_some,
};
use crate::watch::Watch;

fn count(counter: &Cell<u32>, happened: bool) {
    counter.set(counter.get() + u32::from(happened));
}

fn reaching(weight: Weight, units: f64) -> Limits {
    Limits {
        target: Some(weight),
        ..work(units)
    }
}

/// Without credit for elimination, every node must be closed by a certificate.
fn bare_branch_and_cut() -> Options {
    let start = |turn: &mut Turn| Some(Box::new(BranchAndCut::new(turn, i64::MIN)) as _);
    options_with([Entry::new("branch_and_cut", start, 1.0, "")])
}

/// No other name has a solution or a bound to show, but the rules for the first ones.
fn is_due_to(outcome: &Outcome, name: &str) -> bool {
    let mut others = outcome
        .stats
        .iter()
        .filter(|row| ![name, "rules"].contains(&row.name));
    let own = stats_of(outcome, name);
    own.solutions + own.bounds > 0 && others.all(|row| row.solutions + row.bounds == 0)
}

#[test]
fn every_method_alone_keeps_the_optimum_between_weight_and_bound() {
    for_mixed_problems(200, 16, |problem, optimum, _| {
        for entry in METHODS {
            let outcome = run(problem, only(&[entry.name]), work(0.001));
            assert!(outcome.bound.weight >= optimum, "{problem:?}");
        }
    });
}

#[test]
fn each_exact_method_alone_proves_the_optimum() {
    let exact = ["branching", "elimination", "branch_and_cut", "maxsat"];
    let closed = [(); 5].map(|()| Cell::new(0));
    for_mixed_problems(150, 20, |problem, optimum, _| {
        let all = exact.map(|name| (name, only(&[name]))).into_iter();
        let all = all.chain([("branch_and_cut", bare_branch_and_cut())]);
        for ((name, options), closed) in all.zip(&closed) {
            let outcome = run(problem, options, work(0.3));
            let may_fail = match name {
                "branch_and_cut" => problem.total_weight() > 999,
                "maxsat" => !problem.is_vertex_cover() || !problem.pinned.is_empty(),
                _ => false,
            };
            assert!(outcome.bound.weight >= optimum, "{name} {problem:?}");
            assert!(
                outcome.status == Status::Optimal || may_fail,
                "{name} {problem:?}"
            );
            count(
                closed,
                outcome.status == Status::Optimal && is_due_to(&outcome, name),
            );
        }
    });
    assert!(closed.iter().all(|closed| closed.get() > 25), "{closed:?}");
}

/// These are too large for the root's bound, and the greedy solution is far from the best.
#[test]
fn branch_and_cut_agrees_with_branching_where_it_needs_a_tree() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = scattered(rng, 44, 170, 1 + seed as u32 % 3);
        problem.weights = (seed % 2 == 0).then(|| (0..44).map(|_| rng.i128(5..=9)).collect());
        if seed % 3 == 0 {
            pin_some(rng, &mut problem);
        }
        let best = run(&problem, only(&["branching"]), Limits::default()).weight;
        for options in [bare_branch_and_cut(), only(&["branch_and_cut"])] {
            let ours = run(&problem, options, Limits::default());
            assert_eq!(
                (ours.weight, ours.bound.weight),
                (best, best),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn annealing_alone_reaches_the_optimum() {
    let (gains, misses) = (Cell::new(0), Cell::new(0));
    for_random_problems(200, 20, |problem, optimum, _| {
        let outcome = run(problem, only(&["annealing"]), reaching(optimum, 0.2));
        count(&misses, outcome.weight < optimum);
        count(&gains, is_due_to(&outcome, "annealing"));
    });
    for_mixed_problems(300, 18, |problem, optimum, _| {
        let outcome = run(
            problem,
            only(&["annealing", "iterated"]),
            reaching(optimum, 0.02),
        );
        count(&misses, outcome.weight < optimum);
        count(&gains, stats_of(&outcome, "iterated").solutions > 0);
    });
    assert!(
        misses.get() < 20 && gains.get() > 50,
        "{misses:?} {gains:?}"
    );
}

#[test]
fn guided_annealing_reaches_the_optimum_with_the_linear_program_alone() {
    let (gains, misses) = (Cell::new(0), Cell::new(0));
    for_mixed_problems(300, 18, |problem, best, _| {
        let outcome = run(problem, only(&["lp", "guided"]), reaching(best, 0.03));
        count(&misses, outcome.weight < best);
        count(&gains, stats_of(&outcome, "guided").solutions > 0);
    });
    assert!(misses.get() < 8 && gains.get() > 30, "{misses:?} {gains:?}");
}

#[test]
fn what_is_left_after_fixing_has_the_optimum() {
    let restarts = Cell::new(0);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem: Problem = scattered(rng, 50, 200, seed as u32 % 3);
        // A few heavy vertices let the multipliers rule many light ones out, long before a proof.
        problem.weights = Some(
            (0..50)
                .map(|_| rng.i128(1 << 40..1 << 41) << rng.u32(..4))
                .collect(),
        );
        if seed % 4 == 0 {
            pin_some(rng, &mut problem);
        }
        let best = run(&problem, only(&["branching"]), Limits::default()).weight;
        let mut options = only(&["lp", "iterated"]);
        let eager = |_: &mut Turn| Some(Box::new(Fixing { least_share: 0.02 }) as _);
        options
            .methods
            .push((Entry::new("fixing", eager, 100.0, ""), 1.0));
        options.rules = (seed % 2 == 0).then(Vec::new);
        let mut solver = Solver::new(problem.clone(), options).unwrap();
        let outcome = solver.run(&work(0.05), &()).unwrap();
        assert!(problem.is_solution(&outcome.kept), "seed {seed}");
        assert!(
            outcome.weight <= best && best <= outcome.bound.weight,
            "seed {seed}"
        );
        let views = &solver.search.views;
        count(&restarts, views.ids().any(|id| views[id].is_replaced()));
    }
    assert!(restarts.get() >= 10, "{restarts:?}");
}

#[test]
fn each_other_local_search_alone_beats_the_greedy_solution() {
    let rng = &mut Rng::with_seed(0);
    let mut weighted = scattered(rng, 300, 500, 1);
    weighted.weights = Some((0..300).map(|_| rng.i128(1..=50)).collect());
    let cases = [
        ("ulsa", planted(rng, 20, 10, 2400)),
        ("iterated", weighted.clone()),
        ("tabu", scattered(rng, 200, 6000, 2)),
        ("neighborhoods", weighted),
    ];
    for (name, problem) in cases {
        let outcome = run(&problem, only(&[name]), work(0.1));
        assert!(
            stats_of(&outcome, name).solutions > 0 && is_due_to(&outcome, name),
            "{name}"
        );
    }
}

#[test]
fn tabu_search_alone_reaches_the_optimum_with_weights_and_pins() {
    let gains = Cell::new(0);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = scattered(rng, 40, 700, seed as u32 % 4);
        if rng.bool() {
            weigh_some(rng, &mut problem);
        }
        if seed % 5 == 0 {
            pin_some(rng, &mut problem);
        }
        let best = run(&problem, only(&["branching"]), Limits::default()).weight;
        let outcome = run(&problem, only(&["tabu"]), reaching(best, 0.1));
        assert!(
            outcome.weight == best || !problem.pinned.is_empty(),
            "seed {seed}"
        );
        count(&gains, is_due_to(&outcome, "tabu"));
    }
    assert!(gains.get() > 20, "{gains:?}");
}

#[test]
fn tiles_of_any_size_give_a_bound_that_holds() {
    let gains = Cell::new(0);
    for_mixed_problems(300, 18, |problem, best, rng| {
        let start = |turn: &mut Turn| Tiles::started(turn, 1 + turn.seed as usize % 40, 1.0);
        let mut options = options_with([Entry::new("tiles", start, 1.0, "").parallel()]);
        (options.seed, options.threads) = (rng.u64(..), Some(2));
        let outcome = run(problem, options, work(0.004));
        assert!(outcome.bound.weight >= best, "{problem:?}");
        count(&gains, is_due_to(&outcome, "tiles"));
    });
    assert!(gains.get() > 100, "{gains:?}");
}

#[test]
fn a_reduction_that_is_cut_short_goes_on_as_a_method() {
    let rng = &mut Rng::with_seed(0);
    let mut problem = scattered(rng, 4000, 9000, 0);
    problem.weights = Some((0..4000).map(|_| rng.i128(1..=200)).collect());
    let mut options = only(&["rules"]);
    options.rules = None;
    let mut solver = Solver::new(problem, options).unwrap();
    // Only the plan has a time limit, so the first step gets next to no work.
    let hurried = Limits {
        time: Some(Duration::ZERO),
        ..Limits::default()
    };
    solver.step(&hurried, &Watch::unlimited()).unwrap();
    let first = solver.standing().1;
    let outcome = solver.run(&Limits::default(), &()).unwrap();
    assert!(outcome.bound.weight < first && stats_of(&outcome, "rules").bounds == 2);
}

#[test]
fn each_other_bound_alone_is_the_one_that_counts() {
    let problem = planted(&mut Rng::with_seed(0), 30, 4, 60);
    for name in ["packing", "lp", "minibuckets"] {
        let outcome = run(&problem, only(&[name]), work(0.1));
        assert!((30..40).contains(&outcome.bound.weight), "{name}");
        assert!(
            outcome.bound.method == name && is_due_to(&outcome, name),
            "{name}"
        );
    }
}
