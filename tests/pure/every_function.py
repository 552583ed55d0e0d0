"""Prints what each function of the pure target gives, or raises, for many kinds of input."""

import random

import ntt
from ntt import Poly, bitwise, series

P = 998244353
generator = random.Random(14)


def show(label, function, *arguments, **options):
    try:
        result = function(*arguments, **options)
    except (ArithmeticError, TypeError, ValueError) as error:
        result = f"{type(error).__name__}: {error}"
    results = result if isinstance(result, tuple) else [result]
    print(label, function.__name__, *(getattr(x, "coeffs", x) for x in results))


def try_series(label, a, b, n, mod):
    unit, nil = [1, *a[1:]], [0, *b[1:]]
    for function, operand in [
        (series.inverse, unit),
        (series.inverse, a),
        (series.log, unit),
        (series.exp, nil),
        (series.sqrt, [0, 0, *unit]),
        (series.sqrt, a),
        (series.revert, [0, 1, *b[:3]]),
    ]:
        show(label, function, operand, n, mod)
    for e in 0, 3, -2, 10**18 if mod else 9:
        show(label, series.power, unit, e, n, mod)
    show(label, series.compose, a, nil, n, mod)
    show(label, series.nth_term, a, b[: len(a)], 10**12 if mod else 50, mod)
    show(label, series.find_recurrence, a, mod)


def try_polynomials(label, a, b, mod):
    p, q = Poly(a, mod), Poly([*b[: len(b) // 2], 1], mod)
    show(label, lambda: (p + q, p - 3, -p * q, p // q, p % q, p == q, repr(q), p.degree, p**3))
    show(label, lambda: (p.derivative(), p.shift(5), p(7), p(b), p([2**k for k in range(12)])))
    show(label, lambda: (Poly(p), ntt.convolve(p, q), hash(p) == hash(p + 0)))
    show(label, pow, p, 1001 if mod else 5, q)
    show(label, pow, p, -1, q)
    show(label, divmod, q, p)
    show(label, p.xgcd, q)
    show(label, Poly.from_roots, a, mod)
    show(label, Poly.product, [a, p, 3, b[:2], b[:5]], mod)
    show(label, Poly.interpolate, range(len(a)), a, mod)


def try_the_rest(label, a, b, mod):
    for mode in "full", "same", "valid":
        show(label, ntt.correlate, a, b, mod, mode=mode)
    x, y = (a * 16)[:16], (b * 16)[:16]
    for op in "xor", "and", "or", "subset":
        show(label, bitwise.convolve, x, y, mod, op=op)
    for inverse in False, True:
        show(label, bitwise.walsh_hadamard, x, mod, inverse=inverse)
        show(label, bitwise.walsh_hadamard, [16 * term for term in x], mod, inverse=inverse)
        show(label, ntt.crt, [a, 5, a[::-1]], [mod or 2, 101, 103], signed=inverse)
        show(label, ntt.crt, [*a[:1], 5], [mod or 2, 101], signed=inverse)


for mod in None, 1, 2, 257, 360, P, 10**9 + 7, 2**64, 2**89 - 1:
    for n in (0, 1, 9, 40, 300) if mod in (P, 10**9 + 7) else (2, 21):
        a, b = ([generator.randrange(-9, mod or 9) for _ in range(k)] for k in (n, n + 3))
        for first, second in (a, b), ([-1] * len(a), [-1] * len(b)):
            try_series((mod, n), first, second, n + 1, mod)
            try_polynomials((mod, n), first, second, mod)
            try_the_rest((mod, n), first, second, mod)

show("bad", series.exp, [0, 1.5], 3, P)
show("bad", series.exp, {0, 1}, 3, P)
show("bad", series.inverse, [1], -1)
show("bad", Poly, 5)
show("bad", ntt.correlate, [1], [1], mode="cyclic")
show("bad", ntt.crt, [[1, 2], [1]], [3, 5])
show("bad", ntt.crt, [1, 1], [6, 9])
show("bad", bitwise.convolve, [1, 2], [1], op="xor")
