"""Each program's table of scores, however it was saved again, is read right or refused."""

import itertools
from collections import Counter

import pytest
import starcrown as sc
from score_sources import HARMLESS, RESHAPING, SOURCES, generate
from starcrown.formats.reading import read_file


def cases(source):
    return enumerate(itertools.product(source.names.split(), [2, 3, 4, 5, 9, 14]))


@pytest.mark.parametrize("name", SOURCES)
def test_read_right_or_refused(name, tmp_path):
    source, outcomes = SOURCES[name], Counter()
    path = tmp_path / source.name
    for seed, (style, size) in cases(source):
        text, names, close = generate(source, style, size, seed)
        if source.id_file:
            ids = "".join(f"fam\t{sample}\n" for sample in names)
            path.with_name(f"{path.name}.id").write_text(f"#FID\tIID\n{ids}")
        for way, resave in (HARMLESS | RESHAPING).items():
            # Nothing could show where such a name ends.
            if (
                style in ("spaced", "short")
                and way in RESHAPING
                and (way in ("aligned", "some spaces") or style == "short")
            ):
                continue
            data = resave(text)
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
            try:
                graph, _, notes, *_ = read_file(path, **source.options)
            except sc.FormatError as error:
                assert way in RESHAPING or size < 4, (way, data, error)
                outcomes["refused"] += 1
                continue
            edges = {frozenset(map(str, edge)) for edge in graph.edges()}
            assert (sorted(map(str, graph.labels)), edges) == (sorted(names), close), (way, data)
            doubts = [note for note in notes if "lies outside" not in note]
            assert way in RESHAPING or size < 4 or not doubts, (way, data)
            outcomes["right"] += 1
    assert outcomes["right"] > 3 * outcomes["refused"], outcomes
