use fastrand::Rng;

use super::*;
use crate::cliques::total_price;
use crate::problem::Weight;
use crate::testing::{
    cliques_of, for_mixed_problems, optimum, plain_problem, planted, random_graph,
};

#[test]
fn a_crossover_is_a_solution_and_no_worse_than_either_side() {
    for_mixed_problems(3_000, 16, |problem, _, rng| {
        let n = problem.num_vertices() as u32;
        let [mut best, other] = [(); 2].map(|()| filled(problem, (0..n).map(|_| rng.u32(..n))));
        let before = problem.worth(&best);
        let gain = crossover(problem, &mut best, &other);
        assert!(problem.is_solution(&best));
        assert_eq!(problem.worth(&best), before + gain);
        assert!(problem.worth(&best) >= problem.worth(&other));
    });
}

#[test]
fn any_set_is_mended_into_a_solution_and_a_solution_only_grows() {
    for_mixed_problems(1_000, 16, |problem, _, rng| {
        let wanted: Vec<bool> = problem.graph.vertices().map(|_| rng.bool()).collect();
        let kept = mended(problem, |v| wanted[v as usize]);
        assert!(problem.is_solution(&kept));
        let is_within = wanted
            .iter()
            .zip(&kept)
            .all(|(&wanted, &kept)| kept || !wanted);
        assert!(is_within || !problem.is_solution(&wanted));
    });
}

#[test]
fn ulsa_finds_a_planted_set_among_shuffled_cliques() {
    for seed in 0..10 {
        let problem = planted(&mut Rng::with_seed(seed), 20, 10, 2400);
        let cliques = cliques_of(&problem);
        assert_eq!(total_price(&cliques), 20, "seed {seed}");
        let mut search = Ulsa::new(&problem.graph, &cliques, seed);
        for beat in [16, 18, 19] {
            let kept = search.search(beat, 1 << 22).unwrap();
            assert!(problem.is_solution(&kept), "seed {seed}");
            assert!(problem.worth(&kept) > beat as Weight, "seed {seed}");
        }
        assert_eq!(search.search(20, 10), None);
    }
}

#[test]
fn ulsa_gives_only_solutions_on_any_graph() {
    for seed in 0..500 {
        let problem = plain_problem(&random_graph(&mut Rng::with_seed(seed), 16), 0);
        let best = optimum(&problem) as usize;
        let mut search = Ulsa::new(&problem.graph, &cliques_of(&problem), seed);
        let found = search.search(best - 1, 300);
        assert!(found.is_none_or(|kept| problem.is_solution(&kept)));
        assert_eq!(search.search(best, 300), None, "seed {seed}");
    }
}
