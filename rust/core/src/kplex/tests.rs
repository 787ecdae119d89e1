use std::time::Duration;

use fastrand::Rng;

use super::heaviest::Heaviest;
use super::neighborhood::Neighborhoods;
use super::peeling::Core;
use super::problem::component;
use super::sparse::SparseSearch;
use super::standing::NOTHING;
use super::*;
use crate::exact::Tree;
use crate::graph::Graph;
use crate::testing::{graph_of, plain_problem, random_graph, weigh_some};
use crate::watch::Pace;

fn is_solution(problem: &PlexProblem, plex: &[Vertex]) -> bool {
    let is_joined = |u, v| problem.graph.has_edge(u, v);
    let degree = |v| plex.iter().filter(|&&u| is_joined(u, v)).count();
    plex.iter().all(|&v| degree(v) + problem.k >= plex.len())
        && problem.pinned.iter().all(|v| plex.contains(v))
        && (!problem.connected || component(plex, is_joined).len() == plex.len())
}

/// Every solution, by brute force.
fn solutions(problem: &PlexProblem) -> Vec<Vec<Vertex>> {
    let any = PlexProblem::new(problem.graph.clone(), problem.k);
    let mut plexes = vec![Vec::new()];
    for v in problem.graph.vertices() {
        let grown = plexes.iter().map(|plex| [&plex[..], &[v]].concat());
        plexes.extend(
            grown
                .filter(|plex| is_solution(&any, plex))
                .collect::<Vec<_>>(),
        );
    }
    plexes.retain(|plex| is_solution(problem, plex));
    plexes
}

fn optimum(problem: &PlexProblem) -> Option<Weight> {
    solutions(problem)
        .iter()
        .map(|plex| problem.worth(plex))
        .max()
}

fn search(problem: &PlexProblem, limits: Limits) -> Plex {
    let mut options = Options::default();
    options.threads = Some(1);
    let plex = max_plex(
        problem,
        &options,
        &limits,
        None,
        &Watch::new(limits.time, None),
    )
    .unwrap();
    for vertices in plex.vertices.iter() {
        assert!(
            vertices.is_sorted_by(|a, b| a < b) && is_solution(problem, vertices),
            "{problem:?}"
        );
    }
    plex
}

fn solved(problem: &PlexProblem) -> Option<Weight> {
    let plex = search(problem, Limits::default());
    assert_eq!(plex.status, Status::Optimal, "{problem:?}");
    let weight = plex.vertices.map(|vertices| problem.worth(&vertices));
    assert_eq!(weight.unwrap_or(NOTHING), plex.upper_bound);
    weight
}

/// With or without weights, some of them negative, pins and connectivity.
fn any_problem(graph: Graph, k: usize, rng: &mut Rng) -> PlexProblem {
    let mut weighted = plain_problem(&graph, 0);
    let mut problem = PlexProblem::new(graph, k);
    if rng.u8(..3) > 0 {
        weigh_some(rng, &mut weighted);
        problem.weights = weighted.weights;
        for weight in problem.weights.iter_mut().flatten() {
            *weight *= if rng.u8(..8) == 0 {
                rng.i128(-1..=0)
            } else {
                1
            };
        }
    }
    for _ in 0..rng.usize(..7).saturating_sub(3) {
        let mut pinned = problem.clone();
        pinned.pinned.push(rng.u32(problem.graph.vertices()));
        pinned.pinned.sort_unstable();
        if pinned.validate().is_ok() {
            problem = pinned;
        }
    }
    problem.connected = rng.bool();
    problem
}

#[test]
fn agrees_with_brute_force() {
    let (mut rng, mut infeasible, mut handed_over) = (Rng::with_seed(1), 0, 0);
    for _ in 0..4000 {
        let (graph, k) = (random_graph(&mut rng, 13), rng.usize(1..=5));
        let problem = &any_problem(graph, k, &mut rng);
        let optimum = optimum(problem);
        assert_eq!(solved(problem), optimum, "{problem:?}");
        infeasible += usize::from(optimum.is_none());
        let limits = Limits {
            work: Some(rng.f64() * 4e-6),
            ..Limits::default()
        };
        let early = search(problem, limits);
        assert!(
            early.upper_bound >= optimum.unwrap_or(NOTHING),
            "{problem:?}"
        );
        handed_over += usize::from(early.stats.iter().any(|row| row.name == "rules"));
    }
    assert!(
        infeasible > 20 && handed_over > 0,
        "{infeasible} {handed_over}"
    );
}

fn as_core(problem: &PlexProblem) -> (Core, Heaviest) {
    let gains = problem.graph.vertices().map(|v| problem.gain(v));
    let (problem, names) = (problem.clone(), problem.graph.vertices().collect());
    (Core { problem, names }, Heaviest::new(gains, usize::MAX))
}

/// The best weight after `search`, which starts from `beat`.
fn after(beat: Weight, search: impl FnOnce(&mut Standing)) -> Weight {
    let (options, limits, watch) = (Options::default(), Limits::default(), Watch::unlimited());
    let mut standing = Standing::new(None, &options, &limits, None, &watch);
    standing.weight = beat;
    search(&mut standing);
    standing.weight
}

#[test]
fn growing_alone_finds_the_heaviest_plex_of_each_size() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let (graph, k) = (random_graph(&mut rng, 12), rng.usize(1..=6));
        let mut problem = any_problem(graph, k, &mut rng);
        if let Some(weights) = problem.weights.as_mut().filter(|_| rng.bool()) {
            weights.sort_unstable_by(|a, b| b.cmp(a));
        }
        let ((core, top), all) = (as_core(&problem), solutions(&problem));
        for size in problem.pinned.len().max(1)..9 {
            let sized = all.iter().filter(|plex| plex.len() == size);
            let best = sized.map(|plex| problem.worth(plex)).max();
            let beat = best
                .filter(|_| rng.bool())
                .map_or(-1 << 100, |best| best - 1);
            let goal = Goal {
                k: problem.k,
                size,
                beat,
            };
            let found = after(beat, |standing| {
                SparseSearch::new(&core, &top)
                    .search(goal, standing)
                    .unwrap()
            });
            assert_eq!(found, best.unwrap_or(beat), "{size} {problem:?}");
        }
    }
}

#[test]
fn peeling_and_neighbourhoods_alone_lose_no_better_plex() {
    let (mut rng, mut removed) = (Rng::with_seed(3), [0; 2]);
    for _ in 0..3000 {
        let (graph, k) = (random_graph(&mut rng, 14), rng.usize(1..=4));
        let mut problem = any_problem(graph, k, &mut rng);
        problem.pinned.clear();
        let ((core, top), all, k) = (as_core(&problem), solutions(&problem), problem.k);
        let plex = &all[all.len() - 1 - rng.usize(..all.len().div_ceil(2))];
        let (Some(&root), beat) = (plex.first(), problem.worth(plex) - 1) else {
            continue;
        };
        let goal = Goal {
            k,
            size: plex.len(),
            beat,
        };
        assert!(
            plex.iter()
                .all(|&v| peeling::is_heavy_enough(&problem, goal, &top, v))
        );
        let mut left = core.names.clone();
        peeling::peel(&problem, goal, &top, &mut left);
        assert!(plex.iter().all(|v| left.contains(v)), "{problem:?}");
        removed[0] += core.names.len() - left.len();
        if plex.len() + 1 >= 2 * k {
            let goal = Goal {
                size: 2 * k - 1,
                ..goal
            };
            let mut neighborhoods = Neighborhoods::new(&problem, &top);
            let near = neighborhoods
                .around(root, goal, &mut Pace::unwatched())
                .unwrap();
            assert!(
                plex.iter().all(|v| near.vertices().contains(v)),
                "{problem:?}"
            );
            removed[1] += core.names.len() - root as usize - near.vertices().len();
            let grown = after(beat, |standing| {
                SparseSearch::new(&core, &top)
                    .search_from(
                        root,
                        Goal {
                            size: plex.len(),
                            ..goal
                        },
                        standing,
                    )
                    .unwrap()
            });
            assert!(grown > beat, "{problem:?}");
        }
    }
    assert!(removed.iter().all(|&count| count > 1000), "{removed:?}");
}

#[test]
fn the_stages_for_sparse_graphs_agree_with_one_tree() {
    let (mut rng, mut grown) = (Rng::with_seed(4), 0);
    for _ in 0..400 {
        let (n, k) = (rng.u32(20..50), rng.usize(1..=4));
        let edges: Vec<_> = (0..n * rng.u32(2..8) / 2)
            .map(|_| [rng.u32(..n), rng.u32(..n)])
            .collect();
        let small = any_problem(graph_of(n as usize, &edges), k, &mut rng);
        let (core, _) = as_core(&small);
        let whole = after(NOTHING, |standing| {
            _ = dense::settles_whole(&core, 0, standing)
        });
        let degeneracy = Degeneracy::new(&small.graph, &Watch::unlimited()).unwrap();
        let staged = after(NOTHING, |standing| {
            let mut search = Search::new(&small, &degeneracy);
            search.may_search_whole = false;
            _ = search.run(standing);
            standing.begin(None);
            grown += usize::from(standing.stats.0.iter().any(|row| row.name == "growing"));
        });
        assert_eq!(staged, whole, "{small:?}");
    }
    assert!(grown > 100, "{grown}");
}

#[test]
fn many_pieces_that_never_add_up_take_linear_time() {
    let edges: Vec<_> = (0..300_000).map(|v| [v, v - v % 3 + (v + 1) % 3]).collect();
    let mut problem = PlexProblem::new(graph_of(edges.len(), &edges), 5);
    assert_eq!(solved(&problem), Some(6));
    problem.weights = Some((0..300_000).map(|v| 1000 + v % 3).collect());
    assert_eq!(solved(&problem), Some(6009));
}

#[test]
fn a_neighbourhood_too_wide_for_bits_is_grown() {
    // Only the cycle 0-1-2-3-4-5, with the hub, gives seven vertices three neighbours each.
    let hub = Tree::MOST_VERTICES as Vertex + 500;
    let next = |v| match v {
        5 => 0,
        _ if v + 1 == hub => 6,
        _ => v + 1,
    };
    for shift in [0, 1000, hub - 6] {
        let name = |v| (v + shift) % hub;
        let edges: Vec<_> = (0..hub)
            .flat_map(|v| [[v, hub], [name(v), name(next(v))]])
            .collect();
        assert_eq!(
            solved(&PlexProblem::new(graph_of(hub as usize + 1, &edges), 4)),
            Some(7)
        );
    }
}

#[test]
fn each_limit_leaves_a_plex_and_a_true_bound() {
    let mut rng = Rng::with_seed(4);
    let edges: Vec<_> = (0..6000)
        .map(|_| [rng.u32(0..150), rng.u32(0..150)])
        .collect();
    let problem = &PlexProblem::new(graph_of(150, &edges), 2);
    let (optimum, none) = (solved(problem).unwrap(), Limits::default());
    for (limits, status) in [
        (
            Limits {
                time: Some(Duration::ZERO),
                ..none
            },
            Status::Time,
        ),
        (
            Limits {
                work: Some(0.001),
                ..none
            },
            Status::Work,
        ),
        (Limits { gap: 9.0, ..none }, Status::Gap),
    ] {
        let plex = search(problem, limits);
        assert_eq!(plex.status, status);
        assert!(plex.vertices.is_some() && plex.upper_bound > optimum);
    }
}
