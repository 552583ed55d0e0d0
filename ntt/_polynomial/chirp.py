"""The values of a polynomial along a geometric sequence, by one product (Bluestein)."""

from __future__ import annotations

from typing import Any

from ntt._domains.domain import Domain, Rows, Terms
from ntt._series.terms import geometric


def chirp_z(domain: Domain, a: Terms | Rows, ratio: int, count: int) -> Any:
    """The values at 1, ratio, ratio^2, ..., for an invertible ratio.

    With C(i) = i(i-1)/2, j * k = C(j + k) - C(j) - C(k), which makes the sum a correlation.
    """
    terms = domain.width(a)
    down = _chirp(domain, domain.reciprocal(ratio, "the ratio"), max(terms, count))
    up = _chirp(domain, ratio, terms + count - 1)
    backwards = domain.columns(domain.times(a, down[:terms]), -1, None, -1)
    return domain.times(domain.multiply(backwards, up, terms - 1, len(up)), down[:count])


def _chirp(domain: Domain, ratio: int, count: int) -> Terms:
    """ratio^C(i) for i < count, by doubling: C(h + i) = C(h) + C(i) + h * i."""
    out = domain.terms(1)
    while (half := len(out)) < count:
        step = min(half, count - half)
        shifted = domain.times(out[:step], geometric(domain, pow(ratio, half, domain.mod), step))
        at_half = pow(ratio, half * (half - 1) // 2, domain.mod)
        out = domain.join(out, domain.scale(shifted, at_half))
    return out
