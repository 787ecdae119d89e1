//! Each search and bound against brute force, on seeded random problems.

use std::time::Duration;

use fastrand::Rng;

use super::bound::{Merging, pack};
use super::cliques::covering_cliques;
use super::local::{Cooling, Peeling, Weighting, greedy, merge};
use super::*;
use crate::graph::{Graph, Vertex};
use crate::watch::Watch;

fn problem_of(edges: &[[Vertex; 2]], capacities: Vec<u32>) -> Problem {
    let (graph, _) = Graph::from_edges(capacities.len(), edges, &Watch::unlimited()).unwrap();
    Problem::new(graph, capacities)
}

/// Sparse to dense, with planted cliques, and with equal or mixed capacities of 0 to 4.
fn random_problem(rng: &mut Rng, n: u32) -> Problem {
    let density = rng.f64().powi(2).max(1.5 / f64::from(n));
    let pairs = (0..n).flat_map(|u| (0..u).map(move |v| [u, v]));
    let groups: Vec<u32> = (0..n).map(|_| rng.u32(..n.div_ceil(4))).collect();
    let planted = rng.bool();
    let joined = |&[u, v]: &[u32; 2]| {
        planted && groups[u as usize] == groups[v as usize] || rng.f64() < density
    };
    let edges: Vec<_> = pairs.filter(joined).collect();
    let most = rng.u32(..7).saturating_sub(2);
    let least = if rng.bool() { most } else { 0 };
    problem_of(&edges, (0..n).map(|_| rng.u32(least..=most)).collect())
}

/// Tries every solution, one vertex at a time.
fn brute_force(problem: &Problem) -> usize {
    fn extend(rows: &[(u64, u32)], kept: u64, next: usize, best: &mut u32) {
        *best = kept.count_ones().max(*best);
        for v in next..rows.len() {
            let with_v = kept | 1 << v;
            let fits =
                |u: usize| with_v >> u & 1 == 0 || (rows[u].0 & with_v).count_ones() <= rows[u].1;
            if kept.count_ones() + (rows.len() - v) as u32 > *best && (0..=v).all(fits) {
                extend(rows, with_v, v + 1, best);
            }
        }
    }
    let row = |v| problem.graph.neighbors(v).iter().map(|&u| 1u64 << u).sum();
    let rows: Vec<_> = problem
        .graph
        .vertices()
        .map(|v| (row(v), problem.capacity(v)))
        .collect();
    let mut best = 0;
    extend(&rows, 0, 0, &mut best);
    best as usize
}

fn for_random_problems(count: u64, max_vertices: u32, check: impl Fn(&Problem, usize, &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(1..=max_vertices);
        let problem = random_problem(&mut rng, n);
        check(&problem, brute_force(&problem), &mut rng);
    }
}

fn check_exact(problem: &Problem, optimum: usize) {
    for beat in [0, optimum - 1, optimum] {
        let outcome = largest_kept(problem, beat, &mut || true);
        assert!(outcome.finished);
        assert_eq!(
            outcome.kept.as_deref().map(size),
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
        check_exact(&problem, brute_force(&problem));
    }
}

#[test]
fn branch_and_bound_works_at_every_width() {
    let mut rng = Rng::with_seed(0);
    for (n, cover) in [100, 200, 400, 900]
        .into_iter()
        .flat_map(|n| [(n, true), (n.min(480), false)])
    {
        let (mut edges, mut capacities, mut optimum) = (Vec::new(), Vec::new(), 0);
        while capacities.len() < n {
            let mut piece = random_problem(&mut rng, 12);
            if cover {
                piece = Problem::new(piece.graph, vec![0; 12]);
            }
            edges.extend(
                piece
                    .graph
                    .edges()
                    .map(|edge| edge.map(|v| v + capacities.len() as u32)),
            );
            capacities.extend(piece.capacities());
            optimum += brute_force(&piece);
        }
        check_exact(&problem_of(&edges, capacities), optimum);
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
        let outcome = largest_kept(&problem, 0, &mut || false);
        assert!(!outcome.finished);
        assert!(outcome.kept.is_none_or(|kept| problem.is_solution(&kept)));
    }
}

#[test]
fn limits_are_true_and_merging_makes_them_exact() {
    for_random_problems(3_000, 18, |problem, optimum, _| {
        let mut merging = Merging::new(problem, pack(problem, &Watch::unlimited()));
        assert!(merging.limit() >= optimum, "{problem:?}");
        let kept = greedy(problem);
        while !merging.is_finished() {
            merging.advance(&kept);
        }
        assert_eq!(merging.limit(), optimum, "{problem:?}");
    });
}

#[test]
fn each_local_search_reaches_the_optimum() {
    for_random_problems(200, 20, |problem, optimum, _| {
        let reaches = |part: &Part, advance: &mut dyn FnMut() -> u64| {
            assert!(
                (0..200).any(|_| advance() > 0 && part.size() == optimum),
                "{problem:?}"
            );
            assert!(problem.is_solution(&part.kept()));
            assert_eq!(size(&part.kept()), optimum);
        };
        let fresh = || Part::new(problem.graph.vertices().collect(), problem.clone());
        let (part, start) = (fresh(), greedy(problem));
        let mut cooling = Cooling::new(problem, &start);
        reaches(&part, &mut || cooling.advance(&part));
        if problem.is_vertex_cover() {
            let (part, mut weighting) = (fresh(), Weighting::new(&problem.graph, &start));
            reaches(&part, &mut || weighting.advance(&part));
        }
    });
}

#[test]
fn peeling_gives_solutions_and_beats_greedy() {
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let edges: Vec<_> = (0..3000)
            .map(|_| [rng.u32(..1200), rng.u32(..1200)])
            .collect();
        let problem = problem_of(&edges, vec![0; 1200]);
        let part = Part::new(problem.graph.vertices().collect(), problem.clone());
        let mut peeling = Peeling::new(&problem);
        while peeling.runs < 2 {
            peeling.advance(&part);
        }
        assert!(problem.is_solution(&part.kept()));
        assert!(part.size() > size(&greedy(&problem)));
    }
}

#[test]
fn a_merge_is_a_solution_and_no_worse_than_either_side() {
    for_random_problems(3_000, 16, |problem, _, rng| {
        let [mut best, other] = [(); 2].map(|()| {
            let mut kept = vec![false; problem.num_vertices()];
            for _ in 0..kept.len() {
                let v = rng.usize(..kept.len());
                kept[v] = true;
                kept[v] = problem.is_solution(&kept);
            }
            kept
        });
        let before = size(&best);
        let gain = merge(problem, &mut best, &other);
        assert!(problem.is_solution(&best));
        assert_eq!(size(&best), before + gain);
        assert!(size(&best) >= size(&other));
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
    for_random_problems(1_500, 9, |problem, _, _| {
        let n = problem.num_vertices();
        let build = |kept: &[bool]| integer_program(problem, kept, &Watch::unlimited()).unwrap();
        let program = build(&vec![false; n]);
        for set in 0..1u32 << n {
            let kept: Vec<bool> = (0..n).map(|v| set >> v & 1 == 1).collect();
            if problem.is_solution(&kept) {
                let start = build(&kept).start;
                assert!(meets(&program, &start), "{problem:?} {kept:?}");
                assert_eq!(size(&start), size(&kept));
            } else {
                assert!(!meets(&program, &kept), "{problem:?} {kept:?}");
            }
        }
    });
}

#[test]
fn the_portfolio_proves_the_optimum_and_is_valid_when_out_of_time() {
    for_random_problems(2_000, 20, |problem, optimum, _| {
        let search = Search::new(problem);
        let limit = || search.parts().iter().map(Part::limit).sum::<usize>();
        search.run(true, &Watch::new(Some(Duration::ZERO), None));
        assert!(problem.is_solution(&search.kept()) && limit() >= optimum);
        search.run(true, &Watch::unlimited());
        assert!(problem.is_solution(&search.kept()));
        assert_eq!((size(&search.kept()), limit()), (optimum, optimum));
    });
}
