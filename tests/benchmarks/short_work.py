"""Calls so short that the way to the kernels counts. Use --beside to compare the products."""

import operator
from functools import partial

import flint
from rows import NAMES, P, residues, same_as_wheel
from timing import Rival, Row

import ntt


def product(n, mod, as_lists=False):
    a, b = residues(n, mod), residues(n, mod)
    x, y = flint.nmod_poly(a.tolist(), mod), flint.nmod_poly(b.tolist(), mod)
    operands = (a.tolist(), b.tolist()) if as_lists else (a, b)
    return Row(
        f"{n} x {n} mod {NAMES[mod]}, {'lists' if as_lists else 'arrays'}",
        partial(ntt.convolve, *operands, mod),
        [Rival("wheel", partial(operator.mul, x, y), None, same_as_wheel)],
    )


def same_polynomial(theirs, ours):
    return list(map(int, theirs.coeffs())) == ours.coeffs


def polynomials():
    a, b = residues(8, P).tolist(), residues(4, P).tolist()
    for sign, operation, target in [
        ("+", operator.add, 0.5),
        ("-", operator.sub, 0.5),
        ("*", operator.mul, 0.6),
        ("//", operator.floordiv, 0.4),
        ("%", operator.mod, 0.4),
    ]:
        theirs = partial(operation, flint.nmod_poly(a, P), flint.nmod_poly(b, P))
        yield Row(
            f"`Poly` of 8 and 4 terms, `{sign}`",
            partial(operation, ntt.Poly(a, P), ntt.Poly(b, P)),
            [Rival("wheel", theirs, target, same_polynomial)],
        )
    rival = Rival("wheel", partial(flint.nmod_poly, a, P), 0.4, same_polynomial)
    yield Row("`Poly` from a list of 8 terms", partial(ntt.Poly, a, P), [rival])


def calls(_):
    for mod in P, 10**9 + 7:
        for n in 256, 1024, 4096:
            yield product(n, mod)
    yield product(256, P, as_lists=True)
    yield from polynomials()
