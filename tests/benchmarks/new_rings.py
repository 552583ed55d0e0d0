"""Q, extension fields, `Series` and matrices of polynomials."""

import operator
import random
from fractions import Fraction
from functools import partial

import flint
import numpy as np
from rows import P, residues
from scale import size
from timing import Rival, Row

import ntt


def same_fractions(theirs, ours):
    return [Fraction(int(x.p), int(x.q)) for x in theirs] == ours[: len(theirs)]


def numbers():
    n = size(2000) + 2
    flint.ctx.cap = n
    for name, formula in [
        ("Bernoulli", lambda x: x / (x.exp() - 1)),
        ("Bell", lambda x: (x.exp() - 1).exp()),
    ]:

        def theirs(formula=formula):
            terms = formula(flint.fmpq_series([0, 1], prec=n)).coeffs()
            return [term * flint.fmpz.fac_ui(k) for k, term in enumerate(terms)]

        def ours(formula=formula):
            return formula(ntt.Series.x(n, ntt.QQ)).laplace().coeffs

        yield Row(f"{name} numbers to 2,000", ours, [Rival("wheel", theirs, 1.5, same_fractions)])


def formulas():
    a = residues(500_000, P)
    a[0] = 0
    n = len(a)
    s = ntt.Series(a, n, P)

    def by_functions():
        e = ntt.series.exp(a, n, P)
        return ntt.series.divide(ntt.series.multiply(a, a, n, P), e, n, P)

    rival = Rival("`ntt.series`", by_functions, 0.9, np.array_equal, own=True)
    yield Row("`s * s / s.exp()`, 5*10^5 terms", lambda: np.asarray(s * s / s.exp()), [rival])

    e = [1] + [random.getrandbits(1000) for _ in range(size(1000))]
    rival = Rival("`series.multiply`", partial(ntt.series.multiply, e, e, len(e)), 0.1, None, True)
    yield Row("`divide(e, e, 1000)`, 1,000 bits", partial(ntt.series.divide, e, e, len(e)), [rival])


def extension_fields():
    for name, p, modulus, k in [
        ("2^8", 2, [1, 1, 0, 1, 1, 0, 0, 0, 1], 14),
        ("2^64", 2, [1, 1, 0, 1, 1, *[0] * 59, 1], 14),
        ("2013265921^4", 2013265921, [-11, 0, 0, 0, 1], 16),
    ]:
        field = ntt.GF(p, modulus)
        context = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(modulus))
        places = np.array([p**i for i in range(field.degree)], object)
        digits = [residues(size(2**k) * field.degree, p) for _ in "ab"]
        digits = [np.resize(x, (size(2**k), field.degree)) for x in digits]
        a, b = (ntt.Poly(x.astype(object) @ places, field) for x in digits)
        x, y = (flint.fq_default_poly_ctx(context)(list(map(context, x.tolist()))) for x in digits)

        def agrees(theirs, ours, places=places):
            return (
                places @ list(map(int, theirs[len(theirs) // 2].to_list()))
                == ours[len(theirs) // 2]
            )

        rival = Rival("wheel", partial(operator.mul, x, y), 8, agrees)
        yield Row(f"2^{k} x 2^{k} over GF({name})", partial(operator.mul, a, b), [rival])


def euclid():
    a, b = (residues(2**14, P).tolist() for _ in "ab")
    rival = Rival("wheel", partial(flint.nmod_poly(a, P).resultant, flint.nmod_poly(b, P)), 2)
    yield Row("`resultant`, 2^14 terms", partial(ntt.Poly(a, P).resultant, ntt.Poly(b, P)), [rival])

    a, b, c = (
        ntt.Poly([random.getrandbits(200) - 2**199 for _ in range(size(1000))]) for _ in "abc"
    )
    x, y = (flint.fmpz_poly((each * c).coeffs) for each in (a, b))
    rival = Rival("wheel", partial(x.gcd, y), 0.7, lambda theirs, ours: ours == ntt.Poly(theirs))
    yield Row("`gcd` over Z, degree 2,000", partial((a * c).gcd, b * c), [rival])


def new_rings(_):
    random.seed(0)
    yield from numbers()
    yield from formulas()
    yield from extension_fields()
    yield from euclid()
    roots = residues(2**16, P)
    matrices = np.resize(residues(8 * 2**16, P), (len(roots), 2, 2, 2))
    rival = Rival("`from_roots`", partial(ntt.Poly.from_roots, roots, P), 0.12, None, own=True)
    yield Row("65,536 linear 2 x 2 matrices", partial(ntt.matrices.product, matrices, P), [rival])
