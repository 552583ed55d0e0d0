"""An audit: some other function, checked over many sizes and inputs, beside our own backend."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import audit_inputs, checks, inputs, precision, rounding
from ntt._check.refusals import CRASHES, brief, is_refusal
from ntt._check.report import Report
from ntt._float_fft import bounds, transform
from ntt._math.modes import mode_window
from ntt._math.sizes import is_power_of_two

# How the length of the result tells the kind of function. Some take only a power of two.
_KINDS: dict[tuple[int, ...], dict[int, str]] = {
    (12,): {12: "fft", 7: "rfft"},
    (12, 5): {16: "full", 12: "same", 8: "valid"},
    (16,): {16: "fft", 9: "rfft"},
    (16, 4): {19: "full", 16: "same", 13: "valid"},
    (16, 16): {31: "full", 16: "same", 1: "valid"},
}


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
    unequal_refusal: str = ""  # or if it took this size, but not beside every shorter operand


class Audit:
    """A function of one array that transforms it, or of two that convolves them."""

    def __init__(self, function: Callable[..., Any], inverse: bool, norm: str, dtype: str) -> None:
        self._function, self._inverse, self._norm = function, inverse, norm
        self._dtype = np.dtype(dtype)
        self._arithmetic = bounds.to_nearest(precision.of(self._dtype).digits)
        self.kind = _kind(function, self._dtype)
        self.is_transform = self.kind.endswith("fft")
        if inverse and self.kind != "fft":
            raise ValueError(
                "only a complex transform has an inverse to audit: leave --inverse out"
            )
        # Such a function may leave it to a reshape to say so.
        self._needs_power_of_two = self.is_transform and all(
            _is_no_plain_crash(_call(function, [np.ones(n, self._input_dtype())]))
            for n in (3, 5, 6, 7, 12)
        )

    def row(self, size: int, thorough: bool = True) -> Row:
        """Check this size: with every kind of input, or else with a random one."""
        measured: dict[str, float] = {}
        refusals: dict[tuple[int, ...], str] = {}
        ours, failure, taken = 0.0, "", set()
        for name, operands in self._cases(size, thorough):
            lengths = tuple(map(len, operands))
            unequal = f" of {lengths[0]} and {lengths[-1]} terms" * (lengths[0] != lengths[-1])
            result = _call(self._function, operands)
            if isinstance(result, BaseException):
                # To refuse a size is to refuse every input of that size.
                if lengths in taken or not self._is_refusal(result, size):
                    failure = failure or f"{name} input{unequal}: it crashed with {brief(result)}"
                refusals.setdefault(lengths, brief(result))
                continue
            if lengths in refusals:
                failure = failure or f"random input: it crashed with {refusals[lengths]}"
            taken.add(lengths)
            try:
                report, error = self._measure(operands, result)
            except (TypeError, ValueError) as fault:
                failure = failure or f"{name} input{unequal}: {fault}"
                continue
            measured[name] = max(error, measured.get(name, 0))
            if thorough:
                ours = max(ours, self._measure(operands, self._ours(operands))[1])
            if not (report.ok or failure):
                verdict = str(report).partition("\n")[0].removeprefix("FAILED: ")
                failure = f"{name} input{unequal}: {verdict}. {report.diagnosis or ''}".strip()
        refusal = refusals.pop((size,) if self.is_transform else (size, size), "")
        if not measured or (refusal and not failure):
            return Row(size, failure=failure, refusal="" if failure else refusal)
        unequal_refusal = next(iter(refusals.values()), "")
        worst = max(measured, key=measured.__getitem__)
        return Row(
            size, measured[worst], ours, self._bound(size), worst, failure, "", unequal_refusal
        )

    def _is_refusal(self, error: BaseException, size: int) -> bool:
        implied = (
            self._needs_power_of_two and not is_power_of_two(size) and _is_no_plain_crash(error)
        )
        return bool(implied) or is_refusal(error)

    def _bound(self, size: int) -> float:
        if not self.is_transform:
            return bounds.convolution_error(2 * size - 1, self._arithmetic)
        return bounds.transform_error(size, self._arithmetic) if is_power_of_two(size) else math.nan

    def _input_dtype(self) -> np.dtype[Any]:
        return np.promote_types(self._dtype, np.complex64) if self.kind == "fft" else self._dtype

    def _cases(self, size: int, thorough: bool) -> audit_inputs.Cases:
        if self.is_transform:
            return audit_inputs.for_transform(size, self._input_dtype(), thorough)
        return audit_inputs.for_convolution(size, self._dtype, thorough)

    def _measure(self, operands: list[Array], result: Any) -> tuple[Report, float]:
        given = inputs.read_any(result, "result")
        if given.precision.digits < precision.of(self._dtype).digits:
            # A check allows the errors of the result's type, but here the input's type is the aim.
            raise TypeError(
                f"the result has {given.precision.adjective} precision ({given.precision.name}), "
                f"but the input is {self._dtype}"
            )
        if self.is_transform:
            half = self.kind == "rfft"
            report = checks.transform(
                operands[0], result, self._inverse, self._norm, -1, None, half
            )
            return report, report.relative_error
        a, b = operands
        if self.kind == "same" and given.shape == b.shape and len(b) > len(a):
            a, b = b, a  # for NumPy, "same" means as the longer operand
        report = checks.convolution(a, b, result, self.kind, None, None)
        logs = sum(rounding.widen(x[None]).log_norms((0,)).item() for x in operands)
        return report, report.max_error / 2**logs if logs > -math.inf else report.max_error

    def _ours(self, operands: list[Array]) -> Array:
        x, *others = (values.astype(complex) for values in operands)
        if others:
            window = mode_window(len(x), len(others[0]), self.kind)
            return transform.product(x[None], others[0][None])[0, window].real
        power = inputs.divisor_power(self._norm, self._inverse)
        out: Array = transform.transform(x[None], self._inverse, power)[0]
        return out[: len(x) // 2 + 1] if self.kind == "rfft" else out


def _call(function: Callable[..., Any], operands: list[Array]) -> Any:
    """The result, or the exception. A call of `sys.exit` must not end the audit with its status."""
    try:
        return function(*(x.copy() for x in operands))
    except (Exception, SystemExit) as error:
        return error


def _is_no_plain_crash(outcome: Any) -> bool:
    return isinstance(outcome, Exception) and not isinstance(outcome, CRASHES)


def _kind(function: Callable[..., Any], dtype: np.dtype[Any]) -> str:
    outcomes: dict[tuple[int, ...], str] = {}
    for lengths, kinds in _KINDS.items():
        real = [np.linspace(0.5, 1, length, dtype=dtype) for length in lengths]
        for operands in [real, [real[0] + 0j]] if len(lengths) == 1 else [real]:
            result = _call(function, operands)
            if isinstance(result, BaseException):
                outcomes.setdefault(lengths, f"raises {brief(result)}")
                continue
            shape = _shape(result)
            if len(shape) == 1 and shape[0] in kinds:
                return kinds[shape[0]]
            outcomes.setdefault(lengths, f"returns the shape {shape}")
    raise ValueError(
        "the function must be like fft(x), rfft(x) or convolve(a, b), but for 12 numbers it "
        f"{outcomes[12,]}, and for 12 and 5 it {outcomes[12, 5]}"
    )


def _shape(result: Any) -> tuple[int, ...]:
    try:
        return tuple(np.shape(result))
    except (ValueError, RuntimeError):  # ragged, or a list of tensors that NumPy cannot read
        return (len(result),)
