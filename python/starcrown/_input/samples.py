"""The samples of PLINK and KING. An id is unique only with its family and its replicate."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import InputError


class Sample(NamedTuple):
    """A part that is not known is empty."""

    family: str
    id: str
    replicate: str = ""


class Samples:
    """The sample that each vertex stands for."""

    def __init__(self, members: Iterable[Sample], are_all: bool = False) -> None:
        self.members = list(members)
        self.are_all = are_all
        """Whether they come from a list of the whole cohort, and not only from its pairs."""

    @classmethod
    def of_ids(cls, ids: Iterable[object]) -> "Samples":
        return cls(Sample("", str(name)) for name in ids)

    @cached_property
    def has_families(self) -> bool:
        return any(member.family for member in self.members)

    @cached_property
    def has_replicates(self) -> bool:
        # PLINK writes 0 for a sample that has no SID.
        return any(member.replicate not in ("", "0") for member in self.members)

    def find(self, sample: Sample) -> list[int]:
        """The positions of all that agree with it in each part that both have."""
        family, name, replicate = sample
        found = self._by_id.get(("", name), []) if family else []
        found = found + self._by_id.get((family or None, name), [])
        return [at for at in found if not replicate or self.members[at][2] in ("", replicate)]

    def lines(self) -> list[str]:
        """Each as `plink2 --keep` and `--remove` take it, below `header`."""
        if self.has_replicates:
            return [_join((*member[:2], member.replicate or "0")) for member in self.members]
        return [_join(member[:2]) for member in self.members]

    @property
    def header(self) -> str:
        """Without this line, PLINK would not tell replicates apart."""
        return f"#{'FID ' * self.has_families}IID SID\n" * self.has_replicates

    @cached_property
    def _by_id(self) -> dict[tuple[str | None, str], list[int]]:
        """By family and id. None stands for any family."""
        positions: dict[tuple[str | None, str], list[int]] = defaultdict(list)
        for position, (family, name, _) in enumerate(self.members):
            positions[family, name].append(position)
            positions[None, name].append(position)
        return dict(positions)


def labels_of(members: Sequence[tuple[str, Any, str]]) -> list[Any]:
    """Of distinct samples: their ids, or else family and id, or else those and the replicate."""
    labels = [member[1] for member in members]
    for parts in (2, 3):
        if len(set(labels)) < len(labels):
            labels = [_join(map(str, member[:parts])) for member in members]
    if len(set(labels)) < len(labels):
        raise InputError("two samples have one name if family and id are joined by a space")
    return labels


def _join(parts: Iterable[str]) -> str:
    return " ".join(filter(None, parts))
