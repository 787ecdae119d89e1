"""The arguments that name an input file, or its format."""

import argparse
import sys
from collections.abc import Callable

from ..errors import InputError
from ..formats.names import check_format
from ..formats.source import PathOrFile
from .output import STANDARD


def format_in(choices: tuple[str, ...]) -> Callable[[str], str]:
    def format_name(text: str) -> str:
        try:
            return check_format(text, choices)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return format_name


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
