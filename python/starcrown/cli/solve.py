"""`starcrown solve`: reduces, solves, lifts, checks and prints."""

import argparse

from .._input.arguments import check_seed
from .._input.arrays import Words
from .._input.instance import Instance
from .._input.weighting import Exact, spell
from .._native.search import Search
from .._reduce.export import choose_format
from .._reduce.reduced import Reduced
from .._solve import builtin, command
from .._solve.deadline import Deadline
from .._solve.monitor import Monitor, Steering
from .._solve.solving import checked_start, conclude, first_bound, reduce_to_solve, solve_kernel
from ..errors import InputError
from . import common, instances, signals
from .console import Console
from .output import check_outputs

_DESCRIPTION = """\
Deletes the fewest vertices so that no degree exceeds d, and prints them. At the
time limit, on SIGTERM and on Ctrl-C it prints the best solution so far. Standard
error says whether the solution is proved optimal."""

_EXAMPLES = """\
starcrown solve graph.csv -d 1 --time-limit 60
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
    common.add_output_argument(parser, "the solution")
    common.add_kept_argument(parser)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--solver", choices=builtin.ENGINES, help="the engine (default: auto)")
    choice.add_argument(
        "--command",
        metavar='"PROGRAM ARGS"',
        help="run this on the kernel instead, without a shell. It reads standard input or the "
        "file {input}, and answers on standard output or in the file {output}",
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
    check_outputs([args.output], instances.files(args))
    instance = instances.load(args, console)
    if isinstance(solver, command.Command):
        solver = solver._replace(graph_format=choose_format(instance, args.to))
    steering = _steering(args, instance)
    if steering.is_met_by_start(instance):
        deadline.stop()
    with signals.stopping(deadline):
        kernel = _reduce(instance, deadline, console)
        deleted, units, failure = _solve(kernel, solver, deadline, steering, console)
        bound = instance.bound_from(units)
        is_withheld = args.exact and instance.weigh(deleted) != bound
        if not is_withheld:
            _print(args, kernel, deleted, bound)
    common.show_rules(console, kernel)
    _summarize(console, instance, deleted, bound, deadline)
    if args.target is not None:
        verdict = _VERDICTS[_meets_target(instance.weigh(deleted), bound, args.target)]
        console.say(f"the target of {args.target} is {verdict}")
    if failure and deadline.stopped:
        console.warn(str(failure))
    elif failure:
        raise failure
    return _UNPROVED if is_withheld else 0


def _choose_solver(args: argparse.Namespace) -> str | command.Command:
    if args.command is not None:
        words = command.split(args.command)
        grace = command.GRACE_SECONDS if args.grace is None else args.grace
        return command.Command(words, args.to or "pace", args.solution_format, grace)
    if args.to or args.solution_format or args.grace is not None:
        raise InputError(
            "--to, --solution-format and --grace describe a --command, and there is none"
        )
    engine = args.solver or "auto"
    builtin.require(engine)
    return engine


def _steering(args: argparse.Namespace, instance: Instance) -> Steering:
    start = None
    if args.start is not None:
        start = checked_start(instance, instances.read_vertices(args.start, instance.graph.labels))
    return Steering(check_seed(args.seed), args.target, start)


def _meets_target(weight: Exact, bound: Exact, target: Exact) -> bool | None:
    return True if weight <= target else False if bound > target else None


def _reduce(instance: Instance, deadline: Deadline, console: Console) -> Reduced:
    with console.progress("reducing") as report:

        def progress(done: int, total: int) -> bool:
            report(done, total)
            return deadline.stopped

        return reduce_to_solve(instance, deadline, progress)


def _solve(
    kernel: Reduced,
    solver: str | command.Command,
    deadline: Deadline,
    steering: Steering,
    console: Console,
) -> tuple[Words, int, Exception | None]:
    """A solution, a lower bound, and the error of a command that left it to the local search."""
    with console.progress("solving"):
        if isinstance(solver, str):
            return *solve_kernel(kernel, solver, None, deadline, steering), None
        search, bound = Search(kernel.problem, steering.seed), first_bound(kernel, deadline)
        monitor, failure = Monitor(kernel, search, bound, deadline, steering), None
        deadline.look()
        try:
            command.run(search, kernel, solver, deadline)
        except command.UnfinishedError as error:
            failure = error
        return *monitor.finish(*conclude(kernel, search, bound)), failure


def _print(args: argparse.Namespace, kernel: Reduced, deleted: Words, bound: Exact) -> None:
    instance = kernel.instance
    fields = {
        "d": instance.d,
        "kernel_vertices": kernel.csr.num_vertices,
        "kernel_edges": kernel.csr.num_edges,
        **instances.size_fields(instance, deleted),
        "lower_bound": bound,
        "optimal": instance.weigh(deleted) == bound,
    }
    if args.target is not None:
        fields["target_met"] = _meets_target(instance.weigh(deleted), bound, args.target)
    common.print_solution(args, instance, deleted, fields)


def _summarize(
    console: Console, instance: Instance, deleted: Words, bound: Exact, deadline: Deadline
) -> None:
    needed = f"at least {spell(bound)} {'is' if instance.weighting else 'are'} needed"
    quality = "optimal" if instance.weigh(deleted) == bound else f"not proved optimal, {needed}"
    stopped = "stopped by a signal; " * (deadline.signal is not None)
    console.say(f"{stopped}solution {instances.describe_deleted(instance, deleted)}; {quality}")
