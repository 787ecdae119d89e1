use fastrand::Rng;

use super::Relaxation;
use super::cuts::Family;
use super::matrix::Filling;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::testing::{optimum, pin_some, problem_of, random_problem};
use crate::watch::Pace;

fn after(problem: &Problem, rounds: usize, mut each: impl FnMut(&mut Relaxation)) -> Relaxation {
    let mut relaxation = Relaxation::new(problem, 0);
    for round in 1..=rounds {
        while relaxation.rounds < round {
            relaxation.advance(&mut Pace::unwatched()).unwrap();
        }
        each(&mut relaxation);
    }
    relaxation
}

fn limit(problem: &Problem) -> Weight {
    after(problem, 40, |_| ()).certificate().unwrap().bound
}

/// Without weights, or with small, signed, huge or very uneven ones; half of them with pins.
fn varied_problem(seed: u64) -> Problem {
    let rng = &mut Rng::with_seed(seed);
    let n = rng.u32(1..=12);
    let mut problem = random_problem(rng, n);
    let weight = |_| match seed % 5 {
        1 => rng.i128(1..=9),
        2 => rng.i128(-3..=200),
        3 => rng.i128(1 << 114..1 << 116),
        _ => 1 << rng.u32(..100),
    };
    problem.weights = Some((0..n).map(weight).collect()).filter(|_| !seed.is_multiple_of(5));
    if rng.bool() {
        pin_some(rng, &mut problem);
    }
    problem
}

fn solutions(problem: &Problem) -> Vec<Vec<bool>> {
    let n = problem.num_vertices();
    let sets = (0..1u32 << n).map(|set| (0..n).map(|v| set >> v & 1 == 1).collect::<Vec<_>>());
    sets.filter(|kept| problem.is_solution(kept)).collect()
}

#[test]
fn rows_limits_and_fixings_hold_for_every_solution() {
    let (mut cuts_seen, mut fixed_seen, mut tight) = ([0; 3], 0, 0);
    for seed in 0..400 {
        let problem = varied_problem(seed);
        let (all, best) = (solutions(&problem), optimum(&problem));
        let ended = after(&problem, 16, |relaxation| {
            let (model, cuts) = (&relaxation.model, &relaxation.cuts);
            (0..cuts.count()).for_each(|cut| cuts_seen[cuts.family(cut) as usize] += 1);
            let certificate = relaxation.certificate().unwrap();
            assert!(certificate.bound >= best, "seed {seed}");
            let beaten = best - 1 - best.abs() / 8 * Weight::from(seed % 2);
            let fixed = certificate.fixed(beaten);
            fixed_seen += fixed.kept.len().min(fixed.deleted.len());
            for kept in &all {
                let is_kept = |v: &Vertex| kept[*v as usize];
                let mut z = kept.clone();
                z.extend(model.ends.iter().map(|edge| edge.iter().all(is_kept)));
                for row in 0..model.num_columns() + cuts.count() {
                    let mut sum = 0;
                    let most = model.read_row(cuts, row, |at, a| sum += a * i32::from(z[at]));
                    assert!(sum <= most, "seed {seed}");
                }
                if problem.worth(kept) > beaten {
                    assert!(fixed.kept.iter().all(is_kept), "seed {seed}");
                    assert!(!fixed.deleted.iter().any(is_kept), "seed {seed}");
                }
            }
            assert!(problem.is_solution(&relaxation.rounded()), "seed {seed}");
        });
        tight += usize::from(ended.certificate().unwrap().bound <= best + best.abs() / 1000);
    }
    for family in [Family::Clique, Family::Cycle, Family::Block] {
        assert!(cuts_seen[family as usize] > 50, "{family:?}");
    }
    assert!(fixed_seen > 100 && tight > 360, "{fixed_seen} {tight}");
}

#[test]
fn each_family_closes_a_graph_that_needs_it() {
    let clique: Vec<_> = (0..40).flat_map(|u| (0..u).map(move |v| [u, v])).collect();
    assert_eq!(limit(&problem_of(&clique, vec![3; 40])), 4);
    // Two cycles, since the half that one would leave is rounded away.
    let cycles: Vec<_> = (0..82).map(|v| [v, v / 41 * 41 + (v + 1) % 41]).collect();
    assert_eq!(limit(&problem_of(&cycles, vec![0; 82])), 40);
    let squares: Vec<_> = (0..40).map(|v| [v, v / 4 * 4 + (v + 1) % 4]).collect();
    assert_eq!(limit(&problem_of(&squares, vec![1; 40])), 20);
}

#[test]
fn it_goes_on_after_a_stop() {
    let problem = random_problem(&mut Rng::with_seed(3), 24);
    let mut relaxation = Relaxation::new(&problem, 0);
    let mut stops = 0;
    for budget in (0..600).map(|turn| 1 << (turn % 20)) {
        let outcome = relaxation.advance(&mut Pace::unwatched().within(budget));
        stops += usize::from(outcome.is_err());
    }
    assert!(stops > 100);
    assert_eq!(relaxation.certificate().unwrap().bound, optimum(&problem));
}

#[test]
fn the_product_is_that_of_the_entries() {
    let mut rng = Rng::with_seed(0);
    let lengths: Vec<u32> = (0..3000).map(|_| rng.u32(..400) >> rng.u32(..9)).collect();
    let vector: Vec<f32> = (0..64).map(|_| rng.i8(..).into()).collect();
    let (mut filling, mut expected) = (Filling::new(&lengths), vec![0.0; lengths.len()]);
    for (line, &length) in (0..).zip(&lengths) {
        for _ in 0..length {
            let (index, value) = (rng.u32(..64), f32::from(rng.i8(..)));
            filling.push(line, index, value);
            expected[line as usize] -= value * vector[index as usize];
        }
    }
    let mut result = vec![0.0; lengths.len()];
    filling.finish().subtract_product(&vector, &mut result);
    assert_eq!(result, expected);
}
