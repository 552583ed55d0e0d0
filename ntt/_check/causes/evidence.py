"""Whether a mistake reproduces a result, and which of several does so best."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import counts, inputs, rounding, tolerances
from ntt._check.causes import estimates, factors, lost_digits
from ntt._check.comparison import Comparison, l2_norm, overall
from ntt._check.convolutions import Convolution
from ntt._check.inputs import Numbers
from ntt._check.precision import DOUBLE, SINGLE, Precision
from ntt._check.problem import Problem
from ntt._check.transforms import Fourier, Transform

# The mistakes that were made, as clauses, and the values that they give.
Suspect = tuple[list[str], Array]

_PEAKS = 6  # how many places are tried as the origin of a shifted result
_DOMINANT = 0.999  # an entry with this share of the norm is as good as the only one
_LARGEST_FACTOR = 2.0**400  # so that its square is a double
# Whatever noise is allowed, a mistake must leave less than this share of the error and the result.
_MOST_LEFT = 1 / 3
_CONCLUSIVE = 1e-5  # and where it leaves this share, no other one comes near
_SAMPLE = 64  # entries of each kind, on which a suspect is tried first
# Among many combinations, some fit a short result by chance. So each clause must explain this many
# bits, in all parts together. A factor without a name costs as much as two more clauses.
_BITS_PER_CLAUSE = 10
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


def are_near(a: Array, b: Array) -> bool:
    """Whether a multiple of b is near enough to a to be worth weighing."""
    squares = np.vdot(a, a).real * np.vdot(b, b).real
    return bool(abs(np.vdot(a, b)) ** 2 > (1 - _MOST_LEFT**2) * squares)


def origins(values: Array, source: Array) -> Iterator[Array]:
    """Where in `source` the values may start, judging by the largest of them."""
    peak = np.unravel_index(abs(values).argmax(), values.shape)
    distances = abs(source - values[peak]).ravel()
    for flat in np.argpartition(distances, min(_PEAKS, source.size) - 1)[:_PEAKS]:
        yield np.subtract(np.unravel_index(flat, source.shape), peak)


class Side(NamedTuple):
    """The result, or an operand as it would have to be for right code to give the result."""

    name: str
    expected: Array
    seen: Array
    noise: float  # the norm of the differences that rounding explains
    onward: Callable[[Array], Array]  # the result that comes of such values

    @property
    def is_input(self) -> bool:
        return self.name != "result"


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
        self.tolerance, self._wide = tolerance or 0.0, rounding.widen(result.parts)
        self._given, self._top = result, self._wide.top()
        self.result = inputs.joined(self._wide.scaled(self._top))
        self._norm = l2_norm(self.result)
        self.names = ["x"] if isinstance(problem, Transform) else ["a", "b"]
        self._input_errors: dict[Precision, Array] = {}

    @functools.cached_property
    def truth(self) -> Array:
        if self.comparison is None:
            return estimates.answer(self.problem, *self.operands)
        return inputs.joined(self.comparison.wide_truth.scaled(self._top))

    @property
    def one(self) -> np.float64:
        """The number 1, at this scale. It is 0 or infinite for a result beyond the doubles."""
        return np.float64(np.ldexp(1.0, -self._top))

    @functools.cached_property
    def _operands_tops(self) -> list[int]:
        others = [rounding.widen(operand.parts).top() for operand in self.problem.operands[1:]]
        return [self._top - sum(others), *others]

    @functools.cached_property
    def operands(self) -> list[Array]:
        """The operands as doubles, scaled so that their answer has the scale of the result."""
        pairs = zip(self.problem.operands, self._operands_tops)
        return [inputs.joined(rounding.widen(operand.parts).scaled(top)) for operand, top in pairs]

    @property
    def ones(self) -> list[np.float64]:
        """The number 1, at the scale of each operand."""
        return [np.float64(np.ldexp(1.0, -top)) for top in self._operands_tops]

    @functools.cached_property
    def is_whole(self) -> bool:
        """Whether the result has only whole numbers, though its type could tell fractions."""
        return self._top < self.precision.digits and self._given.is_whole()

    @functools.cached_property
    def shows_errors(self) -> bool:
        """Whether these doubles can tell one mistake from another.

        They cannot if the operands are far larger than the result, or if the errors of a small
        slice drown in the rounding of a large one.
        """
        if not self.result.any() or not all(x.parts.any() for x in self.problem.operands):
            return False
        if abs(self.operands[0]).max() > _LARGEST_FACTOR:
            return False
        return self.comparison is None or not self._is_noise(*self._error, self.formats[0][1], 1)

    @property
    def is_one_entry_wrong(self) -> bool:
        """Whether one entry has nearly all of the error, so that no stage is to blame."""
        errors = self.result - self.truth
        return bool(abs(errors).max(initial=0) >= _DOMINANT * l2_norm(errors))

    def of(self, clause: str, problem: Problem) -> Iterator[Suspect]:
        """The answer to another problem with the same operands."""
        if isinstance(problem, Convolution) or problem.shape == self.result.shape:
            yield [clause], estimates.answer(problem, *self.operands)

    def with_operand(self, name: str, values: Array) -> Array:
        """The answer for other values in place of one operand."""
        operands = (values if name == other else x for other, x in zip(self.names, self.operands))
        return estimates.answer(self.problem, *operands)

    @functools.cached_property
    def noise(self) -> float:
        """The norm of the errors in the coarsest format that the result may have been through."""
        limits = [self._limits(precision, 1).norm - self._top for _, precision in self.formats]
        return max(float(np.exp2(np.max(limits))), self.tolerance * self._norm)

    @functools.cached_property
    def sides(self) -> list[Side]:
        """First the result, as a spectrum if it has a layout, and then the operands."""
        problem, truth, result = self.problem, self.truth, self.result
        onward: Callable[[Array], Array] = np.asarray
        if isinstance(problem, Fourier) and problem.layout is not None:
            truth, result = (estimates.unstored(problem, x) for x in (truth, result))
            onward = functools.partial(estimates.stored, problem)
        sides = [Side(name="result", expected=truth, seen=result, noise=self.noise, onward=onward)]
        if not self.shows_errors:
            return sides
        errors = self.result - self.truth
        for name, (x, change, gain) in zip(
            self.names, estimates.sources(problem, self.operands, errors)
        ):
            onward = functools.partial(self.with_operand, name)
            sides.append(
                Side(name=name, expected=x, seen=x + change, noise=gain * self.noise, onward=onward)
            )
        return sides

    def is_given_by(self, values: Array) -> bool:
        """Whether these values are the result, but for noise."""
        return self._noise_that_explains(self.result - values, 1) is not None

    def weigh(self, suspect: Suspect) -> Finding | None:
        """What it takes for the suspect to give the result, if a constant factor is enough."""
        clauses, values = suspect
        if values.shape != self.result.shape or not self._fits_a_sample(values):
            return None
        fitted = factors.fitted(self.result, values)
        least = l2_norm(self.result - fitted * values)
        is_moderate = 1 / _LARGEST_FACTOR < np.abs(fitted) < _LARGEST_FACTOR
        if not (is_moderate and least < _MOST_LEFT * self._norm):
            return None
        # A simpler factor will do, if it leaves little more than the best one.
        rounded = max(self.precision.epsilon, 4 * DOUBLE.epsilon) * self._norm
        if self.precision.last_place:
            rounded += 2 * self.precision.last_place * float(self.one)
        choices = [(*named, 0) for named in factors.known(fitted, self.problem.lengths())]
        # Some factor fits any error in a single entry.
        if abs(values).max() < _DOMINANT * l2_norm(values):
            choices += [(*free, 2) for free in factors.rounded(fitted)]
        for factor, clause, cost in choices:
            if abs(factor - fitted) * self._norm > abs(fitted) * (3 * least + rounded):
                continue
            if clause and abs(factor - 1) * self._norm < abs(fitted) * least:
                continue  # such a factor only trims the noise
            rest, mistakes = self.result - factor * values, [*clauses, *filter(None, [clause])]
            noise = self._noise_that_explains(rest, abs(factor)) if mistakes else None
            if noise is None:
                continue
            left = max(l2_norm(rest), 4 * DOUBLE.epsilon * self._norm)
            share = left / min(self._error[0], self._norm)
            bits = -math.log2(share) * self._wide.fraction.size
            cost += len(mistakes + noise)
            if cost == 1 or bits > _BITS_PER_CLAUSE * cost:
                count = len(mistakes) + bool(factor.imag)
                return Finding(
                    sentence=_sentence(", and ".join(mistakes + noise)),
                    rest=left,
                    mistakes=count,
                    is_conclusive=count == 1 and share < _CONCLUSIVE,
                )
        return None

    @functools.cached_property
    def _sample(self) -> tuple[Array, Array, float]:
        """The places of some large values, large errors and others; the result and error there."""
        errors = self.result if self.comparison is None else self.result - self.truth
        count = min(_SAMPLE, errors.size)
        largest = [
            np.argpartition(-abs(x).ravel(), count - 1)[:count] for x in (self.result, errors)
        ]
        places = np.union1d(largest, np.linspace(0, errors.size - 1, count).astype(int))
        return places, self.result.flat[places], l2_norm(errors.flat[places])

    def _fits_a_sample(self, values: Array) -> bool:
        """A quick test that whatever explains the result passes."""
        places, result, error = self._sample
        sample = values.flat[places]
        rest = result - factors.fitted(result, sample) * sample
        return l2_norm(rest) < 0.9 * min(error, l2_norm(result))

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
        if norm <= self.tolerance * self._norm:
            return []
        (_, own), *coarser = self.formats
        if self._is_noise(norm, peak, own, factor):
            return []
        if self.is_whole and (clauses := self._whole_steps(rest / self.one, factor)):
            return clauses
        for clauses, precision in coarser:
            if precision is SINGLE and 64 * norm < SINGLE.epsilon * self._norm:
                clauses = [f"the other errors are {norm / self._norm:.0e} of the result"]
            if self._is_noise(norm, peak, precision, factor):
                return clauses
        return None

    def _is_noise(self, norm: float, peak: float, precision: Precision, factor: float) -> bool:
        log_norm, log_peak = np.log2([norm, peak]) + self._top
        limits = self._limits(precision, factor)
        return bool(log_norm <= limits.norm and log_peak <= limits.peak)

    def _whole_steps(self, rest: Array, factor: float) -> list[str] | None:
        """The same for the noise of integer arithmetic, if that is small beside the values."""
        steps, norm = self.problem.steps(factor), l2_norm(rest)
        is_small = 30 * norm * self.one < min(self._error[0], self._norm)
        if self.precision.is_fixed or self.problem.is_whole() or not is_small:
            return None
        raw = f"as raw Q{15 if self._top <= 15 else 31} is"
        if _peak(rest) <= 0.5 + self.noise / self.one / math.sqrt(rest.size):
            return [f"the values were rounded to whole numbers, {raw}"]
        if _peak(rest) <= steps.worst and norm < 4 * math.sqrt(2 * rest.size * steps.variance):
            return [f"the other errors are those of arithmetic in whole numbers, {raw}"]
        return None

    @functools.cached_property
    def formats(self) -> list[tuple[list[str], Precision]]:
        """The result's own, and those that it may have been through, each with its clauses."""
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
            np.array(math.log2(_peak(self.result)) + self._top),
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
    return (
        f"{text}."
        if text.split()[0] in ("x", "a", "b", "k", "result")
        else f"{text[0].upper()}{text[1:]}."
    )
