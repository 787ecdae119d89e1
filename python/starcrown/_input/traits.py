"""The columns of a table of vertices, from text to the numbers that a preference needs."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ..errors import InputError
from .arguments import describe

Columns = Mapping[str, Sequence[str]]

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,6})?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_MISSING = {"", "na", "nan", "n/a", "#n/a", "none", "null", "."}
_TRUE, _FALSE = {"true", "yes", "t", "y"}, {"false", "no", "f", "n"}
_CASES, _CONTROLS = {"case", "affected", "2"}, {"control", "unaffected", "1"}
_UNKNOWN = {"0", "-9", *_MISSING}
_PEDIGREE = {"FID", "IID", "SID", "PAT", "MAT", "SEX"}
_PHENOTYPE = re.compile(r"pheno(type)?[0-9]*|status|affection", re.IGNORECASE)


def values_of(name: str, columns: Columns, labels: Sequence[Any]) -> list[int | Decimal]:
    """Of a column, a test such as `status=case`, or the `case` or `control` of a phenotype."""
    if (title := _find(name, columns)) is not None:
        return _numbers(title, columns[title], labels)
    left, sign, wanted = name.partition("=")
    if sign and (title := _find(left.strip(), columns)) is not None:
        flags = [int(cell == wanted.strip()) for cell in columns[title]]
        if flags and not any(flags):
            found = describe(sorted(set(columns[title])))
            raise InputError(f"no vertex has that value; the column {title!r} holds {found}")
        return list(flags)
    if name.lower() in ("case", "control"):
        cells = columns[_phenotype(columns)]
        return [
            int(_word(cell) in (_CASES if name.lower() == "case" else _CONTROLS)) for cell in cells
        ]
    group = name.lower().removesuffix("s")
    advice = f"; for the phenotype, write {group}" if group in ("case", "control") else ""
    raise InputError(f"there is no such column; the vertices have {_listed(columns)}{advice}")


def _find(name: str, columns: Columns) -> str | None:
    alike = [title for title in columns if title.casefold() == name.casefold()]
    return name if name in columns else alike[0] if len(alike) == 1 else None


def _listed(titles: Sequence[str] | Columns) -> str:
    return ", ".join(map(repr, list(titles)[:20])) + ", ..." * (len(titles) > 20)


def _word(cell: str) -> str:
    """pandas writes a column of integers with a gap in it as floats."""
    return cell.lower().removesuffix(".0")


def _is_binary(cells: Sequence[str]) -> bool:
    return set(map(_word, set(cells))) <= _CASES | _CONTROLS | _UNKNOWN


def _phenotype(columns: Columns) -> str:
    """The one column of cases and controls."""
    titles = [title for title in columns if _PHENOTYPE.fullmatch(title)]
    if not titles:
        others = [title for title in list(columns)[1:] if title.upper() not in _PEDIGREE]
        titles = [title for title in others if _is_binary(columns[title])]
        titles = [title for title in titles if "IID" in columns or "case" in columns[title]]
    advice = "name a column and its value for a case, as in status=case"
    if len(titles) != 1:
        found = f"{_listed(titles)} could each be" if titles else f"none of {_listed(columns)} is"
        raise InputError(f"{found} the phenotype; {advice}")
    (title,) = titles
    words = set(map(_word, set(columns[title])))
    if not _is_binary(columns[title]):
        raise InputError(f"the column {title!r} holds more than cases and controls; {advice}")
    if "0" in words and "1" in words and words.isdisjoint(_CASES):
        raise InputError(
            f"the column {title!r} holds 0 and 1, but a case is 2 and a control 1; "
            f"if 1 is a case, write {title}=1"
        )
    if words and words <= _UNKNOWN:
        raise InputError(f"the phenotype {title!r} is missing for every vertex")
    return title


def _numbers(title: str, cells: Sequence[str], labels: Sequence[Any]) -> list[int | Decimal]:
    words = set(map(_word, set(cells)))
    is_phenotype = _PHENOTYPE.fullmatch(title) or "-9" in words or not words.isdisjoint({"case"})
    if is_phenotype and _is_binary(cells) and words & _CASES:
        return [int(_word(cell) in _CASES) for cell in cells]
    # F alone is a sex.
    if words <= _TRUE | _FALSE | _MISSING and not words <= _MISSING | {"f"}:
        return [int(_word(cell) in _TRUE) for cell in cells]
    values: list[int | Decimal] = []
    for label, cell in zip(labels, cells, strict=True):
        if cell.lower() in _MISSING:
            raise InputError(f"vertex {describe(label)} has no value; fill it in")
        if not _NUMBER.fullmatch(cell) or _THOUSANDS.fullmatch(cell):
            advice = f"; to prefer those that have it, write {title}={cell}" * cell[0].isalpha()
            raise InputError(f"vertex {describe(label)} has {describe(cell)}, not a number{advice}")
        values.append(
            int(cell) if cell.isdigit() and len(cell) < 19 else Decimal(cell.replace(",", "."))
        )
    return values
