"""The arguments, input and output that the subcommands share."""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance
from .._reduce.reduced import Reduced
from ..errors import InputError
from ..formats.names import READABLE, WRITABLE, check_format
from ..formats.reading import read_file
from ..formats.solutions import SOLUTION_FORMATS, write_labels, write_solution
from ..formats.source import PathOrFile
from ..graph import Graph, describe_size
from ..milp import MODEL_FORMATS
from .console import Console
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


def add_graph_arguments(parser: argparse.ArgumentParser, required: bool = False) -> None:
    """What `load_graph` needs."""
    parser.add_argument(
        "graph",
        metavar="GRAPH",
        nargs=None if required else "?",
        default=STANDARD,
        help="a graph file, perhaps compressed; - is standard input",
    )
    group = parser.add_argument_group("reading the graph, where its content leaves a doubt")
    group.add_argument(
        "--format", metavar="F", type=_format_in(READABLE), help=f"one of {', '.join(READABLE)}"
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table's first row is a header and not an edge",
    )
    group.add_argument(
        "--columns",
        metavar="U,V",
        type=_columns,
        help="the columns that hold an edge, by name or counted from 1",
    )
    group = parser.add_argument_group("reading a table of scores, or a matrix")
    group.add_argument(
        "--threshold",
        metavar="X",
        type=_threshold,
        help="a pair is an edge only if its score exceeds X",
    )
    group.add_argument(
        "--score",
        metavar="COLUMN",
        type=_column,
        help="the column that holds the score, by name or counted from 1",
    )
    group.add_argument("--absolute", action="store_true", help="drop the score's sign first")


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


def _format_in(choices: tuple[str, ...]) -> Callable[[str], str]:
    def format_name(text: str) -> str:
        try:
            return check_format(text, choices)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return format_name


writable_format = _format_in((*WRITABLE, *MODEL_FORMATS))
"""The type of --to."""


def _columns(text: str) -> list[int | str]:
    columns = [part.strip() for part in text.split(",")]
    if len(columns) != 2 or not all(column.strip("0") for column in columns):
        raise argparse.ArgumentTypeError(f"expected two names or numbers from 1, not {text!r}")
    return list(map(_column, columns))


def _column(text: str) -> int | str:
    if not text.strip("0 "):
        raise argparse.ArgumentTypeError(f"expected a name or a number from 1, not {text!r}")
    return int(text) - 1 if text.isdecimal() else text


def _threshold(text: str) -> float:
    with suppress(ValueError):
        if not math.isnan(value := float(text)):
            return value
    raise argparse.ArgumentTypeError(f"expected a number, not {text!r}")


def source(name: str) -> PathOrFile:
    """What to read for a file argument."""
    if name != STANDARD:
        return name
    if not sys.stdin:
        raise InputError("standard input is closed; name a file")
    return getattr(sys.stdin, "buffer", sys.stdin)


def is_typed(name: str) -> bool:
    """Whether reading this file argument would wait for someone to type."""
    return name == STANDARD and bool(sys.stdin) and sys.stdin.isatty()


def load_graph(args: argparse.Namespace, console: Console) -> Graph:
    """Reads the graph, and says what was ignored, except loops."""
    if args.threshold is None and (args.absolute or args.score is not None):
        raise InputError(f"--{'absolute' if args.absolute else 'score'} needs --threshold")
    if typed := is_typed(args.graph):
        console.say("Reading a graph from standard input; Ctrl-D ends it.")
    with nullcontext() if typed else console.progress("reading") as report:
        found = read_file(
            source(args.graph),
            args.format,
            args.header,
            args.columns,
            score=args.score,
            threshold=args.threshold,
            absolute=args.absolute,
            progress=report,
            time_limit=getattr(args, "time_limit", None),
        )
    weighted = getattr(args, "weighted", False)
    if weighted and found.graph.weights is None:
        cause = found.weights_fault or "the file has none"
        raise InputError(f"--weighted needs the weights of the vertices, but {cause}")
    if found.remarks:
        size = describe_size(found.graph.num_vertices, found.graph.num_edges)
        console.say(f"graph of {size}: {'; '.join(found.remarks)}")
    for note in found.notes:
        console.warn(note)
    if found.graph.weights is not None and not weighted and not getattr(args, "weights", None):
        advice = "; pass --weighted to use them" * hasattr(args, "weighted")
        console.warn(f"ignored the weights of the vertices{advice}")
    return found.graph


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
    if wants_output(args) and args.kept:
        deliver(name, lambda write: write_labels(write, labels, listed["kept"], name))
    elif wants_output(args):
        deliver(name, lambda write: write_solution(write, labels, deleted, instance.d, name))
    if args.json:
        vertices = {key: labels.take(positions) for key, positions in listed.items()}
        print_json(instance.graph, {**fields, **vertices}, is_answer=True)


def show_rules(console: Console, kernel: Reduced) -> None:
    """The table of what each rule removed, if details are on show."""
    rows = [
        (name, f"{applied:,}", f"{removed:,}", f"{seconds:.3f}")
        for name, applied, removed, seconds in kernel.reduction["stats"]
        if applied
    ]
    if console.shows_details and rows:
        console.table([("rule", "applied", "removed", "seconds"), *rows])


def count_vertices(count: int) -> str:
    return f"{count:,} {'vertex' if count == 1 else 'vertices'}"
