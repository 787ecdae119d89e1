"""Checks the files that `proof=` writes: the model here, and the proof with VeriPB."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from typing import Any, NamedTuple

from ._input.arguments import Loops
from ._input.instance import Degrees, Instance, Weight
from ._input.proof_files import ProofPath, proof_path
from ._input.weighting import Exact, nearest, rounded_down
from .check.model import check_model
from .errors import CertificateError, MissingExtraError

NO_VERIPB = "veripb is not on the PATH; 'cargo install veripb' installs it"
_VERDICT = re.compile(r"^s VERIFIED BOUNDS (-?\d+) <= obj <= (-?\d+)$", re.MULTILINE)


class ProvedBounds(NamedTuple):
    """What VeriPB has accepted about the least size, or weight, of a deletion set."""

    lower_bound: int | float
    """No deletion set weighs less."""
    upper_bound: int | float
    """The solution in the proof weighs no more."""
    optimal: bool
    """Whether they are equal, compared exactly."""


def verify_proof(
    G: Any,
    proof: ProofPath,
    d: Degrees = 0,
    *,
    weight: Weight = None,
    keep: Iterable[Any] = (),
    delete: Iterable[Any] = (),
    loops: Loops = "warn",
    complement: bool = False,
) -> ProvedBounds:
    """Checks that `proof`.opb is the model of this problem, and has VeriPB check `proof`.pbp.

    Give the arguments that `solve` had. For a proof from `max_kplex`, give `d=k - 1` and
    `complement=True`: its bounds are on what the plex leaves out.

    Raises:
        CertificateError: The model is another problem's, or VeriPB rejects the proof.
        MissingExtraError: `veripb` is not on the PATH.
    """
    instance = Instance.from_arguments(G, d, loops, weight=weight, keep=keep, delete=delete)
    bounds = check_files(instance, proof_path(proof), complement=complement)
    if bounds is None:
        raise MissingExtraError(NO_VERIPB)
    lower, upper = bounds
    return ProvedBounds(rounded_down(lower), nearest(upper), lower == upper)


def check_files(instance: Instance, path: str, *, complement: bool) -> tuple[Exact, Exact] | None:
    """The bounds in the caller's weights, or None if there is no VeriPB to ask."""
    model, steps = (os.path.abspath(path + suffix) for suffix in (".opb", ".pbp"))
    with open(model, "rb") as lines, open(steps, "rb"):
        check_model(lines, instance.problem, instance.given, complement=complement)
    if (veripb := shutil.which("veripb")) is None:
        return None
    command = [veripb, "--opb", "--unchecked-deletion", model, steps]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )
    if done.returncode or not (verdict := _VERDICT.search(done.stdout)):
        said = done.stderr.partition("Stack backtrace")[0] or done.stdout
        raise CertificateError(f"VeriPB does not accept the proof: {' '.join(said.split())[:300]}")
    # It calls such a proof verified, and only warns.
    if "assumption" in done.stdout + done.stderr:
        raise CertificateError("the proof assumes a step, so it proves nothing")
    lower, upper = map(int, verdict.groups())
    weighting = instance.weighting
    # Rounding took less than a unit from each weight.
    rounding = instance.graph.num_vertices if weighting and weighting.is_rounded else 0
    return instance.bound_from(lower), instance.in_weight(upper + rounding)
