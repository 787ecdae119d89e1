//! VeriPB judges each proof. Without it on the PATH these tests fail, and scripts/test installs it.

use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

use super::{Claim, Files, PROVERS};
use crate::decomposition::decompose;
use crate::exact::{branch, eliminate};
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::reduce::{Options, kernelize, replay, rule_names};
use crate::solve::{Limits, Solver, Status};
use crate::testing::*;
use crate::veripb::{Draft, Formula, write_model};
use crate::watch::{Pace, Watch};

/// `STARCROWN_PROOFS` raises the number of proofs that each test writes for each of its cases.
fn seeds() -> u64 {
    let given = std::env::var("STARCROWN_PROOFS").ok();
    given.and_then(|count| count.parse().ok()).unwrap_or(8)
}

fn scratch(name: &str) -> PathBuf {
    std::env::temp_dir().join(format!("starcrown-{}-{name}", std::process::id()))
}

/// The files go, unless the verdict is not the `expected` one.
#[track_caller]
fn assert_verdict(path: &Path, expected: Option<[Weight; 2]>) {
    let files = ["opb", "pbp"].map(|suffix| path.with_extension(suffix));
    let output = Command::new("veripb").arg("-u").args(&files).output();
    let output = output.expect("veripb is on the PATH");
    let [said, complaint] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let agrees = match expected {
        Some([lower, upper]) => {
            said.contains(&format!("s VERIFIED BOUNDS {lower} <= obj <= {upper}"))
        }
        None => !output.status.success() && complaint.contains("Verification error"),
    };
    assert!(
        agrees && !said.contains("assumption"),
        "{path:?}: {said}{complaint}"
    );
    files
        .iter()
        .for_each(|file| std::fs::remove_file(file).unwrap());
}

/// Unit or weighted, some weights not positive, with or without pins.
fn instance(rng: &mut Rng, size: u32) -> Problem {
    let mut problem = match rng.u32(..4) {
        0 => random_problem(rng, size),
        1 => plain_problem(&random_graph(rng, size), 0),
        _ => plain_problem(&random_graph(rng, size), rng.u32(..4)),
    };
    if rng.bool() {
        weigh_some(rng, &mut problem);
    }
    if let Some(weights) = problem.weights.as_mut().filter(|_| rng.u32(..4) == 0) {
        (weights.iter_mut().step_by(5)).for_each(|weight| *weight = rng.i128(-3..=0));
    }
    if rng.u32(..4) == 0 {
        pin_some(rng, &mut problem);
    }
    problem
}

fn best(problem: &Problem, deleted: &[Vertex]) -> Vec<bool> {
    let is_worth =
        |v: &Vertex| problem.is_pinned(*v) || problem.weight(*v) > 0 && !deleted.contains(v);
    let left: Vec<Vertex> = problem.graph.vertices().filter(is_worth).collect();
    let rest = problem.restricted(&left, &mut vec![crate::NONE; problem.num_vertices()]);
    let pace = &mut Pace::unwatched();
    let found = eliminate(&rest, 1 << 16, pace).ok();
    let found = found
        .or_else(|| branch(&rest, Weight::MIN / 8, pace).kept)
        .unwrap();
    let mut kept = vec![false; problem.num_vertices()];
    left.iter()
        .zip(found)
        .for_each(|(&v, flag)| kept[v as usize] = flag);
    kept
}

/// Returns the bound and the optimum, once VeriPB has accepted both.
fn prove(
    name: &str,
    problem: &Problem,
    deleted: &[Vertex],
    only: Option<&[&str]>,
    work: usize,
) -> [Weight; 2] {
    let (path, kept) = (scratch(name), &best(problem, deleted));
    let goal = problem.total_weight() - problem.worth(kept);
    let claim = Claim {
        problem,
        deleted,
        kept,
        goal,
        only,
    };
    let files = Files::create(&path, "a legend".into()).unwrap();
    let pace = &mut Pace::unwatched().within(work);
    let bound = files.prove(claim, &Watch::unlimited(), pace).unwrap();
    assert_verdict(&path, Some([bound, goal]));
    [bound, goal]
}

fn applies(problem: &Problem, rule: &str) -> bool {
    let only = [rule, if rule == "growth" { "simplicial" } else { rule }];
    let options = Options {
        only: Some(&only),
        provable: true,
        ..Options::default()
    };
    let stats = kernelize(problem, options, &Watch::unlimited())
        .unwrap()
        .stats;
    stats.iter().any(|row| row.name == rule && row.applied > 0)
}

const UNPROVED: [&str; 8] = [
    "pieces",
    "leaves",
    "dissolve",
    "detour",
    "window",
    "relaxation",
    "forcing",
    "paper",
];

#[test]
fn each_rule_alone_leaves_the_optimum_to_prove() {
    for (rule, _) in rule_names().filter(|(rule, _)| !UNPROVED.contains(rule)) {
        let problems = (0..4000 * seeds()).map(|seed| instance(&mut Rng::with_seed(seed), 16));
        let fitting = problems.filter(|problem| applies(problem, rule));
        let only = [
            rule,
            "branching",
            if rule == "growth" { "simplicial" } else { rule },
        ];
        let proofs = fitting.take(seeds() as usize).map(|problem| {
            let [bound, optimum] = prove(rule, &problem, &[], Some(&only), usize::MAX);
            assert_eq!(bound, optimum, "{rule}");
        });
        assert_eq!(proofs.count() as u64, seeds(), "{rule} is too rare");
    }
}

#[test]
fn each_prover_alone_proves_a_bound() {
    for prover in PROVERS
        .iter()
        .map(|row| row.0)
        .filter(|&name| name != "branch_and_cut")
    {
        let mut closed = 0;
        for seed in 0..3 * seeds() {
            let rng = &mut Rng::with_seed(seed);
            let mut problem = instance(rng, 22);
            if prover == "maxsat" {
                problem.capacities = crate::Capacities::Same(0);
                problem.pinned.truncate(1);
            }
            let [bound, optimum] = prove(prover, &problem, &[], Some(&[prover]), 1 << 26);
            closed += u64::from(bound == optimum);
        }
        let least = if prover == "stars" { 1 } else { 2 * seeds() };
        assert!(closed >= least, "{prover} closed {closed}");
    }
}

#[test]
fn branch_and_cut_closes_what_the_root_leaves_open() {
    let mut branched = 0;
    for seed in 0..seeds().div_ceil(4) {
        let rng = &mut Rng::with_seed(seed);
        let pairs = (0..40).flat_map(|u| (0..u).map(move |v| [u, v]));
        let edges: Vec<_> = pairs.filter(|_| rng.u32(..5) == 0).collect();
        let mut problem = plain_problem(&graph_of(40, &edges), 1 + seed as u32 % 2);
        if seed % 2 == 1 {
            problem.weights = Some((0..40).map(|_| rng.i128(20..40)).collect());
            pin_some(rng, &mut problem);
            problem.pinned.truncate(2);
        }
        let [root, _] = prove("root", &problem, &[], Some(&["linear"]), 1 << 24);
        let only = ["linear", "branch_and_cut"];
        let [bound, optimum] = prove("tree", &problem, &[], Some(&only), usize::MAX);
        assert_eq!(bound, optimum);
        branched += usize::from(root < bound);
    }
    assert!(branched > 0);
}

#[test]
fn rules_and_provers_mix() {
    for seed in 0..12 * seeds() {
        let rng = &mut Rng::with_seed(seed);
        let problem = instance(rng, 44);
        let mut only: Vec<&str> = rule_names()
            .map(|rule| rule.0)
            .chain(PROVERS.map(|row| row.0))
            .collect();
        only.retain(|_| seed % 2 == 0 || rng.u32(..3) > 0);
        let is_given = |&v: &Vertex| seed % 3 == 0 && v % 7 == 0 && !problem.is_pinned(v);
        let deleted: Vec<Vertex> = problem.graph.vertices().filter(is_given).collect();
        let work = if seed % 2 == 0 {
            usize::MAX
        } else {
            1 << rng.u32(..26)
        };
        let [bound, optimum] = prove("mixed", &problem, &deleted, Some(&only), work);
        assert!(bound == optimum || seed % 2 == 1, "seed {seed}");
    }
}

#[test]
fn the_solver_reports_the_bound_of_its_proof() {
    for seed in 0..seeds() {
        let (problem, path) = (instance(&mut Rng::with_seed(seed), 44), scratch("solver"));
        let (files, total) = (
            Files::create(&path, String::new()).unwrap(),
            problem.total_weight(),
        );
        let limits = Limits {
            work: (seed % 2 == 1).then_some(0.0),
            ..Limits::default()
        };
        let mut solver = Solver::new(problem, Default::default()).unwrap();
        let (outcome, written) = solver.prove(files, &limits, &()).unwrap();
        written.unwrap();
        assert!(outcome.status == Status::Optimal || limits.work.is_some());
        assert_verdict(
            &path,
            Some([total - outcome.bound.weight, total - outcome.weight]),
        );
    }
}

/// Writes a proof of `steps` alone, whose bound is then raised by `boast`.
fn replayed(name: &str, problem: &Problem, steps: &[u32], boast: Weight) -> (PathBuf, [Weight; 2]) {
    let (path, kept) = (scratch(name), vec![false; problem.num_vertices()]);
    let [mut model, proof] =
        ["opb", "pbp"].map(|suffix| Draft::create(&path.with_extension(suffix)).unwrap());
    write_model(&mut model, problem, &[], "");
    let mut formula = Formula::new(problem, &[], &kept, proof);
    replay(&mut formula, steps, &mut Pace::unwatched()).unwrap();
    let bounds = [formula.offset() + boast, problem.total_weight()];
    let reason = formula.writer.sum::<u64>(&[], "");
    Draft::publish([model, formula.writer.conclude(bounds, reason, &kept)]).unwrap();
    (path, bounds)
}

#[test]
fn the_papers_decomposition_is_a_crown() {
    let crowns = (0..).filter_map(|seed| {
        let (rng, d) = (&mut Rng::with_seed(seed), seed as u32 % 3);
        let graph = random_graph(rng, 40);
        let stars = decompose(&graph, d, &[], &Watch::unlimited()).stars;
        (!stars.is_empty()).then(|| (plain_problem(&graph, d), stars, d))
    });
    for (problem, stars, d) in crowns.take(seeds() as usize) {
        let steps = [&[6, stars.len() as u32], &stars[..]].concat();
        let (path, bounds) = replayed("paper", &problem, &steps, 0);
        assert_eq!(bounds[0] as usize, stars.len() / (d as usize + 2));
        assert_verdict(&path, Some(bounds));
    }
}

#[test]
fn an_unsound_step_or_a_raised_bound_is_rejected() {
    const SIMPLICIAL: u32 = 4;
    let star = graph_of(5, &[[0, 1], [0, 2], [0, 3], [0, 4]]);
    for d in [0, 1] {
        let problem = plain_problem(&star, d);
        let leaves: Vec<u32> = (1..=d + 1).flat_map(|leaf| [SIMPLICIAL, 1, leaf]).collect();
        let (path, bounds) = replayed("forged", &problem, &leaves, 0);
        assert_eq!(bounds[0], 1);
        assert_verdict(&path, Some(bounds));
        assert_verdict(&replayed("forged", &problem, &leaves, 1).0, None);
        // A simplicial rule that does not ask for a clique keeps the centre.
        assert_verdict(
            &replayed("forged", &problem, &[SIMPLICIAL, 1, 0], 0).0,
            None,
        );
    }
}
