"""Euclid's algorithm over a field in O(M(n) log n): the half-GCD.

A run of Euclid's steps takes (a, b) to (s*a + t*b, u*a + v*b). It is held as the rows s, t, u, v.
"""

from __future__ import annotations

from ntt._algorithms.polynomial.division import divide
from ntt._base.math.sizes import power_of_two_at_least
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Terms


def gcd(ring: Ring, a: Terms, b: Terms) -> Terms:
    """The monic gcd, or zero if a and b are. Cofactors are kept only to halve a long pair."""
    if len(a) < len(b):
        a, b = b, a
    if not len(a):
        return a
    storage = ring.storage
    while len(b) > 1 and len(a) > ring.euclid_degree():
        if 2 * len(b) > len(a):
            a, b = apply(ring, reduction(ring, a, b, (len(a) - 1) // 2), a, b)
        if len(b) > 1 and len(a) > ring.euclid_degree():
            a, b = b, divide(ring, a, b)[1]
    pair = _steps_on_pair(ring, a, b, 1)  # which ends at a constant, or at zero
    g = pair[1][:1] if storage.term(pair[1], 0) else storage.trimmed(pair[0])
    return ring.scale(g, ring.reciprocal(storage.term(g, -1), "the leading coefficient"))


def extended_gcd(ring: Ring, a: Terms, b: Terms) -> tuple[Terms, Terms, Terms]:
    """(g, s, t) with g = s*a + t*b monic, or all zero if a and b are."""
    if len(a) < len(b):
        g, t, s = extended_gcd(ring, b, a)
        return g, s, t
    if not len(a):
        return a, a, a
    steps = reduction(ring, a, b, len(a) - 1)
    g = apply(ring, steps, a, b)[0]
    scale = ring.reciprocal(ring.storage.term(g, -1), "the leading coefficient")
    g, s, t = (ring.storage.trimmed(ring.scale(x, scale)) for x in (g, steps[0], steps[1]))
    return g, s, t


def reduction(ring: Ring, a: Terms, b: Terms, drop: int) -> Rows:
    """The steps from (a, b) to the first pair whose second member has degree below deg(a) - drop.

    `b` is not the longer. The quotients of those steps depend only on the top 2 * drop + 1 terms.

    Between its halves it takes 8 transforms of twice the drop, for the top of the next pair, and 20
    of the drop, to join the steps. That is 36 in two calls. Keeping spectra would make it 20, and
    doubling them 16, but in a dozen calls, which cost more at the short lengths where most are.
    """
    ignored = max(0, len(a) - 1 - 2 * drop)
    a, b = a[ignored:], b[ignored:]
    storage = ring.storage
    if not len(b) or len(a) - len(b) > drop:
        return _no_steps(ring)
    if drop <= ring.euclid_degree():
        return _single_steps(ring, a, b, drop)
    # Just under half of the length, so that both halves fit transforms that are half as long.
    half = power_of_two_at_least(drop + 1) * 31 // 64
    if len(a) - len(b) > half:
        steps = then_divided(ring, _no_steps(ring), divide(ring, a, b)[0])
    else:
        steps = reduction(ring, a, b, half)
    done = storage.width(steps) - 1  # the degree of v is the drop so far
    rest = drop - done

    # The terms from `stop` on cancel, so it does no harm that they wrap around.
    stop = len(a) - done
    start = max(0, stop - 1 - 2 * rest)
    pair = ring.cyclic(len(a), rows=2).dot([(steps[::2], a), (steps[1::2], b)], start, stop)
    c, d = pair[0], storage.trimmed(pair[1][:-1])
    if not len(d) or len(c) - len(d) > rest:
        return steps
    later = reduction(ring, c, d, rest)

    # The product of two 2 x 2 matrices.
    first = storage.pick(later, [0, 0, 2, 2]), storage.pick(steps, [0, 1, 0, 1])
    second = storage.pick(later, [1, 1, 3, 3]), storage.pick(steps, [2, 3, 2, 3])
    terms = done + storage.width(later)
    return ring.cyclic(terms, rows=4, wraps=False).dot([first, second], 0, terms)


def apply(ring: Ring, steps: Rows, a: Terms, b: Terms) -> tuple[Terms, Terms]:
    """The pair that some steps lead to. `b` is not the longer."""
    storage = ring.storage
    terms = len(a) + 1 - storage.width(steps)  # all higher ones cancel
    low = storage.columns(steps, 0, terms)
    first = ring.multiply(low[::2], a[:terms], 0, terms)
    second = ring.multiply(low[1::2], storage.resized(b, terms), 0, terms)
    pair = ring.add(first, second)
    return pair[0], storage.trimmed(pair[1])


def then_divided(ring: Ring, steps: Rows, quotient: Terms) -> Rows:
    """Some steps, and then one more: (c, d) becomes (d, c - quotient * d)."""
    multiple = ring.multiply(steps[2:], quotient)
    storage = ring.storage
    lower = ring.subtract(storage.resized(steps[:2], storage.width(multiple)), multiple)
    return storage.trimmed(storage.join_rows(steps[2:], lower))


def _no_steps(ring: Ring) -> Rows:
    return ring.storage.cut(ring.terms(1, 0, 0, 1), 1)


def _single_steps(ring: Ring, a: Terms, b: Terms, drop: int) -> Rows:
    """`reduction`, by cancelling one leading term at a time.

    Each remainder lies in one row above its two cofactors, so one operation updates all three.
    """
    width = drop + 1  # no cofactor's degree exceeds the drop
    one = ring.terms(1)
    start = 2 * width
    storage = ring.storage
    upper = storage.join(storage.resized(one, start), a)
    lower = storage.join(storage.resized(one, start, shift=width), storage.resized(b, len(a)))
    floor = start + max(0, len(a) - 1 - drop)
    pair = _steps_on_pair(ring, upper, lower, floor)
    return storage.trimmed(storage.cut(storage.flat(storage.columns(pair, 0, start)), width))


def _steps_on_pair(ring: Ring, upper: Terms, lower: Terms, floor: int) -> Rows:
    """Replace (upper, lower) by (lower, upper modulo lower) until the lower ends below `floor`."""
    storage = ring.storage
    pair = ring.euclid_steps(storage.stack([upper, lower]), floor)
    if pair is not None:
        return pair
    lower = storage.trimmed(lower)
    while len(lower) > floor:
        scale = ring.reciprocal(storage.term(lower, -1), "the leading coefficient")
        while (shift := len(upper) - len(lower)) >= 0:
            multiple = ring.scale(lower, storage.term(upper, -1) * scale)
            upper = storage.join(upper[:shift], ring.subtract(upper[shift:], multiple)[:-1])
        upper, lower = lower, storage.trimmed(upper)
    return storage.stack([upper, lower])
