//! Random graphs and brute force, for the property tests.

use fastrand::Rng;

use crate::cliques::{Clique, Partitioning};
use crate::graph::{Graph, Vertex};
use crate::problem::{Capacities, Problem, Weight};
use crate::watch::{Pace, Watch};

pub fn graph_of(num_vertices: usize, edges: &[[Vertex; 2]]) -> Graph {
    let built = Graph::from_edges(num_vertices, edges, &Watch::unlimited());
    built.expect("the edges are in range").0
}

/// A sparse, dense, clique-rich, path-like, hub-heavy or nearly regular graph.
pub fn random_graph(rng: &mut Rng, max_vertices: u32) -> Graph {
    let n = rng.u32(2..=max_vertices).max(rng.u32(2..=max_vertices));
    let mut edges = Vec::new();
    let mut scattered = rng.u32(0..3);
    match rng.u32(0..7) {
        0 => scattered = rng.u32(n / 2..=3 * n),
        1 => scattered = rng.u32(n..=n * n),
        2 => {
            for _ in 0..rng.u32(1..=n / 2 + 1) {
                let members: Vec<Vertex> = (0..rng.u32(2..7)).map(|_| rng.u32(0..n)).collect();
                edges.extend(
                    members
                        .iter()
                        .flat_map(|&u| members.iter().map(move |&v| [u, v])),
                );
            }
        }
        3 => {
            let reach = rng.u32(1..4);
            edges.extend((1..n).map(|v| [v.saturating_sub(rng.u32(1..=reach)), v]));
        }
        4 => {
            let hubs = rng.u32(1..=n.div_ceil(3));
            edges.extend((0..rng.u32(n..3 * n)).map(|_| [rng.u32(0..hubs), rng.u32(0..n)]));
            scattered = rng.u32(0..n);
        }
        5 => {
            let hubs = rng.u32(1..=n.div_ceil(5));
            edges.extend((hubs..n).map(|v| [rng.u32(0..hubs), v]));
            scattered = rng.u32(0..n);
        }
        _ => {
            let mut ends: Vec<Vertex> = (0..n * rng.u32(3..6)).map(|end| end % n).collect();
            rng.shuffle(&mut ends);
            edges.extend_from_slice(ends.as_chunks().0);
        }
    }
    edges.extend((0..scattered).map(|_| [rng.u32(0..n), rng.u32(0..n)]));
    let mut names: Vec<Vertex> = (0..n).collect();
    rng.shuffle(&mut names);
    let renamed: Vec<_> = edges
        .iter()
        .map(|edge| edge.map(|v| names[v as usize]))
        .collect();
    graph_of(n as usize, &renamed)
}

/// Sparse to dense, with planted cliques, and with equal or mixed capacities of 0 to 4.
pub fn random_problem(rng: &mut Rng, n: u32) -> Problem {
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

pub fn problem_of(edges: &[[Vertex; 2]], capacities: Vec<u32>) -> Problem {
    let graph = graph_of(capacities.len(), edges);
    Problem::new(graph, Capacities::Each(capacities))
}

pub fn plain_problem(graph: &Graph, d: u32) -> Problem {
    Problem::new(graph.clone(), Capacities::Same(d))
}

/// Pins some vertices, which fit together.
pub fn pin_some(rng: &mut Rng, problem: &mut Problem) {
    let mut kept = vec![false; problem.num_vertices()];
    for _ in 0..rng.usize(..=kept.len() / 3) {
        let v = rng.usize(..kept.len());
        kept[v] = true;
        kept[v] = problem.is_solution(&kept);
    }
    problem.pinned = (0..).zip(kept).filter(|x| x.1).map(|x| x.0).collect();
}

/// Gives positive weights: with many ties, over a wide range, or beyond 64 bits beside small ones.
pub fn weigh_some(rng: &mut Rng, problem: &mut Problem) {
    let kind = rng.u32(..6);
    let weight = |_| match kind {
        0 => rng.i128(1..=2),
        1 => rng.i128(1..=5),
        2 => rng.i128(1..=200),
        3 => 1 << rng.u32(..40),
        4 => (1 << 80) + rng.i128(0..=3),
        _ => (rng.i128(0..=2) << 80) + rng.i128(1..=9),
    };
    problem.weights = Some(problem.graph.vertices().map(weight).collect());
}

/// Gives `check` seeded problems, each with the most weight that it can keep.
pub fn for_random_problems(count: u64, most: u32, check: impl Fn(&Problem, Weight, &mut Rng)) {
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(1..=most);
        let problem = random_problem(&mut rng, n);
        check(&problem, optimum(&problem), &mut rng);
    }
}

/// As `for_random_problems`, and half of them have weights and a third have pins.
pub fn for_mixed_problems(count: u64, most: u32, check: impl Fn(&Problem, Weight, &mut Rng)) {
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

/// Shuffled cliques, and edges between them that spare one vertex of each.
pub fn planted(rng: &mut Rng, cliques: u32, size: u32, conflicts: usize) -> Problem {
    let n = cliques * size;
    let mut names: Vec<Vertex> = (0..n).collect();
    rng.shuffle(&mut names);
    let inner = (0..n).flat_map(|u| (u / size * size..u).map(move |v| [u, v]));
    let outer = (0..conflicts).map(|_| [rng.u32(..n), rng.u32(..n)]);
    let outer = outer.filter(|edge| edge.iter().any(|v| v % size != 0));
    let renamed = |edge: [u32; 2]| edge.map(|v| names[v as usize]);
    let edges: Vec<_> = inner.chain(outer).map(renamed).collect();
    problem_of(&edges, vec![0; n as usize])
}

/// With so many vertices, and about so many edges between any two of them.
pub fn scattered(rng: &mut Rng, n: u32, edges: usize, d: u32) -> Problem {
    let edges: Vec<_> = (0..edges).map(|_| [rng.u32(..n), rng.u32(..n)]).collect();
    Problem::new(graph_of(n as usize, &edges), Capacities::Same(d))
}

/// A vertex cover problem. Half of them have weights.
pub fn random_cover(rng: &mut Rng, most: u32) -> Problem {
    let mut problem = plain_problem(&random_graph(rng, most), 0);
    if rng.bool() {
        weigh_some(rng, &mut problem);
    }
    problem
}

pub fn cliques_of(problem: &Problem) -> Vec<Clique> {
    let mut partitioning = Partitioning::new(problem.clone().into());
    let mut turns = std::iter::repeat_with(|| partitioning.advance(&mut Pace::unwatched()));
    turns.find_map(|cliques| cliques).unwrap()
}

fn rows(graph: &Graph) -> Vec<u64> {
    let row = |v| graph.neighbors(v).iter().map(|&u| 1 << u).sum();
    graph.vertices().map(row).collect()
}

/// A best solution, by trying every kept set that is feasible and could still win.
pub fn brute_force(problem: &Problem) -> Vec<bool> {
    /// `most` is the weight of `kept`, and of the positive vertices from `v` on.
    fn grow(of: (&Problem, &[u64]), v: u32, kept: u64, most: Weight, best: &mut (Weight, u64)) {
        let (problem, rows) = of;
        if most <= best.0 {
            return;
        }
        if v as usize == rows.len() {
            *best = (most, kept);
            return;
        }
        let (with, weight) = (kept | 1 << v, problem.weight(v));
        let degree = |u: u32| (rows[u as usize] & with).count_ones();
        if (0..=v).all(|u| with >> u & 1 == 0 || degree(u) <= problem.capacity(u)) {
            grow(of, v + 1, with, most + weight.min(0), best);
        }
        if !problem.is_pinned(v) {
            grow(of, v + 1, kept, most - weight.max(0), best);
        }
    }
    let (graph, mut best) = (&problem.graph, (Weight::MIN, 0));
    let most = graph.vertices().map(|v| problem.weight(v).max(0)).sum();
    grow((problem, &rows(graph)), 0, 0, most, &mut best);
    graph.vertices().map(|v| best.1 >> v & 1 == 1).collect()
}

/// The most weight that a solution keeps.
pub fn optimum(problem: &Problem) -> Weight {
    problem.worth(&brute_force(problem))
}

/// The least weight that a solution deletes.
pub fn least_cost(problem: &Problem) -> Weight {
    problem.worth(&vec![true; problem.num_vertices()]) - optimum(problem)
}

/// The most disjoint (d+1)-stars, by dynamic programming over all vertex sets.
pub fn max_star_packing(graph: &Graph, d: u32) -> usize {
    let (rows, n) = (rows(graph), graph.num_vertices());
    let spans = |set: u64, v: usize| set & !rows[v] == 1 << v;
    let stars: Vec<u64> = (0..1u64 << n)
        .filter(|&set| set.count_ones() == d + 2 && (0..n).any(|v| spans(set, v)))
        .collect();
    let mut best = vec![0; 1 << n];
    for set in 0..1u64 << n {
        let inside = stars.iter().filter(|&&star| star & !set == 0);
        let with_one = inside.map(|star| best[(set ^ star) as usize] + 1);
        best[set as usize] = with_one.max().unwrap_or(0);
    }
    best[(1 << n) - 1]
}

/// Asserts that `stars` are disjoint (d+1)-stars of `graph`, and counts them.
pub fn count_stars(graph: &Graph, d: u32, stars: &[Vertex]) -> usize {
    let distinct: std::collections::HashSet<_> = stars.iter().collect();
    assert_eq!(distinct.len(), stars.len());
    assert_eq!(stars.len() % (d as usize + 2), 0);
    for star in stars.chunks(d as usize + 2) {
        assert!(star[1..].iter().all(|&leaf| graph.has_edge(star[0], leaf)));
    }
    stars.len() / (d as usize + 2)
}
