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
from starcrown._input import pickling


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


def test_a_new_pickle_names_no_private_module():
    kernels = ("networkx-all-1", "rustworkx-paper-3", "scipy-induced-2", "everything-all")
    things = [load(f"saved-by-33eec29.tar.xz/{name}.pickle") for name in (*kernels, "plex")]
    kinship = io.StringIO("#FID1 IID1 FID2 IID2 KINSHIP\nf a f b 0.2\nf b g c 0\n")
    cohort = sc.read_graph(
        kinship, threshold=0.1, vertices=io.StringIO("f a 0 0 1 1\nf b 0 0 1 2\ng c 0 0 1 1")
    )
    best = sc.solve(cohort, prefer=["case", sc.Strict([1, 2, 3])])
    things += [best, sc.backbone(cohort), sc.max_kplex(cohort, 1), sc.Graph.from_sets([[1, 2]])]
    for thing in [*things, sc.Graph.from_points([1, 2], 1)]:
        data = pickle.dumps(thing)
        assert (
            b"starcrown._" not in data and b"starcrown.convert" not in data and b"version" in data
        )
        assert repr(pickle.loads(data)) == repr(thing)
    copy, graph = pickle.loads(pickle.dumps((best, cohort)))
    assert copy.to_frame().equals(best.to_frame()) and copy.totals == best.totals == (1, 2)
    assert sc.solve(graph, prefer="case").kept == best.kept and graph.labels._samples.has_families


def test_a_pickle_of_a_later_release_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(pickling, "VERSION", pickling.VERSION + 1)
        data = pickle.dumps(sc.solve([(0, 1)]))
    with pytest.raises(pickle.UnpicklingError, match="later starcrown"):
        pickle.loads(data)


def test_no_released_name_argument_flag_or_key_is_gone():
    listings = [path.read_text().splitlines() for path in SAMPLES.glob("interface-of-*")]
    assert listings and not set().union(*listings).difference(interface())
