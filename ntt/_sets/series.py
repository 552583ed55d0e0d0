"""Set power series: functions of sets, multiplied by subset convolution.

Such a series is a polynomial in variables whose squares are 0. With the last variable z, it is
low + z * high, and f(low + z * high) = f(low) + z * high * f'(low). So one variable is added at a
time, and nothing is ever divided by a number.
"""

from __future__ import annotations

from ntt._base import memory
from ntt._domains.domain import Domain, Terms
from ntt._polynomial.evaluation import value
from ntt._series.terms import derivative, geometric
from ntt._sets.subsets import divide, multiply


def _foreseen_bytes(domain: Domain, a: Terms, degree: int) -> int:
    """The size of a polynomial in `a`, over the integers.

    A set has the product of the terms at its elements. The constant has the rest of the degree.
    """
    if domain.mod is not None:
        return 0
    singles = (domain.term(a, 1 << i) for i in range(len(a).bit_length() - 1))
    widths = sorted((term.bit_length() - 1 for term in singles if term), reverse=True)[:degree]
    rest = (degree - len(widths)) * max(0, domain.term(a, 0).bit_length() - 1)
    return (sum(widths) // 2 + rest) // 8 << len(widths)


def exp(domain: Domain, a: Terms) -> Terms:
    """For a constant term of 0."""
    memory.require(_foreseen_bytes(domain, a, len(a)), "this series")
    out = domain.terms(1)
    while (half := len(out)) < len(a):
        out = domain.join(out, multiply(domain, out, a[half : 2 * half]))
    return out


def log(domain: Domain, a: Terms) -> Terms:
    """For a constant term of 1."""
    memory.require(_foreseen_bytes(domain, a, len(a)), "this series")
    out = domain.zeros(1)
    while (half := len(out)) < len(a):
        out = domain.join(out, divide(domain, a[half : 2 * half], a[:half]))
    return out


def compose(domain: Domain, f: Terms, a: Terms) -> Terms:
    """f(a) for a polynomial f. Each variable that is still to come needs one more derivative."""
    memory.require(_foreseen_bytes(domain, a, len(domain.trimmed(f)[1:])), "this series")
    constant, values = domain.term(a, 0), []
    for _ in range(len(a).bit_length()):
        values.append(domain.terms(value(domain, f, constant)))
        f = derivative(domain, f)
    while (half := len(values[0])) < len(a):
        highs = [multiply(domain, slope, a[half : 2 * half]) for slope in values[1:]]
        values = list(map(domain.join, values, highs))
    return values[0]


def power_projection(domain: Domain, a: Terms, weights: Terms, n: int) -> Terms:
    """The sum of weights[s] * (a^i)[s], for each i < n: the steps of `compose`, transposed.

    Entry k of `weighed` is what the k-th derivative of f = x^i is weighed by.
    """
    constant, weighed = domain.term(a, 0), [weights]
    if domain.mod is None:
        memory.require(n * n * (constant.bit_length() - 1) // 16, "this projection")
    while half := len(weighed[0]) // 2:
        high = a[half : 2 * half]
        # Reversing the terms takes each set to its complement, which transposes a product.
        raised = [multiply(domain, high, each[half:][::-1])[::-1] for each in weighed]
        kept = [each[:half] for each in weighed]
        weighed = [kept[0], *map(domain.add, kept[1:], raised), raised[-1]]
    out, exponents = domain.zeros(n), domain.counting(0, n)
    derivatives = geometric(domain, constant, n)  # of each x^i, at the constant term
    for weight in weighed[:n]:
        out = domain.add(out, domain.times(derivatives, weight))
        derivatives = domain.times(domain.resized(derivatives, n, shift=1), exponents)
    return out
