"""`starcrown lift`: from a solution of a kernel to one of the original graph."""

import argparse

from .. import mapfile
from .._reduce.export import Export
from ..errors import InputError
from ..formats.solutions import SolutionFile
from . import common, instances, stale
from .console import Console
from .output import STANDARD, check_outputs

_DESCRIPTION = """\
Turns any solution of a kernel into a solution of the original graph, in that
graph's own vertex names. It is optimal if the kernel's is. Both are checked."""

_EXAMPLES = """\
starcrown lift graph.map kernel.sol -o graph.sol
starcrown kernel graph.gr --map graph.map | my-solver | starcrown lift graph.map
starcrown lift graph.map independent-set.txt --solution-format kamis"""


def register(commands: common.Commands) -> None:
    summary = "turn a solution of a kernel into one of the original graph"
    parser = common.add_command(commands, "lift", run, summary, _DESCRIPTION, _EXAMPLES)
    parser.add_argument("map", metavar="MAP", help="the file that 'kernel --map' wrote")
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        nargs="?",
        default=STANDARD,
        help="vertices of the kernel, numbered from 1; - is standard input",
    )
    common.add_solution_format_argument(parser)
    common.add_output_argument(parser, "the solution")
    common.add_kept_argument(parser)


def run(args: argparse.Namespace, console: Console) -> int:
    if args.map == args.solution == STANDARD:
        raise InputError("the map and the solution cannot both be standard input")
    check_outputs([args.output], [args.map, args.solution])
    # In a pipe, the map is not there until the solution is.
    given = None if common.is_typed(args.solution) else SolutionFile(common.source(args.solution))
    if args.map != STANDARD:
        stale.refuse(args.map)
    with console.progress("reading the map"):
        kernel = mapfile.load(common.source(args.map))
    if given is None and len(kernel.vertices):
        console.say("Reading a solution from standard input; Ctrl-D ends it.")
        given = SolutionFile(common.source(STANDARD))
    with console.progress("lifting"):
        written = Export(kernel)
        names, format = written.graph.labels, args.solution_format
        chosen = given.positions(names, format, "the kernel") if given else names.positions([])
        lifted = kernel.lift(written.to_kernel(chosen))
    instance = kernel.instance
    fields = {"d": instance.d, "offset": instance.in_weight(kernel.offset)}
    common.print_solution(args, instance, lifted, fields | instances.size_fields(instance, lifted))
    console.say(f"solution {instances.describe_deleted(instance, lifted)}; checked")
    return 0
