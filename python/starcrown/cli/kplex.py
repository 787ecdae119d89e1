"""`starcrown kplex`: finds a maximum k-plex."""

import argparse
import math

from .._input.instance import Instance
from .._input.weighting import spell
from .._solve.deadline import Deadline
from .._solve.plexes import Found, find_and_prove_plex
from ..formats.solutions import write_labels
from . import common, instances, options, signals
from .console import Console
from .output import check_outputs, deliver

_DESCRIPTION = """\
Finds the largest or heaviest set of vertices in which each is adjacent to all
but at most K - 1 of the others, and prints one on each line. With K = 1 that is
a maximum clique. At the time limit, on SIGTERM and on Ctrl-C it prints the best
so far."""

_EXAMPLES = """\
starcrown kplex graph.csv -k 2
starcrown kplex bids.wclq -k 1 --weighted
starcrown kplex keller4.clq -k 3 --time-limit 60 --json"""


def register(commands: common.Commands) -> None:
    parser = common.add_command(
        commands, "kplex", run, "find a maximum k-plex or clique", _DESCRIPTION, _EXAMPLES
    )
    common.add_graph_arguments(parser)
    parser.add_argument(
        "-k", type=common.at_least(1), required=True, help="each member may miss K - 1 others"
    )
    instances.add_loops_argument(parser)
    group = parser.add_argument_group("weights and conditions")
    instances.add_weight_arguments(group, "find the heaviest plex")
    group.add_argument("--keep", metavar="FILE", help="a list of vertices that it must hold")
    group.add_argument("--connected", action="store_true", help="count only connected plexes")
    parser.add_argument(
        "--time-limit",
        metavar="S",
        type=common.seconds,
        help="after S seconds, print the best plex found",
    )
    common.add_seed_argument(parser)
    options.add_arguments(parser)
    options.add_proof_argument(parser)
    common.add_output_argument(parser, "the members")
    parser.set_defaults(d=0, bounds=None, delete=None)


def run(args: argparse.Namespace, console: Console) -> int:
    deadline, settings = Deadline(args.time_limit), options.settings(args)
    check_outputs([args.output, *options.proof_files(args)], instances.files(args))
    instance = instances.load(args, console)
    with signals.stopping(deadline):
        with console.progress("searching"):
            found, proving = find_and_prove_plex(
                instance, args.k, args.connected, deadline, settings, args.proof
            )
        _print(args, instance, found)
    options.show_methods(console, found.stats)
    weight = f", weight {spell(found.weight)}" if instance.weighting else ""
    limit = f"none {'weighs' if weight else 'has'} more than {spell(found.bound)}"
    standing = "optimal" if found.status == "optimal" else f"not proved optimal; {limit}"
    stopped = "stopped by a signal; " * deadline.stopped
    size = common.count_vertices(len(found.members))
    console.say(f"{stopped}{args.k}-plex of {size}{weight}, {standing}")
    return proving.passed(0)


def _print(args: argparse.Namespace, instance: Instance, found: Found) -> None:
    labels, members = instance.graph.labels, found.members
    if common.wants_output(args):
        deliver(args.output, lambda write: write_labels(write, labels, members, args.output))
    if args.json:
        fields = {
            "k": args.k,
            **instances.size_fields(instance, members),
            "upper_bound": found.bound,
            "optimal": found.status == "optimal",
            "gap": found.gap if math.isfinite(found.gap) else None,
            "status": found.status,
            "stats": options.stats_as_json(found.stats),
            "members": labels.take(members),
        }
        common.print_json(instance.graph, fields, is_answer=True)
