"""What `starcrown solve` gives besides one optimum: preferences, a report, and all optima."""

import argparse
import io
from contextlib import nullcontext
from itertools import islice

import numpy as np

from .._draw import drawing
from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.weighting import Exact, spell
from .._optima import reasons
from .._optima.listing import AllOptima
from .._optima.ranked import RankedSolve, Wishes
from ..errors import InputError
from ..formats.earlier import read_earlier
from ..formats.names import suffix_of
from ..formats.report import write_fates, write_line, write_report
from . import common
from .console import Console
from .output import STANDARD, deliver, open_output

_PICTURES = (".png", ".svg", ".pdf")
_ALL = 0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("choosing among the answers, and explaining them")
    group.add_argument(
        "--prefer",
        metavar="A,B,-C",
        action="append",
        help="keep the most of A, then of B, then the least of C. Each is count, case, a column of "
        "--vertices, or COLUMN=VALUE. With strict:COLUMN, the highest vertex stays, then the next",
    )
    group.add_argument(
        "--repair",
        action="store_true",
        help="mend a --start that no longer fits, and change as little as an optimum allows. It is "
        "an earlier --report, or an earlier output with or without --kept, as now",
    )
    group.add_argument(
        "--report",
        metavar="FILE",
        help="write a row for each vertex: whether it is kept, and else which neighbours are why",
    )
    group.add_argument("--draw", metavar="FILE", help="picture what stays, as .png, .svg or .pdf")
    several = group.add_mutually_exclusive_group()
    several.add_argument(
        "--solutions",
        metavar="N",
        nargs="?",
        const=_ALL,
        type=common.at_least(1),
        help="print all optimal solutions, or at most N, one a line",
    )
    several.add_argument(
        "--backbone",
        action="store_true",
        help="print for each vertex whether the optima always keep it, always delete it, or either",
    )


def check(args: argparse.Namespace) -> None:
    """Fails before any work."""
    if args.prefer and (args.weighted or args.weights):
        raise InputError("--prefer is in place of the weights; name them in it as a column")
    if args.repair and args.start is None:
        raise InputError("--repair needs the earlier answer, as --start FILE")
    if args.report == STANDARD and (args.json or args.output == STANDARD):
        raise InputError("--report - needs -o FILE for the solution, and no --json")
    if args.draw is not None:
        if not args.draw.lower().endswith(_PICTURES):
            raise InputError(f"--draw needs a file that ends in {', '.join(_PICTURES)}")
        drawing.require_matplotlib()


def check_graph(args: argparse.Namespace, instance: Instance) -> None:
    graph = instance.graph
    if (
        args.draw is not None
        and graph._places is None
        and graph.num_vertices > drawing.MAX_VERTICES
    ):
        raise InputError(f"--draw takes --points, or at most {drawing.MAX_VERTICES:,} vertices")
    for name in preferences(args) or ():
        name = name.removeprefix("strict:").removeprefix("-")
        if not graph._columns and name != "count" and (name != "weight" or graph.weights is None):
            raise InputError(f"--prefer {name} needs a table of the vertices, as --vertices FILE")


def preferences(args: argparse.Namespace) -> list[str] | None:
    return args.prefer and [name.strip() for words in args.prefer for name in words.split(",")]


def wants_several(args: argparse.Namespace) -> bool:
    return args.backbone or args.solutions is not None


def earlier(args: argparse.Namespace, instance: Instance, console: Console) -> Wishes | None:
    if not args.repair:
        return None
    notes: list[str] = []
    wishes = read_earlier(common.source(args.start), instance.graph.labels, args.kept, notes)
    for note in notes:
        console.warn(note)
    return wishes


def totals(job: RankedSolve, deleted: Words) -> tuple[Exact, ...]:
    kept = positions_of(~mask_of(deleted, job.instance.graph.num_vertices))
    return job.ranking.totals(kept) if job.ranking else ()


def summarize(
    args: argparse.Namespace,
    console: Console,
    job: RankedSolve,
    wishes: Wishes | None,
    deleted: Words,
) -> None:
    if job.ranking:
        sums = zip(preferences(args) or (), totals(job, deleted), strict=False)
        console.say(
            "kept: " + ", ".join(f"{name.lstrip('-')} {spell(total)}" for name, total in sums)
        )
    if wishes is not None:
        is_deleted = mask_of(deleted, len(wishes))
        lost = np.count_nonzero(is_deleted & (wishes > 0))
        back = f", and {np.count_nonzero(~is_deleted & (wishes < 0)):,} return" * bool(
            (wishes < 0).any()
        )
        console.say(f"of the start, {lost:,} that stayed are now deleted{back}")


def write_files(
    args: argparse.Namespace, job: RankedSolve, deleted: Words, fates: dict[str, Mask] | None
) -> None:
    """The report and the picture."""
    instance = job.instance
    kept = ~mask_of(deleted, instance.graph.num_vertices)
    if args.report is not None:
        column = None if fates is None else _names(fates)
        deliver(
            args.report,
            lambda write: write_report(
                write,
                reasons.COLUMNS,
                reasons.rows(instance, job.ranking, kept),
                column,
                args.report,
            ),
        )
    if args.draw is not None:
        from matplotlib.figure import Figure

        figure, picture = Figure(figsize=(8, 5.5), layout="constrained"), io.BytesIO()
        drawing.draw_solution(instance, deleted, figure.subplots(), None, None)
        figure.savefig(picture, format=suffix_of(args.draw)[1:] or "png", dpi=150)
        with open_output(args.draw) as write:
            write(picture.getvalue())


def _names(fates: dict[str, Mask]) -> list[str]:
    names = list(fates)
    return [names[at] for at in np.argmax(list(fates.values()), axis=0).tolist()]


def print_several(
    args: argparse.Namespace,
    job: RankedSolve,
    optima: AllOptima,
    fields: dict[str, object],
    console: Console,
) -> tuple[bool, str]:
    """The backbone or the solutions. Returns whether no limit cut them short, and a summary."""
    if not args.backbone:
        count = _print_solutions(args, job.instance, optima, fields)
        if count:
            write_files(args, job, optima.first, None)
        if not (is_whole := optima.is_complete or count == args.solutions != _ALL):
            console.warn("a limit was reached before all optima were listed")
        extent = "the only one" if count == 1 else f"all {count:,} optima"
        return is_whole, f"listed {extent if optima.is_complete else f'{count:,} of the optima'}"
    with console.progress("backbone"):
        fates = optima.fates()
    if (is_whole := not fates["undecided"].any()) or not args.exact:
        _print_backbone(args, job.instance, fates, fields)
        write_files(args, job, optima.first, fates)
    counts = (f"{np.count_nonzero(mask):,} {name}" for name, mask in fates.items())
    return is_whole, f"backbone: {', '.join(counts).replace('_', ' ')}"


def _print_backbone(
    args: argparse.Namespace, instance: Instance, fates: dict[str, Mask], fields: dict[str, object]
) -> None:
    labels = instance.graph.labels
    if common.wants_output(args):
        deliver(args.output, lambda write: write_fates(write, labels, _names(fates), args.output))
    if args.json:
        sets = {name: labels.take(positions_of(mask)) for name, mask in fates.items()}
        common.print_json(instance.graph, fields | sets, is_answer=True)


def _print_solutions(
    args: argparse.Namespace, instance: Instance, optima: AllOptima, fields: dict[str, object]
) -> int:
    """Each as soon as it is found. Returns their number."""
    labels, listed, count = instance.graph.labels, [], 0
    with open_output(args.output) if common.wants_output(args) else nullcontext() as write:
        for deleted in islice(optima.each(), args.solutions or None):
            shown = positions_of(~mask_of(deleted, len(labels))) if args.kept else deleted
            names, count = labels.take(shown), count + 1
            if write:
                write_line(write, names, args.output)
            if args.json:
                listed.append(names)
    if args.json:
        found = {"solutions": listed, "complete": optima.is_complete}
        common.print_json(instance.graph, fields | found, is_answer=True)
    return count
