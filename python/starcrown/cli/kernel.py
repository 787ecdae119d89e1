"""`starcrown kernel`: shrinks a graph file."""

import argparse
from contextlib import ExitStack, nullcontext

import numpy as np

from .. import mapfile
from .._input.weighting import spell
from .._reduce.export import Export, choose_format
from .._reduce.reduced import RULE_SETS, Reduced
from .._reduce.reduction import reduce_instance
from ..errors import InputError
from ..formats.names import WRITABLE, format_of, suffix_of
from ..formats.target import Write, atomic_file
from ..formats.writing import losses
from ..graph import describe_size
from ..kernel import kernel_of
from ..milp import MODEL_FORMATS
from . import common, instances, options, stale
from .console import Console
from .output import STANDARD, check_outputs, open_output

_DESCRIPTION = """\
Writes a smaller graph, numbered from 1, whose optimum plus an offset is the
optimum of GRAPH. Solve it in any way; 'starcrown lift' turns the answer into
one for GRAPH."""

_EXAMPLES = """\
starcrown kernel graph.csv -d 1 -o kernel.gr --map graph.map
starcrown kernel graph.mtx.gz --to metis > kernel.graph
starcrown kernel --json < graph.gr"""


def register(commands: common.Commands) -> None:
    summary = "shrink a graph without losing the optimum"
    parser = common.add_command(commands, "kernel", run, summary, _DESCRIPTION, _EXAMPLES)
    common.add_graph_arguments(parser)
    instances.add_arguments(parser)
    parser.add_argument(
        "--rules",
        choices=RULE_SETS,
        default="all",
        help="all (default); those that leave an induced subgraph; or the paper's alone",
    )
    parser.add_argument(
        "--effort",
        metavar="N",
        type=int,
        choices=(1, 2, 3),
        default=1,
        help="1 is near-linear time (default); 2 and 3 spend more for a smaller kernel",
    )
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=common.seconds,
        help="stop reducing after S seconds, and write the kernel reached so far",
    )
    parser.add_argument(
        "--without",
        metavar="RULE,...",
        type=lambda text: text.split(","),
        action="extend",
        default=[],
        help="rules to leave out, by the names that -v shows",
    )
    options.add_threads_argument(parser)
    common.add_output_argument(parser, "the kernel")
    parser.add_argument(
        "--to",
        metavar="FORMAT",
        type=common.writable_format,
        help="pace (default), dimacs (default with weights), metis, mtx, edgelist, csv, tsv, "
        "or an integer program as lp or mps",
    )
    parser.add_argument("--map", metavar="FILE", help="write the file that 'lift' needs")
    parser.add_argument(
        "--check",
        action="store_true",
        help="replay the reduction in the independent checker first, which is slow",
    )


def run(args: argparse.Namespace, console: Console) -> int:
    if args.map == STANDARD:
        raise InputError("--map needs a file, not standard output")
    if args.map is not None:
        stale.mark(args.map)
    check_outputs([args.output, args.map], instances.files(args))
    instance = instances.load(args, console)
    format = choose_format(instance, args.to, args.output)
    with console.progress("reducing") as report:
        reduced = reduce_instance(
            instance,
            args.rules,
            effort=args.effort,
            time_limit=args.time_limit,
            without=args.without,
            progress=report,
        )
    if args.check:
        with console.progress("checking"):
            reduced.verify()
    written = Export(reduced)
    _write_files(args, reduced, written, format, console)
    if args.json:
        common.print_json(instance.graph, _describe(reduced, written))
    common.show_rules(console, reduced.reduction["stats"])
    if args.map is None and common.wants_output(args):
        console.warn("without --map FILE, no solution of this kernel can be lifted")
    left, offset = written.graph, spell(instance.in_weight(reduced.offset))
    is_solved = not left.num_vertices and not (instance.weighting and instance.weighting.is_rounded)
    console.say(
        f"kernel for d={instance.d}: {describe_size(left.num_vertices, left.num_edges)} left of "
        f"{instance.graph.num_vertices:,} and {instance.graph.num_edges:,}; "
        f"{'optimum' if is_solved else 'offset'} {'weight ' * bool(instance.weighting)}{offset}"
    )
    return 0


def _write_files(
    args: argparse.Namespace, kernel: Reduced, written: Export, format: str, console: Console
) -> None:
    with ExitStack() as unfinished:
        # Neither file replaces an old one until both are written, so that the two stay a pair.
        if args.map is not None:
            unfinished.push(lambda failure, *_: None if failure else stale.clear(args.map))
            file = unfinished.enter_context(atomic_file(args.map))
            with console.progress("writing the map"):
                mapfile.write(kernel, file.write)
                file.flush()
        if args.output == STANDARD:
            # Further down the pipe, lift needs the map as soon as a solver has the kernel.
            unfinished.close()
        if common.wants_output(args):
            with open_output(args.output) as write:
                _write_kernel(args, written, format, write, console)


def _write_kernel(
    args: argparse.Namespace, written: Export, format: str, write: Write, console: Console
) -> None:
    suffix = suffix_of(args.output).removeprefix(".")
    is_model = suffix in MODEL_FORMATS
    named = suffix if is_model else None if suffix == "txt" else format_of(args.output)
    if args.to is None and (is_model or named in WRITABLE) and named != format:
        advice = f"for what its name says, pass --to {named}"
        advice = advice if is_model or written.weights is None else f"{named} cannot hold weights"
        console.warn(f"{args.output} is in {format.upper()} format; {advice}")
    for note in losses(written.graph, format):
        console.warn(note)
    with nullcontext() if args.output == STANDARD else console.progress("writing the kernel"):
        written.write(write, format)


def _describe(reduced: Reduced, written: Export) -> dict[str, object]:
    instance, kernel = reduced.instance, kernel_of(reduced)
    fields = {
        "d": instance.d,
        "rules": kernel.rules,
        "kernel_vertices": written.graph.num_vertices,
        "kernel_edges": written.graph.num_edges,
        "offset": instance.in_weight(reduced.offset),
        "lower_bound": instance.bound_from(reduced.lower_bound),
        "within_bound": kernel.within_bound,
        "stats": {name: row._asdict() for name, row in kernel.stats.items()},
    }
    if instance.weighting:
        fields["weight"] = instance.weigh(np.arange(instance.graph.num_vertices, dtype=np.uint32))
    return fields
