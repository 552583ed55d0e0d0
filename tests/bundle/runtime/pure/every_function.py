"""Prints what each function of the pure target gives, or raises, for many kinds of input."""

import random

import ntt
from ntt import Poly, bitwise, modular, series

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


def try_modular(label, a, b, mod):
    b, small = b[: len(a)], [x % 50 for x in a]
    for function in modular.add, modular.subtract, modular.multiply, modular.power, modular.dot:
        for x, y in (a, b), (a, 3), (-5, small), (4, 5):
            show(label, function, x, y, mod)
    for function in modular.inverse, modular.cumprod, modular.factorial:
        show(label, function, small, mod)
    show(label, modular.powers, 3, len(a), mod)
    show(label, modular.factorials, len(a), mod)
    show(label, modular.binomial, 40, small, mod)


def try_toolkit(label, a, b, n, mod):
    for function in series.multiply, series.divide, series.power_projection:
        show(label, function, a, [1, *b], n, mod)
    show(label, series.derivative, a, mod)
    show(label, series.integral, a, mod)
    show(label, series.recurrence_terms, a, b[: len(a)], 10**12 if mod else 50, n, mod)
    show(label, series.extrapolate, a, -7, n, mod)
    show(label, list, map(series.Online(mod).push, a, b))
    p, x, y = Poly(a[:12], mod), (a * 8)[:8], (b * 8)[:8]
    show(label, lambda: (p[1], p[99], p[1:4], p << 2, p >> 2, p.compose(Poly(b[:3], mod))))
    for method in p.integral, p.roots, p.factor:
        show(label, method)
    show(label, bitwise.zeta, x, mod, superset=True, inverse=True)
    show(label, bitwise.exp, [0, *x[1:]], mod)
    show(label, bitwise.log, [1, *x[1:]], mod)
    show(label, bitwise.compose, b[:9], x, mod)
    show(label, bitwise.power_projection, x, y, 9, mod)


for mod in None, 1, 2, 257, 360, P, 10**9 + 7, 2**64, 2**89 - 1:
    for n in (0, 1, 9, 40, 300) if mod in (P, 10**9 + 7) else (2, 21):
        a, b = ([generator.randrange(-9, mod or 9) for _ in range(k)] for k in (n, n + 3))
        for first, second in (a, b), ([-1] * len(a), [-1] * len(b)):
            try_series((mod, n), first, second, n + 1, mod)
            try_polynomials((mod, n), first, second, mod)
            try_the_rest((mod, n), first, second, mod)
            try_modular((mod, n), first, second, mod)
            try_toolkit((mod, n), first, second, n + 1, mod)

show("bad", series.exp, [0, 1.5], 3, P)
show("bad", series.exp, {0, 1}, 3, P)
show("bad", series.inverse, [1], -1)
show("bad", Poly, 5)
show("bad", ntt.correlate, [1], [1], mode="cyclic")
show("bad", ntt.crt, [[1, 2], [1]], [3, 5])
show("bad", ntt.crt, [1, 1], [6, 9])
show("bad", bitwise.convolve, [1, 2], [1], op="xor")
