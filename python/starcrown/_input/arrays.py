"""Names for the arrays that cross the border to Rust."""

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint32]
Mask = NDArray[np.bool_]

NONE = 2**32 - 1
"""Stands for "no vertex" in an array of words."""


def mask_of(positions: Words, length: int) -> Mask:
    mask = np.zeros(length, dtype=np.bool_)
    mask[positions] = True
    return mask


def positions_of(mask: Mask) -> Words:
    return np.flatnonzero(mask).astype(np.uint32)
