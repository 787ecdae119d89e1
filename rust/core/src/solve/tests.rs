//! The solver as a whole against brute force, and its scheduler with fake methods.

use std::time::Duration;

use fastrand::Rng;

use super::method::{Entry, Method, Progress, Started, Turn};
use super::testing::{options_with, run, stats_of, work};
use super::*;
use crate::budgets::TURN;
use crate::budgets::scheduling::MOST_THREADED;
use crate::local::filled;
use crate::problem::{Capacities, Problem, ProblemError};
use crate::testing::{for_mixed_problems, optimum, problem_of, scattered};

#[test]
fn random_options_end_at_the_optimum_or_around_it() {
    for_mixed_problems(1_200, 20, |problem, _, rng| {
        let mut problem = problem.clone();
        for weight in problem.weights.iter_mut().flatten() {
            *weight *= [-1, 0, 1][rng.usize(..16).min(2)];
        }
        let (best, mut options) = (optimum(&problem), Options::default());
        for info in Options::table() {
            let value = [0.0, 1.0, rng.f64() * info.most][rng.usize(..3)];
            options.set(info.name, value).unwrap();
        }
        (options.seed, options.threads) = (rng.u64(..), Some(rng.usize(1..=3)));
        options.exported = rng.bool();
        let mut complete = options.clone();
        let cut_short = run(&problem, options, work(rng.f64() * 0.004));
        assert!(cut_short.weight <= best && best <= cut_short.bound.weight);
        for v in problem.graph.vertices().filter(|&v| problem.weight(v) >= 0) {
            let mut more = cut_short.kept.clone();
            let was_kept = std::mem::replace(&mut more[v as usize], true);
            assert!(was_kept || !problem.is_solution(&more), "{problem:?}");
        }
        complete.exact = true;
        complete.set("branching", 4.0).unwrap();
        let proved = run(&problem, complete, Limits::default());
        assert_eq!((proved.weight, proved.status), (best, Status::Optimal));
    });
}

#[test]
fn with_no_time_there_is_still_a_solution_and_a_bound() {
    let limits = Limits {
        time: Some(Duration::ZERO),
        ..Limits::default()
    };
    for_mixed_problems(300, 16, |problem, best, _| {
        let outcome = run(problem, Options::default(), limits);
        assert!(outcome.weight <= best && best <= outcome.bound.weight);
        assert!(matches!(outcome.status, Status::Time | Status::Optimal));
    });
}

#[test]
fn a_start_is_never_worsened_and_deleted_vertices_stay_so() {
    for_mixed_problems(500, 16, |problem, _, rng| {
        let n = problem.num_vertices() as u32;
        let start = filled(problem, (0..n).map(|_| rng.u32(..n)));
        let deleted: Vec<u32> = (0..n.min(3)).filter(|&v| !start[v as usize]).collect();
        let solver = Solver::new(problem.clone(), options_with([])).unwrap();
        let solver = solver.deleting(deleted.clone()).unwrap();
        let mut solver = solver.starting_from(&start).unwrap();
        let outcome = solver.run(&Limits::default(), &()).unwrap();
        assert!(problem.is_solution(&outcome.kept) && outcome.weight >= problem.worth(&start));
        assert!(deleted.iter().all(|&v| !outcome.kept[v as usize]));
    });
}

#[test]
fn a_weight_from_elsewhere_is_beaten_if_it_can_be() {
    for_mixed_problems(300, 16, |problem, best, rng| {
        let known = best + rng.i128(-2..=1);
        let options = Options {
            rules: Some(Vec::new()),
            ..Options::default()
        };
        let mut solver = Solver::new(problem.clone(), options)
            .unwrap()
            .beating(known);
        let outcome = solver.run(&Limits::default(), &()).unwrap();
        assert!((best..=best.max(known)).contains(&outcome.bound.weight));
        assert!(outcome.weight == best || known >= best);
    });
}

#[test]
fn a_faulty_problem_is_refused() {
    let mut problem = problem_of(&[[0, 1]], vec![0, 0]);
    let refusal = |problem: &Problem| Solver::new(problem.clone(), Options::default()).err();
    assert_eq!(refusal(&problem), None);
    problem.pinned = vec![0, 1];
    assert_eq!(refusal(&problem), Some(ProblemError::OverdrawnPin(0)));
    problem.pinned = vec![2];
    assert_eq!(refusal(&problem), Some(ProblemError::NotAscending));
    problem.capacities = Capacities::Each(vec![0]);
    assert_eq!(refusal(&problem), Some(ProblemError::Capacities));
}

#[test]
fn runs_repeat_and_more_work_never_gives_less() {
    for (d, threads) in [(0, 1), (0, 3), (2, 2)] {
        let problem = scattered(&mut Rng::with_seed(1), 400, 1600, d);
        let solve = |units| {
            let options = Options {
                threads: Some(threads),
                ..Options::default()
            };
            let outcome = run(&problem, options, work(units));
            assert_eq!(outcome.status, Status::Work);
            (outcome.weight, -outcome.bound.weight, outcome.kept)
        };
        let runs = [0.0, 0.002, 0.01, 0.03, 0.08].map(solve);
        assert!(runs.is_sorted_by(|less, more| less.0 <= more.0 && less.1 <= more.1));
        assert!(runs[0].0 < runs[4].0);
        assert_eq!(solve(0.08), runs[4]);
    }
}

#[test]
fn a_false_clique_gives_no_false_bound() {
    for_mixed_problems(300, 14, |problem, best, rng| {
        let n = problem.num_vertices() as u32;
        let sets = (0..40).map(|_| (0..rng.u32(..5)).map(|_| rng.u32(..=n)).collect());
        let solver = Solver::new(problem.clone(), testing::only(&["lp"])).unwrap();
        let outcome = solver.with_cliques(sets.collect()).run(&work(0.001), &());
        assert!(outcome.unwrap().bound.weight >= best);
    });
}

/// Does `step` in each of its steps, which take a millisecond on each core.
struct Fake(fn(&mut Turn) -> Progress);

impl Method for Fake {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        turn.spend(TURN * turn.lanes);
        (self.0)(turn)
    }
}

fn fake(step: fn(&mut Turn) -> Progress) -> Started {
    Some(Box::new(Fake(step)))
}

fn busy(name: &'static str, share: f64) -> Entry {
    Entry::new(name, |_| fake(|_| Progress::More), share, "")
}

/// The work that each of `entries` gets, on a problem that none of them closes.
fn shares<const N: usize>(entries: [Entry; N], threads: usize) -> [f64; N] {
    let mut problem = scattered(&mut Rng::with_seed(0), 50, 400, 0);
    problem.weights = Some((0..50).map(|v| 1_000_000 + v).collect());
    let mut options = options_with(entries);
    options.threads = Some(threads);
    let outcome = run(&problem, options, work(20.0));
    entries.map(|entry| stats_of(&outcome, entry.name).work / 20.0)
}

fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    let is_near = |(a, b): (&f64, f64)| (a - b).abs() < 0.01;
    assert!(found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn work_goes_by_the_shares_as_far_as_the_cores_allow() {
    let entries = [busy("a", 6.0), busy("b", 3.0), busy("c", 1.0)];
    assert_near(shares(entries, 1), [0.6, 0.3, 0.1]);
    assert_near(shares(entries, 2), [0.5, 0.375, 0.125]);
    let entries = [entries[0].parallel(), entries[1].after(1e9), entries[2]];
    assert_near(shares(entries, 4), [6.0 / 7.0, 0.0, 1.0 / 7.0]);
}

#[test]
fn lost_hope_and_a_delay_cost_work_and_gains_earn_it() {
    fn despair(turn: &mut Turn) -> Progress {
        turn.hope = 0.25;
        Progress::More
    }
    fn gain(turn: &mut Turn) -> Progress {
        turn.tighten(turn.bound() - 1 - turn.gap() / 5000, Evidence::Tree);
        Progress::More
    }
    let hopeless = Entry::new("a", |_| fake(despair), 1.0, "");
    let gaining = Entry::new("a", |_| fake(gain), 1.0, "");
    assert_near(shares([hopeless, busy("b", 1.0)], 1), [0.2, 0.8]);
    assert_near(
        shares([busy("a", 1.0).after(10.0), busy("b", 1.0)], 1),
        [0.25, 0.75],
    );
    assert!(shares([gaining, busy("b", 1.0)], 1)[0] > 0.7);
}

#[test]
fn an_idle_method_wakes_at_each_change_and_the_run_ends_with_the_last_method() {
    let idle = Entry::new("idle", |_| fake(|_| Progress::Idle), 100.0, "");
    fn step(turn: &mut Turn) -> Progress {
        turn.tighten(turn.bound() - 1, Evidence::Tree);
        turn.expect(0.001);
        Progress::more_if(turn.bound() > 20)
    }
    let problem = scattered(&mut Rng::with_seed(0), 50, 400, 0);
    let options = options_with([idle, Entry::new("lower", |_| fake(step), 1.0, "")]);
    let outcome = run(&problem, options, Limits::default());
    let (steps, wakes) = (
        stats_of(&outcome, "lower").bounds,
        stats_of(&outcome, "idle").work * 1e3,
    );
    assert_eq!(
        (outcome.status, outcome.bound.method),
        (Status::Stopped, "lower")
    );
    assert!(
        steps > 3 && wakes.round() as usize == steps + 1,
        "{steps} {wakes}"
    );
}

#[test]
fn a_bound_below_a_solution_is_an_error_at_once() {
    fn step(turn: &mut Turn) -> Progress {
        turn.tighten(turn.weight() - 1, Evidence::Tables);
        Progress::More
    }
    let problem = scattered(&mut Rng::with_seed(0), 50, 400, 0);
    let options = options_with([Entry::new("liar", |_| fake(step), 1.0, "")]);
    let error = Solver::new(problem, options)
        .unwrap()
        .run(&Limits::default(), &());
    let Err(SolveError::Contradiction(Contradiction { bound, .. })) = error else {
        panic!("{error:?}");
    };
    assert_eq!((bound.method, bound.evidence), ("liar", Evidence::Tables));
}

#[test]
fn few_tasks_hold_a_thread_at_once_and_all_get_their_turn() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static ALIVE: AtomicUsize = AtomicUsize::new(0);
    struct Holding(usize);
    impl Method for Holding {
        fn advance(&mut self, turn: &mut Turn) -> Progress {
            turn.spend(TURN);
            self.0 += 1;
            let alive = ALIVE.fetch_add(usize::from(self.0 == 1), Relaxed);
            assert!(alive <= MOST_THREADED);
            if self.0 == 5 {
                ALIVE.fetch_sub(1, Relaxed);
                turn.tighten(turn.weight(), Evidence::Tree);
            }
            Progress::More
        }
    }
    let cycles: Vec<_> = (0..500).map(|v| [v, v / 5 * 5 + (v + 1) % 5]).collect();
    let entry = Entry::new("holding", |_| Some(Box::new(Holding(0))), 1.0, "").threaded();
    let outcome = run(
        &problem_of(&cycles, vec![0; 500]),
        options_with([entry]),
        Limits::default(),
    );
    assert_eq!((outcome.weight, outcome.status), (200, Status::Optimal));
}
