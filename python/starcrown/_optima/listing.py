"""All optima of a checked instance, from the result of a solve."""

from collections.abc import Iterator

import numpy as np

from .._input.arrays import Mask, Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.ranking import Ranking
from .._solve.deadline import Deadline
from ..errors import CertificateError, InputError
from .narrowing import Narrowing
from .stages import Stages

FATES = ("always_kept", "always_deleted", "either", "undecided")


def check_exact(instance: Instance, ranking: Ranking | None) -> None:
    if (ranking or Ranking.plain(instance)).is_rounded:
        raise InputError(
            "the weights are too far apart to be added exactly, so it cannot be told which "
            "solutions tie; round them"
        )


class AllOptima:
    """`first` is a deletion set, and `is_optimal` says whether that is proved."""

    def __init__(
        self,
        instance: Instance,
        ranking: Ranking | None,
        first: Words,
        is_optimal: bool,
        stages: Stages,
    ) -> None:
        check_exact(instance, ranking)
        self._ranking = ranking = ranking or Ranking.plain(instance)
        self._count, self.first, self._is_optimal = instance.graph.num_vertices, first, is_optimal
        units = [level.units(self._count) for level in ranking.levels]
        # A strict order alone has one solution.
        self._narrowing = Narrowing(instance, units, ranking.places, stages) if units else None
        self._masks: tuple[Mask, Mask, Mask] | None = None
        self.deadline = Deadline(None)
        """For the next step."""
        self.is_complete = False
        """Whether `each` has ended since none is left."""

    def fates(self) -> dict[str, Mask]:
        kept, varies, undecided = self._backbone()
        is_fixed = ~varies & ~undecided
        return dict(zip(FATES, (kept & is_fixed, ~kept & is_fixed, varies, undecided), strict=True))

    def each(self) -> Iterator[Words]:
        """The deletion sets, from `first` on. Without its proof, there are none."""
        if not self._is_optimal:
            return
        yield self.first
        if self._narrowing is None:
            self.is_complete = True
            return
        is_decided, totals = not self._backbone()[2].any(), self._totals(self.first)
        # The native listing starts at the same solution, since it leaves one only for a better.
        while has_more := self._narrowing.advance(self.deadline):
            deleted = positions_of(~self._narrowing.masks()[0])
            if self._totals(deleted) != totals:
                raise CertificateError("a solution that was listed is not as good as the first")
            yield deleted
        self.is_complete = is_decided and has_more is not None

    def _totals(self, deleted: Words) -> list[object]:
        return [level.total(deleted) for level in self._ranking.levels]

    def _backbone(self) -> tuple[Mask, Mask, Mask]:
        if self._masks is None and self._narrowing is not None:
            self._narrowing.find(self.first, self._is_optimal, True, self.deadline)
            self._masks = self._narrowing.masks()
        nobody = np.zeros(self._count, dtype=np.bool_)
        return self._masks or (~mask_of(self.first, self._count), nobody, nobody)
