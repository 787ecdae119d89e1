use fastrand::Rng;

use super::*;
use crate::graph::Vertex;
use crate::testing::{cliques_of, for_random_problems, random_cover};
use crate::watch::Watch;

#[test]
fn cliques_cover_each_weight_exactly() {
    for seed in 0..1000 {
        let problem = random_cover(&mut Rng::with_seed(seed), 40);
        let mut covered = vec![0; problem.num_vertices()];
        for Clique { members, price } in cliques_of(&problem) {
            assert!(price > 0 && !members.is_empty(), "seed {seed}");
            for (rank, &v) in members.iter().enumerate() {
                let is_linked = |&u: &Vertex| problem.graph.has_edge(u, v);
                assert!(members[..rank].iter().all(is_linked), "seed {seed}");
                covered[v as usize] += price;
            }
        }
        let weights = problem.graph.vertices().map(|v| problem.weight(v));
        assert!(weights.eq(covered), "seed {seed}");
    }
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
