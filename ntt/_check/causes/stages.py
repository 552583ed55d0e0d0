"""Mistakes inside a Cooley-Tukey FFT: in a stage, a butterfly or the twiddle factors.

Right stages can be run forwards from x and backwards from the result. The two meet at a single
wrong stage, where the errors are few, or are only turns of the phase.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array
from ntt._check.causes import butterflies, estimates, factors, places
from ntt._check.causes.butterflies import Stage
from ntt._check.causes.estimates import roots
from ntt._check.causes.evidence import Evidence, Suspect
from ntt._check.comparison import l2_norm
from ntt._check.transforms import Fourier, RealInverse, Transform

_RADICES = 2, 4, 3, 5, 7, 8
_ONE_TWIDDLE = "one twiddle factor is wrong"
_FEW = 8  # wrong values at one stage: the outputs of a butterfly or two
_CLEAR = 100  # times the noise, from which errors tell which stage has several wrong factors
_SHORT = 1 << 10  # entries, up to which the slowest models are run without a first test

# What a twiddle factor may be, in place of exp(-2 pi i k / order).
WRONG_TWIDDLES: dict[str, Callable[[Array, int], Array]] = {
    "left out": lambda k, order: np.ones(k.shape),
    "conjugated": lambda k, order: roots(-k / order),
    "negated": lambda k, order: -roots(k / order),
    "taken at half the angle": lambda k, order: roots(k / order / 2),
    "taken at twice the angle": lambda k, order: roots(2 * k / order),
    "taken one step too far": lambda k, order: roots((k + 1) / order),
    "taken one step too early": lambda k, order: roots((k - 1) / order),
    "made with sine and cosine swapped": lambda k, order: -1j * roots(-k / order),
    "without an imaginary part": lambda k, order: roots(k / order).real,
    "taken for a length that is one too small": lambda k, order: roots(k / (order - 1)),
    "made from angles in degrees": lambda k, order: roots(k / order * 180 / np.pi),
    "zero": lambda k, order: np.zeros(k.shape),
}


class Core(NamedTuple):
    """A complex FFT that the code may have run, as a forward one on a batch of rows."""

    name: str
    x: Array
    seen: Array  # the spectra that it must then have given
    onward: Callable[[Array], Array]  # the result that comes of such spectra

    @property
    def n(self) -> int:
        return int(self.x.shape[1])

    def describe(self, stage: Stage) -> str:
        return f"a radix-{stage.radix} {self.name} with decimation in {_domain(stage)}"

    def locate(self, stage: Stage) -> str:
        number, count = (round(math.log(n, stage.radix)) for n in (stage.done, self.n))
        if (stage.radix**number, stage.radix**count) != (stage.done, self.n):
            where = f"the radix-{stage.radix} stage for length {stage.order}"
            return f"{where} of an {self.name} with decimation in {_domain(stage)}"
        return f"stage {number + 1} of {count} (length {stage.order}) of {self.describe(stage)}"


def _domain(stage: Stage) -> str:
    return "time" if stage.in_time else "frequency"


def cores(problem: Transform, evidence: Evidence) -> Iterator[Core]:
    """A real transform runs a complex one: of its whole length, or on pairs of terms."""
    if isinstance(problem, Fourier) and problem.layout is None:
        for axis in problem.axes:
            name = "FFT" if len(problem.axes) == 1 else f"FFT along axis {axis}"
            yield _complex_core(name, evidence, axis, problem.inverse)
    elif len(problem.axes) == 1:
        assert isinstance(problem, (Fourier, RealInverse))
        yield _real_core(problem, evidence, is_packed=False)
        if problem.periods[0] % 2 == 0:
            yield _real_core(problem, evidence, is_packed=True)


def _rows(values: Array, axis: int) -> Array:
    return np.moveaxis(values, axis, -1).reshape(-1, values.shape[axis])


def _from_rows(rows: Array, axis: int, like: Array) -> Array:
    return np.moveaxis(rows.reshape(*np.delete(like.shape, axis), -1), -1, axis)


def _complex_core(name: str, evidence: Evidence, axis: int, inverse: bool) -> Core:
    """An inverse FFT is a forward one between two conjugations."""
    turned: Callable[[Array], Array] = np.conj if inverse else np.asarray
    return Core(
        name=name,
        x=np.fft.ifft(turned(_rows(evidence.truth, axis))),
        seen=turned(_rows(evidence.result, axis)),
        onward=lambda spectra: _from_rows(turned(spectra), axis, evidence.truth),
    )


def _real_core(problem: Fourier | RealInverse, evidence: Evidence, is_packed: bool) -> Core:
    (axis,), (n,) = problem.axes, problem.periods
    signals = evidence.sides[0 if problem.inverse else 1]
    expected, seen = (_rows(x.real, axis) for x in (signals.expected, signals.seen))
    if is_packed:
        expected, seen = (x[:, 0::2] + 1j * x[:, 1::2] for x in (expected, seen))
    name = "FFT of half the length" if is_packed else "FFT"

    def onward(spectra: Array) -> Array:
        if isinstance(problem, Fourier) and not is_packed:
            half = spectra[:, : n // 2 + 1] / n**problem.power
            return estimates.stored(problem, _from_rows(half, axis, signals.seen))
        rows = spectra.conj() if problem.inverse else np.fft.ifft(spectra)
        rows = np.stack([rows.real, rows.imag], -1) if is_packed else rows.real
        return signals.onward(_from_rows(rows, axis, signals.seen))

    if problem.inverse:
        return Core(name=name, x=np.fft.ifft(expected.conj()), seen=seen.conj(), onward=onward)
    return Core(name=name, x=expected, seen=np.fft.fft(seen), onward=onward)


def in_one_place(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    if any(_effective_count(abs(side.seen - side.expected)) < 1.5 for side in evidence.sides):
        return  # one wrong value or term is a simpler account than any stage
    for core in cores(problem, evidence):
        sources = np.fft.ifft(core.seen) - core.x  # the errors, taken back to x
        noise = np.divide(evidence.noise * l2_norm(core.x), l2_norm(evidence.truth))
        sparse, turned = _likely_splits(core, sources)
        suspects = itertools.chain(
            _skipped(core),
            *(_wrong_twiddles(core, sources, done, noise) for done in {*sparse, *turned}),
            _table_entry(core, sources),
            *(_wrong_butterfly(core, sources, done, noise) for done in sparse),
        )
        for clause, spectra in suspects:
            yield [clause], core.onward(spectra)


def _divisors(n: int) -> list[int]:
    small = [d for d in range(1, math.isqrt(n) + 1) if n % d == 0]
    return sorted({*small, *(n // d for d in small)})


def _skipped(core: Core) -> Iterator[tuple[str, Array]]:
    """The first row of a table holds plain sums, and gives every m-th bin: a quick first test."""
    batch, n = core.x.shape
    for done in _divisors(n)[:-1]:
        sums = core.x.reshape(batch, done, -1).sum(axis=1)
        for radix in (radix for radix in _RADICES if n % (done * radix) == 0):
            bins, seen = np.fft.fft(sums[:, : n // done // radix]), core.seen[:, :: done * radix]
            gain = np.nan_to_num(abs(factors.fitted(seen, bins)))
            if core.x.size > _SHORT and l2_norm(seen - gain * bins) > 0.1 * l2_norm(seen):
                continue
            for in_time in True, False:
                stage = Stage(n=n, done=done, radix=radix, in_time=in_time)
                table = butterflies.table_of(core.x, done, in_time)
                for order, left in ("", stage.legs(table)), (", in Stockham's order,", table):
                    spectra = butterflies.finished(left.reshape(batch, done * radix, -1), in_time)
                    yield f"{core.locate(stage)}{order} is skipped", spectra


def _likely_splits(core: Core, sources: Array) -> tuple[list[int], list[int]]:
    """The numbers of rows of the tables with the fewest errors, and with the right magnitudes.

    Only the worst column of each table is computed, so that all take the time of a few FFTs.
    """
    row = np.square(abs(sources)).sum(axis=1).argmax()
    x, source, squares = core.x[row], sources[row], np.square(abs(sources[row]))
    counts, misfits = {}, {}
    for done in _divisors(core.n):
        columns = np.sqrt(squares.reshape(done, -1).sum(axis=0))
        right, errors = (np.fft.fft(y.reshape(done, -1)[:, columns.argmax()]) for y in (x, source))
        counts[done] = _effective_count(columns) * _effective_count(abs(errors))
        misfits[done] = np.divide(l2_norm(abs(right + errors) - abs(right)), l2_norm(errors))
    sparsest = min(counts, key=counts.__getitem__)
    turned = [done for done in misfits if misfits[done] < 0.05 and 1 < done < core.n]
    is_sparse = counts[sparsest] < 0.9 * min(counts[1], counts[core.n])
    return [sparsest] if is_sparse else [], turned[:1] + turned[-2:]


def _effective_count(sizes: Array) -> float:
    """How many there are, if all that are not zero are equal."""
    return float(sizes.sum() ** 2 / np.square(sizes).sum())


def _wrong_twiddles(
    core: Core, sources: Array, done: int, noise: float
) -> Iterator[tuple[str, Array]]:
    """Wrong twiddle factors scale entries of the table that is just before or after them."""
    n, noise = core.n, noise * math.sqrt(done)
    table, errors = butterflies.table_of(core.x, done), butterflies.table_of(sources, done)
    stages = [Stage(n, done, r, in_time=True) for r in (*_RADICES, n // done) if n // done % r == 0]
    stages += [Stage(n, done // r, r, in_time=False) for r in _RADICES if done % r == 0]
    for stage in sorted(dict.fromkeys(stages), key=lambda stage: stage.radix):
        shape = len(table), stage.radix, stage.done, -1
        right, off = (stage.legs(x) if stage.in_time else x.reshape(shape) for x in (table, errors))
        alike = 0, 3 if stage.in_time else 2  # the axes along which a twiddle factor is the same
        squares = np.square(abs(right)).sum(alike, keepdims=True)
        excess = np.nan_to_num((right.conj() * off).sum(alike, keepdims=True) / squares)
        excess[:, 0] = 0  # the first leg has no twiddle factor
        if l2_norm(off - excess * right) > max(4 * noise, l2_norm(off) / 1000):
            continue
        wrong = next(places.outliers(abs(excess) * np.sqrt(squares), noise), None)
        if wrong is None:
            continue
        exponents = stage.exponents[wrong[0]]
        used = (1 + excess[wrong]) * roots(exponents / stage.order)
        fate = _fate(used, exponents, stage.order)
        if len(used) == 1:
            clause = f"{_ONE_TWIDDLE}: w^{exponents[0]} in {core.locate(stage)} is {fate}"
        elif l2_norm(off) < _CLEAR * noise:
            continue  # so near the noise, the factors of any stage can be made to fit
        elif fate in WRONG_TWIDDLES or right.size > 2 * excess.size:
            clause = f"{len(used)} twiddle factors in {core.locate(stage)} are {fate}"
        else:
            continue  # with a value of their own for each butterfly, they would fit other faults
        made = right * (1 + excess * wrong)
        made = made.swapaxes(1, 2) if stage.in_time else made
        yield clause, butterflies.finished(made.reshape(table.shape))


def _wrong_butterfly(
    core: Core, sources: Array, done: int, noise: float
) -> Iterator[tuple[str, Array]]:
    n, errors = core.n, butterflies.table_of(sources, done)
    for wrong in places.outliers(abs(errors), noise * math.sqrt(done)):
        count = np.count_nonzero(wrong.any(axis=0))
        if count <= min(_FEW, done, n // done):
            clause = (
                f"the errors all come from {count} of the values that the {core.name} has between "
                f"two stages, so look at a single butterfly: at length {done} with decimation in "
                f"time, or {2 * n // done} in frequency"
            )
            yield clause, np.fft.fft(core.x) + butterflies.finished(errors * wrong)


def _fate(used: Array, exponents: Array, order: int) -> str:
    """What became of some twiddle factors."""
    right = roots(exponents / order)
    for name, rule in WRONG_TWIDDLES.items():
        if l2_norm(used - rule(exponents, order)) < l2_norm(used - right) / 200:
            return name
    return f"off by {'up to ' * (len(used) > 1)}{abs(used - right).max():.2g}"


def _table_entry(core: Core, sources: Array) -> Iterator[tuple[str, Array]]:
    """One table serves all the stages of a radix-2 FFT, so an even entry spoils several.

    The longest stage shows which it is: one butterfly there is wrong in its second leg alone.
    """
    n = core.n
    for in_time in (True, False) if n > 4 and is_power_of_two(n) else ():
        done, legs = (n // 2, 2) if in_time else (2, 1)
        right, off = (
            np.moveaxis(butterflies.table_of(x, done), legs, 0) for x in (core.x, sources)
        )
        first, second = np.sqrt(np.square(abs(off)).sum(axis=1))
        k = int((second - 30 * first).argmax())
        if k % 2 or second[k] < max(30 * first[k], second.max() / 1000):
            continue
        gain = 1 + factors.fitted(off[1, :, k], right[1, :, k])
        table = core.x
        for stage in butterflies.plan(n, [2], in_time):
            twiddles = roots(stage.exponents / stage.order)
            twiddles[1][stage.exponents[1] * (n // stage.order) == k] *= gain
            table = stage.run(table, twiddles)
        fate = _fate(gain * roots(np.array([k / n])), np.array([k]), n)
        clause = f"{_ONE_TWIDDLE}: w^{k} in the table of {core.describe(stage)}"
        yield f"{clause} is {fate}", table[..., 0]


def throughout(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    """The same mistake in every stage."""
    for core in cores(problem, evidence):
        choices = itertools.product([[2, 3, 5, 7], [4, 2], [7, 5, 3, 2]], [True, False])
        plans = [tuple(butterflies.plan(core.n, *choice)) for choice in choices]
        for stages in filter(None, dict.fromkeys(plans)):
            for clause, spectra in _wrong_stages(core, stages):
                yield [clause], core.onward(spectra)
        for clause, spectra in _wrong_splits(core) if is_power_of_two(core.n) else ():
            yield [clause], core.onward(spectra)
        if not is_power_of_two(core.n) and core.n <= _SHORT:
            clause = f"the code ran a radix-2 {core.name} on {core.n} terms, not a power of two"
            yield [clause], core.onward(butterflies.halving(core.x))


def _wrong_splits(core: Core) -> Iterator[tuple[str, Array]]:
    name = f"a split-radix {core.name}"
    clause = f"the butterflies of {name} have i and -i swapped"
    yield clause, butterflies.split_radix(core.x, turn=1j)
    for first, third in (1, 1), (1, 2), (1, -1), (1, -3), (3, 1), (-1, -3):
        clause = f"the twiddle factors of {name} are w^k to the {first} and {third}, not 1 and 3"
        yield clause, butterflies.split_radix(core.x, first, third)


def _with_a_wrong_sign(z: Array, w: Array) -> Array:
    return np.asarray(z * w + 2 * z.imag * w.imag)


def _with_the_new_real_part(z: Array, w: Array) -> Array:
    real = (z * w).real
    return np.asarray(real + 1j * (real * w.imag + z.imag * w.real))


def _wrong_stages(core: Core, stages: tuple[Stage, ...]) -> Iterator[tuple[str, Array]]:
    def run(step: Callable[[Stage, Array], Array]) -> Array:
        table = core.x
        for stage in stages:
            table = step(stage, table)
        return table[..., 0]

    def with_twiddles(rule: Callable[[Array, int], Array]) -> Array:
        def step(stage: Stage, table: Array) -> Array:
            twiddles = rule(stage.exponents, stage.order) + 0j
            twiddles[0] = 1
            return stage.run(table, twiddles)

        return run(step)

    def with_butterflies(radix: int, matrix: Array) -> Array:
        return run(lambda stage, x: stage.run(x, matrix=matrix if stage.radix == radix else None))

    def never_reset(stage: Stage, table: Array) -> Array:
        """Each block leaves it negated. With reversed bits, the odd blocks are the last half."""
        blocks = stage.n // stage.order
        signs = np.where(2 * np.arange(blocks) < blocks, 1, -1)
        signs = np.stack([signs**0, signs]).reshape((2, 1, -1) if stage.in_time else (2, -1, 1))
        return stage.run(table, signs * roots(stage.exponents / stage.order))

    def on_the_first_leg(stage: Stage, table: Array) -> Array:
        return stage.run(table, roots(stage.exponents[::-1] / stage.order))

    def with_rounding(rounded: estimates.Rounding) -> Array:
        return with_twiddles(lambda k, order: estimates.on_parts(rounded, roots(k / order)))

    def with_angles(scale: float) -> Array:
        return with_twiddles(lambda k, order: roots(scale * k / order))

    of_radix = {stage.radix: stage for stage in stages}
    name = core.describe(of_radix[max(of_radix)])
    if len(of_radix) > 1:
        name = f"a mixed-radix {core.name} with decimation in {_domain(stages[0])}"
    for fate, rule in WRONG_TWIDDLES.items():
        yield f"the twiddle factors of {name} are {fate}", with_twiddles(rule)
    error = np.divide(l2_norm(core.seen - np.fft.fft(core.x)), l2_norm(core.seen))
    for fate, rounded in estimates.roundings(error):
        yield f"the twiddle factors of {name} are {fate}", with_rounding(rounded)
    clause = f"every stage of {name} takes the twiddle factors of length {core.n}, with no stride"
    yield clause, with_twiddles(lambda k, _: roots(k / core.n))
    for radix, stage in of_radix.items():
        clause = f"the radix-{radix} butterflies of {name} turn the wrong way"
        if radix > 2:
            yield clause, with_butterflies(radix, stage.matrix.conj())
    clause = f"the complex products of {name} add the two terms of the real part"
    yield clause, run(lambda stage, x: stage.run(x, times=_with_a_wrong_sign))
    clause = f"the complex products of {name} overwrite the real part while they still need it"
    yield clause, run(lambda stage, x: stage.run(x, times=_with_the_new_real_part))
    if list(of_radix) == [2]:
        yield f"the twiddle factor of {name} is not reset to 1 for each block", run(never_reset)
        yield f"the twiddle factors of {name} multiply the wrong half", run(on_the_first_leg)
        clause = f"the butterflies of {name} overwrite a with a + b before they compute a - b"
        yield clause, with_butterflies(2, np.array([[1, 1], [1, 0]]))
        clause = f"the butterflies of {name} have a + b and a - b swapped"
        yield clause, with_butterflies(2, np.array([[1, -1], [1, 1]]))
    yield from wrong_pi(name, with_angles, core.seen)


def wrong_pi(
    name: str, with_angles: Callable[[float], Array], seen: Array
) -> Iterator[tuple[str, Array]]:
    """Fit a common factor of all angles, by the Gauss-Newton method."""
    scale, step, values = 1.0, 2.0**-30, with_angles(1)
    for _ in range(6):
        slope, before = (with_angles(scale + step) - values) / step, l2_norm(seen - values)
        scale += factors.fitted(seen - values, slope).real
        values = with_angles(scale)
        if not l2_norm(seen - values) < before / 2:
            break
    if 0 < abs(scale - 1) < 0.1:
        digits = 3 - math.floor(math.log10(abs(scale - 1)))
        yield f"the angles in {name} are as if pi were {round(math.pi * scale, digits)}", values
