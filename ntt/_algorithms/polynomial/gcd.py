"""Euclid's algorithm over a field in O(M(n) log n): the half-GCD.

A run of Euclid's steps takes (a, b) to (s*a + t*b, u*a + v*b). It is held as the rows s, t, u, v.
"""

from __future__ import annotations

from typing import Optional

from ntt._algorithms.polynomial.division import divide
from ntt._base.math.sizes import power_of_two_at_least
from ntt._core.rings.ring import Ring
from ntt._core.storage.storage import Rows, Scalar, Terms

# For each division in turn: the degree of its quotient, and the highest term of its divisor.
Divisions = Optional[list[tuple[int, Scalar]]]


def gcd(ring: Ring, a: Terms, b: Terms) -> Terms:
    """The monic gcd, or zero if a and b are."""
    if len(a) < len(b):
        a, b = b, a
    if not len(a):
        return a
    storage = ring.storage
    pair = _last_pair(ring, a, b, None)
    g = pair[1][:1] if storage.term(pair[1], 0) else storage.trimmed(pair[0])
    return ring.scale(g, ring.reciprocal(storage.term(g, -1), "the leading coefficient"))


def resultant(ring: Ring, a: Terms, b: Terms) -> Scalar:
    """If a leaves r modulo b, and c is the highest term of b, then

    res(a, b) = (-1)^(deg a * deg b) * c^(deg a - deg r) * res(b, r).
    """
    if len(a) < len(b):
        sign = (-1) ** ((len(a) + 1) * (len(b) + 1))
        return ring.scalar(sign * resultant(ring, b, a))
    if not len(b):
        return ring.scalar(0)
    divisions: list[tuple[int, Scalar]] = []
    constant = ring.storage.term(_last_pair(ring, a, b, divisions)[1], 0)
    if not constant:
        return constant
    degree = len(a) - 1
    divisions.append((degree - sum(drop for drop, _ in divisions), constant))
    total = ring.scalar(1)
    for (drop, lead), (next_drop, _) in zip(divisions, [*divisions[1:], (0, 0)]):
        total = ring.scalar(total * ring.scalar_power(lead, drop + next_drop))
        if degree * (degree - drop) % 2:
            total = -total
        degree -= drop
    return ring.scalar(total)


def _last_pair(ring: Ring, a: Terms, b: Terms, divisions: Divisions) -> Rows:
    """The first pair that ends in a constant or in zero. Cofactors only halve a long pair."""
    while len(b) > 1 and len(a) > ring.euclid_degree():
        if 2 * len(b) > len(a):
            a, b = apply(ring, reduction(ring, a, b, (len(a) - 1) // 2, divisions), a, b)
        if len(b) > 1 and len(a) > ring.euclid_degree():
            _note(ring, a, b, divisions)
            a, b = b, divide(ring, a, b)[1]
    return _steps_on_pair(ring, a, b, 1, divisions)


def _note(ring: Ring, a: Terms, b: Terms, divisions: Divisions) -> None:
    if divisions is not None:
        divisions.append((len(a) - len(b), ring.storage.term(b, -1)))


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


def reduction(ring: Ring, a: Terms, b: Terms, drop: int, divisions: Divisions = None) -> Rows:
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
        return _single_steps(ring, a, b, drop, divisions)
    # Just under half of the length, so that both halves fit transforms that are half as long.
    half = power_of_two_at_least(drop + 1) * 31 // 64
    if len(a) - len(b) > half:
        _note(ring, a, b, divisions)
        steps = then_divided(ring, _no_steps(ring), divide(ring, a, b)[0])
    else:
        steps = reduction(ring, a, b, half, divisions)
    done = storage.width(steps) - 1  # the degree of v is the drop so far
    rest = drop - done

    # The terms from `stop` on cancel, so it does no harm that they wrap around.
    stop = len(a) - done
    start = max(0, stop - 1 - 2 * rest)
    pair = ring.cyclic(len(a), rows=2).dot([(steps[::2], a), (steps[1::2], b)], start, stop)
    c, d = pair[0], storage.trimmed(pair[1][:-1])
    if not len(d) or len(c) - len(d) > rest:
        return steps
    later = reduction(ring, c, d, rest, divisions)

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


def _single_steps(ring: Ring, a: Terms, b: Terms, drop: int, divisions: Divisions) -> Rows:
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
    pair = _steps_on_pair(ring, upper, lower, floor, divisions)
    return storage.trimmed(storage.cut(storage.flat(storage.columns(pair, 0, start)), width))


def _steps_on_pair(
    ring: Ring, upper: Terms, lower: Terms, floor: int, divisions: Divisions
) -> Rows:
    """Replace (upper, lower) by (lower, upper modulo lower) until the lower ends below `floor`."""
    storage = ring.storage
    record = [] if divisions is None else [upper[:0]]
    rows = ring.euclid_steps(storage.stack([upper, lower, *record]), floor)
    if rows is not None:
        if divisions is not None:
            leads = storage.to_list(rows[2][::-1])
            places = [0] + [i for i, lead in enumerate(leads) if lead]
            divisions += [(j - i, leads[j]) for i, j in zip(places, places[1:])]
        return rows[:2]
    lower = storage.trimmed(lower)
    while len(lower) > floor:
        _note(ring, upper, lower, divisions)
        scale = ring.reciprocal(storage.term(lower, -1), "the leading coefficient")
        while (shift := len(upper) - len(lower)) >= 0:
            multiple = ring.scale(lower, storage.term(upper, -1) * scale)
            upper = storage.join(upper[:shift], ring.subtract(upper[shift:], multiple)[:-1])
        upper, lower = lower, storage.trimmed(upper)
    return storage.stack([upper, lower])
