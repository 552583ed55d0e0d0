"""Series with k terms that are not zero, where a recurrence takes O(nk) and no transform.

Each function gives None if the series has too many terms, or the ring no fast way to recur.
"""

from __future__ import annotations

from ntt._algorithms.series.terms import index_reciprocals
from ntt._base import cutoffs
from ntt._core.rings.ring import Ring, Tap
from ntt._core.storage.storage import Scalar, Terms


def _later_terms(ring: Ring, a: Terms, n: int, most: int) -> dict[int, Scalar] | None:
    """Those of a[1:n] that are not zero, by index, unless there are more than `most`."""
    terms = ring.few_terms(a[1:n], most) if n > cutoffs.LONG_DIVISION_TERMS else None
    return None if terms is None else {i + 1: term for i, term in terms.items()}


def divide(ring: Ring, b: Terms, a: Terms, n: int) -> Terms | None:
    """b / a: the x with a * x = b."""
    later = _later_terms(ring, a, n, cutoffs.SPARSE_DIVISOR_TERMS)
    if later is None:
        return None
    scale = ring.reciprocal(ring.storage.term(a, 0) if len(a) else 0, "the constant term")
    taps = [Tap(lag=d, fixed=-term * scale) for d, term in later.items()]
    return ring.recur(ring.scale(b[:n], scale), taps, n, None)


def exp(ring: Ring, a: Terms, over_index: Terms, n: int) -> Terms | None:
    """The x with x' = a' * x that starts with 1."""
    later = _later_terms(ring, a, n, cutoffs.SPARSE_TERMS)
    if later is None:
        return None
    taps = [Tap(lag=d, varying=d * term) for d, term in later.items()]
    return ring.recur(ring.terms(1), taps, n, over_index[:n])


def power(ring: Ring, a: Terms, e: Scalar, n: int) -> Terms | None:
    """a^e for a constant term of 1: the x with a * x' = e * a' * x that starts with 1."""
    later = _later_terms(ring, a, n, 2 * cutoffs.SPARSE_TERMS)
    if later is None:
        return None
    taps = [Tap(lag=d, fixed=-term, varying=(e + 1) * d * term) for d, term in later.items()]
    over_index = index_reciprocals(ring, n, "a power")
    return ring.recur(ring.terms(1), taps, n, over_index[:n])
