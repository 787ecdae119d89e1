"""The command line. Each subcommand is a module with `register(commands)` and `run`."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn

from .._input import cores
from .._input.arguments import check_threads
from .._native import __version__
from ..errors import CertificateError, SolutionError, SolverError, StarcrownError
from . import kernel, kplex, lift, options, signals, solve, stale, verify
from .console import Console

_COMMANDS = (kernel, lift, solve, verify, kplex, options)

_DESCRIPTION = """\
Bounded-Degree Vertex Deletion: delete the fewest vertices so that no degree
exceeds d. With d = 0 it is vertex cover."""

_EPILOG = """\
examples:
  starcrown solve graph.csv -d 1
  starcrown kernel graph.gr --map graph.map | my-solver | starcrown lift graph.map
  starcrown verify graph.gr graph.sol

Exit status: 0 done, 1 a solution is invalid or a solver failed, 2 bad input or
usage, 3 no proof under --exact. 'starcrown COMMAND --help' describes a command."""

_INVALID, _BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 1, 2, 130, 141


class _Parser(argparse.ArgumentParser):
    _may_retry = True

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        """Before Python 3.12, a file that may be left out is not found behind an option."""
        parsed, rest = super().parse_known_args(args, namespace)
        if not (rest and self._may_retry and self.get_default("run")):
            return parsed, rest
        self._may_retry = False
        try:
            return self.parse_known_intermixed_args(args)
        finally:
            self._may_retry = True

    def error(self, message: str) -> NoReturn:
        Console().error(f"{message}; see '{self.prog} --help'")
        sys.exit(_BAD_INPUT)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="starcrown",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"starcrown {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command, and returns its exit status."""
    console = Console()
    try:
        with signals.unwinding(), warnings.catch_warnings():
            args = _parse(argv)
            console = Console(quiet=args.quiet, verbose=args.verbose)
            warnings.showwarning = lambda message, *_, **__: console.warn(str(message))
            with cores.at_most(check_threads(getattr(args, "threads", None))):
                return int(args.run(args, console))
    except (SolutionError, SolverError, CertificateError) as error:
        console.error(str(error))
        return _INVALID
    except StarcrownError as error:
        console.error(str(error))
    except MemoryError:
        console.error("out of memory")
    except BrokenPipeError:
        _drop_unwritten_output()
        return _CLOSED_PIPE
    except OSError as error:
        _drop_unwritten_output()
        console.error(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        console.error("interrupted")
        return _INTERRUPTED
    except signals.Ended as end:
        console.error(f"ended by {end.signal.name}")
        raise
    return _BAD_INPUT


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    try:
        return build_parser().parse_args(argv)
    except BaseException as stop:
        # All but --help and --version.
        if getattr(stop, "code", None) != 0:
            stale.mark_named_in(argv)
        raise


def _drop_unwritten_output() -> None:
    """Python would try to write it again on exit, and print a second error."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
