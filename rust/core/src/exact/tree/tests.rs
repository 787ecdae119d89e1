use fastrand::Rng;

use super::coloring::Coloring;
use super::node::{Conflicts, Node};
use super::partition::Partition;
use super::rooms::Rooms;
use super::*;
use crate::exact::Bits;
use crate::graph::{NONE, Vertex};
use crate::problem::Capacities;
use crate::testing::{optimum, pin_some, problem_of, random_problem, weigh_some};

/// Half of them with capacity 0, half with weights, and some with pins.
fn any_problem(rng: &mut Rng, most: u32) -> Problem {
    let size = rng.u32(1..=most);
    let mut problem = random_problem(rng, size);
    if rng.bool() {
        problem.capacities = Capacities::Same(0);
    }
    if rng.bool() {
        weigh_some(rng, &mut problem);
    }
    if rng.u8(..4) == 0 {
        pin_some(rng, &mut problem);
    }
    problem
}

fn any_tuning(rng: &mut Rng) -> Tuning {
    Tuning {
        sparse_degree: [[0, 3, 1000][rng.usize(..3)]; 2],
        sparse_pairs: rng.usize(..6),
        propagating_pairs: [0, 1000][rng.usize(..2)],
        narrowing_gain: [0, 1, 1000][rng.usize(..3)],
    }
}

/// Searches in short slices, split at random, and checks each solution and each limit on the way.
fn check_search(problem: &Problem, optimum: Weight, slice: usize, rng: &mut Rng) -> usize {
    let mut trees = vec![Tree::tuned(&Matrix::of(problem), any_tuning(rng))];
    let (mut best, mut splits) = ([-1, optimum / 2 - 1, optimum - 1][rng.usize(..3)], 0);
    let may_split = rng.bool();
    while !trees.is_empty() {
        let index = rng.usize(..trees.len());
        let progress = trees[index].advance(best, rng.usize(..slice));
        if let Some(kept) = progress.kept {
            assert!(problem.is_solution(&kept), "{problem:?}");
            assert!(problem.worth(&kept) > best, "{problem:?}");
            best = problem.worth(&kept);
        } else if best < optimum - 1 && rng.u8(..8) == 0 {
            best += 1;
        }
        assert!((0.0..=1.0).contains(&trees[index].share_done()));
        if progress.finished {
            assert!(trees.swap_remove(index).limit() <= best);
        } else if may_split
            && trees.len() < 8
            && let Some(other) = trees[index].split()
        {
            trees.push(other);
            splits += 1;
        }
        let limit = trees.iter().map(Tree::limit).fold(best, Weight::max);
        assert!(limit >= optimum, "{problem:?}");
    }
    assert_eq!(best, optimum, "{problem:?}");
    splits
}

#[test]
fn paused_and_split_trees_find_the_optimum_in_every_tuning() {
    let mut splits = 0;
    for seed in 0..24_000 {
        let rng = &mut Rng::with_seed(seed);
        let problem = any_problem(rng, if seed % 10 == 0 { 24 } else { 14 });
        splits += check_search(&problem, optimum(&problem), 100, rng);
    }
    assert!(splits > 10_000, "{splits}");
}

/// Beyond brute force, the ways check each other: they share no rule, and hardly a bound.
#[test]
fn all_tunings_agree_on_larger_problems() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let shapes = [
            (70, 0.07, 0),
            (90, 0.3, 0),
            (140, 0.7, 0),
            (280, 0.93, 0),
            (70, 0.6, 1),
            (36, 0.2, 2),
        ];
        let (size, density, most) = shapes[seed as usize % shapes.len()];
        let pairs = (0..size).flat_map(|u| (0..u).map(move |v| [u, v]));
        let edges: Vec<_> = pairs.filter(|_| rng.f64() < density).collect();
        let mut problem = problem_of(
            &edges,
            (0..size).map(|_| rng.u32(most / 2..=most)).collect(),
        );
        if rng.bool() {
            weigh_some(rng, &mut problem);
        }
        let kept = Tree::new(&problem).advance(-1, usize::MAX).kept.unwrap();
        check_search(&problem, problem.worth(&kept), 20_000, rng);
    }
}

#[test]
fn a_planted_set_is_found_among_thousands_of_vertices() {
    for (size, capacity) in [(2500, 0), (1100, 1)] {
        let mut rng = Rng::with_seed(0);
        let mut planted: Vec<usize> = (0..size).collect();
        rng.shuffle(&mut planted);
        planted.truncate(30);
        let mut matrix = Matrix::new(size, capacity);
        for u in 0..size {
            (0..u)
                .filter(|_| rng.u8(..50) == 0)
                .for_each(|v| matrix.join(u, v));
        }
        for (index, &u) in planted.iter().enumerate() {
            planted[..index].iter().for_each(|&v| matrix.join(u, v));
        }
        matrix.complement();
        let progress = Tree::of_matrix(&matrix).advance(0, usize::MAX);
        let kept = progress.kept.unwrap();
        assert!(progress.finished && (0..size).all(|v| kept[v] == planted.contains(&v)));
    }
}

fn conflicts(problem: &Problem, is_sparse: bool) -> Conflicts<1, Weight> {
    let graph = &problem.graph;
    let row = |v| graph.neighbors(v).iter().map(|&u| u as usize).collect();
    Conflicts {
        rows: graph.vertices().map(row).collect(),
        weights: graph.vertices().map(|v| problem.weight(v)).collect(),
        is_unit: problem.weights.is_none(),
        capacities: graph
            .vertices()
            .map(|v| problem.capacity(v) as i32)
            .collect(),
        is_sparse,
        has_small_classes: true,
    }
}

fn optimum_within(problem: &Problem, set: Bits<1>) -> Weight {
    let vertices: Vec<Vertex> = set.into_iter().map(|v| v as Vertex).collect();
    optimum(&problem.restricted(&vertices, &mut [NONE; 64]))
}

#[test]
fn coloring_and_propagation_alone_lose_no_better_solution() {
    let mut spared = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = any_problem(rng, 26);
        (problem.capacities, problem.pinned) = (Capacities::Same(0), Vec::new());
        let (graph, all) = (
            &conflicts(&problem, true),
            Bits::below(problem.num_vertices()),
        );
        let (best, mut coloring) = (optimum(&problem), Coloring::new(graph));
        assert!(coloring.color(graph, all, Weight::MAX).1 >= best);
        assert!(
            coloring.branch_vertex(graph, all, best - 1).is_some(),
            "{problem:?}"
        );
        for budget in [best - 1, rng.i128(0..best)] {
            let unpaid = coloring.color(graph, all, budget).0;
            let branches = coloring.branches(graph, all, budget);
            assert!(
                optimum_within(&problem, all - branches) <= budget,
                "{problem:?}"
            );
            spared += (unpaid - branches).count();
        }
    }
    assert!(spared > 300, "{spared}");
}

#[test]
fn the_partition_alone_loses_no_better_solution() {
    let mut hopeless_count = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = any_problem(rng, 16);
        pin_some(rng, &mut problem);
        let (graph, all) = (
            &conflicts(&problem, rng.bool()),
            Bits::below(problem.num_vertices()),
        );
        let kept: Bits<1> = problem.pinned.iter().map(|&v| v as usize).collect();
        let mut node = Node {
            open: all - kept,
            kept,
            tight: all,
            changed: all,
            weight: graph.worth(kept),
        };
        let mut rooms = Rooms(graph.capacities.clone());
        assert!(rooms.settle(graph, &mut node).is_some());
        let (best, mut partition) = (optimum(&problem), Partition::new(graph));
        let group =
            [Partition::group_quickly, Partition::group_carefully][usize::from(graph.is_sparse)];
        let may_beat = group(
            &mut partition,
            graph,
            &node,
            &rooms.0,
            best - 1 - node.weight,
        );
        assert!(may_beat.is_some(), "{problem:?}");
        if best > node.weight {
            assert!(
                optimum_within(&problem, all - partition.branches()) < best,
                "{problem:?}"
            );
        }
        for v in all {
            partition.degree[v] = (graph.rows[v] & node.open).count();
        }
        for v in partition.hopeless(graph, &node, &rooms.0, node.open) {
            let mut with_v = problem.clone();
            with_v.pinned = kept.with(v).into_iter().map(|v| v as Vertex).collect();
            assert!(optimum(&with_v) < best, "{problem:?}");
            hopeless_count += 1;
        }
    }
    assert!(hopeless_count > 300, "{hopeless_count}");
}
