"""Each release's files still open whole, and its calls, flags and JSON keys are still there."""

import io
import json
import pickle
import tarfile
from collections import Counter

import numpy as np
import pytest
import starcrown as sc
from released import SAMPLES, facts, greedy_solution, interface


def unpack(path):
    with tarfile.open(path) as archive:
        return {f"{path.name}/{entry.name}": archive.extractfile(entry).read() for entry in archive}


FILES = {name: data for path in SAMPLES.glob("saved-by-*") for name, data in unpack(path).items()}
SAVED = [name for name in FILES if not name.endswith(".json")]


def load(name):
    if name.endswith(".map"):
        return sc.Kernel.load(io.BytesIO(FILES[name]))
    if np.lib.NumpyVersion(np.__version__) < "2.0.0":
        pytest.skip("numpy 1 cannot unpickle the arrays of numpy 2")
    return pickle.loads(FILES[name])


def like(expected, found):
    """`found` without the members that came after `expected` was saved."""
    if isinstance(expected, dict) and "type" in expected:
        return {key: like(value, found[key]) for key, value in expected.items()}
    return found


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_object_opens_whole(name):
    thing, expected = load(name), json.loads(FILES[f"{name}.json"])
    assert like(expected, facts(thing)) == expected
    assert facts(pickle.loads(pickle.dumps(thing))) == facts(thing)
    assert repr(thing).startswith(f"<{expected['type']}")
    if isinstance(thing, sc.Kernel):
        thing.verify()
        solution = greedy_solution(thing)
        lifted = set(map(str, thing.lift(solution)))
        edges = json.loads(FILES[f"{name.rpartition('.')[0]}.input.json"])
        degrees = Counter(v for edge in edges if lifted.isdisjoint(edge) for v in edge)
        assert max(degrees.values(), default=0) <= thing._instance.d
        if thing.weights is None:
            assert thing.lower_bound <= len(lifted) <= thing.offset + len(solution)


@pytest.mark.parametrize("name", [name for name in SAVED if name.endswith(".map")])
def test_an_old_map_can_be_saved_again(name):
    load(name).save(file := io.BytesIO())
    assert facts(sc.Kernel.load(io.BytesIO(file.getvalue()))) == facts(load(name))


def test_the_saved_kernels_have_helpers_folds_and_forcing():
    maps = [name for name in SAVED if name.endswith(".map")]
    used = {rule for name in maps for rule, row in load(name).stats.items() if row.applied}
    assert {"fold", "path", "forcing", "struction", "funnel", "pieces", "paper"} <= used
    assert any(b'"num_helpers": 0' not in FILES[name] for name in maps if "-all-" in name)


def test_the_saved_objects_have_weights_pins_and_bounds():
    for kind in "map", "pickle":
        kernel = load(f"saved-by-33eec29.tar.xz/everything-all.{kind}")
        assert len(set(kernel.weights)) > 1 and len(set(kernel.d)) > 1
        assert kernel._instance.keep.size and kernel._instance.delete.size


def test_no_released_name_argument_flag_or_key_is_gone():
    listings = [path.read_text().splitlines() for path in SAMPLES.glob("interface-of-*")]
    assert listings and not set().union(*listings).difference(interface())
