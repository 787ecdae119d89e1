"""`starcrown options`, and the flags that steer the solver."""

import argparse
import json
from collections.abc import Mapping
from contextlib import suppress

from .._input.proof_files import proof_path
from .._native.solve import OPTIONS
from .._solve.settings import Settings
from ..solution import MethodStats
from . import common
from .console import Console
from .output import open_output

_DESCRIPTION = """\
Lists what --option takes. Each is 1 by default, and 0 switches it off. For a
method, another number multiplies its share of the work."""

_EXAMPLES = """\
starcrown options
starcrown solve graph.gr --option maxsat=0 --option annealing=4"""

_WORDS = {"true": 1.0, "on": 1.0, "false": 0.0, "off": 0.0}


def register(commands: common.Commands) -> None:
    summary = "list the solver's methods and other options"
    common.add_command(commands, "options", run, summary, _DESCRIPTION, _EXAMPLES)


def run(args: argparse.Namespace, console: Console) -> int:
    if args.json:
        table = {
            name: {"default": 1, "most": most, "meaning": text} for name, most, text in OPTIONS
        }
        lines = [json.dumps(table)]
    else:
        width = max(len(name) for name, _, _ in OPTIONS)
        lines = [f"{name:{width}}  0 to {most:<4g}  {text}" for name, most, text in OPTIONS]
    with open_output() as write:
        write("".join(f"{line}\n" for line in lines).encode())
    return 0


def add_threads_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--threads",
        metavar="N",
        type=common.at_least(1),
        help="the most cores in use at once (default: all)",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """What `settings` needs, but for --seed."""
    group = parser.add_argument_group("steering the search")
    add_threads_argument(group)
    group.add_argument(
        "--work-limit",
        metavar="W",
        type=_amount,
        help="stop after W units of work, of about a second each on one core; such a run repeats",
    )
    group.add_argument(
        "--gap",
        metavar="G",
        type=_amount,
        default=0.0,
        help="stop once the bound is within this share of the solution, as 0.01",
    )
    group.add_argument(
        "--option",
        metavar="NAME=X",
        type=_option,
        action="append",
        default=[],
        help="set one of 'starcrown options'; may repeat",
    )


def add_proof_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--proof",
        metavar="P",
        help="write the model to P.opb, and to P.pbp a proof of the bound that VeriPB checks",
    )


def proof_files(args: argparse.Namespace) -> list[str]:
    return [] if args.proof is None else [proof_path(args.proof) + end for end in (".opb", ".pbp")]


def settings(args: argparse.Namespace) -> Settings:
    return Settings.of(
        seed=args.seed,
        threads=args.threads,
        options=dict(args.option),
        work_limit=args.work_limit,
        gap=args.gap,
    )


def _amount(text: str) -> float:
    with suppress(ValueError):
        if (value := float(text)) >= 0:
            return value
    raise argparse.ArgumentTypeError(f"expected a number from 0 up, not {text!r}")


def _option(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    with suppress(ValueError):
        return name, _WORDS[value.lower()] if value.lower() in _WORDS else float(value)
    raise argparse.ArgumentTypeError(f"expected a name, = and a number, not {text!r}")


def stats_as_json(stats: Mapping[str, MethodStats]) -> dict[str, dict[str, float]]:
    return {name: row._asdict() for name, row in stats.items()}


def show_methods(console: Console, stats: Mapping[str, MethodStats]) -> None:
    """The table of what each method gave, if details are on show."""
    rows = [
        (name, f"{row.solutions:,}", f"{row.bounds:,}", f"{row.closed:,}", f"{row.seconds:.3f}")
        for name, row in stats.items()
    ]
    if console.shows_details and rows:
        console.table([("method", "solutions", "bounds", "closed", "seconds"), *rows])
