"""`starcrown verify`: checks a solution, a proof, or both."""

import argparse
import os

from .._input.arrays import Words
from .._input.instance import Instance
from .._input.proof_files import proof_path
from .._input.weighting import spell
from ..errors import CertificateError, InputError, SolutionError, StarcrownError
from ..formats.solutions import SolutionFile
from ..proofs import NO_VERIPB, check_files
from . import common, instances
from .console import Console
from .output import STANDARD, open_output

_DESCRIPTION = """\
Checks that no degree exceeds d once the vertices in SOLUTION are deleted from
GRAPH. If one does, names that vertex and exits with status 1. That alone does not
show that the solution is the smallest. With --proof P, it checks that P.opb is
the model of GRAPH, and has veripb check P.pbp if that is installed."""

_EXAMPLES = """\
starcrown verify graph.gr graph.sol
starcrown verify graph.gr --proof graph
starcrown solve graph.csv -d 2 | starcrown verify graph.csv - -d 2"""


class _Omitted(str):
    """Tells the default from a - that was typed."""


def register(commands: common.Commands) -> None:
    parser = common.add_command(
        commands, "verify", run, "check a solution or a proof", _DESCRIPTION, _EXAMPLES
    )
    common.add_graph_arguments(parser, required=True)
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        nargs="?",
        default=_Omitted(STANDARD),
        help="the vertices to delete; - is standard input, the default without --proof",
    )
    instances.add_arguments(parser)
    common.add_solution_format_argument(parser)
    parser.add_argument("--proof", metavar="P", help="check P.opb and P.pbp, as solve wrote them")
    parser.add_argument(
        "--complement",
        action="store_true",
        help="the proof is from kplex, and so on the missing edges; give K - 1 as -d",
    )


def run(args: argparse.Namespace, console: Console) -> int:
    proof = None if args.proof is None else proof_path(args.proof)
    if proof is not None and isinstance(args.solution, _Omitted):
        args.solution = None
    if args.complement and (proof is None or args.solution is not None):
        raise InputError("--complement is for the --proof of a plex, and takes no SOLUTION")
    if args.solution == STANDARD and STANDARD in instances.files(args):
        other = "the graph" if args.graph == STANDARD else "another file"
        raise InputError(f"{other} and the solution cannot both be standard input")
    instance = instances.load(args, console)
    positions, bounds, lines = None, None, []
    fault: StarcrownError | None = None
    try:
        if args.solution is not None:
            positions = _read_solution(args, instance, console)
            if violation := instance.find_fault(positions):
                raise SolutionError(f"not a deletion set: {violation}")
            lines.append(f"valid {instances.describe_deleted(instance, positions)}")
        if proof is not None:
            with console.progress("checking the proof"):
                bounds = check_files(instance, proof, complement=args.complement)
            lines.append(f"{proof}.opb is the model for {instance.describe_d()}")
    except (SolutionError, CertificateError) as error:
        fault = error
    if bounds:
        lower, upper = bounds
        span = spell(lower) if lower == upper else f"from {spell(lower)} to {spell(upper)}"
        lines.append(f"VeriPB accepts {proof}.pbp: the optimum is {span}")
    elif proof is not None and not fault:
        console.warn(f"{proof}.pbp was not checked: {NO_VERIPB}")
    if args.json:
        fields: dict[str, object] = {"d": instance.d, "valid": fault is None}
        fields |= instances.size_fields(instance, positions)
        if proof is not None:
            proved = bounds or (None, None)
            fields |= {"proved_lower_bound": proved[0], "proved_upper_bound": proved[1]}
        common.print_json(instance.graph, {**fields, "fault": fault and str(fault)})
    if fault:
        raise fault
    if not args.json:
        with open_output() as write:
            write(os.fsencode("".join(f"{line}\n" for line in lines)))
    return 0


def _read_solution(args: argparse.Namespace, instance: Instance, console: Console) -> Words:
    if common.is_typed(args.solution):
        console.say("Reading a solution from standard input; Ctrl-D ends it.")
    given = SolutionFile(common.source(args.solution))
    return given.positions(instance.graph.labels, args.solution_format)
