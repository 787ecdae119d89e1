//! Narrow tables against brute force. They are so narrow that small problems must be split.

use fastrand::Rng;

use super::building::{Builder, Overflow};
use super::cells::{maxima, picked, rough_exp2, rough_log2, spread};
use super::evaluation::Evaluation;
use super::minibuckets::Round;
use super::neighborhoods::resolve;
use crate::local::{filled, greedy};
use crate::problem::{Problem, Weight};
use crate::solve::component::{Component, Incumbent, Site};
use crate::solve::method::{Outlook, Setting, Turn};
use crate::solve::pool::Pool;
use crate::testing::{for_mixed_problems, problem_of};
use crate::watch::{Pace, Watch};

fn limit_after_a_round(problem: &Problem, width: usize, rng: &mut Rng) -> Weight {
    let mut component = Component::new(problem.clone(), Site::Kernel, Vec::new());
    component.best = Incumbent::new(problem, greedy(problem));
    let setting = Setting {
        watch: &Watch::unlimited(),
        pool: &Pool::new(1),
        rules: None,
        deleted: &[],
    };
    let outlook = Outlook {
        portion: 1.0,
        left: f64::INFINITY,
        horizon: f64::INFINITY,
        leads: true,
    };
    let turn = &mut Turn::new(&component, 0, setting, outlook);
    let mut round = Round::new(width, rng, turn).unwrap();
    while round.advance(turn) {}
    assert!(problem.is_solution(&turn.kept()));
    turn.bound()
}

fn has_small_weights(problem: &Problem) -> bool {
    problem.total_weight() < 1 << 16
}

#[test]
fn tables_are_gathered_and_spread_by_every_mask() {
    let rng = &mut Rng::with_seed(0);
    for mask in 0..128 {
        let table: Vec<f64> = (0..128).map(|_| f64::from(rng.i8(..))).collect();
        let (mut small, mut sums) = (Vec::new(), table.clone());
        maxima(&table, mask as u32, &mut small);
        spread(&mut sums, mask as u32, &small);
        for cell in 0..128 {
            let alike = (0..128).filter(|other| (other ^ cell) & mask == 0);
            let best = alike.map(|other| table[other]).fold(f64::MIN, f64::max);
            assert_eq!(small[picked(cell, mask)], best);
            assert_eq!(sums[cell], table[cell] + best);
        }
    }
}

#[test]
fn rough_powers_and_logarithms_are_near() {
    for x in (-6000..=0).map(|step| step as f32 / 100.0) {
        assert!((rough_exp2(x) / x.exp2() - 1.0).abs() < 0.003, "{x}");
        assert!((rough_log2(x.exp2()) - x).abs() < 0.003, "{x}");
    }
}

#[test]
fn any_shifts_give_a_limit_that_holds() {
    for_mixed_problems(3_000, 14, |problem, optimum, rng| {
        let builder = Builder::new(problem, rng.usize(2..9), Overflow::Split, rng);
        let (tree, _) = builder.build(&mut Pace::unwatched()).unwrap();
        let size = [0.0, 0.1, 1e9, f32::INFINITY][rng.usize(..4)];
        let mut random = |cells| (0..cells).map(|_| size * (rng.f32() - 0.5)).collect();
        let cells = tree.ties.iter().map(|tie| 1 << tie.link.ours.count_ones());
        let shifts: Vec<Vec<f32>> = cells.map(&mut random).collect();
        let (mut sum, unit) = (Evaluation::new(problem), problem.typical_weight() as f64);
        (tree.clusters.iter()).for_each(|_| _ = sum.step(&tree, &shifts, unit));
        assert!(sum.bound(problem) >= optimum, "{problem:?}");
    });
}

#[test]
fn a_round_gives_a_limit_that_holds_and_is_exact_without_a_split() {
    for_mixed_problems(600, 12, |problem, optimum, rng| {
        let narrow = limit_after_a_round(problem, rng.usize(3..8), rng);
        let wide = limit_after_a_round(problem, 12, rng);
        assert!(narrow >= optimum && wide >= optimum, "{problem:?}");
        assert!(
            wide == optimum || !has_small_weights(problem),
            "{problem:?}"
        );
    });
}

/// A torus of 20 by 20 squares has room for 100 kings, and is far wider than the tables.
#[test]
fn shifting_nearly_closes_the_gap_on_a_wide_mesh() {
    let at = |x: u32, y: u32| x % 20 * 20 + y % 20;
    let near =
        |(x, y)| [(1, 0), (0, 1), (1, 1), (1, 19)].map(|(a, b)| [at(x, y), at(x + a, y + b)]);
    let edges: Vec<_> = (0..400).map(|v| (v / 20, v % 20)).flat_map(near).collect();
    let problem = problem_of(&edges, vec![0; 400]);
    let limit = limit_after_a_round(&problem, 10, &mut Rng::with_seed(0));
    assert!((100..=102).contains(&limit), "{limit}");
}

#[test]
fn resolving_gives_a_solution_that_is_no_worse_and_the_best_if_nothing_is_held() {
    for_mixed_problems(3_000, 12, |problem, optimum, rng| {
        let n = problem.num_vertices() as u32;
        let kept = filled(problem, (0..n).map(|_| rng.u32(..n)));
        let width = rng.usize(2..=12);
        let better = resolve(problem, &kept, width, rng, &mut Pace::unwatched()).unwrap();
        assert!(problem.is_solution(&better), "{problem:?}");
        let least = if width >= n as usize {
            optimum
        } else {
            problem.worth(&kept)
        };
        assert!(
            problem.worth(&better) >= least || !has_small_weights(problem),
            "{problem:?}"
        );
    });
}
