"""Values that did not fit their format, and so were clipped or wrapped around."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array
from ntt._check import fixed, inputs, rounding, tolerances
from ntt._check.causes import butterflies, estimates, factors
from ntt._check.causes.evidence import Evidence, Suspect
from ntt._check.comparison import Comparison, l2_norm
from ntt._check.convolutions import Convolution
from ntt._check.problem import Problem
from ntt._check.transforms import Fourier, RealInverse

_SURE = 4  # standard deviations, within which a value may have been on either side of a limit
_MOST_PRODUCTS = 1 << 26  # of a filter that is run tap by tap


def of_integers(comparison: Comparison) -> str | None:
    """Whether whole numbers wrapped around, or were cast to a type that cannot hold them."""
    result, truth = comparison.result, comparison.wide_truth
    if not result.is_whole() or len(result.parts) != len(truth.fraction):
        return None
    bits, advice = truth.top(), "so use ntt.convolve or a wider type"
    errors = fixed.residues(fixed.from_parts(result.parts, 30)) - fixed.residues(comparison.truth)
    for width in 64, 32, 16, 8:
        wrapped = comparison.wide_result.top() <= width + (width == 64) and bits >= width
        if wrapped and not (errors << np.uint64(64 - width)).any():
            return (
                f"Integer overflow: the values wrapped around modulo 2^{width}, "
                f"but the largest has {bits} bits, {advice}."
            )
    if result.dtype.kind in "iu" and bits > np.iinfo(result.dtype).max.bit_length():
        limits = np.iinfo(result.dtype)
        if np.isin(result.parts, np.array([limits.min, limits.max], result.dtype)).any():
            return (
                f"Integer overflow: the largest value has {bits} bits, which {result.dtype.name} "
                f"cannot hold, {advice}."
            )
    return None


def saturated(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """A limit is known by being a power of two, or by how many parts have met it."""
    parts = inputs.parted(evidence.result)
    reach = float(abs(parts).max())
    if not reach or not 0 < evidence.one < math.inf:
        return
    nearest = 2.0 ** round(math.log2(reach))
    gap = nearest - reach  # one step of some format, as it may have been printed
    is_a_step = (
        math.frexp(gap)[0] == 0.5 or abs(gap) <= evidence.precision.last_place * evidence.one
    )
    is_round = is_a_step and gap <= nearest * 2.0**-7
    if is_round or np.count_nonzero(abs(parts) == reach) > 2:
        # Two's complement ends one step earlier on the positive side.
        high = parts.max() if parts.max() >= reach * (1 - 2.0**-7) else reach
        limit = (nearest if is_round else reach) / evidence.one
        clause = f"the values are saturated: they were clipped at {limit:.6g}, so scale them down"
        yield [clause], inputs.joined(np.clip(inputs.parted(evidence.truth), -reach, high))


def wrapped(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Fixed point counts modulo 2. Near the limit, the result tells which side a value took."""
    result, truth = (
        inputs.parted(x + 0j) / evidence.one for x in (evidence.result, evidence.truth)
    )
    if abs(result).max() <= 1 and (turns := np.rint((truth - result) / 2)).any():
        clause = "the values overflowed and wrapped around from 1 to -1, so scale them down"
        yield [clause], inputs.joined(truth - 2 * turns) * evidence.one


def before_halving(problem: RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """An inverse real FFT starts from the sum and the difference of its two real bins."""
    if not evidence.precision.is_fixed or problem.n % 2 or len(problem.axes) > 1:
        return
    parts = rounding.widen(problem.x.parts).scaled()
    bins = np.moveaxis(parts[0], problem.axes[0], 0)
    total, difference = ((bins[0] + sign * bins[-1] + 1) % 2 - 1 for sign in (1, -1))
    bins[0], bins[-1] = (total + difference) / 2, (total - difference) / 2
    if not np.isfinite(parts).all():
        return
    clause = (
        "the sum or difference of the DC and Nyquist bins overflowed and wrapped around, so keep "
        "each of them below 1/2"
    )
    yield [clause], evidence.with_operand("x", inputs.joined(parts) * evidence.one)


def in_the_accumulator(problem: Convolution, evidence: Evidence) -> Iterator[Suspect]:
    """A sum that saturates after each product may come back into range, but to a wrong value."""
    is_filter = len(problem.shape) == 1 and problem.mode != "cyclic"
    if (
        not evidence.precision.is_fixed
        or not is_filter
        or math.prod(problem.sizes) > _MOST_PRODUCTS
    ):
        return
    if any(len(parts) > 1 for parts in problem.factors):
        return
    taps, signal = sorted((rounding.widen(x).scaled()[0] for x in problem.factors), key=len)
    for order in range(len(taps)), reversed(range(len(taps))):
        sums = np.zeros(problem.outputs)
        for k in order:
            touched = slice(k, k + len(signal))
            sums[touched] = np.clip(sums[touched] + taps[k] * signal, -1, 1)
        values = sums[problem.starts[0] :][: problem.shape[0]] * evidence.one
        if _shows_overflow(values, factors.fitted(evidence.result, evidence.truth), evidence):
            yield ["the sum saturated after each product, so use a wider accumulator"], values


def in_the_butterflies(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Overflow at an early level of a radix-2 FFT, which then spreads to many values."""
    n, step = problem.periods[0], evidence.precision.step
    if not evidence.precision.is_fixed or len(problem.axes) > 1 or not is_power_of_two(n):
        return
    x = np.moveaxis(inputs.joined(rounding.widen(problem.x.parts).scaled()), problem.axes[0], -1)
    fates = {"wrapped around from 1 to -1": _wrap, "saturated": _saturate}
    advice = {1: "so halve the values at each level", 0.5: "so keep magnitudes in x below 1"}
    turned: Callable[[Array], Array] = np.conj if problem.inverse else np.asarray
    for scaling, fate, in_time, early in itertools.product(
        advice, fates, (True, False), (False, True)
    ):
        table = turned(x).reshape(-1, 1, n) + 0j
        for stage in butterflies.plan(n, [2], in_time):
            levels = math.log2(2 * stage.done)
            variance = tolerances.transform_steps(2 * stage.done, scaling**levels).variance
            limit = functools.partial(
                fates[fate], doubt=_SURE * step * math.sqrt(variance + levels)
            )
            table = limit(stage.run(scaling * table, between=limit if early else np.asarray))
        kept = turned(table).reshape(x.shape)[..., : n if problem.layout is None else n // 2 + 1]
        values = estimates.stored(problem, np.moveaxis(kept, -1, problem.axes[0])) * evidence.one
        if _shows_overflow(values, scaling ** math.log2(n) * n**problem.power, evidence):
            clause = f"the butterflies overflowed and {fate}, {advice[scaling]}"
            yield [clause], np.where(np.isnan(values), evidence.result, values)


def _shows_overflow(values: Array, gain: complex, evidence: Evidence) -> bool:
    """Whether enough values are known, and they are much nearer the result than the truth is."""
    known = ~np.isnan(values)
    left, before = (l2_norm((evidence.result - x)[known]) for x in (values, gain * evidence.truth))
    return bool(known.mean() >= 0.25 and 3 * left < before)


def _wrap(values: Array, doubt: float) -> Array:
    """Where rounding errors decide whether a part wraps, it becomes unknown: NaN."""
    parts = (inputs.parted(values) + 1) % 2 - 1
    return inputs.joined(np.where(abs(parts) < 1 - doubt, parts, np.nan))


def _saturate(values: Array, doubt: float) -> Array:
    return inputs.joined(np.clip(inputs.parted(values), -1, 1))
