"""Work that is made of many short steps. The last two rows are for a race with --beside."""

import random
from functools import partial

import flint
from rows import P, residues, same_as_wheel
from scale import is_tiny, size
from timing import Rival, Row

import ntt


def same_factors(theirs, ours):
    expected = [([int(c) for c in factor.coeffs()], count) for factor, count in theirs[1]]
    return sorted(expected) == sorted((factor.coeffs, count) for factor, count in ours[1])


def same_entries(theirs, ours):
    return [int(entry) for entry in theirs.entries()] == ours.ravel().tolist()


def binomials(near):
    generator = random.Random(0)
    tops = [near - generator.randrange(near // 10) for _ in range(100)]
    pairs = [(n, generator.randrange(n)) for n in tops]
    return lambda: [ntt.modular.binomial(n, k, P) for n, k in pairs]


def many_steps(_):
    for n, mod, target in (1023, 2, 0.25), (728, 3, None), (256, 3329, None):
        terms = [-1] + [0] * (size(n) - 1) + [1]
        wheel = Rival("wheel", flint.nmod_poly(terms, mod).factor, target, same_factors)
        yield Row(f"factors of x^{n} - 1 mod {mod}", ntt.Poly(terms, mod).factor, [wheel])

    smaller = Rival("the same near 10^6", binomials(size(10**6)), 0.5, None, own=True)
    yield Row("100 calls of `modular.binomial`, near 10^7", binomials(size(10**7)), [smaller])

    n = 32 if is_tiny() else 400
    a, b = residues((n, 1, n), P), residues((1, n, n), P)
    x, y = flint.nmod_mat(a[:, 0].tolist(), P), flint.nmod_mat(b[0].T.tolist(), P)
    wheel = Rival("wheel", partial(x.__mul__, y), None, same_entries)
    yield Row(
        "`modular.dot`, (400, 1, 400) by (1, 400, 400)", partial(ntt.modular.dot, a, b, P), [wheel]
    )

    f, g = residues(2**15, P), residues(2**15, P)
    x, y = flint.nmod_poly(f.tolist(), P), flint.nmod_poly(g.tolist(), P)
    wheel = Rival("wheel", partial(x.xgcd, y), None, lambda a, b: all(map(same_as_wheel, a, b)))
    yield Row("xgcd, 2^15", partial(ntt.Poly(f, P).xgcd, ntt.Poly(g, P)), [wheel])
