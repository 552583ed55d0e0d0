"""Whether a mistake reproduces a result, and which of several does so best."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import counts, inputs, rounding, tolerances
from ntt._check.causes import factors, lost_digits
from ntt._check.comparison import Comparison, l2_norm, overall
from ntt._check.fixed import Fixed
from ntt._check.inputs import Numbers
from ntt._check.precision import DOUBLE, Precision
from ntt._check.problem import Problem

# The mistakes that were made, as clauses, and the values that they give.
Suspect = tuple[list[str], Array]

_PEAKS = 6  # how many places are tried as the origin of a shifted result
_DOMINANT = 0.999  # an entry with this share of the norm is as good as the only one
_LARGEST_FACTOR = 2.0**400  # so that its square is a double
# Whatever noise is allowed, a mistake must leave less than this share of the error and the result.
_MOST_LEFT = 1 / 3
_CONCLUSIVE = 1e-5  # and where it leaves this share, no other one comes near
_TIE = 1.3  # what two mistakes leave is the same noise, if it differs by less than this factor


class Finding(NamedTuple):
    sentence: str
    rest: float  # the norm of what it leaves unexplained
    mistakes: int  # how many it takes. A complex factor counts twice, as it can mimic others.
    is_conclusive: bool


def likeliest(findings: list[Finding]) -> str | None:
    """Among those that leave the least, the first that takes the fewest mistakes."""
    if not findings:
        return None
    least = min(finding.rest for finding in findings)
    best = [finding for finding in findings if finding.rest <= _TIE * least]
    return min(best, key=lambda finding: finding.mistakes).sentence


def each(numbers: Iterable[int]) -> str:
    """A size for each axis, in a clause."""
    return " x ".join(map(str, numbers))


class Evidence:
    """A result as doubles, scaled to about 1, and other values to the same scale.

    There is no `comparison` if the result has the wrong shape.
    """

    def __init__(
        self,
        problem: Problem,
        result: Numbers,
        tolerance: float | None,
        comparison: Comparison | None = None,
    ) -> None:
        self.problem, self.precision, self.comparison = problem, result.precision, comparison
        self._tolerance, self._wide = tolerance or 0.0, rounding.widen(result.parts)
        self._given, self._top = result, self._wide.top()
        self.result = inputs.joined(self._wide.scaled(self._top))
        self._norm = l2_norm(self.result)
        self._input_errors: dict[Precision, Array] = {}

    @functools.cached_property
    def truth(self) -> Array:
        return self.doubles(self.problem.reference.values)

    @property
    def one(self) -> np.float64:
        """The number 1, at this scale. It is 0 or infinite for a result beyond the doubles."""
        return np.float64(np.ldexp(1.0, -self._top))

    def doubles(self, values: Fixed) -> Array:
        return inputs.joined(rounding.approximate(values).scaled(self._top))

    def of(self, clause: str, problem: Problem) -> Iterator[Suspect]:
        """The answer to another problem, if that has the shape of the result."""
        if problem.shape == self.result.shape:
            yield [clause], self.doubles(problem.reference.values)

    def origins(self, source: Array) -> Iterator[Array]:
        """Where in `source` the result may start, judging by its largest entry."""
        peak = np.unravel_index(abs(self.result).argmax(), self.result.shape)
        distances = abs(source - self.result[peak]).ravel()
        for flat in np.argpartition(distances, min(_PEAKS, source.size) - 1)[:_PEAKS]:
            yield np.subtract(np.unravel_index(flat, source.shape), peak)

    def weigh(self, suspect: Suspect) -> Finding | None:
        """What it takes for the suspect to give the result, if a constant factor is enough."""
        clauses, values = suspect
        fitted = factors.fitted(self.result, values)
        least = l2_norm(self.result - fitted * values)
        is_in_range = 1 / _LARGEST_FACTOR < np.abs(fitted) < _LARGEST_FACTOR
        if not (is_in_range and least < _MOST_LEFT * self._norm):
            return None
        # A simpler factor will do, if it leaves little more than the best one.
        rounded = max(self.precision.epsilon, 4 * DOUBLE.epsilon) * self._norm
        if self.precision.last_place:
            rounded += 2 * self.precision.last_place * float(self.one)
        choices = factors.known(fitted, self.problem.lengths())
        # Some factor fits any error in a single entry.
        if abs(values).max() < _DOMINANT * l2_norm(values):
            choices = itertools.chain(choices, factors.rounded(fitted))
        for factor, clause in choices:
            if abs(factor - fitted) * self._norm > abs(fitted) * (3 * least + rounded):
                continue
            rest, mistakes = self.result - factor * values, [*clauses, *filter(None, [clause])]
            noise = self._noise_that_explains(rest, abs(factor)) if mistakes else None
            if noise is not None:
                text, left = ", and ".join(mistakes + noise), l2_norm(rest)
                count = len(mistakes) + bool(factor.imag)
                is_conclusive = count == 1 and left < _CONCLUSIVE * min(self._error[0], self._norm)
                left = max(left, 4 * DOUBLE.epsilon * self._norm)
                return Finding(_sentence(text), left, count, is_conclusive)
        return None

    @functools.cached_property
    def _error(self) -> tuple[float, float]:
        """The norm and the peak of what is to be explained."""
        errors = self.result if self.comparison is None else self.result - self.truth
        return l2_norm(errors), _peak(errors)

    def _noise_that_explains(self, rest: Array, factor: float) -> list[str] | None:
        """No clause if `rest` is within the result's own noise, or one for a coarser format."""
        norm, peak = l2_norm(rest), _peak(rest)
        if not (norm < _MOST_LEFT * self._error[0] or peak < _MOST_LEFT * self._error[1]):
            return None
        if norm <= self._tolerance * self._norm:
            return []
        log_norm, log_peak = np.log2([norm, peak]) + self._top
        for clauses, precision in self._formats:
            limits = self._limits(precision, factor)
            if log_norm <= limits.norm and (limits.peak is None or log_peak <= limits.peak):
                return clauses
        return None

    @functools.cached_property
    def _formats(self) -> list[tuple[list[str], Precision]]:
        own = self.precision
        formats = [(list[str](), own.computed_in(DOUBLE) if own.digits > DOUBLE.digits else own)]
        if not own.is_stated:
            coarser = lost_digits.coarser_formats(self._wide.scaled(), own)
            formats += [([clause], precision) for clause, precision in coarser]
        return formats

    def _limits(self, precision: Precision, factor: float) -> tolerances.Limits:
        """For the whole result as one slice, since a mistake may mix the slices."""
        problem = self.problem
        if precision not in self._input_errors:
            errors = tolerances.input_error(problem.operands, problem.axes, precision)
            self._input_errors[precision] = np.asarray(errors.max())
        norm = scale = math.log2(self._norm) + self._top
        if self.comparison is not None:
            scale = max(norm, overall(self.comparison.scales) + math.log2(factor))
        sizes = tolerances.Sizes(
            self.result.size,
            len(self._wide.fraction),
            np.array(norm),
            np.array(scale),
            lambda: np.array(math.log2(_peak(self.result)) + self._top),
            self._input_errors[precision],
        )
        if precision.is_fixed and factor > 1:
            multiplier = counts.multiplier(
                problem, self._given._replace(precision=precision), factor
            )
            precision = precision._replace(multiplier=multiplier)
        steps = problem.steps(factor / precision.multiplier)
        return tolerances.limits(precision, problem.allowance(), steps, sizes)


def _peak(values: Array) -> float:
    return float(abs(inputs.parted(values)).max())


def _sentence(text: str) -> str:
    """The name of an operand keeps its case."""
    return f"{text}." if text[:2] in ("x ", "b ") else f"{text[0].upper()}{text[1:]}."
