"""Power series and linear recurrences.

A series is given by its coefficients, lowest first, with zeros after the last. A result is its
first `n` coefficients: an array if an input is one, otherwise a list. M(n) stands for the time of
one product of n terms, which is O(n log n).
"""

from __future__ import annotations

from typing import Any, SupportsIndex

from ntt._base import memory
from ntt._base.arguments import integer, show
from ntt._base.foreign import lowest_first
from ntt._boundary.elements import read_elements, write_elements
from ntt._domains.domain import Domain, Terms
from ntt._math import number_theory
from ntt._polynomial import recurrence
from ntt._series import composition, newton, powers

__all__ = [
    "compose",
    "exp",
    "find_recurrence",
    "inverse",
    "log",
    "nth_term",
    "power",
    "revert",
    "sqrt",
]


def inverse(a: Any, n: SupportsIndex, mod: SupportsIndex | None = None) -> Any:
    """The series ``1 / a``, in time O(M(n)). The constant term must be invertible.

    >>> ntt.series.inverse([1, -1, -1], 8)
    [1, 1, 2, 3, 5, 8, 13, 21]
    """
    domain, terms = _read(a, mod)
    return write_elements(domain, newton.inverse(domain, terms, _length(n)), a)


def power(a: Any, e: SupportsIndex, n: SupportsIndex, mod: SupportsIndex | None = None) -> Any:
    """The series ``a ** e``, for any integer `e`. A negative one needs an inverse, and 0^0 is 1.

    Takes O(M(n)) time where `log` and `exp` exist, otherwise O(M(n) log e).

    >>> ntt.series.power([1, 1], 10**20, 2)
    [1, 100000000000000000000]
    """
    e, n = integer(e, "e"), _length(n)
    domain, terms = _read(a, mod)
    base = newton.inverse(domain, terms, n) if e < 0 else terms
    return write_elements(domain, powers.series_power(domain, base, abs(e), n), a)


def compose(f: Any, g: Any, n: SupportsIndex, mod: SupportsIndex | None = None) -> Any:
    """The series ``f(g(x))``, in time O(M(n) log n). The constant term of `g` must be 0.

    >>> ntt.series.compose([1, 1, 1], [0, 1, 1], 5)
    [1, 1, 2, 2, 1]
    """
    n = _length(n, nested=True)
    domain, (outer, inner) = read_elements(mod, f=lowest_first(f, "f"), g=lowest_first(g, "g"))
    _require_constant(domain, inner, "g", 0, "for a polynomial f, move it there with Poly.shift")
    return write_elements(domain, composition.compose(domain, outer, inner, n), f, g)


def revert(a: Any, n: SupportsIndex, mod: SupportsIndex | None = None) -> Any:
    """The series g with ``a(g(x)) = x``, in time O(M(n) log n).

    The constant term must be 0, and the coefficient of x invertible: 1 or -1 without `mod`.

    >>> ntt.series.revert([0, 1, -1], 7)  # the Catalan numbers
    [0, 1, 1, 2, 5, 14, 42]
    """
    n = _length(n, nested=True)
    domain, terms = _read(a, mod)
    _require_constant(domain, terms, "a", 0, "subtract it first")
    return write_elements(domain, composition.revert(domain, terms, n), a)


def log(a: Any, n: SupportsIndex, mod: SupportsIndex) -> Any:
    """The series ``log(a)``, in time O(M(n)).

    The constant term must be 1, and 1..n-1 invertible: for a prime, n <= mod.

    >>> ntt.series.log([1, 1], 4, 7)  # x - x^2/2 + x^3/3
    [0, 1, 3, 5]
    """
    n = _length(n)
    domain, terms = _read_modular(a, mod)
    _require_constant(domain, terms, "a", 1, "divide the series by it first")
    return write_elements(domain, newton.log(domain, terms, max(n, 1))[:n], a)


def exp(a: Any, n: SupportsIndex, mod: SupportsIndex) -> Any:
    """The series ``exp(a)``, in time O(M(n)).

    The constant term must be 0, and 1..n-1 invertible: for a prime, n <= mod.

    >>> ntt.series.exp([0, 1], 4, 7)  # 1 + x + x^2/2 + x^3/6
    [1, 1, 4, 6]
    """
    n = _length(n)
    domain, terms = _read_modular(a, mod)
    _require_constant(domain, terms, "a", 0, "subtract it first")
    return write_elements(domain, newton.exp(domain, terms, max(n, 1))[:n], a)


def sqrt(a: Any, n: SupportsIndex, mod: SupportsIndex) -> Any:
    """The square root of `a` whose first non-zero coefficient is smaller, in time O(M(n)).

    `mod` is a prime, or any odd number if the first non-zero coefficient of `a` is 1. A series
    without a square root is a ValueError.

    >>> ntt.series.sqrt([0, 0, 9, 12, 4], 4, 998244353)
    [0, 3, 2, 0]
    """
    n = _length(n)
    domain, terms = _read_modular(a, mod)
    zeros = domain.valuation(terms)
    if zeros is None:
        return write_elements(domain, domain.zeros(n), a)
    first = domain.term(terms, zeros)
    if first != 1 or not domain.is_unit(2):
        purpose = "a square root, unless it is odd and the first non-zero coefficient is 1"
        number_theory.prime(domain.mod, "mod", purpose)
    odd_term = domain.valuation(terms[1::2]) if domain.mod == 2 or zeros % 2 else None
    if odd_term is not None:
        reason = (
            "a square modulo 2 has no odd terms" if domain.mod == 2 else "it starts at an odd term"
        )
        raise ValueError(f"a has no square root: a[{2 * odd_term + 1}] is not 0, and {reason}")
    if domain.mod == 2:  # joining copies them out of the caller's memory
        return write_elements(domain, domain.join(domain.resized(terms[::2], n)), a)
    root = 1 if first == 1 else number_theory.square_root(first, domain.mod or 0)
    if root is None:
        raise ValueError(f"a has no square root: a[{zeros}] = {show(first)} is not a square")
    skipped = min(n, zeros // 2)
    tail = newton.sqrt(domain, terms[zeros:], root, max(1, n - skipped))
    return write_elements(domain, domain.join(domain.zeros(skipped), tail)[:n], a)


def nth_term(
    initial: Any, coefficients: Any, k: SupportsIndex, mod: SupportsIndex | None = None
) -> int:
    """Term `k`, counted from 0, of ``s[i] = sum(coefficients[j] * s[i - 1 - j])``.

    The sequence starts with `initial`, which has at least as many terms as there are coefficients,
    d. Takes O(M(d) log k) time. Without `mod`, the numbers on the way grow as the recurrence's
    largest characteristic root does, even where `initial` cancels that root.

    >>> ntt.series.nth_term([0, 1], [1, 1], 100)
    354224848179261915075
    """
    k = integer(k, "k", 0)
    domain, (start, weights) = read_elements(mod, initial=initial, coefficients=coefficients)
    extra = len(start) - len(weights)
    if extra < 0:
        raise ValueError(
            f"{len(weights)} coefficients need as many initial terms, but there are {len(start)}"
        )
    if k < len(start):
        return domain.term(start, k)
    return recurrence.nth_term(domain, start[extra:], weights, k - extra)


def find_recurrence(terms: Any, mod: SupportsIndex) -> Any:
    """The fewest `coefficients` for `nth_term` that generate `terms`, modulo a prime.

    Twice as many terms as coefficients determine them. Takes O(M(n) log n) time.

    >>> ntt.series.find_recurrence([0, 1, 1, 2, 3, 5], 998244353)
    [1, 1]
    """
    domain, (known,) = read_elements(mod, terms=terms)
    number_theory.prime(domain.mod, "mod", "finding a recurrence")
    return write_elements(domain, recurrence.shortest(domain, known), terms)


def _read(a: Any, mod: Any) -> tuple[Domain, Terms]:
    domain, (terms,) = read_elements(mod, a=lowest_first(a, "a"))
    return domain, terms


def _read_modular(a: Any, mod: Any) -> tuple[Domain, Terms]:
    domain, terms = _read(a, mod)
    if domain.mod is None:
        raise TypeError("mod must be an integer, not None: this series has fractions without one")
    return domain, terms


def _length(n: Any, nested: bool = False) -> int:
    count = integer(n, "n", 0)
    # Newton steps hold a few arrays. Composition keeps two more for every level of its recursion.
    each = 48 + 16 * count.bit_length() * nested
    memory.require(each * count, f"a series of {show(count)} terms")
    return count


def _require_constant(domain: Domain, terms: Terms, name: str, needed: int, advice: str) -> None:
    constant = domain.term(terms, 0) if len(terms) else 0
    if constant != domain.scalar(needed):
        raise ValueError(f"{name}[0] must be {needed}, not {show(constant)}: {advice}")
