"""Set power series: functions of sets, multiplied by subset convolution.

Such a series is a polynomial in variables whose squares are 0. With the last variable z, it is
low + z * high, and f(low + z * high) = f(low) + z * high * f'(low). So one variable is added at a
time, and nothing is ever divided by a number.
"""

from __future__ import annotations

from ntt._algorithms.polynomial.evaluation import value
from ntt._algorithms.series import growth
from ntt._algorithms.series.terms import derivative, geometric
from ntt._algorithms.sets.subsets import divide, multiply
from ntt._base import memory, target
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Terms


def _require_room(ring: Ring, a: Terms, degree: int) -> None:
    """Refuse a polynomial of that degree in `a` if it cannot fit, where elements grow.

    A set has the product of the terms at its elements. The constant has the rest of the degree.
    """
    if target.CHECKS_MEMORY and ring.most_bits is None:
        singles = (growth.bits(ring, a[1 << i :][:1]) for i in range(len(a).bit_length() - 1))
        widths = sorted((bits - 1 for bits in singles if bits), reverse=True)[:degree]
        rest = (degree - len(widths)) * max(0, growth.bits(ring, a[:1]) - 1)
        memory.require((sum(widths) // 2 + rest) // 8 << len(widths), "this series")


def exp(ring: Ring, a: Terms) -> Terms:
    """exp(a), for a constant term of 0."""
    _require_room(ring, a, len(a))
    out = ring.terms(1)
    while (half := len(out)) < len(a):
        out = ring.storage.join(out, multiply(ring, out, a[half : 2 * half]))
    return out


def log(ring: Ring, a: Terms) -> Terms:
    """log(a), for a constant term of 1."""
    _require_room(ring, a, len(a))
    out = ring.storage.zeros(1)
    while (half := len(out)) < len(a):
        out = ring.storage.join(out, divide(ring, a[half : 2 * half], a[:half]))
    return out


def compose(ring: Ring, f: Terms, a: Terms) -> Terms:
    """f(a) for a polynomial f. Each variable that is still to come needs one more derivative."""
    storage = ring.storage
    _require_room(ring, a, len(storage.trimmed(f)[1:]))
    constant = storage.term(a, 0)
    values = []
    for _ in range(len(a).bit_length()):
        values.append(ring.terms(value(ring, f, constant)))
        f = derivative(ring, f)
    while (half := len(values[0])) < len(a):
        highs = [multiply(ring, slope, a[half : 2 * half]) for slope in values[1:]]
        values = list(map(storage.join, values, highs))
    return values[0]


def power_projection(ring: Ring, a: Terms, weights: Terms, n: int) -> Terms:
    """The sum of weights[s] * (a^i)[s], for each i < n: the steps of `compose`, transposed.

    Entry k of `weighed` is what the k-th derivative of f = x^i is weighed by.
    """
    storage = ring.storage
    constant = storage.term(a, 0)
    weighed = [weights]
    growth.require_geometric(ring, a[:1], n)
    while half := len(weighed[0]) // 2:
        high = a[half : 2 * half]
        # Reversing the terms takes each set to its complement, which transposes a product.
        raised = [multiply(ring, high, each[half:][::-1])[::-1] for each in weighed]
        kept = [each[:half] for each in weighed]
        weighed = [kept[0], *map(ring.add, kept[1:], raised), raised[-1]]
    out = storage.zeros(n)
    exponents = ring.counting(0, n)
    derivatives = geometric(ring, constant, n)  # of each x^i, at the constant term
    for weight in weighed[:n]:
        out = ring.add(out, ring.times(derivatives, weight))
        derivatives = ring.times(storage.resized(derivatives, n, shift=1), exponents)
    return out
