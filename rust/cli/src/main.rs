//! `starcrown-solve`: reads a graph, runs the `Solver`, checks its solution and prints it.

mod arguments;
mod console;
mod input;
mod proof;
mod signals;
mod weights;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;

use starcrown_core::{Limits, Outcome, SolveError, Solver, Status, Watch, threads};

use arguments::{Arguments, Request};
use console::Console;
use input::Instance;
use signals::STOPPED;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: starcrown_core::HugePages = starcrown_core::HugePages;

const INVALID: u8 = 1;
const BAD_INPUT: u8 = 2;
const UNPROVED: u8 = 3;
const CLOSED_PIPE: u8 = 141;

/// The exit status, and why.
struct Failure(u8, String);

fn bad_input(cause: impl ToString) -> Failure {
    Failure(BAD_INPUT, cause.to_string())
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Interrupted => bad_input(error),
            _ => Self(INVALID, error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        let is_closed = error.kind() == io::ErrorKind::BrokenPipe;
        let status = if is_closed { CLOSED_PIPE } else { BAD_INPUT };
        Self(status, format!("standard output: {error}"))
    }
}

fn main() -> ExitCode {
    let status = run().unwrap_or_else(|Failure(status, cause)| {
        let is_quiet = status == CLOSED_PIPE;
        Console { is_quiet }.say(format_args!("starcrown-solve: error: {cause}"));
        status
    });
    status.into()
}

fn run() -> Result<u8, Failure> {
    let arguments = match arguments::parse(lexopt::Parser::from_env()).map_err(bad_input)? {
        Request::Solve(arguments) => arguments,
        Request::Show(text) => return Ok(io::stdout().write_all(text.as_bytes()).map(|()| 0)?),
    };
    let is_quiet = arguments.is_quiet;
    let console = Console { is_quiet };
    arguments.options.threads.map(threads::set_most);
    let watch = signals::watch(arguments.limits.time);
    let instance = input::load(&arguments, console, &watch).map_err(bad_input)?;
    // Until here there is no solution to print, and the reader may be waiting for ever.
    signals::catch();
    let (outcome, proof_fault) = solve(&instance, &arguments, &watch)?;
    if outcome.status == Status::Memory {
        console.warn("the search ran short of memory, and ended early");
    }
    let is_withheld = arguments.is_exact && outcome.weight != outcome.bound.weight;
    if !is_withheld {
        print(&outcome.kept, arguments.d)?;
    }
    console.say(summary(&instance, &outcome, &arguments));
    proof_fault.map_or(Ok(if is_withheld { UNPROVED } else { 0 }), Err)
}

/// Also says why the proof could not be written, since that must not cost the solution.
fn solve(
    instance: &Instance,
    arguments: &Arguments,
    watch: &Watch,
) -> Result<(Outcome, Option<Failure>), Failure> {
    let Some(path) = &arguments.proof else {
        return Ok((search(instance, arguments, &arguments.limits, watch)?, None));
    };
    let files = proof::open(path, instance).map_err(bad_input)?;
    let limits = proof::searching_limits(&arguments.limits, watch);
    let half = signals::watch(watch.left().map(|left| left / 2));
    let mut outcome = search(instance, arguments, &limits, &half)?;
    let fault = proof::write(files, instance, arguments, &mut outcome, watch).err();
    check(instance, &outcome)?;
    Ok((
        outcome,
        fault.map(|error| bad_input(proof::explain(path, &error))),
    ))
}

fn search(
    instance: &Instance,
    arguments: &Arguments,
    limits: &Limits,
    watch: &Watch,
) -> Result<Outcome, Failure> {
    let solver = Solver::new(instance.problem.clone(), arguments.options.clone());
    let solver = solver.and_then(|solver| solver.deleting(instance.deleted.clone()));
    let mut solver = solver.map_err(bad_input)?;
    loop {
        if let Some(status) = solver.step(limits, watch)? {
            let outcome = solver.finish(status)?;
            if arguments.proof.is_none() {
                // The process ends next, and freeing it would only delay the answer.
                std::mem::forget(solver);
            }
            return check(instance, &outcome).map(|()| outcome);
        }
    }
}

/// Counts the neighbours that stay, in the graph as it was read.
fn check(instance: &Instance, outcome: &Outcome) -> Result<(), Failure> {
    let (problem, kept) = (&instance.problem, &outcome.kept);
    let fault = if !problem.is_solution(kept) {
        "the solver's set is not a deletion set"
    } else if instance.deleted.iter().any(|&v| kept[v as usize]) {
        "the solver keeps a vertex that has a loop"
    } else if problem.worth(kept) != outcome.weight || outcome.weight > outcome.bound.weight {
        "the solver's weight or bound is wrong"
    } else {
        return Ok(());
    };
    Err(Failure(INVALID, fault.into()))
}

fn deleted(kept: &[bool]) -> impl Iterator<Item = usize> {
    (1..).zip(kept).filter(|it| !it.1).map(|it| it.0)
}

fn print(kept: &[bool], d: u64) -> io::Result<()> {
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let kind = if d == 0 { "vc" } else { "bdd" };
    writeln!(output, "s {kind} {} {}", kept.len(), deleted(kept).count())?;
    deleted(kept).try_for_each(|v| writeln!(output, "{v}"))?;
    output.flush()
}

fn summary(instance: &Instance, outcome: &Outcome, arguments: &Arguments) -> String {
    let total = instance.problem.total_weight();
    let cost = |kept| instance.scale.spell(total - kept);
    let (d, count) = (arguments.d, deleted(&outcome.kept).count());
    let mut text = String::new();
    if STOPPED.load(Relaxed) {
        text += "stopped by a signal; ";
    }
    let noun = if count == 1 { "vertex" } else { "vertices" };
    text += &format!("solution for d={d}: {count} {noun} deleted");
    if arguments.is_weighted {
        text += &format!(", weight {}", cost(outcome.weight));
    }
    if outcome.weight == outcome.bound.weight {
        return text + "; optimal";
    }
    let (bound, verb) = (
        cost(outcome.bound.weight),
        if arguments.is_weighted { "is" } else { "are" },
    );
    format!("{text}; not proved optimal, at least {bound} {verb} needed")
}
