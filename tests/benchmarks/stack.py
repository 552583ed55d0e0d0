"""A `Poly` of one huge term, against the same work on that integer alone."""

import operator
from functools import partial

from rows import number
from timing import Rival, Row

import ntt


def same_product(integer, poly):
    return poly.coeffs == [integer]


def same_quotient(quotient_and_remainder, poly):
    return (*poly.coeffs, 0) == quotient_and_remainder


def stack(_):
    for bits in 20_000, 200_000:
        x, y = number(bits), number(bits)

        ours = partial(operator.mul, ntt.Poly([x]), ntt.Poly([y]))
        rival = Rival("`ntt.multiply`", partial(ntt.multiply, x, y), 0.6, same_product, own=True)
        yield Row(f"`Poly([x]) * Poly([y])`, {bits:,} bits", ours, [rival])

        ours = partial(operator.floordiv, ntt.Poly([x * y]), ntt.Poly([y]))
        division = partial(ntt.integers.divmod, x * y, y)
        rival = Rival("`integers.divmod`", division, 0.4, same_quotient, own=True)
        yield Row(f"`Poly([x * y]) // Poly([y])`, {bits:,} bits", ours, [rival])
