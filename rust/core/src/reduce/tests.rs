use std::collections::HashSet;
use std::time::Duration;

use fastrand::Rng;

use super::rule::{Need, Rule};
use super::rules::RULES;
use super::*;
use crate::graph::Graph;
use crate::problem::Capacities;
use crate::testing::*;

fn kernel_of(graph: &Graph, d: u32, options: Options) -> Kernel {
    kernelize(&plain_problem(graph, d), options, &Watch::unlimited()).unwrap()
}

/// With any mix of weights, pins and unequal capacities. Some weights are 0 or less.
fn varied_problem(rng: &mut Rng, graph: &Graph, d: u32) -> Problem {
    let mut problem = plain_problem(graph, d);
    if rng.u32(..4) == 0 {
        problem.capacities = Capacities::Each(graph.vertices().map(|_| rng.u32(..=d)).collect());
    }
    if rng.u32(..4) == 0 {
        pin_some(rng, &mut problem);
    }
    if rng.u32(..6) > 0 {
        weigh_some(rng, &mut problem);
    }
    for weight in problem.weights.iter_mut().flatten() {
        if rng.u32(..50) == 0 {
            *weight = rng.i128(-2..=0);
        }
    }
    problem
}

fn suits(rule: &Rule, is_varied: bool) -> bool {
    let foreign: &[Need] = if is_varied {
        &[Need::Plain]
    } else {
        &[Need::Uneven, Need::Weights]
    };
    !rule.needs.iter().any(|need| foreign.contains(need))
}

fn draw(rng: &mut Rng, most_vertices: u32, d: u32, is_varied: bool) -> Problem {
    let graph = random_graph(rng, most_vertices);
    match is_varied {
        true => varied_problem(rng, &graph, d),
        false => plain_problem(&graph, d),
    }
}

/// A solution that could keep more.
fn wasteful(rng: &mut Rng, problem: &Problem) -> Vec<bool> {
    let mut kept: Vec<bool> = problem
        .graph
        .vertices()
        .map(|v| problem.is_pinned(v))
        .collect();
    let mut order: Vec<usize> = (0..kept.len()).collect();
    rng.shuffle(&mut order);
    for v in order.into_iter().skip(rng.usize(0..3)) {
        kept[v] = true;
        kept[v] = problem.is_solution(&kept);
    }
    kept
}

/// Checks the optimum and the lifting of good and bad solutions. Returns the kernel.
fn check(rng: &mut Rng, problem: &Problem, options: Options) -> Kernel {
    let context = || format!("{options:?} on {problem:?}");
    let cost = |problem: &Problem, kept: &[bool]| {
        problem.worth(&kept.iter().map(|flag| !flag).collect::<Vec<_>>())
    };
    let kernel = kernelize(problem, options, &Watch::unlimited()).unwrap();
    let (small, least) = (&kernel.problem, least_cost(problem));
    assert!(small.num_vertices() <= problem.num_vertices());
    let best = brute_force(small);
    assert_eq!(kernel.offset + cost(small, &best), least, "{}", context());
    count_stars(&small.graph, problem.top_capacity(), &kernel.packing);
    assert!(small.weights.is_some() == problem.weights.is_some());
    assert!(small.pinned.is_empty() || !problem.pinned.is_empty());
    let names: HashSet<_> = kernel
        .vertices
        .iter()
        .filter(|&v| problem.graph.vertices().contains(v))
        .collect();
    assert_eq!(names.len(), small.num_vertices());
    for solution in [best, wasteful(rng, small)] {
        let lifted = kernel.lifting.lift(&solution);
        assert!(problem.is_solution(&lifted), "{}", context());
        let promised = kernel.offset + cost(small, &solution);
        assert!(cost(problem, &lifted) <= promised, "{}", context());
    }
    if rng.u32(..4) == 0 {
        let reduced = reduce(problem, options, &Watch::unlimited()).unwrap();
        let best = brute_force(&reduced.problem);
        let lifted = reduced.lifting.lift(&best);
        assert!(problem.is_solution(&lifted) && cost(problem, &lifted) == least);
        assert_eq!(
            problem.worth(&lifted),
            reduced.gain + reduced.problem.worth(&best)
        );
    }
    kernel
}

fn applied(kernel: &Kernel, name: &str) -> usize {
    let rows = kernel.stats.iter().filter(|row| row.name == name);
    rows.map(|row| row.applied).sum()
}

#[test]
fn each_rule_alone_fires_and_keeps_the_optimum() {
    try_each_rule(1, 6000, false);
}

#[test]
fn each_rule_alone_keeps_the_optimum_with_weights_pins_and_unequal_capacities() {
    try_each_rule(6, 5000, true);
}

#[test]
fn random_subsets_of_the_rules_keep_the_optimum() {
    try_random_subsets(2, 40_000, false);
    try_random_subsets(7, 40_000, true);
}

#[test]
#[ignore = "takes minutes: scripts/long-test runs it"]
fn a_million_graphs_keep_their_optima() {
    try_random_subsets(20, 1_000_000, false);
}

#[test]
#[ignore = "takes minutes: scripts/long-test runs it"]
fn a_million_weighted_graphs_keep_their_optima() {
    // Five in six of these have weights.
    try_each_rule(21, 56_000, true);
    try_random_subsets(22, 600_000, true);
}

fn try_each_rule(seed: u64, rounds: u32, is_varied: bool) {
    let mut rng = Rng::with_seed(seed);
    for rule in RULES.iter().filter(|rule| suits(rule, is_varied)) {
        // A capacity falls only when another rule keeps a vertex.
        let only = match rule.name {
            "overdrawn" => vec!["simplicial", "overdrawn"],
            name => vec![name],
        };
        let mut fired = 0;
        for round in 0..rounds {
            let d = round % 5 * u32::from(!rule.needs.contains(&Need::Cover));
            let options = Options {
                only: Some(&only),
                effort: 1 + u8::from(rule.waits()),
                ..Options::default()
            };
            let problem = draw(&mut rng, 14, d, is_varied);
            let kernel = check(&mut rng, &problem, options);
            // The weights of 0 or less go whatever the rules are.
            let is_fair = problem.weights.iter().flatten().all(|&weight| weight > 0);
            fired += usize::from(is_fair && applied(&kernel, rule.name) > 0);
        }
        let least = if is_varied && rule.needs.contains(&Need::Unit) {
            1
        } else {
            10
        };
        assert!(fired >= least, "{} fired on {fired} graphs", rule.name);
    }
}

fn try_random_subsets(seed: u64, rounds: u32, is_varied: bool) {
    let mut rng = Rng::with_seed(seed);
    let mut fired = vec![0; RULES.len()];
    let mut with_helpers = 0;
    for round in 0..rounds {
        let share = rng.f32();
        let chosen = RULES.iter().filter(|_| rng.f32() < share);
        let only: Vec<_> = chosen.map(|rule| rule.name).collect();
        let d = (round % 7).saturating_sub(2);
        let options = Options {
            induced: rng.u32(0..4) == 0,
            only: Some(&only),
            effort: [1, 1, 1, 1, 1, 2, 2, 3][rng.usize(..8)],
            ..Options::default()
        };
        let problem = draw(
            &mut rng,
            if round % 10 == 0 { 20 } else { 14 },
            d,
            is_varied,
        );
        let kernel = check(&mut rng, &problem, options);
        with_helpers += usize::from(kernel.core_capacities.len() < kernel.ids.len());
        for (count, rule) in fired.iter_mut().zip(RULES) {
            *count += usize::from(applied(&kernel, rule.name) > 0);
        }
    }
    for (rule, count) in RULES.iter().zip(fired) {
        let is_expected =
            suits(rule, is_varied) && !(is_varied && rule.needs.contains(&Need::Unit));
        assert!(
            count >= 5 || !is_expected,
            "{} fired on {count} graphs",
            rule.name
        );
    }
    assert!(with_helpers >= 100);
}

#[test]
fn a_star_packing_is_a_lower_bound() {
    let mut rng = Rng::with_seed(8);
    let mut tight = 0;
    for round in 0..5000 {
        let mut problem = draw(&mut rng, 12, round % 3, true);
        problem
            .weights
            .iter_mut()
            .flatten()
            .for_each(|weight| *weight = weight.abs());
        let packing = star_packing(&problem, &Watch::unlimited());
        let sum: Weight = packing.amounts.iter().sum();
        let least = least_cost(&problem) * Weight::from(packing.denominator);
        assert!(sum <= least, "{problem:?}");
        tight += usize::from(sum == least && sum > 0);
    }
    assert!(tight > 500);
}

#[test]
fn an_induced_kernel_is_a_subgraph_that_needs_only_the_forced_vertices() {
    let mut rng = Rng::with_seed(3);
    let only = [
        "idle",
        "simplicial",
        "domination",
        "probing",
        "crown",
        "lp",
        "fold",
    ];
    for round in 0..5000 {
        let graph = random_graph(&mut rng, 15);
        let d = round % 4;
        let options = Options {
            induced: true,
            only: Some(&only),
            ..Options::default()
        };
        let kernel = check(&mut rng, &plain_problem(&graph, d), options);
        assert_eq!(*kernel.problem.graph, graph.subgraph(&kernel.vertices));
        let mut kept: Vec<bool> = graph
            .vertices()
            .map(|v| !kernel.forced.contains(&v))
            .collect();
        for (&v, flag) in kernel.vertices.iter().zip(brute_force(&kernel.problem)) {
            kept[v as usize] = flag;
        }
        assert!(plain_problem(&graph, d).is_solution(&kept));
        assert_eq!(kernel.forced.len() as Weight, kernel.offset);
    }
}

#[test]
fn the_lp_rule_leaves_no_crown() {
    let mut rng = Rng::with_seed(4);
    let only = ["lp"];
    for _ in 0..3000 {
        let graph = random_graph(&mut rng, 11);
        let options = Options {
            induced: true,
            only: Some(&only),
            ..Options::default()
        };
        let rest = check(&mut rng, &plain_problem(&graph, 0), options)
            .problem
            .graph;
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
    let only = ["pieces"];
    for d in 0..3 {
        let options = Options {
            only: Some(&only),
            ..Options::default()
        };
        let kernel = kernel_of(&graph_of(200_001, &edges), d, options);
        assert_eq!(kernel.problem.num_vertices(), 0);
    }
}

#[test]
fn an_expired_watch_leaves_the_graph_whole() {
    let problem = plain_problem(&graph_of(3, &[[0, 1], [1, 2]]), 0);
    let watch = Watch::new(Some(Duration::ZERO), None);
    let kernel = kernelize(&problem, Options::default(), &watch).unwrap();
    assert_eq!((kernel.problem, kernel.offset), (problem, 0));
}

#[test]
fn an_interrupt_gives_no_kernel() {
    let watch = Watch::new(None, Some(&|_, _| true));
    while watch.check().is_ok() {}
    let outcome = kernelize(
        &plain_problem(&graph_of(3, &[[0, 1], [1, 2]]), 0),
        Options::default(),
        &watch,
    );
    assert_eq!(outcome.err(), Some(Interrupted));
}

#[test]
fn damaged_lifting_is_an_error_or_harmless() {
    let mut rng = Rng::with_seed(5);
    let mut refused = 0;
    for _ in 0..5000 {
        let graph = random_graph(&mut rng, 14);
        let mut words = kernel_of(&graph, 0, Options::default())
            .lifting
            .words
            .clone();
        let place = rng.usize(..words.len());
        words[place] = rng.u32(..) >> rng.u32(0..32);
        match lift(&words, graph.num_vertices(), &[]) {
            Ok(lifted) => assert!(lifted.iter().all(|v| graph.vertices().contains(v))),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 2500);
}
