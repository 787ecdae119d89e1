"""What `solve` returns."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, repr=False)
class Solution:
    """A deletion set, and how far from the minimum it can be.

    >>> Solution({"a", "b", "c"}, lower_bound=2)
    <Solution: 3 deleted, at least 2 needed>
    """

    deleted: set[Any]
    """The vertices to delete, in the caller's labels."""
    lower_bound: int
    """No deletion set is smaller than this."""

    @property
    def size(self) -> int:
        return len(self.deleted)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no deletion set is smaller."""
        return self.size == self.lower_bound

    def __repr__(self) -> str:
        quality = "optimal" if self.optimal else f"at least {self.lower_bound:,} needed"
        return f"<Solution: {self.size:,} deleted, {quality}>"
