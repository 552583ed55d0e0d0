"""An audit: some other function, checked over many sizes and inputs, beside our own backend."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ntt._base.cache import Array
from ntt._core.shapes import convolve_axes
from ntt._floating import backend, bounds, checks, inputs, rounding
from ntt._floating.report import Report

# How the lengths of a result for 12 terms, or for 12 and 5, tell the kind of function.
_KINDS = {(1, 12): "fft", (1, 7): "rfft", (2, 16): "full", (2, 12): "same", (2, 8): "valid"}


class Row(NamedTuple):
    """The worst of all inputs at one size.

    An error is a transform's relative error, or a convolution's largest error over ||a|| ||b||:
    the quantities that `bound` bounds for a radix-2 FFT in the same precision.
    """

    size: int
    error: float = math.nan
    ours: float = math.nan
    bound: float = math.nan
    worst_input: str = ""
    failure: str = ""  # the first input that failed, and why
    refusal: str = ""  # the exception, if the function did not take this size


class Audit:
    """A function of one array that transforms it, or of two that convolves them."""

    def __init__(self, function: Callable[..., Any], inverse: bool, norm: str, dtype: str) -> None:
        self._function, self._inverse, self._norm = function, inverse, norm
        self._dtype = np.dtype(dtype)
        self._arithmetic = bounds.to_nearest(int(np.finfo(self._dtype).nmant) + 1)
        self.kind = _kind(function, self._dtype)
        self.is_transform = self.kind.endswith("fft")
        if inverse and self.kind != "fft":
            raise ValueError(
                "only a complex transform has an inverse to audit: leave --inverse out"
            )

    def row(self, size: int) -> Row:
        """Check every kind of input at this size."""
        measured, ours, failure = {}, 0.0, ""
        for name, operands in self._cases(size):
            try:
                result = self._function(*(x.copy() for x in operands))
            except Exception as error:
                return Row(size, failure=failure) if failure else Row(size, refusal=_brief(error))
            try:
                report, measured[name] = self._measure(operands, result)
            except (TypeError, ValueError) as error:
                return Row(size, failure=f"{name} input: {error}")
            ours = max(ours, self._measure(operands, self._ours(operands))[1])
            if not (report.ok or failure):
                verdict = str(report).partition("\n")[0].removeprefix("FAILED: ")
                failure = f"{name} input: {verdict}. {report.diagnosis or ''}".strip()
        if not self.is_transform:
            bound = bounds.convolution_error(2 * size - 1, self._arithmetic)
        else:
            bound = (
                math.nan if size & (size - 1) else bounds.transform_error(size, self._arithmetic)
            )
        worst = max(measured, key=measured.__getitem__)
        return Row(size, measured[worst], ours, bound, worst, failure)

    def _cases(self, n: int) -> Iterator[tuple[str, list[Array]]]:
        random = np.random.default_rng(n)
        for name, signal in _SIGNALS.items():
            x, y = (signal(random, n).astype(self._dtype) for _ in range(2))
            if self.kind == "fft":
                yield name, [x + 1j * y]
            else:
                yield name, [x] if self.is_transform else [x, y]
        if not self.is_transform:  # the largest whole numbers that any radix-2 FFT gets right
            bits = bounds.safe_bits(n, n, 2 * n - 1, self._arithmetic)
            yield f"{bits}-bit whole", [np.full(n, 2**bits - 1, self._dtype)] * 2

    def _measure(self, operands: list[Array], result: Any) -> tuple[Report, float]:
        if self.is_transform:
            half = self.kind == "rfft"
            report = checks.transform(
                operands[0], result, self._inverse, self._norm, -1, None, half
            )
            return report, report.relative_error
        report = checks.convolution(operands[0], operands[1], result, self.kind, None, None)
        logs = sum(rounding.widen(x[None]).log_norms((0,)).item() for x in operands)
        return report, report.max_error and report.max_error / 2**logs

    def _ours(self, operands: list[Array]) -> Array:
        x, *others = (values.astype(complex) for values in operands)
        if others:
            return convolve_axes(
                x, others[0], (0,), self.kind, lambda a, b, i, j: backend.product(a, b)[:, i:j].real
            )
        power = inputs.divisor_power(self._norm, self._inverse)
        out: Array = backend.transform(x[None], self._inverse, power)[0]
        return out[: len(x) // 2 + 1] if self.kind == "rfft" else out


def sizes(largest: int) -> list[int]:
    """Powers of two, the prime after each, and a product of 2, 3 and 5 between them."""
    chosen = set()
    for k in range(2, largest.bit_length()):
        prime = next(n for n in range(1 << k, 2 << k) if _is_prime(n))
        chosen |= {1 << k, prime, 3 << k - 1 if k < 5 else 45 << k - 5}
    return sorted(size for size in chosen if size <= largest)


def family(size: int) -> str:
    """The kind of length, which usually decides a library's algorithm."""
    return "power of 2" if size & (size - 1) == 0 else "prime" if _is_prime(size) else "smooth"


def _is_prime(n: int) -> bool:
    return all(n % d for d in range(2, math.isqrt(n) + 1))


def _impulse(random: np.random.Generator, n: int) -> Array:
    """At an odd index, its transform shows every twiddle factor."""
    return np.where(np.arange(n) == n // 3 | 1, random.uniform(0.6, 0.9), 0)


# Constant and periodic signals line rounding errors up, where random ones let them cancel.
_SIGNALS: dict[str, Callable[[np.random.Generator, int], Array]] = {
    "random": lambda random, n: random.normal(size=n),
    "constant": lambda random, n: np.full(n, random.uniform(0.6, 0.9)),
    "alternating": lambda random, n: np.resize([1, -1], n) * random.uniform(0.6, 0.9),
    "tone": lambda random, n: np.cos(2 * np.pi * (n // 3) / n * np.arange(n) + random.random()),
    "impulse": _impulse,
    "wide-ranging": lambda random, n: np.ldexp(random.normal(size=n), random.integers(-30, 1, n)),
}


def _kind(function: Callable[..., Any], dtype: np.dtype[Any]) -> str:
    """Try the function on short input, also at a length for those that need a power of two."""
    outcomes = []
    for length, kinds in (12, _KINDS), (16, {(1, 16): "fft", (1, 9): "rfft"}):
        x = np.linspace(0.5, 1, length, dtype=dtype)
        for operands in [x.copy()], [x.copy(), x[:5].copy()], [x + 0j]:
            try:
                shape = np.shape(function(*operands))
            except Exception as error:
                outcomes.append(f"raises {_brief(error)}")
                continue
            if (len(operands), *shape) in kinds:
                return kinds[len(operands), shape[0]]
            outcomes.append(f"returns the shape {shape}")
    raise ValueError(
        "the function must be like fft(x), rfft(x) or convolve(a, b), but for 12 numbers it "
        f"{outcomes[0]}, and for 12 and 5 it {outcomes[1]}"
    )


def _brief(error: Exception) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split())[:100]}"
