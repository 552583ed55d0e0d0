"""Coefficients and fields past 64 bits, and the plain transform beside a product."""

import operator
import random
from functools import partial

import flint
import numpy as np
from rows import P, number, residues
from scale import size
from timing import Rival, Row

import ntt

BLS12_381 = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001
GOLDILOCKS = 2**64 - 2**32 + 1


def elements(count, mod):
    return [random.randrange(mod) for _ in range(size(count))]


def same_terms(theirs, ours):
    return list(map(int, theirs.coeffs())) == getattr(ours, "coeffs", ours)


def wheel(call, target=None):
    return Rival("wheel", call, target, same_terms)


def exact(library):
    n = size(2**16)
    for bits, flint_target, wheel_target in (128, 1, 5), (1024, None, None):
        a, b = ([number(bits) for _ in range(n)] for _ in range(2))
        rivals = []
        if library:
            arguments = library.integers(a), n, library.integers(b), n
            call = library.call("_fmpz_poly_mul", 2 * n - 1, *arguments)
            rivals.append(Rival("FLINT", call, flint_target, library.same_integers))
        product = partial(operator.mul, flint.fmpz_poly(a), flint.fmpz_poly(b))
        rivals.append(wheel(product, wheel_target))
        yield Row(f"2^16 x 2^16, {bits}-bit, exact, lists", partial(ntt.convolve, a, b), rivals)


def polynomials():
    for bits, mod, target in (255, BLS12_381, 10), (1024, 2**1024 - 105, None):
        a, b, theirs = elements(2**16, mod), elements(2**16, mod), flint.fmpz_mod_poly_ctx(mod)
        yield Row(
            f"2^16 x 2^16, `Poly` modulo a {bits}-bit prime",
            partial(operator.mul, ntt.Poly(a, mod), ntt.Poly(b, mod)),
            [wheel(partial(operator.mul, theirs(a), theirs(b)), target)],
        )
    p, theirs = BLS12_381, flint.fmpz_mod_poly_ctx(BLS12_381)
    a, b = elements(2**16, p), elements(2048, p)
    yield Row(
        "series inverse, 2^16 terms, 255 bits, lists",
        partial(ntt.series.inverse, a, len(a), p),
        [wheel(partial(theirs(a).inverse_series_trunc, len(a)), 6)],
    )
    yield Row(
        "`gcd`, 2,048 terms, 255 bits",
        partial(ntt.Poly(a[:2048], p).gcd, ntt.Poly(b, p)),
        [wheel(partial(theirs(a[:2048]).gcd, theirs(b)), 1.5)],
    )


def transforms():
    p = BLS12_381
    a, b = elements(2**16, p), elements(2**16, p)
    raw = np.frombuffer(b"".join(x.to_bytes(32, "little") for x in a), "V32")
    for name, values, target in ("lists", a, 0.8), ("raw", raw, None):
        one_pass = Rival(
            "a pass of `x * y % p`", lambda: [x * y % p for x, y in zip(a, b)], target, None
        )
        work = f"transform of 2^16 points, 255 bits, {name}"
        yield Row(work, partial(ntt.ntt, values, p), [one_pass])
    product = partial(ntt.convolve, residues(2**19, P), residues(2**19, P), P)
    for name, mod, target in (P, P, 1.6), ("2^64-2^32+1", GOLDILOCKS, 0.45):
        rival = Rival(f"our 2^19 x 2^19 mod {P}", product, target, None, own=True)
        work = f"transform of 2^20 points mod {name}"
        yield Row(work, partial(ntt.ntt, residues(2**20, mod), mod), [rival])


def wide(library):
    random.seed(0)
    yield from exact(library)
    yield from polynomials()
    yield from transforms()
