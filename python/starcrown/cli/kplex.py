"""`starcrown kplex`: finds a maximum k-plex."""

import argparse

from .._input.arguments import check_seed
from .._solve.deadline import Deadline
from ..formats.solutions import write_labels
from ..kplex import find_plex
from . import common, signals
from .console import Console
from .output import check_outputs, deliver

_DESCRIPTION = """\
Finds the largest set of vertices in which each is adjacent to all but at most
K - 1 of the others, and prints one on each line. With K = 1 that is a maximum
clique. Self-loops are ignored. At the time limit, on SIGTERM and on Ctrl-C it
prints the best so far."""

_EXAMPLES = """\
starcrown kplex graph.csv -k 2
starcrown kplex keller4.clq -k 3 --time-limit 60 --json"""


def register(commands: common.Commands) -> None:
    parser = common.add_command(
        commands, "kplex", run, "find a maximum k-plex or clique", _DESCRIPTION, _EXAMPLES
    )
    common.add_graph_arguments(parser)
    parser.add_argument(
        "-k", type=common.at_least(1), required=True, help="each member may miss K - 1 others"
    )
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=common.seconds,
        help="after S seconds, print the best plex found",
    )
    common.add_seed_argument(parser)
    common.add_output_argument(parser, "the members")


def run(args: argparse.Namespace, console: Console) -> int:
    deadline = Deadline(args.time_limit)
    check_outputs([args.output], [args.graph, args.vertices])
    graph = common.load_graph(args, console)
    if count := len(graph._csr.loops):
        console.warn(f"ignored {count:,} self-loop{'s' * (count > 1)}")
    with signals.stopping(deadline):
        with console.progress("searching"):
            members, bound = find_plex(graph._csr, args.k, False, deadline, check_seed(args.seed))
        optimal = len(members) == bound
        if common.wants_output(args):
            deliver(
                args.output, lambda write: write_labels(write, graph.labels, members, args.output)
            )
        if args.json:
            fields = {"k": args.k, "size": len(members), "upper_bound": bound, "optimal": optimal}
            common.print_json(
                graph, {**fields, "members": graph.labels.take(members)}, is_answer=True
            )
    standing = "optimal" if optimal else f"not proved optimal; none has more than {bound:,}"
    stopped = "stopped by a signal; " * deadline.stopped
    console.say(f"{stopped}{args.k}-plex of {common.count_vertices(len(members))}, {standing}")
    return 0
