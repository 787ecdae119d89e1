use fastrand::Rng;

use super::*;
use crate::graph::{Graph, Vertex};
use crate::problem::Capacities;
use crate::testing::{
    for_random_problems, graph_of, optimum, pin_some, problem_of, random_problem, weigh_some,
};

fn check_exact(problem: &Problem, optimum: Weight) {
    for beat in [optimum.min(0), optimum - 1, optimum] {
        let outcome = branch(problem, beat, &mut Pace::unwatched());
        assert!(outcome.finished);
        assert_eq!(
            outcome.kept.as_deref().map(|kept| problem.worth(kept)),
            (beat < optimum).then_some(optimum),
            "{problem:?}"
        );
        assert!(
            outcome.kept.is_none_or(|kept| problem.is_solution(&kept)),
            "{problem:?}"
        );
    }
}

#[test]
fn branch_and_bound_finds_the_optimum() {
    for_random_problems(10_000, 14, |problem, optimum, _| {
        check_exact(problem, optimum)
    });
    for_random_problems(600, 24, |problem, optimum, _| check_exact(problem, optimum));
}

/// The conflicts between cliques only start to matter at this size.
#[test]
fn branch_and_bound_finds_larger_independent_sets() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let edges: Vec<_> = (0..rng.u32(110..400))
            .map(|_| [rng.u32(..44), rng.u32(..44)])
            .collect();
        let problem = problem_of(&edges, vec![0; 44]);
        check_exact(&problem, optimum(&problem));
    }
}

#[test]
fn branch_and_bound_works_at_every_width() {
    let mut rng = Rng::with_seed(0);
    for (n, cover) in [100, 200, 400, 900]
        .into_iter()
        .flat_map(|n| [(n, true), (n.min(480), false)])
    {
        let (mut edges, mut capacities, mut best) = (Vec::new(), Vec::new(), 0);
        while capacities.len() < n {
            let mut piece = random_problem(&mut rng, 12);
            if cover {
                piece = Problem::new(piece.graph, Capacities::Same(0));
            }
            edges.extend(
                piece
                    .graph
                    .edges()
                    .map(|edge| edge.map(|v| v + capacities.len() as u32)),
            );
            capacities.extend(piece.graph.vertices().map(|v| piece.capacity(v)));
            best += optimum(&piece);
        }
        check_exact(&problem_of(&edges, capacities), best);
    }
}

#[test]
fn a_stopped_branch_and_bound_claims_no_proof() {
    let mut rng = Rng::with_seed(0);
    let edges: Vec<_> = (0..2000)
        .map(|_| [rng.u32(..300), rng.u32(..300)])
        .collect();
    for capacity in 0..3 {
        let problem = problem_of(&edges, vec![capacity; 300]);
        let outcome = branch(&problem, 0, &mut Pace::unwatched().asking(&mut || false));
        assert!(!outcome.finished);
        assert!(outcome.kept.is_none_or(|kept| problem.is_solution(&kept)));
    }
}

#[test]
fn both_methods_find_the_optimum_beside_pins() {
    for_random_problems(5_000, 14, |problem, _, rng| {
        let mut problem = problem.clone();
        pin_some(rng, &mut problem);
        let best = optimum(&problem);
        check_exact(&problem, best);
        let order = narrow_order(&problem, 1 << 40, &mut 0).unwrap();
        let kept = sweep(&problem, &order, 1 << 24, &mut 0).unwrap();
        assert!(problem.is_solution(&kept), "{problem:?}");
        assert_eq!(problem.worth(&kept), best, "{problem:?}");
    });
}

#[test]
fn branch_and_bound_finds_the_weighted_optimum() {
    for (count, most) in [(20_000, 12), (1_000, 22)] {
        for_random_problems(count, most, |problem, _, rng| {
            let mut problem = problem.clone();
            weigh_some(rng, &mut problem);
            if rng.bool() {
                pin_some(rng, &mut problem);
            }
            if let (Some(weights), Some(&v)) = (&mut problem.weights, problem.pinned.first()) {
                weights[v as usize] *= rng.i128(-1..=1);
            }
            check_exact(&problem, optimum(&problem));
        });
    }
}

#[test]
fn elimination_finds_the_optimum() {
    for (count, most) in [(6_000, 12), (300, 18)] {
        for_random_problems(count, most, |problem, _, rng| {
            let mut problem = problem.clone();
            if rng.bool() {
                weigh_some(rng, &mut problem);
            }
            if rng.bool() {
                pin_some(rng, &mut problem);
            }
            if let Some(weights) = &mut problem.weights {
                weights[0] *= rng.i128(-1..=1);
            }
            let kept = eliminate(&problem, usize::MAX, &mut Pace::unwatched()).unwrap();
            assert!(problem.is_solution(&kept), "{problem:?}");
            assert_eq!(problem.worth(&kept), optimum(&problem), "{problem:?}");
        });
    }
}

/// Hubs on a band, and cliques so large that a state takes several words.
#[test]
fn elimination_agrees_with_branching_on_hubs_and_wide_cliques() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (n, reach, most) =
            [(50, 3, 3), (60, 40, 1), (170, 140, 0), (50, 2, 9)][seed as usize % 4];
        let mut edges: Vec<_> = (0..n).map(|v| [v, rng.u32(..3)]).collect();
        for v in 0..n {
            let near = (v + 1..n.min(v + reach + 1)).filter(|_| rng.u32(..reach + 2) > 0);
            edges.extend(near.map(|u| [u, v]));
        }
        let mut problem = problem_of(&edges, (0..n).map(|_| rng.u32(..=most)).collect());
        weigh_some(&mut rng, &mut problem);
        let kept = eliminate(&problem, usize::MAX, &mut Pace::unwatched()).unwrap();
        assert!(problem.is_solution(&kept));
        let better = branch(&problem, problem.worth(&kept), &mut Pace::unwatched());
        assert!(better.finished && better.kept.is_none(), "{problem:?}");
    }
}

#[test]
fn elimination_keeps_to_its_budget_on_a_wide_problem() {
    let mut rng = Rng::with_seed(0);
    let edges: Vec<_> = (0..5000)
        .map(|_| [rng.u32(..1000), rng.u32(..1000)])
        .collect();
    let (problem, pace) = (problem_of(&edges, vec![1; 1000]), &mut Pace::unwatched());
    assert!(eliminate(&problem, 1 << 30, pace).is_err());
    assert!(pace.spent() < 1 << 21, "{}", pace.spent());
}

/// A few random edges with all their images under a rotation of rings, and shuffled.
fn symmetric_graph(rng: &mut Rng, most: u32) -> Graph {
    let ring = rng.u32(2..=most);
    let n = ring * rng.u32(1..=most / ring);
    let mut names: Vec<Vertex> = (0..n).collect();
    rng.shuffle(&mut names);
    let turned = |v: u32, by: u32| names[(v / ring * ring + (v + by) % ring) as usize];
    let mut edges = Vec::new();
    for _ in 0..rng.u32(..=n * n / ring) {
        let ends = [rng.u32(..n), rng.u32(..n)];
        edges.extend((0..ring).map(|by| ends.map(|v| turned(v, by))));
    }
    graph_of(n as usize, &edges)
}

#[test]
fn a_forest_finds_the_optimum_by_orbits_and_on_several_lanes() {
    let (mut rng, mut by_orbits) = (Rng::with_seed(5), 0);
    for round in 0..2200 {
        let graph = symmetric_graph(&mut rng, if round < 2000 { 16 } else { 36 });
        let mut problem = Problem::new(graph, Capacities::Same(rng.u32(..4)));
        // One vertex that differs leaves only a part of the symmetry.
        let first_differs = problem.graph.vertices().map(|v| if v == 0 { 3 } else { 2 });
        match rng.u8(..6) {
            0 => problem.weights = Some(first_differs.map(Weight::from).collect()),
            1 => problem.capacities = Capacities::Each(first_differs.map(|c| c - 2).collect()),
            2 => problem.pinned = vec![0],
            _ => {}
        }
        let (problem, pace) = (&std::sync::Arc::new(problem), &mut Pace::unwatched());
        let optimum = match round < 2000 {
            true => optimum(problem),
            false => problem.worth(&branch(problem, -1, pace).kept.unwrap()),
        };
        let (mut forest, mut best) = (Forest::new(problem), [-1, optimum - 1][round % 2]);
        by_orbits += usize::from(rng.u8(..4) > 0 && forest.try_orbits(pace).unwrap());
        while !forest.is_finished() {
            let run = |lanes: &mut [Lane]| lanes.iter_mut().for_each(Lane::run);
            (forest.advance(best, rng.usize(1..300), rng.usize(1..4), pace, run)).unwrap();
            if let Some(kept) = forest.take_best() {
                assert!(problem.is_solution(&kept) && problem.worth(&kept) > best);
                best = problem.worth(&kept);
            }
            assert!(forest.limit() >= optimum, "{problem:?}");
        }
        assert_eq!((best, forest.limit()), (optimum, optimum), "{problem:?}");
    }
    assert!(by_orbits > 1000, "{by_orbits}");
}

#[test]
fn vertices_that_refinement_cannot_tell_apart_are_not_alike() {
    // A hexagon beside two triangles.
    let next = |v: u32| {
        if v < 6 {
            (v + 1) % 6
        } else {
            v / 3 * 3 + (v + 1) % 3
        }
    };
    let edges: Vec<_> = (0..12).map(|v| [v, next(v)]).collect();
    let orbits = |pins| {
        let mut problem = problem_of(&edges, vec![0; 12]);
        problem.pinned = (0..pins).collect();
        symmetry::orbits(&problem, &mut Pace::unwatched())
    };
    assert_eq!(orbits(0).unwrap(), [0, 0, 0, 0, 0, 0, 6, 6, 6, 6, 6, 6]);
    assert_eq!(orbits(1).unwrap(), [0, 1, 2, 3, 2, 1, 6, 6, 6, 6, 6, 6]);
}
