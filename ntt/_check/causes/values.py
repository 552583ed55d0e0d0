"""What can happen to the right values of any problem, on their way out."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ntt._check.causes.evidence import Evidence, Suspect
from ntt._check.problem import Problem


def only_a_factor(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Every suspect is tried with a constant factor, and so is the truth."""
    yield [], evidence.truth


def mishandled_parts(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    truth = evidence.truth
    if np.iscomplexobj(truth) or np.iscomplexobj(evidence.result):
        yield ["the values are conjugated"], truth.conj()
        yield ["the real and imaginary parts are swapped"], 1j * truth.conj()
        yield ["the imaginary parts were dropped"], truth.real
    yield ["these are the magnitudes of the values"], abs(truth)
