"""The comparisons. Each suite takes a `Flint` or None, and yields rows."""

import decimal
import operator
import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import flint
import gmpy2
import numpy as np
import scipy.signal
from libflint import Modulus
from scale import size
from timing import ByEngine, Rival, Row

import ntt

P = 998244353
NAMES = {P: "998244353", 10**9 + 7: "10^9+7", 2**64 - 59: "2^64-59"}
generator = np.random.default_rng(0)


def residues(shape, mod):
    shape = [size(int(length)) for length in np.atleast_1d(shape)]
    return generator.integers(0, mod, shape, np.uint64 if mod >> 63 else np.int64)


def same_words(theirs, ours):
    return np.array_equal(np.asarray(theirs).astype(np.uint64), np.asarray(ours).astype(np.uint64))


def same_as_wheel(theirs, ours):
    return same_words(np.array([int(c) for c in theirs.coeffs()], np.uint64), ours)


def fft_small(library, target, name, count, *arguments, agrees=same_words):
    return (
        [Rival("FLINT", library.call(name, count, *arguments), target, agrees)] if library else []
    )


def scaled(target):
    """Where `avx2` has no target of its own, it aims at 60% of that of `avx512`."""
    return ByEngine(0.6 * target, target)


def convolution(library):
    for k, mod, flint_target, wheel_target in [
        (19, P, ByEngine(2.7, 4), scaled(45)),
        (19, 10**9 + 7, ByEngine(2, 3), scaled(16)),
        (19, 2**64 - 59, ByEngine(1.5, 2.6), None),
        (22, P, ByEngine(6, 7.5), scaled(50)),
    ]:
        n = size(2**k)
        a, b = residues(n, mod), residues(n, mod)
        x, y = flint.nmod_poly(a.tolist(), mod), flint.nmod_poly(b.tolist(), mod)
        rivals = fft_small(
            library, flint_target, "_nmod_poly_mul", 2 * n - 1, a, n, b, n, Modulus.of(mod)
        )
        rivals.append(Rival("wheel", partial(operator.mul, x, y), wheel_target, same_as_wheel))
        yield Row(f"2^{k} x 2^{k} mod {NAMES[mod]}", partial(ntt.convolve, a, b, mod), rivals)

    from acl_cpp.convolution import convolution998244353

    for label, n, target in ("2^19", 2**19, 2.5), ("64", 64, 1):
        a, b = residues(n, P).tolist(), residues(n, P).tolist()
        rival = Rival("acl-cpp-python", partial(convolution998244353, a, b), scaled(target))
        yield Row(f"{label} x {label} mod {P}, lists", partial(ntt.convolve, a, b, P), [rival])

    a, b = generator.integers(-(2**15), 2**15, (2, size(2**19)), np.int16)
    rival = Rival(
        "fftconvolve",
        partial(scipy.signal.fftconvolve, a, b),
        scaled(3),
        partial(np.allclose, atol=1),
    )
    yield Row("2^19 x 2^19, 16-bit signed, exact", partial(ntt.convolve, a, b), [rival])

    a, b = residues(2**19 + 1, P), residues(2**19 + 1, P)
    rival = Rival(
        "our 2^19 x 2^19", partial(ntt.convolve, a[1:], b[1:], P), 1 / 1.25, None, own=True
    )
    yield Row(f"2^19+1 x 2^19+1 mod {P}", partial(ntt.convolve, a, b, P), [rival])


def short(_):
    a, b = residues(16, P).tolist(), residues(16, P).tolist()
    plain = Rival("our plain product", partial(ntt.convolve, a, b, P), 0.3, None, own=True)
    for work, call in [
        ("cyclic product", partial(ntt.convolve, a, b, P, mode="cyclic")),
        ("correlation", partial(ntt.correlate, a, b, P)),
        ("product of `Poly`", partial(operator.mul, ntt.Poly(a, P), ntt.Poly(b, P))),
    ]:
        yield Row(f"{work}, 16 terms", call, [plain])


def transforms(_):
    import galois

    a = residues(2**20, P)
    rival = Rival("galois", partial(galois.ntt, a, modulus=P), scaled(15), same_words)
    yield Row(f"transform of 2^20 points mod {P}", partial(ntt.ntt, a, P), [rival])
    # The batch has 10240000 butterflies and the long transform 10485760.
    rival = Rival(
        "our 2^20 points", partial(ntt.ntt, a, P), 0.5 * 10485760 / 10240000, None, own=True
    )
    yield Row(
        "10000 transforms of 256 points", partial(ntt.ntt, residues((10_000, 256), P), P), [rival]
    )
    b = residues(2**20, P)
    rival = Rival("our ordinary convolution", partial(ntt.convolve, a, b, P), 1, None, own=True)
    yield Row(
        "xor convolution of 2^20 terms", partial(ntt.bitwise.convolve, a, b, P, op="xor"), [rival]
    )


def number(bits):
    bits = size(bits)
    return random.Random(int(generator.integers(2**32))).getrandbits(bits) | 1 << bits - 1


def integers(library):
    def limbs(x):
        return np.frombuffer(x.to_bytes(-(-x.bit_length() // 64) * 8, "little"), np.uint64)

    def same_limbs(theirs, ours):
        return int.from_bytes(theirs.tobytes(), "little") == ours

    for k, gmp_target, flint_target in [
        (6, ByEngine(4, 7), scaled(1.2)),
        (7, ByEngine(5.5, 10), scaled(1.4)),
        (8, ByEngine(6, 10), scaled(1.3)),
    ]:
        x, y = number(10**k), number(10**k)
        a, b, n = limbs(x), limbs(y), len(limbs(x))
        rivals = [Rival("GMP", partial(operator.mul, gmpy2.mpz(x), gmpy2.mpz(y)), gmp_target)]
        rivals += fft_small(
            library, flint_target, "mpn_mul_default_mpn_ctx", 2 * n, a, n, b, n, agrees=same_limbs
        )
        if k == 6:
            rivals.append(Rival("CPython", partial(operator.mul, x, y)))
        yield Row(f"10^{k}-bit product", partial(ntt.multiply, x, y), rivals)

    x, y = number(2 * 10**7), number(10**7)
    big_x, big_y = gmpy2.mpz(x), gmpy2.mpz(y)
    text = str(big_y)
    for work, ours, theirs, target in [
        (
            "divmod, 2*10^7 by 10^7 bits",
            partial(ntt.integers.divmod, x, y),
            partial(divmod, big_x, big_y),
            ByEngine(3, 5),
        ),
        (
            "isqrt, 2*10^7 bits",
            partial(ntt.integers.isqrt, x),
            partial(gmpy2.isqrt, big_x),
            ByEngine(3, 5),
        ),
        (
            "10^7 bits to decimal",
            partial(ntt.integers.to_decimal, y),
            big_y.digits,
            ByEngine(3.5, 5),
        ),
        (
            "10^7 bits from decimal",
            partial(ntt.integers.from_decimal, text),
            partial(gmpy2.mpz, text),
            ByEngine(2.4, 4),
        ),
    ]:
        yield Row(work, ours, [Rival("GMP", theirs, target)])

    s, t = text[: 2 * 10**6], "1" + text[-1_999_999:]
    context = decimal.Context(decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
    rival = Rival(
        "decimal", lambda: str(context.multiply(decimal.Decimal(s), decimal.Decimal(t))), scaled(8)
    )
    yield Row(
        "two 2*10^6-digit numbers, text to text",
        partial(ntt.integers.multiply_decimal, s, t),
        [rival],
    )

    z = number(10**7)
    ours = partial(ntt.multiply, y, z, method="schonhage-strassen")
    yield Row(
        "10^7-bit product by Schönhage-Strassen",
        ours,
        [Rival("CPython", lambda: y * z, 1)],
    )


def series(library):
    n, mod = size(500_000), Modulus.of(P)
    for name, theirs, constant in (
        ("inverse", "inv", 1),
        ("log", "log", 1),
        ("exp", "exp", 0),
        ("sqrt", "sqrt", 1),
    ):
        a = residues(n, P)
        a[0] = constant
        rivals = fft_small(library, scaled(2), f"_nmod_poly_{theirs}_series", n, a, n, n, mod)
        if name == "inverse":
            wheel = partial(flint.nmod_poly(a.tolist(), P).inverse_series_trunc, n)
            rivals.append(Rival("wheel", wheel, ByEngine(42, 65), same_as_wheel))
        yield Row(
            f"series {name}, 5*10^5 terms", partial(getattr(ntt.series, name), a, n, P), rivals
        )

    n = size(2**17)
    f, g, points = residues(n, P), residues(n, P), generator.choice(P, n, replace=False)
    g[0] = 0
    rivals = fft_small(
        library, scaled(3), "_nmod_poly_evaluate_nmod_vec_fast", n, f, n, points, n, mod
    )
    yield Row("evaluate, 2^17", partial(ntt.Poly(f, P), points), rivals)
    rivals = fft_small(
        library, scaled(3), "_nmod_poly_interpolate_nmod_vec_fast", n, points, f, n, mod
    )
    yield Row("interpolate, 2^17", partial(ntt.Poly.interpolate, points, f, P), rivals)
    rivals = fft_small(library, scaled(2), "_nmod_poly_compose_series", n, f, n, g, n, n, mod)
    yield Row("compose, 2^17", partial(ntt.series.compose, f, g, n, P), rivals)

    x, y = (flint.nmod_poly(a[: 2**15].tolist(), P) for a in (f, g))
    ours = partial(ntt.Poly(f[: 2**15], P).xgcd, ntt.Poly(g[: 2**15], P))
    rival = Rival("wheel", partial(x.xgcd, y), None, lambda a, b: all(map(same_as_wheel, a, b)))
    yield Row("xgcd, 2^15", ours, [rival])


def algorithms(_):
    """Whole algorithms against one product, and for a race with --beside."""
    for mod, name in (P, "998244353"), (10**9 + 7, "10^9+7"):
        product = partial(ntt.convolve, residues(2**19, mod), residues(2**19, mod), mod)
        for work, ours in whole_algorithms(mod).items():
            rival = Rival("our 2^19 x 2^19", product, None, None, own=True)
            yield Row(f"{work}, mod {name}", ours, [rival])


def whole_algorithms(mod):
    long, n, order = size(500_000), size(2**17), size(10**5)
    unit, small, f, g = (residues(terms, mod) for terms in (long, long, n, n))
    unit[0], small[0], g[0], g[1] = 1, 0, 0, 1
    points = generator.choice(mod, n, replace=False)
    x, y = ntt.Poly(f[: size(2**15)], mod), ntt.Poly(g[: size(2**15)], mod)
    series = ntt.series
    return {
        "`inverse`, 5*10^5": partial(series.inverse, unit, long, mod),
        "`log`, 5*10^5": partial(series.log, unit, long, mod),
        "`exp`, 5*10^5": partial(series.exp, small, long, mod),
        "`power` 10^18, 5*10^5": partial(series.power, unit, 10**18, long, mod),
        "evaluate, 2^17": partial(ntt.Poly(f, mod), points),
        "`interpolate`, 2^17": partial(ntt.Poly.interpolate, points, f, mod),
        "`compose`, 2^17": partial(series.compose, f, g, n, mod),
        "`revert`, 2^17": partial(series.revert, g, n, mod),
        "`xgcd`, 2^15": partial(x.xgcd, y),
        "`nth_term` 10^18, order 10^5": partial(series.nth_term, f[:order], g[:order], 10**18, mod),
        "`power` of 4 terms, 4*10^6": partial(series.power, unit[:4], 10**18, size(4 * 10**6), mod),
    }


def steps(_):
    """Where a cost could jump: past the scratch that is kept, and just past a power of two."""
    a, b = residues(2**26, P), residues(2**26, P)

    def in_sixteenths():
        for x, y in zip(a.reshape(16, -1), b.reshape(16, -1)):
            ntt.convolve(x, y, P)

    rival = Rival("16 of ours with 2^22", in_sixteenths, 0.55, None, own=True)
    yield Row(f"2^26 x 2^26 mod {P}", partial(ntt.convolve, a, b, P), [rival])

    f, g = residues(2**16 + 1, P), residues(2**16 + 1, P)
    n = len(f) - 1
    g[0] = 0

    def same_start(theirs, ours):
        return same_words(theirs, ours[:n])

    for name, operands in ("compose", (f, g)), ("revert", (g,)):
        call = partial(getattr(ntt.series, name), *operands)
        rival = Rival("ours with 2^16", partial(call, n, P), 0.7, same_start, own=True)
        yield Row(f"{name}, 2^16+1 terms", partial(call, n + 1, P), [rival])


def pushes(terms):
    push = ntt.series.Online(P).push
    return [push(x, x) for x in terms]


def toolkit(library):
    roots = residues(200_000, P)
    from_roots = Rival("`from_roots`", partial(ntt.Poly.from_roots, roots, P), 0.25, own=True)
    lines = [[-root % P, 1] for root in roots.tolist()]
    for label, factors in [
        ("lists", lines),
        ("`Poly`", [ntt.Poly(line, P) for line in lines]),
        ("one array", np.array(lines)),
    ]:
        work = f"`Poly.product` of 200,000 lines, {label}"
        yield Row(work, partial(ntt.Poly.product, factors, P), [from_roots])
    del lines, factors

    a = [0, *residues(2**18 - 1, P).tolist()]
    exp = Rival("one `exp`, lists", partial(ntt.series.exp, a, len(a), P), 0.02, None, own=True)
    yield Row("2^18 pushes into `Online`", partial(pushes, a), [exp])

    def same_roots(theirs, ours):
        return sorted(int(root) for root, _ in theirs) == ours

    def same_factors(theirs, ours):
        found = ((list(map(int, g.coeffs())), count) for g, count in theirs[1])
        return sorted(found) == sorted((g.coeffs, count) for g, count in ours[1])

    p = ntt.Poly.from_roots(roots[:4000], P)
    wheel = Rival("wheel", flint.nmod_poly(p.coeffs, P).roots, agrees=same_roots)
    yield Row("4,000 roots", p.roots, [wheel])
    for degree in 100, 2000:
        p = ntt.Poly(roots[: degree + 1], P)
        wheel = Rival("wheel", flint.nmod_poly(p.coeffs, P).factor, agrees=same_factors)
        yield Row(f"factors, degree {degree}", p.factor, [wheel])


def checking(_):
    x = generator.normal(size=size(2**16)) + 1j * generator.normal(size=size(2**16))
    balls = [flint.acb(z) for z in x.tolist()]

    def arb():
        with flint.ctx.workprec(128):
            return flint.acb.dft(balls)

    def same_doubles(theirs, ours):
        return np.array_equal([complex(z) for z in theirs], ours)

    yield Row(
        "reference DFT, 2^16 points",
        partial(ntt.check.reference_fft, x),
        [Rival("Arb", arb, scaled(1), same_doubles)],
    )

    a, b = generator.normal(size=(2, size(2**19)))
    ours = partial(ntt.check.convolution, a, b, scipy.signal.fftconvolve(a, b))
    rival = Rival(
        "fftconvolve",
        partial(scipy.signal.fftconvolve, a, b),
        1 / 15,
        lambda _, report: report.ok,
    )
    yield Row("checking a 2^19 x 2^19 convolution of doubles", ours, [rival])

    x = np.tile(x, 16) * generator.normal(size=16 * len(x))
    rival = Rival("numpy.fft", partial(np.fft.fft, x), 1 / 10, np.allclose)
    yield Row("complex FFT, 2^20 points", partial(ntt.fft.fft, x), [rival])


def fallback(_):
    """Its runners are on the numpy engine, whichever engine their column is for."""
    for mod, limit in (P, 8), (10**9 + 7, 25):
        a, b = residues(2**19, mod), residues(2**19, mod)
        rival = Rival("fftconvolve", partial(scipy.signal.fftconvolve, a, b), 1 / limit, None)
        yield Row(
            f"numpy engine, 2^19 x 2^19 mod {NAMES[mod]}",
            partial(ntt.convolve, a, b, mod),
            [rival],
        )


def threads(_):
    def on(workers, call):
        with ntt.set_workers(workers):
            return call()

    def side_by_side(call):
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(on, [1, 1], [call, call]))

    a, b = residues(2**22, P), residues(2**22, P)
    for work, call, agrees in [
        (f"2^22 x 2^22 mod {P}", partial(ntt.convolve, a, b, P), same_words),
        ("2^22 x 2^22 mod 10^9+7", partial(ntt.convolve, a, b, 10**9 + 7), same_words),
        ("10^8-bit product", partial(ntt.multiply, number(10**8), number(10**8)), operator.eq),
    ]:
        # 2x against this means that we get all that the second CPU adds on this machine.
        ceiling = Rival(
            "two such products side by side", partial(side_by_side, call), 1.8, None, own=True
        )
        rivals = [ceiling, Rival("one thread", call, None, agrees, own=True)]
        yield Row(f"two threads, {work}", partial(on, 2, call), rivals)
