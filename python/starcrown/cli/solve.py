"""`starcrown solve`: reduces, solves, lifts, checks and prints."""

import argparse
import math

import numpy as np

from .._input.instance import Instance
from .._input.weighting import Exact, spell
from .._optima.listing import AllOptima, check_exact
from .._optima.ranked import RankedSolve
from .._optima.stages import Stages, portion
from .._reduce.export import choose_format
from .._solve import builtin, command, solving
from .._solve.deadline import Deadline
from .._solve.proving import Proving, checked_proof
from .._solve.run import Run, Steering
from ..errors import InputError
from ..solution import Result, difference, relative_gap, status_of
from . import answers, common, instances, options, signals
from .console import Console
from .output import check_outputs

_DESCRIPTION = """\
Deletes the fewest vertices so that no degree exceeds d, and prints them. At the
time limit, on SIGTERM and on Ctrl-C it prints the best solution so far. Standard
error says whether the solution is proved optimal."""

_EXAMPLES = """\
starcrown solve graph.csv -d 1 --time-limit 60
starcrown solve x.kin0 --threshold 0.0884 --vertices x.psam --prefer case,count \\
  --kept -o keep.txt --report why.csv
starcrown solve --exact --loops delete < graph.gr > graph.sol
starcrown solve graph.gr --command "./pace-solver --seed 1"
starcrown solve graph.gr --to metis --solution-format kamis \\
  --command "redumis {input} --output={output}\""""

_UNPROVED = 3
_VERDICTS = {True: "met", False: "out of reach", None: "neither met nor ruled out"}


def register(commands: common.Commands) -> None:
    summary = "find a smallest deletion set, with a built-in solver or your own"
    parser = common.add_command(commands, "solve", run, summary, _DESCRIPTION, _EXAMPLES)
    common.add_graph_arguments(parser)
    instances.add_arguments(parser)
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=common.seconds,
        help="print the best solution after S seconds, counting the time to read the graph",
    )
    parser.add_argument(
        "--target",
        metavar="W",
        type=common.weight,
        help="stop once a solution costs at most W, or the lower bound exceeds W",
    )
    parser.add_argument(
        "--exact",
        action="store_true",
        help=f"print a solution only if it is proved optimal; else exit with status {_UNPROVED}",
    )
    parser.add_argument("--start", metavar="FILE", help="a solution to improve on")
    common.add_seed_argument(parser)
    parser.add_argument(
        "--by-label",
        action="store_true",
        help="break ties by label, so that the order of the rows does not change the answer",
    )
    options.add_arguments(parser)
    options.add_proof_argument(parser)
    common.add_output_argument(parser, "the solution")
    common.add_kept_argument(parser)
    answers.add_arguments(parser)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--solver", choices=builtin.ENGINES, help="the engine (default: auto)")
    choice.add_argument(
        "--command",
        metavar='"PROGRAM ARGS"',
        help="run this on the kernel instead, without a shell. It reads standard input or the "
        "file {input}, and answers on standard output or in the file {output}",
    )
    parser.add_argument(
        "--exact-command",
        action="store_true",
        help="the command is an exact solver, so an answer that it gives unasked is optimal",
    )
    parser.add_argument(
        "--to",
        metavar="FORMAT",
        type=common.writable_format,
        help="what the command reads: pace (default), dimacs (default with weights), metis, mtx, "
        "edgelist, csv, tsv, or an integer program as lp or mps",
    )
    common.add_solution_format_argument(parser)
    parser.add_argument(
        "--grace",
        metavar="S",
        type=common.seconds,
        help="how long the command may take to answer once it is told to stop "
        f"(default: {command.GRACE_SECONDS})",
    )


def run(args: argparse.Namespace, console: Console) -> int:
    deadline = Deadline(args.time_limit)
    solver = _choose_solver(args)
    steering = Steering(options.settings(args), args.target, by_label=args.by_label)
    answers.check(args)
    obstacles = {
        "an outside engine": solver != "auto",
        "--prefer or --repair": args.prefer is not None or args.repair,
        "--solutions or --backbone": answers.wants_several(args),
    }
    proof = checked_proof(args.proof, obstacles)
    outputs = [args.output, args.report, args.draw, *options.proof_files(args)]
    check_outputs(outputs, instances.files(args))
    instance = instances.load(args, console)
    answers.check_graph(args, instance)
    if args.start is not None and not args.repair:
        start = instances.read_vertices(args.start, instance.graph.labels)
        steering = steering._replace(start=solving.checked_start(instance, start))
    earlier = answers.earlier(args, instance, console)
    job = RankedSolve(instance, answers.preferences(args), earlier, steering)
    instance = job.instance
    if answers.wants_several(args):
        check_exact(instance, job.ranking)
    if isinstance(solver, command.Command):
        solver = solver._replace(graph_format=choose_format(instance, args.to))
    with signals.stopping(deadline), Proving(proof, instance) as proving:
        with portion(deadline, 0.5 if args.backbone else 1) as first:
            search, result, failure = _solve(job, solver, first, console, proving)
        fields = _fields(args, job, search, result)
        is_withheld, remark = args.exact and not result.is_optimal(instance), None
        if answers.wants_several(args):
            stages = Stages(solving.for_ties(solver), steering)
            stages.record(result)
            optima = AllOptima(
                instance, job.ranking, result.deleted, result.is_optimal(instance), stages
            )
            optima.deadline = deadline
            is_whole, remark = answers.print_several(args, job, optima, fields, console)
            is_withheld = args.exact and not is_whole
        elif not is_withheld:
            common.print_solution(args, instance, result.deleted, fields)
            answers.write_files(args, job, result.deleted, None)
    common.show_rules(console, search.solver.kernel_summary()[2])
    options.show_methods(console, result.stats)
    _summarize(console, job, result, deadline)
    answers.summarize(args, console, job, earlier, result.deleted)
    if remark:
        console.say(remark)
    if is_withheld and args.command and not args.exact_command:
        console.say("if the command is an exact solver, say so with --exact-command")
    if args.target is not None:
        verdict = _VERDICTS[_meets_target(instance, result, args.target)]
        console.say(f"the target of {args.target} is {verdict}")
    if failure and deadline.stopped:
        console.warn(str(failure))
    elif failure:
        raise failure
    return proving.passed(_UNPROVED if is_withheld else 0)


def _choose_solver(args: argparse.Namespace) -> str | command.Command:
    if args.command is not None:
        words = command.split(args.command)
        grace = command.GRACE_SECONDS if args.grace is None else args.grace
        return command.Command(
            words, args.to or "pace", args.solution_format, grace, args.exact_command
        )
    if args.to or args.solution_format or args.grace is not None or args.exact_command:
        raise InputError(
            "--to, --solution-format, --grace and --exact-command describe a --command, "
            "and there is none"
        )
    engine = args.solver or "auto"
    builtin.require(engine)
    return engine


def _meets_target(instance: Instance, result: Result, target: Exact) -> bool | None:
    weight, bound = instance.weigh(result.deleted), instance.bound_from(result.units)
    return True if weight <= target else False if bound > target else None


def _solve(
    job: RankedSolve,
    solver: str | command.Command,
    deadline: Deadline,
    console: Console,
    proving: Proving,
) -> tuple[Run, Result, Exception | None]:
    with job.first_stage(deadline) as whole, proving.searching(*whole) as stage:
        search = solving.begin(job.instance, solver, *stage)
        with console.progress("reducing") as report:
            search.reduce(report)
        with console.progress("solving"):
            result, failure = _search(search, solver)
    if not job.is_plain:
        with console.progress("breaking ties"):
            result = job.complete(result, deadline, solving.for_ties(solver))
    with console.progress("proving"):
        return search, proving.write(result, deadline, job.steering), failure


def _search(search: Run, solver: str | command.Command) -> tuple[Result, Exception | None]:
    """Also gives the error of a command that left the answer to the local search."""
    if isinstance(solver, str):
        return solving.search(search, solver), None
    try:
        command.run(search, solver)
    except command.UnfinishedError as error:
        return search.finish(), error
    return search.finish(), None


def _fields(
    args: argparse.Namespace, job: RankedSolve, search: Run, result: Result
) -> dict[str, object]:
    """For JSON."""
    instance, (vertices, edges, _) = search.instance, search.solver.kernel_summary()
    weight, bound = instance.weigh(result.deleted), instance.bound_from(result.units)
    total = instance.weigh(np.arange(instance.graph.num_vertices, dtype=np.uint32))
    gap = relative_gap(difference(weight, bound), weight, difference(total, weight))
    fields: dict[str, object] = {
        "d": instance.d,
        "kernel_vertices": vertices,
        "kernel_edges": edges,
        **instances.size_fields(instance, result.deleted),
        "lower_bound": bound,
        "optimal": result.is_optimal(instance),
        "kept_weight": difference(total, weight),
        "upper_bound": difference(total, bound),
        "gap": gap if math.isfinite(gap) else None,
        "status": status_of(result.is_optimal(instance), result.status),
        "stats": options.stats_as_json(result.stats),
    }
    if args.target is not None:
        fields["target_met"] = _meets_target(instance, result, args.target)
    if job.ranking:
        fields["totals"] = answers.totals(job, result.deleted)
    return fields


def _summarize(console: Console, job: RankedSolve, result: Result, deadline: Deadline) -> None:
    instance = job.instance
    deleted, bound = result.deleted, instance.bound_from(result.units)
    needed = f"at least {spell(bound)} {'is' if instance.weighting else 'are'} needed"
    if instance.weigh(deleted) == bound:
        needed = "but for the first preference"
    quality = "optimal" if result.is_optimal(instance) else f"not proved optimal, {needed}"
    stopped = "stopped by a signal; " * (deadline.signal is not None)
    # The totals say more than the weight of the first preference.
    shown = instance._replace(weighting=None) if job.ranking else instance
    console.say(f"{stopped}solution {instances.describe_deleted(shown, deleted)}; {quality}")
