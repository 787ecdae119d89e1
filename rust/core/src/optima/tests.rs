use std::cmp::Ordering;

use fastrand::Rng;

use super::backbone::by_probes;
use super::part::Part;
use super::{Exact, Goal, Optima, Ranking, Unfinished, keep_in_order};
use crate::problem::{Problem, Weight};
use crate::testing::{pin_some, plain_problem, random_graph};
use crate::watch::Watch;

/// Up to four levels, some so wide that no two fit in one weight, and perhaps a strict order.
fn random_ranking(rng: &mut Rng, n: usize) -> Ranking {
    let mut level = |_| {
        let (least, most, base) = (rng.i128(-1..=1), rng.i128(1..=3), rng.choice([0, 1 << 100]));
        let value = |_| (base.unwrap() + i128::from(rng.u8(0..8) == 0)) * rng.i128(0..2);
        let wide: Vec<Weight> = (0..n).map(value).collect();
        wide.into_iter()
            .map(|value| value + rng.i128(least..=most))
            .collect()
    };
    let mut levels: Vec<Vec<Weight>> = (0..4).map(&mut level).collect();
    levels.truncate(rng.usize(1..=4));
    let mut places: Vec<u32> = (0..n as u32).collect();
    rng.shuffle(&mut places);
    let places = (rng.u8(0..4) == 0).then_some(places);
    Ranking { levels, places }
}

fn best_by_brute_force(problem: &Problem, ranking: &Ranking) -> Vec<Vec<bool>> {
    let n = problem.num_vertices();
    let subsets = (0..1u32 << n).map(|bits| (0..n).map(|v| bits >> v & 1 == 1).collect());
    let solutions: Vec<Vec<bool>> = subsets
        .filter(|s: &Vec<_>| problem.is_solution(s))
        .collect();
    let score = |kept: &Vec<bool>| {
        let members = || (0..n).filter(|&v| kept[v]);
        let totals = ranking
            .levels
            .iter()
            .map(|level| members().map(|v| level[v]).sum());
        let order = ranking
            .places
            .iter()
            .map(|p| members().map(|v| 1 << (30 - p[v])).sum());
        totals.chain(order).collect::<Vec<Weight>>()
    };
    let best = solutions.iter().map(score).max();
    let mut all: Vec<_> = solutions
        .into_iter()
        .filter(|s| Some(score(s)) == best)
        .collect();
    all.sort();
    all
}

#[test]
fn backbone_and_listing_agree_with_brute_force() {
    let (watch, mut stored_ties) = (Watch::unlimited(), 0);
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = plain_problem(&random_graph(rng, 11), seed as u32 % 3);
        if rng.bool() {
            pin_some(rng, &mut problem);
        }
        let ranking = random_ranking(rng, problem.num_vertices());
        let expected = best_by_brute_force(&problem, &ranking);
        let engine = &mut |_: &Problem, _: &[bool], _| panic!("seed {seed} needs no engine");
        let (watch, start) = (&watch, || (keep_in_order(&problem, []), false));
        let exact = &mut Exact { engine, watch };
        let one = Optima::find(&problem, &[], &ranking, start(), Goal::One, exact).unwrap();
        assert!(expected.contains(&one.kept), "seed {seed}");

        let mut all = Optima::find(&problem, &[], &ranking, start(), Goal::All, exact).unwrap();
        let varies = |v: usize| expected.iter().any(|kept| kept[v] != expected[0][v]);
        let varying: Vec<bool> = (0..problem.num_vertices()).map(varies).collect();
        assert_eq!(all.varies, varying, "seed {seed}");
        assert!(!all.undecided.contains(&true));
        let mut found = vec![all.kept.clone()];
        while all.advance(exact).unwrap() {
            found.push(all.kept.clone());
        }
        found.sort();
        assert_eq!(found, expected, "seed {seed}");

        let whole = Part::whole(problem.clone(), Vec::new());
        let order = ranking.compare(&whole, &one.kept, &found[0]);
        assert_eq!(order, Ordering::Equal, "seed {seed}");
        let packed = ranking.pack(&problem, &whole.vertices).num_levels;
        stored_ties += usize::from(packed < ranking.levels.len() && found.len() > 1);
    }
    assert!(stored_ties > 5, "too few ties outlast levels that overflow");
}

#[test]
fn probes_alone_find_the_backbone() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = plain_problem(&random_graph(rng, 11), seed as u32 % 3);
        pin_some(rng, &mut problem);
        let weigh = |_| if seed % 2 == 0 { 1 } else { rng.i128(-1..=2) };
        problem.weights = Some(problem.graph.vertices().map(weigh).collect());
        let (levels, places) = (problem.weights.iter().cloned().collect(), None);
        let all = best_by_brute_force(&problem, &Ranking { levels, places });
        let (part, mut varies) = (
            Part::whole(problem, all[0].clone()),
            vec![false; all[0].len()],
        );
        let engine = &mut |_: &Problem, _: &[bool], _| Err(Unfinished::Stopped);
        let watch = &Watch::unlimited();
        let fixed = by_probes(&part, &mut varies, &Exact { engine, watch }).unwrap();
        for v in part.unpinned().map(|v| v as usize) {
            let fate = Some(all[0][v]).filter(|&kept| all.iter().all(|other| other[v] == kept));
            assert_eq!((fixed[v], varies[v]), (fate, fate.is_none()), "seed {seed}");
        }
    }
}

#[test]
fn a_false_optimum_is_a_contradiction() {
    let path = crate::testing::problem_of(&[[0, 1], [1, 2]], vec![0; 3]);
    let (levels, places) = (vec![vec![2, 3, 2]], None);
    let (ranking, start) = (Ranking { levels, places }, (vec![false, true, false], true));
    let (engine, watch) = (
        &mut |_: &Problem, _: &[bool], _| Err(Unfinished::Stopped),
        &Watch::unlimited(),
    );
    let exact = &mut Exact { engine, watch };
    let found = Optima::find(&path, &[], &ranking, start, Goal::All, exact);
    assert_eq!(found.err(), Some(Unfinished::Contradiction));
}
