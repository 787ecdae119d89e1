"""The arguments, input and output that the subcommands share."""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from .._input.arguments import warn
from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance
from ..formats.names import WRITABLE
from ..formats.solutions import SOLUTION_FORMATS, write_labels, write_solution
from ..graph import Graph
from ..milp import MODEL_FORMATS
from .console import Console
from .graphs import add_graph_arguments as add_graph_arguments
from .graphs import load_graph as load_graph
from .inputs import format_in
from .inputs import is_typed as is_typed
from .inputs import source as source
from .output import STANDARD, deliver, open_output

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[Any]
else:
    Commands = argparse._SubParsersAction

Run = Callable[[argparse.Namespace, Console], int]


def add_command(
    commands: Commands, name: str, run: Run, summary: str, description: str, examples: str
) -> argparse.ArgumentParser:
    """A subcommand that has --json, --quiet and --verbose. `examples` has one on each line."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=description,
        epilog="examples:\n" + "".join(f"  {line}\n" for line in examples.splitlines()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(run=run)
    group = parser.add_argument_group("reporting")
    group.add_argument("--json", action="store_true", help="print one JSON object instead")
    volume = group.add_mutually_exclusive_group()
    volume.add_argument("-q", "--quiet", action="store_true", help="report only errors")
    volume.add_argument(
        "-v", "--verbose", action="store_true", help="report each stage and rule, also in a pipe"
    )
    return parser


def add_output_argument(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", default=STANDARD, help=f"write {what} to this file"
    )


def add_solution_format_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--solution-format",
        choices=SOLUTION_FORMATS,
        help="pace, list and a MILP solver's file are detected; kamis marks with 1 those to keep",
    )


def add_seed_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", metavar="N", type=at_least(0), default=0, help="for random choices (default: 0)"
    )


def add_kept_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--kept", action="store_true", help="list the vertices that stay, not those to delete"
    )


def at_least(least: int) -> Callable[[str], int]:
    """The type of an integer argument."""

    def integer(text: str) -> int:
        if not text.strip().isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"expected an integer from {least} up, not {text!r}")
        return int(text)

    return integer


def seconds(text: str) -> float:
    """The type of a time limit."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return value


def weight(text: str) -> Decimal:
    """The type of a target."""
    with suppress(InvalidOperation):
        if (value := Decimal(text)).is_finite():
            return value
    raise argparse.ArgumentTypeError(f"expected a number, not {text!r}")


writable_format = format_in((*WRITABLE, *MODEL_FORMATS))
"""The type of --to."""


def wants_output(args: argparse.Namespace) -> bool:
    """With --json, the usual result is written only to a file that -o names."""
    return not args.json or args.output != STANDARD


def print_json(graph: Graph, fields: Mapping[str, object], is_answer: bool = False) -> None:
    """One object with the size of the input graph, and `fields`."""
    report = {"vertices": graph.num_vertices, "edges": graph.num_edges, **fields}
    members = (f"{json.dumps(key)}: {_as_json(value)}" for key, value in report.items())
    line = f"{{{', '.join(members)}}}\n".encode()
    if is_answer:
        deliver(STANDARD, lambda write: write(line))
    else:
        with open_output() as write:
            write(line)


def _as_json(value: object) -> str:
    """A weight is written with all its digits."""
    if isinstance(value, tuple):
        return f"[{', '.join(map(_as_json, value))}]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value)


def print_solution(
    args: argparse.Namespace, instance: Instance, deleted: Words, fields: Mapping[str, object]
) -> None:
    """In PACE format if the graph's vertices are 1 to n, and otherwise as a list of its labels.

    The kept vertices are always a list, since that header says "to delete". `fields` are for JSON.
    """
    labels, name = instance.graph.labels, args.output
    listed = {"deleted": deleted}
    if args.kept:
        listed["kept"] = positions_of(~mask_of(deleted, len(labels)))
    if wants_output(args) and args.kept and labels._samples and not labels._samples.are_all:
        warn(
            "the list has only the samples that the table names; if that was filtered, pass "
            "--vertices with the .fam or .psam file, so that unrelated samples stay too"
        )
    if wants_output(args) and args.kept:
        deliver(name, lambda write: write_labels(write, labels, listed["kept"], name))
    elif wants_output(args):
        deliver(name, lambda write: write_solution(write, labels, deleted, instance.d, name))
    if args.json:
        vertices = {key: labels.take(positions) for key, positions in listed.items()}
        print_json(instance.graph, {**fields, **vertices}, is_answer=True)


def show_rules(console: Console, stats: Iterable[tuple[str, int, int, float]]) -> None:
    """The table of what each rule removed, if details are on show."""
    rows = [
        (name, f"{applied:,}", f"{removed:,}", f"{seconds:.3f}")
        for name, applied, removed, seconds in stats
        if applied
    ]
    if console.shows_details and rows:
        console.table([("rule", "applied", "removed", "seconds"), *rows])


def count_vertices(count: int) -> str:
    return f"{count:,} {'vertex' if count == 1 else 'vertices'}"
