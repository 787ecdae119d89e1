"""The flags that pose a problem on a graph, and the words in which results speak of it."""

import argparse

from .._input.arrays import Words
from .._input.instance import Instance
from .._input.labels import Labels
from .._input.weighting import Exact, spell
from ..errors import InputError, SolutionError
from ..formats.solutions import SolutionFile
from ..formats.source import name_of
from ..formats.values import read_bounds, read_weights
from . import common, graphs
from .console import Console
from .output import STANDARD


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """What `load` needs besides the graph."""
    parser.add_argument(
        "-d", type=common.at_least(0), default=0, help="the highest degree allowed (default: 0)"
    )
    add_loops_argument(parser)
    group = parser.add_argument_group("weights, bounds and fixed vertices")
    add_weight_arguments(group, "delete the least weight")
    group.add_argument(
        "--bounds",
        metavar="FILE",
        help="a table of vertex and highest degree; a vertex that it leaves out has -d",
    )
    group.add_argument("--keep", metavar="FILE", help="a list of vertices that must stay")
    group.add_argument("--delete", metavar="FILE", help="a list of vertices that must go")


def add_loops_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--loops",
        choices=("warn", "ignore", "delete"),
        default="warn",
        help="ignore self-loops with a warning (default) or without, or delete their vertices",
    )


def add_weight_arguments(group: argparse._ArgumentGroup, aim: str) -> None:
    weights = group.add_mutually_exclusive_group()
    weights.add_argument("--weighted", action="store_true", help=f"{aim}, by the weights in GRAPH")
    weights.add_argument(
        "--weights", metavar="FILE", help="the same, by a table of vertex and weight"
    )


def files(args: argparse.Namespace) -> list[str | None]:
    """All that `load` reads, and the start of `solve`."""
    start = getattr(args, "start", None)
    return [*graphs.files(args), args.weights, args.bounds, args.keep, args.delete, start]


def load(args: argparse.Namespace, console: Console) -> Instance:
    if files(args).count(STANDARD) > 1:
        raise InputError("only one file can be standard input; name the others")
    graph = common.load_graph(args, console)
    if args.loops == "warn" and (count := len(graph._csr.loops)):
        console.warn(
            f"ignored {count:,} self-loop{'s' * (count > 1)}; pass --loops ignore to silence "
            "this, or --loops delete to delete looped vertices"
        )
    labels = graph.labels
    weight: object = graph.weights if args.weighted else False
    if args.weights is not None:
        notes: list[str] = []
        weight = read_weights(common.source(args.weights), labels, notes)
        for note in notes:
            console.warn(note)
    return Instance.from_arguments(
        graph,
        args.d if args.bounds is None else read_bounds(common.source(args.bounds), labels, args.d),
        "delete" if args.loops == "delete" else "ignore",
        weight=weight,
        keep=_listed(args.keep, labels),
        delete=_listed(args.delete, labels),
    )


def _listed(name: str | None, labels: Labels) -> list[object] | None:
    return None if name is None else labels.take(read_vertices(name, labels))


def read_vertices(name: str, labels: Labels) -> Words:
    file = common.source(name)
    try:
        return SolutionFile(file).positions(labels, None)
    except SolutionError as error:
        cause = str(error).replace(" of the solution", "", 1)
        raise InputError(f"{name_of(file) or 'standard input'}: {cause}") from None


def size_fields(instance: Instance, deleted: Words | None) -> dict[str, Exact | None]:
    """For JSON."""
    fields: dict[str, Exact | None] = {"size": None if deleted is None else len(deleted)}
    if instance.weighting:
        fields["weight"] = None if deleted is None else instance.weigh(deleted)
    return fields


def describe_deleted(instance: Instance, deleted: Words) -> str:
    weight = f", weight {spell(instance.weigh(deleted))}" if instance.weighting else ""
    return f"for {instance.describe_d()}: {common.count_vertices(len(deleted))} deleted{weight}"
