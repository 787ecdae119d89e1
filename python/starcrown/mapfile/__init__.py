"""The map file: all that another process needs to lift a solution and check it.

docs/reference/formats.md gives the layout. Every later release must go on reading versions 1 and 2.
"""

from .loading import load
from .saving import save, write

__all__ = ["load", "save", "write"]
