use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::testing::{brute_force, count_stars, graph_of, is_solution, random_graph};

fn names(rules: &[&str]) -> Vec<String> {
    rules.iter().map(|&name| name.to_owned()).collect()
}

/// Checks the optimum and the lifting of good and bad solutions. Returns the kernel.
fn check(rng: &mut Rng, graph: &Graph, options: Options) -> Reduction {
    let d = options.d.min(graph.num_vertices() as u32);
    let kernel = kernelize(graph, options, &Watch::unlimited()).unwrap();
    let context = || format!("{options:?} on {:?}", graph.edges().collect::<Vec<_>>());
    assert!(kernel.graph.num_vertices() <= graph.num_vertices());
    let best = brute_force(&kernel.graph, d);
    assert_eq!(
        kernel.offset + best.len(),
        brute_force(graph, d).len(),
        "{}",
        context()
    );
    count_stars(&kernel.graph, d, &kernel.packing);

    let mut wasteful: Vec<Vertex> = kernel.graph.vertices().collect();
    rng.shuffle(&mut wasteful);
    for index in (rng.usize(0..3)..wasteful.len()).rev() {
        let v = wasteful.swap_remove(index);
        if !is_solution(&kernel.graph, d, &wasteful) {
            wasteful.push(v);
        }
    }
    for solution in [best, wasteful] {
        let lifted = lift(&kernel.lifting, graph.num_vertices(), &solution).unwrap();
        assert!(is_solution(graph, d, &lifted), "{}", context());
        assert!(
            lifted.len() <= kernel.offset + solution.len(),
            "{}",
            context()
        );
    }
    kernel
}

fn applied(kernel: &Reduction, name: &str) -> usize {
    let rows = kernel.stats.iter().filter(|row| row.name == name);
    rows.map(|row| row.applied).sum()
}

#[test]
fn each_rule_alone_fires_and_keeps_the_optimum() {
    let mut rng = Rng::with_seed(1);
    for rule in RULES {
        // A capacity falls only when another rule keeps a vertex.
        let only = match rule.name {
            "overdrawn" => names(&["simplicial", "overdrawn"]),
            name => names(&[name]),
        };
        let mut fired = 0;
        for round in 0..6000 {
            let d = if Enabled::new(1, false, Some(&only))
                .unwrap()
                .has(rule.steps[0])
            {
                round % 5
            } else {
                0
            };
            let options = Options {
                d,
                only: Some(&only),
                ..Options::default()
            };
            let graph = random_graph(&mut rng, 14);
            fired += usize::from(applied(&check(&mut rng, &graph, options), rule.name) > 0);
        }
        assert!(fired >= 10, "{} fired on {fired} graphs", rule.name);
    }
}

#[test]
fn random_subsets_of_the_rules_keep_the_optimum() {
    try_random_subsets(2, 60_000);
}

#[test]
#[ignore = "takes minutes: scripts/long-test runs it"]
fn a_million_graphs_keep_their_optima() {
    try_random_subsets(20, 1_000_000);
}

fn try_random_subsets(seed: u64, rounds: u32) {
    let mut rng = Rng::with_seed(seed);
    let mut fired = vec![0; RULES.len()];
    let mut with_helpers = 0;
    for round in 0..rounds {
        let share = rng.f32();
        let chosen = RULES.iter().filter(|_| rng.f32() < share);
        let only: Vec<String> = chosen.map(|rule| rule.name.to_owned()).collect();
        let options = Options {
            d: (round % 7).saturating_sub(2),
            induced: rng.u32(0..4) == 0,
            only: Some(&only),
            ..Options::default()
        };
        let graph = random_graph(&mut rng, if round % 10 == 0 { 20 } else { 14 });
        let kernel = check(&mut rng, &graph, options);
        with_helpers += usize::from(kernel.num_helpers > 0);
        for (count, rule) in fired.iter_mut().zip(RULES) {
            *count += usize::from(applied(&kernel, rule.name) > 0);
        }
    }
    assert!(fired.iter().all(|&count| count >= 5), "{fired:?}");
    assert!(with_helpers >= 100);
}

#[test]
fn an_induced_kernel_is_a_subgraph_that_needs_only_the_forced_vertices() {
    let mut rng = Rng::with_seed(3);
    let only = names(&[
        "idle",
        "simplicial",
        "domination",
        "probing",
        "crown",
        "lp",
        "fold",
    ]);
    for round in 0..5000 {
        let graph = random_graph(&mut rng, 15);
        let options = Options {
            d: round % 4,
            induced: true,
            only: Some(&only),
            ..Options::default()
        };
        let kernel = check(&mut rng, &graph, options);
        assert_eq!(kernel.graph, graph.subgraph(&kernel.vertices));
        let rest = brute_force(&kernel.graph, options.d);
        let mut solution = kernel.forced.clone();
        solution.extend(rest.iter().map(|&v| kernel.vertices[v as usize]));
        assert!(is_solution(&graph, options.d, &solution));
        assert_eq!(kernel.forced.len(), kernel.offset);
    }
}

#[test]
fn the_lp_rule_leaves_no_crown() {
    let mut rng = Rng::with_seed(4);
    let only = names(&["lp"]);
    for _ in 0..3000 {
        let graph = random_graph(&mut rng, 11);
        let options = Options {
            induced: true,
            only: Some(&only),
            ..Options::default()
        };
        let rest = check(&mut rng, &graph, options).graph;
        for set in 1..1u32 << rest.num_vertices() {
            let members = rest.vertices().filter(|v| set >> v & 1 == 1);
            let around = members
                .flat_map(|v| rest.neighbors(v))
                .fold(0u32, |all, u| all | 1 << u);
            assert!(around & set != 0 || around.count_ones() > set.count_ones());
        }
    }
}

#[test]
fn pieces_alone_solve_a_long_chain_of_small_blocks() {
    let block = |b: u32| (0..5).map(move |i| [4 * b + i, 4 * b + (i + 1) % 5]);
    let edges: Vec<_> = (0..50_000).flat_map(block).collect();
    let only = names(&["pieces"]);
    for d in 0..3 {
        let options = Options {
            d,
            only: Some(&only),
            ..Options::default()
        };
        let kernel = kernelize(&graph_of(200_001, &edges), options, &Watch::unlimited()).unwrap();
        assert_eq!(kernel.graph.num_vertices(), 0);
    }
}

#[test]
fn an_expired_watch_leaves_the_graph_whole() {
    let graph = graph_of(3, &[[0, 1], [1, 2]]);
    let watch = Watch::new(Some(Duration::ZERO), None);
    let kernel = kernelize(&graph, Options::default(), &watch).unwrap();
    assert_eq!((kernel.graph, kernel.offset), (graph, 0));
}

#[test]
fn an_interrupt_gives_no_kernel() {
    let watch = Watch::new(None, Some(&|_, _| true));
    while watch.check().is_ok() {}
    let outcome = kernelize(&graph_of(3, &[[0, 1], [1, 2]]), Options::default(), &watch);
    assert_eq!(outcome.err(), Some(KernelError::Interrupted));
}

#[test]
fn damaged_lifting_is_an_error_or_harmless() {
    let mut rng = Rng::with_seed(5);
    let mut refused = 0;
    for _ in 0..5000 {
        let graph = random_graph(&mut rng, 14);
        let mut words = kernelize(&graph, Options::default(), &Watch::unlimited())
            .unwrap()
            .lifting;
        let place = rng.usize(..words.len());
        words[place] = rng.u32(..) >> rng.u32(0..32);
        match lift(&words, graph.num_vertices(), &[]) {
            Ok(lifted) => assert!(lifted.iter().all(|v| graph.vertices().contains(v))),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 2500);
}
