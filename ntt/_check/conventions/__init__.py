"""The check of a number-theoretic transform: it is ours, someone else's, or wrong in places."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ntt._algorithms.fourier import dft
from ntt._api.boundary.call import IntegerCall
from ntt._api.boundary.raw import read_raw_or_exact
from ntt._base import memory
from ntt._base.arguments import show
from ntt._base.foreign import lowest_first
from ntt._base.math import number_theory
from ntt._base.types import Array, Shape
from ntt._check.conventions import search
from ntt._check.conventions.convention import Convention
from ntt._check.conventions.search import Match
from ntt._check.report import Report, place_of
from ntt._core.exact import magnitude
from ntt._core.rings.arrays import ArrayRing
from ntt._core.rings.choice import ring_for as ring_for

_LISTED = 8  # how many wrong entries a diagnosis names
_BY_CHANCE = 1e-3  # how often a convention may be called the nearest without being so


def check(x: Any, result: Any, mod: Any) -> Report:
    call = IntegerCall(mod)
    given = read_raw_or_exact(lowest_first(x), "x", call)
    claimed = read_raw_or_exact(result, "result", call)
    prime, shape = number_theory.prime(call.mod, "mod", "a transform"), given.shape
    if claimed.shape != shape:
        raise ValueError(
            f"result has the shape {claimed.shape}, but x has the shape {shape}: "
            "pad x with zeros as the transform did"
        )
    if not given.size:
        raise ValueError("x is empty: a transform needs at least one term")
    memory.require(12 * (48 + prime.bit_length() // 7) * given.size, "this check")
    field = call.ring
    terms, values = (field.reduce(each).reshape(-1, shape[-1]) for each in (given, claimed))

    ours = _ours(field, terms, values)
    if ours is not None and ours.agrees.all():
        verdict = f"every entry is that of ntt.ntt, modulo {show(prime)}"
        return Report(True, 0.0, 0.0, place_of(0, shape), 0, None, verdict, np.zeros(shape))
    best, equals = _best(field, terms, values, ours)
    if best is None:
        number_theory.check_length(shape[-1], prime)
    assert best is not None  # for a length that has a transform, there is at least ours
    needs_objects = not isinstance(x, np.ndarray) and max(prime, magnitude(given)) >= 2**63
    diagnosis = _diagnosis(best, equals, shape, needs_objects)
    if not best.agrees.all() and _are_permuted(field, best.values, values):
        diagnosis = f"These are the right values, in an order that is not a usual one. {diagnosis}"
    if best.agrees.all() and ours is None:
        verdict = f"ntt.ntt has no transform of {shape[-1]} terms modulo {show(prime)}"
        return Report(False, 0.0, 0.0, place_of(0, shape), 0, diagnosis, verdict, np.zeros(shape))
    standard = ours if ours is not None and best.agrees.all() else best
    name = "ntt.ntt" if standard is ours else "the nearest convention"
    return _report(field, values, standard, shape, name, diagnosis)


def _ours(field: ArrayRing, terms: Array, values: Array) -> Match | None:
    prime, n = field.mod, terms.shape[1]
    assert prime is not None
    if (prime - 1) % n:
        return None
    root = number_theory.root_of_unity(n, prime)
    truth = dft.forward(field, terms[..., None], root, False).reshape(terms.shape)
    return Match(Convention(prime, n, root), truth, truth == values)


def _best(
    field: ArrayRing, terms: Array, values: Array, ours: Match | None
) -> tuple[Match | None, int]:
    """The plainest convention that gives the most entries, and how many give all of them."""
    best, equals, present = ours, 0, values != field.storage.zeros(1)

    def merit(match: Match) -> tuple[int, float]:
        return int(np.count_nonzero(match.agrees)), -match.convention.strangeness()

    for match in search.matches(field, terms, values):
        equals += bool(match.agrees.all())
        hits = int(np.count_nonzero(match.agrees & present))
        counts = match.agrees.all() or _is_no_accident(hits, values.size, match.convention.prime)
        if counts and (best is None or merit(match) > merit(best)):
            best = match
    return best, equals


def _is_no_accident(hits: int, size: int, prime: int) -> bool:
    """Whether so many entries would hardly agree by chance, with any of some 20 * size conventions.

    The factor can always make one entry agree, and each other one does so once in `prime` times.
    """
    ways = math.lgamma(size + 1) - math.lgamma(hits + 1) - math.lgamma(size - hits + 1)
    chance = math.log(20 * size) + ways - (hits - 1) * math.log(prime)
    return 4 * hits >= size and chance < math.log(_BY_CHANCE)


def _are_permuted(field: ArrayRing, first: Array, second: Array) -> bool:
    return np.array_equal(np.sort(field.lift(first), None), np.sort(field.lift(second), None))


def _diagnosis(best: Match, equals: int, shape: Shape, needs_objects: bool) -> str:
    call, wrong = best.convention.call(shape, needs_objects), np.flatnonzero(~best.agrees)
    if not wrong.size:
        doubt = " Other conventions give it too, so try a longer or random x." * (equals > 1)
        return f"This is {best.convention}.{doubt} The call that gives it is: {call}"
    places = ", ".join(str(place_of(int(flat), shape)) for flat in wrong[:_LISTED])
    more = f" and {wrong.size - _LISTED} more" * (wrong.size > _LISTED)
    listed = f"the entries at {places}{more} are" if wrong.size > 1 else f"the entry at {places} is"
    nearest = f"The nearest is {best.convention}, for which"
    if not best.convention.strangeness():
        nearest = "For ntt.ntt,"
    return (
        f"No convention gives this result. {nearest} {listed} wrong. The right values are: {call}"
    )


def _report(
    field: ArrayRing, values: Array, standard: Match, shape: Shape, name: str, diagnosis: str
) -> Report:
    """An error is the distance between two residues, the shorter way round."""
    prime, wrong = standard.convention.prime, np.flatnonzero(~standard.agrees)
    theirs, right = (field.lift(x.ravel()).astype(object) for x in (values, standard.values))

    def shares(residues: Array) -> Array:
        """Their distances from 0 over the prime, which a double can hold."""
        return np.asarray(np.minimum(residues, prime - residues) / prime, float)

    errors = np.zeros(len(right))
    distances = abs(theirs[wrong] - right[wrong])
    errors[wrong] = [min(d, prime - d, 2**1023) for d in distances]
    size = float(np.linalg.norm(shares(right)))
    relative = float(np.linalg.norm(shares(distances))) / size if size else math.inf
    verdict = f"{wrong.size} of {errors.size} entries differ from {name}, modulo {show(prime)}"
    worst, largest = place_of(int(errors.argmax()), shape), float(errors.max())
    return Report(
        False, largest, relative, worst, wrong.size, diagnosis, verdict, errors.reshape(shape)
    )
