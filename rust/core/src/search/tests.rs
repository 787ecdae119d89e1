//! Each search and bound against brute force, on seeded random problems.

use std::cell::Cell;
use std::time::Duration;

use fastrand::Rng;

use super::bound::Merging;
use super::bound::lp::{Linear, Proving};
use super::branching::Branching;
use super::cliques::covering_cliques;
use super::eliminating::Eliminating;
use super::local::{Cooling, Guiding, Peeling, Weighting};
use super::merge::merge;
use super::method::Turn;
use super::methods::{METHODS, Start};
use super::moves::{filled, greedy};
use super::*;
use crate::problem::{Problem, Weight};
use crate::testing::{for_random_problems, optimum, pin_some, problem_of, weigh_some};
use crate::watch::Watch;

/// As `for_random_problems`, and half of them have weights and a third have pins.
pub(super) fn for_mixed_problems(
    count: u64,
    most: u32,
    check: impl Fn(&Problem, Weight, &mut Rng),
) {
    for_random_problems(count, most, |problem, _, rng| {
        let mut problem = problem.clone();
        if rng.bool() {
            weigh_some(rng, &mut problem);
        }
        if rng.u32(..3) == 0 {
            pin_some(rng, &mut problem);
        }
        check(&problem, optimum(&problem), rng);
    });
}

pub(super) fn part_of(problem: &Problem) -> Part {
    Part::new(problem.graph.vertices().collect(), problem.clone())
}

/// The part after one method alone has had `turns`, or has reached the size `enough`.
fn alone(start: Start, problem: &Problem, turns: usize, enough: Weight) -> Part {
    let part = part_of(problem);
    let watch = Watch::unlimited();
    let mut turn = Turn::new(&part, &watch);
    if let Some(mut method) = part.is_open().then(|| start(&part, &mut turn)).flatten() {
        // A local search is asked to go on even when it would give up.
        let is_stubborn = enough < Weight::MAX;
        let _ = (0..turns).all(|_| {
            (method.advance(&mut turn) || is_stubborn) && part.size() < enough && part.is_open()
        });
    }
    assert!(problem.is_solution(&part.kept()), "{problem:?}");
    assert_eq!(problem.worth(&part.kept()), part.size(), "{problem:?}");
    part
}

#[test]
fn every_method_alone_keeps_the_optimum_between_size_and_limit() {
    for_mixed_problems(300, 16, |problem, optimum, _| {
        for entry in METHODS {
            let part = alone(entry.start, problem, 3, Weight::MAX);
            assert!(part.limit() >= optimum, "{problem:?}");
        }
    });
}

#[test]
fn merging_ends_at_the_optimum() {
    for_mixed_problems(3_000, 18, |problem, optimum, _| {
        let part = alone(Merging::start, problem, usize::MAX, Weight::MAX);
        // A block that is a whole component is never merged, and so never solved.
        let is_exact = problem.is_unit() || problem.pinned.is_empty() && problem.is_vertex_cover();
        assert!(part.limit() >= optimum, "{problem:?}");
        assert!(part.limit() == optimum || !is_exact, "{problem:?}");
    });
}

#[test]
fn elimination_and_branch_and_cut_each_prove_the_optimum() {
    // Without credit for elimination, every node must be closed by a certificate.
    let bare: Start = |part, _| Some(Box::new(Proving::new(part, i64::MIN)));
    for_mixed_problems(150, 20, |problem, optimum, _| {
        for start in [Eliminating::start, Proving::start, bare] {
            let part = alone(start, problem, 3_000, Weight::MAX);
            assert!(part.limit() >= optimum, "{problem:?}");
            assert!(
                !part.is_open() || problem.total_weight() > 999,
                "{problem:?}"
            );
        }
    });
}

/// These are too large for the root's bound, and the greedy solution is far from the best.
#[test]
fn branch_and_cut_agrees_with_branching_where_it_needs_a_tree() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let edges: Vec<_> = (0..170).map(|_| [rng.u32(..44), rng.u32(..44)]).collect();
        let mut problem = problem_of(&edges, (0..44).map(|_| rng.u32(1..=3)).collect());
        problem.weights = (seed % 2 == 0).then(|| (0..44).map(|_| rng.i128(5..=9)).collect());
        if seed % 3 == 0 {
            pin_some(rng, &mut problem);
        }
        let bare: Start = |part, _| Some(Box::new(Proving::new(part, i64::MIN)));
        let best = alone(Branching::start, &problem, usize::MAX, Weight::MAX).size();
        for start in [bare, Proving::start] {
            let ours = alone(start, &problem, usize::MAX, Weight::MAX);
            assert_eq!((ours.size(), ours.limit()), (best, best), "seed {seed}");
        }
    }
}

#[test]
fn each_local_search_reaches_the_optimum() {
    for_random_problems(200, 20, |problem, optimum, _| {
        let reaches = |start| alone(start, problem, 200, optimum).size() == optimum;
        assert!(reaches(Cooling::start), "{problem:?}");
        assert!(
            !problem.is_vertex_cover() || reaches(Weighting::start),
            "{problem:?}"
        );
    });
}

#[test]
fn annealing_with_weights_and_pins_mostly_reaches_the_optimum() {
    let misses = Cell::new(0);
    for_mixed_problems(300, 18, |problem, optimum, _| {
        let part = alone(Cooling::start, problem, 20, optimum);
        misses.set(misses.get() + u32::from(part.size() < optimum));
    });
    assert!(misses.get() < 20, "{misses:?}");
}

#[test]
fn guided_annealing_and_what_is_in_doubt_keep_the_optimum() {
    let (misses, smaller) = (Cell::new(0), Cell::new(0));
    for_mixed_problems(300, 18, |problem, best, _| {
        let part = alone(Linear::start, problem, 40, Weight::MAX);
        let watch = Watch::unlimited();
        let mut turn = Turn::new(&part, &watch);
        let mut guiding = Guiding::start(&part, &mut turn).unwrap();
        for _ in 0..6 {
            let doubt = part.in_doubt();
            assert!(doubt.problem.is_solution(&doubt.kept), "{problem:?}");
            assert_eq!(optimum(&doubt.problem), best, "{problem:?}");
            smaller.set(smaller.get() + u32::from(doubt.kept.len() < part.vertices.len()));
            guiding.advance(&mut turn);
        }
        assert!(problem.is_solution(&part.kept()), "{problem:?}");
        misses.set(misses.get() + u32::from(part.size() < best));
    });
    assert!(
        misses.get() < 5 && smaller.get() > 100,
        "{misses:?} {smaller:?}"
    );
}

#[test]
fn peeling_gives_solutions_and_beats_greedy() {
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let edges: Vec<_> = (0..3000)
            .map(|_| [rng.u32(..1200), rng.u32(..1200)])
            .collect();
        let problem = problem_of(&edges, vec![0; 1200]);
        let part = alone(Peeling::start, &problem, usize::MAX, Weight::MAX);
        assert!(part.size() > problem.worth(&greedy(&problem)));
    }
}

#[test]
fn a_merge_is_a_solution_and_no_worse_than_either_side() {
    for_mixed_problems(3_000, 16, |problem, _, rng| {
        let n = problem.num_vertices() as u32;
        let [mut best, other] =
            [(); 2].map(|()| filled(problem, (0..n).map(|_| rng.u32(..n))).solution());
        let before = problem.worth(&best);
        let gain = merge(problem, &mut best, &other);
        assert!(problem.is_solution(&best));
        assert_eq!(problem.worth(&best), before + gain);
        assert!(problem.worth(&best) >= problem.worth(&other));
    });
}

#[test]
fn covering_cliques_are_cliques_and_hold_every_edge() {
    for_random_problems(500, 16, |problem, _, _| {
        let mut edges = Vec::new();
        for clique in covering_cliques(problem, &Watch::unlimited()).unwrap() {
            let pairs = clique
                .iter()
                .flat_map(|&u| clique.iter().map(move |&v| [u, v]));
            edges.extend(pairs.filter(|[u, v]| u < v));
        }
        edges.sort_unstable();
        edges.dedup();
        assert_eq!(edges, problem.graph.edges().collect::<Vec<_>>());
    });
}

#[test]
fn the_integer_program_admits_only_solutions_and_an_equal_of_each() {
    let meets = |program: &Program, kept: &[bool]| {
        let mut terms = program.columns.iter().zip(&program.values);
        let mut rows = program.lengths.iter().zip(&program.upper);
        rows.all(|(&length, &upper)| {
            let row = terms.by_ref().take(length as usize);
            let sum: i32 = row.map(|(&v, a)| a * i32::from(kept[v as usize])).sum();
            sum <= upper as i32
        })
    };
    for_mixed_problems(1_500, 9, |problem, _, _| {
        let n = problem.num_vertices();
        let build = |kept: &[bool]| integer_program(problem, kept, &Watch::unlimited()).unwrap();
        let program = build(&greedy(problem));
        for set in 0..1u32 << n {
            let kept: Vec<bool> = (0..n).map(|v| set >> v & 1 == 1).collect();
            if problem.is_solution(&kept) {
                let start = build(&kept).start;
                assert!(meets(&program, &start), "{problem:?} {kept:?}");
                assert!(
                    problem.is_solution(&start) && problem.worth(&start) >= problem.worth(&kept)
                );
            } else if problem.pinned.iter().all(|&v| kept[v as usize]) {
                assert!(!meets(&program, &kept), "{problem:?} {kept:?}");
            }
        }
    });
}

#[test]
fn the_portfolio_proves_the_optimum_and_is_valid_when_out_of_time() {
    for_mixed_problems(2_000, 20, |problem, _, rng| {
        let mut problem = problem.clone();
        for weight in problem.weights.iter_mut().flatten() {
            if rng.u32(..8) == 0 {
                *weight *= rng.i128(-1..=0);
            }
        }
        let (problem, optimum) = (&problem, optimum(&problem));
        let search = Search::new(problem);
        let limit = || search.parts().iter().map(Part::limit).sum::<Weight>();
        search.run(true, &Watch::new(Some(Duration::ZERO), None));
        assert!(problem.is_solution(&search.kept()) && limit() >= optimum);
        search.run(true, &Watch::unlimited());
        assert!(problem.is_solution(&search.kept()));
        assert_eq!((problem.worth(&search.kept()), limit()), (optimum, optimum));
    });
}
