"""The flags that say how to read a graph, and the reading of it."""

import argparse
import math
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from typing import Any

from ..convert.metrics import METRICS
from ..convert.options import MISSING, Condition, parse_condition
from ..errors import InputError
from ..formats.item_files import ItemFile
from ..formats.names import READABLE
from ..formats.reading import read_file
from ..graph import Graph, describe_size
from .console import Console
from .inputs import format_in, is_typed, source
from .output import STANDARD

_SEVERAL_TESTS = 'for a test on a second column, pass --where, as in --where "length>=100"'


class _Once(argparse.Action):
    """A second value would replace the first in silence."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: str | Sequence[Any] | None,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) not in (None, values):
            advice = f"; {_SEVERAL_TESTS}" * (self.dest in ("score", "threshold", "below"))
            parser.error(f"--{self.dest} is given twice{advice}")
        setattr(namespace, self.dest, values)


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
        "--format", metavar="F", type=format_in(READABLE), help=f"one of {', '.join(READABLE)}"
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
        action=_Once,
        help="the columns that hold an edge, by name or counted from 1",
    )
    group.add_argument(
        "--vertices",
        metavar="FILE",
        action=_Once,
        help="all the items, in order: a list, a .fam or .psam file, or a table whose first column "
        "names them. Pairs with any other item are dropped",
    )
    _add_score_arguments(parser)
    group = parser.add_argument_group("reading points")
    group.add_argument(
        "--points",
        action="store_true",
        help="each row of GRAPH is a point, and two are joined if they are at most --below apart",
    )
    group.add_argument(
        "--metric",
        choices=list(METRICS),
        help="the distance (default: euclidean). haversine takes degrees, and gives kilometres",
    )


def _add_score_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table of scores, or a matrix")
    group.add_argument(
        "--threshold",
        metavar="X",
        type=_threshold,
        action=_Once,
        help="a pair is an edge only if its score exceeds X",
    )
    group.add_argument(
        "--below",
        metavar="X",
        type=_threshold,
        action=_Once,
        help="a pair is an edge only if its score is at most X: for distances and e-values",
    )
    group.add_argument(
        "--score",
        metavar="COLUMN",
        type=_column,
        action=_Once,
        help="the column that holds the score, by name or counted from 1",
    )
    group.add_argument("--absolute", action="store_true", help="drop the score's sign first")
    group.add_argument(
        "--where",
        metavar='"COLUMN>X"',
        type=_condition,
        action="append",
        help="a further test that a row must pass, with <, <=, > or >=. It may be repeated",
    )
    group.add_argument(
        "--missing",
        choices=MISSING,
        default="error",
        help="whether a pair without a score is an error (default) or no edge",
    )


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


def _condition(text: str) -> Condition:
    try:
        condition = parse_condition(text)
    except InputError as error:
        # Without quotes, the shell has taken the rest for a redirection.
        advice = "; put it in quotes" * ("<" not in text and ">" not in text)
        raise argparse.ArgumentTypeError(f"{error}{advice}") from None
    return condition._replace(column=_column(str(condition.column)))


def files(args: argparse.Namespace) -> list[str | None]:
    """All that `load_graph` reads."""
    return [args.graph, args.vertices]


def _check_point_flags(args: argparse.Namespace) -> None:
    if args.metric and not args.points:
        raise InputError("--metric needs --points")
    if args.points and args.below is None:
        raise InputError("--points needs the radius, as --below R")
    given = {
        name: getattr(args, name) is not None for name in ("threshold", "score", "where", "format")
    }
    given |= {"absolute": args.absolute, "missing": args.missing != "error"}
    if args.points and (flag := next(filter(given.get, given), None)):
        raise InputError(f"--{flag} is not for --points")


def load_graph(args: argparse.Namespace, console: Console) -> Graph:
    """Reads the graph, and says what was ignored, except loops."""
    _check_point_flags(args)
    if args.threshold is None and args.below is None and (args.absolute or args.score is not None):
        flag = "--absolute" if args.absolute else "--score"
        raise InputError(f"{flag} needs --threshold or --below")
    if args.graph == args.vertices == STANDARD:
        raise InputError("only one file can be standard input; name the others")
    items = None if args.vertices is None else ItemFile(source(args.vertices))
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
            below=args.below,
            absolute=args.absolute,
            where=args.where,
            missing=args.missing,
            vertices=items,
            metric=(args.metric or "euclidean") if args.points else None,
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
